#include "optimize/trials/room.h"

#include <llvm/ADT/STLExtras.h>

namespace pl1 {
namespace {

/// The variable that starts at the base of a reference, or null.
const Symbol* variableAtBase(const Expr& reference) {
  const Expr* base = reference.operands[0];
  if (base->op == Op::BytePart) base = base->operands[0];
  if (base->op == Op::Storage) return base->symbol;
  if (base->op != Op::Variable || reference.symbol == nullptr) return nullptr;
  const Symbol& root = reference.symbol->root();
  return root.locator == base->symbol || root.storage == StorageClass::Based ? &root : nullptr;
}

/// A layout expression of `variable`, with the values that its extents were given.
Expr* withSavedExtents(Builder& build, const Symbol& variable, Expr* layout) {
  if (layout->op == Op::Extent) return build.variable(*variable.savedExtents[layout->number]);
  if (layout->operands.empty()) return layout;
  llvm::SmallVector<Expr*, 2> operands;
  for (Expr* operand : layout->operands)
    operands.push_back(withSavedExtents(build, variable, operand));
  return build.make(layout->op, layout->type, operands);
}

}  // namespace

Expr* roomAtBase(Builder& build, const Expr& reference) {
  const Symbol* variable = variableAtBase(reference);
  if (variable == nullptr || variable->isNormal || variable->size == nullptr ||
      variable->isInBits || variable->savedExtents.size() != variable->extents.size()) {
    return nullptr;
  }
  const auto valueOf = [&](Expr* layout) { return withSavedExtents(build, *variable, layout); };
  if (variable->savedMultipliers.empty()) return valueOf(variable->size);
  Expr* room = valueOf(variable->elementSize);
  for (auto [dimension, multiplier] :
       llvm::zip(variable->array.dimensions, variable->savedMultipliers)) {
    Expr* steps = build.subtract(valueOf(dimension.upper), valueOf(dimension.lower));
    room = build.add(room, build.multiply(steps, build.variable(*multiplier)));
  }
  return room;
}

}  // namespace pl1
