// Entry names: their suffixes, and the star and equal conventions.

#include "multics/names.h"

#include <algorithm>
#include <vector>

#include "multics/paths.h"
#include "multics/supplied.h"

namespace pl1::runtime::multics {
namespace {

using Components = std::vector<std::string>;
using EntryName = Characters<32>;

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

Components split(std::string_view name) {
  Components parts(1);
  for (char character : name) {
    if (character == '.') {
      parts.emplace_back();
    } else {
      parts.back() += character;
    }
  }
  return parts;
}

std::string join(std::span<const std::string> parts) {
  std::string name;
  for (const std::string& part : parts) name.append(&part == parts.data() ? "" : ".") += part;
  return name;
}

Status deliver(const std::string& name, const EntryName& result, std::string_view ifTooLong) {
  result.setName(name);
  return result.fits(name) ? Status::Ok : status(ifTooLong);
}

// ---- Suffixes.

Status makeSuffixed(String name, String suffix, EntryName result) {
  return deliver(withSuffix(name.name(), suffix.name()), result, "entlong");
}

Status changeSuffix(String name, String suffix, String newSuffix, EntryName result) {
  std::string stem = name.name();
  const std::string ending = "." + suffix.name();
  if (ending.size() > 1 && stem.ends_with(ending)) stem.erase(stem.size() - ending.size());
  return deliver(newSuffix.name().empty() ? stem : stem + "." + newSuffix.name(), result,
                 "entlong");
}

// ---- Star names.

enum StarType : uint8_t { Plain, Wild, MatchesEverything };

StarType starTypeOf(const std::string& name) {
  if (name == "**" || name == "*.**" || name == "**.*") return MatchesEverything;
  return name.find_first_of("*?") != std::string::npos ? Wild : Plain;
}

Status checkStarName(String name, Bits<36> control, Fixed<2> type) {
  constexpr int rejectsWild = 0;
  constexpr int processesPath = 6;
  constexpr int ignoresPath = 5;
  const bool allowsPath = control.bit(processesPath) || control.bit(ignoresPath);
  const std::string text = allowsPath ? entryOf(name.name()) : name.name();
  type.set(isStarName(text) ? starTypeOf(text) : Plain);
  if (!isStarName(text)) return status(contains(text, "***") ? "badstar" : "bad_file_name");
  return control.bit(rejectsWild) && starTypeOf(text) != Plain ? status("nostars") : Status::Ok;
}

/// The older forms give the type as their code.
Status starTypeAsCode(const std::string& name) {
  return isStarName(name) ? Status{starTypeOf(name)} : status("badstar");
}

Status checkStarEntry(String name) { return starTypeAsCode(name.name()); }
Status checkStarPath(String path) { return starTypeAsCode(entryOf(path.name())); }

Status matchStarName(String name, String star) {
  if (!isStarName(star.name())) return status("badstar");
  return matchesStarName(name.name(), star.name()) ? Status::Ok : status("nomatch");
}

// ---- Equal names.

/// `=` stands for the whole of the corresponding component, and `%` for its corresponding
/// character.
std::string substitute(const std::string& pattern, const std::string* original, bool& isLacking) {
  std::string result;
  for (size_t index = 0; index < pattern.size(); ++index) {
    const char character = pattern[index];
    if (character != '=' && character != '%') {
      result += character;
    } else if (original == nullptr || (character == '%' && index >= original->size())) {
      isLacking = true;
    } else {
      result += character == '=' ? *original : original->substr(index, 1);
    }
  }
  return result;
}

bool isEqualName(const Components& patterns) {
  const auto countOf = [&](std::string_view run) { return std::ranges::count(patterns, run); };
  return countOf("==") + countOf("===") <= 1 &&
         std::ranges::all_of(patterns, [&](const std::string& pattern) {
           if (pattern == "==" || pattern == "===") return true;
           const auto equals = std::ranges::count(pattern, '=');
           const auto specials = equals + (contains(pattern, "%") ? 1 : 0);
           return !pattern.empty() && specials + countOf("===") <= 1;
         });
}

/// `==` stands for the components that no other corresponds to, and `===` for the whole name.
Status applyEqualName(const std::string& name, const std::string& equal, std::string& result) {
  const Components parts = split(name);
  const Components patterns = split(equal);
  if (!isEqualName(patterns)) return status("bad_equal_name");
  const int64_t excess = std::ssize(parts) - std::ssize(patterns);
  Components made;
  bool isLacking = false;
  int64_t position = 0;
  for (const std::string& pattern : patterns) {
    if (pattern == "===") {
      made.push_back(name);
    } else if (pattern == "==") {
      for (int64_t more = 0; more <= excess; ++more) made.push_back(parts[position + more]);
      position += excess;
    } else {
      const bool exists = position >= 0 && position < std::ssize(parts);
      made.push_back(substitute(pattern, exists ? &parts[position] : nullptr, isLacking));
    }
    ++position;
  }
  result = join(made);
  return isLacking ? status("badequal") : Status::Ok;
}

Status getEqualName(String name, String equal, EntryName result) {
  std::string made;
  const Status code = applyEqualName(name.name(), equal.name(), made);
  const Status delivered = deliver(made, result, "longeql");
  return code != Status::Ok ? code : delivered;
}

Status getEqualComponent(String entry, String component, String equalEntry, String equalComponent,
                         EntryName resultEntry, EntryName resultComponent) {
  if (!component.name().empty() || !equalComponent.name().empty())
    return status("archive_pathname");
  resultComponent.setName("");
  return getEqualName(entry, equalEntry, resultEntry);
}

constexpr Supplied entries[] = {
    {"suffixed_name_$make", entry<makeSuffixed>},
    {"suffixed_name_$new_suffix", entry<changeSuffix>},
    {"check_star_name_", entry<checkStarName>},
    {"check_star_name_$entry", entry<checkStarEntry>},
    {"check_star_name_$path", entry<checkStarPath>},
    {"match_star_name_", entry<matchStarName>},
    {"get_equal_name_", entry<getEqualName>},
    {"get_equal_name_$component", entry<getEqualComponent>},
};

}  // namespace

bool isStarName(const std::string& name) {
  return !name.empty() && !contains(name, "***") && name.find_first_of("<>") == std::string::npos;
}

bool matchesStarName(std::string_view name, std::string_view star) {
  // Whether the name from each position matches the star name from each. Both go from the end.
  std::vector matches(star.size() + 1, std::vector<bool>(name.size() + 1));
  matches[star.size()][name.size()] = true;
  for (size_t s = star.size(); s-- > 0;) {
    const std::string_view rest = star.substr(s);
    for (size_t n = name.size() + 1; n-- > 0;) {
      const bool isAtEnd = n == name.size();
      const bool isInComponent = !isAtEnd && name[n] != '.';
      if (rest.starts_with("**")) {
        matches[s][n] = matches[s + 2][n] || (rest.starts_with("**.") && matches[s + 3][n]) ||
                        (!isAtEnd && matches[s][n + 1]);
      } else if (rest[0] == '*') {
        matches[s][n] = matches[s + 1][n] || (isInComponent && matches[s][n + 1]);
      } else if (isAtEnd) {
        matches[s][n] = rest == ".**";
      } else {
        const bool fits = rest[0] == '?' ? isInComponent : name[n] == rest[0];
        matches[s][n] = fits && matches[s + 1][n + 1];
      }
    }
  }
  return matches[0][0];
}

Entries nameEntries() { return entries; }

}  // namespace pl1::runtime::multics
