// How an entry of the Multics environment is written: as a function of typed arguments.
//
//   // dcl hcs_$truncate_seg entry (ptr, fixed bin (19), fixed bin (35));
//   Status truncateSegment(Pointer segment, Fixed<19> words);
//
//   {"hcs_$truncate_seg", entry<truncateSegment>},
//
// A `Status` result is stored in the argument after the last parameter. A parameter of type
// `Arguments` stands for all the arguments from its position on. The result of a PL/I function is
// its last argument.

#pragma once

#include <span>
#include <string_view>
#include <type_traits>
#include <utility>

#include "multics/arguments.h"
#include "multics/status.h"

namespace pl1::runtime::multics {

template <typename Parameter>
Parameter parameterAt(Arguments arguments, int64_t number) {
  if constexpr (std::is_same_v<Parameter, Arguments>) {
    return arguments.from(number);
  } else {
    return arguments.at<Parameter>(number);
  }
}

template <typename Result, typename... Parameters>
void callTyped(Result (*function)(Parameters...), Arguments arguments) {
  const auto call = [&]<size_t... Numbers>(std::index_sequence<Numbers...>) {
    return function(parameterAt<Parameters>(arguments, Numbers)...);
  };
  if constexpr (std::is_void_v<Result>) {
    call(std::index_sequence_for<Parameters...>());
  } else {
    const Status code = call(std::index_sequence_for<Parameters...>());
    arguments.at<Code>(sizeof...(Parameters)).set(static_cast<int64_t>(code));
  }
}

template <auto Function>
void entry(const pl1_arguments* list) {
  callTyped(Function, Arguments(list));
}

inline void setCode(const Code& target, Status code) { target.set(static_cast<int64_t>(code)); }

/// `Ok` if this is the list of an active function, which has a varying string last, for its value.
Status checkActiveFunction(Arguments list);

struct Supplied {
  std::string_view name;
  void (*code)(const pl1_arguments*);
};
using Entries = std::span<const Supplied>;

// The entries of each topic.
Entries addressEntries();
Entries argumentEntries();
Entries commandEntries();
Entries conditionEntries();
Entries conversionEntries();
Entries dateEntries();
Entries decimalEntries();
Entries directoryEntries();
Entries errorEntries();
Entries fileEntries();
Entries ioaEntries();
Entries ioxEntries();
Entries lineImageEntries();
Entries multisegmentEntries();
Entries nameEntries();
Entries pathEntries();
Entries randomEntries();
Entries searchEntries();
Entries sortEntries();
Entries standaloneEntries();
Entries storageEntries();
Entries systemEntries();

/// The storage of a variable such as sys_info$max_seg_size, newly made. Null if there is none.
void* makeSuppliedData(std::string_view name);

}  // namespace pl1::runtime::multics
