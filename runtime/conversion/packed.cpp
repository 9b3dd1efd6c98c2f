// Packed decimal that is not valid. Compiled code does all else with packed decimal in line.

#include <algorithm>
#include <string>

#include "conditions/catalogue.h"
#include "conditions/raise.h"
#include "interface/conversion.h"

bool pl1_packed_is_valid(const pl1_cell* bytes, int64_t length) {
  const pl1_cell* last = bytes + length - 1;
  const auto holdsDigits = [](pl1_cell byte) { return byte / 16 <= 9 && byte % 16 <= 9; };
  return std::all_of(bytes, last, holdsDigits) && *last / 16 <= 9 && *last % 16 > 9;
}

void pl1_raise_invalid_packed(const char* name) {
  pl1::runtime::raiseError(pl1::runtime::oncode::invalidData,
                           std::string(name) + " does not hold a packed decimal number");
}
