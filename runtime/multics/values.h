// Computational data of any type: between storage and the values that conversions work on.

#pragma once

#include "conversion/scalars.h"
#include "multics/data.h"

namespace pl1::runtime::multics {

/// Text that is no number raises CONVERSION.
conversion::Number numberOf(const Datum& source);
__int128 integerOf(const Datum& source);
long double binaryFloatOf(const Datum& source);

enum class Rounding : uint8_t {
  AsAssignment,  ///< A floating target is rounded, and a fixed one truncated.
  Always,
  Never,
};
void assign(const Datum& target, const Datum& source, Rounding rounding = Rounding::AsAssignment);
void assignNumber(const Datum& target, conversion::Number number, Rounding rounding);
void assignInteger(const Datum& target, int64_t value);
void assignBinaryFloat(const Datum& target, double value);

/// Cuts a number, toward zero, to so many significant decimal digits.
numbers::Real truncated(const numbers::Real& x, int digits);

/// Stores the low bits of a binary integer.
void storeBinary(void* place, int64_t bits, __int128 value);

}  // namespace pl1::runtime::multics
