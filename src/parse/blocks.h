// The structure of a program: blocks, groups, and the statements that hold others.

#pragma once

#include "parse/parse.h"
#include "parse/parser.h"
#include "support/sources.h"

namespace pl1 {

/// Reads all the tokens, and leaves their blocks under the program's root. `sources` serves to
/// guess, from the indentation, where an END is missing.
ParseResult parseProgram(Parser& parser, const Sources& sources);

}  // namespace pl1
