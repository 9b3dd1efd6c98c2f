// expand_pathname_ and its kin, and the directories of the process.

#include "multics/paths.h"

#include <ftw.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>

#include "conditions/raise.h"
#include "multics/segments.h"
#include "multics/supplied.h"
#include "process/environment.h"

namespace pl1::runtime::multics {
namespace {

constexpr std::string_view componentMark = "::";
constexpr int64_t longestEntry = 32;
constexpr int64_t longestPath = 168;
constexpr int64_t longestComponentPath = 194;

std::string& processFolder() {
  [[clang::no_destroy]] static std::string folder;
  return folder;
}

Status workingDirectory(std::string& result) {
  std::array<char, PATH_MAX> buffer{};
  if (getcwd(buffer.data(), buffer.size()) == nullptr) return statusOfErrno(errno);
  // Such a name would be taken for another directory's.
  if (std::ranges::count(buffer, '>') != 0) return status("badpath");
  result = multicsPath(buffer.data());
  return Status::Ok;
}

// ---- Expansion.

struct Expansion {
  Status code = Status::Ok;
  std::string directory;
  std::string entry;
  std::string component;
};

/// `archive::component` names a component of `archive.archive`. The suffix goes on the last name.
Expansion expand(std::string path, const std::string& suffix) {
  Expansion result;
  if (const size_t mark = path.find(componentMark); mark != std::string::npos) {
    result.component = withSuffix(path.substr(mark + componentMark.size()), suffix);
    path.erase(mark);
  }
  std::string absolute;
  result.code = absolutePath(path, absolute);
  if (result.code != Status::Ok) return result;
  result.directory = directoryOf(absolute);
  result.entry = withSuffix(entryOf(absolute), result.component.empty() ? suffix : "archive");
  return result;
}

Status deliver(const Expansion& found, const Datum& directory, const Datum& entry) {
  if (found.code != Status::Ok) return found.code;
  directory.setName(found.directory);
  entry.setName(found.entry);
  if (!directory.fits(found.directory)) return status("dirlong");
  return entry.fits(found.entry) ? Status::Ok : status("entlong");
}

Status deliverSegment(const Expansion& found, const Datum& directory, const Datum& entry) {
  return found.component.empty() ? deliver(found, directory, entry) : status("archive_pathname");
}

Status deliverComponent(const Expansion& found, const String& directory, const String& entry,
                        const String& component) {
  component.setName(found.component);
  return component.fits(found.component) ? deliver(found, directory, entry) : status("entlong");
}

Status deliverWhole(const Expansion& found, const Datum& path) {
  if (found.code != Status::Ok) return found.code;
  if (!found.component.empty()) return status("archive_pathname");
  const std::string whole = joinPath(found.directory, found.entry);
  path.setName(whole);
  return path.fits(whole) ? Status::Ok : status("pathlong");
}

Status expandPathname(String path, String directory, String entry) {
  return deliverSegment(expand(path.name(), ""), directory, entry);
}

Status expandAddingSuffix(String path, String suffix, String directory, String entry) {
  return deliverSegment(expand(path.name(), suffix.name()), directory, entry);
}

Status expandComponent(String path, String directory, String entry, String component) {
  return deliverComponent(expand(path.name(), ""), directory, entry, component);
}

Status expandComponentAddingSuffix(String path, String suffix, String directory, String entry,
                                   String component) {
  return deliverComponent(expand(path.name(), suffix.name()), directory, entry, component);
}

Status absolutePathname(String path, String whole) {
  return deliverWhole(expand(path.name(), ""), whole);
}

Status absoluteAddingSuffix(String path, String suffix, String whole) {
  return deliverWhole(expand(path.name(), suffix.name()), whole);
}

/// The older form. With no place for the entry name, the whole path goes in the directory's.
Status expandPath(Pointer path, Integer length, Pointer directory, Pointer entry) {
  const Expansion found = expand(hostText(trimmed(textAt(path.get(), length.get()))), "");
  const Datum first(Characters<longestPath>::declared, directory.get());
  if (entry.get() == nullptr) return deliverWhole(found, first);
  return deliverSegment(found, first, Datum(Characters<longestEntry>::declared, entry.get()));
}

// ---- Joining.

/// A path that is cut short says so, and then names no file.
std::string fitted(const std::string& path, size_t room) {
  constexpr std::string_view mark = " <PATHNAME TOO LONG>";
  return path.size() <= room ? path : path.substr(0, room - mark.size()).append(mark);
}

void pathname(String directory, String entry, Characters<longestPath> result) {
  result.setName(fitted(joinPath(directory.name(), entry.name()), longestPath));
}

std::string archivePath(const String& directory, const String& entry) {
  constexpr std::string_view suffix = ".archive";
  const std::string path = joinPath(directory.name(), entry.name());
  return path.ends_with(suffix) ? path.substr(0, path.size() - suffix.size()) : path;
}

Status checkedComponentPathname(String directory, String entry, String component, String result) {
  const std::string path =
      component.name().empty()
          ? joinPath(directory.name(), entry.name())
          : archivePath(directory, entry).append(componentMark).append(component.name());
  result.setName(path);
  return result.fits(path) ? Status::Ok : status("pathlong");
}

void componentPathname(String directory, String entry, String component,
                       Characters<longestComponentPath> result) {
  if (component.name().empty()) return pathname(directory, entry, {result.shape(), result.place()});
  const std::string last = std::string(componentMark) + component.name().substr(0, longestEntry);
  result.setName(fitted(archivePath(directory, entry), longestComponentPath - last.size()) + last);
}

// ---- Directories.

void giveDirectory(const std::string& path, const Datum& result) {
  if (path.empty() || !result.fits(path)) {
    raiseError(0, "a directory of the process has no pathname that Multics can hold: " + path);
  }
  result.setName(multicsPath(path));
}

void getWorkingDirectory(Characters<longestPath> result) {
  std::string path;
  workingDirectory(path);
  giveDirectory(path, result);
}

void copyWorkingDirectory(Pointer place, Length length) {
  const Characters<longestPath> result(Characters<longestPath>::declared, place.get());
  getWorkingDirectory(result);
  length.set(std::ssize(result.name()));
}

void getProcessDirectory(Characters<longestPath> result) {
  giveDirectory(processDirectory(), result);
}
void getHomeDirectory(String result) {
  result.setName(multicsPath(runtime::environment("HOME", "/")));
}

Status changeWorkingDirectory(Characters<longestPath> path) {
  return chdir(hostPath(path.name()).c_str()) == 0 ? Status::Ok : statusOfErrno(errno);
}

constexpr Supplied entries[] = {
    {"expand_pathname_", entry<expandPathname>},
    {"expand_pathname_$add_suffix", entry<expandAddingSuffix>},
    {"expand_pathname_$component", entry<expandComponent>},
    {"expand_pathname_$component_add_suffix", entry<expandComponentAddingSuffix>},
    {"absolute_pathname_", entry<absolutePathname>},
    {"absolute_pathname_$add_suffix", entry<absoluteAddingSuffix>},
    {"expand_path_", entry<expandPath>},
    {"pathname_", entry<pathname>},
    {"pathname_$component", entry<componentPathname>},
    {"pathname_$component_check", entry<checkedComponentPathname>},
    {"get_wdir_", entry<getWorkingDirectory>},
    {"hcs_$fs_search_get_wdir", entry<copyWorkingDirectory>},
    {"get_pdir_", entry<getProcessDirectory>},
    {"change_wdir_", entry<changeWorkingDirectory>},
    {"user_info_$homedir", entry<getHomeDirectory>},
};

}  // namespace

Status absolutePath(std::string_view path, std::string& result) {
  const std::string text = multicsPath(std::string(path));
  if (text.find('\0') != std::string::npos) return status("badpath");
  result = ">";
  if (!text.starts_with('>')) {
    if (const Status code = workingDirectory(result); code != Status::Ok) return code;
  }
  std::string_view rest = text;
  for (; rest.starts_with('<'); rest.remove_prefix(1)) {
    if (result == ">") return status("lesserr");
    result = directoryOf(result);
  }
  if (rest.find('<') != std::string_view::npos || path.find(">>") != std::string_view::npos) {
    return status("badpath");
  }
  while (!rest.empty()) {
    const std::string_view name = rest.substr(0, rest.find('>'));
    rest.remove_prefix(std::min(name.size() + 1, rest.size()));
    if (name != ".") result = name == ".." ? directoryOf(result) : joinPath(result, name);
  }
  return Status::Ok;
}

std::string joinPath(std::string_view directory, std::string_view entry) {
  const bool isParted = entry.empty() || directory.ends_with('>') || directory.ends_with('/');
  return std::string(directory).append(isParted ? "" : ">").append(entry);
}

std::string directoryOf(std::string_view path) {
  return std::string(path.substr(0, std::max<size_t>(path.find_last_of(">/"), 1)));
}

std::string entryOf(std::string_view path) {
  return std::string(path.substr(path.find_last_of(">/") + 1));
}

std::string hostPath(std::string path) {
  std::ranges::replace(path, '>', '/');
  return path;
}

std::string multicsPath(std::string path) {
  std::ranges::replace(path, '/', '>');
  return path;
}

std::string resolvedPath(const std::string& path) {
  std::array<char, PATH_MAX> buffer{};
  return realpath(path.c_str(), buffer.data()) != nullptr ? buffer.data() : "";
}

const std::string& processDirectory() {
  std::string& folder = processFolder();
  if (!folder.empty()) return folder;
  std::string pattern = runtime::temporaryFolder() + "/pl1-pdir-XXXXXX";
  if (mkdtemp(pattern.data()) != nullptr) {
    folder = resolvedPath(pattern);
    closeSegmentsAtExit();
  }
  return folder;
}

bool isInProcessDirectory(std::string_view path) {
  return !processFolder().empty() && path.starts_with(processFolder() + "/");
}

void removeProcessDirectory() {
  constexpr int openFolders = 8;
  const auto remove = [](const char* path, const struct stat*, int, FTW*) {
    return std::remove(path);
  };
  if (processFolder().empty()) return;
  // NOLINTNEXTLINE(concurrency-mt-unsafe): one thread.
  nftw(processFolder().c_str(), remove, openFolders, FTW_DEPTH | FTW_PHYS);
}

std::string withSuffix(const std::string& name, const std::string& suffix) {
  return suffix.empty() || name.ends_with("." + suffix) ? name : name + "." + suffix;
}

Entries pathEntries() { return entries; }

}  // namespace pl1::runtime::multics
