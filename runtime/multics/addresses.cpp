// Moves and pointer arithmetic that Multics has as small subroutines.

#include "multics/segments.h"
#include "multics/supplied.h"

namespace pl1::runtime::multics {
namespace {

// ---- Moves. They go a character at a time, so their direction matters if the strings overlap.

void moveLeftToRight(Pointer source, Length sourceLength, Pointer target, Length targetLength) {
  const auto* from = static_cast<const pl1_cell*>(source.get());
  auto* to = static_cast<pl1_cell*>(target.get());
  const int64_t available = sourceLength.get();
  const int64_t count = targetLength.get();
  for (int64_t index = 0; index < count; ++index) to[index] = index < available ? from[index] : ' ';
}

void moveRightToLeft(Pointer source, Length sourceLength, Pointer target, Length targetLength) {
  const auto* from = static_cast<const pl1_cell*>(source.get());
  auto* to = static_cast<pl1_cell*>(target.get());
  const int64_t excess = sourceLength.get() - targetLength.get();
  for (int64_t index = targetLength.get() - 1; index >= 0; --index) {
    to[index] = index + excess >= 0 ? from[index + excess] : ' ';
  }
}

// ---- Offsets within a segment, in units of so many bits.

template <int Unit>
void offset(Pointer pointer, BitCount result) {
  result.set(bitsIntoSegment(pointer.get()) / Unit);
}

template <int Unit>
void addOffset(Pointer pointer, BitCount amount, Pointer result) {
  result.set(advanceBits(pointer.get(), amount.get() * Unit));
}

template <int Unit>
void setOffset(Pointer pointer, BitCount amount, Pointer result) {
  result.set(advanceBits(segmentBase(pointer.get()), amount.get() * Unit));
}

constexpr Supplied entries[] = {
    {"mlr_", entry<moveLeftToRight>},
    {"mrl_", entry<moveRightToLeft>},
    {"char_offset_", entry<offset<pl1_byte_bits>>},
    {"add_char_offset_", entry<addOffset<pl1_byte_bits>>},
    {"set_char_offset_", entry<setOffset<pl1_byte_bits>>},
    {"bit_offset_", entry<offset<1>>},
    {"add_bit_offset_", entry<addOffset<1>>},
    {"set_bit_offset_", entry<setOffset<1>>},
};

}  // namespace

Entries addressEntries() { return entries; }

}  // namespace pl1::runtime::multics
