#include "optimize/abnormality.h"

#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/STLExtras.h>

#include "ir/builder.h"
#include "ir/walk.h"
#include "target/validity.h"

namespace pl1 {
namespace {

struct Accesses {
  std::vector<Expr*> references;
  bool isAbnormal = false;
};

/// Whether a reference is to all of the scalar at whose storage it starts.
bool isWhole(const Expr& reference, const Symbol& symbol, const Machine& machine) {
  if (!isZero(reference.operands[1]) || !isZero(reference.operands[2]) || symbol.ownRank() != 0)
    return false;
  if (reference.type.kind != Kind::Word)
    return reference.type == symbol.type && !symbol.type.isString();
  if (!symbol.type.isString() || symbol.type.varying != Varying::No) return false;
  int unit = symbol.type.kind == Kind::Bit ? 1 : machine.byteBits;
  return constantInteger(symbol.length).value_or(0) * unit == reference.type.precision;
}

/// Whether a store and a load of `type` could change this value.
bool canChangeInStorage(const Expr& value, const Type& type, const Machine& machine) {
  if (type.isComplex) return false;
  if (type.kind == Kind::Float)
    return type.format != FloatFormat::Decimal && machine.id != Machine::Id::Native;
  if (type.kind != Kind::Fixed || type.base != Base::Binary) return false;
  if (value.cannotOverflow && value.type == type.asValue() && value.type != Type::index())
    return false;
  return type.isUnsigned || machine.layoutOf(type).fixedBits < machine.valueBits(type);
}

/// Whether this copies a member of a structure to a declared variable, which must then be able to
/// hold whatever bytes a record had there.
bool copiesCheckedField(const Statement& store, const Machine& machine) {
  const Expr& target = *store.operands[0];
  const Expr& source = *store.operands[1];
  return target.op == Op::Reference && target.operands[0]->op == Op::Storage &&
         target.operands[0]->symbol->declaredBy != DeclaredBy::Compiler &&
         source.op == Op::Reference && source.symbol != nullptr &&
         source.symbol->parent != nullptr && isCheckedOnLoad(source.type, machine) &&
         target.type.asValue() == source.type.asValue();
}

class Analysis {
 public:
  explicit Analysis(Program& program) : program_(program) {}

  void run() {
    forEachStatement(*program_.root, [&](Statement& statement) {
      for (Expr* operand : statement.operands) visit(*operand, false);
      if (statement.kind != StatementKind::Assign) return;
      stores_.push_back(&statement);
      if (copiesCheckedField(statement, program_.target.machine)) {
        accesses_[statement.operands[0]->operands[0]->symbol].isAbnormal = true;
      }
    });
    Builder build(program_);
    for (Statement* store : stores_) {
      const Expr& target = *store->operands[0];
      if (target.op == Op::Reference && isNormal(*target.operands[0])) {
        store->operands[1] =
            asStored(build, store->operands[1], target.type, program_.target.machine);
      }
    }
    for (auto& [symbol, accesses] : accesses_) {
      if (!accesses.isAbnormal) makeNormal(*symbol, accesses.references);
    }
  }

 private:
  bool isNormal(const Expr& base) {
    return base.op == Op::Storage && !accesses_[base.symbol].isAbnormal;
  }

  void visit(Expr& expr, bool isAddressed) {
    if (expr.op == Op::Storage) accesses_[expr.symbol].isAbnormal = true;
    llvm::ArrayRef<Expr*> operands = expr.operands;
    if (expr.op == Op::Reference && operands.front()->op == Op::Storage) {
      Symbol& symbol = *operands.front()->symbol;
      Accesses& accesses = accesses_[&symbol];
      accesses.references.push_back(&expr);
      accesses.isAbnormal = accesses.isAbnormal || isAddressed || symbol.isExternal ||
                            symbol.isNormal || symbol.type.isComplex ||
                            !isWhole(expr, symbol, program_.target.machine);
      operands = operands.drop_front();
    }
    for (Expr* operand : operands) visit(*operand, expr.op == Op::Address);
  }

  static void makeNormal(Symbol& symbol, llvm::ArrayRef<Expr*> references) {
    symbol.isNormal = true;
    if (symbol.type.isString()) symbol.type = references.front()->type;
    for (Expr* reference : references) {
      reference->op = Op::Variable;
      reference->type = symbol.type.asValue();
      reference->symbol = &symbol;
      reference->operands.clear();
    }
  }

  Program& program_;
  llvm::MapVector<Symbol*, Accesses> accesses_;
  std::vector<Statement*> stores_;
};

}  // namespace

Expr* asStored(Builder& build, Expr* value, const Type& type, const Machine& machine) {
  return canChangeInStorage(*value, type, machine) ? build.make(Op::Narrow, type, {value}) : value;
}

void findNormalVariables(Program& program) { Analysis(program).run(); }

}  // namespace pl1
