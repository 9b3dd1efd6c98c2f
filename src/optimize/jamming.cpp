#include "optimize/jamming.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SetVector.h>

#include "ir/walk.h"
#include "optimize/aliasing.h"
#include "optimize/loops.h"
#include "optimize/rewriting.h"

namespace pl1 {
namespace {

constexpr int passesAtOnce = 4;
constexpr size_t mostAssignments = 8;

using Symbols = llvm::DenseSet<const Symbol*>;

bool uses(const Expr& expr, const Symbols& variables) {
  return hasPart(expr, [&](const Expr& part) {
    return part.op == Op::Variable && variables.contains(part.symbol);
  });
}

bool isAssignment(const Statement* statement) { return statement->kind == StatementKind::Assign; }

/// Whether an offset is `variable * multiplier` and other terms, so that it differs for each value.
bool stepsWith(const Expr& offset, const Symbol& variable) {
  if (offset.op == Op::Variable) return offset.symbol == &variable;
  if (offset.op == Op::Convert)
    return offset.type == Type::index() && stepsWith(*offset.operands[0], variable);
  if (!offset.cannotOverflow) return false;
  bool isFirst = uses(*offset.operands[0], {&variable});
  const Expr& other = *offset.operands[isFirst ? 1 : 0];
  // What the program itself multiplies by is converted from another type, and might be zero.
  bool isMultiplier = other.op == Op::Variable ? other.symbol->declaredBy == DeclaredBy::Compiler
                                               : isConstant(&other);
  return !uses(other, {&variable}) && (offset.op != Op::Multiply || isMultiplier) &&
         stepsWith(*offset.operands[isFirst ? 0 : 1], variable);
}

/// A counted loop whose body is
///
///   assignments;  j = first;  if j is past its limit, jump;  loop { assignments }  label
class Nest {
 public:
  Nest(Composer& composer, Statement& outer) : c_(composer), outer_(outer) {}

  /// The jammed loop, followed by the original for the last passes. Nothing if that is not safe.
  Statements jam() {
    if (!takeApart() || !isSafe()) return {};
    Symbol& done = c_.newLabel();
    Expr* variable = c_.variable(*passes_.variable);
    Expr* isNearEnd =
        c_.compare(Op::Greater, c_.add(c_.convert(variable, Type::index()), passesAtOnce),
                   c_.convert(passes_.limit(), Type::index()));
    Statements jammed{c_.jumpIf(isNearEnd, done)};

    Statements updates;
    Copier copier(c_, sweep_);
    for (int pass = 0; pass < passesAtOnce; ++pass) {
      copier.substitute(*passes_.variable, advanced(variable, pass));
      for (const Symbol* scalar : scalars_) copier.substitute(*scalar, c_.temporary(scalar->type));
      llvm::append_range(jammed, copier.copy(prelude_));
      llvm::append_range(updates, copier.copy(updates_));
    }
    Statements sweep = copier.copy(sweep_);
    Statements& inner = sweep[2]->body;
    inner.erase(inner.begin(), inner.begin() + std::ssize(updates_));
    inner.insert(inner.begin(), updates.begin(), updates.end());
    llvm::append_range(jammed, sweep);
    jammed.push_back(c_.assign(variable, advanced(variable, passesAtOnce)));
    return {c_.statement(StatementKind::Loop, {}, jammed), c_.place(done), &outer_};
  }

 private:
  static constexpr size_t sweepLength = 4;

  bool takeApart() {
    const std::optional<CountedLoop> passes = asCounted(outer_);
    if (!passes || passes->step != 1 || passes->work.size() < sweepLength) return false;
    prelude_ = passes->work.drop_back(sweepLength).vec();
    sweep_ = passes->work.take_back(sweepLength).vec();
    const std::optional<CountedLoop> elements = asCounted(*sweep_[2]);
    if (!elements || elements->old == nullptr) return false;
    updates_ = elements->work.vec();
    passes_ = *passes;
    elements_ = *elements;
    return assignedVariable(*sweep_[0]) == elements->variable &&
           skipsTo(*sweep_[1]) == &elements->exit() && sweep_[3]->kind == StatementKind::Label &&
           sweep_[3]->symbol == &elements->exit() &&
           sweep_[3]->symbol->declaredBy == DeclaredBy::Compiler &&
           passes->variable->type.precision < 63 &&
           prelude_.size() + updates_.size() <= mostAssignments &&
           llvm::all_of(prelude_, isAssignment) && llvm::all_of(updates_, isAssignment);
  }

