// The two ways to run a strip without its checks.

#pragma once

#include "ir/routines.h"
#include "optimize/loops.h"
#include "optimize/rewriting.h"
// The routines of a trial, as the compiler sees them.
#include "interface/trials.h"

namespace pl1 {

constexpr int passesInStripLog2 = 10;

/// Code that runs a strip. It may store anything where the strip would, but leaves the strip's
/// normal variables alone.
struct Attempt {
  Statements code;
  Expr* hasSucceeded;
  /// Gives the normal variables their new values.
  Statements completion;
};

inline bool hasChecks(const Expr& expr) { return expr.checks.any(); }

/// Whether an operator is one of real binary arithmetic that needs no routine of the runtime.
bool isPlainOperator(const Expr& expr);

// A strip is a counted loop and its exit label. It holds only assignments, checks and such loops.

/// For floating-point checks: the processor's flags tell whether a result was out of range.
std::optional<Attempt> attemptFloats(Composer& c, const Statements& strip);

/// For the checks of integers: no result is too large if all the operands were small. The strip
/// must be an innermost loop whose offsets are all linear.
std::optional<Attempt> attemptIntegers(Composer& c, const Statements& strip);

/// The variables that a strip assigns to, and that outlast it.
llvm::SmallVector<Symbol*> resultsOf(const Statements& strip);

}  // namespace pl1
