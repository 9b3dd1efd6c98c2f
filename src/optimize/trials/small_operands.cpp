#include "optimize/trials/small_operands.h"

#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/STLExtras.h>

#include <bit>

#include "optimize/loops.h"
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

/// What is still checked, or what vector instructions cannot do.
bool isUnsuitable(const Expr& expr) {
  const bool dividesData = (expr.op == Op::Divide || expr.op == Op::Remainder) &&
                           hasPart(expr, [](const Expr& part) { return part.op == Op::Reference; });
  return hasChecks(expr) || dividesData || isFloat(expr) || expr.type.isUnsigned;
}

class Confiner {
 public:
  explicit Confiner(Composer& composer) : c_(composer) {}

  Statements confineStrip(const Statements& strip) {
    const llvm::ArrayRef<Statement*> checked = asCounted(*strip.front())->work;
    Statements work;
    Statements before;
    for (Statement* statement : checked) {
      if (statement->kind != StatementKind::Assign) return {};
      if (!confineAssignment(*statement, work, before)) return {};
      work.push_back(statement);
    }
    if (highBits_.empty() || countParts(strip, isUnsuitable) != 0) return {};
    Statements& body = strip.front()->body;
    const auto start = body.begin() + (checked.begin() - body.data());
    body.insert(body.erase(start, start + std::ssize(checked)), work.begin(), work.end());

    Statements confined;
    Expr* isLarge = c_.boolean(false);
    for (auto [form, gathered] : highBits_) {
      Expr* zero = c_.zero(gathered->type);
      Expr* excess = c_.make(Op::ShiftRight, gathered->type, {gathered, c_.index(form.second + 1)});
      confined.push_back(c_.assign(gathered, zero));
      isLarge = c_.either(isLarge, c_.compare(Op::NotEqual, excess, zero));
    }
    llvm::append_range(confined, before);
    llvm::append_range(confined, strip);
    confined.push_back(failingIf(c_, isLarge));
    return confined;
  }

 private:
  bool confineAssignment(const Statement& assignment, Statements& work, Statements& before) {
    if (!hasPart(*assignment.operands[1], hasChecks)) return true;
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

Statements withSmallOperands(Composer& c, const Statements& strip) {
  return Confiner(c).confineStrip(strip);
}

}  // namespace pl1
