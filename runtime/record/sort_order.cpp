#include "record/sort_order.h"

#include <cctype>
#include <charconv>

#include "numbers/packed.h"

namespace pl1::record {
namespace {

using files::CellBuffer;
using Format = SortOrder::Format;
using Words = std::vector<std::string_view>;

constexpr int64_t lengthWordSize = 4;
constexpr pl1_cell allBits = (1U << pl1_byte_bits) - 1;

constexpr std::pair<std::string_view, Format> formats[] = {
    {"CH", Format::Bytes},   {"AC", Format::Bytes},  {"BI", Format::Bytes},
    {"FI", Format::Integer}, {"PD", Format::Packed}, {"ZD", Format::Zoned},
};

using Complaint = std::optional<std::string>;

/// They tune a mainframe's sort, or ask for what this one always does.
constexpr std::string_view idleOperands[] = {"CHKPT", "CKPT",     "DYNALLOC", "EQUALS",
                                             "FILSZ", "NOEQUALS", "SIZE",     "WORK"};

/// Splits at the commas that are not in parentheses.
Words split(std::string_view list) {
  Words words;
  size_t start = 0;
  int depth = 0;
  for (size_t at = 0; at < list.size(); ++at) {
    depth += static_cast<int>(list[at] == '(') - static_cast<int>(list[at] == ')');
    if (list[at] != ',' || depth != 0) continue;
    words.push_back(list.substr(start, at - start));
    start = at + 1;
  }
  words.push_back(list.substr(start));
  return words;
}

/// `VERB operand,...`, where an operand is `NAME`, `NAME=value` or `NAME=(value,...)`.
class ControlStatement {
 public:
  ControlStatement(std::string_view verb, std::string text) : verb_(verb), text_(std::move(text)) {
    std::erase(text_, ' ');
    for (char& letter : text_) letter = static_cast<char>(std::toupper(letter & 0xff));
    if (text_.starts_with(verb)) operands_ = split(std::string_view(text_).substr(verb.size()));
  }
  ControlStatement(const ControlStatement&) = delete;
  ControlStatement& operator=(const ControlStatement&) = delete;

  /// The values of an operand, or none if it is not there.
  Words take(std::string_view name) {
    const auto operand = std::ranges::find(operands_, name, nameOf);
    if (operand == operands_.end()) return {};
    std::string_view list = operand->substr(std::min(name.size() + 1, operand->size()));
    operands_.erase(operand);
    if (list.starts_with('(') && list.ends_with(')')) list = list.substr(1, list.size() - 2);
    return split(list);
  }

  /// What is wrong with the statement, now that all that is understood has been taken.
  Complaint checkRest() const {
    if (!text_.empty() && !text_.starts_with(verb_)) {
      return "'" + text_ + "' is not a " + verb_ + " statement";
    }
    for (const std::string_view operand : operands_) {
      if (operand.empty() || std::ranges::count(idleOperands, nameOf(operand)) != 0) continue;
      return "the option '" + std::string(operand) + "' of " + verb_ + " is not supported";
    }
    return std::nullopt;
  }

 private:
  static std::string_view nameOf(std::string_view operand) {
    return operand.substr(0, operand.find('='));
  }

