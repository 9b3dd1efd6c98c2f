// Unroll and jam.

#pragma once

#include "ir/program.h"

namespace pl1 {

/// Does several passes of an outer loop in one sweep of the inner one, in the two cases that a
/// matrix product has. If each pass updates the same row, that saves loads and stores. If each sums
/// into an element of its own, the sums go on side by side. Either way an element gets the same
/// operations in the same order. LLVM cannot prove this safe; the alias classes can, so they must
/// have been assigned.
void jamLoops(Program& program);

}  // namespace pl1
