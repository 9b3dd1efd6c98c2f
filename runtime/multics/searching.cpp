// find_char_, find_bit_ and hash_index_: searches of strings, and the hashing of names.

#include "conditions/catalogue.h"
#include "conditions/raise.h"
#include "multics/supplied.h"

namespace pl1::runtime::multics {
namespace {

enum class End : uint8_t { First, Last };

/// The position, from one, nearest that end at which `isWanted` holds of the offset. Zero if none.
template <typename Test>
int64_t positionFrom(End end, int64_t length, Test isWanted) {
  for (int64_t step = 0; step < length; ++step) {
    const int64_t offset = end == End::First ? step : length - 1 - step;
    if (isWanted(offset)) return offset + 1;
  }
  return 0;
}

char16_t characterAt(const Datum& string, int64_t offset) {
  return textAt(advanceCells(string.place(), offset), 1).front();
}

// ---- Bits.

template <End From, bool Value>
void findBit(Bits<anyLength> string, BitCount position) {
  position.set(positionFrom(From, string.length(),
                            [&](int64_t offset) { return string.bit(offset) == Value; }));
}

// ---- Characters.

template <End From, bool IsListed>
void findByList(String string, String list, Length position) {
  const Text listed = list.text();
  position.set(positionFrom(From, string.length(), [&](int64_t offset) {
    return (listed.find(characterAt(string, offset)) != Text::npos) == IsListed;
  }));
}

/// An element for each character code, which is not zero if a search should stop there.
using Table = Characters<512>;

template <End From>
void findByTable(String string, Table table, Length position) {
  position.set(positionFrom(From, string.length(), [&](int64_t offset) {
    return characterAt(table, characterAt(string, offset)) != 0;
  }));
}

template <End From>
void findAndTranslate(String string, Table table, Length position, Characters<1> element) {
  findByTable<From>(string, table, position);
  const int64_t found = position.get();
  element.setText(Text(1, found != 0 ? characterAt(table, characterAt(string, found - 1)) : u'\0'));
}

template <bool IsListed>
void makeTable(String list, Table table) {
  constexpr char16_t mark = (1 << pl1_byte_bits) - 1;
  Text elements(Table::declared.length, IsListed ? u'\0' : mark);
  for (const char16_t listed : list.text()) elements[listed] = IsListed ? mark : u'\0';
  table.setText(elements);
}

// ---- Hashing.

/// 32-bit FNV-1a, a character to a step. Programs keep hash tables in files, so it must not change.
void hashIndex(Pointer string, Length length, Integer /*reserved*/, Integer tableSize,
               Integer index) {
  constexpr uint32_t basis = 2'166'136'261;
  constexpr uint32_t prime = 16'777'619;
  if (tableSize.get() < 1 || length.get() < 0) {
    raiseError(oncode::badArguments,
               "hash_index_ was given a negative length, or a table size that is not positive");
  }
  uint32_t hash = basis;
  for (const char16_t next : textAt(string.get(), length.get())) hash = (hash ^ next) * prime;
  index.set(hash % tableSize.get());
}

constexpr Supplied entries[] = {
    {"find_bit_$first_on", entry<findBit<End::First, true>>},
    {"find_bit_$first_off", entry<findBit<End::First, false>>},
    {"find_bit_$last_on", entry<findBit<End::Last, true>>},
    {"find_bit_$last_off", entry<findBit<End::Last, false>>},
    {"find_char_$first_in_list", entry<findByList<End::First, true>>},
    {"find_char_$first_not_in_list", entry<findByList<End::First, false>>},
    {"find_char_$last_in_list", entry<findByList<End::Last, true>>},
    {"find_char_$last_not_in_list", entry<findByList<End::Last, false>>},
    {"find_char_$first_in_table", entry<findByTable<End::First>>},
    {"find_char_$last_in_table", entry<findByTable<End::Last>>},
    {"find_char_$translate_first_in_table", entry<findAndTranslate<End::First>>},
    {"find_char_$translate_last_in_table", entry<findAndTranslate<End::Last>>},
    {"find_char_$make_table_of_chars_in_list", entry<makeTable<true>>},
    {"find_char_$make_table_of_chars_not_in_list", entry<makeTable<false>>},
    {"hash_index_", entry<hashIndex>},
};

}  // namespace

Entries searchEntries() { return entries; }

}  // namespace pl1::runtime::multics
