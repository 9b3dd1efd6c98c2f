#include "optimize/trials/dropping.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

#include "ir/walk.h"
#include "optimize/aliasing.h"
#include "optimize/loops.h"

namespace pl1 {
namespace {

bool isUsedBy(const Statement& assignment, const Expr& data) {
  return hasPart(*assignment.operands[1], [&](const Expr& part) { return areAlike(&part, &data); });
}

bool mayOverlap(const Expr& a, const Expr& b) {
  if (a.op != b.op) return false;
  return a.op == Op::Variable ? a.symbol == b.symbol : mayAlias(a.number, b.number);
}

/// Whether a subscript has two variables that the strip changes. They may make up for each other.
bool mixesVariables(const Expr& offset, const Statements& strip) {
  llvm::DenseSet<const Symbol*> changed;
  forEachStatement(strip, [&](const Statement& s) { changed.insert(assignedVariable(s)); });
  const auto changes = [&](const Expr& e) {
    return e.op == Op::Variable && changed.contains(e.symbol);
  };
  const auto isMixture = [&](const Expr& e) {
    return e.operands.size() == 2 && hasPart(*e.operands[0], changes) &&
           hasPart(*e.operands[1], changes);
  };
  return hasPart(offset,
                 [&](const Expr& e) { return e.op == Op::Multiply && hasPart(e, isMixture); });
}

/// Whether each element that `assignment` stores into is its own, to be overwritten by no other
/// pass and no later statement.
class Ownership {
 public:
  explicit Ownership(const Statement& assignment) : assignment_(assignment) {}

  /// `isDistinct` tells whether the element differs in each pass of the loops around `statements`.
  bool holdsIn(const Statements& statements, bool isDistinct) {
    const Expr& element = *assignment_.operands[0];
    return llvm::all_of(statements, [&](const Statement* statement) {
      if (const std::optional<CountedLoop> loop = asCounted(*statement))
        return holdsIn(statement->body,
                       isDistinct && stepsWith(*element.operands[1], *loop->variable));
      if (statement->kind != StatementKind::Assign || !mayOverlap(*statement->operands[0], element))
        return true;
      const bool isLater = isPassed_;
      isPassed_ |= statement == &assignment_;
      return areAlike(statement->operands[0], &element) &&
             (isUsedBy(*statement, element) || (isDistinct && !isLater));
    });
  }

 private:
  const Statement& assignment_;
  bool isPassed_ = false;
};

/// Whether one of the assignments among `later` uses a variable before anything sets it again.
bool isUsedNext(const Expr& variable, llvm::ArrayRef<Statement*> later) {
  for (Statement* next : later) {
    if (next->kind == StatementKind::Assign && isUsedBy(*next, variable)) return true;
    bool isSet = false;
    forEachStatement(next,
                     [&](const Statement& s) { isSet |= assignedVariable(s) == variable.symbol; });
    if (isSet) break;
  }
  return false;
}

}  // namespace

bool couldBeDropped(const Statement& assignment, llvm::ArrayRef<Statement*> later,
                    const Statements& strip) {
  const Expr& target = *assignment.operands[0];
  const Op source = assignment.operands[1]->op;
  if (!isFloat(target) || source == Op::Reference || source == Op::Constant) return false;
  if (target.op == Op::Variable && isUsedNext(target, later)) return false;
  if (target.op == Op::Reference &&
      Ownership(assignment).holdsIn(strip, !mixesVariables(*target.operands[1], strip))) {
    return false;
  }
  bool isOnlyUpdated = true;
  forEachStatement(strip, [&](const Statement& other) {
    if (other.kind == StatementKind::Assign && mayOverlap(*other.operands[0], target))
      isOnlyUpdated &= isUsedBy(other, *other.operands[0]);
  });
  return !isOnlyUpdated;
}

}  // namespace pl1
