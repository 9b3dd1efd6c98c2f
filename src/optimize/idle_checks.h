// Checks that the bounds of a loop prove idle.

#pragma once

#include "optimize/rewriting.h"
#include "optimize/sweep.h"

namespace pl1 {

/// Gives an innermost counted loop a second version without the checks whose operands are linear in
/// its control variable. That version runs if they pass for the first and the last value, so a
/// check that fails still does so at its own place. Normal variables must have been found.
void removeIdleChecks(Program& program);

/// Copies a loop without the checks that the guard of `sweep` can make idle. Temporaries that hold
/// linear values, such as subscripts, are replaced by those values.
class CheckRemover : public Copier {
 public:
  CheckRemover(Composer& composer, const Statements& statements, Sweep& sweep)
      : Copier(composer, statements), sweep_(sweep) {}

  /// A statement that is to keep its checks, or null.
  const Statement* spared = nullptr;
  int removed = 0;

  Expr* copy(Expr* expr) override;
  Statement* copy(const Statement& statement) override;
  Statements copy(const Statements& statements) override;

 private:
  bool dropsCheck(const Statement& statement, const Statements& before);
  bool dropsTemporary(const Statement& statement);
  bool substitutesLinear(const Statement& assignment);

  Sweep& sweep_;
  bool isSparing_ = false;
};

}  // namespace pl1
