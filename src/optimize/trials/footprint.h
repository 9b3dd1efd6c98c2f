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
  /// Adds checks to the strip that was surveyed, for references that may leave their variables.
  void fence(Statements& strip);

  /// Whether each reference that was surveyed has a linear offset.
  bool isLinear() const { return isLinear_; }

  /// Whether more passes of the outermost loop have more to save.
  bool growsWithStrip() const { return growsWithStrip_; }

  struct Code {
    Statements measure;
    Expr* isToBeTried;  ///< After `measure`: whether a trial is safe, and worth its cost.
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
    bool followsOutermost;
    int innerTerms;  ///< Those that follow the variable of an inner loop.

    bool isInvariant() const { return !followsOutermost && innerTerms == 0; }
  };

  bool surveyWork(llvm::ArrayRef<Statement*> work, bool isSureToRun);
  bool surveyReferences(const Statement& statement, bool isSureToRun);
  bool surveyInner(const CountedLoop& loop, llvm::ArrayRef<Statement*> before, bool isSureToRun);
  void count(const Ends& passes, int64_t step);
  std::optional<Extremes> extremesOf(Expr& offset);
  int64_t bytesOf(const Expr& reference) const;
  bool keepWithinVariable(const Expr& reference, const Statement& statement);
  bool addStore(const Expr& target);
  bool addWholeVariable(const Expr& target);
  void addSpan(const Span& span);

  Composer& c_;
  Sweep sweep_;
  std::vector<Span> spans_;
  /// The references that are the same in every pass.
  std::vector<Expr*> elements_;
  /// Tests of whether a reference leaves its variable: in any pass, and in the pass at hand.
  std::vector<Expr*> strayings_;
  llvm::DenseMap<const Statement*, std::vector<Expr*>> fences_;
  Expr* passes_ = c_.index(0);
  Expr* runsAll_ = c_.boolean(true);
  const Symbol* outermost_ = nullptr;
  bool isLinear_ = true;
  bool growsWithStrip_ = false;
};

}  // namespace pl1
