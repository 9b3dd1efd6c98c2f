// The values that integers sweep through in a counted loop.
//
// An expression that is linear in a control variable has its extremes in the first pass and in the
// last. So what holds at both ends holds throughout, and can be tested once, before the loop.

#pragma once

#include <llvm/ADT/DenseSet.h>

#include "optimize/loops.h"

namespace pl1 {

/// The normal variables that something may change other than an assignment in their own procedure.
using Volatiles = llvm::DenseSet<const Symbol*>;
Volatiles findVolatiles(const Program& program);

/// The values of a linear expression in the first pass and in the last, as indexes that can be
/// computed before the loop.
struct Ends {
  Expr* first;
  Expr* last;
  const Symbol* along = nullptr;  ///< The control variable that it follows, if any.

  bool isInvariant() const { return along == nullptr; }
};

class Sweep {
 public:
  /// For the body of a loop, or for statements that hold loops.
  Sweep(Builder& build, const Statements& statements, const Volatiles& volatiles);

  /// What must be true before the loop for the answers so far to hold.
  Expr* guard() const { return guard_; }

  /// Starts to follow the variable of the outermost loop, from its present value to `limit`.
  /// Nothing if the passes cannot be known beforehand.
  std::optional<Ends> enter(const CountedLoop& loop, Expr& limit);
  /// The same for a loop within it, which comes after the statements `before`.
  std::optional<Ends> enter(const CountedLoop& loop, Expr& limit,
                            llvm::ArrayRef<Statement*> before);
  void leave(const CountedLoop& loop);
  /// Whether this is the variable of a loop that has been entered, or its old value.
  bool isFollowed(const Symbol& variable) const { return known_.contains(&variable); }

  /// Nothing unless `expr` is linear. Then the guard sees that no part of it overflows.
  std::optional<Ends> ends(Expr& expr);
  /// Adds to the guard so that `test` is false in every pass, if that can be done.
  bool refute(Expr& test);
  /// Whether `expr` has one value throughout, and can be computed before the loop.
  bool isInvariant(const Expr& expr) const;

  int assignmentsTo(const Symbol& variable) const { return assignments_.lookup(&variable); }
  /// Notes that these statements will not run.
  void drop(llvm::ArrayRef<Statement*> statements) { countAssignments(statements, -1); }

 private:
  void countAssignments(llvm::ArrayRef<Statement*> statements, int change);
  std::optional<Ends> follow(const CountedLoop& loop, Expr* first, Expr& limit);
  Expr* invariantValue(Expr& expr);
  std::optional<Ends> findEnds(Expr& expr);
  std::optional<Ends> endsOfOperator(Expr& expr);
  bool findRefutation(Expr& test);
  void require(Op comparison, const Ends& a, const Ends& b);
  void requireFit(const Ends& value, const Type& type);

  Builder& build_;
  const Volatiles& volatiles_;
  llvm::DenseMap<const Symbol*, int> assignments_;
  llvm::DenseMap<const Symbol*, Ends> known_;
  Expr* guard_;
};

}  // namespace pl1
