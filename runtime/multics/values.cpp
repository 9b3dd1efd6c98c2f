// Numbers in the storage of each machine.

#include "multics/values.h"

#include <algorithm>
#include <array>
#include <cstring>

#include "interface/conditions.h"
#include "interface/conversion.h"
#include "math/quad.h"
#include "numbers/packed.h"
#include "word36/formats.h"

namespace pl1::runtime::multics {
namespace {

using numbers::readAs;
using numbers::writeAs;
using Wide = word36::Coefficient;

constexpr int64_t checks = pl1_check_conversion | pl1_check_size | pl1_check_overflow;

/// A value as pl1_type describes it: two parts, of up to the widest size.
using Buffer = std::array<std::byte, 2 * sizeof(Wide)>;

pl1_descriptor partOf(pl1_descriptor shape) {
  shape.flags &= ~pl1_flag_complex;
  return shape;
}

pl1_type typeOf(const pl1_descriptor& shape) {
  pl1_type type{.kind = shape.kind == pl1_kind_picture ? pl1_kind_character : shape.kind,
                .flags = shape.flags & (pl1_flag_decimal | pl1_flag_complex),
                .precision = shape.precision,
                .scale = shape.scale,
                .dialect = pl1_multics,
                .bytes = sizeof(Wide)};
  if (shape.kind == pl1_kind_float && !has(shape, pl1_flag_decimal)) {
    type.bytes = isWord36 ? sizeof(Quad) : sizeInBits(partOf(shape)) / pl1_byte_bits;
  }
  return type;
}

// ---- Packed decimal, on the native machine.

/// Cleared storage is zero.
[[maybe_unused]] Wide loadPacked(const pl1_cell* bytes, int64_t count) {
  if (!pl1_packed_is_valid(bytes, count) && std::count(bytes, bytes + count, 0) != count) {
    pl1_raise_invalid_packed("an argument");
  }
  Wide value = 0;
  for (int64_t digit = 0; digit < (2 * count) - 1; ++digit) {
    value = value * 10 + (bytes[digit / 2] >> (digit % 2 == 0 ? 4 : 0) & 0xf);
  }
  return numbers::isPackedMinus(bytes[count - 1] & 0xf) ? -value : value;
}

[[maybe_unused]] void storePacked(pl1_cell* bytes, int64_t count, Wide value) {
  std::fill_n(bytes, count, 0);
  bytes[count - 1] = value < 0 ? numbers::packedMinus : numbers::packedPlus;
  if (value < 0) value = -value;
  for (int64_t digit = (2 * count) - 2; digit >= 0; --digit, value /= 10) {
    bytes[digit / 2] |= static_cast<int>(value % 10) << (digit % 2 == 0 ? 4 : 0);
  }
}

// ---- One real number.

void loadPart(pl1_descriptor shape, void* place, void* value) {
  const bool isDecimal = has(shape, pl1_flag_decimal);
  const auto bits = static_cast<int>(sizeInBits(shape));
  if (shape.kind == pl1_kind_fixed && !isDecimal) {
    shape.scale = 0;
    return writeAs<Wide>(value, Datum(shape, place).wideInteger());
  }
  if constexpr (isWord36) {
    const auto precision = static_cast<int>(shape.precision);
    const bool isAligned = !has(shape, pl1_flag_unaligned);
    if (!isDecimal) return writeAs<Quad>(value, word36::loadFloat(place, bits));
    if (shape.kind == pl1_kind_fixed) {
      return writeAs(value, word36::loadDecimal(place, precision, isAligned));
    }
    const word36::FloatDecimal number = word36::loadFloatDecimal(place, precision, isAligned);
    pl1_decimal_make(static_cast<pl1_decimal*>(value), &number.coefficient, number.exponent);
  } else if (shape.kind == pl1_kind_fixed) {
    writeAs(value, loadPacked(static_cast<const pl1_cell*>(place), bits / pl1_byte_bits));
  } else {
    std::memcpy(value, place, bits / pl1_byte_bits);
  }
}

void storePart(const pl1_descriptor& shape, void* place, const void* value) {
  const bool isDecimal = has(shape, pl1_flag_decimal);
  const auto bits = static_cast<int>(sizeInBits(shape));
  if (shape.kind == pl1_kind_fixed && !isDecimal) {
    return storeBinary(place, bits, readAs<__int128>(value));
  }
  if constexpr (isWord36) {
    const auto precision = static_cast<int>(shape.precision);
    const bool isAligned = !has(shape, pl1_flag_unaligned);
    if (!isDecimal) {
      return word36::storeFloat(place, bits, static_cast<long double>(readAs<Quad>(value)));
    }
    if (shape.kind == pl1_kind_fixed) {
      return word36::storeDecimal(place, precision, isAligned, readAs<Wide>(value));
    }
    word36::FloatDecimal number{};
    number.exponent = static_cast<int>(
        pl1_decimal_split(&number.coefficient, static_cast<const pl1_decimal*>(value), precision));
    word36::storeFloatDecimal(place, precision, isAligned, number);
  } else if (shape.kind == pl1_kind_fixed) {
    storePacked(static_cast<pl1_cell*>(place), bits / pl1_byte_bits, readAs<Wide>(value));
  } else {
    std::memcpy(place, value, bits / pl1_byte_bits);
  }
}

/// Calls `move` with the shape, place and value of the real part, and of any imaginary one.
template <typename Move>
void forEachPart(const Datum& number, Buffer& value, Move move) {
  const pl1_descriptor part = partOf(number.shape());
  move(part, number.place(), value.data());
  if (!has(number.shape(), pl1_flag_complex)) return;
  move(part, advanceBits(number.place(), sizeInBits(part)), value.data() + typeOf(part).bytes);
}

numbers::Real rounded(const numbers::Real& x, const pl1_descriptor& target, Rounding rounding) {
  const bool isDecimal = has(target, pl1_flag_decimal);
  if (!x.isFinite()) return x;
  if (target.kind == pl1_kind_float && isDecimal && rounding == Rounding::Never) {
    return truncated(x, static_cast<int>(target.precision));
  }
  if (target.kind != pl1_kind_fixed || rounding != Rounding::Always) return x;
  numbers::Real result;
  result.isNegative = x.isNegative;
  (isDecimal ? result.tens : result.twos) = static_cast<int>(-target.scale);
  result.magnitude =
      numbers::scaledInteger(x, -result.twos, -result.tens, numbers::Rounding::HalfAway);
  return result;
}

}  // namespace

void storeBinary(void* place, int64_t bits, __int128 value) {
  if constexpr (isWord36) {
    word36::storeInteger(place, static_cast<int>(bits), value);
  } else {
    std::memcpy(place, &value, bits / pl1_byte_bits);
  }
}

numbers::Real truncated(const numbers::Real& x, int digits) {
  if (x.isZero()) return x;
  numbers::Real result = numbers::withDigits(x, digits);
  // Rounding may have carried into one more place.
  result.magnitude = numbers::scaledInteger(x, 0, -result.tens, numbers::Rounding::TowardZero);
  if (result.magnitude.isBelowPowerOfTen(digits - 1)) {
    --result.tens;
    result.magnitude = numbers::scaledInteger(x, 0, -result.tens, numbers::Rounding::TowardZero);
  }
  return result;
}

conversion::Number numberOf(const Datum& source) {
  const pl1_type type = typeOf(source.shape());
  if (!source.isArithmetic()) {
    return conversion::numberOf({&type, source.place(), source.length()}, checks);
  }
  Buffer value{};
  forEachPart(source, value, loadPart);
  return conversion::numberOf({&type, value.data(), 0}, checks);
}

__int128 integerOf(const Datum& source) {
  constexpr pl1_type type{
      .kind = pl1_kind_fixed, .precision = 71, .dialect = pl1_multics, .bytes = sizeof(__int128)};
  __int128 value = 0;
  conversion::assignNumber({&type, &value, 0}, numberOf(source), checks);
  return value;
}

long double binaryFloatOf(const Datum& source) {
  constexpr pl1_type type{
      .kind = pl1_kind_float, .precision = 63, .dialect = pl1_multics, .bytes = sizeof(Quad)};
  Quad value = 0;
  conversion::assignNumber({&type, &value, 0}, numberOf(source), checks);
  return static_cast<long double>(value);
}

void assignNumber(const Datum& target, conversion::Number number, Rounding rounding) {
  const pl1_type type = typeOf(target.shape());
  if (!target.isArithmetic()) {
    const int64_t room = target.shape().length;
    target.setLength(
        std::min(room, conversion::assignNumber({&type, target.place(), room}, number, checks)));
    return;
  }
  number.real = rounded(number.real, target.shape(), rounding);
  number.imaginary = rounded(number.imaginary, target.shape(), rounding);
  Buffer value{};
  conversion::assignNumber({&type, value.data(), 0}, number, checks);
  forEachPart(target, value, storePart);
}

void assign(const Datum& target, const Datum& source, Rounding rounding) {
  if (target.isArithmetic() || source.isArithmetic()) {
    return assignNumber(target, numberOf(source), rounding);
  }
  const pl1_type to = typeOf(target.shape());
  const pl1_type from = typeOf(source.shape());
  const int64_t room = target.shape().length;
  target.setLength(std::min(room, pl1_convert(&to, target.place(), room, &from, source.place(),
                                              source.length(), checks)));
}

void assignInteger(const Datum& target, int64_t value) {
  constexpr pl1_type type{
      .kind = pl1_kind_fixed, .precision = 63, .dialect = pl1_multics, .bytes = sizeof value};
  assignNumber(target, conversion::numberOf({&type, &value, 0}, checks), Rounding::AsAssignment);
}

void assignBinaryFloat(const Datum& target, double value) {
  constexpr pl1_type type{
      .kind = pl1_kind_float, .precision = 53, .dialect = pl1_multics, .bytes = sizeof value};
  assignNumber(target, conversion::numberOf({&type, &value, 0}, checks), Rounding::AsAssignment);
}

}  // namespace pl1::runtime::multics
