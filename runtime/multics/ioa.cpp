// ioa_: formatted output, to a switch or into a string.

#include "conditions/raise.h"
#include "multics/format.h"
#include "multics/supplied.h"
#include "multics/switches.h"

namespace pl1::runtime::multics {
namespace {

enum class Ending : bool { None, Newline };
enum class Padding : bool { None, Blanks };

Text ended(Text text, Ending ending) { return ending == Ending::Newline ? text += u'\n' : text; }

void writeTo(Switch* target, TextView text) {
  const Status code = target != nullptr ? target->write(text) : status("no_iocb");
  if (code == Status::Ok) return;
  const std::string cause = "ioa_ cannot write on " +
                            (target != nullptr ? target->name() : "a switch") + ". " +
                            messageOf(code);
  raise({.condition = pl1_named, .cause = cause, .name = "io_error"});
}

template <Ending End>
void toUserOutput(Arguments arguments) {
  writeTo(&userOutput(), ended(formatMessage(arguments), End));
}

template <Ending End>
void toSwitch(Pointer iocb, Arguments rest) {
  writeTo(switchAt(iocb.get()), ended(formatMessage(rest), End));
}

template <Ending End>
void toStream(String name, Arguments rest) {
  writeTo(&switchNamed(name.name()), ended(formatMessage(rest), End));
}

/// Text that does not fit is cut, but keeps its ending.
void deliver(const Text& text, Ending ending, const String& result, const Length& length,
             Padding padding) {
  const size_t room = result.shape().length;
  const size_t endLength = ending == Ending::Newline ? 1 : 0;
  const Text kept = room == 0 ? Text() : ended(text.substr(0, room - endLength), ending);
  if (padding == Padding::Blanks || has(result.shape(), pl1_flag_varying)) {
    result.setText(kept);
  } else {
    storeText(result.place(), TextView(kept).substr(0, result.length()));
  }
  length.set(std::ssize(kept));
}

template <Ending End, Padding Pad>
void toString(String control, String result, Length length, Arguments rest) {
  deliver(format(control.text(), rest), End, result, length, Pad);
}

void generalWithControl(Pointer list, String control, Integer first, String result, Length length,
                        Bits<1> pads, Bits<1> endsLine) {
  NewArguments given = importArguments(list.get());
  const Text text =
      format(control.text(), Arguments(given.list(), std::max<int64_t>(first.get() - 1, 0)));
  deliver(text, Ending{endsLine.bit(0)}, result, length, Padding{pads.bit(0)});
}

void general(Pointer list, Integer control, Integer first, String result, Length length,
             Bits<1> pads, Bits<1> endsLine) {
  NewArguments given = importArguments(list.get());
  generalWithControl(list, Arguments(given.list()).at<String>(control.get() - 1), first, result,
                     length, pads, endsLine);
}

constexpr Supplied entries[] = {
    {"ioa_", entry<toUserOutput<Ending::Newline>>},
    {"ioa_$nnl", entry<toUserOutput<Ending::None>>},
    {"ioa_$ioa_switch", entry<toSwitch<Ending::Newline>>},
    {"ioa_$ioa_switch_nnl", entry<toSwitch<Ending::None>>},
    {"ioa_$ioa_stream", entry<toStream<Ending::Newline>>},
    {"ioa_$ioa_stream_nnl", entry<toStream<Ending::None>>},
    {"ioa_$rs", entry<toString<Ending::Newline, Padding::Blanks>>},
    {"ioa_$rsnnl", entry<toString<Ending::None, Padding::Blanks>>},
    {"ioa_$rsnp", entry<toString<Ending::Newline, Padding::None>>},
    {"ioa_$rsnpnnl", entry<toString<Ending::None, Padding::None>>},
    {"ioa_$general_rs", entry<general>},
    {"ioa_$general_rs_control_string", entry<generalWithControl>},
};

}  // namespace

Entries ioaEntries() { return entries; }

}  // namespace pl1::runtime::multics
