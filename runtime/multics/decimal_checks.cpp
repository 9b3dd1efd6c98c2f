// Whether storage holds a well-formed decimal number.

#include "interface/conversion.h"
#include "multics/supplied.h"
#include "numbers/decimal.h"

namespace pl1::runtime::multics {
namespace {

/// Digits are held two to a byte, in its low eight bits. A value above nine is a sign.
bool isSignAt(const void* data, int64_t position) {
  const pl1_cell byte = static_cast<const pl1_cell*>(data)[position / 2];
  return (byte >> (position % 2 == 0 ? 4 : 0) & 0xf) > 9;
}

bool areDigitsAt(const void* data, int64_t position, int64_t count) {
  for (; count > 0; --count) {
    if (isSignAt(data, position++)) return false;
  }
  return true;
}

bool isValidReal(const pl1_descriptor& shape, const void* data) {
  if (!isWord36) {
    // Any bytes are some decimal float.
    return shape.kind == pl1_kind_float || pl1_packed_is_valid(static_cast<const pl1_cell*>(data),
                                                               sizeInBits(shape) / pl1_byte_bits);
  }
  if (has(shape, pl1_flag_unaligned)) {
    return isSignAt(data, 0) && areDigitsAt(data, 1, shape.precision);
  }
  const Text text = textAt(data, shape.precision + 1);
  return (text[0] == u'+' || text[0] == u'-') &&
         text.find_first_not_of(u"0123456789", 1) == Text::npos;
}

bool isValid(pl1_descriptor shape, const void* data) {
  if (!has(shape, pl1_flag_decimal) || shape.precision < 1 ||
      shape.precision > numbers::maxDecimalPrecision) {
    return false;
  }
  const bool isComplex = has(shape, pl1_flag_complex);
  shape.flags &= ~pl1_flag_complex;
  return isValidReal(shape, data) &&
         (!isComplex || isValidReal(shape, advanceBits(data, sizeInBits(shape))));
}

void setTruth(const Bits<1>& result, bool truth) { result.setBits(truth ? 1 : 0, 1); }

void validDecimal(Integer type, Pointer data, Integer precision, Bits<1> result) {
  setTruth(result, isValid(shapeOfType(type.get(), false, precision.get(), 0), data.get()));
}

void validSign(Pointer data, Integer position, Bits<1> result) {
  setTruth(result, isSignAt(data.get(), position.get()));
}

void validDigits(Pointer data, Integer position, Integer count, Bits<1> result) {
  setTruth(result, areDigitsAt(data.get(), position.get(), count.get()));
}

constexpr Supplied entries[] = {
    {"valid_decimal_", entry<validDecimal>},
    {"validate_4bit_decimal_$sign", entry<validSign>},
    {"validate_4bit_decimal_$digits", entry<validDigits>},
};

}  // namespace

Entries decimalEntries() { return entries; }

}  // namespace pl1::runtime::multics
