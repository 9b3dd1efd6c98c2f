// The layout of PRINT files in ibm, which a program may change with a structure named PLITABS.

#pragma once

#include <cstdint>
#include <vector>

namespace pl1::files {

struct TabTable {
  int64_t pageSize = 60;
  int64_t lineSize = 120;
  /// How many characters of a line come before each tab stop, in ascending order.
  std::vector<int64_t> stops{24, 48, 72, 96, 120};
};

const TabTable& tabTable();

}  // namespace pl1::files
