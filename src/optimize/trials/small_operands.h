// SIZE cannot be raised if all the operands are small.

#pragma once

#include "optimize/composer.h"

namespace pl1 {

constexpr int passesInStripLog2 = 10;

/// Turns the checks of a strip's integers into one check after it: of the high bits of the
/// operands, which cost two vector instructions each to gather. Until then a result may have
/// wrapped, so no address may depend on one. The strip is an innermost loop whose passes are
/// independent. It is changed even if this gives nothing.
Statements withSmallOperands(Composer& c, const Statements& strip);

}  // namespace pl1
