// Raising the conditions that conversions and decimal arithmetic call for.

#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "conditions/raise.h"
#include "numbers/constant.h"
#include "numbers/real.h"

namespace pl1::conversion {

void raiseFor(numbers::Status status, int64_t checks);

/// Raises the condition that `status` stands for, if `checks` enables it.
inline void check(numbers::Status status, int64_t checks) {
  if (status != numbers::Status::Ok) raiseFor(status, checks);
}

/// Why CONVERSION is raised.
struct Mistake {
  int code;  ///< ONCODE.
  std::string_view cause;
};

namespace mistake {
constexpr Mistake fixedField{603, "the field is not a number"};
constexpr Mistake floatField{606, fixedField.cause};
constexpr Mistake number{612, "the string is not a number"};
constexpr Mistake bit{615, "a bit must be 0 or 1"};
constexpr Mistake picture{618, "a character does not suit the picture"};
constexpr Mistake numericPictureField{621, "the field does not suit the picture"};
constexpr Mistake characterPictureField{624, numericPictureField.cause};
}  // namespace mistake

/// Calls `read(text)`, which gives a `numbers::Fault`, until it finds none. Each fault raises
/// CONVERSION for a copy of the text, which the on-unit repairs. False if there is a fault and
/// CONVERSION is disabled.
template <typename Read>
bool readOrRepair(numbers::Characters text, int64_t checks, const Mistake& why, Read read) {
  numbers::Fault fault = read(text);
  if (!fault) return true;
  if ((checks & pl1_check_conversion) == 0) return false;
  std::vector<pl1_cell> copy(text.begin(), text.end());
  while (fault) {
    runtime::raiseConversion(copy, *fault, {.code = why.code, .cause = why.cause});
    fault = read(numbers::Characters(copy));
  }
  return true;
}

}  // namespace pl1::conversion
