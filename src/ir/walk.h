// Walks over the tree, before translation or after it. Each visits a node before those within it.

#pragma once

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLFunctionalExtras.h>

#include <vector>

#include "ir/tree.h"

namespace pl1 {

using StatementVisitor = llvm::function_ref<void(Statement&)>;
using ExpressionVisitor = llvm::function_ref<void(Expr&)>;

/// Visits `block` and the blocks within it, but not those that `visit` adds to the one it is given.
inline void forEachBlock(Block& block, llvm::function_ref<void(Block&)> visit) {
  const std::vector<Block*> children = block.children;
  visit(block);
  for (Block* child : children) forEachBlock(*child, visit);
}

/// Visits `symbol` and its members at all depths.
inline void forEachItem(Symbol& symbol, llvm::function_ref<void(Symbol&)> visit) {
  visit(symbol);
  for (Symbol* member : symbol.members) forEachItem(*member, visit);
}

/// Visits statements and those within them, but not those of other blocks.
inline void forEachStatement(llvm::ArrayRef<Statement*> statements, StatementVisitor visit) {
  for (Statement* statement : statements) {
    visit(*statement);
    forEachStatement(statement->body, visit);
    forEachStatement(statement->otherwise, visit);
  }
}

/// Visits the statements of `block` and of all blocks within it.
inline void forEachStatement(const Block& block, StatementVisitor visit) {
  forEachStatement(block.body, visit);
  for (const Block* child : block.children) forEachStatement(*child, visit);
}

/// Visits a lowered expression and its operands. One that is shared is visited at each use.
inline void forEachExpression(Expr& expr, ExpressionVisitor visit) {
  visit(expr);
  for (Expr* operand : expr.operands) forEachExpression(*operand, visit);
}

/// Visits the lowered expressions of statements and of those within them.
inline void forEachExpression(llvm::ArrayRef<Statement*> statements, ExpressionVisitor visit) {
  forEachStatement(statements, [&](const Statement& statement) {
    for (Expr* operand : statement.operands) forEachExpression(*operand, visit);
  });
}

/// Visits the lowered expressions of `block` and of all blocks within it.
inline void forEachExpression(const Block& block, ExpressionVisitor visit) {
  forEachExpression(block.body, visit);
  for (const Block* child : block.children) forEachExpression(*child, visit);
}

}  // namespace pl1
