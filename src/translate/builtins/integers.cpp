// The built-ins that work on the bits of binary integers.

#include <llvm/ADT/STLExtras.h>

#include <algorithm>

#include "translate/builtins/operands.h"

namespace pl1::builtins {
namespace {

/// The bits in which an integer is shifted or inverted: those of a word, or of two.
int widthOf(Translator& t, const Type& type) {
  int bits = type.precision + (type.isUnsigned ? 0 : 1);
  return bits <= t.machine.wordBits ? t.machine.wordBits : 2 * t.machine.wordBits;
}

/// The integer type that takes all of those bits.
Type fullType(int width, bool isUnsigned) {
  Type type = Type::fixed(Base::Binary, isUnsigned ? width : width - 1);
  type.isUnsigned = isUnsigned;
  return type;
}

Expr* bitsOf(const Call& call) {
  return call.t.build.reinterpret(call.value(0), Type::word(widthOf(call.t, call[0].type)));
}

template <Op Operator>
Operand combine(const Call& call) {
  Translator& t = call.t;
  Type type = call[0].type;
  for (const Operand& argument : call.arguments) {
    type.precision = std::max(type.precision, argument.type.precision);
    type.isUnsigned = type.isUnsigned && argument.type.isUnsigned;
  }
  // A constant is signed only by its spelling, so it leaves unsigned operands unsigned.
  auto isNatural = [](const Operand& argument) {
    return argument.type.isUnsigned || constantInteger(argument.value).value_or(-1) >= 0;
  };
  int largest = t.dialect.fixedBinary.largest;
  if (type.precision > largest && llvm::all_of(call.arguments, isNatural)) type.isUnsigned = true;
  if (!type.isUnsigned) type.precision = std::min(type.precision, static_cast<int16_t>(largest));
  Expr* result = t.build.reinterpret(call.value(0), type);
  for (const Operand& argument : llvm::drop_begin(call.arguments)) {
    result = t.build.make(Operator, type, {result, t.build.reinterpret(argument.value, type)});
  }
  return call.result(result);
}

Operand invert(const Call& call) {
  Builder& build = call.t.build;
  const Type& type = call[0].type;
  if (!type.isUnsigned) return call.result(build.make(Op::Not, type, {call.value(0)}));
  Expr* bits = build.reinterpret(call.value(0), Type::word(type.precision));
  return call.result(fromWord(call.t, build.invert(bits), type));
}

Operand shiftLeft(const Call& call) {
  Expr* bits = bitsOf(call);
  Expr* shifted = call.t.build.make(Op::ShiftLeft, bits->type, {bits, call.value(1)});
  Type type = fullType(bits->type.precision, call[0].type.isUnsigned);
  return call.result(fromWord(call.t, shifted, type));
}

Operand shiftRightLogically(const Call& call) {
  Expr* bits = bitsOf(call);
  Expr* shifted = call.t.build.make(Op::ShiftRight, bits->type, {bits, call.value(1)});
  return call.result(fromWord(call.t, shifted, call[0].type));
}

Operand shiftRightBySign(const Call& call) {
  Builder& build = call.t.build;
  Type type = call[0].type;
  if (type.isUnsigned) type = fullType(widthOf(call.t, type), /*isUnsigned=*/true);
  return call.result(
      build.make(Op::ShiftRight, type, {build.reinterpret(call.value(0), type), call.value(1)}));
}

/// The bits of the first argument's storage.
Expr* storedBitsOf(const Call& call) {
  int width = call.t.machine.layoutOf(call[0].type).fixedBits;
  return call.t.build.reinterpret(call.value(0), Type::word(width));
}

template <bool IsUnsigned>
Operand withSameBits(const Call& call) {
  if (call[0].type.isUnsigned == IsUnsigned) return call[0];
  Expr* bits = storedBitsOf(call);
  return call.result(fromWord(call.t, bits, fullType(bits->type.precision, IsUnsigned)));
}

/// Adds neighbouring fields of one bit, then of two and of four: each byte gets its own count.
Operand countOnes(const Call& call) {
  Builder& build = call.t.build;
  Expr* sums = storedBitsOf(call);
  Type word = sums->type;
  for (unsigned field : {1, 2, 4}) {
    sums = call.t.stable(sums);
    Expr* mask = build.constant(
        word, llvm::APInt::getSplat(word.precision, llvm::APInt::getLowBitsSet(2 * field, field)));
    Expr* low = build.both(sums, mask);
    Expr* high = build.both(build.make(Op::ShiftRight, word, {sums, build.index(field)}), mask);
    sums = build.reinterpret(build.add(wordAsIndex(call.t, low), wordAsIndex(call.t, high)), word);
  }
  return call.result(build.reinterpret(sums, call[0].type));
}

Operand countLeadingZeros(const Call& call) {
  Translator& t = call.t;
  Expr* left = t.temporary(storedBitsOf(call));
  Expr* count = t.temporary(t.build.index(left->type.precision));
  t.loop([&](Symbol& done) {
    t.jumpIf(signIs(t, Op::Equal, left), done);
    t.assign(left, t.build.make(Op::ShiftRight, left->type, {left, t.build.index(1)}));
    t.assign(count, t.build.add(count, -1));
  });
  return call.integer(count);
}

using enum Take;

constexpr Builtin rows[] = {
    {"iand", ibm, {Integer, Integer, repeated(Integer)}, combine<Op::And>},
    {"iclz", ibm, {Integer}, countLeadingZeros},
    {"ieor", ibm, {Integer, Integer}, combine<Op::Xor>},
    {"inot", ibm, {Integer}, invert},
    {"ior", ibm, {Integer, Integer, repeated(Integer)}, combine<Op::Or>},
    {"isigned", ibm, {Integer}, withSameBits<false>},
    {"isll", ibm, {Integer, Index}, shiftLeft},
    {"isrl", ibm, {Integer, Index}, shiftRightLogically},
    {"iunsigned", ibm, {Integer}, withSameBits<true>},
    {"lower2", ibm, {Integer, Index}, shiftRightBySign},
    {"popcnt", ibm, {Integer}, countOnes},
    {"raise2", ibm, {Integer, Index}, shiftLeft},
};

}  // namespace

Table integerTable() { return rows; }

}  // namespace pl1::builtins
