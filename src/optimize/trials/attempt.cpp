#include "optimize/trials/attempt.h"

#include <llvm/ADT/SetVector.h>

#include "ir/walk.h"

namespace pl1 {
namespace {

bool isPlainType(const Type& type) {
  if (type.isComplex) return false;
  if (type.kind == Kind::Float)
    return type.format == FloatFormat::Single || type.format == FloatFormat::Double;
  if (type.kind == Kind::Fixed)
    return type.isInteger() && type.base == Base::Binary &&
           type.precision <= Type::index().precision;
  return type == Type::boolean() || type.kind == Kind::Pointer;
}

}  // namespace

bool isPlainOperator(const Expr& expr) {
  using enum Op;
  switch (expr.op) {
    case Constant: return true;
    case Reference:
      return isPlainType(expr.type) && expr.type.isArithmetic() && isZero(expr.operands[2]);
    case Math: return isPlainType(expr.type) && expr.name.text() == "sqrt";
    case Convert:
    case Reinterpret:
      return isPlainType(expr.type) &&
             (expr.operands[0]->type.kind != Kind::Float || expr.type.kind == Kind::Float);
    case Remainder:
    case Choose: return isPlainType(expr.type) && expr.type.kind != Kind::Float;
    default:
      return isPlainType(expr.type) &&
             llvm::is_contained(
                 {Variable, Storage, BytePart, Add,  Subtract,    Multiply, Divide,
                  Negate,   Abs,     Min,      Max,  Narrow,      And,      Or,
                  Not,      Equal,   NotEqual, Less, LessOrEqual, Greater,  GreaterOrEqual},
                 expr.op);
  }
}

llvm::SmallVector<Symbol*> resultsOf(const Statements& strip) {
  llvm::SmallSetVector<Symbol*, 8> results;
  forEachStatement(strip, [&](const Statement& statement) {
    Symbol* variable = assignedVariable(statement);
    if (variable != nullptr && !variable->isReadOnly) results.insert(variable);
  });
  return {results.begin(), results.end()};
}

}  // namespace pl1
