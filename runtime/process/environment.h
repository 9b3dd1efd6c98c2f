// The settings that a process inherits.

#pragma once

#include <cstdlib>
#include <string>

namespace pl1::runtime {

/// The value of an environment variable, or `otherwise` if it is unset or empty.
inline std::string environment(const char* name, const char* otherwise) {
  const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): one thread.
  return value != nullptr && *value != '\0' ? value : otherwise;
}

inline std::string temporaryFolder() { return environment("TMPDIR", "/tmp"); }

}  // namespace pl1::runtime
