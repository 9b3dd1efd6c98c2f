// Where a running function finds variables and frames: in static storage, in its own stack frame,
// or through the frame records of the functions around it.

#pragma once

#include "codegen/emitter.h"

namespace pl1::codegen {

class Activation {
 public:
  /// Emits the code that fills in the function's own frame record.
  Activation(Emitter& emitter, const Block& function);

  Value* addressOf(const Symbol& symbol);
  /// The pl1_frame of this block or one around it.
  Value* frameOf(const Block& block);
  /// What to pass to `callee` as its environment.
  Value* environmentFor(const Block& callee);

  /// How a debugger gets to a variable: from `base`, which is in this stack frame, it adds each
  /// offset, and between one and the next it follows the pointer that it has come to.
  struct Path {
    Value* base;
    llvm::SmallVector<uint64_t> offsets;
  };
  /// Nothing if this function has no way to that automatic variable.
  std::optional<Path> pathTo(const Symbol& symbol);

 private:
  bool isHeldInRecord(const Symbol& symbol) const;
  const RecordLayout& layoutOf(const Block& function);
  Value* recordOf(const Block& function);
  Value* field(const Block& function, const void* item);
  Value* loadLink(const Block& function, const void* item);
  Value* locate(const Symbol& symbol);
  uint64_t marginOf(const Symbol& symbol) const;
  uint64_t offsetOf(const Block& function, const void* item);

  Emitter& e_;
  const Block& function_;
  llvm::DenseMap<const Block*, Value*> records_;
  llvm::DenseMap<const void*, Value*> addresses_;
  /// Where the environment is kept for a debugger.
  Value* savedEnvironment_ = nullptr;
};

}  // namespace pl1::codegen
