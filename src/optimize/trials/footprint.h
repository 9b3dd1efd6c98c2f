// The storage that a strip can change, which is saved so that the strip can be undone.

#pragma once

#include "optimize/composer.h"
#include "optimize/sweep.h"

namespace pl1 {

class Footprint {
 public:
  Footprint(Composer& composer, const Statement& loop, const Volatiles& volatiles)
      : c_(composer), sweep_(composer, loop, volatiles) {}

  /// False if the loop holds anything but assignments, checks and counted loops, or if it cannot
  /// be known beforehand where it stores.
  bool survey(const CountedLoop& loop);
  /// Whether each reference that was surveyed has a linear offset.
  bool isLinear() const { return isLinear_; }

  struct Code {
    Statements measure;
    Expr* isWorthSaving;  ///< After `measure`. Unless it holds, the strip must not be tried.
    Statements save;
    Statements restore;
  };
  Code code();

 private:
  /// The bytes from `low` up to `high`.
  struct Span {
    Expr* base;
    Expr* low;
    Expr* high;
    bool isWhole;
  };

  bool surveyWork(llvm::ArrayRef<Statement*> work, bool isSureToRun);
  bool surveyInner(const CountedLoop& loop, llvm::ArrayRef<Statement*> before, bool isSureToRun);
  void count(const Ends& passes, int64_t step);
  bool addStore(const Expr& target, bool isSureToRun);

  Composer& c_;
  Sweep sweep_;
  std::vector<Span> spans_;
  Expr* passes_ = c_.index(0);
  Expr* runsAll_ = c_.boolean(true);
  bool isLinear_ = true;
};

}  // namespace pl1
