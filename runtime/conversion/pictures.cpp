// The routines of pictures, and a cache of their analyses.

#include <algorithm>
#include <array>
#include <cstring>

#include "conditions/catalogue.h"
#include "conditions/cells.h"
#include "conditions/raise.h"
#include "conversion/scalars.h"
#include "interface/conversion.h"
#include "numbers/quick.h"

namespace pl1::conversion {
namespace {

/// An analysis refers to its specification, so it holds for the same text at the same address.
struct Remembered {
  const char* address = nullptr;
  char text[48] = {};
  numbers::Picture picture;
};

constexpr size_t cacheSize = 31;
constinit Remembered cache[cacheSize];

constexpr auto digitPairs = [] {
  std::array<std::array<pl1_cell, 2>, 100> pairs{};
  for (int i = 0; i < 100; ++i) {
    pairs[i] = {static_cast<pl1_cell>('0' + i / 10), static_cast<pl1_cell>('0' + i % 10)};
  }
  return pairs;
}();

}  // namespace

numbers::Picture pictureOf(const char* specification) {
  Remembered& entry = cache[reinterpret_cast<uintptr_t>(specification) % cacheSize];
  if (entry.address == specification && std::strcmp(entry.text, specification) == 0) {
    return entry.picture;
  }
  const numbers::Picture picture = numbers::analyzePicture(specification);
  if (picture.text.size() < sizeof entry.text) {
    entry = {.address = specification, .picture = picture};
    std::ranges::copy(picture.text, entry.text);
  }
  return picture;
}

void requireReadable(const numbers::Picture& picture, const pl1_cell* characters) {
  if (numbers::isReadable(picture, characters)) return;
  const std::string text = runtime::toHostText({characters, static_cast<size_t>(picture.length)});
  runtime::raiseError(runtime::oncode::invalidData, "a variable of picture '" +
                                                        std::string(picture.text) + "' holds '" +
                                                        text + "', which is not a number");
}

}  // namespace pl1::conversion

bool pl1_picture_is_valid(const pl1_type* type, const pl1_cell* characters) {
  using pl1::numbers::validate;
  const pl1::numbers::Picture picture = pl1::conversion::pictureOf(type->picture);
  if (validate(picture, type->dialect, characters)) return false;
  return !pl1::numbers::isComplex(*type) ||
         !validate(picture, type->dialect, characters + picture.length);
}

void pl1_picture_edit(pl1_cell* characters, int64_t length, int64_t value, const pl1_cell* forms,
                      const pl1_cell* positions, int64_t digits) {
  uint64_t rest = value < 0 ? -static_cast<uint64_t>(value) : value;
  if (rest >= pl1::numbers::powersOfTen[digits]) rest %= pl1::numbers::powersOfTen[digits];
  const int64_t row = 2 * pl1::numbers::quick::countDigits(rest) + static_cast<int>(value < 0);
  std::memcpy(characters, forms + row * length, length * sizeof(pl1_cell));
  // Two digits at a time halve the chain of divisions.
  for (; rest >= 10; rest /= 100, positions += 2) {
    const auto& [tens, units] = pl1::conversion::digitPairs[rest % 100];
    characters[positions[0]] = units;
    characters[positions[1]] = tens;
  }
  if (rest != 0) characters[*positions] = static_cast<pl1_cell>('0' + rest);
}

int64_t pl1_picture_value(const pl1_cell* characters, int64_t length, int64_t minus,
                          const pl1_cell* positions, int64_t digits, int64_t punchPlace,
                          const char* picture) {
  const pl1_cell* end = characters + length;
  bool isNegative = minus != 0 && std::find(characters, end, minus) != end;
  uint64_t magnitude = 0;
  for (int64_t place = 0; place < digits; ++place) {
    const pl1_cell character = characters[positions[place]];
    unsigned digit = character - '0';
    if (digit > 9) [[unlikely]] {
      const auto punched =
          place == punchPlace ? pl1::numbers::unpunch(character) : pl1::numbers::Punched{};
      if (punched.sign == 0 && character != ' ') {
        pl1::conversion::requireReadable(pl1::conversion::pictureOf(picture), characters);
      }
      digit = punched.digit;
      isNegative |= punched.sign < 0;
    }
    magnitude += digit * pl1::numbers::powersOfTen[place];
  }
  return static_cast<int64_t>(isNegative ? -magnitude : magnitude);
}

void pl1_picture_punch(pl1_cell* digit, int64_t letter, int64_t value) {
  *digit = pl1::numbers::cellOf(
      pl1::numbers::punch(static_cast<char>(letter), static_cast<char>(*digit), value < 0));
}
