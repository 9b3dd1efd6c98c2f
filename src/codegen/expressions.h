// The code of lowered expressions, and of the statements that store their values.

#pragma once

#include "codegen/activation.h"
#include "codegen/storage.h"
#include "codegen/strings.h"

namespace pl1::codegen {

/// Whether this node moves the stack pointer.
bool growsStack(const Expr& expr);

class Expressions {
 public:
  Expressions(Emitter& emitter, Activation& activation)
      : e_(emitter), activation_(activation), storage_(Storage::create(emitter)) {}

  /// If not null, where the stack pointer is noted after each StackAllocate.
  Value* stackLevel = nullptr;

  Value* evaluate(const Expr& expr);

  void assign(const Expr& target, const Expr& source);
  void move(const Expr& target, const Expr& source);
  void fill(const Expr& target, const Expr& byte);

 private:
  llvm::SmallVector<Value*> evaluateAll(llvm::ArrayRef<Expr*> exprs);
  Value* evaluateIndex(const Expr& expr);
  llvm::Constant* constant(const Expr& expr);
  llvm::Constant* hostText(std::string_view text);

  Place placeOf(const Expr& reference);
  Value* lengthOf(const Expr& reference);
  Value* load(const Expr& reference);
  std::pair<String, String> stringsOf(const Expr& first, const Expr& second);
  Value* address(const Expr& reference);
  Value* slotAddress(const Expr& slot);
  Value* record(const Expr& expr);
  Value* stackAllocate(const Expr& expr);

  Value* arithmetic(const Expr& expr);
  Value* convert(const Expr& expr);
  Value* reinterpret(Value* value, const Type& from, const Type& to);
  Value* logical(const Expr& expr);
  Value* shift(const Expr& expr);
  Value* comparison(const Expr& expr);
  Value* stringOrder(const Expr& expr, bool needsOrder);
  Value* choose(const Expr& expr);

  Value* code(const Expr& expr, llvm::FunctionType* type);
  Value* call(const Expr& expr);
  Value* runtimeCall(const Expr& expr);

  Emitter& e_;
  Activation& activation_;
  std::unique_ptr<Storage> storage_;
  /// The space of each Record, and of each StackAllocate of a constant size.
  llvm::DenseMap<const Expr*, llvm::AllocaInst*> spaces_;
};

}  // namespace pl1::codegen
