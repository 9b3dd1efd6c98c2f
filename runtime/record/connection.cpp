#include "record/connection.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace pl1 {
namespace record {
namespace {

using files::Organization;

/// Whether the file starts as an LMDB database does.
bool isKeyedOnDisk(const std::string& path) {
  constexpr uint32_t lmdbMagic = 0xbeefc0de;
  constexpr off_t magicOffset = 16;
  struct stat status{};
  if (::stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return false;
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return false;
  uint32_t magic = 0;
  const ssize_t count = ::pread(descriptor, &magic, sizeof magic, magicOffset);
  ::close(descriptor);
  return count == sizeof magic && magic == lmdbMagic;
}

Organization organizationOf(const pl1_file& file, files::Device device) {
  if (device != files::Device::Path) return Organization::Consecutive;
  if (file.options.organization != Organization::Unstated) return file.options.organization;
  const bool isKeyed = file.has(pl1_file_keyed) || file.options.keyLength > 0 ||
                       (!file.has(pl1_file_output) && isKeyedOnDisk(file.path));
  return isKeyed ? Organization::Indexed : Organization::Consecutive;
}

Status openDataset(pl1_file& file, files::Device device, std::unique_ptr<Dataset>& dataset) {
  const Organization organization = organizationOf(file, device);
  if (organization == Organization::Consecutive) return openConsecutive(file, device, dataset);
  if (organization == Organization::Regional) return openRegional(file, dataset);
  if (openIndexed != nullptr) return openIndexed(file, dataset);
  return files::undefined("it is a keyed file; declare it KEYED or with ENVIRONMENT(VSAM)");
}

}  // namespace

Status Connection::writeLocated() {
  const std::optional<Located> pending = std::exchange(located, std::nullopt);
  if (!pending) return std::nullopt;
  Cells record = pending->record;
  if (const size_t prefix = pending->lengthCells; prefix != 0) {
    const size_t end = prefix + files::integerIn(record.first(prefix), pending->isBigEndian);
    record =
        record.first(std::min(end, record.size())).subspan(pending->transmitsLength ? 0 : prefix);
  }
  return dataset->write(pending->key ? Key(*pending->key) : std::nullopt, pending->hint, record);
}

Status Connection::close() {
  Status written = writeLocated();
  Status closed = dataset->close();
  return closed ? closed : written;
}

}  // namespace record

std::optional<files::Fault> files::connectRecords(pl1_file& file, Device device) {
  auto connection = std::make_unique<record::Connection>();
  if (record::Status fault = record::openDataset(file, device, connection->dataset)) return fault;
  file.records = std::move(connection);
  return std::nullopt;
}

}  // namespace pl1
