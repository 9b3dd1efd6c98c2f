// assign_, cv_dec_ and their kin: conversions whose types are chosen as a program runs.

#include <algorithm>

#include "conditions/catalogue.h"
#include "conditions/raise.h"
#include "multics/supplied.h"
#include "multics/values.h"
#include "numbers/decimal.h"

namespace pl1::runtime::multics {
namespace {

// ---- Assignment.

bool isConvertible(const Datum& datum) {
  const pl1_descriptor& shape = datum.shape();
  if (datum.isText() || datum.kind() == pl1_kind_bit) return shape.length >= 0;
  const int64_t largest = has(shape, pl1_flag_decimal) ? numbers::maxDecimalPrecision : 72;
  return datum.isArithmetic() && shape.precision >= 1 && shape.precision <= largest &&
         shape.scale >= INT8_MIN && shape.scale <= INT8_MAX;
}

/// `type` is twice a type code, plus one if packed. `size` is a length, or a scale and a precision
/// in the halves of a word.
Datum described(const Pointer& place, const Integer& type, const Code& size) {
  constexpr int halfBits = 18;
  const int64_t code = type.get() / 2;
  const bool isPacked = type.get() % 2 != 0;
  Datum datum(shapeOfType(code, isPacked, size.get(), 0), place.get());
  if (datum.isArithmetic()) {
    datum = {
        shapeOfType(code, isPacked, size.get() & ((1 << halfBits) - 1), size.get() >> halfBits),
        place.get()};
  }
  if (!isConvertible(datum)) {
    raiseError(oncode::badArguments, "assign_ was given a type or size that it cannot convert");
  }
  return datum;
}

template <Rounding How>
void assignDescribed(Pointer target, Integer targetType, Code targetSize, Pointer source,
                     Integer sourceType, Code sourceSize) {
  assign(described(target, targetType, targetSize), described(source, sourceType, sourceSize), How);
}

struct LongDecimal : Datum {
  using Datum::Datum;
  static constexpr pl1_descriptor declared{
      .kind = pl1_kind_float, .flags = pl1_flag_decimal, .precision = numbers::maxDecimalPrecision};
};

/// Rounds to `digits`, or if that is negative truncates. Zero asks for neither.
void moveRoundedOrTruncated(LongDecimal target, LongDecimal source, Integer digits) {
  conversion::Number number = numberOf(source);
  const auto count = static_cast<int>(std::abs(digits.get()));
  if (count != 0 && count < numbers::maxDecimalPrecision) {
    number.real = (digits.get() > 0 ? numbers::withDigits : truncated)(number.real, count);
  }
  assignNumber(target, number, Rounding::AsAssignment);
}

// ---- Text to integers.

constexpr int64_t signBit = int64_t{1} << 35;

struct ParsedInteger {
  int64_t value = 0;  ///< Of what comes before any fault.
  size_t fault = 0;   ///< The position of the first character that does not belong, or zero.
};

/// Digits with no sign may fill the whole word, unless they are decimal.
ParsedInteger parseInteger(TextView text, int radix) {
  text = trimmed(text);
  size_t next = std::min(text.find_first_not_of(u' '), text.size());
  const bool isNegative = text.substr(next).starts_with(u'-');
  const bool hasSign = isNegative || text.substr(next).starts_with(u'+');
  if (hasSign && ++next == text.size()) return {.fault = next};
  const int64_t limit = hasSign || radix == 10 ? signBit + (isNegative ? 1 : 0) : 2 * signBit;
  int64_t value = 0;
  for (; next < text.size(); ++next) {
    const int letter = text[next] | (u'a' - u'A');
    const bool isDigit = text[next] >= u'0' && text[next] <= u'9';
    const int digit = isDigit ? text[next] - u'0' : letter >= u'a' ? letter - u'a' + 10 : radix;
    if (digit >= radix || (value * radix) + digit >= limit) break;
    value = (value * radix) + digit;
  }
  return {isNegative ? -value : value, next < text.size() ? next + 1 : 0};
}

template <int Radix>
void convertChecked(String text, Code fault, Code result) {
  const ParsedInteger parsed = parseInteger(text.text(), Radix);
  const bool wraps = parsed.value >= signBit && !has(result.shape(), pl1_flag_unsigned);
  fault.set(static_cast<int64_t>(parsed.fault));
  result.set(wraps ? parsed.value - (2 * signBit) : parsed.value);
}

template <int Radix>
void convertUnchecked(String text, Code result) {
  convertChecked<Radix>(text, {Code::declared, nullptr}, result);
}

constexpr Supplied entries[] = {
    {"assign_", entry<assignDescribed<Rounding::AsAssignment>>},
    {"assign_$assign_round_", entry<assignDescribed<Rounding::Always>>},
    {"assign_$assign_truncate_", entry<assignDescribed<Rounding::Never>>},
    {"assign_round_", entry<assignDescribed<Rounding::Always>>},
    {"assign_truncate_", entry<assignDescribed<Rounding::Never>>},
    {"move_r_or_t_", entry<moveRoundedOrTruncated>},
    {"cv_dec_", entry<convertUnchecked<10>>},
    {"cv_dec_check_", entry<convertChecked<10>>},
    {"cv_binary_", entry<convertUnchecked<2>>},
    {"cv_binary_check_", entry<convertChecked<2>>},
    {"cv_oct_", entry<convertUnchecked<8>>},
    {"cv_oct_check_", entry<convertChecked<8>>},
    {"cv_hex_", entry<convertUnchecked<16>>},
    {"cv_hex_check_", entry<convertChecked<16>>},
};

}  // namespace

Entries conversionEntries() { return entries; }

}  // namespace pl1::runtime::multics
