// What the functions of one object share: types, static storage, constant data, external names
// and the facts about aliasing.

#pragma once

#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/StringMap.h>
#include <llvm/IR/Constants.h>
#include <llvm/IR/Module.h>

#include <string_view>

#include "codegen/captures.h"
#include "codegen/codegen.h"
#include "ir/routines.h"

namespace pl1::codegen {

/// The fields of a frame record. Each is for a symbol, for a block's frame, or, under the null key,
/// for the environment.
struct RecordLayout {
  llvm::StructType* type = nullptr;
  llvm::DenseMap<const void*, unsigned> fields;
};

class Unit {
 public:
  /// Declares a function for each procedure and on-unit.
  Unit(const Program& tree, const CodegenOptions& settings, llvm::Module& output);

  const Program& program;
  const Machine& machine;
  const CodegenOptions& options;
  llvm::Module& module;
  llvm::LLVMContext& context;
  const Captures captures;
  /// By function. An `Activation` works each out when it is first needed.
  llvm::DenseMap<const Block*, RecordLayout> recordLayouts;

  bool optimizes() const { return options.level > 0; }

  // ---- Types.

  /// The form of a value. A word is held, with zeros above it, in an integer of a usual width.
  llvm::Type* typeOf(const Type& type) const;
  /// The form of a variable's own storage.
  llvm::Type* storageTypeOf(const Symbol& symbol) const;
  llvm::Align alignmentOf(const Symbol& symbol) const;

  // ---- Functions and static storage. Storage is made when it is first asked for.

  llvm::Function* function(const Block& block) const { return functions_.lookup(&block); }
  llvm::GlobalVariable* staticStorage(const Symbol& symbol);
  const llvm::MapVector<const Symbol*, llvm::GlobalVariable*>& statics() const { return statics_; }
  /// What has this link name. If the program does not define it, it is declared as a function, of
  /// `type` if that is known. It stays weak only as long as every reference is.
  llvm::Constant* external(std::string_view name, llvm::FunctionType* type = nullptr,
                           bool isWeak = false);
  llvm::FunctionCallee routine(const Routine& routine);
  /// A variable of the runtime.
  llvm::Constant* runtimeData(std::string_view name);

  // ---- Constant data. Equal data has one address.

  llvm::Constant* constantData(llvm::Constant* data);
  llvm::Constant* characterData(std::string_view characters);
  llvm::Constant* bitData(std::string_view zerosAndOnes);

  // ---- Alias tags. Accesses with different tags are apart, but all storage overlaps `storageTag`.

  llvm::MDNode* storageTag() { return tag("storage"); }
  /// For data that no pointer of the program reaches.
  llvm::MDNode* tag(std::string_view name);
  /// For all of a variable's own storage.
  llvm::MDNode* tagOf(const Symbol& symbol);
  /// For a Reference or a Slot, by the alias class in its `number`.
  llvm::MDNode* tagOf(const Expr& access);

 private:
  void declareFunction(const Block& block);
  void noteExternalStorage(const Symbol& symbol);
  llvm::Constant* cellData(llvm::ArrayRef<uint16_t> cells);
  void identifyMachine();
  llvm::MDNode* classTag(int64_t aliasClass);

  llvm::DenseMap<const Block*, llvm::Function*> functions_;
  llvm::MapVector<const Symbol*, llvm::GlobalVariable*> statics_;
  /// For each link name of storage, the largest of its declarations.
  llvm::StringMap<const Symbol*> externalStorage_;
  llvm::DenseMap<llvm::Constant*, llvm::GlobalVariable*> constants_;
  llvm::DenseMap<const char*, llvm::FunctionCallee> routines_;
  llvm::StringMap<llvm::MDNode*> namedTags_;
  llvm::DenseMap<const Symbol*, llvm::MDNode*> symbolTags_;
  llvm::DenseMap<int64_t, llvm::MDNode*> classTags_;
};

/// The attributes with which C passes and returns values of these types.
llvm::AttributeList extensionsFor(llvm::FunctionType& type);

}  // namespace pl1::codegen
