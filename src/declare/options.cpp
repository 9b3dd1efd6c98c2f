// Checks the words of OPTIONS. Those that mean something here are read where they matter.

#include <llvm/ADT/STLExtras.h>

#include "declare/declarer.h"
#include "ir/clauses.h"

namespace pl1 {
namespace {

constexpr Diagnostic<Name> unknownOption{"unknown-entry-option", Severity::Warning,
                                         "'{0}' is not known in OPTIONS, and has no effect"};
constexpr Diagnostic<Name, std::string_view> mainIgnored{
    "main-ignored", Severity::Warning, "the program does not start at '{0}', because {1}"};

// clang-format off
constexpr std::string_view knownOptions[] = {
    // IBM's, and C.
    "amode31", "amode64", "asm", "assembler", "byaddr", "byvalue", "c", "charg", "chargraphic",
    "cmpat", "cobol", "descriptor", "dllinternal", "fetchable", "fortran", "fromalien", "inline",
    "inter", "irreducible", "linkage", "main", "nocharg", "nochargraphic", "nodescriptor",
    "noexecops", "noinline", "nomap", "nomapin", "nomapout", "noreturn", "order", "recursive",
    "reducible", "reentrant", "rent", "reorder", "retcode", "task", "winmain",
    // Those of Multics.
    "constant", "no_quick_blocks", "non_quick", "packed", "packed_decimal", "quick", "rename",
    "separate_static", "support", "validate", "variable"};
// clang-format on

class OptionChecker {
 public:
  explicit OptionChecker(Declarer& d) : d_(d) {}

  void checkBlock(const Block& block) {
    checkWords(block.options);
    for (const EntryPoint* entry : block.entries) {
      checkWords(entry->options);
      if (const Expr* main = findOption(entry->options, "main")) checkMain(*entry, *main);
    }
    for (Symbol* symbol : block.symbols) {
      forEachItem(*symbol, [&](const Symbol& item) { checkWords(item.attributes); });
    }
  }

 private:
  void checkWords(llvm::ArrayRef<Expr*> clauses) {
    for (const Expr* clause : clauses) {
      // The names of a factored declaration share the clause.
      if (!isClause(clause, Keyword::Options) || !checked_.insert(clause).second) continue;
      for (const Expr* word : clause->operands) {
        if (!llvm::is_contained(knownOptions, word->name.text()))
          d_.reporter.report(word->location, unknownOption, word->name);
      }
    }
  }

  void checkMain(const EntryPoint& entry, const Expr& option) {
    const auto warn = [&](std::string_view why) {
      d_.reporter.report(option.location, mainIgnored, entry.names.front()->name, why);
    };
    const BlockKind outer = entry.block->parent->kind;
    if (&entry != entry.block->entries.front()) {
      warn("it is a secondary entry");
    } else if (outer != BlockKind::Root && outer != BlockKind::Package) {
      warn("it is an internal procedure");
    } else if (std::exchange(hasMain_, true)) {
      warn("an earlier procedure has OPTIONS(MAIN) too");
    }
  }

  Declarer& d_;
  llvm::DenseSet<const Expr*> checked_;
  bool hasMain_ = false;
};

}  // namespace

void checkOptions(Declarer& d) {
  OptionChecker checker(d);
  for (const Block* block : d.blocks) checker.checkBlock(*block);
}

}  // namespace pl1
