// Clocks, and the conversion of times to and from text by a pattern.

#include "interface/dates.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <ctime>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "conditions/raise.h"

namespace pl1::runtime {
namespace {

namespace chrono = std::chrono;
using Text = std::span<const pl1_cell>;

constexpr int64_t badPatternCode = 2104;
constexpr int64_t badDateCode = 2112;
constexpr int64_t timeRangeCode = 2113;

constexpr chrono::sys_days dayZero = chrono::year{1582} / chrono::October / 14;
constexpr int fractionDigits = 6;
constexpr std::string_view monthNames = "JanFebMarAprMayJunJulAugSepOctNovDec";

/// A time taken apart.
struct Moment {
  int64_t year = 1582;
  int64_t month = 1;
  int64_t day = 1;
  int64_t dayOfYear = -1;  ///< If it is not negative, it stands for the month and day.
  int64_t hour = 0;
  int64_t minute = 0;
  int64_t second = 0;
  int64_t microsecond = 0;
};

enum class Style : uint8_t { Digits, ShortYear, Name, UpperName, Fraction, Punctuation };

struct Field {
  std::string_view spelling;
  int64_t Moment::* part;
  Style style = Style::Digits;

  bool dropsLeadingZero() const { return spelling.front() == 'Z'; }
};

/// The first that fits is taken.
constexpr std::array<Field, 19> fields{{
    {"YYYY", &Moment::year},
    {"YY", &Moment::year, Style::ShortYear},
    {"Mmm", &Moment::month, Style::Name},
    {"MMM", &Moment::month, Style::UpperName},
    {"MM", &Moment::month},
    {"DDD", &Moment::dayOfYear},
    {"DD", &Moment::day},
    {"ZY", &Moment::year, Style::ShortYear},
    {"ZM", &Moment::month},
    {"ZD", &Moment::day},
    {"HH", &Moment::hour},
    {"MI", &Moment::minute},
    {"SS", &Moment::second},
    {"999999", &Moment::microsecond, Style::Fraction},
    {"99999", &Moment::microsecond, Style::Fraction},
    {"9999", &Moment::microsecond, Style::Fraction},
    {"999", &Moment::microsecond, Style::Fraction},
    {"99", &Moment::microsecond, Style::Fraction},
    {"9", &Moment::microsecond, Style::Fraction},
}};
constexpr Field punctuation{" ", nullptr, Style::Punctuation};

int upper(int code) { return code >= 'a' && code <= 'z' ? code - ('a' - 'A') : code; }
bool isDigit(int code) { return code >= '0' && code <= '9'; }
bool matchesInAnyCase(Text text, std::string_view word) {
  return std::ranges::equal(text, word, {}, upper, upper);
}
std::string quoted(Text text) { return "'" + std::string(text.begin(), text.end()) + "'"; }

/// The field that starts at `at`. Only Mmm depends on its letter case.
const Field& fieldAt(Text pattern, size_t at) {
  for (const Field& field : fields) {
    Text text = pattern.subspan(at, std::min(field.spelling.size(), pattern.size() - at));
    if (field.style == Style::Name ? std::ranges::equal(text, field.spelling)
                                   : matchesInAnyCase(text, field.spelling)) {
      return field;
    }
  }
  if (std::string_view(" -/.:,T").find(static_cast<char>(pattern[at])) == std::string_view::npos) {
    raiseError(badPatternCode, quoted(pattern) + " is not a date pattern");
  }
  return punctuation;
}

/// The microseconds in one unit of the last of so many digits of a second.
int64_t fractionUnit(size_t digits) {
  int64_t unit = 1;
  for (; digits < fractionDigits; ++digits) unit *= 10;
  return unit;
}

Moment momentOf(int64_t time) {
  chrono::sys_days day = dayZero + chrono::days{time / pl1_microseconds_per_day};
  chrono::year_month_day date{day};
  chrono::hh_mm_ss clock{chrono::microseconds{time % pl1_microseconds_per_day}};
  return {.year = static_cast<int>(date.year()),
          .month = static_cast<unsigned>(date.month()),
          .day = static_cast<unsigned>(date.day()),
          .dayOfYear = (day - chrono::sys_days{date.year() / chrono::January / 0}).count(),
          .hour = clock.hours().count(),
          .minute = clock.minutes().count(),
          .second = clock.seconds().count(),
          .microsecond = clock.subseconds().count()};
}

bool isInRange(int64_t time) {
  return time >= pl1_microseconds_per_day && time / pl1_microseconds_per_day <= pl1_last_day;
}

std::optional<chrono::sys_days> dayOf(const Moment& moment) {
  chrono::year year{static_cast<int>(moment.year)};
  if (moment.dayOfYear >= 0) {
    chrono::sys_days day =
        chrono::sys_days{year / chrono::January / 0} + chrono::days{moment.dayOfYear};
    return chrono::year_month_day{day}.year() == year ? std::optional(day) : std::nullopt;
  }
  chrono::year_month_day date =
      year / static_cast<int>(moment.month) / static_cast<int>(moment.day);
  return date.ok() ? std::optional<chrono::sys_days>(date) : std::nullopt;
}

std::optional<int64_t> timeOf(const Moment& moment) {
  std::optional<chrono::sys_days> day = dayOf(moment);
  if (!day || moment.hour >= 24 || moment.minute >= 60 || moment.second >= 60) return std::nullopt;
  chrono::microseconds time = *day - dayZero + chrono::hours{moment.hour} +
                              chrono::minutes{moment.minute} + chrono::seconds{moment.second} +
                              chrono::microseconds{moment.microsecond};
  return isInRange(time.count()) ? std::optional(time.count()) : std::nullopt;
}

int64_t firstYearOf(int64_t window) {
  constexpr int64_t lastYear = 9999;
  window = std::clamp(window, -lastYear, lastYear);
  return window > 0 ? window : momentOf(pl1_current_time(false)).year + window;
}

void writeDigits(std::span<pl1_cell> target, int64_t value) {
  for (size_t i = target.size(); i-- > 0; value /= 10) target[i] = '0' + value % 10;
}

void writeField(std::span<pl1_cell> target, const Field& field, int64_t value) {
  if (field.style == Style::Name || field.style == Style::UpperName) {
    std::ranges::copy(monthNames.substr((value - 1) * target.size(), target.size()),
                      target.begin());
    if (field.style == Style::UpperName) std::ranges::transform(target, target.begin(), upper);
  } else {
    writeDigits(target,
                field.style == Style::Fraction ? value / fractionUnit(target.size()) : value);
  }
}

/// Blanks at the end make up for the zeros that are dropped.
void format(pl1_cell* target, const Moment& moment, Text pattern, int64_t window) {
  pl1_cell* const end = target + pattern.size();
  for (size_t at = 0; at < pattern.size();) {
    const Field& field = fieldAt(pattern, at);
    if (field.style == Style::ShortYear) {
      int64_t first = firstYearOf(window);
      if (moment.year < first || moment.year >= first + 100) {
        raiseError(timeRangeCode, "the year is outside the century window");
      }
    }
    size_t width = field.spelling.size();
    if (field.style == Style::Punctuation) {
      *target = pattern[at];
    } else {
      if (field.dropsLeadingZero() && moment.*field.part % 100 < 10) width = 1;
      writeField({target, width}, field, moment.*field.part);
    }
    target += width;
    at += field.spelling.size();
  }
  std::fill(target, end, ' ');
}

std::optional<int64_t> readMonthName(Text text) {
  for (size_t at = 0; at < monthNames.size(); at += text.size()) {
    if (matchesInAnyCase(text, monthNames.substr(at, text.size()))) return at / text.size() + 1;
  }
  return std::nullopt;
}

std::optional<int64_t> readField(Text text, const Field& field, int64_t window) {
  if (field.style == Style::Name || field.style == Style::UpperName) return readMonthName(text);
  if (!std::ranges::all_of(text, isDigit)) return std::nullopt;
  int64_t value = 0;
  for (pl1_cell digit : text) value = value * 10 + (digit - '0');
  if (field.style == Style::Fraction) return value * fractionUnit(text.size());
  if (field.style != Style::ShortYear) return value;
  int64_t first = firstYearOf(window);
  return first + (value + 100 - first % 100) % 100;
}

/// Blanks before the date, and anything after it, are passed over.
std::optional<int64_t> parse(Text text, Text pattern, int64_t window) {
  const size_t shortest = pattern.size() - std::ranges::count(pattern, 'Z', upper);
  while (text.size() > shortest && text.front() == ' ') text = text.subspan(1);
  bool isValid = true;
  Moment moment;
  for (size_t at = 0; at < pattern.size();) {
    const Field& field = fieldAt(pattern, at);
    const bool isShort = field.dropsLeadingZero() && (text.size() < 2 || !isDigit(text[1]));
    const size_t width = isShort ? 1 : field.spelling.size();
    isValid = isValid && text.size() >= width;
    if (isValid && field.style == Style::Punctuation) {
      isValid = text.front() == pattern[at];
    } else if (isValid) {
      std::optional<int64_t> value = readField(text.first(width), field, window);
      isValid = value.has_value();
      moment.*field.part = value.value_or(0);
    }
    if (isValid) text = text.subspan(width);
    at += field.spelling.size();
  }
  return isValid ? timeOf(moment) : std::nullopt;
}

int64_t microsecondsOf(const timespec& time) {
  return time.tv_sec * pl1_microseconds_per_second + time.tv_nsec / 1000;
}

}  // namespace

extern "C" int64_t pl1_current_time(bool isUniversal) {
  timespec now{};
  clock_gettime(CLOCK_REALTIME, &now);
  if (tm local{}; !isUniversal && localtime_r(&now.tv_sec, &local) != nullptr) {
    now.tv_sec += local.tm_gmtoff;
  }
  return microsecondsOf(now) - dayZero.time_since_epoch().count() * pl1_microseconds_per_day;
}

extern "C" int64_t pl1_processor_time() {
  timespec used{};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
  return microsecondsOf(used);
}

extern "C" void pl1_format_time(pl1_cell* target, int64_t time, const pl1_cell* pattern,
                                int64_t patternLength, int64_t window) {
  if (!isInRange(time)) {
    raiseError(timeRangeCode, "the date is not between 15 October 1582 and 31 December 9999");
  }
  format(target, momentOf(time), Text(pattern, patternLength), window);
}

extern "C" void pl1_format_extreme_time(pl1_cell* target, bool isLatest, const pl1_cell* pattern,
                                        int64_t patternLength) {
  const Moment moment =
      momentOf(isLatest ? ((pl1_last_day + 1) * pl1_microseconds_per_day) - 1 : 0);
  format(target, moment, Text(pattern, patternLength), moment.year);
}

extern "C" int64_t pl1_parse_time(const pl1_cell* text, int64_t length, const pl1_cell* pattern,
                                  int64_t patternLength, int64_t window) {
  Text date(text, length);
  Text form(pattern, patternLength);
  std::optional<int64_t> time = parse(date, form, window);
  if (!time) raiseError(badDateCode, quoted(date) + " is not a date of the form " + quoted(form));
  return *time;
}

extern "C" bool pl1_is_valid_time(const pl1_cell* text, int64_t length, const pl1_cell* pattern,
                                  int64_t patternLength, int64_t window) {
  return parse(Text(text, length), Text(pattern, patternLength), window).has_value();
}

}  // namespace pl1::runtime
