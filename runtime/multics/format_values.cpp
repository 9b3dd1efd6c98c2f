// Numbers, bits and pointers as ioa_ writes them.

#include "multics/format_values.h"

#include <algorithm>
#include <charconv>

#include "multics/segments.h"
#include "multics/values.h"
#include "numbers/decimal.h"
#include "numbers/text.h"
#include "word36/segments.h"

namespace pl1::runtime::multics {
namespace {

using numbers::Natural;
using numbers::Real;

constexpr int64_t maxDigits = numbers::maxDecimalPrecision;
constexpr int64_t wordDigits = 12;

std::string digitsOf(Natural value, int radix = 10) {
  std::string digits;
  do {
    digits += static_cast<char>('0' + value.divide(radix));
  } while (!value.isZero());
  std::ranges::reverse(digits);
  return digits;
}

std::string octal(uint64_t value) { return digitsOf(Natural(value), 8); }

std::string withZeros(const std::string& digits, int64_t width) {
  return std::string(std::max<int64_t>(width - std::ssize(digits), 0), '0') + digits;
}

std::string withoutTrailingZeros(const std::string& digits) {
  return digits.substr(0, digits.find_last_not_of('0') + 1);
}

std::string signOf(const Real& x) { return x.isNegative && !x.isZero() ? "-" : ""; }

struct Numeric {
  Real value;
  int64_t digits;  ///< The decimal precision of its type.
};

std::optional<Numeric> numeric(const Datum& argument) {
  if (!argument.isArithmetic() && !argument.isText()) return std::nullopt;
  const conversion::Number number = numberOf(argument);
  if (!number.real.isFinite()) return std::nullopt;
  const int64_t precision = number.type.precision;
  const int64_t digits =
      numbers::isDecimal(number.type) ? precision : numbers::digitsForBits(precision);
  return Numeric{number.real, std::clamp<int64_t>(digits, 1, maxDigits)};
}

/// With so many significant digits, less trailing zeros; or nothing, if those cannot show it.
Edited significant(const Real& value, int64_t count) {
  if (value.isZero()) return "0.";
  const Real x = numbers::withDigits(value, static_cast<int>(count));
  const std::string digits = digitsOf(x.magnitude);
  const int64_t whole = count + x.tens;
  if (whole > count) return std::nullopt;
  if (whole > 0) {
    return signOf(x) + digits.substr(0, whole) + "." + withoutTrailingZeros(digits.substr(whole));
  }
  const std::string fraction = std::string(-whole, '0') + withoutTrailingZeros(digits);
  if (std::ssize(fraction) > count) return std::nullopt;
  return signOf(x) + "0." + fraction;
}

/// Nothing if that takes more than `count` digits.
Edited withFraction(const Real& value, int64_t fraction, int64_t count) {
  if (fraction > count) return std::nullopt;
  Real x = value;
  x.magnitude =
      numbers::scaledInteger(value, 0, static_cast<int>(fraction), numbers::Rounding::HalfAway);
  if (!x.magnitude.isBelowPowerOfTen(static_cast<int>(count))) return std::nullopt;
  std::string digits = withZeros(digitsOf(x.magnitude), fraction + 1);
  return signOf(x) + digits.insert(digits.size() - fraction, ".");
}

int64_t parseInteger(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  int64_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  return error == std::errc() && end == text.end() ? value : 0;
}

Edited inRadix(std::optional<__int128> integer, int radix) {
  if (!integer) return std::nullopt;
  const auto bits = static_cast<numbers::Uint128>(*integer);
  return (*integer < 0 ? "-" : "") + digitsOf(Natural(*integer < 0 ? -bits : bits), radix);
}

unsigned __int128 bitsAsInteger(const void* place, int64_t count) {
  unsigned __int128 value = 0;
  for (int64_t bit = 0; bit < count; ++bit) value = value << 1 | (bitAt(place, bit) ? 1 : 0);
  return value;
}

/// The first word of any argument. On the native machine that is the low 36 bits of an integer.
uint64_t firstWord(const Datum& value) {
  constexpr int wordBits = 36;
  if (isWord36) return bitsAsInteger(value.place(), wordBits);
  if (value.isBinaryInteger()) return value.integer() & ((int64_t{1} << wordBits) - 1);
  const int64_t count = std::min<int64_t>(sizeInBits(value.shape()), wordBits);
  return bitsAsInteger(value.place(), count) << (wordBits - count);
}

}  // namespace

std::optional<__int128> integerArgument(const Datum& value) {
  constexpr int64_t longestBits = 72;
  if (value.isArithmetic()) return value.wideInteger();
  if (value.isText()) return parseInteger(value.name());
  if (value.kind() != pl1_kind_bit || value.length() > longestBits) return std::nullopt;
  return bitsAsInteger(value.place(), value.length());
}

Edited editDecimal(const Datum& value) {
  if (value.isBinaryInteger() || value.kind() == pl1_kind_bit) {
    return inRadix(integerArgument(value), 10);
  }
  const std::optional<Numeric> number = numeric(value);
  if (!number) return std::nullopt;
  Real x = number->value;
  x.magnitude = numbers::scaledInteger(number->value, 0, 0, numbers::Rounding::TowardZero);
  return signOf(x) + digitsOf(x.magnitude);
}

Edited editOctal(const Datum& value) { return inRadix(integerArgument(value), 8); }

Edited editWord(const Datum& value, Size width) {
  return withZeros(octal(firstWord(value)), std::min(width.value_or(wordDigits), wordDigits));
}

Edited editFixed(const Datum& value, Size width, Size fraction) {
  const std::optional<Numeric> number = numeric(value);
  if (!number) return std::nullopt;
  const int64_t digits = width ? std::clamp<int64_t>(*width - 1, 1, maxDigits) : number->digits;
  if (fraction) return withFraction(number->value, *fraction, digits);
  // A field wider than the value's precision shows no more of it.
  const Real precise = numbers::withDigits(number->value, static_cast<int>(number->digits));
  return significant(digits > number->digits ? precise : number->value, digits);
}

Edited editExponential(const Datum& value) {
  const std::optional<Numeric> number = numeric(value);
  if (!number) return std::nullopt;
  if (number->value.isZero()) return " 0.e0";
  const Real x = numbers::withDigits(number->value, static_cast<int>(number->digits));
  const std::string digits = withoutTrailingZeros(digitsOf(x.magnitude));
  return (x.isNegative ? "-" : " ") + digits.substr(0, 1) + "." + digits.substr(1) + "e" +
         std::to_string(x.tens + number->digits - 1);
}

Edited editBits(const Datum& value, Size width, Size bitsPerDigit) {
  if (value.kind() != pl1_kind_bit) return std::nullopt;
  const int64_t step = std::clamp<int64_t>(bitsPerDigit.value_or(1), 1, 4);
  std::string text;
  for (int64_t start = 0; start + step <= value.length(); start += step) {
    text += "0123456789ABCDEF"[bitsAsInteger(advanceBits(value.place(), start), step)];
  }
  return text.substr(0, width.value_or(INT64_MAX));
}

Edited editPointer(const Datum& value) {
  const pl1_kind kind = value.kind();
  if (kind != pl1_kind_pointer && kind != pl1_kind_entry && kind != pl1_kind_label) {
    return std::nullopt;
  }
  const void* pointer = value.pointer();
  if (pointer == nullptr) return "77777|1";
  uint64_t segment = reinterpret_cast<uintptr_t>(segmentBase(pointer)) / segmentHostBytes;
  if constexpr (isWord36) segment = word36::segmentNumber(pointer);
  const int64_t wordBits = wordCells * pl1_byte_bits;
  const int64_t bits = bitsIntoSegment(pointer);
  const std::string text = octal(segment) + "|" + octal(bits / wordBits);
  return bits % wordBits == 0 ? text : text + "(" + std::to_string(bits % wordBits) + ")";
}

}  // namespace pl1::runtime::multics
