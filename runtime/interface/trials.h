// Running a loop without its checks, so that it can be undone if one would have failed.

#pragma once

#include "interface/base.h"

constexpr int64_t pl1_trial_space_bytes = int64_t{1} << 20;

/// Where a trial saves the storage that it will change. A trial makes no call, so none is within
/// another.
PL1_ROUTINE(trial_space, Pure, void*);

/// Calls a procedure that returns a bool. True if it returns true, and none of its floating-point
/// results overflowed or was below the normal range. Otherwise its results may be wrong.
PL1_ROUTINE(try_floats, Signals, bool, void* code, void* environment);
