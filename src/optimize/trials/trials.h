// Loops whose checks depend on their data.
//
// SIZE, OVERFLOW and UNDERFLOW must be raised at their own operation, and a loop that can stop at
// any operation cannot be vectorized. So such a loop is tried without them, a strip of passes at a
// time, in a way that shows afterwards whether any could have been raised. If so, the strip is
// undone and the rest of the loop runs as written. Nothing can see a trial that fails.

#pragma once

#include "ir/program.h"

namespace pl1 {

/// Alias classes must have been assigned.
void tryLoopsUnchecked(Program& program);

}  // namespace pl1
