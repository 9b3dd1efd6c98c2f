#include "optimize/conditional_sums.h"

#include "optimize/loops.h"
#include "optimize/rewriting.h"

namespace pl1 {
namespace {

/// Whether every value that a variable of this type can hold is within its precision.
bool fillsStorage(const Type& type, const Machine& machine) {
  return type.isInteger() && type.base == Base::Binary && !type.isUnsigned &&
         machine.layoutOf(type).fixedBits == type.precision + 1;
}

bool isCheckedSum(const Statement& statement, const Machine& machine) {
  const Symbol* total = assignedVariable(statement);
  if (total == nullptr || !fillsStorage(total->type, machine)) return false;
  const Expr* value = statement.operands[1];
  if (value->op == Op::Narrow) value = value->operands[0];
  if (value->op != Op::Convert || !value->checks.any() || value->type != total->type.asValue())
    return false;
  const Expr& sum = *value->operands[0];
  return (sum.op == Op::Add || sum.op == Op::Subtract) && !sum.checks.any() &&
         areAlike(sum.operands[0], statement.operands[0]) &&
         (sum.operands[1]->op == Op::Variable || isConstant(sum.operands[1]));
}

Statements flatten(Composer& c, const Statement& choice) {
  if (choice.body.size() != 1 || !choice.otherwise.empty() ||
      !isCheckedSum(*choice.body.front(), c.program.target.machine)) {
    return {};
  }

  Statement* assignment = Copier(c, {}).copy(*choice.body.front());
  Expr* sum = assignment->operands[1];
  while (sum->operands.size() == 1) sum = sum->operands[0];
  Expr* truth = c.temporary(Type::boolean());
  sum->operands[1] = c.choose(truth, sum->operands[1], c.zero(sum->operands[1]->type));
  return {c.assign(truth, choice.operands[0]), assignment};
}

}  // namespace

void flattenConditionalSums(Program& program) {
  rewriteStatements(program, StatementKind::If, flatten);
}

}  // namespace pl1
