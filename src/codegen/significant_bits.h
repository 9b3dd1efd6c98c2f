// How large an integer can be, going by the instructions that made it.
//
// LLVM's own analysis follows the flow of control too, so it cannot be used on a function that is
// still being written.

#pragma once

#include <llvm/IR/Value.h>

namespace pl1::codegen {

/// The bits that `integer` can need as a signed number.
int significantBits(const llvm::Value* integer);

}  // namespace pl1::codegen
