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

/// Whether an assignment is `bits = bits | value`, which gives the same in any order.
bool isGathering(const Statement& assignment) {
  const Expr& value = *assignment.operands[1];
  return assignedVariable(assignment) != nullptr && value.op == Op::Or &&
         areAlike(value.operands[0], assignment.operands[0]);
}

/// A counted loop whose work is
///
///   prelude;  j = first;  if j is past its limit, jump;  loop { updates }  label  postlude
///
/// where the prelude, the updates and the postlude are assignments.
class Nest {
 public:
  Nest(Composer& composer, Statement& outer) : c_(composer), outer_(outer) {}

  /// The jammed loop, followed by the original for the last passes. Nothing if that is not safe.
  Statements jam() {
    if (!takeApart() || !findTargets() || !isSafe()) return {};
    Symbol& done = c_.newLabel();
    Expr* variable = c_.variable(*passes_.variable);
    Expr* isNearEnd =
        c_.compare(Op::Greater, c_.add(c_.convert(variable, Type::index()), passesAtOnce),
                   c_.convert(passes_.limit(), Type::index()));
    Statements jammed{c_.jumpIf(isNearEnd, done)};

    Statements updates;
    Statements postludes;
    Copier copier(c_, sweep_);
    for (int pass = 0; pass < passesAtOnce; ++pass) {
      copier.substitute(*passes_.variable, advanced(variable, pass));
      for (const Symbol* scalar : scalars_) copier.substitute(*scalar, c_.temporary(scalar->type));
      llvm::append_range(jammed, copier.copy(prelude_));
      llvm::append_range(updates, copier.copy(updates_));
      llvm::append_range(postludes, copier.copy(postlude_));
    }
    Statements sweep = copier.copy(sweep_);
    Statements& inner = sweep.end()[-2]->body;
    inner.erase(inner.begin(), inner.begin() + std::ssize(updates_));
    inner.insert(inner.begin(), updates.begin(), updates.end());
    llvm::append_range(jammed, sweep);
    llvm::append_range(jammed, postludes);
    jammed.push_back(c_.assign(variable, advanced(variable, passesAtOnce)));
    return {c_.statement(StatementKind::Loop, {}, jammed), c_.place(done), &outer_};
  }

 private:
  static constexpr size_t sweepLength = 4;

  bool takeApart() {
    const std::optional<CountedLoop> passes = asCounted(outer_);
    if (!passes || passes->step != 1 || bitsOf(passes->variable->type) >= Type::index().precision)
      return false;
    const llvm::ArrayRef<Statement*> work = passes->work;
    const size_t assignments = work.take_while(isAssignment).size();
    if (assignments == 0 || work.size() < assignments - 1 + sweepLength) return false;
    prelude_ = work.take_front(assignments - 1).vec();
    sweep_ = work.slice(prelude_.size(), sweepLength).vec();
    postlude_ = work.drop_front(prelude_.size() + sweepLength).vec();
    const std::optional<CountedLoop> elements = asCounted(*sweep_[2]);
    if (!elements || elements->old == nullptr) return false;
    updates_ = elements->work.vec();
    passes_ = *passes;
    elements_ = *elements;
    return assignedVariable(*sweep_[0]) == elements->variable &&
           skipsTo(*sweep_[1]) == &elements->exit() && sweep_[3]->kind == StatementKind::Label &&
           sweep_[3]->symbol == &elements->exit() &&
           sweep_[3]->symbol->declaredBy == DeclaredBy::Compiler &&
           prelude_.size() + updates_.size() + postlude_.size() <= mostAssignments &&
           llvm::all_of(updates_, isAssignment) && llvm::all_of(postlude_, isAssignment);
  }

  /// Finds the one element that is stored into, and the scalars that are assigned.
  bool findTargets() {
    for (const Statement* assignment : llvm::concat<Statement*>(prelude_, updates_, postlude_)) {
      Expr* target = assignment->operands[0];
      if (isGathering(*assignment)) {
        gatherers_.insert(target->symbol);
      } else if (target->op == Op::Variable && target->type.isArithmetic()) {
        scalars_.insert(target->symbol);
      } else if (target->op == Op::Reference &&
                 (element_ == nullptr || areAlike(element_, target))) {
        element_ = target;
      } else {
        return false;
      }
    }
    const auto isGatherer = [&](const Symbol* scalar) { return gatherers_.contains(scalar); };
    const auto isAssigned = [&](const Symbol* v) { return scalars_.contains(v) || isGatherer(v); };
    return element_ != nullptr && element_->type.isArithmetic() && isZero(element_->operands[2]) &&
           !isAssigned(passes_.variable) && !isAssigned(elements_.variable) &&
           llvm::none_of(scalars_, isGatherer);
  }

