// The standalone invocations of ssu_, through which a command written as a subsystem's request
// reads its arguments and reports its errors.

#include <algorithm>
#include <map>

#include "conditions/catalogue.h"
#include "conditions/raise.h"
#include "multics/errors.h"
#include "multics/format.h"
#include "multics/linker.h"
#include "multics/segments.h"
#include "multics/supplied.h"
#include "storage/areas.h"

namespace pl1::runtime::multics {
namespace {

struct Invocation {
  std::string name;
  void* list;  ///< As cu_$arg_list_ptr gives it.
  pl1_entry abort;
  std::vector<void*> segments{};  ///< Temporary ones, which go when the invocation does.
  Storage controlBlock{wordCells};
};

/// By the address of the control block.
std::map<const void*, Invocation>& invocations() {
  [[clang::no_destroy]] static std::map<const void*, Invocation> all;
  return all;
}

Invocation& invocationAt(const Pointer& controlBlock) {
  const auto row = invocations().find(controlBlock.get());
  if (row == invocations().end()) {
    raiseError(oncode::badArguments, "ssu_ was given a pointer that is not to an invocation");
  }
  return row->second;
}

void create(Pointer controlBlock, String name, String /*version*/, Pointer list, Entry abort,
            Code code, Arguments rest) {
  Invocation invocation{
      .name = name.name(),
      .list = list.get() != nullptr ? list.get() : exportArguments(rest.caller().list()),
      .abort = abort.entry()};
  controlBlock.set(invocation.controlBlock.get());
  invocations().emplace(controlBlock.get(), std::move(invocation));
  setCode(code, Status::Ok);
}

void destroy(Pointer controlBlock) {
  if (controlBlock.get() == nullptr) return;
  for (void* base : invocationAt(controlBlock).segments) {
    if (Segment* segment = Segment::holding(base)) segment->destroy();
  }
  invocations().erase(controlBlock.get());
  controlBlock.set(nullptr);
}

template <typename Result>
void commandName(Pointer controlBlock, Result result) {
  result.setName(invocationAt(controlBlock).name);
}

// ---- Messages.

bool isActiveFunction(const Invocation& invocation) {
  NewArguments list = importArguments(invocation.list);
  return checkActiveFunction(Arguments(list.list())) == Status::Ok;
}

void complain(const Invocation& invocation, Status code, TextView message) {
  (isActiveFunction(invocation) ? writeActiveFunctionError : writeCommandError)(
      code, invocation.name, message);
}

/// The command's entry is expected to leave by a GO TO.
void abandon(const Invocation& invocation, Status code, TextView message) {
  if (code != Status::Ok || !message.empty()) complain(invocation, code, message);
  NewArguments().call(invocation.abort);
}

template <void (*Report)(const Invocation&, Status, TextView)>
void withMessage(Pointer controlBlock, Code code, Arguments rest) {
  Report(invocationAt(controlBlock), Status{code.isPresent() ? code.get() : 0},
         trimmed(formatMessage(rest)));
}

// ---- Arguments.

void returnArgument(Pointer controlBlock, Integer count, Bits<1> isActive, Pointer value,
                    Length room) {
  NewArguments imported = importArguments(invocationAt(controlBlock).list);
  const Arguments list(imported.list());
  const bool hasValue = checkActiveFunction(list) == Status::Ok;
  const int64_t last = list.count() - 1;
  count.set(hasValue ? last : list.count());
  isActive.setBits(hasValue ? 1 : 0, 1);
  value.set(hasValue ? advanceCells(list.address(last), -varyingPrefixCells) : nullptr);
  room.set(hasValue ? list.descriptor(last)->length : 0);
}

void argumentCount(Pointer controlBlock, Integer count) {
  const Invocation& invocation = invocationAt(controlBlock);
  NewArguments list = importArguments(invocation.list);
  count.set(Arguments(list.list()).count());
  if (isActiveFunction(invocation)) abandon(invocation, status("active_function"), u"");
}

void argument(Pointer controlBlock, Integer number, Pointer place, Length length) {
  const Invocation& invocation = invocationAt(controlBlock);
  NewArguments imported = importArguments(invocation.list);
  const Arguments list(imported.list());
  const int64_t count = list.count() - (isActiveFunction(invocation) ? 1 : 0);
  const int64_t index = number.get() - 1;
  if (index < 0 || index >= count) return abandon(invocation, status("noarg"), u"");
  if (list.descriptor(index) == nullptr) return abandon(invocation, status("nodescr"), u"");
  place.set(list.address(index));
  length.set(list.descriptor(index)->length);
}

void argumentList(Pointer controlBlock, Pointer list) { list.set(invocationAt(controlBlock).list); }

// ---- Command lines.

void callWithRest(std::string_view name, Arguments rest) {
  NewArguments().addAll(rest).call({findEntry(name).code, nullptr});
}

void executeLine(Pointer /*controlBlock*/, Arguments rest) { callWithRest("cu_$cp", rest); }

void evaluateActiveString(Pointer /*controlBlock*/, Arguments rest) {
  callWithRest("cu_$evaluate_active_string", rest);
}

// ---- Storage.

void getSegment(Pointer controlBlock, String /*comment*/, Pointer result) {
  std::vector<void*>& segments = invocationAt(controlBlock).segments;
  result.set(segments.emplace_back(Segment::makeTemporary().base()));
}

void getArea(Pointer controlBlock, Pointer /*info*/, String comment, Pointer result) {
  getSegment(controlBlock, comment, result);
  defineAreaAt(result.get(), {.cells = maxSegmentCharacters, .isExtensible = true});
}

void release(Pointer controlBlock, Pointer pointer) {
  if (std::erase(invocationAt(controlBlock).segments, pointer.get()) == 0) return;
  if (Segment* segment = Segment::holding(pointer.get())) segment->destroy();
  pointer.set(nullptr);
}

constexpr Supplied entries[] = {
    {"ssu_$standalone_invocation", entry<create>},
    {"ssu_$destroy_invocation", entry<destroy>},
    {"ssu_$get_subsystem_name", entry<commandName<Characters<32>>>},
    {"ssu_$get_request_name", entry<commandName<Characters<32>>>},
    {"ssu_$get_subsystem_and_request_name", entry<commandName<Varying<72>>>},
    {"ssu_$print_message", entry<withMessage<complain>>},
    {"ssu_$abort_line", entry<withMessage<abandon>>},
    {"ssu_$abort_subsystem", entry<withMessage<abandon>>},
    {"ssu_$return_arg", entry<returnArgument>},
    {"ssu_$arg_count", entry<argumentCount>},
    {"ssu_$arg_ptr", entry<argument>},
    {"ssu_$arg_list_ptr", entry<argumentList>},
    {"ssu_$execute_line", entry<executeLine>},
    {"ssu_$evaluate_active_string", entry<evaluateActiveString>},
    {"ssu_$get_temp_segment", entry<getSegment>},
    {"ssu_$release_temp_segment", entry<release>},
    {"ssu_$get_area", entry<getArea>},
    {"ssu_$release_area", entry<release>},
};

}  // namespace

Entries standaloneEntries() { return entries; }

}  // namespace pl1::runtime::multics
