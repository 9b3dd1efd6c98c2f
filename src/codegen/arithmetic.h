// Arithmetic, comparison and conversion of real values, as operators.def defines them.

#pragma once

#include "codegen/emitter.h"

namespace pl1::codegen {

/// A signed integer of any width, and how many of its bits it can need, the sign included.
struct Integer {
  Value* value;
  int bits;
};

/// The scaled integer of a fixed value.
Integer integerOf(Value* value, const Type& type);
/// Toward zero, by a positive constant. The result is as wide as `dividend`.
Value* divideByConstant(Emitter& e, Integer dividend, const llvm::APInt& divisor);
/// radix^exponent, in as many bits as it needs as a signed number.
llvm::APInt power(unsigned radix, int exponent);
inline unsigned radixOf(const Type& type) { return type.base == Base::Binary ? 2 : 10; }

/// Add through Max. `b` is null if `operation` has one operand.
Value* fixedOperation(Emitter& e, const Expr& operation, Value* a, Value* b);
Value* floatOperation(Emitter& e, const Expr& operation, Value* a, Value* b);
Value* mathFunction(Emitter& e, const Expr& call, llvm::ArrayRef<Value*> arguments);

/// `predicate` is one for signed integers.
Value* compareFixed(Emitter& e, llvm::CmpInst::Predicate predicate, Integer a, Integer b);
Value* compareFloat(Emitter& e, llvm::CmpInst::Predicate predicate, Value* a, Value* b);

Value* convertFixed(Emitter& e, Value* value, const Type& from, const Type& to, Checks checks);
/// At least one of the types is floating.
Value* convertFloat(Emitter& e, Value* value, const Type& from, const Type& to, Checks checks);

}  // namespace pl1::codegen
