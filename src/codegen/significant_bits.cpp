#include "codegen/significant_bits.h"

#include <llvm/IR/Constants.h>
#include <llvm/IR/Instructions.h>

#include "codegen/emitter.h"

namespace pl1::codegen {
namespace {

using llvm::Instruction;

constexpr int deepest = 6;

int bitsOf(const llvm::Value* integer, int depth);

/// A bound that may exceed the width. If it does not, the instruction has not wrapped.
int boundOf(const Instruction& made, int depth) {
  const int width = widthOf(&made);
  const auto operand = [&](unsigned number) { return bitsOf(made.getOperand(number), depth + 1); };
  const auto* constant =
      made.isBinaryOp() ? llvm::dyn_cast<llvm::ConstantInt>(made.getOperand(1)) : nullptr;
  const int count = constant != nullptr ? static_cast<int>(constant->getLimitedValue(width)) : 0;
  switch (made.getOpcode()) {
    case Instruction::SExt:
    case Instruction::Trunc: return operand(0);
    case Instruction::ZExt: return widthOf(made.getOperand(0)) + 1;
    case Instruction::Add:
    case Instruction::Sub: return std::max(operand(0), operand(1)) + 1;
    case Instruction::Mul: return operand(0) + operand(1);
    case Instruction::SDiv: return operand(0) + 1;
    case Instruction::SRem: return std::min(operand(0), operand(1));
    case Instruction::And:
      if (constant != nullptr && !constant->isNegative()) return operand(1);
      [[fallthrough]];
    case Instruction::Or:
    case Instruction::Xor: return std::max(operand(0), operand(1));
    case Instruction::Shl: return constant != nullptr ? operand(0) + count : width;
    case Instruction::AShr: return std::max(operand(0) - count, 1);
    case Instruction::LShr: return width - count + 1;
    case Instruction::Select: return std::max(operand(1), operand(2));
    case Instruction::PHI:
      return made.getNumOperands() == 2 ? std::max(operand(0), operand(1)) : width;
    default: return width;
  }
}

int bitsOf(const llvm::Value* integer, int depth) {
  if (const auto* constant = llvm::dyn_cast<llvm::ConstantInt>(integer))
    return static_cast<int>(constant->getValue().getSignificantBits());
  const auto* made = depth < deepest ? llvm::dyn_cast<Instruction>(integer) : nullptr;
  return made != nullptr ? std::min(boundOf(*made, depth), widthOf(integer)) : widthOf(integer);
}

}  // namespace

int significantBits(const llvm::Value* integer) { return bitsOf(integer, 0); }

}  // namespace pl1::codegen
