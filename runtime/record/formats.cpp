#include "record/formats.h"

#include <sys/stat.h>

namespace pl1::record {
namespace {

using files::RecordFormat;

/// The size of a regular file; otherwise that of the sample.
size_t sizeOf(const pl1_file& file, Bytes sample) {
  struct stat status{};
  const bool isRegular =
      ::fstat(std::max(file.descriptor, 0), &status) == 0 && S_ISREG(status.st_mode);
  return isRegular ? static_cast<size_t>(status.st_size) : sample.size();
}

bool hasLengthWords(Bytes sample, size_t fileSize) {
  size_t at = 0;
  while (at + LengthWord::size <= sample.size()) {
    const std::optional<LengthWord> word = LengthWord::read(sample.subspan(at));
    if (!word) return false;
    at += LengthWord::size + word->length;
  }
  // Two good words make up for a file that was cut short.
  const std::optional<LengthWord> first = LengthWord::read(sample);
  return first && (at <= fileSize || at > LengthWord::size + first->length);
}

struct LineLengths {
  size_t count = 0;
  size_t shortest = SIZE_MAX;
  size_t longest = 0;
};

enum class Blanks : bool { Trimmed, Kept };

/// Of the lines that end within the sample.
LineLengths measureLines(Bytes sample, Blanks trailing) {
  const uint8_t lineEnd = std::ranges::find(sample, '\n') != sample.end() ? '\n' : '\r';
  LineLengths lines;
  size_t column = 0;
  size_t length = 0;
  for (const uint8_t byte : sample) {
    if (byte == lineEnd) {
      lines = {lines.count + 1, std::min(lines.shortest, length), std::max(lines.longest, length)};
      column = length = 0;
    } else if (byte >= ' ' && byte < 0x80) {
      // Counting only ASCII leaves out byte-order marks, and half of each UTF-16 unit.
      ++column;
      if (byte != ' ' || trailing == Blanks::Kept) length = column;
    }
  }
  return lines;
}

/// Whether a newline follows each record, whatever bytes the records hold.
bool hasLinesOfLength(Bytes sample, size_t fileSize, size_t length) {
  for (size_t at = length; at < sample.size(); at += length + 1) {
    if (sample[at] != '\n') return false;
  }
  return fileSize % (length + 1) == 0;
}

/// Whether a file that is declared to have fixed-length records was transferred as text.
bool isTextOfRecords(Bytes sample, size_t fileSize, size_t recordSize, RecordHint hint) {
  const LineLengths lines = measureLines(sample, Blanks::Trimmed);
  if (!files::looksLikeText(sample) || lines.shortest > recordSize) return false;
  if (fileSize % recordSize != 0) return true;

  // It could also be whole records, so it must be text beyond doubt.
  const bool isForBinaryData = hint.size > 0 && !hint.isCharacters;
  const LineLengths whole = measureLines(sample, Blanks::Kept);
  const bool isNewlineInEach = whole.shortest == recordSize - 1 && whole.longest == recordSize - 1;
  return lines.longest <= recordSize && !isForBinaryData && !isNewlineInEach &&
         lines.count >= sample.size() / (2 * (recordSize + 2));
}

/// Records of one byte are also the way to read any file, text or not, with its line ends.
RecordFormat formatOfSingleBytes(Bytes sample, RecordHint hint) {
  const LineLengths lines = measureLines(sample, Blanks::Kept);
  const bool mayBeLines = (hint.size == 0 || hint.isCharacters) && files::looksLikeText(sample) &&
                          lines.count > 1 && lines.shortest == 1 && lines.longest == 1;
  return mayBeLines ? RecordFormat::Unstated : RecordFormat::Fixed;
}

}  // namespace

std::optional<LengthWord> LengthWord::read(Bytes bytes) {
  if (bytes.size() < size) return std::nullopt;
  const size_t total = bytes[0] << 8 | bytes[1];
  if (total < size || bytes[2] > (isContinued | isContinuation) || bytes[3] > wideVersion) {
    return std::nullopt;
  }
  return LengthWord{.length = total - size, .segment = bytes[2], .isWide = bytes[3] != 0};
}

std::array<uint8_t, LengthWord::size> LengthWord::bytes() const {
  const size_t total = length + size;
  return {static_cast<uint8_t>(total >> 8), static_cast<uint8_t>(total), segment,
          isWide ? wideVersion : uint8_t{0}};
}

RecordFormat formatForOutput(const pl1_file& file, RecordHint hint, Cells first) {
  const files::Options& options = file.options;
  if (options.type != RecordFormat::Unstated) return options.type;
  if (file.ownOutput == nullptr || file.output->isTerminal()) return RecordFormat::Text;
  if (options.declaredFormat != RecordFormat::Unstated) return options.declaredFormat;
  if (file.dialect == pl1_multics) return RecordFormat::Variable;
  const bool isPrintable = std::ranges::all_of(first, [](unsigned cell) {
    return (cell >= ' ' && cell <= files::largestByte) || cell == '\t' || cell == '\f';
  });
  if (hint.isCharacters && isPrintable) return RecordFormat::Text;
  return options.recordSize == hint.size && hint.size > 0 ? RecordFormat::Fixed
                                                          : RecordFormat::Variable;
}

RecordFormat formatForInput(pl1_file& file, RecordHint hint) {
  const files::Options& options = file.options;
  if (options.type != RecordFormat::Unstated) return options.type;
  const Bytes sample = file.input->peek(1);
  if (file.input->isTerminal() || sample.empty()) return RecordFormat::Text;
  const size_t fileSize = sizeOf(file, sample);
  const auto recordSize =
      static_cast<size_t>(options.recordLength() > 0 ? options.recordLength() : hint.size);

  if (options.declaredFormat == RecordFormat::Fixed && recordSize > 0) {
    if (recordSize == 1) return formatOfSingleBytes(sample, hint);
    return isTextOfRecords(sample, fileSize, recordSize, hint) ? RecordFormat::Text
                                                               : RecordFormat::Fixed;
  }
  if (hasLengthWords(sample, fileSize)) return RecordFormat::Variable;
  const bool isWholeRecords = recordSize > 0 && fileSize % recordSize == 0;
  const bool hasLines =
      std::ranges::any_of(sample, [](uint8_t byte) { return byte == '\n' || byte == '\r'; });
  if (files::looksLikeText(sample)) {
    return hasLines || !isWholeRecords ? RecordFormat::Text : RecordFormat::Fixed;
  }
  if (options.declaredFormat == RecordFormat::Variable) return RecordFormat::Variable;
  const bool isTextWithControls =
      hint.isCharacters && hasLines &&
      (!isWholeRecords || hasLinesOfLength(sample, fileSize, static_cast<size_t>(hint.size)));
  return isTextWithControls ? RecordFormat::Text : RecordFormat::Fixed;
}

}  // namespace pl1::record