  /// Whether an expression raises nothing, and reads no storage that the nest changes but, if
  /// `mayUseElement`, the element at hand.
  bool isIndependent(const Expr& whole, bool mayUseElement) const {
    return !hasPart(whole, [&](const Expr& expr) {
      if (expr.op == Op::Reference) {
        // A decimal number is checked as it is loaded.
        return (expr.type.kind == Kind::Fixed && expr.type.base == Base::Decimal) ||
               (mayAlias(expr.number, element_->number) &&
                !(mayUseElement && areAlike(&expr, element_)));
      }
      return hasChecks(expr) || expr.op == Op::Call || expr.op == Op::Runtime ||
             expr.op == Op::Slot ||
             (expr.op == Op::Convert && isFloat(*expr.operands[0]) && !isFloat(expr));
    });
  }

  /// Whether assignments are independent, and use no scalar that an earlier pass has left.
  bool areInOrder(const Statements& assignments, bool isInSweep) {
    return llvm::all_of(assignments, [&](const Statement* assignment) {
      const Expr& target = *assignment->operands[0];
      const Expr* value = assignment->operands[1];
      const bool gathers = isGathering(*assignment);
      if (gathers) value = value->operands[1];
      // The elements of a row have no meaning outside the sweep.
      const bool mayUseElement = isInSweep || !isRow_;
      if (uses(*value, unset_) || !isIndependent(*value, mayUseElement)) return false;
      if (target.op != Op::Variable)
        return !uses(target, unset_) && isIndependent(target, mayUseElement);
      if (gathers) return true;
      const bool readsElement =
          hasPart(*value, [&](const Expr& e) { return areAlike(&e, element_); });
      if (isInSweep || readsElement || uses(*value, varying_)) varying_.insert(target.symbol);
      unset_.erase(target.symbol);
      return true;
    });
  }

  bool isSafe() {
    isRow_ = uses(*element_, {elements_.variable});
    unset_ = gatherers_;
    unset_.insert(scalars_.begin(), scalars_.end());
    unset_.insert(elements_.variable);
    varying_ = {passes_.variable};
    // The last step of a sweep goes beyond its limit, and might raise SIZE in each pass.
    if (countParts(elements_.test, hasChecks) != 0) return false;
    if (!areInOrder(prelude_, false)) return false;
    // The sweep may be empty, so it sets nothing for the postlude.
    const Symbols unsetByPrelude = unset_;
    unset_.erase(elements_.variable);
    if (!areInOrder(updates_, true)) return false;
    unset_ = unsetByPrelude;
    // Every pass sweeps the same elements.
    for (const Expr* bound : {sweep_[0]->operands[1], elements_.limit()}) {
      if (uses(*bound, varying_) || uses(*bound, unset_) || !isIndependent(*bound, false))
        return false;
    }
    if (!areInOrder(postlude_, false)) return false;
    // A row is the same in each pass, and an element of one pass is that of no other.
    const Symbol& index = isRow_ ? *elements_.variable : *passes_.variable;
    Symbols changing(scalars_.begin(), scalars_.end());
    if (isRow_) changing.insert(passes_.variable);
    return !uses(*element_, changing) && !uses(*element_->operands[0], {&index}) &&
           stepsWith(*element_->operands[1], index);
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
  Statements postlude_;
  const Expr* element_ = nullptr;
  /// Whether `element_` moves with the sweep. If not, it moves with the passes.
  bool isRow_ = false;
  Symbols gatherers_;
  /// The scalars that have no value from this pass, and those whose values differ between passes.
  Symbols unset_;
  Symbols varying_;
  llvm::SetVector<const Symbol*> scalars_;
};

}  // namespace

void jamLoops(Program& program) {
  rewriteStatements(program, StatementKind::Loop,
                    [](Composer& c, Statement& loop) { return Nest(c, loop).jam(); });
}

}  // namespace pl1
