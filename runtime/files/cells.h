// Runs of the machine's bytes and of the host's, as files hold them.

#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "conditions/cells.h"
#include "interface/base.h"

namespace pl1::files {

using Bytes = std::span<const uint8_t>;
using Cells = std::span<const pl1_cell>;
using CellBuffer = std::vector<pl1_cell>;

constexpr bool hasNinthBit = pl1_byte_bits > 8;
constexpr unsigned largestByte = 255;

inline Cells cellsAt(const pl1_cell* data, int64_t length) {
  return {data, static_cast<size_t>(length)};
}

inline bool fitsBytes(Cells cells) {
  return !hasNinthBit ||
         std::ranges::all_of(cells, [](unsigned cell) { return cell <= largestByte; });
}

inline void append(CellBuffer& buffer, Cells cells) {
  buffer.insert(buffer.end(), cells.begin(), cells.end());
}

inline void append(CellBuffer& buffer, std::string_view text) {
  for (const char character : text) buffer.push_back(static_cast<uint8_t>(character));
}

/// A binary integer that is not negative, in the machine's own order unless `isBigEndian`.
inline int64_t integerIn(Cells cells, bool isBigEndian) {
  int64_t value = 0;
  for (size_t at = 0; at < cells.size(); ++at) {
    value = value << pl1_byte_bits | cells[hasNinthBit || isBigEndian ? at : cells.size() - 1 - at];
  }
  return value;
}

inline void storeInteger(std::span<pl1_cell> cells, int64_t value) {
  for (size_t at = 0; at < cells.size(); ++at, value >>= pl1_byte_bits) {
    cells[hasNinthBit ? cells.size() - 1 - at : at] = value & ((1 << pl1_byte_bits) - 1);
  }
}

inline Cells withoutTrailingBlanks(Cells cells) {
  while (!cells.empty() && cells.back() == ' ') cells = cells.first(cells.size() - 1);
  return cells;
}

}  // namespace pl1::files
