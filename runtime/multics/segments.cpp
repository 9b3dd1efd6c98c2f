// The segments of the process, and the files behind them.

#include "multics/segments.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "conditions/exit.h"
#include "conditions/guards.h"
#include "files/output.h"
#include "multics/paths.h"
#include "storage/heap.h"

namespace pl1::runtime::multics {
namespace {

/// The rest of the range is a guard, where the host's pages are small enough.
constexpr size_t usableBytes = maxSegmentWords * wordCells * 2;
constexpr int64_t usableCells = usableBytes / sizeof(pl1_cell);

struct Table {
  std::map<const void*, Segment> segments;
  /// Ranges are used again, because there are few segment numbers.
  std::vector<pl1_cell*> spareRanges;
};

Table& table() {
  [[clang::no_destroy]] static Table all;
  return all;
}

/// Makes a range all zeros, and writable.
void mapZeros(void* range) {
  if (mmap(range, usableBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1,
           0) == MAP_FAILED) {
    raiseOutOfMemory();
  }
}

pl1_cell* takeRange() {
  if (std::vector<pl1_cell*>& spare = table().spareRanges; !spare.empty()) {
    pl1_cell* range = spare.back();
    spare.pop_back();
    return range;
  }
  void* range = mapAligned(segmentHostBytes, PROT_NONE);
  mapZeros(range);
  return static_cast<pl1_cell*>(range);
}

Status readFile(const std::string& path, std::string& bytes) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (file < 0) return statusOfErrno(errno);
  const ScopeGuard closer([&] { close(file); });
  struct stat facts{};
  if (fstat(file, &facts) != 0) return statusOfErrno(errno);
  if (!S_ISREG(facts.st_mode)) return status(S_ISDIR(facts.st_mode) ? "dirseg" : "not_seg_type");
  for (std::array<char, 1 << 16> buffer{};;) {
    const ssize_t got = read(file, buffer.data(), buffer.size());
    if (got <= 0) return got == 0 ? Status::Ok : statusOfErrno(errno);
    bytes.append(buffer.data(), got);
    if (std::ssize(bytes) > maxSegmentCharacters) return status("file_is_full");
  }
}

/// Writes a new file beside the old, then gives it the old one's name.
Status replaceFile(const std::string& path, std::string_view bytes) {
  std::string temporary = directoryOf(path) + "/.pl1-segment-XXXXXX";
  const int file = mkostemp(temporary.data(), O_CLOEXEC);
  if (file < 0) return statusOfErrno(errno);
  if (struct stat old{}; stat(path.c_str(), &old) == 0) {
    // Only a privileged process can keep another's ownership.
    [[maybe_unused]] const int ignored = fchown(file, old.st_uid, old.st_gid);
    fchmod(file, old.st_mode & ALLPERMS);
  }
  const bool isReplaced = files::writeFully(file, bytes.data(), bytes.size()) == 0 &&
                          (isInProcessDirectory(path) || fsync(file) == 0) &&
                          std::rename(temporary.c_str(), path.c_str()) == 0;
  const Status code = isReplaced ? Status::Ok : statusOfErrno(errno);
  close(file);
  if (!isReplaced) unlink(temporary.c_str());
  return code;
}

}  // namespace

void* segmentBase(const void* pointer) {
  constexpr uintptr_t mask = (uintptr_t{1} << pl1_bit_offset_shift) - segmentHostBytes;
  return reinterpret_cast<void*>(reinterpret_cast<uintptr_t>(pointer) & mask);
}

int64_t bitsIntoSegment(const void* pointer) {
  const auto address = reinterpret_cast<uintptr_t>(pointer);
  const uintptr_t cells = address % segmentHostBytes / sizeof(pl1_cell);
  return static_cast<int64_t>((cells * pl1_byte_bits) + (address >> pl1_bit_offset_shift));
}

Segment::Segment() : cells_(takeRange()) {}

Segment& Segment::makeTemporary() {
  const Segment segment;
  return table().segments.emplace(segment.base(), segment).first->second;
}

Status Segment::initiate(const std::string& path, Segment*& result) {
  result = ofFile(path);
  if (result != nullptr) {
    ++result->references_;
    return Status::Ok;
  }
  std::string bytes;
  if (const Status code = readFile(path, bytes); code != Status::Ok) return code;
  closeSegmentsAtExit();
  result = &makeTemporary();
  result->path_ = resolvedPath(path);
  result->bitCount_ = std::ssize(bytes) * bitsPerCharacter;
  std::ranges::transform(bytes, result->cells_,
                         [](char byte) { return static_cast<uint8_t>(byte); });
  result->saved_ = std::move(bytes);
  result->isWritable_ = access(path.c_str(), W_OK) == 0;
  if (!result->isWritable_) mprotect(result->cells_, usableBytes, PROT_READ);
  return Status::Ok;
}

