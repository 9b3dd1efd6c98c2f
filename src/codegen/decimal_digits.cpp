// A 64-bit register is taken as lanes that are all worked on by one instruction. Each step joins
// neighbouring lanes, or splits every lane in two.

#include "codegen/decimal_digits.h"

#include <bit>

#include "codegen/arithmetic.h"

namespace pl1::codegen {
namespace {

constexpr int digitBits = 4;
constexpr int registerDigits = 16;

uint64_t tenTo(int exponent) { return power(10, exponent).getZExtValue(); }

Value* fromRegister(Emitter& e, Value* digits, int count) {
  for (int half = 1; half < count; half *= 2) {
    // The high half of each lane counts 16^half where it should count 10^half.
    const int halfBits = half * digitBits;
    const uint64_t weight = uint64_t{1} << halfBits;
    Value* high = e.CreateAnd(e.shift(digits, -halfBits), inEachLane(weight - 1, 2 * halfBits));
    digits = e.CreateSub(digits, e.CreateMul(high, e.getInt64(weight - tenTo(half))));
  }
  return digits;
}

/// Adds `quotient * (weight - divisor)`, which moves each quotient out of its lane to `weight`.
Value* moveQuotients(Emitter& e, Value* lanes, Value* quotients, uint64_t divisor,
                     uint64_t weight) {
  return e.CreateAdd(lanes, e.CreateMul(quotients, e.getInt64(weight - divisor)));
}

/// For up to eight digits.
Value* toHalfRegister(Emitter& e, Value* lanes, int count) {
  const auto quotients = [&](uint64_t reciprocal, int shift, uint64_t mask) {
    return e.CreateAnd(e.shift(e.CreateMul(lanes, e.getInt64(reciprocal)), -shift), mask);
  };
  if (count > 4) {
    lanes = moveQuotients(e, lanes, e.shift(e.CreateMul(lanes, e.getInt64(109951163)), -40), 10000,
                          uint64_t{1} << 32);
  }
  if (count > 2) {
    lanes = moveQuotients(e, lanes, quotients(10486, 20, inEachLane(0x7f, 32)), 100, 1 << 16);
  }
  if (count > 1) lanes = moveQuotients(e, lanes, quotients(103, 10, inEachLane(0xf, 16)), 10, 16);
  // Each 16-bit lane now has two digits in its low byte.
  if (count > 2) lanes = e.CreateAnd(e.CreateOr(lanes, e.shift(lanes, -8)), inEachLane(0xffff, 32));
  if (count > 4) lanes = e.lowBits(e.CreateOr(lanes, e.shift(lanes, -16)), 32);
  return lanes;
}

Value* toRegister(Emitter& e, Value* magnitude, int count) {
  constexpr int half = registerDigits / 2;
  if (count <= half) return toHalfRegister(e, magnitude, count);
  Value* unit = e.getInt64(tenTo(half));
  Value* high = e.CreateUDiv(magnitude, unit);
  Value* low = e.CreateSub(magnitude, e.CreateMul(high, unit));
  return e.CreateOr(e.shift(toHalfRegister(e, high, count - half), half * digitBits),
                    toHalfRegister(e, low, half));
}

}  // namespace

Value* fromDigits(Emitter& e, Value* digits, int count, int width) {
  if (count <= registerDigits) {
    return e.resizeUnsigned(fromRegister(e, e.resizeUnsigned(digits, 64), count), width);
  }
  Value* high = fromDigits(e, e.shift(digits, -64), count - registerDigits, width);
  return e.CreateAdd(e.CreateMul(high, e.getIntN(width, tenTo(registerDigits))),
                     fromDigits(e, digits, registerDigits, width));
}

Value* toDigits(Emitter& e, Value* magnitude, int count) {
  const auto width =
      static_cast<int>(std::bit_ceil<unsigned>(std::max((count + 1) * digitBits, 64)));
  if (count <= registerDigits) {
    return e.resizeUnsigned(toRegister(e, e.resizeUnsigned(magnitude, 64), count), width);
  }
  const Integer whole = integerOf(magnitude, Type::fixed(Base::Decimal, count));
  Value* high = divideByConstant(e, whole, power(10, registerDigits));
  Value* low =
      e.CreateSub(e.resizeUnsigned(magnitude, 64),
                  e.CreateMul(e.resizeUnsigned(high, 64), e.getInt64(tenTo(registerDigits))));
  return e.CreateOr(e.shift(e.resizeUnsigned(toDigits(e, high, count - registerDigits), width), 64),
                    e.resizeUnsigned(toRegister(e, low, registerDigits), width));
}

}  // namespace pl1::codegen
