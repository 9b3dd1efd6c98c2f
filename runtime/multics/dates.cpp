// date_time_ and convert_date_to_binary_: between clock readings, text and the parts of a date.

#include "multics/errors.h"
#include "multics/supplied.h"
#include "multics/time_text.h"
#include "multics/values.h"

namespace pl1::runtime::multics {
namespace {

using Clock = Fixed<71>;
using FileTime = Bits<36>;

struct Moment {
  Zone zone;
  LocalTime time;
};

Status decode(int64_t clock, std::string_view zoneName, Moment& result) {
  const std::optional<Zone> zone = findZone(zoneName, clock);
  if (!zone) return status("unknown_zone");
  const std::optional<LocalTime> time = localTimeOf(clock, *zone);
  if (!time) return status(clock < 0 ? "dt_date_too_small" : "dt_date_too_big");
  result = {*zone, *time};
  return Status::Ok;
}

int64_t clockOfFileTime(const FileTime& time) {
  int64_t value = 0;
  for (int bit = 0; bit < FileTime::declared.length; ++bit)
    value = (value * 2) + (time.bit(bit) ? 1 : 0);
  return value << fileTimeShift;
}

// ---- Text.

/// "03/15/85  1432.5 est Fri": the time is to a tenth of a minute.
std::string standardText(int64_t clock) {
  Moment moment{};
  if (decode(clock, "", moment) != Status::Ok) return "01/01/01  0000.0 gmt Tue";
  return formatTime("multics_date_time", moment.time, moment.zone).text;
}

void dateTime(Clock clock, String result) { result.setName(standardText(clock.get())); }
void fileDateTime(FileTime time, String result) {
  result.setName(standardText(clockOfFileTime(time)));
}
void convertFileTime(FileTime time, Clock result) { result.set(clockOfFileTime(time)); }

void formatClock(String format, Clock clock, String zone, String language, Varying<250> result) {
  constexpr std::string_view me = "date_time_$format";
  const std::string tongue = lowerCase(language.name());
  if (!tongue.empty() && tongue != "english" && tongue != "system_lang") {
    failSubroutine(status("dt_unknown_time_language"), me, language.name());
  }
  Moment moment{};
  if (const Status code = decode(clock.get(), zone.name(), moment); code != Status::Ok) {
    failSubroutine(code, me, zone.name());
  }
  const FormattedTime formatted = formatTime(format.name(), moment.time, moment.zone);
  if (formatted.code != Status::Ok) failSubroutine(formatted.code, me, format.name());
  result.setName(formatted.text);
}

/// "830718105806.808512", in Greenwich time.
void requestId(Clock clock, Characters<19> result) {
  Moment moment{};
  if (const Status code = decode(clock.get(), "gmt", moment); code != Status::Ok) {
    failSubroutine(code, "request_id_", "");
  }
  result.setName(formatTime("request_id", moment.time, moment.zone).text);
}

Status checkFormat(String format, Integer fault) {
  const FormattedTime formatted = formatTime(format.name(), {.dayNumber = 1, .timeOfDay = 0}, {});
  fault.set(formatted.code == Status::Ok ? 0 : static_cast<int64_t>(formatted.fault));
  return formatted.code;
}

Status convertDate(const String& text, const Clock& result, int64_t now) {
  int64_t clock = 0;
  const Status code = parseTime(text.name(), now, clock);
  if (code == Status::Ok) result.set(clock);
  return code;
}

Status convertFromNow(String text, Clock result) { return convertDate(text, result, clockNow()); }

Status convertRelative(String text, Clock result, Clock now) {
  return convertDate(text, result, now.get());
}

// ---- Parts.

/// time_value.incl.pl1
struct TimeValue : Structure {
  using Structure::Structure;
  Characters<8> version = next();
  Integer year = next();
  Integer month = next();
  Integer day = next();
  Integer hour = next();
  Integer minute = next();
  Integer second = next();
  Fixed<20> microsecond = next();
  Fixed<20> fiscalWeek = next();
  Integer weekday = next();
  Integer dayOfYear = next();
  Fixed<22> dayNumber = next();
  Clock sinceYearOne = next();
  Characters<5> zone = next();
  Integer zoneIndex = next();
  Integer isLeapYear = next();
};
constexpr std::string_view timeValueVersion = "timeval3";

Status fromClock(Clock clock, String zone, Pointer target) {
  const TimeValue value(target.get());
  if (value.version.name() != timeValueVersion) return status("unimplemented_version");
  Moment moment{};
  if (const Status code = decode(clock.get(), zone.name(), moment); code != Status::Ok) return code;
  const auto [dayNumber, time] = moment.time;
  const Date date = dateOf(dayNumber);
  value.year.set(date.year);
  value.month.set(date.month);
  value.day.set(date.day);
  value.hour.set(time / oneHour);
  value.minute.set(time % oneHour / oneMinute);
  value.second.set(time % oneMinute / oneSecond);
  value.microsecond.set(time % oneSecond);
  value.fiscalWeek.set(fiscalWeekOf(dayNumber));
  value.weekday.set(weekdayOf(dayNumber));
  value.dayOfYear.set(dayNumber - dayNumberOf({date.year, 1, 1}) + 1);
  value.dayNumber.set(dayNumber);
  value.sinceYearOne.set(((dayNumber - 1) * oneDay) + time);
  value.zone.setName(moment.zone.name);
  value.zoneIndex.set(0);
  value.isLeapYear.set(exists({date.year, 2, 29}) ? 1 : 0);
  return Status::Ok;
}

/// The day is given in the first of four ways whose members are not zero.
std::optional<int64_t> dayNumberIn(const TimeValue& value) {
  const Date date{value.year.get(), value.month.get(), value.day.get()};
  if (date.month != 0 || date.day != 0) {
    return exists(date) ? std::optional(dayNumberOf(date)) : std::nullopt;
  }
  if (date.year != 0) {
    const int64_t day = dayNumberOf({date.year, 1, 1}) + value.dayOfYear.get() - 1;
    return dateOf(day).year == date.year ? std::optional(day) : std::nullopt;
  }
  if (const int64_t week = value.fiscalWeek.get(); week != 0) {
    const int64_t day = mondayOfFiscalWeek(week) + std::max<int64_t>(value.weekday.get(), 1) - 1;
    return fiscalWeekOf(day) == week ? std::optional(day) : std::nullopt;
  }
  return value.dayNumber.get();
}

Status toClock(Pointer source, Clock result) {
  const TimeValue value(source.get());
  if (value.version.name() != timeValueVersion) return status("unimplemented_version");
  const auto isBelow = [](const Datum& part, int64_t limit) {
    return part.integer() >= 0 && part.integer() < limit;
  };
  if (!isBelow(value.hour, 25) || !isBelow(value.minute, 60) || !isBelow(value.second, 60) ||
      !isBelow(value.microsecond, oneSecond)) {
    return status("bad_time");
  }
  if (!findZone(value.zone.name(), clockNow())) return status("unknown_zone");
  const int64_t time = (value.hour.get() * oneHour) + (value.minute.get() * oneMinute) +
                       (value.second.get() * oneSecond) + value.microsecond.get();
  const std::optional<int64_t> day = dayNumberIn(value);
  const std::optional<int64_t> clock = day ? clockOf({*day, time}, value.zone.name()) : day;
  if (!clock) return status("dt_date_not_exist");
  result.set(*clock);
  const bool agrees = value.weekday.get() == 0 || value.weekday.get() == weekdayOf(*day);
  return agrees ? Status::Ok : status("dt_bad_day_of_week");
}

/// time_offset.incl.pl1, which is read in order.
class OffsetReader : public Structure {
 public:
  using Structure::Structure;

