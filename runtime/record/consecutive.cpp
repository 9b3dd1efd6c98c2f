// Consecutive files: fixed-length records, records with length words, and lines of text.

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>

#include "files/standard.h"
#include "record/formats.h"

namespace pl1::record {
namespace {

using files::RecordFormat;

std::string_view lineEndOf(const files::Options& options) {
  return options.endsLinesWithCrLf ? "\r\n" : "\n";
}

class Consecutive final : public Dataset {
 public:
  using Dataset::Dataset;

  Status read(Key /*key*/, RecordHint hint, Cells& record) override {
    if (format_ == RecordFormat::Unstated) settle(formatForInput(file_, hint), hint);
    if (format_ == RecordFormat::Unstated) {
      return files::misuse(
          "it could hold lines of one character or records of one byte; give TYPE(TEXT) or "
          "TYPE(FIXED)");
    }
    ++number_;
    isWide_ = false;
    Status status = isBackwards() ? readPrevious() : readNext();
    if (const int error = file_.input->takeError()) {
      return files::systemFault(files::oncode::cannotRead, "read " + describeRecord(), error);
    }
    if (status && status->condition != pl1_record) {
      --number_;
      return status;
    }
    const std::optional<Cells> cells = decode(current_, isWide_, cells_);
    if (!cells) return tooWide(*this);
    record = *cells;
    return status;
  }

  Status write(Key /*key*/, RecordHint hint, Cells record) override {
    if (file_.output == nullptr)
      return files::misuse("records cannot be added to a consecutive UPDATE file");
    if (format_ == RecordFormat::Unstated) {
      settle(obeysCarriageControl() ? RecordFormat::Text : formatForOutput(file_, hint, record),
             {.size = std::ssize(record)});
    }
    ++number_;
    if (Status refusal = checkContent(record)) return refusal;
    Status status;
    if (size_ > 0 &&
        (format_ == RecordFormat::Fixed ? record.size() != size_ : record.size() > size_)) {
      status = wrongLength(record.size(), size_);
      record = record.first(std::min(record.size(), size_));
    }
    writeRecord(record);
    return file_.output->hasError() ? flush() : status;
  }

  Status rewrite(Key /*key*/, Cells record) override;

  Status remove(Key /*key*/) override {
    return files::misuse("records cannot be deleted from a consecutive file");
  }

  Status flush() override {
    if (file_.output == nullptr) return std::nullopt;
    file_.output->endHeldLine();
    file_.output->flush();
    const int error = file_.output->takeError();
    if (error == 0) return std::nullopt;
    return files::systemFault(files::oncode::cannotWrite,
                              "write the file up to " + describeRecord(), error);
  }

  Cells key() const override { return {}; }
  std::string describeRecord() const override {
    return (isText_ ? "line " : "record ") + std::to_string(number_);
  }

 private:
  bool isBackwards() const { return file_.has(pl1_file_backwards) || file_.options.isBackwards; }
  void settle(RecordFormat format, RecordHint hint);
  Status readNext();
  Status readFixed();
  Status readSegments();
  Status readPrevious();
  Status checkContent(Cells record) const;
  void writeRecord(Cells record);
  bool obeysCarriageControl() const;
  void printRecord(Cells record);
  void endLine() { file_.output->write(lineEndOf(file_.options)); }

  RecordFormat format_ = RecordFormat::Unstated;
  size_t size_ = 0;  ///< Of each record, or the greatest; zero for no limit.
  int64_t number_ = 0;

  // The record that was read last.
  Bytes current_;
  int64_t offset_ = 0;  ///< Of its data; negative if that is not all in one place.
  bool isWide_ = false;

