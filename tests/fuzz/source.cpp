// Fuzzes source text and macros, through every phase.
//
// Any text must give errors, or else trees and a module that the verifiers accept.

#include <llvm/ADT/StringRef.h>

#include "codegen/codegen.h"
#include "declare/declare.h"
#include "ir/verify.h"
#include "optimize/optimize.h"
#include "parse/parse.h"
#include "support/progress.h"
#include "target.h"
#include "translate/translate.h"

namespace pl1::fuzz {
namespace {

void compile(const SourceFile& file, const Target& target) {
  Sources sources;
  Reporter reporter;
  Program program(target);
  program.sources = &sources;
  program.unitName = program.names.intern("input");
  const CurrentPhase phase("fuzz", sources);
  auto check = [&](Stage stage) {
    if (reporter.errorCount() > 0) return;
    if (auto fault = verify(program, stage)) fail("a phase left a faulty tree", fault->text);
  };

  if (!parse(file, {}, program, sources, reporter).isWhole) return;
  check(Stage::Parsed);
  declare(program, *makeExtentEvaluator(program), reporter);
  check(Stage::Declared);
  translate(program, {.allChecks = file.bytes.size() % 2 == 0}, reporter);
  check(Stage::Lowered);
  if (reporter.errorCount() > 0) return;
  optimize(program, {});
  check(Stage::Lowered);
  generateCode(program, sources,
               {.output = CodegenOptions::Output::Llvm,
                .level = 0,
                .debugInformation = file.bytes.size() % 3 == 0,
                .verifies = true});
}

}  // namespace
}  // namespace pl1::fuzz

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace pl1;
  const SourceFile file{"input", std::string(fuzz::asText(data, size))};
  // A run must depend on its input alone, and not read whatever file a mutation names.
  if (llvm::StringRef(file.bytes).contains_insensitive("include")) return 0;
  fuzz::compile(file, whyNotMultics(file) ? makeTarget(Dialect::Id::Ibm, Machine::Id::Native)
                                          : makeTarget(Dialect::Id::Multics, Machine::Id::Word36));
  return 0;
}
