// The strip runs in place. It wraps where it would have raised, and gathers the high bits of the
// operands with two vector instructions for each.

#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/STLExtras.h>

#include <bit>

#include "ir/walk.h"
#include "optimize/trials/attempt.h"

namespace pl1 {
namespace {

/// A trial that needs smaller operands than this would fail too often.
constexpr int fewestOperandBits = 8;

/// The least number such that the magnitude of `value` is below two to that power.
int bitsOf(int64_t value) {
  const auto bits = static_cast<uint64_t>(value);
  return static_cast<int>(std::bit_width(value < 0 ? -bits : bits));
}

bool uses(const Expr& expr, const Symbol& variable) {
  return hasPart(expr,
                 [&](const Expr& e) { return e.op == Op::Variable && e.symbol == &variable; });
}

/// If `assignment` is `total = total + term` or `total = total - term`, that sum or difference.
Expr* runningSum(const Statement& assignment) {
  const Symbol* total = assignedVariable(assignment);
  Expr* sum = assignment.operands[1];
  while (sum->op == Op::Convert || sum->op == Op::Narrow) sum = sum->operands[0];
  const bool isSum = total != nullptr && (sum->op == Op::Add || sum->op == Op::Subtract) &&
                     areAlike(sum->operands[0], assignment.operands[0]) &&
                     !uses(*sum->operands[1], *total);
  return isSum ? sum : nullptr;
}

/// Whether LLVM can do several passes at once: none needs a result of the one before, but to add to
/// a total that nothing else uses.
bool arePassesIndependent(llvm::ArrayRef<Statement*> work) {
  for (auto [i, assignment] : llvm::enumerate(work)) {
    const Expr& target = *assignment->operands[0];
    const bool isTotal = runningSum(*assignment) != nullptr;
    llvm::ArrayRef<Statement*> others =
        target.op == Op::Variable && !isTotal ? work.take_front(i + 1) : work;
    int uses = 0;
    forEachExpression(others, [&](const Expr& e) {
      if (e.op != target.op) return;
      uses += target.op == Op::Variable
                  ? e.symbol == target.symbol
                  : areAlike(e.operands[0], target.operands[0]) && !areAlike(&e, &target);
    });
    const int ownUses = target.op != Op::Variable ? 0 : isTotal ? 2 : 1;
    if (uses != ownUses) return false;
  }
  return true;
}

bool isUnsuitable(const Expr& expr) {
  const bool dividesData = (expr.op == Op::Divide || expr.op == Op::Remainder) &&
                           hasPart(expr, [](const Expr& e) { return e.op == Op::Reference; });
  return !isPlainOperator(expr) || expr.type.kind == Kind::Float || expr.type.isUnsigned ||
         dividesData;
}

class Confiner {
 public:
  explicit Confiner(Composer& composer) : c_(composer) {}

  std::optional<Attempt> confine(const Statements& strip, const CountedLoop& loop) {
    const llvm::SmallVector<Symbol*> results = resultsOf(strip);
    Statements work;
    Statements before;
    for (Statement* assignment : loop.work) {
      Expr& value = *assignment->operands[1];
      if (hasPart(value, hasChecks) && !confineAssignment(*assignment, work, before))
        return std::nullopt;
      work.push_back(assignment);
    }
    bool isStillChecked = false;
    forEachExpression(strip, [&](const Expr& expr) { isStillChecked |= hasChecks(expr); });
    if (highBits_.empty() || isStillChecked) return std::nullopt;
    Statements& body = strip.front()->body;
    const auto start = body.begin() + (loop.work.begin() - body.data());
    body.insert(body.erase(start, start + std::ssize(loop.work)), work.begin(), work.end());

    Attempt attempt{.hasSucceeded = c_.boolean(true)};
    for (auto [form, gathered] : highBits_) {
      Expr* zero = c_.zero(gathered->type);
      Expr* excess = c_.make(Op::ShiftRight, gathered->type, {gathered, c_.index(form.second + 1)});
      attempt.code.push_back(c_.assign(gathered, zero));
      attempt.hasSucceeded = c_.both(attempt.hasSucceeded, c_.compare(Op::Equal, excess, zero));
    }
    llvm::append_range(attempt.code, before);
    Copier copier(c_, strip);
    for (Symbol* result : results) {
      Expr* own = c_.temporary(result->type);
      copier.substitute(*result, own);
      attempt.code.push_back(c_.assign(own, c_.variable(*result)));
      attempt.completion.push_back(c_.assign(c_.variable(*result), own));
    }
    llvm::append_range(attempt.code, copier.copy(strip));
    return attempt;
  }