  std::string verb_;
  std::string text_;
  Words operands_;
};

/// Negative unless the word is a number.
int32_t numberOf(std::string_view word) {
  int32_t number = 0;
  const auto [end, error] = std::from_chars(word.begin(), word.end(), number);
  return error == std::errc() && end == word.end() ? number : -1;
}

/// Zero if the operand is not there, and negative if it is not one number.
int32_t countOf(const Words& values) {
  if (values.empty()) return 0;
  return values.size() == 1 ? numberOf(values[0]) : -1;
}

/// The first three lengths are those before and after the input procedure, and of the output.
Complaint readLayout(ControlStatement& statement, SortOrder& order) {
  constexpr size_t recordLengths = 3;
  const Words type = statement.take("TYPE");
  order.hasVaryingRecords = !type.empty() && type[0].starts_with('V');
  if (!type.empty() && !order.hasVaryingRecords && !type[0].starts_with('F')) {
    return "TYPE must be F or V";
  }
  Words lengths = statement.take("LENGTH");
  lengths.resize(recordLengths);
  for (const std::string_view word : lengths) {
    if (word.empty()) continue;
    const int64_t length = numberOf(word);
    if (length <= 0) return "LENGTH needs numbers above zero";
    if (!order.hasVaryingRecords && order.recordLength != 0 && length != order.recordLength) {
      return "a LENGTH that changes the length of fixed records is not supported";
    }
    order.recordLength = std::max(order.recordLength, length);
  }
  return statement.checkRest();
}

bool isDirection(std::string_view word) { return word == "A" || word == "D"; }

/// Each field is a position, a length, a format unless FORMAT gives it, and A or D.
Complaint readFields(const Words& words, const Words& common, SortOrder& order) {
  constexpr const char* incomplete =
      "FIELDS needs a position, length, format and order for each field";
  if (words.empty()) return incomplete;
  for (size_t at = 0, each = 0; at < words.size(); at += each) {
    each = !common.empty() && at + 2 < words.size() && isDirection(words[at + 2]) ? 3 : 4;
    if (at + each > words.size()) return incomplete;
    const std::string_view name = each == 3 ? common[0] : words[at + 2];
    const auto* format =
        std::ranges::find(formats, name, &std::pair<std::string_view, Format>::first);
    if (format == std::end(formats)) {
      return "the field format '" + std::string(name) + "' is not supported";
    }
    const int64_t offset =
        numberOf(words[at]) - int64_t{1} - (order.hasVaryingRecords ? lengthWordSize : 0);
    const int64_t length = numberOf(words[at + 1]);
    const std::string_view direction = words[at + each - 1];
    const bool isInRecord = order.recordLength == 0 || offset + length <= order.recordLength;
    if (offset < 0 || length <= 0 || !isInRecord || !isDirection(direction)) {
      return "field " + std::to_string(order.fields.size() + 1) +
             " has a wrong position, length or order";
    }
    order.fields.push_back({static_cast<size_t>(offset), static_cast<size_t>(length),
                            format->second, direction == "D"});
  }
  return std::nullopt;
}

/// A sign and then the digits, which are inverted for a negative number.
void appendDecimal(CellBuffer digits, bool isNegative, CellBuffer& key) {
  isNegative = isNegative && std::ranges::any_of(digits, [](pl1_cell digit) { return digit != 0; });
  key.push_back(isNegative ? 0 : 1);
  for (const pl1_cell digit : digits) key.push_back(isNegative ? allBits - digit : digit);
}

void appendPacked(const CellBuffer& field, CellBuffer& key) {
  CellBuffer digits;
  for (const pl1_cell pair : field)
    digits.insert(digits.end(), {pl1_cell(pair >> 4), pl1_cell(pair & 0xf)});
  const pl1_cell sign = digits.back();
  digits.pop_back();
  appendDecimal(std::move(digits), numbers::isPackedMinus(sign), key);
}

/// The last digit may be overpunched with the sign.
void appendZoned(CellBuffer field, CellBuffer& key) {
  constexpr std::string_view overpunches = "{ABCDEFGHI}JKLMNOPQR";
  const size_t punch = overpunches.find(static_cast<char>(field.back()));
  const bool isPunched = punch != std::string_view::npos;
  for (pl1_cell& digit : field) digit &= 0xf;
  if (isPunched) field.back() = static_cast<pl1_cell>(punch % 10);
  appendDecimal(std::move(field), isPunched && punch >= 10, key);
}

}  // namespace

std::optional<std::string> SortOrder::read(std::string sortStatement, std::string recordStatement) {
  ControlStatement layout("RECORD", std::move(recordStatement));
  if (Complaint complaint = readLayout(layout, *this)) return complaint;

  ControlStatement sort("SORT", std::move(sortStatement));
  const Words words = sort.take("FIELDS");
  const Words common = sort.take("FORMAT");
  skippedRecords = countOf(sort.take("SKIPREC"));
  const int64_t most = countOf(sort.take("STOPAFT"));
  if (Complaint complaint = sort.checkRest()) return complaint;
  if (skippedRecords < 0 || most < 0) return "SKIPREC and STOPAFT each need a whole number";
  mostRecords = static_cast<size_t>(most);
  return words == Words{"COPY"} ? std::nullopt : readFields(words, common, *this);
}

void SortOrder::appendKey(files::Cells record, CellBuffer& key) const {
  CellBuffer cells;
  for (const Field& field : fields) {
    const files::Cells present = record.subspan(std::min(field.offset, record.size()));
    cells.assign(
        present.begin(),
        present.begin() + std::ssize(present.first(std::min(field.length, present.size()))));
    cells.resize(field.length, ' ');

    const size_t start = key.size();
    switch (field.format) {
      case Format::Bytes: files::append(key, cells); break;
      case Format::Packed: appendPacked(cells, key); break;
      case Format::Zoned: appendZoned(cells, key); break;
      case Format::Integer:
        // FIXED BINARY as this machine stores it.
        if (!files::hasNinthBit) std::ranges::reverse(cells);
        cells[0] ^= allBits / 2 + 1;
        files::append(key, cells);
    }
    for (size_t at = start; field.isDescending && at < key.size(); ++at) key[at] ^= allBits;
  }
}

}  // namespace pl1::record
