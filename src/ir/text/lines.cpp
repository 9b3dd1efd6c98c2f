#include "ir/text/lines.h"

#include <llvm/ADT/StringExtras.h>

#include "ir/text/words.h"

namespace pl1::text {
namespace {

constexpr int deepestBraces = 10'000;

class Splitter {
 public:
  explicit Splitter(std::string_view text) : text_(text) {}

  SplitText split() {
    std::vector<Line> lines = readLines(0);
    if (at_ < text_.size()) fail("a line, not a '}' that closes nothing");
    return {std::move(lines), std::move(mistake_)};
  }

 private:
  char peek(size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }

  Token tokenFrom(size_t begin, Token::Kind kind) const {
    return {kind, static_cast<uint32_t>(begin), static_cast<uint32_t>(at_),
            text_.substr(begin, at_ - begin)};
  }

  /// Nothing is read after a mistake.
  void fail(std::string expected, std::optional<Token> where = std::nullopt) {
    if (!mistake_)
      mistake_ = {where.value_or(tokenFrom(at_, Token::Kind::End)), std::move(expected)};
    at_ = text_.size();
  }

  void skipWhile(bool (*matches)(char)) {
    while (at_ < text_.size() && matches(text_[at_])) ++at_;
  }

  void skipBlanks(bool skipsLineEnds) {
    while (true) {
      skipWhile([](char byte) { return byte != '\n' && llvm::isSpace(byte); });
      if (peek() == ';') skipWhile([](char byte) { return byte != '\n'; });
      if (peek() != '\n' || !skipsLineEnds) return;
      ++at_;
    }
  }

  void skipString() {
    for (++at_; peek() != '"'; ++at_) {
      if (at_ >= text_.size() || peek() == '\n') return fail("'\"' to end the string");
      if (peek() != '\\') continue;
      const bool isHex = llvm::isHexDigit(peek(1)) && llvm::isHexDigit(peek(2));
      if (!isHex && peek(1) != '"' && peek(1) != '\\') {
        return fail("'\"', '\\' or two hexadecimal digits after '\\'");
      }
      ++at_;
    }
    ++at_;
  }

  void skipName() {
    const size_t start = ++at_;
    peek() == '"' ? skipString() : skipWhile(isNameByte);
    if (at_ == start) return fail("a name");
    if (peek() != '~') return;
    ++at_;
    skipWhile(llvm::isDigit);
  }

  void skipNumber() {
    ++at_;
    skipWhile(isNameByte);
    if (llvm::toLower(text_[at_ - 1]) == 'e' && (peek() == '+' || peek() == '-')) skipNumber();
  }

  Token readToken() {
    const size_t begin = at_;
    const char first = peek();
    Token::Kind kind = Token::Kind::Punctuation;
    if (first == '"') {
      kind = Token::Kind::String;
      skipString();
    } else if (first == '%' || first == '@') {
      kind = first == '%' ? Token::Kind::SymbolName : Token::Kind::BlockName;
      skipName();
    } else if (llvm::isDigit(first) || (first == '-' && llvm::isDigit(peek(1)))) {
      kind = Token::Kind::Number;
      skipNumber();
    } else if (llvm::isAlpha(first)) {
      kind = Token::Kind::Word;
      skipWhile(isNameByte);
    } else if (llvm::StringRef("()[],:*").contains(first)) {
      ++at_;
    } else {
      fail("a word, a name, a number or a string");
    }
    return tokenFrom(begin, kind);
  }

  Line readLine(int depth) {
    Line line;
    std::vector<Token> unclosed;
    while (at_ < text_.size() && peek() != '\n' && peek() != '{' && peek() != '}') {
      const Token& token = line.tokens.emplace_back(readToken());
      if (token.spelling == "(") unclosed.push_back(token);
      if (token.spelling == ")" && !unclosed.empty()) unclosed.pop_back();
      skipBlanks(/*skipsLineEnds=*/!unclosed.empty() || token.spelling == ",");
    }
    if (!unclosed.empty()) fail("a ')' for this '('", unclosed.front());
    line.tokens.push_back(tokenFrom(at_, Token::Kind::End));
    if (peek() != '{') return line;

    if (depth == deepestBraces) fail("at most " + std::to_string(deepestBraces) + " open braces");
    if (mistake_) return line;
    ++at_;
    line.hasBody = true;
    line.body = readLines(depth + 1);
    if (peek() == '}') {
      ++at_;
    } else {
      fail("a '}' for this '{'", line.tokens.back());
    }
    return line;
  }

  std::vector<Line> readLines(int depth) {
    std::vector<Line> lines;
    for (skipBlanks(true); at_ < text_.size() && peek() != '}'; skipBlanks(true)) {
      lines.push_back(readLine(depth));
    }
    return lines;
  }

  std::string_view text_;
  size_t at_ = 0;
  std::optional<SplitText::Mistake> mistake_;
};

}  // namespace

SplitText splitLines(std::string_view text) { return Splitter(text).split(); }

std::string unquote(std::string_view string) {
  std::string bytes;
  for (size_t at = 1; at + 1 < string.size(); ++at) {
    uint8_t byte = string[at];
    if (byte == '\\') {
      ++at;
      const bool isHex =
          at + 1 < string.size() && llvm::tryGetHexFromNibbles(string[at], string[at + 1], byte);
      if (isHex) {
        ++at;
      } else {
        byte = string[at];
      }
    }
    bytes += static_cast<char>(byte);
  }
  return bytes;
}

}  // namespace pl1::text
