// The dynamic linker.
//
// Each object registers its entries and external variables as it is loaded. A link is filled at its
// first use: from the objects that are loaded, else from a shared object named like the segment,
// else from the entries that the runtime supplies.

#include "multics/linker.h"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <vector>

#include "conditions/exit.h"
#include "conditions/occurrence.h"
#include "interface/process.h"
#include "interface/storage.h"
#include "multics/supplied.h"
#include "process/loader.h"
#include "process/traps.h"

namespace pl1::runtime::multics {
namespace {

struct Definition {
  std::string segment;
  void* code;
};

struct Variable {
  int64_t size = 0;
  void (*initialize)() = nullptr;
  void* storage = nullptr;
  int64_t allocatedSize = 0;
};

struct Registry {
  std::map<std::string, std::vector<Definition>, std::less<>> entries;
  std::map<std::string, Variable, std::less<>> variables;
};

Registry& registry() {
  [[clang::no_destroy]] static Registry names;
  return names;
}

struct Reference {
  std::string_view segment;
  std::string_view entry;

  explicit Reference(std::string_view name)
      : segment(name.substr(0, name.find('$'))), entry(name.substr(name.find('$') + 1)) {}
  bool operator==(const Reference&) const = default;
};

// ---- Entries.

std::span<const Definition> definitionsOf(std::string_view entry) {
  const auto row = registry().entries.find(entry);
  if (row == registry().entries.end()) return {};
  return row->second;
}

/// A segment also goes by the name of each of its entries, as a bound one does. So a bare name is
/// found in whichever segment has it.
FoundEntry findLoaded(const Reference& wanted) {
  std::vector<const Definition*> found;
  for (const Definition& definition : definitionsOf(wanted.entry)) {
    if (definition.segment == wanted.segment) return {definition.code};
    if (std::ranges::count(definitionsOf(wanted.segment), definition.segment,
                           &Definition::segment) != 0) {
      found.push_back(&definition);
    }
  }
  if (found.empty()) return {};
  if (found.size() == 1) return {found[0]->code};
  return {nullptr, status("namedup"),
          "both " + found[0]->segment + " and " + found[1]->segment + " define it"};
}

void* findSupplied(const Reference& wanted) {
  for (Entries table :
       {addressEntries(),    argumentEntries(),     commandEntries(), conditionEntries(),
        conversionEntries(), dateEntries(),         decimalEntries(), directoryEntries(),
        errorEntries(),      fileEntries(),         ioaEntries(),     ioxEntries(),
        lineImageEntries(),  multisegmentEntries(), nameEntries(),    pathEntries(),
        randomEntries(),     searchEntries(),       sortEntries(),    standaloneEntries(),
        storageEntries(),    systemEntries()}) {
    for (const Supplied& row : table) {
      if (row.name.ends_with(wanted.entry) && Reference(row.name) == wanted) {
        return reinterpret_cast<void*>(row.code);
      }
    }
  }
  return nullptr;
}

/// What lies in the current folder replaces nothing of the runtime's, unless the user says so.
bool maySearchForSupplied() {
  return std::getenv("PL1_PATH") != nullptr;  // NOLINT(concurrency-mt-unsafe): one thread.
}

bool isLoaded(std::string_view segment) {
  return std::ranges::any_of(registry().entries, [&](const auto& row) {
    return std::ranges::count(row.second, segment, &Definition::segment) != 0;
  });
}

// ---- Variables.

Variable* findVariable(std::string_view name) {
  const auto row = registry().variables.find(name);
  return row != registry().variables.end() ? &row->second : nullptr;
}

/// Null, with the reason in `failure`, if there is no such variable.
void* findStorage(std::string_view name, std::string& failure) {
  Variable* variable = findVariable(name);
  if (variable == nullptr) {
    void* supplied = makeSuppliedData(name);
    if (supplied == nullptr || maySearchForSupplied()) loadObject(Reference(name).segment);
    variable = findVariable(name);
    if (variable == nullptr && supplied != nullptr) {
      return registry().variables[std::string(name)].storage = supplied;
    }
  }
  if (variable == nullptr) {
    // Programs declare an entry as data, to take its address.
    failure = "no segment defines it";
    return findEntry(name).code;
  }
  if (variable->storage == nullptr) {
    variable->storage = pl1_allocate(variable->size);
    variable->allocatedSize = variable->size;
    if (variable->initialize != nullptr) variable->initialize();
  }
  if (variable->size <= variable->allocatedSize) return variable->storage;
  failure = "it already exists, and is smaller than a segment loaded since declares it";
  return nullptr;
}

/// An on-unit that returns is taken to have put things right, so the search is made once more.
template <typename Find>
void* snap(std::string_view name, Find find) {
  for (bool isRetry = false;; isRetry = true) {
    std::string failure;
    if (void* found = find(failure)) return found;
    const std::string cause = std::string(name) + " cannot be linked: " + failure;
    const Signal signal{.condition = pl1_named, .cause = cause, .name = "linkage_error"};
    if (isRetry) abortProgram(signal);
    raise(signal);
  }
}

[[gnu::noinline]] void* snapEntry(std::string_view name) {
  return snap(name, [&](std::string& failure) {
    FoundEntry found = findEntry(name);
    failure = std::move(found.failure);
    return found.code;
  });
}

}  // namespace

FoundEntry findEntry(std::string_view name) {
  const Reference wanted(name);
  const auto isSettled = [](const FoundEntry& found) {
    return found.code != nullptr || found.status != Status::Ok;
  };
  if (FoundEntry found = findLoaded(wanted); isSettled(found)) return found;
  void* supplied = findSupplied(wanted);
  if (supplied != nullptr && !maySearchForSupplied()) return {supplied};
  const LoadedObject object = loadObject(wanted.segment);
  if (FoundEntry found = findLoaded(wanted); isSettled(found)) return found;
  if (supplied != nullptr) return {supplied};
  if (object.handle == nullptr && !isLoaded(wanted.segment)) {
    return {nullptr, status("seg_not_found"), object.failure};
  }
  return {nullptr, status("no_ext_sym"),
          "segment " + std::string(wanted.segment) + " has no entry " + std::string(wanted.entry)};
}

}  // namespace pl1::runtime::multics

using namespace pl1::runtime;
using namespace pl1::runtime::multics;

void pl1_define_entry(const char* segment, const char* entry, void* code) {
  setProgramDialect(pl1_multics);
  registry().entries[entry].push_back({segment, code});
}

void pl1_declare_storage(const char* name, int64_t size, void* initialize) {
  Variable& variable = registry().variables[name];
  variable.size = std::max(variable.size, size);
  if (variable.initialize == nullptr)
    variable.initialize = reinterpret_cast<void (*)()>(initialize);
}

void* pl1_link_entry(void** link, const char* name) {
  pollInterrupt();
  if (*link == nullptr) *link = snapEntry(name);
  return *link;
}

void* pl1_link_storage(void** link, const char* name) {
  if (*link == nullptr) {
    *link = snap(name, [&](std::string& failure) { return findStorage(name, failure); });
  }
  return *link;
}
