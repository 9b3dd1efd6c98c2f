#include "record/dataset.h"

namespace pl1::record {

Fault Dataset::endOfFile() const {
  return {.condition = pl1_endfile, .cause = "there are no more records"};
}

Fault Dataset::wrongLength(size_t length, size_t wanted) const {
  return {
      .condition = pl1_record,
      .code = length < wanted ? files::oncode::variableTooShort : files::oncode::variableTooLong,
      .cause = describeRecord() + " is written from " + std::to_string(length) +
               " bytes, but the file has room for " + std::to_string(wanted)};
}

Fault keyFault(KeyFault code, Cells key, std::string_view complaint) {
  return {.condition = pl1_key,
          .code = static_cast<int64_t>(code),
          .cause = "the key '" + runtime::toHostText(key) + "' " + std::string(complaint),
          .key = CellBuffer(key.begin(), key.end())};
}

std::optional<int64_t> numberInKey(Cells key) {
  constexpr int64_t largest = 999'999'999'999;
  int64_t number = 0;
  for (const pl1_cell cell : files::withoutTrailingBlanks(key)) {
    if (cell != ' ' && (cell < '0' || cell > '9')) return std::nullopt;
    number = 10 * number + (cell == ' ' ? 0 : cell - '0');
    if (number > largest) return std::nullopt;
  }
  return number;
}

Bytes encode(Cells record, bool isWide, std::vector<uint8_t>& buffer) {
  if (!files::hasNinthBit && !isWide)
    return {reinterpret_cast<const uint8_t*>(record.data()), record.size()};
  buffer.clear();
  for (const unsigned cell : record) {
    if (isWide) buffer.push_back(static_cast<uint8_t>(cell >> 8));
    buffer.push_back(static_cast<uint8_t>(cell));
  }
  return buffer;
}

std::optional<Cells> decode(Bytes bytes, bool isWide, CellBuffer& buffer) {
  if (!isWide) {
    if (!files::hasNinthBit)
      return Cells(reinterpret_cast<const pl1_cell*>(bytes.data()), bytes.size());
    buffer.assign(bytes.begin(), bytes.end());
    return buffer;
  }
  buffer.clear();
  for (size_t at = 0; at + 1 < bytes.size(); at += 2) {
    const unsigned cell = bytes[at] << 8 | bytes[at + 1];
    if (cell >> pl1_byte_bits != 0) return std::nullopt;
    buffer.push_back(static_cast<pl1_cell>(cell));
  }
  return buffer;
}

Fault tooWide(const Dataset& dataset) {
  return {.condition = pl1_transmit,
          .code = files::oncode::cannotWrite,
          .cause = dataset.describeRecord() + " has bytes of more than " +
                   std::to_string(pl1_byte_bits) + " bits"};
}

}  // namespace pl1::record
