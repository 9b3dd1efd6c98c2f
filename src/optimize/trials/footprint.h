// The storage that a strip can change, which is saved so that the strip can be undone.

#pragma once

#include "optimize/composer.h"
#include "optimize/sweep.h"

namespace pl1 {

class Footprint {
 public:
  Footprint(Composer& composer, const Statements& strip, const Volatiles& volatiles)
      : c_(composer), sweep_(composer, strip, volatiles) {}

  /// False if the loop holds anything but assignments, checks and counted loops, or if it cannot
  /// be known beforehand where it stores.
  bool survey(const CountedLoop& loop);
  bool survey(const Statements& unrolled) { return surveyWork(unrolled, true); }
  /// Whether each reference that was surveyed has a linear offset.
  bool isLinear() const { return isLinear_; }

  /// Whether more passes of the outermost loop have more to save.
  bool growsWithStrip() const { return growsWithStrip_; }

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
  };

  /// The least and the greatest value of an offset.
  struct Extremes {
    Expr* low;
    Expr* high;
    bool isAlongRow;  ///< It follows the variable of an inner loop.
  };

  bool surveyWork(llvm::ArrayRef<Statement*> work, bool isSureToRun);
  bool surveyInner(const CountedLoop& loop, llvm::ArrayRef<Statement*> before, bool isSureToRun);
  void count(const Ends& passes, int64_t step);
  std::optional<Extremes> extremesOf(Expr& offset);
  bool addStore(const Expr& target, bool isSureToRun);

  Composer& c_;
  Sweep sweep_;
  std::vector<Span> spans_;
  /// The references that are the same in every pass.
  std::vector<Expr*> elements_;
  Expr* passes_ = c_.index(0);
  Expr* runsAll_ = c_.boolean(true);
  const Symbol* outermost_ = nullptr;
  bool isLinear_ = true;
  bool growsWithStrip_ = false;
};

}  // namespace pl1
