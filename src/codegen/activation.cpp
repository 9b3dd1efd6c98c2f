// A frame record holds the shared normal variables themselves. Of all else that is shared it holds
// the address, so that the record does not escape when one of those does, and falls apart into
// registers when the inner functions are inlined.

#include "codegen/activation.h"

#include "codegen/walk.h"

namespace pl1::codegen {

Activation::Activation(Emitter& emitter, const Block& function) : e_(emitter), function_(function) {
  const FunctionUses& uses = e_.unit.captures.of(function);
  if (!uses.hasRecord()) return;
  records_[&function] = e_.allocate(layoutOf(function).type, "record");
  const auto link = [&](const void* item, Value* address) {
    e_.write(address, field(function, item), e_.unit.tag("link"));
  };
  if (uses.sharesEnvironment) link(nullptr, recordOf(*functionOf(function.parent)));
  for (const Block* block : uses.sharedFrames) link(block, frameOf(*block));
  for (const Symbol* symbol : uses.sharedVariables) {
    if (!isHeldInRecord(*symbol)) link(symbol, addressOf(*symbol));
  }
}

Value* Activation::addressOf(const Symbol& symbol) {
  if (symbol.storage == StorageClass::Static) return e_.unit.staticStorage(symbol);
  Value*& address = addresses_[&symbol];
  if (address == nullptr) address = locate(symbol);
  return address;
}

Value* Activation::locate(const Symbol& symbol) {
  const Block& owner = *functionOf(symbol.block);
  if (isHeldInRecord(symbol)) return field(owner, &symbol);
  if (&owner != &function_) return loadLink(owner, &symbol);
  llvm::Type* type = e_.unit.storageTypeOf(symbol);
  const llvm::Align alignment = e_.unit.alignmentOf(symbol);
  const uint64_t margin = marginOf(symbol);
  if (margin != 0)
    type = llvm::ArrayType::get(e_.getInt8Ty(), margin + type->getArrayNumElements());
  llvm::AllocaInst* storage = e_.allocate(type, symbol.name.text());
  storage->setAlignment(alignment);
  if (margin == 0) return storage;
  return e_.inPrologue([&] {
    e_.CreateMemSet(storage, e_.getInt8(0), margin, alignment);
    return e_.CreateConstInBoundsGEP1_64(e_.getInt8Ty(), storage, margin);
  });
}

/// The cleared host bytes that come before a variable. Programs for a machine of words look at
/// character zero of a string, and must not find there whatever an earlier call has left.
uint64_t Activation::marginOf(const Symbol& symbol) const {
  const bool hasMargin = e_.unit.machine.cellBytes > 1 && !symbol.isNormal;
  return hasMargin ? e_.unit.alignmentOf(symbol).value() : 0;
}

Value* Activation::frameOf(const Block& block) {
  Value*& frame = addresses_[&block];
  if (frame != nullptr) return frame;
  const Block& owner = *functionOf(&block);
  frame = &owner == &function_
              ? e_.allocate(llvm::StructType::get(e_.getPtrTy(), e_.getPtrTy()), "frame")
              : loadLink(owner, &block);
  return frame;
}

Value* Activation::environmentFor(const Block& callee) {
  // Only the initial value of static storage can name a procedure from outside its scope.
  const Block* outer = functionOf(callee.parent);
  if (!e_.unit.captures.of(callee).takesEnvironment || !encloses(*outer, function_)) {
    return llvm::ConstantPointerNull::get(e_.getPtrTy());
  }
  return recordOf(*outer);
}

std::optional<Activation::Path> Activation::pathTo(const Symbol& symbol) {
  const Block* owner = functionOf(symbol.block);
  if (owner == &function_) {
    if (!isHeldInRecord(symbol)) {
      return Path{addressOf(symbol)->stripInBoundsConstantOffsets(), {marginOf(symbol)}};
    }
    return Path{recordOf(function_), {offsetOf(function_, &symbol)}};
  }
  const Captures& captures = e_.unit.captures;
  if (owner == nullptr || !encloses(*owner, function_) || !captures.isShared(symbol) ||
      !captures.of(function_).takesEnvironment) {
    return std::nullopt;
  }
  const Block* outer = functionOf(function_.parent);
  if (savedEnvironment_ == nullptr) {
    savedEnvironment_ = e_.allocate(e_.getPtrTy(), "environment");
    e_.inPrologue([&] { return e_.CreateStore(recordOf(*outer), savedEnvironment_); });
  }
  Path path{savedEnvironment_, {0}};
  for (; outer != owner; outer = functionOf(outer->parent)) {
    if (!captures.of(*outer).sharesEnvironment) return std::nullopt;
    path.offsets.push_back(offsetOf(*outer, nullptr));
  }
  path.offsets.push_back(offsetOf(*owner, &symbol));
  if (!isHeldInRecord(symbol)) path.offsets.push_back(0);
  return path;
}

uint64_t Activation::offsetOf(const Block& function, const void* item) {
  const RecordLayout& record = layoutOf(function);
  const llvm::StructLayout* layout = e_.unit.module.getDataLayout().getStructLayout(record.type);
  return layout->getElementOffset(record.fields.lookup(item));
}

bool Activation::isHeldInRecord(const Symbol& symbol) const {
  const Captures& captures = e_.unit.captures;
  return symbol.isNormal && captures.isShared(symbol) && !captures.isAddressed(symbol);
}

const RecordLayout& Activation::layoutOf(const Block& function) {
  RecordLayout& record = e_.unit.recordLayouts[&function];
  if (record.type != nullptr) return record;
  llvm::SmallVector<llvm::Type*> types;
  const auto add = [&](const void* item, llvm::Type* type) {
    record.fields[item] = types.size();
    types.push_back(type);
  };
  const FunctionUses& uses = e_.unit.captures.of(function);
  if (uses.sharesEnvironment) add(nullptr, e_.getPtrTy());
  for (const Block* block : uses.sharedFrames) add(block, e_.getPtrTy());
  for (const Symbol* symbol : uses.sharedVariables) {
    add(symbol, isHeldInRecord(*symbol) ? e_.unit.typeOf(symbol->type) : e_.getPtrTy());
  }
  record.type = llvm::StructType::get(e_.getContext(), types);
  return record;
}

Value* Activation::recordOf(const Block& function) {
  if (Value* known = records_[&function]) return known;
  const Block* inner = &function_;
  while (functionOf(inner->parent) != &function) inner = functionOf(inner->parent);
  Value* address = inner == &function_ ? e_.function.getArg(e_.function.arg_size() - 1)
                                       : loadLink(*inner, nullptr);
  records_[&function] = address;
  return address;
}

Value* Activation::field(const Block& function, const void* item) {
  Value* record = recordOf(function);
  const RecordLayout& layout = layoutOf(function);
  const unsigned number = layout.fields.lookup(item);
  return e_.inPrologue([&] { return e_.CreateStructGEP(layout.type, record, number); });
}

Value* Activation::loadLink(const Block& function, const void* item) {
  Value* address = field(function, item);
  return e_.inPrologue([&] { return e_.read(e_.getPtrTy(), address, e_.unit.tag("link")); });
}

}  // namespace pl1::codegen
