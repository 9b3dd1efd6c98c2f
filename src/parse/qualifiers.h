// The names that declarations use within a QUALIFY block.

#pragma once

#include "ir/program.h"

namespace pl1 {

/// Puts the name of `qualifier` before each use that `symbols`, which are declared in it, make of
/// its own names. So those hide any others, as the names of a block do.
void qualifyOwnNames(Program& program, const Symbol& qualifier, llvm::ArrayRef<Symbol*> symbols);

}  // namespace pl1
