// INDEXED, VSAM and other keyed files. docs/files.md gives their format.

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cinttypes>
#include <cstdio>

#include "record/dataset.h"
#include "record/keyed_store.h"

namespace pl1::record {
namespace {

using ByteBuffer = std::vector<uint8_t>;

/// The first byte of a key in the store.
constexpr uint8_t layoutTag = 0;
constexpr uint8_t recordTag = 1;
constexpr uint8_t layoutKey[] = {layoutTag};

constexpr int formatVersion = 1;
constexpr size_t longestKey = KeyedStore::longestKey - 1;
constexpr size_t relativeKeyDigits = 12;

std::string describeStoreError(int error) {
  switch (error) {
    case MDB_INVALID:
    case MDB_VERSION_MISMATCH: return "it is not a keyed file";
    case MDB_CORRUPTED:
    case MDB_PAGE_NOTFOUND: return "it is damaged or cut short";
    case EBADMSG: return "its journal is damaged";
    // LMDB reports a write that was done only in part in this way.
    case EIO: return "the disk is full or faulty";
    default: return error > 0 ? files::describeError(error) : mdb_strerror(error);
  }
}

Fault storeFault(int64_t code, const std::string& action, int error) {
  return files::failure(code, "cannot " + action + ": " + describeStoreError(error));
}

class Indexed final : public Dataset {
 public:
  explicit Indexed(pl1_file& file) : Dataset(file) { hasVaryingRecords_ = true; }

  Status open();

  Status read(Key key, RecordHint hint, Cells& record) override;
  Status write(Key key, RecordHint hint, Cells record) override;
  Status rewrite(Key key, Cells record) override;
  Status remove(Key key) override;
  Status flush() override { return check(store_.synchronize(), "write the file"); }
  Status close() override { return check(store_.close(), "write the file"); }

  Cells key() const override {
    key_.assign(storedKey_.begin() + static_cast<ptrdiff_t>(!storedKey_.empty()), storedKey_.end());
    return key_;
  }
  std::string describeRecord() const override {
    return "the record with key '" + runtime::toHostText(key()) + "'";
  }

 private:
  static Status check(int error, const std::string& action,
                      int64_t code = files::oncode::cannotWrite) {
    if (error == 0) return std::nullopt;
    return storeFault(code, action, error);
  }
  bool isRelative() const { return file_.options.organization == files::Organization::Relative; }
  bool hasEmbeddedKey() const { return keyLocation_ > 0 && keyLength_ > 0; }

  Status readLayout(Bytes layout);
  Status writeLayout();
  Status useKey(Cells key, bool isGeneric = false);
  Status useEmbeddedKey(Cells record);
  int findGeneric(KeyedStore::Item& item);
  int findNext(KeyedStore::Item& item);
  Status store(Cells record, KeyedStore::Put how);

