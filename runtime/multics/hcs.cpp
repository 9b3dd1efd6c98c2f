// Files as segments: initiate_file_, terminate_file_ and the common entries of hcs_.

#include "multics/hcs.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <functional>

#include "multics/paths.h"
#include "multics/segments.h"
#include "multics/supplied.h"

namespace pl1::runtime::multics {
namespace {

/// The bits of an access mode, and their values in its binary form.
enum AccessBit : uint8_t { ReadBit, ExecuteBit, WriteBit };
constexpr int64_t readMode = 8;
constexpr int64_t executeMode = 4;
constexpr int64_t writeMode = 2;

using Words = Fixed<19>;
using Switch = Fixed<1>;
using Type = Fixed<2>;
using Mode = Fixed<5>;

Status checked(int result) { return result == 0 ? Status::Ok : statusOfErrno(errno); }

template <typename Operation>
Status withSegment(const Pointer& pointer, Operation operation) {
  Segment* segment = Segment::holding(pointer.get());
  return segment != nullptr ? operation(*segment) : status("invalidsegno");
}

template <typename Operation>
Status withFile(const String& directory, const String& entry, Operation operation) {
  Segment* segment = nullptr;
  const Status opened = Segment::initiate(pathOf(directory, entry), segment);
  if (opened != Status::Ok) return opened;
  const Status code = operation(*segment);
  const Status closed = segment->terminate();
  return code != Status::Ok ? code : closed;
}

// ---- Making segments known.

Status open(const std::string& path, const Pointer& pointer, const Datum& bitCount) {
  Segment* segment = nullptr;
  const Status code = Segment::initiate(path, segment);
  pointer.set(segment != nullptr ? segment->base() : nullptr);
  bitCount.setInteger(segment != nullptr ? segment->bitCount() : 0);
  const bool lacksDirectory =
      code == status("noentry") && access(directoryOf(path).c_str(), F_OK) != 0;
  return lacksDirectory ? status("no_dir") : code;
}

BitCount noBitCount() { return {BitCount::declared, nullptr}; }

Status initiateCount(String directory, String entry, String /*referenceName*/, BitCount bitCount,
                     Type /*copy*/, Pointer pointer) {
  const std::string path = pathOf(directory, entry);
  const bool wasKnown = Segment::ofFile(path) != nullptr;
  const Status code = open(path, pointer, bitCount);
  return wasKnown ? status("segknown") : code;
}

Status initiate(String directory, String entry, String referenceName, Switch /*reserved*/,
                Type copy, Pointer pointer) {
  return initiateCount(directory, entry, referenceName, noBitCount(), copy, pointer);
}

/// With no directory, the segment is in the process directory; with no name, it is nobody else's.
Status makeSegment(String directory, String entry, String /*referenceName*/, Mode /*mode*/,
                   Pointer pointer) {
  if (directory.name().empty() && entry.name().empty()) {
    pointer.set(Segment::makeTemporary().base());
    return Status::Ok;
  }
  const std::string folder = directory.name().empty() ? processDirectory() : directory.name();
  const std::string path = hostPath(joinPath(folder, entry.name()));
  const Status created = folder.empty() ? status("no_dir") : createFile(path);
  pointer.set(nullptr);
  if (created != Status::Ok && created != status("namedup")) return created;
  const Status opened = open(path, pointer, noBitCount());
  return opened != Status::Ok ? opened : created;
}

Status appendBranch(String directory, String entry, Mode /*mode*/) {
  return createFile(pathOf(directory, entry));
}

Status initiateFile(String directory, String entry, Bits<anyLength> mode, Pointer pointer,
                    BitCount bitCount) {
  const std::string path = pathOf(directory, entry);
  const int64_t granted = modeOf(path);
  const bool exists = access(path.c_str(), F_OK) == 0;
  pointer.set(nullptr);
  bitCount.set(0);
  if (exists && (granted & readMode) == 0) return status("no_r_permission");
  if (exists && mode.bit(WriteBit) && (granted & writeMode) == 0) return status("no_w_permission");
  return open(path, pointer, bitCount);
}

Status initiateOrCreate(String directory, String entry, Bits<anyLength> mode, Pointer pointer,
                        Bits<1> isCreated, BitCount bitCount) {
  const Status created = createFile(pathOf(directory, entry));
  isCreated.setBits(created == Status::Ok ? 1 : 0, 1);
  const Status opened = initiateFile(directory, entry, mode, pointer, bitCount);
  return opened == status("noentry") && created != Status::Ok ? created : opened;
}

/// Archives are not supported.
Status initiateComponent(String directory, String entry, String component, Bits<anyLength> mode,
                         Pointer pointer, BitCount bitCount) {
  if (component.name().empty()) return initiateFile(directory, entry, mode, pointer, bitCount);
  pointer.set(nullptr);
  return status("archive_pathname");
}

// ---- Changing and leaving them.

Status terminateSegment(Pointer pointer) {
  return withSegment(pointer, [](Segment& segment) { return segment.terminate(); });
}

Status terminateWithSwitch(Pointer pointer, Switch /*reserved*/) {
  return terminateSegment(pointer);
}

Status terminateFile(Pointer pointer, BitCount bitCount, Bits<anyLength> switches) {
  enum : uint8_t { Truncate, SetBitCount, Terminate, ForceWrite, Delete };
  if (pointer.get() == nullptr) return Status::Ok;
  return withSegment(pointer, [&](Segment& segment) {
    if (switches.bit(Delete) || switches.bit(Terminate)) pointer.set(nullptr);
    if (switches.bit(Delete)) return segment.destroy();
    Status code = Status::Ok;
    const auto note = [&](Status step) { code = code != Status::Ok ? code : step; };
    if (switches.bit(Truncate))
      note(segment.truncate(bitCount.get() * pl1_byte_bits / bitsPerCharacter));
    if (switches.bit(SetBitCount)) note(segment.setBitCount(bitCount.get()));
    if (switches.bit(ForceWrite)) note(segment.save());
    if (switches.bit(Terminate)) note(segment.terminate());
    return code;
  });
}

auto settingBitCount(const BitCount& count) {
  return [&](Segment& segment) { return segment.setBitCount(count.get()); };
}

auto truncating(const Words& words) {
  return
      [&](Segment& segment) { return segment.truncate(words.get() * wordCells * pl1_byte_bits); };
}

Status setSegmentBitCount(Pointer pointer, BitCount count) {
  return withSegment(pointer, settingBitCount(count));
}

Status setFileBitCount(String directory, String entry, BitCount count) {
  return withFile(directory, entry, settingBitCount(count));
}

Status truncateSegment(Pointer pointer, Words words) {
  return withSegment(pointer, truncating(words));
}

Status truncateFile(String directory, String entry, Words words) {
  return withFile(directory, entry, truncating(words));
}

Status forceWrite(Pointer pointer, Bits<36> /*flags*/) {
  return withSegment(pointer, [](Segment& segment) { return segment.save(); });
}

/// The source is left empty.
Status moveSegment(Pointer from, Pointer to, Switch truncates) {
  return withSegment(from, [&](Segment& source) {
    return withSegment(to, [&](Segment& target) {
      if (&source == &target) return status("sameseg");
      auto* cells = static_cast<pl1_cell*>(target.base());
      const bool isInUse = std::any_of(cells, cells + maxSegmentCharacters, std::identity());
      if (isInUse && truncates.get() == 0) return status("clnzero");
      if (target.truncate(0) != Status::Ok) return status("no_move");
      std::copy_n(static_cast<const pl1_cell*>(source.base()), maxSegmentCharacters, cells);
      return source.truncate(0);
    });
  });
}

Status deleteSegment(Pointer pointer) {
  return withSegment(pointer, [](Segment& segment) { return segment.destroy(); });
}

Status removeEntry(const std::string& path, EntryType type) {
  Segment* segment = type == SegmentType ? Segment::ofFile(path) : nullptr;
  return segment != nullptr ? segment->destroy() : checked(std::remove(path.c_str()));
}

Status deleteFile(String directory, String entry) {
  const std::string path = pathOf(directory, entry);
  struct stat facts{};
  if (lstat(path.c_str(), &facts) != 0) return statusOfErrno(errno);
  return removeEntry(path, typeOf(facts));
}

/// The switches say which types of entry may go.
Status deletePath(String directory, String entry, Bits<6> switches, String /*caller*/) {
  enum : uint8_t { Directories = 2, Segments, Links, Chase };
  std::string path = pathOf(directory, entry);
  struct stat facts{};
  if (lstat(path.c_str(), &facts) != 0) return statusOfErrno(errno);
  if (typeOf(facts) == LinkType && switches.bit(Links) && switches.bit(Chase)) {
    path = resolvedPath(path);
    if (stat(path.c_str(), &facts) != 0) return statusOfErrno(errno);
  }
  const EntryType type = typeOf(facts);
  if (type == LinkType && !switches.bit(Links)) return status("not_a_branch");
  if (type == SegmentType && !switches.bit(Segments)) return status("nondirseg");
  if (type == DirectoryType && !switches.bit(Directories)) return status("dirseg");
  return removeEntry(path, type);
}

// ---- Inquiries.

Status fileStatus(String directory, String entry, Switch chases, Type type, BitCount bitCount) {
  const std::string path = pathOf(directory, entry);
  struct stat facts{};
  if ((chases.get() != 0 ? stat : lstat)(path.c_str(), &facts) != 0) return statusOfErrno(errno);
  type.set(typeOf(facts));
  bitCount.set(bitCountOf(path, facts));
  return Status::Ok;
}

Status segmentStatus(Pointer pointer, Type type, BitCount bitCount) {
  return withSegment(pointer, [&](const Segment& segment) {
    type.set(SegmentType);
    bitCount.set(segment.bitCount());
    return Status::Ok;
  });
}

Status segmentMode(Pointer pointer, Mode mode) {
  return withSegment(pointer, [&](const Segment& segment) {
    mode.set(modeOf(segment.path()));
    return Status::Ok;
  });
}

Status fileMode(String directory, String entry, String /*user*/, Integer /*ring*/, Mode mode) {
  mode.set(modeOf(pathOf(directory, entry)));
  return checked(access(pathOf(directory, entry).c_str(), F_OK));
}

Status segmentPath(Pointer pointer, String directory, Integer length, String entry) {
  return withSegment(pointer, [&](const Segment& segment) {
    const std::string number =
        std::to_string(reinterpret_cast<uintptr_t>(segment.base()) / segmentHostBytes);
    const std::string path = multicsPath(
        segment.path().empty() ? processDirectory() + "/temp." + number : segment.path());
    directory.setName(directoryOf(path));
    length.set(std::ssize(directoryOf(path)));
    entry.setName(entryOf(path));
    return Status::Ok;
  });
}

Status maxLength(Pointer pointer, Words words) {
  words.set(maxSegmentWords);
  return withSegment(pointer, [](const Segment&) { return Status::Ok; });
}

constexpr Supplied entries[] = {
    {"initiate_file_", entry<initiateFile>},
    {"initiate_file_$create", entry<initiateOrCreate>},
    {"initiate_file_$component", entry<initiateComponent>},
    {"terminate_file_", entry<terminateFile>},
    {"delete_$path", entry<deletePath>},
    {"hcs_$append_branch", entry<appendBranch>},
    {"hcs_$initiate", entry<initiate>},
    {"hcs_$initiate_count", entry<initiateCount>},
    {"hcs_$make_seg", entry<makeSegment>},
    {"hcs_$terminate_noname", entry<terminateSegment>},
    {"hcs_$terminate_seg", entry<terminateWithSwitch>},
    {"hcs_$set_bc", entry<setFileBitCount>},
    {"hcs_$set_bc_seg", entry<setSegmentBitCount>},
    {"hcs_$truncate_file", entry<truncateFile>},
    {"hcs_$truncate_seg", entry<truncateSegment>},
    {"hcs_$force_write", entry<forceWrite>},
    {"hcs_$fs_move_seg", entry<moveSegment>},
    {"hcs_$delentry_file", entry<deleteFile>},
    {"hcs_$delentry_seg", entry<deleteSegment>},
    {"hcs_$status_minf", entry<fileStatus>},
    {"hcs_$status_mins", entry<segmentStatus>},
    {"hcs_$fs_get_mode", entry<segmentMode>},
    {"hcs_$get_user_effmode", entry<fileMode>},
    {"hcs_$fs_get_path_name", entry<segmentPath>},
    {"hcs_$get_max_length_seg", entry<maxLength>},
};

}  // namespace

std::string pathOf(const String& directory, const String& entry) {
  return hostPath(joinPath(directory.name(), entry.name()));
}

EntryType typeOf(const struct stat& facts) {
  return S_ISLNK(facts.st_mode) ? LinkType : S_ISDIR(facts.st_mode) ? DirectoryType : SegmentType;
}

int64_t bitCountOf(const std::string& path, const struct stat& facts) {
  if (typeOf(facts) != SegmentType) return 0;
  if (const Segment* segment = Segment::ofFile(path)) return segment->bitCount();
  return std::min<int64_t>(facts.st_size, maxSegmentCharacters) * bitsPerCharacter;
}

int64_t modeOf(const std::string& path) {
  if (path.empty()) return readMode | writeMode;
  const auto grants = [&](int wanted) { return access(path.c_str(), wanted) == 0; };
  return (grants(R_OK) ? readMode : 0) | (grants(X_OK) ? executeMode : 0) |
         (grants(W_OK) ? writeMode : 0);
}

Status createFile(const std::string& path) {
  const int file = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
  if (file < 0) return errno == ENOENT ? status("no_dir") : statusOfErrno(errno);
  return checked(close(file));
}

Entries fileEntries() { return entries; }

}  // namespace pl1::runtime::multics
