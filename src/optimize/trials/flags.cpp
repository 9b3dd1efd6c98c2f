// The strip becomes a procedure, which the runtime calls with the processor's flags cleared.
//
// A flag is set only by an operation that is really done, between that call and its return. So the
// procedure gets all its floating-point operands through memory, which keeps LLVM from folding or
// moving an operation; and each result is used, which keeps LLVM from dropping one.

#include <llvm/ADT/STLExtras.h>

#include "optimize/trials/attempt.h"
#include "optimize/trials/dropping.h"

namespace pl1 {
namespace {

/// Whether LLVM could settle an operator by the sign of a checked operand, and never compute that.
bool comparesResults(const Expr& expr) {
  if (isFloat(expr)) return expr.op == Op::Min || expr.op == Op::Max;
  return comparesFloats(expr) && hasPart(expr, hasChecks);
}

class Outliner : public Deferrer {
 public:
  /// `inside` composes in the new procedure, and `outside` in the block that has the loop.
  Outliner(Composer& inside, Composer& outside, const Statements& strip)
      : Deferrer(inside, strip), outside_(outside) {}

  Attempt outline() {
    const Attempt inner = run();
    Statements& body = c_.block.body;
    body = inner.code;
    llvm::append_range(body, inner.completion);
    for (Expr* used : used_) {
      if (used != nullptr) body.push_back(c_.assign(outside_.temporary(used->type), used));
    }
    body.push_back(c_.statement(StatementKind::Return, inner.hasSucceeded));

    call_.hasSucceeded = outside_.temporary(Type::boolean());
    Expr* code = c_.ofBlock(Op::Code, c_.block);
    Expr* environment = c_.ofBlock(Op::Environment, c_.block);
    call_.code.push_back(
        c_.assign(call_.hasSucceeded, c_.runtime(routine::try_floats, {code, environment})));
    return call_;
  }

 private:
  using Deferrer::copy;

  Expr* share(Expr* value) {
    Expr* shared = outside_.temporary(value->type);
    call_.code.push_back(c_.assign(shared, value));
    return shared;
  }

  Expr* homeOf(Symbol& variable) override {
    Expr* shared = share(c_.variable(variable));
    call_.completion.push_back(c_.assign(c_.variable(variable), shared));
    return shared;
  }

  /// A constant, a variable or an address, in a form that tells LLVM nothing of its value.
  Expr* disguised(Expr* leaf) {
    for (auto [original, own] : disguises_) {
      if (areAlike(original, leaf)) return own;
    }
    return disguises_.emplace_back(leaf, startingWith(share(leaf))).second;
  }

  Expr* copy(Expr* expr) override {
    if (isZero(expr) && !hidesZero_) return expr;
    const bool isStatic = expr->op == Op::Storage && expr->symbol->storage == StorageClass::Static;
    const bool isUnchanged = expr->op == Op::Variable && !isAssigned(*expr->symbol);
    if (isStatic || (isFloat(*expr) && (isConstant(expr) || isUnchanged))) return disguised(expr);
    Expr* twin = Deferrer::copy(expr);
    if (!isFloat(*expr) || expr->op != Op::Convert || isFloat(*expr->operands[0])) return twin;
    // LLVM may know the integer.
    return c_.make(Op::Multiply, expr->type, {twin, disguised(c_.constant(expr->type, 1))});
  }

  void assigned(const Statement& original, const Statement& twin,
                llvm::ArrayRef<Statement*> later) override {
    if (!couldBeDropped(original, later, strip())) return;
    Expr* result = twin.operands[0];
    const bool isDouble = result->type.format == FloatFormat::Double;
    const Type bits = Type::word(isDouble ? 64 : 32);
    Expr*& used = used_[isDouble ? 1 : 0];
    if (used == nullptr) used = startingWith(c_.zero(bits));
    emit(c_.assign(used, c_.either(used, c_.reinterpret(result, bits))));
  }

  Composer& outside_;
  const bool hidesZero_ = countParts(strip(), comparesResults) != 0;
  Attempt call_{};
  std::vector<std::pair<Expr*, Expr*>> disguises_;
  /// The bits of the results that would otherwise be unused: single and double.
  Expr* used_[2] = {};
};

}  // namespace

Attempt attemptWithFlags(Composer& c, const Statements& strip) {
  Block& procedure = *c.program.newBlock(BlockKind::Procedure, c.location, &c.block);
  procedure.isSynthetic = true;
  procedure.result = Type::boolean();
  Composer inside(c.program, procedure, c.location);
  return Outliner(inside, c, strip).outline();
}

}  // namespace pl1
