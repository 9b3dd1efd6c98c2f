// Copying statements, and putting others in their place.

#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include "optimize/composer.h"

namespace pl1 {

/// Composes at the place of a statement.
struct Site : Composer {
  /// The statements before that one in its list.
  llvm::ArrayRef<Statement*> before;
};

/// Gives what is to stand for a statement, or nothing to leave it as it is.
using Rewriter = llvm::function_ref<Statements(Site& site, Statement& statement)>;

/// Offers each statement of one kind to `rewrite`, outer ones first. Those within one that has been
/// rewritten are not offered.
void rewriteStatements(Program& program, StatementKind kind, Rewriter rewrite);

/// Copies statements. The labels that they place are replaced with new ones.
class Copier {
 public:
  Copier(Composer& composer, const Statements& statements);
  virtual ~Copier() = default;
  Copier(const Copier&) = delete;
  Copier& operator=(const Copier&) = delete;

  /// In the copy, each use of `variable` is `value`.
  void substitute(const Symbol& variable, Expr* value) { values_[&variable] = value; }

  virtual Expr* copy(Expr* expr);
  virtual Statement* copy(const Statement& statement);
  virtual Statements copy(const Statements& statements);

 protected:
  Composer& c_;

 private:
  llvm::DenseMap<const Symbol*, Expr*> values_;
  llvm::DenseMap<const Symbol*, Symbol*> labels_;
};

}  // namespace pl1
