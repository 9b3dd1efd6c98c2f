#include "optimize/trials/footprint.h"

#include <llvm/ADT/STLExtras.h>

#include "ir/walk.h"
#include "optimize/trials/attempt.h"

namespace pl1 {
namespace {

/// A variable up to this size is saved whole, so its subscripts may be anything.
constexpr int64_t largestSavedWhole = 1024;
/// Where the elements are further apart, saving all that is between them costs too much.
constexpr int64_t mostBytesForPass = 256;

}  // namespace

bool Footprint::survey(const CountedLoop& loop) {
  outermost_ = loop.variable;
  const std::optional<Ends> passes = sweep_.enter(loop, *loop.limit());
  if (passes) count(*passes, loop.step);
  return passes && surveyWork(loop.work, true);
}

bool Footprint::surveyWork(llvm::ArrayRef<Statement*> work, bool isSureToRun) {
  for (size_t i = 0; i < work.size(); ++i) {
    const Statement& statement = *work[i];
    if (statement.kind == StatementKind::Assign) {
      forEachExpression(work[i], [&](const Expr& expr) {
        if (expr.op != Op::Reference) return;
        isLinear_ &= sweep_.isInvariant(*expr.operands[0]) && sweep_.ends(*expr.operands[1]);
      });
      if (assignedVariable(statement) == nullptr && !addStore(*statement.operands[0], isSureToRun))
        return false;
    } else if (!isCheck(statement)) {
      // This must be an inner loop, or the test before one. Its exit label comes after it.
      if (statement.kind == StatementKind::If) ++i;
      const std::optional<CountedLoop> loop =
          i + 1 < work.size() ? asCounted(*work[i]) : std::nullopt;
      if (!loop || (work[i] != &statement && skipsTo(statement) != &loop->exit()) ||
          work[i + 1]->kind != StatementKind::Label || work[i + 1]->symbol != &loop->exit() ||
          !surveyInner(*loop, work.take_front(i), isSureToRun)) {
        return false;
      }
      ++i;
    }
  }
  return true;
}

bool Footprint::surveyInner(const CountedLoop& loop, llvm::ArrayRef<Statement*> before,
                            bool isSureToRun) {
  const std::optional<Ends> passes = sweep_.enter(loop, *loop.limit(), before);
  if (passes) count(*passes, loop.step);
  const bool isKnown = std::abs(loop.step) == 1 && surveyWork(loop.work, isSureToRun && passes);
  sweep_.leave(loop);
  return isKnown;
}

void Footprint::count(const Ends& passes, int64_t step) {
  Expr* number =
      step > 0 ? c_.count(passes.first, passes.last) : c_.count(passes.last, passes.first);
  runsAll_ = c_.both(runsAll_, c_.compare(Op::Greater, number, c_.index(0)));
  passes_ = c_.add(passes_, number);
}

/// An offset may follow the outermost variable and one other. With more, each pass would store a
/// whole plane, and a loop further in makes a better strip.
std::optional<Footprint::Extremes> Footprint::extremesOf(Expr& offset) {
  if (const std::optional<Ends> ends = sweep_.ends(offset)) {
    const bool isAcrossRows = ends->along == outermost_;
    growsWithStrip_ |= isAcrossRows;
    return Extremes{c_.min(ends->first, ends->last), c_.max(ends->first, ends->last),
                    !isAcrossRows && !ends->isInvariant()};
  }
  if (offset.op != Op::Add || !offset.cannotOverflow) return std::nullopt;
  const std::optional<Extremes> a = extremesOf(*offset.operands[0]);
  const std::optional<Extremes> b = extremesOf(*offset.operands[1]);
  if (!a || !b || (a->isAlongRow && b->isAlongRow)) return std::nullopt;
  return Extremes{c_.add(a->low, b->low), c_.add(a->high, b->high), a->isAlongRow || b->isAlongRow};
}

/// Only a store that is sure to be made shows that there is storage at both ends of its span.
bool Footprint::addStore(const Expr& target, bool isSureToRun) {
  if (target.op != Op::Reference || !sweep_.isInvariant(*target.operands[0])) return false;
  Expr* base = target.operands[0];
  const std::optional<Ends> offset = isSureToRun ? sweep_.ends(*target.operands[1]) : std::nullopt;
  if (offset && offset->isInvariant()) {
    Expr* element = c_.reference(target.type, base, offset->first, c_.index(0));
    element->number = target.number;
    if (llvm::none_of(elements_, [&](const Expr* other) { return areAlike(other, element); }))
      elements_.push_back(element);
    return true;
  }
  const auto known = llvm::find_if(spans_, [&](const Span& s) { return areAlike(s.base, base); });
  const Symbol* variable = base->op == Op::Storage ? base->symbol : nullptr;
  if (variable != nullptr && !variable->isNormal && !variable->isInBits &&
      constantInteger(variable->size).value_or(INT64_MAX) <= largestSavedWhole) {
    if (known == spans_.end()) spans_.push_back({base, c_.index(0), variable->size});
    return true;
  }
  const std::optional<Extremes> starts =
      isSureToRun ? extremesOf(*target.operands[1]) : std::nullopt;
  if (!starts) return false;
  const Machine& machine = c_.program.target.machine;
  Expr* low = starts->low;
  Expr* high = c_.add(starts->high, machine.layoutOf(target.type).fixedBits / machine.byteBits);
  if (known == spans_.end()) {
    spans_.push_back({base, low, high});
  } else {
    *known = {base, c_.min(known->low, low), c_.max(known->high, high)};
  }
  return true;
}

Footprint::Code Footprint::code() {
  Code code{.isWorthSaving = c_.both(sweep_.guard(), runsAll_)};
  const auto measured = [&](Expr* value) {
    if (isConstant(value)) return value;
    Expr* variable = c_.temporary(Type::index());
    code.measure.push_back(c_.assign(variable, value));
    return variable;
  };
  const auto requireAtMost = [&](Expr* bytes, Expr* limit) {
    code.isWorthSaving = c_.both(code.isWorthSaving, c_.compare(Op::LessOrEqual, bytes, limit));
  };
  for (Expr* element : elements_) {
    Expr* copy = c_.temporary(element->type);
    code.save.push_back(c_.assign(copy, element));
    code.restore.push_back(c_.assign(element, copy));
  }
  Expr* used = c_.index(0);
  for (const Span& span : spans_) {
    Expr* low = measured(span.low);
    Expr* bytes = measured(c_.subtract(span.high, low));
    requireAtMost(bytes, c_.add(c_.multiply(passes_, mostBytesForPass), largestSavedWhole));
    const auto at = [&](Expr* base, Expr* offset) {
      return c_.reference(Type::of(Kind::Character), base, offset, c_.index(0), bytes);
    };
    Expr* data = at(span.base, low);
    Expr* copy = at(c_.runtime(routine::trial_space, {}), used);
    code.save.push_back(c_.statement(StatementKind::Move, {copy, data}));
    code.restore.push_back(c_.statement(StatementKind::Move, {data, copy}));
    used = c_.add(used, bytes);
  }
  requireAtMost(used, c_.index(pl1_trial_space_bytes));
  return code;
}

}  // namespace pl1
