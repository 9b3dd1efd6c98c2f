// Loops whose checks depend on their data.
//
// A condition such as ZERODIVIDE must be raised at its own operation, and a loop that can stop at
// any operation cannot be vectorized. So such a loop is tried without its checks, a strip of passes
// at a time, in a way that shows afterwards whether any could have failed. If so, the strip is
// undone and the rest of the loop runs as written. Nothing can see a trial that fails.

#pragma once

#include "ir/program.h"

namespace pl1 {

/// Alias classes must have been assigned.
void tryLoopsUnchecked(Program& program);

}  // namespace pl1