  /// Nothing if it has another version.
  std::optional<TimeOffset> read() {
    if (member<Characters<8>>().name() != "timeoff2") return std::nullopt;
    std::array<bool, Microseconds + 1> isUsed{};
    for (bool& flag : isUsed) flag = member<Integer>().get() != 0;
    TimeOffset offset;
    for (int unit = Years; unit <= Microseconds; ++unit) {
      const auto amount = member<Amount>();
      if (isUsed[unit]) offset.amounts[unit] = binaryFloatOf(amount);
    }
    offset.seek = static_cast<Seek>(member<Integer>().get());
    offset.weekday = member<Integer>().get();
    return offset;
  }

 private:
  struct Amount : Datum {
    using Datum::Datum;
    static constexpr pl1_descriptor declared{
        .kind = pl1_kind_float, .flags = pl1_flag_decimal, .precision = 20};
  };

  template <typename Member>
  Member member() {
    return next();
  }
};

Status offsetToClock(Pointer source, Clock start, String zone, Clock result) {
  const std::optional<TimeOffset> offset = OffsetReader(source.get()).read();
  if (!offset) return status("unimplemented_version");
  if (!findZone(zone.name(), start.get())) return status("unknown_zone");
  const std::optional<int64_t> clock = applyOffset(start.get(), *offset, zone.name());
  if (!clock) return status("dt_date_too_big");
  result.set(*clock);
  return Status::Ok;
}

constexpr Supplied entries[] = {
    {"date_time_", entry<dateTime>},
    {"date_time_$fstime", entry<fileDateTime>},
    {"date_time_$format", entry<formatClock>},
    {"date_time_$valid_format", entry<checkFormat>},
    {"date_time_$from_clock", entry<fromClock>},
    {"date_time_$to_clock", entry<toClock>},
    {"date_time_$offset_to_clock", entry<offsetToClock>},
    {"convert_date_to_binary_", entry<convertFromNow>},
    {"convert_date_to_binary_$relative", entry<convertRelative>},
    {"request_id_", entry<requestId>},
    {"cv_fstime_", entry<convertFileTime>},
};

}  // namespace

Entries dateEntries() { return entries; }

}  // namespace pl1::runtime::multics
