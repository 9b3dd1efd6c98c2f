#include "optimize/sweep.h"

#include <llvm/ADT/STLExtras.h>

#include "ir/walk.h"

namespace pl1 {
namespace {

/// Integers of up to so many bits can be added and compared as indexes without overflow.
constexpr int widestLinear = 62;
/// Index arithmetic takes for granted that it cannot overflow. Far beyond the end of any array it
/// can, so a control variable is followed only within so many bits.
constexpr int widestFollowed = 40;

bool areComparable(const Ends& a, const Ends& b) {
  return a.isInvariant() || b.isInvariant() || a.along == b.along;
}

}  // namespace

Volatiles findVolatiles(const Program& program) {
  Volatiles volatiles;
  forEachBlock(*program.root, [&](Block& block) {
    forEachStatement(block.body, [&](const Statement& statement) {
      const Symbol* variable = assignedVariable(statement);
      if (variable != nullptr && (variable->storage == StorageClass::Static ||
                                  &variable->block->function() != &block.function())) {
        volatiles.insert(variable);
      }
    });
  });
  forEachExpression(*program.root, [&](const Expr& expr) {
    if (expr.op == Op::Storage || (expr.op == Op::Variable && expr.symbol->isExternal))
      volatiles.insert(expr.symbol);
  });
  return volatiles;
}

Sweep::Sweep(Builder& build, const Statements& statements, const Volatiles& volatiles)
    : build_(build), volatiles_(volatiles), guard_(build.boolean(true)) {
  countAssignments(statements, 1);
}

void Sweep::countAssignments(llvm::ArrayRef<Statement*> statements, int change) {
  forEachStatement(statements, [&](const Statement& statement) {
    if (const Symbol* variable = assignedVariable(statement)) assignments_[variable] += change;
  });
}

std::optional<Ends> Sweep::enter(const CountedLoop& loop, Expr& limit) {
  return follow(loop, build_.reinterpret(build_.variable(*loop.variable), Type::index()), limit);
}

std::optional<Ends> Sweep::enter(const CountedLoop& loop, Expr& limit,
                                 llvm::ArrayRef<Statement*> before) {
  Expr* first = firstValue(loop, before);
  return follow(loop, first != nullptr ? invariantValue(*first) : nullptr, limit);
}

std::optional<Ends> Sweep::follow(const CountedLoop& loop, Expr* first, Expr& limit) {
  bool isDisturbed = volatiles_.contains(loop.variable);
  forEachStatement(loop.work, [&](const Statement& statement) {
    isDisturbed |= assignedVariable(statement) == loop.variable;
  });
  Expr* last = first == nullptr || isDisturbed ? nullptr : invariantValue(limit);
  if (last == nullptr) return std::nullopt;
  const Ends passes{first, last, loop.variable};
  if (loop.old != nullptr && bitsOf(loop.variable->type) > widestFollowed)
    requireFit(passes, Type::fixed(Base::Binary, widestFollowed));
  known_[loop.variable] = passes;
  if (loop.old != nullptr) known_[loop.old] = passes;
  return passes;
}

void Sweep::leave(const CountedLoop& loop) {
  known_.erase(loop.variable);
  known_.erase(loop.old);
}

Expr* Sweep::invariantValue(Expr& expr) {
  const std::optional<Ends> found = ends(expr);
  return found && found->isInvariant() ? found->first : nullptr;
}

bool Sweep::isInvariant(const Expr& expr) const {
  if (expr.op == Op::Variable)
    return assignmentsTo(*expr.symbol) == 0 && !volatiles_.contains(expr.symbol);
  using enum Op;
  if (expr.op == Convert && isFloat(expr) && !hasChecks(expr))
    return isInvariant(*expr.operands[0]);
  return llvm::is_contained(
             {Constant, Storage, BytePart, Reinterpret, Or, Equal, Less, Greater, GreaterOrEqual},
             expr.op) &&
         llvm::all_of(expr.operands, [&](const Expr* operand) { return isInvariant(*operand); });
}

void Sweep::require(Op comparison, const Ends& a, const Ends& b) {
  guard_ = build_.both(guard_, build_.compare(comparison, a.first, b.first));
  if (!a.isInvariant() || !b.isInvariant())
    guard_ = build_.both(guard_, build_.compare(comparison, a.last, b.last));
}

/// Requires that a result is within its precision, so that it neither wraps nor raises.
void Sweep::requireFit(const Ends& value, const Type& type) {
  int64_t largest = 1;
  for (int i = 0; i < type.precision; ++i) largest *= type.base == Base::Binary ? 2 : 10;
  Expr* high = build_.index(largest - 1);
  Expr* low = build_.index(type.isUnsigned ? 0 : 1 - largest);
  require(Op::LessOrEqual, value, {high, high});
  require(Op::GreaterOrEqual, value, {low, low});
}

std::optional<Ends> Sweep::endsOfOperator(Expr& expr) {
  const std::optional<Ends> a = findEnds(*expr.operands[0]);
  if (!a || expr.operands.size() == 1) return a;
  const std::optional<Ends> b = findEnds(*expr.operands[1]);
  if (!b || !areComparable(*a, *b)) return std::nullopt;
  const Symbol* along = a->isInvariant() ? b->along : a->along;
  bool isLinear = along == nullptr || expr.op == Op::Add || expr.op == Op::Subtract;
  if (expr.op == Op::Multiply) {
    const int bits = bitsOf(expr.operands[0]->type) + bitsOf(expr.operands[1]->type);
    isLinear =
        (a->isInvariant() || b->isInvariant()) && (bits <= widestLinear || expr.cannotOverflow);
  }
  if (!isLinear) return std::nullopt;
  if (expr.type == Type::index() && !expr.cannotOverflow) {
    // The program's own 63-bit arithmetic can overflow, so its operands must be shorter.
    for (const Ends& operand : {*a, *b})
      requireFit(operand, Type::fixed(Base::Binary, widestLinear));
  }
  const auto apply = [&](Expr* x, Expr* y) { return build_.make(expr.op, Type::index(), {x, y}); };
  Expr* first = apply(a->first, b->first);
  return Ends{first, along == nullptr ? first : apply(a->last, b->last), along};
}

std::optional<Ends> Sweep::findEnds(Expr& expr) {
  const bool isIndex = expr.type == Type::index();
  if (!expr.type.isInteger() || (bitsOf(expr.type) > widestLinear && !isIndex)) return std::nullopt;
  if (expr.op == Op::Variable && known_.contains(expr.symbol)) return known_[expr.symbol];
  if (isInvariant(expr)) {
    Expr* value = build_.reinterpret(&expr, Type::index());
    return Ends{value, value};
  }
  using enum Op;
  if (!llvm::is_contained({Convert, Narrow, Add, Subtract, Multiply, Min, Max}, expr.op))
    return std::nullopt;
  const std::optional<Ends> value = endsOfOperator(expr);
  if (value && !isIndex) requireFit(*value, expr.type);
  return value;
}

std::optional<Ends> Sweep::ends(Expr& expr) {
  Expr* before = guard_;
  const std::optional<Ends> found = findEnds(expr);
  if (!found) guard_ = before;
  return found;
}

bool Sweep::findRefutation(Expr& test) {
  if (isInvariant(test)) {
    guard_ = build_.both(guard_, build_.invert(&test));
    return true;
  }
  if (test.op == Op::Or)
    return findRefutation(*test.operands[0]) && findRefutation(*test.operands[1]);
  if (test.op != Op::Less && test.op != Op::Greater) return false;
  const std::optional<Ends> a = findEnds(*test.operands[0]);
  const std::optional<Ends> b = findEnds(*test.operands[1]);
  if (!a || !b || !areComparable(*a, *b)) return false;
  require(test.op == Op::Less ? Op::GreaterOrEqual : Op::LessOrEqual, *a, *b);
  return true;
}

bool Sweep::refute(Expr& test) {
  Expr* before = guard_;
  const bool isRefuted = findRefutation(test);
  if (!isRefuted) guard_ = before;
  return isRefuted;
}

}  // namespace pl1
