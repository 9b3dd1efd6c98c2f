#include "optimize/connected_arrays.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

#include "ir/walk.h"
#include "optimize/loops.h"
#include "optimize/rewriting.h"

namespace pl1 {
namespace {

/// For the variable that holds a last multiplier, its value when the array is connected.
using Steps = llvm::DenseMap<const Symbol*, Expr*>;

Steps findSteps(const Program& program) {
  Steps steps;
  forEachBlock(*program.root, [&](const Block& block) {
    for (const Symbol* symbol : block.symbols) {
      if (symbol->savedMultipliers.empty() || !symbol->type.isArithmetic()) continue;
      Expr* step = symbol->array.dimensions.back().multiplier;
      if (isConstant(step)) steps[symbol->savedMultipliers.back()] = step;
    }
  });
  return steps;
}

/// Whether a loop only computes and stores. Its one test is the one that ends it.
bool couldBeVectorized(const Statement& loop) {
  int tests = 0;
  bool isSimple = true;
  forEachStatement(loop.body, [&](const Statement& s) { tests += s.kind == StatementKind::If; });
  forEachExpression(loop.body,
                    [&](const Expr& e) { isSimple &= e.op != Op::Call && e.op != Op::Runtime; });
  return isSimple && tests == 1;
}

Statements specialize(Composer& c, Statement& loop, const Steps& steps) {
  if (!isWorthCopying(loop) || !isInnermost(loop) || !couldBeVectorized(loop)) return {};
  Copier copier(c, loop.body);
  Expr* guard = c.boolean(true);
  llvm::DenseSet<const Symbol*> tested;
  forEachExpression(loop.body, [&](Expr& expr) {
    Expr* step = expr.op == Op::Variable ? steps.lookup(expr.symbol) : nullptr;
    if (step == nullptr || !tested.insert(expr.symbol).second) return;
    guard = c.both(guard, c.compare(Op::Equal, &expr, step));
    copier.substitute(*expr.symbol, step);
  });
  if (tested.empty()) return {};
  return {c.when(guard, {copier.copy(loop)}, {&loop})};
}

}  // namespace

void specializeConnectedArrays(Program& program) {
  const Steps steps = findSteps(program);
  if (steps.empty()) return;
  rewriteStatements(program, StatementKind::Loop,
                    [&](Composer& c, Statement& loop) { return specialize(c, loop, steps); });
}

}  // namespace pl1
