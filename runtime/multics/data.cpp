// Strings, integers and addresses in the storage of each machine.

#include "multics/data.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <vector>

#include "conditions/catalogue.h"
#include "conditions/cells.h"
#include "conditions/raise.h"
#include "interface/storage.h"
#include "multics/values.h"
#include "word36/formats.h"

namespace pl1::runtime::multics {
namespace {

constexpr int64_t wordBits = wordCells * pl1_byte_bits;
constexpr int hostPointerBits = 64;
constexpr uintptr_t addressMask = (uintptr_t{1} << pl1_bit_offset_shift) - 1;

pl1_cell* cellOf(const void* place) {
  return reinterpret_cast<pl1_cell*>(reinterpret_cast<uintptr_t>(place) & addressMask);
}

int64_t bitOf(const void* place) {
  return static_cast<int64_t>(reinterpret_cast<uintptr_t>(place) >> pl1_bit_offset_shift);
}

int64_t word36NumberBits(const pl1_descriptor& shape) {
  const bool isFloat = shape.kind == pl1_kind_float;
  const bool isPacked = has(shape, pl1_flag_unaligned);
  if (has(shape, pl1_flag_decimal)) {
    const int64_t digitCells = isPacked ? (shape.precision + 2) / 2 : shape.precision + 1;
    return (digitCells + (isFloat ? 1 : 0)) * pl1_byte_bits;
  }
  const int64_t bits = shape.precision + (isFloat ? 9 : has(shape, pl1_flag_unsigned) ? 0 : 1);
  if (isPacked) return bits;
  return bits <= wordBits ? wordBits : 2 * wordBits;
}

int64_t nativeNumberBits(const pl1_descriptor& shape) {
  const bool isDecimal = has(shape, pl1_flag_decimal);
  if (shape.kind == pl1_kind_float) {
    if (isDecimal) return 256;
    return shape.precision <= 21 ? 32 : shape.precision <= 53 ? 64 : 128;
  }
  if (isDecimal) return ((shape.precision / 2) + 1) * pl1_byte_bits;
  const uint64_t bits = shape.precision + (has(shape, pl1_flag_unsigned) ? 0 : 1);
  return static_cast<int64_t>(std::bit_ceil(std::max<uint64_t>(bits, pl1_byte_bits)));
}

Length prefixOf(const Datum& varying) {
  return {Length::declared, advanceCells(varying.place(), -varyingPrefixCells)};
}

}  // namespace

// ---- Text and places.

Text textOf(std::string_view host) {
  const std::vector<pl1_cell> cells = toCells(host);
  return {cells.begin(), cells.end()};
}

Text textAt(const void* place, int64_t length) {
  const pl1_cell* cells = cellOf(place);
  return {cells, cells + std::max<int64_t>(length, 0)};
}

std::string hostText(TextView text) {
  return toHostText(std::vector<pl1_cell>(text.begin(), text.end()));
}

TextView trimmed(TextView text) { return text.substr(0, text.find_last_not_of(u' ') + 1); }

void storeText(void* place, TextView text) { std::ranges::copy(text, cellOf(place)); }

void* advanceBits(const void* place, int64_t bits) {
  bits += bitOf(place);
  const int64_t within = ((bits % pl1_byte_bits) + pl1_byte_bits) % pl1_byte_bits;
  // A structure may be laid out at a null pointer, from which no pointer can be advanced.
  const uintptr_t cell = reinterpret_cast<uintptr_t>(cellOf(place)) +
                         ((bits - within) / pl1_byte_bits * sizeof(pl1_cell));
  return reinterpret_cast<void*>(cell | static_cast<uintptr_t>(within) << pl1_bit_offset_shift);
}

void* advanceCells(const void* place, int64_t cells) {
  return advanceBits(place, cells * pl1_byte_bits);
}

bool bitAt(const void* place, int64_t offset) {
  const void* bit = advanceBits(place, offset);
  return (*cellOf(bit) >> (pl1_byte_bits - 1 - bitOf(bit)) & 1) != 0;
}

void setBitAt(void* place, int64_t offset, bool value) {
  const void* bit = advanceBits(place, offset);
  const int mask = 1 << (pl1_byte_bits - 1 - bitOf(bit));
  *cellOf(bit) = (*cellOf(bit) & ~mask) | (value ? mask : 0);
}

// ---- Layout.

int64_t sizeInBits(const pl1_descriptor& shape) {
  const int64_t pointerBits = isWord36 ? 2 * wordBits : hostPointerBits;
  switch (shape.kind) {
    case pl1_kind_fixed:
    case pl1_kind_float:
      return (isWord36 ? word36NumberBits(shape) : nativeNumberBits(shape)) *
             (has(shape, pl1_flag_complex) ? 2 : 1);
    case pl1_kind_character:
    case pl1_kind_picture: return shape.length * pl1_byte_bits;
    case pl1_kind_bit: return shape.length;
    case pl1_kind_pointer:
      return isWord36 && has(shape, pl1_flag_unaligned) ? wordBits : pointerBits;
    default: return 2 * pointerBits;
  }
}

int64_t boundaryInBits(const pl1_descriptor& shape) {
  const bool isString = shape.kind == pl1_kind_character || shape.kind == pl1_kind_bit;
  if (isString) return isWord36 || has(shape, pl1_flag_varying) ? wordBits : pl1_byte_bits;
  if (!isWord36 && has(shape, pl1_flag_unaligned)) return pl1_byte_bits;
  if (has(shape, pl1_flag_decimal)) {
    return isWord36 ? wordBits : shape.kind == pl1_kind_float ? hostPointerBits : pl1_byte_bits;
  }
  return std::min(sizeInBits(shape), 2 * wordBits);
}

void* Structure::placeNext(const pl1_descriptor& shape) {
  const bool isPacked = has(shape, pl1_flag_unaligned) &&
                        (shape.kind == pl1_kind_bit || (isWord36 && shape.kind == pl1_kind_fixed));
  const int64_t boundary = isPacked ? 1 : boundaryInBits(shape);
  bits_ = (bits_ + boundary - 1) / boundary * boundary;
  if (has(shape, pl1_flag_varying)) bits_ += varyingPrefixCells * pl1_byte_bits;
  void* place = advanceBits(start_, bits_);
  bits_ += sizeInBits(shape);
  return place;
}

// ---- Scalars.

void* Datum::place() const {
  if (place_ == nullptr) {
    raiseError(oncode::badArguments, "an entry of the Multics environment lacks an argument");
  }
  return place_;
}

__int128 Datum::wideInteger() const {
  if (!isBinaryInteger()) return integerOf(*this);
  const auto bits = static_cast<int>(sizeInBits(shape_));
  const bool isUnsigned = has(shape_, pl1_flag_unsigned);
  if constexpr (isWord36) {
    return isUnsigned ? word36::loadUnsigned(place(), bits) : word36::loadSigned(place(), bits);
  } else {
    unsigned __int128 value = 0;
    std::memcpy(&value, place(), bits / pl1_byte_bits);
    const int spare = 128 - bits;
    return isUnsigned ? static_cast<__int128>(value)
                      : static_cast<__int128>(value << spare) >> spare;
  }
}

void Datum::setInteger(int64_t value) const {
  if (!isPresent()) return;
  if (isBinaryInteger()) {
    storeBinary(place_, sizeInBits(shape_), value);
  } else {
    assignInteger(*this, value);
  }
}

int64_t Datum::length() const {
  if (shape_.length == anyLength && isPresent()) {
    raiseError(oncode::badArguments,
               "an entry of the Multics environment needs the length of a string: declare that "
               "parameter with a length of *");
  }
  if (!has(shape_, pl1_flag_varying)) return shape_.length;
  return std::clamp<int64_t>(prefixOf(*this).get(), 0, shape_.length);
}

void Datum::setLength(int64_t length) const {
  if (has(shape_, pl1_flag_varying)) prefixOf(*this).set(length);
}

void Datum::setText(TextView text) const {
  if (!isPresent()) return;
  Text value(text.substr(0, shape_.length));
  setLength(std::ssize(value));
  value.resize(length(), u' ');
  storeText(place_, value);
}

bool Datum::anyBit() const {
  for (int64_t number = 0; number < length(); ++number) {
    if (bit(number)) return true;
  }
  return false;
}

void Datum::setBits(uint64_t value, int count) const {
  if (!isPresent()) return;
  for (int64_t number = 0; number < length(); ++number) {
    setBitAt(place_, number, number < count && (value >> (count - 1 - number) & 1) != 0);
  }
}

void* Datum::pointer() const {
  if constexpr (isWord36) {
    const bool isPacked = kind() == pl1_kind_pointer && has(shape_, pl1_flag_unaligned);
    return isPacked ? word36::loadPackedPointer(place()) : word36::loadPointer(place());
  } else {
    return numbers::readAs<void*>(place());
  }
}

void Datum::setPointer(const void* pointer) const {
  if (!isPresent()) return;
  if constexpr (isWord36) {
    const bool isPacked = kind() == pl1_kind_pointer && has(shape_, pl1_flag_unaligned);
    isPacked ? word36::storePackedPointer(place_, pointer) : word36::storePointer(place_, pointer);
  } else {
    numbers::writeAs(place_, pointer);
  }
}

pl1_entry Datum::entry() const {
  if constexpr (isWord36) {
    return word36::loadEntry(place());
  } else {
    return numbers::readAs<pl1_entry>(place());
  }
}

void Datum::setEntry(pl1_entry entry) const {
  if (!isPresent()) return;
  if constexpr (isWord36) {
    word36::storeEntry(place_, entry);
  } else {
    numbers::writeAs(place_, entry);
  }
}

Storage::Storage(int64_t cells) : data_(pl1_allocate(cells)) {}
Storage::Storage(TextView text) : Storage(std::ssize(text)) { storeText(data_, text); }
Storage::~Storage() { pl1_free(data_); }

}  // namespace pl1::runtime::multics
