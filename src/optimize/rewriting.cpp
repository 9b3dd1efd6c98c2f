#include "optimize/rewriting.h"

#include <llvm/ADT/STLExtras.h>

#include "ir/walk.h"

namespace pl1 {
namespace {

struct Rewriting {
  Program& program;
  Block& block;
  StatementKind kind;
  Rewriter rewrite;

  Statements offer(Statement& statement, const Statements& before) const {
    Site site{{program, block, statement.location}, before};
    const size_t symbols = block.symbols.size();
    Statements others = rewrite(site, statement);
    if (others.empty()) block.symbols.resize(symbols);
    return others;
  }

  void run(Statements& statements) const {
    Statements rewritten;
    for (Statement* statement : statements) {
      const Statements others =
          statement->kind == kind ? offer(*statement, rewritten) : Statements{};
      llvm::append_range(rewritten, others);
      if (!others.empty()) continue;
      run(statement->body);
      run(statement->otherwise);
      rewritten.push_back(statement);
    }
    statements = std::move(rewritten);
  }
};

}  // namespace

void rewriteStatements(Program& program, StatementKind kind, Rewriter rewrite) {
  forEachBlock(*program.root,
               [&](Block& block) { Rewriting{program, block, kind, rewrite}.run(block.body); });
}

Copier::Copier(Composer& composer, const Statements& statements) : c_(composer) {
  forEachStatement(statements, [&](const Statement& statement) {
    if (statement.kind == StatementKind::Label) labels_[statement.symbol] = &c_.newLabel();
  });
}

Expr* Copier::copy(Expr* expr) {
  if (expr->op == Op::Variable && values_.contains(expr->symbol)) return values_[expr->symbol];
  if (expr->operands.empty() && expr->op != Op::Case) return expr;
  Expr* twin = c_.program.newExpr(expr->op);
  *twin = *expr;
  if (Symbol* label = labels_.lookup(expr->symbol)) twin->symbol = label;
  for (Expr*& operand : twin->operands) operand = copy(operand);
  return twin;
}

Statement* Copier::copy(const Statement& statement) {
  Statement* twin = c_.program.newStatement(statement.kind, statement.location);
  twin->symbol = labels_.contains(statement.symbol) ? labels_[statement.symbol] : statement.symbol;
  for (Expr* operand : statement.operands) twin->operands.push_back(copy(operand));
  twin->body = copy(statement.body);
  twin->otherwise = copy(statement.otherwise);
  return twin;
}

Statements Copier::copy(const Statements& statements) {
  Statements twins;
  for (const Statement* statement : statements) twins.push_back(copy(*statement));
  return twins;
}

}  // namespace pl1
