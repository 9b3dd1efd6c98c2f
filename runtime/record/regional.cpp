// REGIONAL(1) files: fixed-length records whose keys are their numbers, from zero.
//
// A region that holds no record holds a dummy, whose first byte has its eight low bits set. As on
// the mainframe, READ gives dummies like any other record.

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>

#include "record/dataset.h"

namespace pl1::record {
namespace {

constexpr pl1_cell dummyMark = 0xff;
constexpr size_t keyDigits = 8;

class Regional final : public Dataset {
 public:
  explicit Regional(pl1_file& file)
      : Dataset(file),
        size_(file.options.recordLength()),
        fileSize_(::lseek(file.descriptor, 0, SEEK_END)) {}

  Status read(Key key, RecordHint hint, Cells& record) override {
    if (Status fault = learnSize(hint.size)) return fault;
    if (key) {
      if (Status fault = moveToExisting(*key)) return fault;
    } else if (region_ + 1 < regionCount()) {
      moveTo(region_ + 1);
    } else {
      return endOfFile();
    }
    bytes_.resize(static_cast<size_t>(regionBytes()));
    const ssize_t count =
        ::pread(file_.descriptor, bytes_.data(), bytes_.size(), region_ * regionBytes());
    if (count < 0)
      return files::systemFault(files::oncode::cannotRead, "read " + describeRecord(), errno);
    const auto cells =
        decode(Bytes(bytes_).first(static_cast<size_t>(count)), files::hasNinthBit, cells_);
    if (!cells) return tooWide(*this);
    record = *cells;
    if (count == regionBytes()) return std::nullopt;
    return Fault{.condition = pl1_record,
                 .code = files::oncode::variableTooLong,
                 .cause = describeRecord() + ", the last, is cut short"};
  }

  Status write(Key key, RecordHint /*hint*/, Cells record) override {
    if (Status fault = learnSize(std::ssize(record))) return fault;
    const int64_t previous = region_;
    if (!key) {
      moveTo(regionCount());
    } else if (Status fault = moveToAllowed(*key)) {
      return fault;
    }
    if (key && file_.has(pl1_file_sequential | pl1_file_output) && region_ <= previous) {
      const bool isSame = std::exchange(region_, previous) == previous;
      return keyFault(isSame ? KeyFault::Duplicate : KeyFault::OutOfSequence, *key,
                      "is not above that of the region before");
    }
    if (Status fault = extendTo(region_)) return fault;
    return store(record);
  }

  Status rewrite(Key key, Cells record) override {
    if (Status fault = learnSize(std::ssize(record))) return fault;
    if (Status fault = key ? moveToExisting(*key) : std::nullopt) return fault;
    return store(record);
  }

  Status remove(Key key) override {
    if (Status fault = learnSize(0)) return fault;
    return rewrite(key, dummy());
  }

  Status flush() override { return std::nullopt; }
  Status close() override {
    if (!file_.has(pl1_file_output) || size_ == 0) return std::nullopt;
    return extendTo(file_.options.recordCount);
  }

  Cells key() const override { return key_; }
  std::string describeRecord() const override { return "region " + std::to_string(region_); }

 private:
  int64_t regionBytes() const { return size_ * int64_t{sizeof(pl1_cell)}; }
  int64_t regionCount() const { return (fileSize_ + regionBytes() - 1) / regionBytes(); }

  CellBuffer dummy() const {
    CellBuffer record(static_cast<size_t>(size_), ' ');
    record[0] = dummyMark;
    return record;
  }

  Status learnSize(int64_t size) {
    if (size_ == 0) size_ = size;
    if (size_ > 0) return std::nullopt;
    return files::misuse("the length of its records is not known; give RECSIZE");
  }

  void moveTo(int64_t region) {
    region_ = region;
    const std::string digits = std::to_string(region);
    key_.assign(keyDigits - std::min(keyDigits, digits.size()), ' ');
    files::append(key_, digits);
  }

  Status moveToAllowed(Cells key) {
    const std::optional<int64_t> region = numberInKey(key.last(std::min(key.size(), keyDigits)));
    if (!region || std::ranges::find(key, '-') != key.end()) {
      return keyFault(KeyFault::NotANumber, key, "is not a region number");
    }
    if (file_.options.recordCount > 0 && *region >= file_.options.recordCount) {
      return keyFault(KeyFault::OutOfRange, key, "is beyond the file's RECCOUNT");
    }
    moveTo(*region);
    return std::nullopt;
  }

  Status moveToExisting(Cells key) {
    if (Status fault = moveToAllowed(key)) return fault;
    if (region_ < regionCount()) return std::nullopt;
    return keyFault(KeyFault::NotFound, key, "is beyond the last region");
  }

  Status storeAt(int64_t region, Cells record) {
    const Bytes bytes = encode(record, files::hasNinthBit, bytes_);
    const int64_t offset = region * regionBytes();
    if (const int error =
            files::writeFullyAt(file_.descriptor, bytes.data(), bytes.size(), offset)) {
      return files::systemFault(files::oncode::cannotWrite,
                                "write region " + std::to_string(region), error);
    }
    fileSize_ = std::max(fileSize_, offset + regionBytes());
    return std::nullopt;
  }

  Status store(Cells record) {
    CellBuffer fitted(record.begin(), record.end());
    fitted.resize(static_cast<size_t>(size_), ' ');
    if (Status fault = storeAt(region_, fitted)) return fault;
    if (record.size() == fitted.size()) return std::nullopt;
    return wrongLength(record.size(), fitted.size());
  }

  /// Adds dummies until the file has `count` regions.
  Status extendTo(int64_t count) {
    while (regionCount() < count) {
      if (Status fault = storeAt(regionCount(), dummy())) return fault;
    }
    return std::nullopt;
  }

  int64_t size_;
  int64_t fileSize_;
  int64_t region_ = -1;
  CellBuffer key_;
  std::vector<uint8_t> bytes_;
  CellBuffer cells_;
};

}  // namespace

Status openRegional(pl1_file& file, std::unique_ptr<Dataset>& dataset) {
  int flags = file.has(pl1_file_input) ? O_RDONLY : O_RDWR;
  if (file.has(pl1_file_output)) flags |= file.options.appends ? O_CREAT : O_CREAT | O_TRUNC;
  if (Status fault = files::connectBytes(file, files::Device::Path, flags)) return fault;
  if (::lseek(file.descriptor, 0, SEEK_END) < 0)
    return files::systemFault(files::oncode::cannotOpen, "open it", errno);
  dataset = std::make_unique<Regional>(file);
  return std::nullopt;
}

}  // namespace pl1::record
