// The strip becomes a procedure, which the runtime calls with the processor's flags cleared.
//
// A flag is set only by an operation that is really done, between that call and its return. So the
// procedure gets all its floating-point operands through memory, which keeps LLVM from folding or
// moving an operation; and each result is used, which keeps LLVM from dropping one.

#include <llvm/ADT/STLExtras.h>

#include "ir/walk.h"
#include "optimize/aliasing.h"
#include "optimize/trials/attempt.h"

namespace pl1 {
namespace {

bool isFloat(const Expr& expr) { return expr.type.kind == Kind::Float; }

/// A check of an integer that can be written as a test before its statement.
bool isRangeCheck(const Expr& expr) {
  return expr.op == Op::Convert && expr.type.isInteger() && expr.type != Type::index() &&
         !expr.type.isUnsigned && expr.operands[0]->type.isInteger();
}

/// A float may be anything once a flag is set, so none may decide an address or the flow of
/// control.
bool isUnsuitable(const Expr& expr) {
  if (!isPlainOperator(expr)) return true;
  if (isFloat(expr)) return false;
  if (llvm::any_of(expr.operands, [](const Expr* operand) { return isFloat(*operand); }))
    return true;
  if (expr.op == Op::Choose) return hasPart(expr, hasChecks);
  return expr.checks.any() && !isRangeCheck(expr);
}

/// A test of floats, such as that before SQRT, can be put off until the end.
bool comparesFloats(const Expr& test) {
  return !test.operands.empty() && isFloat(*test.operands[0]);
}

bool isSuitable(const Statement* statement) {
  llvm::ArrayRef<Expr*> parts = statement->operands;
  if (isCheck(*statement) && comparesFloats(*parts[0])) parts = parts[0]->operands;
  return llvm::none_of(parts, [](const Expr* part) { return hasPart(*part, isUnsuitable); }) &&
         (isCheck(*statement) || llvm::all_of(statement->body, isSuitable));
}

bool checksFloats(const Statements& strip) {
  bool isChecked = false;
  forEachExpression(strip, [&](const Expr& expr) {
    isChecked |= expr.checks.has(Check::Overflow) || expr.checks.has(Check::Underflow);
  });
  return isChecked;
}

bool isUsedBy(const Statement& assignment, const Expr& data) {
  return hasPart(*assignment.operands[1], [&](const Expr& part) { return areAlike(&part, &data); });
}

class Outliner : public Copier {
 public:
  /// `inside` composes in the new procedure, and `outside` in the block that has the loop.
  Outliner(Composer& inside, Composer& outside, const Statements& strip)
      : Copier(inside, strip), outside_(outside), strip_(strip) {}

  Attempt outline() {
    Statements epilogue;
    for (Symbol* result : resultsOf(strip_)) {
      Expr* variable = c_.variable(*result);
      Expr* shared = share(variable);
      Expr* own = localCopy(shared);
      locals_[result] = own;
      epilogue.push_back(c_.assign(shared, own));
      attempt_.completion.push_back(c_.assign(variable, shared));
    }
    const Statements work = copy(strip_);
    Statements& body = c_.block.body;
    llvm::append_range(body, work);
    llvm::append_range(body, epilogue);
    for (Expr* used : used_) {
      if (used != nullptr) body.push_back(c_.assign(outside_.temporary(used->type), used));
    }
    body.push_back(c_.statement(StatementKind::Return, c_.invert(hasFailed_)));

    attempt_.hasSucceeded = outside_.temporary(Type::boolean());
    attempt_.code.push_back(c_.assign(
        attempt_.hasSucceeded,
        c_.runtime(routine::try_floats,
                   {c_.ofBlock(Op::Code, c_.block), c_.ofBlock(Op::Environment, c_.block)})));
    return attempt_;
  }

 private:
  using Copier::copy;

  Expr* share(Expr* value) {
    Expr* shared = outside_.temporary(value->type);
    attempt_.code.push_back(c_.assign(shared, value));
    return shared;
  }

  Expr* localCopy(Expr* value) {
    Expr* own = c_.temporary(value->type);
    c_.block.body.push_back(c_.assign(own, value));
    return own;
  }

  /// A constant, a variable or an address, in a form that tells LLVM nothing of its value.
  Expr* disguised(Expr* leaf) {
    for (auto [original, own] : disguises_) {
      if (areAlike(original, leaf)) return own;
    }
    return disguises_.emplace_back(leaf, localCopy(share(leaf))).second;
  }