  KeyedStore store_;
  int64_t keyLength_ = 0;
  int64_t keyLocation_ = 0;
  ByteBuffer storedKey_;  ///< Of the record that is being worked on, with its tag.
  ByteBuffer position_;   ///< The stored key from which sequential reading goes on.
  ByteBuffer value_;
  ByteBuffer bytes_;
  CellBuffer cells_;
  mutable CellBuffer key_;
};

// ---- Opening.

Status Indexed::open() {
  const bool isWritable = !file_.has(pl1_file_input);
  if (const int error = store_.open(file_.path, isWritable)) {
    return storeFault(files::oncode::cannotOpen, "open it", error);
  }
  keyLength_ = file_.options.keyLength;
  keyLocation_ = file_.options.keyLocation;
  if (keyLength_ > int64_t{longestKey}) {
    return files::undefined("KEYLENGTH is above the limit of " + std::to_string(longestKey),
                            files::oncode::badOption);
  }
  KeyedStore::Item item;
  if (store_.find(layoutKey, item) == 0) return readLayout(item.value);
  if (store_.findFrom(layoutKey, item) == 0)
    return storeFault(files::oncode::cannotOpen, "open it", MDB_INVALID);
  return isWritable ? writeLayout() : std::nullopt;
}

Status Indexed::readLayout(Bytes layout) {
  const std::string text(layout.begin(), layout.end());
  int version = 0;
  int64_t length = 0;
  int64_t location = 0;
  // NOLINTNEXTLINE(cert-err34-c): the numbers are ones that writeLayout wrote.
  const int count =
      std::sscanf(text.c_str(), "pl1 keyed file %d keylength %" SCNd64 " keyloc %" SCNd64, &version,
                  &length, &location);
  if (count != 3 || version != formatVersion) {
    return files::undefined("its format is '" + text + "', and this program knows only version " +
                            std::to_string(formatVersion));
  }
  const auto disagree = [](int64_t declared, int64_t actual) {
    return declared > 0 && actual > 0 && declared != actual;
  };
  if (disagree(keyLength_, length) || disagree(keyLocation_, location)) {
    return files::undefined("it was made with KEYLENGTH(" + std::to_string(length) + ") KEYLOC(" +
                            std::to_string(location) + ")");
  }
  keyLength_ = std::max(keyLength_, length);
  keyLocation_ = std::max(keyLocation_, location);
  return std::nullopt;
}

Status Indexed::writeLayout() {
  const std::string text = "pl1 keyed file " + std::to_string(formatVersion) + " keylength " +
                           std::to_string(keyLength_) + " keyloc " + std::to_string(keyLocation_);
  const ByteBuffer layout(text.begin(), text.end());
  const int error = store_.put({layoutKey, layout}, KeyedStore::Put::Always);
  if (error == 0) return std::nullopt;
  return storeFault(files::oncode::cannotOpen, "create it", error);
}

// ---- Keys.

Status Indexed::useKey(Cells key, bool isGeneric) {
  storedKey_.assign(1, recordTag);
  if (isRelative()) {
    const std::optional<int64_t> number = numberInKey(key);
    if (!number) return keyFault(KeyFault::NotANumber, key, "is not a record number");
    const std::string digits = std::to_string(*number);
    storedKey_.insert(storedKey_.end(), relativeKeyDigits - digits.size(), ' ');
    storedKey_.insert(storedKey_.end(), digits.begin(), digits.end());
    return std::nullopt;
  }
  if (!files::fitsBytes(key)) return keyFault(KeyFault::Malformed, key, "has a byte above 255");
  if (keyLength_ == 0 && key.size() > longestKey) key = files::withoutTrailingBlanks(key);
  if (keyLength_ == 0 && key.size() > longestKey)
    return keyFault(KeyFault::Malformed, key, "is too long");

  storedKey_.insert(storedKey_.end(), key.begin(), key.end());
  const size_t fullSize = 1 + static_cast<size_t>(keyLength_);
  if (keyLength_ > 0 && (!isGeneric || storedKey_.size() > fullSize))
    storedKey_.resize(fullSize, ' ');
  return std::nullopt;
}

/// For a WRITE without KEYFROM.
Status Indexed::useEmbeddedKey(Cells record) {
  if (isRelative()) {
    CellBuffer next;
    files::append(next, std::to_string(numberInKey(key()).value_or(0) + 1));
    return useKey(next);
  }
  if (!hasEmbeddedKey())
    return files::misuse("WRITE needs KEYFROM, or the file KEYLOC and KEYLENGTH");
  const auto start = static_cast<size_t>(keyLocation_ - 1);
  if (record.size() < start + static_cast<size_t>(keyLength_)) {
    return keyFault(KeyFault::Malformed, record.subspan(std::min(start, record.size())),
                    "is not all within the record");
  }
  return useKey(record.subspan(start, static_cast<size_t>(keyLength_)));
}

// ---- Reading.

/// The first record whose key starts with `storedKey_`.
int Indexed::findGeneric(KeyedStore::Item& item) {
  ByteBuffer lowest = storedKey_;
  lowest.resize(KeyedStore::longestKey, 0);
  if (const int error = store_.findFrom(lowest, item)) return error;
  const Bytes start = item.key.first(std::min(item.key.size(), storedKey_.size()));
  return KeyedStore::compareKeys(start, storedKey_) == 0 ? 0 : MDB_NOTFOUND;
}

int Indexed::findNext(KeyedStore::Item& item) {
  const bool isBackwards = file_.options.isBackwards || file_.has(pl1_file_backwards);
  if (position_.empty()) position_ = {isBackwards ? uint8_t{recordTag + 1} : layoutTag};
  const auto direction = isBackwards ? KeyedStore::Direction::Down : KeyedStore::Direction::Up;
  const int error = store_.findBeside(position_, direction, item);
  return error == 0 && item.key[0] != recordTag ? MDB_NOTFOUND : error;
}

Status Indexed::read(Key key, RecordHint /*hint*/, Cells& record) {
  KeyedStore::Item item;
  int error = 0;
  if (key) {
    const bool isGeneric = file_.options.hasGenericKeys;
    if (Status fault = useKey(*key, isGeneric)) return fault;
    error = isGeneric ? findGeneric(item) : store_.find(storedKey_, item);
    if (error == MDB_NOTFOUND) {
      position_ = storedKey_;
      return keyFault(KeyFault::NotFound, *key, "is not in the file");
    }
  } else {
    error = findNext(item);
    if (error == MDB_NOTFOUND) return endOfFile();
  }
  if (error == 0 && item.value.empty()) error = MDB_CORRUPTED;
  if (error != 0) return check(error, "read the file", files::oncode::cannotRead);

  storedKey_.assign(item.key.begin(), item.key.end());
  position_ = storedKey_;
  const std::optional<Cells> cells = decode(item.value.subspan(1), item.value[0] != 0, cells_);
  if (!cells) return tooWide(*this);
  record = *cells;
  return std::nullopt;
}

// ---- Changing.

/// Stores the record under `storedKey_`, which replaces the key within it.
Status Indexed::store(Cells record, KeyedStore::Put how) {
  Status status;
  const auto limit = static_cast<size_t>(file_.options.recordSize);
  if (limit > 0 && record.size() > limit) {
    status = wrongLength(record.size(), limit);
    record = record.first(limit);
  }
  if (hasEmbeddedKey() && std::ssize(record) >= keyLocation_ - 1 + keyLength_) {
    cells_.assign(record.begin(), record.end());
    std::copy_n(storedKey_.begin() + 1, std::min(keyLength_, std::ssize(storedKey_) - 1),
                cells_.begin() + keyLocation_ - 1);
    record = cells_;
  }
  const bool isWide = !files::fitsBytes(record);
  const Bytes bytes = encode(record, isWide, bytes_);
  value_.assign(1, static_cast<uint8_t>(isWide));
  value_.insert(value_.end(), bytes.begin(), bytes.end());

  const int error = store_.put({storedKey_, value_}, how);
  if (error == 0) return status;
  if (error != MDB_KEYEXIST) return check(error, "write " + describeRecord());
  KeyedStore::Item item;
  if (store_.find(storedKey_, item) == 0)
    return keyFault(KeyFault::Duplicate, key(), "is already in the file");
  return keyFault(KeyFault::OutOfSequence, key(), "is below that of the record before");
}

Status Indexed::write(Key key, RecordHint /*hint*/, Cells record) {
  if (Status fault = key ? useKey(*key) : useEmbeddedKey(record)) return fault;
  const bool isLoading = file_.has(pl1_file_sequential | pl1_file_output);
  return store(record, isLoading ? KeyedStore::Put::IfLast : KeyedStore::Put::IfNew);
}

Status Indexed::rewrite(Key key, Cells record) {
  if (key) {
    if (Status fault = useKey(*key)) return fault;
    KeyedStore::Item item;
    if (store_.find(storedKey_, item) == MDB_NOTFOUND)
      return keyFault(KeyFault::NotFound, *key, "is not in the file");
  } else {
    storedKey_ = position_;
  }
  return store(record, KeyedStore::Put::Always);
}

Status Indexed::remove(Key key) {
  storedKey_ = position_;
  if (Status fault = key ? useKey(*key) : std::nullopt) return fault;
  const int error = store_.erase(storedKey_);
  if (error == MDB_NOTFOUND)
    return keyFault(KeyFault::NotFound, key.value_or(this->key()), "is not in the file");
  return error == 0 ? std::nullopt : check(error, "delete " + describeRecord());
}

// ---- Sharing and recovery.

Status lock(const pl1_file& file, int kind) {
  if (::flock(file.descriptor, kind | LOCK_NB) == 0) return std::nullopt;
  if (errno != EWOULDBLOCK) return files::systemFault(files::oncode::cannotOpen, "lock it", errno);
  return files::undefined("it is open elsewhere, and one of the two openings is for writing",
                          files::oncode::cannotOpen);
}

/// Before a file is read, finishes the work of a writer that was killed.
Status recover(const pl1_file& file) {
  const bool isEmpty = ::lseek(file.descriptor, 0, SEEK_END) == 0;
  if (!isEmpty && !KeyedStore::hasJournal(file.path)) return std::nullopt;
  if (Status fault = lock(file, LOCK_EX)) return fault;
  KeyedStore store;
  int error = store.open(file.path, true);
  if (error == 0) error = store.close();
  if (error != 0)
    return storeFault(files::oncode::cannotOpen, "recover it from its journal", error);
  return lock(file, LOCK_SH);
}

/// The journal goes first, so that it is never replayed on an emptied file.
Status empty(const pl1_file& file) {
  ::unlink(KeyedStore::journalPath(file.path).c_str());
  if (::ftruncate(file.descriptor, 0) == 0) return std::nullopt;
  return files::systemFault(files::oncode::cannotOpen, "create it", errno);
}

Status open(pl1_file& file, std::unique_ptr<Dataset>& dataset) {
  const bool isInput = file.has(pl1_file_input);
  const bool isOutput = file.has(pl1_file_output);
  int flags = isInput ? O_RDONLY : O_RDWR;
  if (isOutput || (!isInput && file.dialect == pl1_multics)) flags |= O_CREAT;

  Status fault = files::connectBytes(file, files::Device::Path, flags);
  if (!fault) fault = lock(file, isInput ? LOCK_SH : LOCK_EX);
  if (!fault && isInput) fault = recover(file);
  if (!fault && isOutput && !file.options.appends) fault = empty(file);
  if (fault) return fault;
  auto indexed = std::make_unique<Indexed>(file);
  fault = indexed->open();
  if (!fault) dataset = std::move(indexed);
  return fault;
}

}  // namespace
}  // namespace pl1::record

void pl1_enable_keyed_files() { pl1::record::openIndexed = pl1::record::open; }