 private:
  bool confineAssignment(const Statement& assignment, Statements& work, Statements& before) {
    Expr* sum = runningSum(assignment);
    if (sum == nullptr) return confine(*assignment.operands[1], Type::index().precision, work);
    // Half of the total's range is for its old value, and half for all the terms of a strip.
    int bits = sum->type.precision - 1;
    for (Expr* part = assignment.operands[1]; part != sum; part = part->operands[0]) {
      bits = std::min(bits, part->type.precision - 1);
      part->checks = {};
    }
    sum->checks = {};
    return confine(*sum->operands[0], bits, before) &&
           confine(*sum->operands[1], bits - passesInStripLog2, work);
  }

  /// Removes the checks of `expr`. Adds to `tests` what shows that none would have been raised, and
  /// that its magnitude is at most 2^bits.
  bool confine(Expr& expr, int bits, Statements& tests) {
    if (const std::optional<int64_t> value = constantInteger(&expr)) return bits >= bitsOf(*value);
    using enum Op;
    if (!llvm::is_contained({Convert, Narrow, Negate, Abs, Min, Max, Add, Subtract, Multiply},
                            expr.op))
      return gather(expr, bits, tests);
    expr.checks = {};
    bits = std::min(bits, expr.type.precision - 1);
    if (expr.op == Add || expr.op == Subtract) --bits;
    if (expr.op == Multiply) {
      for (const int i : {0, 1}) {
        if (const std::optional<int64_t> factor = constantInteger(expr.operands[i]))
          return confine(*expr.operands[1 - i], bits - bitsOf(*factor), tests);
      }
      bits /= 2;
    }
    return llvm::all_of(expr.operands, [&](Expr* part) { return confine(*part, bits, tests); });
  }

  /// An operand is in range if adding 2^bits leaves nothing above that bit.
  bool gather(Expr& operand, int bits, Statements& tests) {
    if (bits < fewestOperandBits || !operand.type.isInteger() || hasPart(operand, hasChecks))
      return false;
    const int precision = c_.program.target.machine.valueBits(operand.type) - 1;
    if (bits >= precision) return true;
    const Type type = Type::fixed(Base::Binary, precision);
    Expr*& gathered = highBits_[{precision, bits}];
    if (gathered == nullptr) gathered = c_.temporary(type);
    Expr* biased = c_.make(Op::Add, type, {&operand, c_.constant(type, int64_t{1} << bits)});
    tests.push_back(c_.assign(gathered, c_.either(gathered, biased)));
    return true;
  }

  Composer& c_;
  /// By the precision of the operands, and the bits that they may have.
  llvm::MapVector<std::pair<int, int>, Expr*> highBits_;
};

}  // namespace

std::optional<Attempt> attemptIntegers(Composer& c, const Statements& strip) {
  const CountedLoop loop = *asCounted(*strip.front());
  bool isSuitable = true;
  forEachExpression(strip, [&](const Expr& expr) { isSuitable &= !isUnsuitable(expr); });
  if (!isSuitable || !arePassesIndependent(loop.work)) return std::nullopt;
  return Confiner(c).confine(strip, loop);
}

}  // namespace pl1
