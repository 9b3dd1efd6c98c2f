// The messages of status codes. A code is numbered when its name is first used.

#include "multics/status.h"

#include <algorithm>
#include <cerrno>
#include <map>
#include <vector>

namespace pl1::runtime::multics {
namespace {

struct Message {
  std::string_view name;
  std::string_view text;
};

constexpr Message messages[] = {
    {"action_not_performed", "The request was not carried out."},
    {"active_function", "This command cannot be used as an active function."},
    {"archive_component_modification", "A component of an archive cannot be changed."},
    {"archive_pathname", "An archive component cannot be named here."},
    {"area_too_small", "The area is too small."},
    {"arg_ignored", "An argument was ignored."},
    {"argerr", "The arguments are inconsistent."},
    {"bad_arg", "An argument is not valid."},
    {"bad_conversion", "A value could not be converted."},
    {"bad_equal_name", "The equal name is not well formed."},
    {"bad_file", "The file is not of the kind that is needed."},
    {"bad_file_name", "The file name is not valid."},
    {"bad_index", "An index is out of range."},
    {"bad_mode", "The mode is not valid here."},
    {"bad_ptr", "A pointer is not valid."},
    {"bad_segment", "The segment is not in the expected format."},
    {"bad_subr_arg", "A subroutine was given an invalid argument."},
    {"bad_time", "The time of day is not valid."},
    {"badcall", "A procedure was called wrongly."},
    {"badequal", "The equal name asks for a part that the name does not have."},
    {"badopt", "The control argument is not recognized."},
    {"badpath", "The pathname is not well formed."},
    {"badstar", "The star name is not well formed."},
    {"badsyntax", "The syntax is not valid."},
    {"bigarg", "An argument is too long."},
    {"chars_after_delim", "There are characters after the last delimiter."},
    {"clnzero", "The target segment is not empty."},
    {"command_line_overflow", "The command line is too long."},
    {"cyclic_syn", "The switch would be a synonym of itself."},
    {"data_seq_error", "The data is out of order."},
    {"dirlong", "The directory pathname is too long."},
    {"dirseg", "This cannot be done to a directory."},
    {"dt_bad_day_of_week", "The date does not fall on that day of the week."},
    {"dt_bad_format_selector", "The time format has a selector that is not known."},
    {"dt_bad_fw", "The year has no such fiscal week."},
    {"dt_date_not_exist", "There is no such date."},
    {"dt_date_too_big", "The date is outside the years 1 to 9999."},
    {"dt_date_too_small", "The date is before the year 1."},
    {"dt_hour_gt_twelve", "The hour of a half day is above 12."},
    {"dt_multiple_date_spec", "More than one date is given."},
    {"dt_multiple_diw_spec", "More than one day of the week is given."},
    {"dt_multiple_time_spec", "More than one time is given."},
    {"dt_multiple_zone_spec", "More than one time zone is given."},
    {"dt_no_format_selector", "The time format is not a keyword, and has no selector."},
    {"dt_time_conversion_error", "The date or time is not well formed."},
    {"dt_unknown_time_language", "Dates are available only in English."},
    {"dt_unknown_word", "The date or time has a word that is not known."},
    {"empty_file", "The file is empty."},
    {"end_of_info", "The end of the input has been reached."},
    {"entlong", "The entry name is too long."},
    {"fatal_error", "An error has occurred from which there is no recovery."},
    {"file_busy", "The file is in use."},
    {"file_is_full", "The file is larger than a segment can be."},
    {"fulldir", "The directory is not empty."},
    {"improper_data_format", "The data is not in the expected format."},
    {"incompatible_attach", "The attachment does not allow this opening mode."},
    {"inconsistent", "These arguments cannot be used together."},
    {"incorrect_access", "Access to the containing directory is denied."},
    {"insufficient_access", "Access is denied."},
    {"invalid_ascii", "A character does not fit in a byte of a file."},
    {"invalidsegno", "The pointer is not to a known segment."},
    {"io_no_permission", "The I/O operation is not permitted."},
    {"lesserr", "The pathname goes above the root."},
    {"lock_wait_time_exceeded", "The lock did not become free in time."},
    {"long_record", "The record is longer than the buffer."},
    {"longeql", "The equal name makes too long a name."},
    {"moderr", "Access to the entry is denied."},
    {"name_not_found", "The name was not found."},
    {"namedup", "The name is already in use."},
    {"negative_nelem", "The count is negative."},
    {"no_component", "The archive has no such component."},
    {"no_delimiter", "No delimiter was found."},
    {"no_dir", "A directory in the pathname does not exist."},
    {"no_e_permission", "Permission to execute is lacking."},
    {"no_ext_sym", "The segment has no such entry."},
    {"no_file", "The file does not exist."},
    {"no_info", "Access is too limited to say more."},
    {"no_iocb", "There is no such I/O switch."},
    {"no_m_permission", "Permission to modify the directory is lacking."},
    {"no_move", "The segment could not be moved."},
    {"no_operation", "The I/O switch does not support this operation."},
    {"no_r_permission", "Permission to read is lacking."},
    {"no_record", "The record was not found."},
    {"no_s_permission", "Permission to list the directory is lacking."},
    {"no_w_permission", "Permission to write is lacking."},
    {"noalloc", "There is no room for the allocation."},
    {"noarg", "An expected argument is missing."},
    {"nodescr", "The call has no argument descriptors."},
    {"noentry", "The entry was not found."},
    {"nomatch", "Nothing matches."},
    {"nonamerr", "The entry would be left without a name."},
    {"nondirseg", "The entry is not a directory."},
    {"nostars", "A star name cannot be used here."},
    {"not_a_branch", "The entry is a link."},
    {"not_act_fnc", "The procedure was not called as an active function."},
    {"not_archive", "The segment is not an archive."},
    {"not_attached", "The I/O switch is not attached."},
    {"not_closed", "The I/O switch is open."},
    {"not_detached", "The I/O switch is already attached."},
    {"not_done", "The operation is not complete."},
    {"not_open", "The I/O switch is not open."},
    {"not_seg_type", "The entry is not a segment of that type."},
    {"notadir", "The entry is not a directory."},
    {"notalloc", "The storage could not be allocated."},
    {"null_info_ptr", "The pointer to the information is null."},
    {"oldnamerr", "The old name was not found."},
    {"out_of_bounds", "The reference is outside the segment."},
    {"out_of_sequence", "The call is out of sequence."},
    {"pathlong", "The pathname is too long."},
    {"picture_bad", "The picture is not valid."},
    {"recoverable_error", "The request was completed, but with errors."},
    {"regexp_invalid_star", "A * in the regular expression has nothing to repeat."},
    {"regexp_too_complex", "The regular expression is too complex."},
    {"regexp_too_long", "The regular expression is too long."},
    {"regexp_undefined", "There is no previous regular expression."},
    {"root", "The root is in no directory."},
    {"rqover", "There is no room left on the disk."},
    {"sameseg", "The same segment is both source and target."},
    {"seg_not_found", "The segment was not found."},
    {"seg_unknown", "The segment is not known to the process."},
    {"segknown", "The segment is already known to the process."},
    {"segnamedup", "The entry already has that name."},
    {"short_record", "The record ends early."},
    {"size_error", "The value does not fit."},
    {"smallarg", "An argument is too small."},
    {"too_many_args", "There are too many arguments."},
    {"too_many_names", "There are too many names."},
    {"translation_failed", "The translation failed."},
    {"unable_to_do_io", "The input or output could not be done."},
    {"unbalanced_brackets", "The brackets do not balance."},
    {"unbalanced_parentheses", "The parentheses do not balance."},
    {"unbalanced_quotes", "The quotes do not balance."},
    {"undefined_order_request", "The control order is not recognized."},
    {"unimplemented_version", "This version of the structure is not supported."},
    {"unknown_zone", "The time zone is not known."},
    {"unsupported_operation", "The operation is not supported."},
    {"user_not_found", "The user is not on the access list."},
    {"wrong_no_of_args", "The number of arguments is wrong."},
    {"zero_length_seg", "The segment is empty."},
};

constexpr std::string_view systemTable = "error_table_$";
/// Like a real one, a code is far from the small numbers that programs use as codes of their own.
constexpr int64_t firstCode = 0'007777'000001;

struct Codes {
  std::vector<std::string> names;
  std::map<std::string, Status, std::less<>> byName;
};

Codes& codes() {
  [[clang::no_destroy]] static Codes all;
  return all;
}

std::string_view wholeNameOf(Status code) {
  const int64_t number = static_cast<int64_t>(code) - firstCode;
  if (number < 0 || number >= std::ssize(codes().names)) return {};
  return codes().names[number];
}

}  // namespace

Status statusNamed(std::string_view wholeName) {
  auto& [names, byName] = codes();
  const auto [row, isNew] =
      byName.try_emplace(std::string(wholeName), Status{firstCode + std::ssize(names)});
  if (isNew) names.emplace_back(wholeName);
  return row->second;
}

Status status(std::string_view name) { return statusNamed(std::string(systemTable).append(name)); }

Status statusOfErrno(int number) {
  switch (number) {
    case ENOENT: return status("noentry");
    case ENOTDIR: return status("notadir");
    case EISDIR: return status("dirseg");
    case EEXIST: return status("namedup");
    case ENOTEMPTY: return status("fulldir");
    case ENAMETOOLONG: return status("pathlong");
    case EACCES:
    case EPERM:
    case EROFS: return status("moderr");
    case ENOSPC:
    case EDQUOT:
    case EFBIG: return status("rqover");
    default: return status("unable_to_do_io");
  }
}

std::string shortNameOf(Status code) {
  const std::string_view name = wholeNameOf(code);
  return std::string(name.substr(name.find('$') + 1));
}

std::string messageOf(Status code) {
  if (code == Status::Ok) return {};
  const std::string_view name = wholeNameOf(code);
  if (name.empty()) return "Code " + std::to_string(static_cast<int64_t>(code)) + ".";
  const auto* row = std::ranges::find(messages, shortNameOf(code), &Message::name);
  if (name.starts_with(systemTable) && row != std::end(messages)) return std::string(row->text);
  return "Status " + std::string(name) + ".";
}

}  // namespace pl1::runtime::multics
