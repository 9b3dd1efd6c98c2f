#include "optimize/trials/trials.h"

#include <llvm/ADT/STLExtras.h>

#include "ir/walk.h"
#include "optimize/idle_checks.h"
#include "optimize/trials/attempt.h"
#include "optimize/trials/footprint.h"

namespace pl1 {
namespace {

/// An innermost loop of fewer passes does not repay the cost of starting a trial.
constexpr int64_t fewestPasses = 24;
/// Some of the analysis takes quadratic time.
constexpr int mostOperators = 3000;

/// Whether a loop has a check that could be put off, and is small enough to look into.
bool isCandidate(const Statement& loop, const CountedLoop& counted) {
  if (std::abs(counted.step) != 1 || !isWorthCopying(loop)) return false;
  int operators = 0;
  bool isChecked = false;
  forEachExpression(counted.work, [&](const Expr& expr) {
    ++operators;
    isChecked |= expr.checks.has(Check::Size) || expr.checks.has(Check::Overflow) ||
                 expr.checks.has(Check::Underflow);
  });
  return isChecked && operators <= mostOperators;
}

/// loop {
///   last = where this strip ends
///   if it is not to be tried, jump general
///   save;  attempt
///   if that failed { restore;  jump general }
///   if last is the limit, jump exit
/// }
/// general: the loop as it was
Statements tryInStrips(Composer& c, Statement& loop) {
  const std::optional<CountedLoop> counted = asCounted(loop);
  if (!counted || !isCandidate(loop, *counted)) return {};
  // A trial makes no call, so only its own assignments change a variable.
  const Volatiles none;
  Sweep sweep(c, loop, none);
  const std::optional<Ends> all = sweep.enter(*counted, *counted->limit());
  if (!all) return {};
  Expr* last = c.temporary(counted->variable->type);
  sweep.enter(*counted, *last);
  const Statements original{&loop, c.place(counted->exit())};
  CheckRemover remover(c, original, sweep);
  const Statements strip{remover.copy(loop), remover.copy(*original.back())};
  const CountedLoop quick = *asCounted(*strip.front());
  quick.limit() = last;

  Footprint footprint(c, *strip.front(), none);
  if (!footprint.survey(quick)) return {};
  std::optional<Attempt> attempt = attemptFloats(c, strip);
  if (!attempt && isInnermost(loop) && footprint.isLinear()) attempt = attemptIntegers(c, strip);
  if (!attempt) return {};

  const auto ahead = [&](int64_t passes) {
    return c.make(Op::Add, Type::index(), {all->first, c.index((passes - 1) * counted->step)});
  };
  Expr* furthest = ahead(int64_t{1} << passesInStripLog2);
  Expr* end = counted->step > 0 ? c.min(furthest, all->last) : c.max(furthest, all->last);
  Expr* isLongEnough = c.compare(counted->step > 0 ? Op::LessOrEqual : Op::GreaterOrEqual,
                                 ahead(isInnermost(loop) ? fewestPasses : 1), all->last);
  Footprint::Code undo = footprint.code();
  Symbol& general = c.newLabel();
  undo.restore.push_back(c.jump(general));

  Statements body{c.jumpIf(c.invert(isLongEnough), general),
                  c.assign(last, c.convert(end, last->type))};
  llvm::append_range(body, undo.measure);
  body.push_back(c.jumpIf(c.invert(c.both(sweep.guard(), undo.isWorthSaving)), general));
  llvm::append_range(body, undo.save);
  llvm::append_range(body, attempt->code);
  body.push_back(c.when(c.invert(attempt->hasSucceeded), undo.restore));
  llvm::append_range(body, attempt->completion);
  body.push_back(c.jumpIf(c.compare(Op::Equal, last, all->last), counted->exit()));
  return {c.statement(StatementKind::Loop, {}, body), c.place(general), &loop};
}

}  // namespace

void tryLoopsUnchecked(Program& program) {
  // The processor's flags know nothing of another machine's range of exponents.
  if (program.target.machine.id == Machine::Id::Native)
    rewriteStatements(program, StatementKind::Loop, tryInStrips);
}

}  // namespace pl1
