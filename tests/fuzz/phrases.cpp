// Mutates text by words and phrases. Most changes of single bytes get no further than the parser;
// these leave a program that is well formed but means something else.

#include <cctype>
#include <random>
#include <string>

#include "target.h"

// NOLINTBEGIN(readability-identifier-naming): libFuzzer chose the names.
extern "C" size_t LLVMFuzzerMutate(uint8_t* data, size_t size, size_t room);

namespace pl1::fuzz {
namespace {

using Random = std::minstd_rand;

enum class Phrase : uint8_t { Word, Term, Number, Parentheses, Statement, Line };
constexpr unsigned phraseCount = 6;

constexpr std::string_view extremeNumbers[] = {
    "0",     "-1",          "1",           "*",
    "64",    "128",         "32768",       "2147483647",
    "1e999", "4294967296",  "(-1)",        "0.5",
    "1i",    "''",          "'1'b",        "9223372036854775807",
    "72",    "68719476736", "-2147483648", "99999999999999999999999999999999"};

bool isInWord(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; }
bool isDigit(char c) { return c >= '0' && c <= '9'; }

/// The end of the balanced parentheses that open at `start`; `start` if none do.
size_t afterParentheses(std::string_view text, size_t start) {
  int depth = 0;
  for (size_t at = start; at < text.size() && text[start] == '('; ++at) {
    depth += static_cast<int>(text[at] == '(') - static_cast<int>(text[at] == ')');
    if (depth == 0) return at + 1;
  }
  return start;
}

/// Some phrase of the kind. It is empty if none follows the place that was chosen.
std::string_view pick(std::string_view text, Phrase kind, Random& random) {
  size_t start = random() % (text.size() + 1);
  const auto skip = [&](size_t at, auto passes) {
    while (at < text.size() && passes(text[at])) ++at;
    return at;
  };
  const auto upTo = [&](size_t end) { return text.substr(start, end - start); };
  if (kind == Phrase::Statement || kind == Phrase::Line) {
    const auto isWithin = [&](char c) { return c != (kind == Phrase::Line ? '\n' : ';'); };
    start = skip(start, isWithin);
    return upTo(start < text.size() ? skip(start + 1, isWithin) : start);
  }
  if (kind == Phrase::Parentheses) {
    start = skip(start, [](char c) { return c != '('; });
    return upTo(afterParentheses(text, start));
  }
  const auto starts = kind == Phrase::Number ? isDigit : isInWord;
  start = skip(skip(start, isInWord), [&](char c) { return !starts(c); });
  const size_t end = skip(start, isInWord);
  return upTo(kind == Phrase::Term ? afterParentheses(text, end) : end);
}

/// Puts a phrase of the donor in place of one of the text, or beside it; or deletes that one.
size_t graft(std::string_view text, std::string_view donor, Random random, uint8_t* out,
             size_t room) {
  const auto kind = static_cast<Phrase>(random() % phraseCount);
  const std::string_view old = pick(text, kind, random);
  std::string phrase(kind == Phrase::Number ? extremeNumbers[random() % std::size(extremeNumbers)]
                                            : pick(donor, kind, random));
  if (const auto chance = random() % 8; chance == 0) {
    phrase.clear();
  } else if (chance < 3 && kind != Phrase::Number) {
    phrase = std::string(old) + ' ' + phrase;
  }
  std::string result(text);
  result.replace(old.data() - text.data(), old.size(), phrase);
  return result.copy(reinterpret_cast<char*>(out), room);
}

}  // namespace
}  // namespace pl1::fuzz

using namespace pl1::fuzz;

extern "C" size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t room, unsigned seed) {
  if (seed % 4 == 0) return LLVMFuzzerMutate(data, size, room);
  return graft(asText(data, size), asText(data, size), Random(seed), data, room);
}

extern "C" size_t LLVMFuzzerCustomCrossOver(const uint8_t* data, size_t size, const uint8_t* donor,
                                            size_t donorSize, uint8_t* out, size_t room,
                                            unsigned seed) {
  return graft(asText(data, size), asText(donor, donorSize), Random(seed), out, room);
}
// NOLINTEND(readability-identifier-naming)
