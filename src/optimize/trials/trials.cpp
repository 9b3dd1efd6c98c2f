#include "optimize/trials/trials.h"

#include <llvm/ADT/STLExtras.h>

#include "ir/walk.h"
#include "optimize/idle_checks.h"
#include "optimize/trials/attempt.h"
#include "optimize/trials/footprint.h"
#include "optimize/trials/small_operands.h"
#include "optimize/trials/unrolling.h"

namespace pl1 {
namespace {

/// An innermost loop of fewer passes does not repay the cost of starting a trial.
constexpr int64_t fewestPasses = 24;
/// The passes in a strip of an outer loop that stores a row in each. They should fit in the cache.
constexpr int64_t rowsInStrip = 8;
/// Some of the analysis takes quadratic time.
constexpr int mostOperands = 3000;

/// The checks that a trial can put off.
struct Deferrable {
  bool ranges = false;    ///< OVERFLOW and UNDERFLOW.
  bool operands = false;  ///< Of floating division and of functions.
  bool sizes = false;

  explicit Deferrable(llvm::ArrayRef<Statement*> statements) {
    forEachExpression(statements, [&](const Expr& expr) {
      ranges |= expr.checks.has(Check::Overflow) || expr.checks.has(Check::Underflow);
      operands |=
          isFloat(expr) && expr.checks.has(Check::ZeroDivide) && !isConstant(expr.operands[1]);
      sizes |= expr.checks.has(Check::Size);
    });
    forEachStatement(statements, [&](const Statement& statement) {
      operands |= isCheck(statement) && comparesFloats(*statement.operands[0]);
    });
  }

  bool areOfFloats() const { return ranges || operands; }
};

/// A trial makes no call, so only its own assignments change a variable.
const Volatiles none;

/// if it is not to be tried, jump general
/// save;  attempt
/// if that failed { restore;  jump general }
Statements trial(Composer& c, Expr* guard, Footprint& footprint, const Attempt& attempt,
                 Symbol& general) {
  Footprint::Code undo = footprint.code();
  undo.restore.push_back(c.jump(general));
  Statements code = undo.measure;
  code.push_back(c.jumpIf(c.invert(c.both(guard, undo.isToBeTried)), general));
  llvm::append_range(code, undo.save);
  llvm::append_range(code, attempt.code);
  code.push_back(c.when(c.invert(attempt.hasSucceeded), undo.restore));
  llvm::append_range(code, attempt.completion);
  return code;
}

/// A small nest with constant bounds becomes one run of arithmetic, in which LLVM can pair the
/// operations of different passes.
Statements tryUnrolled(Site& c, Statement& loop, const CountedLoop& counted) {
  Expr* first = firstValue(counted, c.before);
  if (first == nullptr || !isConstant(first) || !isConstant(counted.limit())) return {};
  const std::optional<Statements> written =
      unrolled(c, {c.assign(c.variable(*counted.variable), first), &loop, c.place(counted.exit())});
  if (!written) return {};
  Sweep sweep(c, *written, none);
  Statements strip = CheckRemover(c, {}, sweep).copy(*written);
  const Deferrable checks(strip);
  Footprint footprint(c, strip, none);
  if (!checks.areOfFloats() || !canDefer(strip) || !footprint.survey(strip)) return {};
  footprint.fence(strip);

  Symbol& general = c.newLabel();
  const Attempt attempt = checks.ranges ? attemptWithFlags(c, strip) : Deferrer(c, strip).run();
  Statements code = trial(c, sweep.guard(), footprint, attempt, general);
  llvm::append_range(code, Statements{c.jump(counted.exit()), c.place(general), &loop});
  return code;
}

/// Nothing if no trial of this strip is both possible and worth its cost.
std::optional<Attempt> attemptStrip(Composer& c, const Statements& strip, bool isLinear) {
  const Statement& loop = *strip.front();
  const Deferrable checks(loop.body);
  if (checks.ranges) {
    return canDefer(strip) ? std::optional(attemptWithFlags(c, strip)) : std::nullopt;
  }
  // The other checks cost little, except by keeping a loop from being vectorized.
  if (!isLinear || !isInnermost(loop) || !arePassesIndependent(asCounted(loop)->work))
    return std::nullopt;
  const Statements confined = checks.sizes ? withSmallOperands(c, strip) : strip;
  if (confined.empty() || (!checks.sizes && !checks.operands) || !canDefer(confined))
    return std::nullopt;
  return Deferrer(c, confined).run();
}

/// loop {
///   if few passes are left, jump general
///   last = where this strip ends;  its trial
///   if last is the limit, jump exit
/// }
/// general: the loop as it was
Statements tryInStrips(Composer& c, Statement& loop, const CountedLoop& counted) {
  Sweep sweep(c, loop.body, none);
  const std::optional<Ends> all = sweep.enter(counted, *counted.limit());
  if (!all) return {};
  Expr* last = c.temporary(counted.variable->type);
  sweep.enter(counted, *last);
  const Statements original{&loop, c.place(counted.exit())};
  CheckRemover remover(c, original, sweep);
  Statements strip{remover.copy(loop), remover.copy(*original.back())};
  const CountedLoop quick = *asCounted(*strip.front());
  quick.limit() = last;

  Footprint footprint(c, strip, none);
  if (!footprint.survey(quick)) return {};
  footprint.fence(strip);
  const std::optional<Attempt> attempt = attemptStrip(c, strip, footprint.isLinear());
  if (!attempt) return {};

  const auto atPass = [&](int64_t pass) {
    return c.make(Op::Add, Type::index(), {all->first, c.index((pass - 1) * counted.step)});
  };
  const bool isOfRows = !isInnermost(loop) && footprint.growsWithStrip();
  Expr* furthest = atPass(isOfRows ? rowsInStrip : int64_t{1} << passesInStripLog2);
  Expr* end = counted.step > 0 ? c.min(furthest, all->last) : c.max(furthest, all->last);
  Expr* isShort = c.compare(counted.step > 0 ? Op::Greater : Op::Less,
                            atPass(isInnermost(loop) ? fewestPasses : 1), all->last);
  Symbol& general = c.newLabel();
  Statements body{c.jumpIf(isShort, general), c.assign(last, c.convert(end, last->type))};
  llvm::append_range(body, trial(c, sweep.guard(), footprint, *attempt, general));
  body.push_back(c.jumpIf(c.compare(Op::Equal, last, all->last), counted.exit()));
  return {c.statement(StatementKind::Loop, {}, body), c.place(general), &loop};
}

Statements tryLoop(Site& c, Statement& loop) {
  const std::optional<CountedLoop> counted = asCounted(loop);
  if (!counted || std::abs(counted->step) != 1 || !isWorthCopying(loop) ||
      countParts(loop.body, [](const Expr&) { return true; }) > mostOperands) {
    return {};
  }
  const Deferrable checks(counted->work);
  if (!checks.areOfFloats() && !checks.sizes) return {};
  const bool mayUnroll = checks.areOfFloats() && !isInnermost(loop);
  const Statements whole = mayUnroll ? tryUnrolled(c, loop, *counted) : Statements{};
  return whole.empty() ? tryInStrips(c, loop, *counted) : whole;
}

}  // namespace

void tryLoopsUnchecked(Program& program) {
  // The processor's flags know nothing of another machine's range of exponents.
  if (program.target.machine.id == Machine::Id::Native)
    rewriteStatements(program, StatementKind::Loop, tryLoop);
}

}  // namespace pl1
