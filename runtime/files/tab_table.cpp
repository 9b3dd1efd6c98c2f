#include "files/tab_table.h"

#include "files/cells.h"

/// Members of FIXED BINARY(15): the offset of the count of tabs, the page size, the line size, any
/// others, the count, and the columns of the tabs.
extern "C" [[gnu::weak]] const pl1_cell programsTable[] __asm__("PLITABS");

namespace pl1::files {
namespace {

/// Zero if it is negative.
int64_t member(int64_t number) {
  constexpr int64_t memberCells = hasNinthBit ? 4 : 2;
  // The offset, which comes first, is small. So it shows whether the table is NONNATIVE.
  const bool isBigEndian = programsTable[0] == 0 && programsTable[1] != 0;
  const int64_t value =
      integerIn(cellsAt(programsTable + (number * memberCells), memberCells), isBigEndian);
  return value <= INT16_MAX ? value : 0;
}

TabTable readTable() {
  constexpr int64_t mostTabs = 255;
  enum : uint8_t { Offset, PageSize, LineSize };
  TabTable table;
  if (programsTable == nullptr) return table;
  if (member(PageSize) > 0) table.pageSize = member(PageSize);
  if (member(LineSize) > 0) table.lineSize = member(LineSize);

  const int64_t count = member(Offset) / 2;
  if (count <= LineSize) return table;
  table.stops.clear();
  for (int64_t tab = 1; tab <= std::min(member(count), mostTabs); ++tab) {
    const int64_t stop = member(count + tab) - 1;
    if (stop > (table.stops.empty() ? 0 : table.stops.back())) table.stops.push_back(stop);
  }
  return table;
}

}  // namespace

const TabTable& tabTable() {
  [[clang::no_destroy]] static const TabTable table = readTable();
  return table;
}

}  // namespace pl1::files
