// Making one character string from others.

#include <algorithm>
#include <array>

#include "interface/strings.h"

namespace {

constexpr int64_t codeCount = int64_t{1} << pl1_byte_bits;

constexpr std::array<pl1_cell, codeCount> everyCode = [] {
  std::array<pl1_cell, codeCount> codes{};
  for (size_t i = 0; i < codes.size(); ++i) codes[i] = static_cast<pl1_cell>(i);
  return codes;
}();

}  // namespace

const pl1_cell* pl1_collating_sequence() { return everyCode.data(); }

void pl1_fill_cells(pl1_cell* target, int64_t value, int64_t count) {
  std::fill_n(target, count, static_cast<pl1_cell>(value));
}

void pl1_reverse_characters(pl1_cell* target, const pl1_cell* source, int64_t length) {
  std::reverse_copy(source, source + length, target);
}

void pl1_repeat_characters(pl1_cell* target, int64_t targetLength, const pl1_cell* source,
                           int64_t length) {
  int64_t done = std::min(length, targetLength);
  std::copy_n(source, done, target);
  for (; done > 0 && done < targetLength; done *= 2) {
    std::copy_n(target, std::min(done, targetLength - done), target + done);
  }
}

void pl1_translate(pl1_cell* target, const pl1_cell* source, int64_t length, const pl1_cell* to,
                   int64_t toLength, const pl1_cell* from, int64_t fromLength) {
  auto replacement = [=](int64_t at) { return at < toLength ? to[at] : pl1_cell{' '}; };
  constexpr int64_t shortestWorthATable = 6;
  if (length < shortestWorthATable) {
    for (int64_t i = 0; i < length; ++i) {
      int64_t found = pl1_find_character(from, fromLength, source[i], pl1_leftmost);
      target[i] = found == 0 ? source[i] : replacement(found - 1);
    }
    return;
  }
  std::array<pl1_cell, codeCount> table = everyCode;
  // The leftmost occurrence of a character counts, so it is entered last.
  for (int64_t at = fromLength; at-- > 0;) table[from[at] % codeCount] = replacement(at);
  for (int64_t i = 0; i < length; ++i) target[i] = table[source[i] % codeCount];
}

void pl1_translate_by_table(pl1_cell* target, const pl1_cell* source, int64_t length,
                            const pl1_cell* table) {
#pragma clang loop unroll_count(8)
  for (int64_t i = 0; i < length; ++i) {
    unsigned code = source[i];
    target[i] = code <= UINT8_MAX ? table[code] : source[i];
  }
}

void pl1_change_case(pl1_cell* target, const pl1_cell* source, int64_t length, bool toUpper) {
  constexpr pl1_cell letters = 26;
  constexpr pl1_cell caseBit = 'a' - 'A';
  pl1_cell first = toUpper ? pl1_cell{'a'} : pl1_cell{'A'};
  for (int64_t i = 0; i < length; ++i) {
    bool changes = static_cast<pl1_cell>(source[i] - first) < letters;
    target[i] = changes ? source[i] ^ caseBit : source[i];
  }
}

int64_t pl1_replace_by_pairs(pl1_cell* target, const pl1_cell* source, int64_t length,
                             const pl1_cell* pairs, int64_t pairsLength, const pl1_cell* from,
                             int64_t fromLength) {
  int64_t made = 0;
  for (int64_t at = 0; at < length; ++at) {
    const int64_t position = std::find(from, from + fromLength, source[at]) - from;
    if (position == fromLength) {
      target[made++] = source[at];
      continue;
    }
    for (const int64_t half : {2 * position, (2 * position) + 1}) {
      target[made++] = half < pairsLength ? pairs[half] : ' ';
    }
  }
  return made;
}

int64_t pl1_replace(pl1_cell* target, const pl1_cell* source, int64_t length, const pl1_cell* from,
                    int64_t fromLength, const pl1_cell* to, int64_t toLength, int64_t start,
                    int64_t count) {
  int64_t made = 0;
  auto append = [&](const pl1_cell* part, int64_t partLength) {
    if (target != nullptr) std::copy_n(part, partLength, target + made);
    made += partLength;
  };
  int64_t at = std::clamp<int64_t>(start, 0, length);
  append(source, at);
  for (int64_t replaced = 0; count == 0 || replaced < count; ++replaced) {
    int64_t found = pl1_find_characters(source + at, length - at, from, fromLength, pl1_leftmost);
    if (found == 0) break;
    append(source + at, found - 1);
    append(to, toLength);
    at += found - 1 + fromLength;
  }
  append(source + at, length - at);
  return made;
}

int64_t pl1_squeeze(pl1_cell* target, const pl1_cell* source, int64_t length, int64_t code) {
  auto repeats = [=](pl1_cell a, pl1_cell b) { return a == code && b == code; };
  return std::unique_copy(source, source + length, target, repeats) - target;
}

int64_t pl1_remove_characters(pl1_cell* target, const pl1_cell* source, int64_t length,
                              const pl1_cell* set, int64_t setLength) {
  auto isMember = [=](pl1_cell code) {
    return pl1_find_character(set, setLength, code, pl1_leftmost) != 0;
  };
  return std::remove_copy_if(source, source + length, target, isMember) - target;
}
