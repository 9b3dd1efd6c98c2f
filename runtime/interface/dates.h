// Clocks, and dates as text.
//
// A time is a count of microseconds since the start of 14 October 1582, so that the whole days in
// it are the Lilian day number. A pattern is made of the fields YYYY, YY, MM, MMM, Mmm, DD, DDD,
// HH, MI, SS and runs of 9, with any punctuation; the text of a date is as long as its pattern.

#pragma once

#include "interface/base.h"

constexpr int64_t pl1_microseconds_per_second = 1'000'000;
constexpr int64_t pl1_seconds_per_day = 86'400;
constexpr int64_t pl1_microseconds_per_day = pl1_seconds_per_day * pl1_microseconds_per_second;
/// The day number of 31 December 9999.
constexpr int64_t pl1_last_day = 3'074'324;

/// In universal time, or else in the local time zone.
PL1_ROUTINE(current_time, Writes, int64_t, bool isUniversal);
/// The microseconds of processor time that the process has used.
PL1_ROUTINE(processor_time, Writes, int64_t);

// A year of two digits is one of the hundred that start with `window`: a year if it is positive,
// and otherwise a distance from this year. A bad pattern raises ERROR.

/// Raises ERROR if the time is not within days 1 to `pl1_last_day`, or not within the window.
PL1_ROUTINE(format_time, Signals, void, pl1_cell* target, int64_t time, const pl1_cell* pattern,
            int64_t patternLength, int64_t window);
/// The last moment of `pl1_last_day`, or else the first of day 0.
PL1_ROUTINE(format_extreme_time, Signals, void, pl1_cell* target, bool isLatest,
            const pl1_cell* pattern, int64_t patternLength);
/// Raises ERROR if the text is not a date.
PL1_ROUTINE(parse_time, Signals, int64_t, const pl1_cell* text, int64_t length,
            const pl1_cell* pattern, int64_t patternLength, int64_t window);
PL1_ROUTINE(is_valid_time, Signals, bool, const pl1_cell* text, int64_t length,
            const pl1_cell* pattern, int64_t patternLength, int64_t window);
