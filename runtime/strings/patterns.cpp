// REGEX, by the C library's matcher.

#include <regex.h>

#include <string>
#include <vector>

#include "interface/strings.h"

namespace {

enum Outcome : uint8_t { Matched, Unmatched, FaultyPattern };

/// Those of the last search, if it matched.
std::vector<regmatch_t>& groups() {
  [[clang::no_destroy]] static std::vector<regmatch_t> last;
  return last;
}

bool hasMatched(int64_t group) {
  return group < std::ssize(groups()) && groups()[group].rm_so >= 0;
}

}  // namespace

int64_t pl1_match_pattern(const pl1_cell* pattern, int64_t patternLength, const pl1_cell* string,
                          int64_t length, int64_t offset) {
  groups().clear();
  if (offset < 0 || offset > length) return Unmatched;
  const std::string written(pattern, pattern + patternLength);
  // The C library would end the pattern at a zero byte.
  if (written.find('\0') != std::string::npos) return FaultyPattern;
  regex_t compiled;
  if (regcomp(&compiled, written.c_str(), REG_EXTENDED) != 0) return FaultyPattern;
  std::vector<regmatch_t> found(compiled.re_nsub + 1);
  found[0] = {static_cast<regoff_t>(offset), static_cast<regoff_t>(length)};
  const std::string text(string, string + length);
  const int status = regexec(&compiled, text.c_str(), found.size(), found.data(), REG_STARTEND);
  regfree(&compiled);
  if (status != 0) return Unmatched;
  groups() = std::move(found);
  return Matched;
}

int64_t pl1_match_position(int64_t group) {
  return hasMatched(group) ? groups()[group].rm_so + 1 : 0;
}

int64_t pl1_match_length(int64_t group) {
  return hasMatched(group) ? groups()[group].rm_eo - groups()[group].rm_so : 0;
}
