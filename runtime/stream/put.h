// A PUT statement in progress, and where its characters go.

#pragma once

#include <optional>

#include "stream/statement.h"

struct pl1_put : pl1::stream::Statement {
  /// The string of the STRING option, and how much of it is filled.
  std::span<pl1_cell> string{};
  int64_t filled = 0;
  bool hasAssignment = false;  ///< PUT DATA has written one.
  bool hasShortExponents = false;

  /// Raises ERROR if an on-unit or a function has closed the file.
  pl1::files::TextWriter& writer() const {
    if (!file->writer.isOpen()) fail("it was closed during a PUT statement");
    return file->writer;
  }
  bool isPrint() const { return file != nullptr && file->has(pl1_file_print); }

  void write(pl1::files::Cells text) {
    if (file != nullptr) return writer().write(text);
    std::ranges::copy(text, claim(std::ssize(text)));
  }
  void writeBlanks(int64_t count) {
    if (count <= 0) return;
    if (file != nullptr) return writer().writeBlanks(count);
    std::fill_n(claim(count), count, ' ');
  }

 private:
  pl1_cell* claim(int64_t count);
};

namespace pl1::stream {

/// How many characters of a line come before its first tab stop that follows `used` of them. There
/// is none at the end of the line.
std::optional<int64_t> tabStopFrom(pl1_put& put, int64_t used);

/// What a PUT statement does last: shows output that someone is waiting for, and raises TRANSMIT
/// if any was refused.
void finishOutput(pl1_file& file);

}  // namespace pl1::stream
