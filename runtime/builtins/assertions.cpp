// ASSERT statements that fail.
//
// Enterprise PL/I calls routines that the program supplies, or else, by an option, raises
// ASSERTION. Here that condition is raised if the program is linked without the routine.

#include <cstring>
#include <string>

#include "conditions/cells.h"
#include "conditions/raise.h"

// The names of the package and the procedure are varying strings.
using Report = void(const void* package, const void* procedure, int32_t line, const pl1_cell* text,
                    int32_t length);
using ComparisonReport = void(const void* package, const void* procedure, int32_t line,
                              const pl1_cell* actual, int32_t actualLength,
                              const pl1_cell* expected, int32_t expectedLength,
                              const pl1_cell* text, int32_t length);
[[gnu::weak]] Report reportTest asm("_IBMPAST");
[[gnu::weak]] Report reportUnreachable asm("_IBMPASU");
[[gnu::weak]] ComparisonReport reportComparison asm("_IBMPASC");

namespace {

using namespace pl1::runtime;

/// The ONCODE of the first kind. Each kind has two: without TEXT, and with it.
constexpr int64_t firstCode = 431;

std::string asVarying(std::string_view name) {
  const auto length = static_cast<int16_t>(name.size());
  std::string storage(sizeof length, 0);
  std::memcpy(storage.data(), &length, sizeof length);
  return storage.append(name);
}

/// False if the program has no routine for this kind.
bool report(pl1_assertion_kind kind, const FailedAssertion& failure, const char* procedure,
            int32_t line) {
  const std::string outer = asVarying(failure.package);
  const std::string inner = asVarying(procedure);
  const auto size = [](std::span<const pl1_cell> text) {
    return static_cast<int32_t>(text.size());
  };
  if (kind == pl1_assert_compare) {
    if (reportComparison == nullptr) return false;
    reportComparison(outer.data(), inner.data(), line, failure.actual.data(), size(failure.actual),
                     failure.expected.data(), size(failure.expected), failure.text.data(),
                     size(failure.text));
    return true;
  }
  Report* routine = kind == pl1_assert_test ? reportTest : reportUnreachable;
  if (routine == nullptr) return false;
  routine(outer.data(), inner.data(), line, failure.text.data(), size(failure.text));
  return true;
}

std::string causeOf(pl1_assertion_kind kind, const FailedAssertion& failure) {
  const auto host = [](std::span<const pl1_cell> text) {
    return toHostText(text.data(), std::ssize(text));
  };
  if (!failure.text.empty()) return host(failure.text);
  if (kind == pl1_assert_test) return "the assertion does not hold";
  if (kind == pl1_assert_unreachable) return "this statement should not be reached";
  return "'" + host(failure.actual) + "' " + std::string(failure.comparison) + " '" +
         host(failure.expected) + "' does not hold";
}

}  // namespace

void pl1_fail_assertion(pl1_assertion_kind kind, const char* package, const char* procedure,
                        int64_t line, const pl1_cell* text, int64_t textLength,
                        const char* comparison, const pl1_cell* actual, int64_t actualLength,
                        const pl1_cell* expected, int64_t expectedLength) {
  const bool hasText = text != nullptr;
  const FailedAssertion failure{.package = package,
                                .comparison = comparison,
                                .text = {text, hasText ? text + textLength : text},
                                .actual = {actual, actual + actualLength},
                                .expected = {expected, expected + expectedLength}};
  if (report(kind, failure, procedure, static_cast<int32_t>(line))) return;
  const std::string cause = causeOf(kind, failure);
  raise({.condition = pl1_assertion,
         .code = firstCode + (2 * kind) + (hasText ? 1 : 0),
         .cause = cause,
         .assertion = &failure});
}
