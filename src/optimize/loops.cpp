#include "optimize/loops.h"

#include <llvm/ADT/STLExtras.h>

#include "ir/routines.h"
#include "ir/walk.h"

namespace pl1 {
namespace {

/// A longer loop is not worth having twice.
constexpr int mostStatements = 200;

bool isExit(const Statement& test) {
  return test.kind == StatementKind::If && test.otherwise.empty() && !test.body.empty() &&
         test.body.back()->kind == StatementKind::Jump && test.operands[0]->operands.size() == 2;
}

bool canCopy(const Statements& statements, int& room) {
  return llvm::all_of(statements, [&](const Statement* statement) {
    const bool isSourceLabel = statement->kind == StatementKind::Label &&
                               statement->symbol->declaredBy != DeclaredBy::Compiler;
    --room;
    return room >= 0 && statement->kind != StatementKind::Begin && !isSourceLabel &&
           canCopy(statement->body, room) && canCopy(statement->otherwise, room);
  });
}

}  // namespace

std::optional<CountedLoop> asCounted(const Statement& loop) {
  constexpr size_t tailLength = 3;
  const llvm::ArrayRef<Statement*> body = loop.body;
  if (loop.kind != StatementKind::Loop || body.size() < tailLength ||
      body.back()->kind != StatementKind::Assign) {
    return std::nullopt;
  }
  const Expr& variable = *body.back()->operands[0];
  const Expr& next = *body.back()->operands[1];
  if (variable.op != Op::Variable || next.op != Op::Add || !next.cannotOverflow)
    return std::nullopt;
  const std::optional<int64_t> step = constantInteger(next.operands[1]);
  if (areAlike(next.operands[0], &variable)) {
    Statement* test = body.front();
    if (step != 1 || !isExit(*test) || test->operands[0]->op != Op::Greater ||
        !areAlike(test->operands[0]->operands[0], &variable)) {
      return std::nullopt;
    }
    return CountedLoop{variable.symbol, nullptr, 1, test, body.drop_front().drop_back()};
  }
  const Statement& save = *body.end()[-3];
  Statement* test = body.end()[-2];
  if (!step || !isExit(*test) || assignedVariable(save) == nullptr ||
      !areAlike(save.operands[1], &variable) || !areAlike(save.operands[0], next.operands[0])) {
    return std::nullopt;
  }
  return CountedLoop{variable.symbol, save.operands[0]->symbol, *step, test,
                     body.drop_back(tailLength)};
}

Expr* firstValue(const CountedLoop& loop, llvm::ArrayRef<Statement*> before) {
  if (!before.empty() && skipsTo(*before.back()) != nullptr) before = before.drop_back();
  const bool isSet = !before.empty() && assignedVariable(*before.back()) == loop.variable;
  return isSet ? before.back()->operands[1] : nullptr;
}

const Symbol* skipsTo(const Statement& statement) {
  return isExit(statement) && statement.body.size() == 1 ? statement.body.front()->symbol : nullptr;
}

bool isWorthCopying(const Statement& loop) {
  int room = mostStatements;
  return canCopy(loop.body, room);
}

bool isInnermost(const Statement& loop) {
  bool hasLoop = false;
  forEachStatement(loop.body,
                   [&](const Statement& s) { hasLoop |= s.kind == StatementKind::Loop; });
  return !hasLoop;
}

bool isCheck(const Statement& statement) {
  if (statement.kind != StatementKind::If || !statement.otherwise.empty() ||
      statement.body.empty() || statement.body.front()->kind != StatementKind::Evaluate) {
    return false;
  }
  const Expr& call = *statement.body.front()->operands[0];
  return call.op == Op::Runtime && findRoutine(call.name.text())->effect >= Effect::Raises;
}

bool stepsWith(const Expr& offset, const Symbol& variable) {
  if (offset.op == Op::Variable) return offset.symbol == &variable;
  if (offset.op == Op::Convert)
    return offset.type == Type::index() && stepsWith(*offset.operands[0], variable);
  if (!offset.cannotOverflow) return false;
  const auto isVariable = [&](const Expr& e) {
    return e.op == Op::Variable && e.symbol == &variable;
  };
  bool isFirst = hasPart(*offset.operands[0], isVariable);
  const Expr& other = *offset.operands[isFirst ? 1 : 0];
  // What the program itself multiplies by is converted from another type, and might be zero.
  bool isMultiplier = other.op == Op::Variable ? other.symbol->declaredBy == DeclaredBy::Compiler
                                               : isConstant(&other);
  return !hasPart(other, isVariable) && (offset.op != Op::Multiply || isMultiplier) &&
         stepsWith(*offset.operands[isFirst ? 0 : 1], variable);
}

Expr* runningSum(const Statement& assignment) {
  if (assignedVariable(assignment) == nullptr) return nullptr;
  const auto isTotal = [&](const Expr& part) { return areAlike(&part, assignment.operands[0]); };
  Expr* sum = assignment.operands[1];
  while (sum->op == Op::Convert || sum->op == Op::Narrow) sum = sum->operands[0];
  const bool isSum = (sum->op == Op::Add || sum->op == Op::Subtract) &&
                     isTotal(*sum->operands[0]) && !hasPart(*sum->operands[1], isTotal);
  return isSum ? sum : nullptr;
}

bool arePassesIndependent(llvm::ArrayRef<Statement*> work) {
  return llvm::all_of(llvm::enumerate(work), [&](const auto& item) {
    const Statement& statement = *item.value();
    if (statement.kind != StatementKind::Assign) return true;
    const Expr& target = *statement.operands[0];
    if (target.op != Op::Variable) {
      return countParts(work, [&](const Expr& part) {
               return part.op == target.op && areAlike(part.operands[0], target.operands[0]) &&
                      !areAlike(&part, &target);
             }) == 0;
    }
    const auto isTarget = [&](const Expr& part) { return areAlike(&part, &target); };
    if (!isFloat(target) && runningSum(statement) != nullptr)
      return countParts(work, isTarget) == 2;
    const auto setsTarget = [&](const Statement* s) {
      return assignedVariable(*s) == target.symbol;
    };
    return llvm::any_of(work.take_front(item.index()), setsTarget) ||
           countParts(work.take_front(item.index() + 1), isTarget) == 1;
  });
}

int countParts(llvm::ArrayRef<Statement*> statements, ExpressionTest test) {
  int count = 0;
  forEachExpression(statements, [&](const Expr& part) { count += test(part) ? 1 : 0; });
  return count;
}

Symbol* assignedVariable(const Statement& statement) {
  const bool isAssignment = statement.kind == StatementKind::Assign;
  return isAssignment && statement.operands[0]->op == Op::Variable ? statement.operands[0]->symbol
                                                                   : nullptr;
}

bool hasPart(const Expr& expr, ExpressionTest test) {
  return test(expr) ||
         llvm::any_of(expr.operands, [&](const Expr* part) { return hasPart(*part, test); });
}

}  // namespace pl1
