// Reports on a translated program.

#pragma once

#include <llvm/ADT/ArrayRef.h>

#include <iosfwd>
#include <utility>

#include "ir/program.h"
#include "support/diagnostics.h"
#include "support/sources.h"

namespace pl1 {

/// --emit=symbols
void writeSymbols(const Program& program, const Sources& sources, std::ostream& out);

/// --emit=header. The lowered functions say how each argument travels.
void writeHeader(const Program& program, Reporter& reporter, std::ostream& out);

struct ListingOptions {
  /// Each DO and SELECT with its END, which a translated program no longer shows.
  llvm::ArrayRef<std::pair<Location, Location>> groups;
  bool showsCode = false;  ///< --list-code
};

/// --list
void writeListing(const Program& program, const Sources& sources, const ListingOptions& options,
                  std::ostream& out);

}  // namespace pl1