  std::vector<uint8_t> bytes_;
  CellBuffer cells_;
};

void Consecutive::settle(RecordFormat format, RecordHint hint) {
  format_ = format;
  isText_ = format == RecordFormat::Text;
  hasVaryingRecords_ = format != RecordFormat::Fixed;
  size_ = static_cast<size_t>(file_.options.recordSize);
  if (format == RecordFormat::Fixed) {
    const int64_t declared = file_.options.recordLength();
    size_ = static_cast<size_t>(declared > 0 ? declared : hint.size);
  } else if (file_.options.declaredFormat == RecordFormat::Variable && size_ > LengthWord::size) {
    size_ -= LengthWord::size;
  }
}

// ---- Reading.

Status Consecutive::readNext() {
  if (format_ == RecordFormat::Fixed) return readFixed();
  if (format_ == RecordFormat::Variable) return readSegments();
  const std::optional<Bytes> line = file_.input->readLine();
  if (!line) return endOfFile();
  current_ = *line;
  offset_ = file_.input->isUtf16() ? -1 : file_.input->lineOffset();
  return std::nullopt;
}

Status Consecutive::readFixed() {
  if (size_ == 0) return files::misuse("the length of its records is not known; give RECSIZE");
  offset_ = file_.input->offset();
  current_ = file_.input->read(size_);
  if (current_.size() == size_) return std::nullopt;
  if (current_.empty()) return endOfFile();
  return Fault{.condition = pl1_record,
               .code = files::oncode::variableTooLong,
               .cause = describeRecord() + ", the last, has only " +
                        std::to_string(current_.size()) + " of its " + std::to_string(size_) +
                        " bytes"};
}

Status Consecutive::readSegments() {
  files::Input& input = *file_.input;
  if (input.peek(1).empty()) return endOfFile();
  bytes_.clear();
  for (bool isFirst = true;; isFirst = false) {
    const int64_t start = input.offset();
    const std::optional<LengthWord> word = LengthWord::read(input.read(LengthWord::size));
    if (!word) {
      return Fault{
          .condition = pl1_transmit,
          .code = files::oncode::cannotRead,
          .cause = describeRecord() + " has no valid length word at byte " + std::to_string(start)};
    }
    isWide_ = word->isWide;
    offset_ = word->segment == 0 ? input.offset() : -1;
    current_ = input.read(word->length);
    const bool isShort = current_.size() < word->length;
    const bool isLast = (word->segment & LengthWord::isContinued) == 0;
    if (!isFirst || !isLast) {
      bytes_.insert(bytes_.end(), current_.begin(), current_.end());
      current_ = bytes_;
    }
    if (isShort) {
      return Fault{.condition = pl1_record,
                   .code = files::oncode::variableTooLong,
                   .cause = describeRecord() + ", the last, is shorter than its length word says"};
    }
    if (isLast) return std::nullopt;
  }
}

Status Consecutive::readPrevious() {
  if (format_ != RecordFormat::Fixed || size_ == 0) {
    return files::misuse("only fixed-length records can be read backwards");
  }
  const auto size = static_cast<int64_t>(size_);
  const int64_t end = ::lseek(file_.descriptor, 0, SEEK_END);
  if (end < 0) return files::systemFault(files::oncode::cannotRead, "read it backwards", errno);
  if (end % size != 0) return files::misuse("its size is not a whole number of records");
  offset_ = end - number_ * size;
  if (offset_ < 0) return endOfFile();
  bytes_.resize(size_);
  if (::pread(file_.descriptor, bytes_.data(), size_, offset_) != size) {
    return files::systemFault(files::oncode::cannotRead, "read " + describeRecord(), errno);
  }
  current_ = bytes_;
  return std::nullopt;
}

// ---- Writing.

/// Refuses a record that would not read back as it is.
Status Consecutive::checkContent(Cells record) const {
  const auto refuse = [&](std::string_view content) {
    return Fault{.condition = pl1_transmit,
                 .code = files::oncode::cannotWrite,
                 .cause = describeRecord() + " holds " + std::string(content) +
                          "; give the file ENVIRONMENT(V) or TYPE(V)"};
  };
  if (format_ != RecordFormat::Variable && !files::fitsBytes(record))
    return refuse("a byte above 255");
  const bool isGuessed =
      file_.options.type == RecordFormat::Unstated || file_.options.isTypeAdopted;
  const bool isTextByGuess = isText_ && isGuessed && file_.descriptor >= 0;
  if (!isTextByGuess) return std::nullopt;
  if (std::ranges::find(record, '\n') != record.end()) return refuse("a newline");
  if (!record.empty() && record.back() == '\r') return refuse("a carriage return at its end");
  return std::nullopt;
}

/// A standard stream stands for the printer. A file on disk keeps the control characters.
bool Consecutive::obeysCarriageControl() const {
  const files::Options& options = file_.options;
  return options.hasCarriageControl &&
         !options.keepsCarriageControl.value_or(file_.ownOutput != nullptr);
}

/// The first character says how the paper moves before the rest is printed.
void Consecutive::printRecord(Cells record) {
  files::Output& output = *file_.output;
  const pl1_cell control = record.empty() ? ' ' : record.front();
  control == '+' ? output.printOverHeldLine() : output.endHeldLine();
  if (control == '1' && number_ > 1) output.writeByte('\f');
  if (control == '-') endLine();
  if (control == '-' || control == '0') endLine();
  if (!record.empty()) output.writeText(files::withoutTrailingBlanks(record.subspan(1)));
  output.holdLine(lineEndOf(file_.options));
  output.yield();
}

void Consecutive::writeRecord(Cells record) {
  files::Output& output = *file_.output;
  if (isText_ && file_.ownOutput == nullptr) files::interruptLines(output);
  if (obeysCarriageControl()) return printRecord(record);
  output.endHeldLine();
  if (format_ == RecordFormat::Fixed) {
    output.writeText(record);
    if (record.size() < size_) output.fill(' ', size_ - record.size());
    return;
  }
  if (isText_) {
    output.writeText(record);
    endLine();
    output.yield();
    return;
  }
  LengthWord word{.isWide = !files::fitsBytes(record)};
  Bytes rest = encode(record, word.isWide, bytes_);
  do {
    word.length = std::min(rest.size(), LengthWord::longestSegment);
    if (word.length < rest.size()) word.segment |= LengthWord::isContinued;
    output.write(word.bytes().data(), LengthWord::size);
    if (word.length > 0) output.write(rest.data(), word.length);
    rest = rest.subspan(word.length);
    word.segment = LengthWord::isContinuation;
  } while (!rest.empty());
}

Status Consecutive::rewrite(Key /*key*/, Cells record) {
  if (offset_ < 0)
    return files::misuse(describeRecord() + " is spanned or in UTF-16, and cannot be rewritten");
  if (!isWide_ && !files::fitsBytes(record)) {
    return Fault{.condition = pl1_transmit,
                 .code = files::oncode::cannotWrite,
                 .cause = describeRecord() + " has no room for a byte above 255"};
  }
  const size_t length = isWide_ ? current_.size() / 2 : current_.size();
  const bool fits =
      isText_ ? files::withoutTrailingBlanks(record).size() <= length : record.size() == length;
  CellBuffer replacement(record.begin(), record.end());
  replacement.resize(length, ' ');

  std::vector<uint8_t> buffer;
  const Bytes bytes = encode(replacement, isWide_, buffer);
  if (const int error =
          files::writeFullyAt(file_.descriptor, bytes.data(), bytes.size(), offset_)) {
    return files::systemFault(files::oncode::cannotWrite, "rewrite " + describeRecord(), error);
  }
  if (fits) return std::nullopt;
  return wrongLength(record.size(), length);
}

/// Records that are added to a file take the format that it has, and start on a line of their own.
void prepareToAppend(pl1_file& file) {
  files::Options& options = file.options;
  const off_t size = ::lseek(file.descriptor, 0, SEEK_END);
  const int descriptor = size > 0 ? ::open(file.path.c_str(), O_RDONLY | O_CLOEXEC) : -1;
  if (descriptor < 0) return;
  if (options.type == RecordFormat::Unstated) {
    files::Input existing(descriptor);
    file.input = &existing;
    options.type = formatForInput(file, {});
    options.isTypeAdopted = true;
    file.input = nullptr;
  }
  char last = '\n';
  if (options.type == RecordFormat::Text && ::pread(descriptor, &last, 1, size - 1) == 1 &&
      last != '\n') {
    file.output->holdLine(lineEndOf(options));
  }
  ::close(descriptor);
}

}  // namespace

Status openConsecutive(pl1_file& file, files::Device device, std::unique_ptr<Dataset>& dataset) {
  if (file.has(pl1_file_keyed))
    return files::undefined("a consecutive file cannot be KEYED or DIRECT");
  int flags = file.has(pl1_file_update) ? O_RDWR : O_RDONLY;
  if (file.has(pl1_file_output))
    flags = O_WRONLY | O_CREAT | (file.options.appends ? O_APPEND : O_TRUNC);
  if (Status fault = files::connectBytes(file, device, flags)) return fault;
  if ((flags & O_APPEND) != 0) prepareToAppend(file);
  dataset = std::make_unique<Consecutive>(file);
  return std::nullopt;
}

}  // namespace pl1::record
