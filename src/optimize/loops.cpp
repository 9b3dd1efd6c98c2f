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
    return --room >= 0 && statement->kind != StatementKind::Begin && !isSourceLabel &&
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

Symbol* assignedVariable(const Statement& statement) {
  const bool isAssignment = statement.kind == StatementKind::Assign;
  return isAssignment && statement.operands[0]->op == Op::Variable ? statement.operands[0]->symbol
                                                                   : nullptr;
}

bool hasPart(const Expr& expr, llvm::function_ref<bool(const Expr&)> predicate) {
  return predicate(expr) ||
         llvm::any_of(expr.operands, [&](const Expr* part) { return hasPart(*part, predicate); });
}

}  // namespace pl1
