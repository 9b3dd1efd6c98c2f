// Exact real numbers, and the forms in which programs hold them.
//
// Every conversion loads its source as a `Real`, which loses nothing, and then truncates or rounds
// once. Nothing in this folder raises a condition: what went wrong comes back as a `Status`.

#pragma once

#include <cstdint>
#include <cstring>

#include "interface/base.h"
#include "numbers/natural.h"

namespace pl1::numbers {

enum class Status : uint8_t {
  Ok,
  Size,        ///< High digits were lost.
  Overflow,    ///< Too large for a float: the result is an infinity, or the largest decimal.
  Underflow,   ///< Too small for a decimal float: the result is zero.
  ZeroDivide,  ///< The result is zero.
  NotFinite,   ///< The source was an infinity or a NaN: a numeric result is zero.
};

// Exponents are cut to these, which are beyond every format. With at most `maxExactDigits` digits
// in a source and in a result, that keeps all work within a `Natural`.
constexpr int maxDecimalExponent = 6000;
constexpr int maxBinaryExponent = 20000;
constexpr int maxExactDigits = 1100;

/// magnitude * 2^twos * 10^tens, with a sign.
struct Real {
  enum class Class : uint8_t { Finite, Infinite, NotANumber };

  Real() : magnitude(0) {}

  Class kind = Class::Finite;
  bool isNegative = false;
  int twos = 0;
  int tens = 0;
  Natural magnitude;

  bool isFinite() const { return kind == Class::Finite; }
  bool isZero() const { return magnitude.isZero(); }
  void multiplyByPowerOfTen(int64_t exponent);
};

enum class Rounding : uint8_t { TowardZero, HalfAway, HalfEven };

/// |x| * 2^twos * 10^tens, as an integer.
Natural scaledInteger(const Real& x, int twos, int tens, Rounding rounding);

/// `x` rounded half away from zero: the magnitude has exactly `digits` digits, or is zero, and
/// `twos` is zero.
Real withDigits(const Real& x, int digits);

// ---- Values in memory, as pl1_type describes them. Only the real part is loaded or stored.

constexpr int64_t decimalFloatBytes = 32;

inline bool isDecimal(const pl1_type& type) { return (type.flags & pl1_flag_decimal) != 0; }
inline bool isComplex(const pl1_type& type) { return (type.flags & pl1_flag_complex) != 0; }

/// In these two `data` need not be aligned.
template <typename T>
T readAs(const void* data) {
  T value;
  std::memcpy(&value, data, sizeof value);
  return value;
}

template <typename T>
void writeAs(void* data, const T& value) {
  std::memcpy(data, &value, sizeof value);
}

Real loadInteger(const void* data, int64_t bytes);
Real loadDecimal(const void* data);
/// `type` is fixed or float.
Real load(const pl1_type& type, const void* data);

/// Rounds half away from zero to `precision` digits and an exponent from -128 to 127.
Status storeDecimal(const Real& x, int precision, void* data);
/// A fixed value is truncated; one that is too large loses its high digits if decimal, and wraps if
/// binary. A binary float is the nearest one.
Status store(const Real& x, const pl1_type& type, void* data);

}  // namespace pl1::numbers
