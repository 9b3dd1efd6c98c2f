// Small nests of loops, written out.

#pragma once

#include <optional>

#include "optimize/composer.h"

namespace pl1 {

/// The assignments and checks that `statements` would run, with their integers folded. Nothing if
/// they are many, or if which they are depends on anything but constants that `statements` assign.
std::optional<Statements> unrolled(Composer& composer, const Statements& statements);

}  // namespace pl1
