// Bytes to and from hexadecimal and base 64.

#include <algorithm>
#include <climits>
#include <string_view>
#include <vector>

#include "conditions/raise.h"
#include "interface/strings.h"

namespace {

constexpr std::string_view base64Digits =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
constexpr int base64Bits = 6;
constexpr int base64Group = 4;

/// The value of a digit, or -1.
using DigitValue = int (*)(pl1_cell character);

int hexadecimalValue(pl1_cell character) {
  if (character >= '0' && character <= '9') return character - '0';
  int letter = character | ('a' - 'A');
  return letter >= 'a' && letter <= 'f' ? letter - 'a' + 10 : -1;
}

int base64Value(pl1_cell character) {
  const auto* digit = std::ranges::find(base64Digits, static_cast<int>(character));
  return digit != base64Digits.end() ? static_cast<int>(digit - base64Digits.begin()) : -1;
}

/// A copy of the source that has only digits, once any on-units for CONVERSION have repaired it.
std::vector<pl1_cell> checkedDigits(const pl1_cell* source, int64_t length, DigitValue valueOf,
                                    std::string_view cause) {
  std::vector<pl1_cell> text(source, source + length);
  auto isWrong = [=](pl1_cell character) { return valueOf(character) < 0; };
  for (auto wrong = std::ranges::find_if(text, isWrong); wrong != text.end();
       wrong = std::ranges::find_if(text, isWrong)) {
    pl1::runtime::raiseConversion(text, wrong - text.begin(), {.cause = cause});
  }
  return text;
}

/// Stores the whole bytes that digits of so many bits make, and gives their count.
int64_t pack(pl1_cell* target, const std::vector<pl1_cell>& digits, DigitValue valueOf, int bits) {
  int64_t made = 0;
  unsigned held = 0;
  int count = 0;
  for (const pl1_cell digit : digits) {
    held = held << bits | valueOf(digit);
    count += bits;
    if (count < CHAR_BIT) continue;
    count -= CHAR_BIT;
    target[made++] = static_cast<uint8_t>(held >> count);
  }
  return made;
}

}  // namespace

int64_t pl1_to_hexadecimal(pl1_cell* target, const pl1_cell* source, int64_t length,
                           int64_t separator) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  constexpr int64_t groupBytes = 4;
  pl1_cell* next = target;
  for (int64_t i = 0; i < length; ++i) {
    if (separator >= 0 && i > 0 && i % groupBytes == 0) *next++ = static_cast<pl1_cell>(separator);
    *next++ = static_cast<unsigned char>(digits[source[i] / 16 % 16]);
    *next++ = static_cast<unsigned char>(digits[source[i] % 16]);
  }
  return next - target;
}

int64_t pl1_from_hexadecimal(pl1_cell* target, const pl1_cell* source, int64_t length) {
  std::vector<pl1_cell> digits =
      checkedDigits(source, length, hexadecimalValue, "the string is not hexadecimal");
  if (length % 2 != 0) digits.push_back('0');
  return pack(target, digits, hexadecimalValue, 4);
}

int64_t pl1_to_base64(pl1_cell* target, const pl1_cell* source, int64_t length) {
  int64_t made = 0;
  for (int64_t bit = 0; bit < length * CHAR_BIT; bit += base64Bits) {
    const int64_t at = bit / CHAR_BIT;
    const unsigned pair = source[at] << CHAR_BIT | (at + 1 < length ? source[at + 1] : 0);
    const unsigned value = pair >> ((2 * CHAR_BIT) - base64Bits - (bit % CHAR_BIT));
    target[made++] = static_cast<unsigned char>(base64Digits[value % base64Digits.size()]);
  }
  while (made % base64Group != 0) target[made++] = '=';
  return made;
}

int64_t pl1_from_base64(pl1_cell* target, const pl1_cell* source, int64_t length) {
  constexpr std::string_view notBase64 = "the string is not in base 64";
  while (length > 0 && source[length - 1] == '=') --length;
  std::vector<pl1_cell> digits = checkedDigits(source, length, base64Value, notBase64);
  if (length % base64Group == 1) {
    // No repair can make a byte of it, so after one it is left out.
    pl1::runtime::raiseConversion(digits, length - 1, {.cause = "the base 64 is cut short"});
    digits.pop_back();
    digits = checkedDigits(digits.data(), length - 1, base64Value, notBase64);
  }
  return pack(target, digits, base64Value, base64Bits);
}
