// The formats of consecutive files, and how one is chosen when the program does not say.

#pragma once

#include "record/dataset.h"

namespace pl1::record {

/// IBM's record descriptor word, which precedes each segment of a variable-length record.
struct LengthWord {
  static constexpr size_t size = 4;
  static constexpr size_t longestSegment = 32756;
  /// In the third byte.
  static constexpr uint8_t isContinued = 1;
  static constexpr uint8_t isContinuation = 2;
  /// The fourth byte of a wide record: the version of that form.
  static constexpr uint8_t wideVersion = 1;

  size_t length = 0;  ///< Of the segment's data.
  uint8_t segment = 0;
  bool isWide = false;

  /// None if the bytes are not a length word.
  static std::optional<LengthWord> read(Bytes bytes);
  std::array<uint8_t, size> bytes() const;
};

/// The format in which a file is to be written, given its first record.
files::RecordFormat formatForOutput(const pl1_file& file, RecordHint hint, Cells first);

/// The format of a file that is about to be read from its start. `Unstated` if it is in doubt.
files::RecordFormat formatForInput(pl1_file& file, RecordHint hint);

}  // namespace pl1::record
