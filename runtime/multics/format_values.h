// The text of one argument of ioa_. Each gives nothing if the argument is of the wrong type.

#pragma once

#include <optional>
#include <string>

#include "multics/data.h"

namespace pl1::runtime::multics {

/// The N and D of a control such as ^N.Df.
using Size = std::optional<int64_t>;
using Edited = std::optional<std::string>;

/// A number, a short bit string, or the digits of an integer. Any other text is zero.
std::optional<__int128> integerArgument(const Datum& value);

Edited editDecimal(const Datum& value);
Edited editOctal(const Datum& value);
Edited editWord(const Datum& value, Size width);
/// Also nothing if the digits of the field, or else of the type, cannot show the value.
Edited editFixed(const Datum& value, Size width, Size fraction);
Edited editExponential(const Datum& value);
Edited editBits(const Datum& value, Size width, Size bitsPerDigit);
Edited editPointer(const Datum& value);

}  // namespace pl1::runtime::multics