  Expr* copy(Expr* expr) override {
    if (expr->op == Op::Variable && locals_.contains(expr->symbol)) return locals_[expr->symbol];
    if (expr->operands.empty()) {
      const bool isStatic =
          expr->op == Op::Storage && expr->symbol->storage == StorageClass::Static;
      return isStatic || (isFloat(*expr) && !isZero(expr)) ? disguised(expr) : expr;
    }
    Expr* twin = Copier::copy(expr);
    twin->checks = {};
    if (!isFloat(*expr)) {
      if (expr->checks.any()) leaveIf(exceeds(twin->operands[0], expr->type));
    } else if (expr->checks.has(Check::ZeroDivide)) {
      failIf(c_.compare(Op::Equal, twin->operands[1], c_.zero(twin->operands[1]->type)));
    } else if (expr->op == Op::Convert && !isFloat(*expr->operands[0])) {
      return c_.make(Op::Multiply, expr->type, {twin, disguised(c_.constant(expr->type, 1))});
    }
    return twin;
  }

  Statements copy(const Statements& statements) override {
    Statements outer = std::exchange(output_, {});
    for (auto [i, statement] : llvm::enumerate(statements)) {
      if (isCheck(*statement)) {
        Expr* test = copy(statement->operands[0]);
        comparesFloats(*test) ? failIf(test) : leaveIf(test);
        continue;
      }
      Symbol* variable = assignedVariable(*statement);
      if (variable != nullptr && !locals_.contains(variable))
        locals_[variable] = c_.temporary(variable->type);
      Statement* twin = Copier::copy(*statement);
      output_.push_back(twin);
      if (couldBeDropped(*statement, llvm::ArrayRef(statements).drop_front(i + 1)))
        use(twin->operands[0]);
    }
    return std::exchange(output_, outer);
  }

  Expr* exceeds(Expr* integer, const Type& type) {
    const int64_t limit = int64_t{1} << type.precision;
    return c_.either(c_.compare(Op::Less, integer, c_.index(-limit)),
                     c_.compare(Op::GreaterOrEqual, integer, c_.index(limit)));
  }

  void leaveIf(Expr* truth) {
    output_.push_back(c_.when(truth, {c_.statement(StatementKind::Return, c_.boolean(false))}));
  }

  void failIf(Expr* truth) {
    output_.push_back(c_.assign(hasFailed_, c_.either(hasFailed_, truth)));
  }

  void use(Expr* number) {
    const bool isDouble = number->type.format == FloatFormat::Double;
    const Type bits = Type::word(isDouble ? 64 : 32);
    Expr*& used = used_[isDouble ? 1 : 0];
    if (used == nullptr) used = localCopy(c_.zero(bits));
    output_.push_back(c_.assign(used, c_.either(used, c_.reinterpret(number, bits))));
  }

  /// Whether this is an assignment of a float that might be overwritten before it is used.
  bool couldBeDropped(const Statement& statement, llvm::ArrayRef<Statement*> later) const {
    if (statement.kind != StatementKind::Assign) return false;
    const Expr& target = *statement.operands[0];
    const Op source = statement.operands[1]->op;
    if (!isFloat(target) || source == Op::Reference || source == Op::Constant) return false;
    for (const Statement* next : later) {
      if (target.op != Op::Variable || next->kind != StatementKind::Assign) continue;
      if (isUsedBy(*next, target)) return false;
      if (assignedVariable(*next) == target.symbol) break;
    }
    bool isOnlyUpdated = true;
    forEachStatement(strip_, [&](const Statement& other) {
      if (other.kind != StatementKind::Assign) return;
      const Expr& place = *other.operands[0];
      const bool mayOverwrite =
          target.op == Op::Variable
              ? assignedVariable(other) == target.symbol
              : place.op == Op::Reference && mayAlias(place.number, target.number);
      isOnlyUpdated &= !mayOverwrite || isUsedBy(other, place);
    });
    return !isOnlyUpdated;
  }

  Composer& outside_;
  const Statements& strip_;
  Attempt attempt_{};
  llvm::DenseMap<const Symbol*, Expr*> locals_;
  std::vector<std::pair<Expr*, Expr*>> disguises_;
  Statements output_;
  Expr* hasFailed_ = localCopy(c_.boolean(false));
  /// The bits of the results that would otherwise be unused: single and double.
  Expr* used_[2] = {};
};

}  // namespace

std::optional<Attempt> attemptFloats(Composer& c, const Statements& strip) {
  if (!checksFloats(strip) || !llvm::all_of(strip, isSuitable)) return std::nullopt;
  Block& procedure = *c.program.newBlock(BlockKind::Procedure, c.location, &c.block);
  procedure.isSynthetic = true;
  procedure.result = Type::boolean();
  Composer inside(c.program, procedure, c.location);
  return Outliner(inside, c, strip).outline();
}

}  // namespace pl1
