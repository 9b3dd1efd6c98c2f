// Pathnames. Programs may write them with `>` or with `/`, and are given them with `>`.

#pragma once

#include <string>
#include <string_view>

#include "multics/status.h"

namespace pl1::runtime::multics {

/// Each `<` at the start of a relative path, and each `..`, goes up one directory.
Status absolutePath(std::string_view path, std::string& result);

std::string joinPath(std::string_view directory, std::string_view entry);
/// The parts of an absolute path.
std::string directoryOf(std::string_view path);
std::string entryOf(std::string_view path);

/// The same path with `/`, or with `>`.
std::string hostPath(std::string path);
std::string multicsPath(std::string path);

/// The one host's path of a file, whatever links lead to it. Empty if there is no such file.
std::string resolvedPath(const std::string& path);

/// The host's path of a private folder, which is made at its first use and removed at exit. Empty
/// if it cannot be made.
const std::string& processDirectory();
bool isInProcessDirectory(std::string_view path);
void removeProcessDirectory();

/// `name` if it ends with a point and `suffix`; otherwise with those added.
std::string withSuffix(const std::string& name, const std::string& suffix);

}  // namespace pl1::runtime::multics
