// Splits IR text into lines of tokens, nested as its braces say.

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pl1::text {

struct Token {
  enum class Kind : uint8_t { End, Word, Number, String, SymbolName, BlockName, Punctuation };

  Kind kind = Kind::End;
  uint32_t begin = 0;  ///< Offsets into the text.
  uint32_t end = 0;
  std::string_view spelling;
};

/// A line goes on past a line end within parentheses or after a comma. `} else {` starts a line
/// with `else`.
struct Line {
  std::vector<Token> tokens;  ///< The last is an End.
  bool hasBody = false;
  std::vector<Line> body;
};

struct SplitText {
  struct Mistake {
    Token token;
    std::string expected;
  };

  std::vector<Line> lines;
  std::optional<Mistake> mistake;
};

/// The tokens point into `text`.
SplitText splitLines(std::string_view text);

/// The bytes of a string, given with its quotes. Any other token gives some bytes too.
std::string unquote(std::string_view string);

}  // namespace pl1::text
