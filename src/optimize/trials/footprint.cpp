#include "optimize/trials/footprint.h"

#include <llvm/ADT/STLExtras.h>

#include "ir/walk.h"
#include "optimize/trials/attempt.h"
#include "optimize/trials/room.h"

namespace pl1 {
namespace {

/// Where the elements are further apart, saving all that is between them costs too much.
constexpr int64_t mostBytesForPass = 256;
/// So much is worth saving however few the passes are. A variable of up to this size can be saved
/// whole, so it need not be known where a store falls within it.
constexpr int64_t bytesAlwaysWorthSaving = 1024;

void addUnlessPresent(std::vector<Expr*>& list, Expr* expr) {
  if (llvm::none_of(list, [&](const Expr* other) { return areAlike(other, expr); }))
    list.push_back(expr);
}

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
    if (statement.kind == StatementKind::Assign || isCheck(statement)) {
      if (!surveyReferences(statement, isSureToRun)) return false;
      continue;
    }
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
  return true;
}

bool Footprint::surveyReferences(const Statement& statement, bool isSureToRun) {
  const bool isAssignment = statement.kind == StatementKind::Assign;
  bool isBounded = true;
  for (Expr* operand : statement.operands) {
    forEachExpression(*operand, [&](const Expr& expr) {
      if (expr.op != Op::Reference) return;
      if (isAssignment)
        isLinear_ &= sweep_.isInvariant(*expr.operands[0]) && sweep_.ends(*expr.operands[1]);
      isBounded &= keepWithinVariable(expr, statement);
    });
  }
  if (!isBounded) return false;
  if (!isAssignment || assignedVariable(statement) != nullptr) return true;
  const Expr& target = *statement.operands[0];
  if (target.op != Op::Reference || !sweep_.isInvariant(*target.operands[0])) return false;
  // Only a store that is sure to be made shows that there is storage at both ends of its span.
  return (isSureToRun && addStore(target)) || addWholeVariable(target);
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

std::optional<Footprint::Extremes> Footprint::extremesOf(Expr& offset) {
  if (const std::optional<Ends> ends = sweep_.ends(offset)) {
    const bool followsOutermost = !ends->isInvariant() && ends->along == outermost_;
    return Extremes{c_.min(ends->first, ends->last), c_.max(ends->first, ends->last),
                    followsOutermost, ends->isInvariant() || followsOutermost ? 0 : 1};
  }
  if (offset.op != Op::Add || !offset.cannotOverflow) return std::nullopt;
  const std::optional<Extremes> a = extremesOf(*offset.operands[0]);
  const std::optional<Extremes> b = extremesOf(*offset.operands[1]);
  if (!a || !b) return std::nullopt;
  return Extremes{c_.add(a->low, b->low), c_.add(a->high, b->high),
                  a->followsOutermost || b->followsOutermost, a->innerTerms + b->innerTerms};
}

int64_t Footprint::bytesOf(const Expr& reference) const {
  const Machine& machine = c_.program.target.machine;
  return machine.layoutOf(reference.type).fixedBits / machine.byteBits;
}

/// A program may count beyond the end of an array, knowing that a condition will end the loop
/// sooner. A trial would go on, so it must be stopped: beforehand, or else by a fence.
/// False if it is not known where the variable ends.
bool Footprint::keepWithinVariable(const Expr& reference, const Statement& statement) {
  Expr* room = reference.type.isArithmetic() ? roomAtBase(c_, reference) : nullptr;
  if (room == nullptr) return false;
  Expr* furthest = c_.add(room, -bytesOf(reference));
  const auto strays = [&](Expr* low, Expr* high) {
    return c_.either(c_.compare(Op::Less, low, c_.index(0)),
                     c_.compare(Op::Greater, high, furthest));
  };
  Expr* offset = reference.operands[1];
  if (const std::optional<Extremes> offsets = extremesOf(*offset)) {
    addUnlessPresent(strayings_, strays(offsets->low, offsets->high));
  } else {
    addUnlessPresent(fences_[&statement], strays(offset, offset));
  }
  return true;
}

void Footprint::fence(Statements& strip) {
  Statements fenced;
  for (Statement* statement : strip) {
    for (Expr* strays : fences_.lookup(statement)) fenced.push_back(failingIf(c_, strays));
    fence(statement->body);
    fenced.push_back(statement);
  }
  strip = std::move(fenced);
}

bool Footprint::addStore(const Expr& target) {
  Expr* base = target.operands[0];
  const std::optional<Extremes> offsets = extremesOf(*target.operands[1]);
  // If each pass stores a whole plane, a loop further in makes a better strip.
  if (!offsets || offsets->innerTerms > 1) return false;
  if (offsets->isInvariant()) {
    Expr* element = c_.reference(target.type, base, offsets->low, c_.index(0));
    element->number = target.number;
    addUnlessPresent(elements_, element);
    return true;
  }
  growsWithStrip_ |= offsets->followsOutermost;
  addSpan({base, offsets->low, c_.add(offsets->high, bytesOf(target))});
  return true;
}

bool Footprint::addWholeVariable(const Expr& target) {
  Expr* base = target.operands[0];
  Expr* room = base->op == Op::Storage ? roomAtBase(c_, target) : nullptr;
  if (constantInteger(room).value_or(INT64_MAX) > bytesAlwaysWorthSaving) return false;
  addSpan({base, c_.index(0), room});
  return true;
}

void Footprint::addSpan(const Span& span) {
  const auto known =
      llvm::find_if(spans_, [&](const Span& other) { return areAlike(other.base, span.base); });
  if (known == spans_.end()) {
    spans_.push_back(span);
  } else {
    *known = {span.base, c_.min(known->low, span.low), c_.max(known->high, span.high)};
  }
}

Footprint::Code Footprint::code() {
  Code code{.isToBeTried = c_.both(sweep_.guard(), runsAll_)};
  for (Expr* strays : strayings_) code.isToBeTried = c_.both(code.isToBeTried, c_.invert(strays));
  const auto measured = [&](Expr* value) {
    if (isConstant(value)) return value;
    Expr* variable = c_.temporary(Type::index());
    code.measure.push_back(c_.assign(variable, value));
    return variable;
  };
  const auto requireAtMost = [&](Expr* bytes, Expr* limit) {
    code.isToBeTried = c_.both(code.isToBeTried, c_.compare(Op::LessOrEqual, bytes, limit));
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
    requireAtMost(bytes, c_.add(c_.multiply(passes_, mostBytesForPass), bytesAlwaysWorthSaving));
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