  /// Finds the one element that is stored into, and the scalars that are assigned.
  bool findTargets() {
    for (const Statement* assignment : llvm::concat<Statement*>(prelude_, updates_)) {
      Expr* target = assignment->operands[0];
      if (target->op == Op::Variable && target->type.isArithmetic()) {
        scalars_.insert(target->symbol);
      } else if (target->op == Op::Reference && row_ == nullptr &&
                 llvm::is_contained(updates_, assignment)) {
        row_ = target;
      } else {
        return false;
      }
    }
    return row_ != nullptr && row_->type.isArithmetic() && isZero(row_->operands[2]) &&
           !scalars_.contains(passes_.variable) && !scalars_.contains(elements_.variable);
  }

  /// Whether an expression raises nothing, and reads no part of the row but the element at hand.
  bool isIndependent(const Expr& expr, bool isInSweep) const {
    bool isOverlap = expr.op == Op::Reference && mayAlias(expr.number, row_->number) &&
                     !(isInSweep && areAlike(&expr, row_));
    bool hasEffect = expr.checks.any() || expr.op == Op::Call || expr.op == Op::Runtime ||
                     expr.op == Op::Slot ||
                     (expr.op == Op::Convert && expr.operands[0]->type.kind == Kind::Float);
    return !isOverlap && !hasEffect && llvm::all_of(expr.operands, [&](const Expr* operand) {
      return isIndependent(*operand, isInSweep);
    });
  }

  bool isSafe() {
    if (!findTargets()) return false;
    // No scalar carries a value from one pass, or one element, to the next.
    Symbols unset(scalars_.begin(), scalars_.end());
    unset.insert(elements_.variable);
    Symbols varying{passes_.variable};
    auto isInOrder = [&](const Statements& assignments, bool isInSweep) {
      return llvm::all_of(assignments, [&](const Statement* assignment) {
        const Expr& target = *assignment->operands[0];
        const Expr& value = *assignment->operands[1];
        if (uses(value, unset) || !isIndependent(value, isInSweep)) return false;
        if (target.op != Op::Variable) return isIndependent(target, isInSweep);
        if (isInSweep || uses(value, varying)) varying.insert(target.symbol);
        return unset.erase(target.symbol);
      });
    };
    if (!isInOrder(prelude_, false)) return false;
    // Every pass sweeps the same elements.
    for (const Expr* bound : {sweep_[0]->operands[1], elements_.limit()}) {
      if (uses(*bound, varying) || uses(*bound, unset) || !isIndependent(*bound, false))
        return false;
    }
    unset.erase(elements_.variable);
    if (!isInOrder(updates_, true)) return false;
    return !uses(*row_, varying) && !uses(*row_->operands[0], {elements_.variable}) &&
           stepsWith(*row_->operands[1], *elements_.variable);
  }

  Expr* advanced(Expr* variable, int passes) {
    if (passes == 0) return variable;
    Expr* sum = c_.make(Op::Add, variable->type, {variable, c_.constant(variable->type, passes)});
    sum->cannotOverflow = true;
    return sum;
  }

  Composer& c_;
  Statement& outer_;
  CountedLoop passes_{};
  CountedLoop elements_{};
  Statements prelude_;
  Statements sweep_;
  Statements updates_;
  const Expr* row_ = nullptr;
  llvm::SetVector<const Symbol*> scalars_;
};

}  // namespace

void jamLoops(Program& program) {
  rewriteStatements(program, StatementKind::Loop,
                    [](Composer& c, Statement& loop) { return Nest(c, loop).jam(); });
}

}  // namespace pl1
