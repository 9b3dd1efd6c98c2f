// cu_: how a procedure looks at its own arguments, and makes calls of any shape.

#include <optional>

#include "interface/storage.h"
#include "multics/segments.h"
#include "multics/supplied.h"

namespace pl1::runtime::multics {
namespace {

// ---- Each of these takes the list that it is about, and then the arguments of its entry.

Status count(Arguments list, Arguments own) {
  own.at<Integer>(0).set(list.count());
  const Status code = checkActiveFunction(list);
  if (code == Status::Ok) return status("active_function");
  return code == status("nodescr") ? code : Status::Ok;
}

Status activeCount(Arguments list, Arguments own) {
  const Status code = checkActiveFunction(list);
  own.at<Integer>(0).set(list.count() - (code == Status::Ok ? 1 : 0));
  return code;
}

Status argument(Arguments list, Arguments own) {
  const int64_t number = own.at<Integer>(0).get() - 1;
  const pl1_descriptor* shape = list.descriptor(number);
  own.at<Pointer>(1).set(list.address(number));
  own.at<Length>(2).set(shape != nullptr ? shape->length + shape->precision : 0);
  if (number < 0 || number >= list.count()) return status("noarg");
  return shape != nullptr ? Status::Ok : status("nodescr");
}

Status activeArgument(Arguments list, Arguments own) {
  const Status code = checkActiveFunction(list);
  const bool isThere = code == Status::Ok && own.at<Integer>(0).get() < list.count();
  const Status found = argument(isThere ? list : Arguments(nullptr), own);
  return code != Status::Ok ? code : found;
}

Status returnArgument(Arguments list, Arguments own) {
  const Status code = activeCount(list, own);
  const int64_t last = list.count() - 1;
  const bool isThere = code == Status::Ok;
  own.at<Pointer>(1).set(isThere ? advanceCells(list.address(last), -varyingPrefixCells) : nullptr);
  own.at<Length>(2).set(isThere ? list.descriptor(last)->length : 0);
  return code;
}

using Inquiry = Status (*)(Arguments list, Arguments own);

template <Inquiry Ask, int CodePosition>
void aboutCaller(Arguments own) {
  setCode(own.at<Code>(CodePosition), Ask(own.caller(), own));
}

template <Inquiry Ask, int CodePosition, int ListPosition>
void aboutList(Arguments own) {
  NewArguments list = importArguments(own.at<Pointer>(ListPosition).get());
  setCode(own.at<Code>(CodePosition), Ask(Arguments(list.list()), own));
}

void argumentList(Arguments own) { own.at<Pointer>(0).set(exportArguments(own.caller().list())); }

// ---- Calls and entry values.

void generateCall(Entry target, Pointer list, Arguments rest) {
  importArguments(list.get(), rest.caller().list()).call(target.entry());
}

void generateCallByPointer(Pointer target, Pointer list, Arguments rest) {
  importArguments(list.get(), rest.caller().list()).call({target.get(), nullptr});
}

void callByPointer(Pointer target, Arguments rest) {
  NewArguments(rest.caller().list()).addAll(rest).call({target.get(), nullptr});
}

void makeEntryValue(Pointer code, Entry value) { value.setEntry({code.get(), nullptr}); }

void decodeEntryValue(Entry value, Pointer code, Pointer environment) {
  code.set(value.entry().code);
  environment.set(value.entry().environment);
}

/// The storage is not in the caller's frame, and so outlasts it.
Status growStackFrame(Integer words, Pointer storage) {
  storage.set(pl1_allocate(cellsForWords(words.get())));
  return Status::Ok;
}

/// Frames are in the host's form. This one has no links, so a walk along the stack ends at once.
void stackFrame(Pointer result) {
  [[clang::no_destroy]] static const Storage blankFrame(structureCells);
  result.set(blankFrame.get());
}

std::optional<pl1_descriptor> descriptorIn(const void* list, int64_t number) {
  if (number == 0) return importDescriptor(list);
  NewArguments given = importArguments(list);
  const pl1_descriptor* shape = Arguments(given.list()).descriptor(number - 1);
  return shape != nullptr ? std::optional(*shape) : std::nullopt;
}

void decodeDescriptor(Pointer list, Integer number, Integer type, Bits<1> isPacked, Integer rank,
                      Integer size, Integer scale) {
  const std::optional<pl1_descriptor> shape = descriptorIn(list.get(), number.get());
  type.set(shape ? typeCodeOf(*shape) : -1);
  if (!shape) return;
  isPacked.setBits(has(*shape, pl1_flag_unaligned) && !has(*shape, pl1_flag_varying) ? 1 : 0, 1);
  rank.set(shape->rank);
  size.set(shape->length + shape->precision);
  scale.set(shape->scale);
}

constexpr Supplied entries[] = {
    {"cu_$arg_count", entry<aboutCaller<count, 1>>},
    {"cu_$arg_count_rel", entry<aboutList<count, 2, 1>>},
    {"cu_$arg_ptr", entry<aboutCaller<argument, 3>>},
    {"cu_$arg_ptr_rel", entry<aboutList<argument, 3, 4>>},
    {"cu_$af_arg_count", entry<aboutCaller<activeCount, 1>>},
    {"cu_$af_arg_count_rel", entry<aboutList<activeCount, 1, 2>>},
    {"cu_$af_arg_ptr", entry<aboutCaller<activeArgument, 3>>},
    {"cu_$af_arg_ptr_rel", entry<aboutList<activeArgument, 3, 4>>},
    {"cu_$af_return_arg", entry<aboutCaller<returnArgument, 3>>},
    {"cu_$af_return_arg_rel", entry<aboutList<returnArgument, 3, 4>>},
    {"cu_$arg_list_ptr", entry<argumentList>},
    {"cu_$generate_call", entry<generateCall>},
    {"cu_$gen_call", entry<generateCallByPointer>},
    {"cu_$ptr_call", entry<callByPointer>},
    {"cu_$make_entry_value", entry<makeEntryValue>},
    {"cu_$decode_entry_value", entry<decodeEntryValue>},
    {"cu_$grow_stack_frame", entry<growStackFrame>},
    {"cu_$stack_frame_ptr", entry<stackFrame>},
    {"decode_descriptor_", entry<decodeDescriptor>},
};

}  // namespace

Status checkActiveFunction(Arguments list) {
  if (list.count() == 0) return status("not_act_fnc");
  const pl1_descriptor* last = list.descriptor(list.count() - 1);
  if (last == nullptr) return status("nodescr");
  const bool isVarying = last->kind == pl1_kind_character && has(*last, pl1_flag_varying);
  return isVarying && last->rank == 0 ? Status::Ok : status("not_act_fnc");
}

Entries argumentEntries() { return entries; }

}  // namespace pl1::runtime::multics
