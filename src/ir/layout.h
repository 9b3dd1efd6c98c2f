// Storage layout: sizes, offsets and multipliers, as folded expressions.

#pragma once

#include "ir/builder.h"

namespace pl1 {

/// Lays out a level-one symbol. It and each of its members must have a complete `type`, `isUnion`,
/// `length` and the bounds of `array`; this sets the rest of their layout. `declare` does it for
/// declarations, and `translate` for its temporaries.
void layOut(Symbol& symbol, const Target& target, Builder& build);

}  // namespace pl1