Segment* Segment::holding(const void* pointer) {
  const auto row = table().segments.find(segmentBase(pointer));
  return row != table().segments.end() ? &row->second : nullptr;
}

Segment* Segment::ofFile(const std::string& path) {
  const std::string wanted = resolvedPath(path);
  for (auto& [base, segment] : table().segments) {
    if (!wanted.empty() && segment.path_ == wanted) return &segment;
  }
  return nullptr;
}

Status Segment::rename(const std::string& from, const std::string& to) {
  const std::string before = resolvedPath(from);
  if (renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), RENAME_NOREPLACE) != 0) {
    return statusOfErrno(errno);
  }
  for (auto& [base, segment] : table().segments) {
    if (!before.empty() && (segment.path_ + "/").starts_with(before + "/")) {
      segment.path_.replace(0, before.size(), resolvedPath(to));
    }
  }
  return Status::Ok;
}

Status Segment::setBitCount(int64_t count) {
  if (!isWritable_) return status("moderr");
  if (count < 0 || count > maxSegmentCharacters * bitsPerCharacter) return status("bad_arg");
  bitCount_ = count;
  isCounted_ = true;
  return Status::Ok;
}

Status Segment::truncate(int64_t bits) {
  if (!isWritable_) return status("moderr");
  if (bits < 0) return status("bad_arg");
  for (; bits % pl1_byte_bits != 0 && bits / pl1_byte_bits < usableCells; ++bits) {
    setBitAt(cells_, bits, false);
  }
  std::fill(cells_ + std::min(bits / pl1_byte_bits, usableCells), cells_ + usableCells, 0);
  return Status::Ok;
}

/// Data beyond the bit count is kept too, if the program does not use the bit count.
int64_t Segment::characterCount() const {
  const int64_t counted = (bitCount_ + bitsPerCharacter - 1) / bitsPerCharacter;
  int64_t count = isCounted_ ? counted : maxSegmentCharacters;
  while (count > counted && cells_[count - 1] == 0) --count;
  return count;
}

bool Segment::isChanged() const {
  const auto isSame = [](pl1_cell cell, char byte) { return cell == static_cast<uint8_t>(byte); };
  return !path_.empty() && isWritable_ &&
         !std::equal(cells_, cells_ + characterCount(), saved_.begin(), saved_.end(), isSame);
}

Status Segment::save() {
  if (!isChanged()) return Status::Ok;
  const std::span<const pl1_cell> cells(cells_, characterCount());
  std::string bytes(cells.begin(), cells.end());
  const bool isWide = std::ranges::any_of(cells, [](unsigned cell) { return cell > UINT8_MAX; });
  const Status code = isWide ? status("invalid_ascii") : replaceFile(path_, bytes);
  if (code == Status::Ok) saved_ = std::move(bytes);
  return code;
}

Status Segment::terminate() {
  const Status code = save();
  references_ = std::max<int64_t>(references_ - 1, 0);
  // Nothing outlives the process directory, so there memory is as good as a file.
  if (code != Status::Ok) return isInProcessDirectory(path_) ? Status::Ok : code;
  if (references_ == 0) release();
  return Status::Ok;
}

Status Segment::destroy() {
  if (!path_.empty() && unlink(path_.c_str()) != 0) return statusOfErrno(errno);
  release();
  return Status::Ok;
}

void Segment::release() {
  mapZeros(cells_);
  table().spareRanges.push_back(cells_);
  table().segments.erase(base());
}

/// A program that is cut short may have left a segment half changed, so then the old file stays.
void Segment::closeAll() {
  for (auto& [base, segment] : table().segments) {
    if (isInProcessDirectory(segment.path_) || !segment.isChanged()) continue;
    const bool isInUse = isExitAbnormal() && segment.references_ > 0;
    const std::string reason = isInUse ? "The program did not finish." : messageOf(segment.save());
    if (reason.empty()) continue;
    writeMessage("The changes to " + segment.path_ + " were not written. " + reason + "\n");
    noteFailure();
  }
  removeProcessDirectory();
}

Status saveSegmentAt(const std::string& path) {
  Segment* segment = Segment::ofFile(path);
  return segment != nullptr ? segment->save() : Status::Ok;
}

void closeSegmentsAtExit() {
  static ExitHook hook;
  if (std::exchange(hook.close, Segment::closeAll) == nullptr) addExitHook(hook);
}

}  // namespace pl1::runtime::multics
