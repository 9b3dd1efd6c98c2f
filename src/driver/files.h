// Reading and writing whole files. Each function complains of its own failures.

#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pl1 {

/// "-" is standard input.
std::optional<std::string> readFile(const std::string& path);

/// The file gets all of `bytes`, or stays as it was. "-" is standard output.
bool writeFile(const std::string& path, std::string_view bytes);

/// The one of `others` that is the regular file `path` under any name, or null.
const std::string* findSameFile(const std::string& path, const std::vector<std::string>& others);

/// The name of a file without its folder and its last suffix.
std::string stemOf(std::string_view path);

/// A folder that only this user can enter. It goes away with its files, even after a crash.
class ScratchFolder {
 public:
  ScratchFolder() = default;
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  bool create();
  /// A path that differs from all earlier ones, and ends in `name`.
  std::string newPath(std::string_view name);

 private:
  std::string path_;
  int fileCount_ = 0;
};

}  // namespace pl1
