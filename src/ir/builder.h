// Makes typed expressions, folding what is constant.
//
// Index arithmetic keeps the form `variable part + constant`, so that the constant terms of an
// offset are added by the compiler.

#pragma once

#include <llvm/ADT/ArrayRef.h>

#include <cstdint>
#include <optional>
#include <string_view>

#include "ir/program.h"

namespace pl1 {

/// The value of a fixed constant's scaled integer, or of a constant word, if it fits.
std::optional<int64_t> constantInteger(const Expr* expr);
inline bool isConstant(const Expr* expr) { return expr->op == Op::Constant; }
inline bool isZero(const Expr* expr) { return isConstant(expr) && expr->value.isZero(); }

/// Whether two typed expressions are written alike.
bool areAlike(const Expr* a, const Expr* b);

struct Routine;

class Builder {
 public:
  explicit Builder(Program& program) : program_(program) {}

  /// Any operator. Constant operands are folded unless a check would raise.
  Expr* make(Op op, Type type, llvm::ArrayRef<Expr*> operands, Checks checks = {});

  // ---- Constants.

  Expr* constant(Type type, const llvm::APInt& value);
  /// A fixed value's scaled integer, a word, or the float nearest to `value`.
  Expr* constant(Type type, int64_t value);
  Expr* index(int64_t value);
  Expr* boolean(bool value);
  /// Zero or null, of any type of value.
  Expr* zero(Type type);
  Expr* characterData(std::string_view characters);
  Expr* bitData(std::string_view zerosAndOnes);
  Expr* hostText(std::string_view text);

  // ---- Index arithmetic.

  Expr* add(Expr* a, Expr* b);
  Expr* add(Expr* a, int64_t b) { return add(a, index(b)); }
  Expr* subtract(Expr* a, Expr* b);
  Expr* multiply(Expr* a, Expr* b);
  Expr* multiply(Expr* a, int64_t b) { return multiply(a, index(b)); }
  /// `a` is not negative.
  Expr* divideRoundingUp(Expr* a, int64_t divisor);
  Expr* roundUp(Expr* a, int64_t multiple);
  Expr* min(Expr* a, Expr* b);
  Expr* max(Expr* a, Expr* b);
  /// upper - lower + 1
  Expr* count(Expr* lower, Expr* upper) { return add(subtract(upper, lower), 1); }

  // ---- Other values.

  Expr* compare(Op comparison, Expr* a, Expr* b);
  Expr* both(Expr* a, Expr* b);
  Expr* either(Expr* a, Expr* b);
  Expr* invert(Expr* word);
  Expr* choose(Expr* truth, Expr* ifSo, Expr* ifNot);
  Expr* convert(Expr* value, Type type, Checks checks = {});
  Expr* reinterpret(Expr* value, Type type);
  Expr* pair(Type type, Expr* first, Expr* second);
  Expr* first(Expr* pair);
  Expr* second(Expr* pair);
  Expr* math(std::string_view function, llvm::ArrayRef<Expr*> arguments);

  // ---- Addresses and data.

  Expr* storage(Symbol& symbol);
  Expr* variable(Symbol& symbol);
  Expr* record(llvm::ArrayRef<Expr*> slots);
  Expr* slot(Type type, Expr* record, int64_t number);
  /// `length` may be null unless `type` is a string.
  Expr* reference(Type type, Expr* base, Expr* bytes, Expr* bits, Expr* length = nullptr,
                  Symbol* symbol = nullptr);
  /// Code, Environment or Frame.
  Expr* ofBlock(Op op, Block& block);
  /// The arguments already have the types of its parameters.
  Expr* runtime(const Routine& routine, llvm::ArrayRef<Expr*> arguments);
  /// Code or WeakAddress.
  Expr* external(Op op, std::string_view linkName);

 private:
  Expr* node(Op op, Type type, llvm::ArrayRef<Expr*> operands = {});
  Expr* indexNode(Op op, Expr* a, Expr* b);
  Expr* simplify(Op op, Type type, llvm::ArrayRef<Expr*> operands);

  Program& program_;
  llvm::DenseMap<int64_t, Expr*> smallIndexes_;
};

}  // namespace pl1
