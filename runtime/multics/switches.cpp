// The table of switches, and the standard ones.

#include "multics/switches.h"

#include <algorithm>
#include <array>
#include <deque>
#include <vector>

#include "conditions/exit.h"
#include "conditions/occurrence.h"
#include "files/services.h"
#include "multics/command_line.h"
#include "multics/paths.h"

namespace pl1::runtime::multics {
namespace {

/// A terminal's input had no end, so many commands never test for one, and would ask for ever.
constexpr int mostReadsAtEnd = 3;

std::vector<pl1_cell> cellsOf(TextView text) { return {text.begin(), text.end()}; }

class Terminal : public Device {
 public:
  Status read(Text& text, int64_t count, Until /*until*/) override {
    std::vector<pl1_cell> cells(std::min<int64_t>(count, 4096));
    const size_t start = text.size();
    for (int64_t got = 1; got > 0 && count > 0; count -= got) {
      got = files::readStandardInput(cells.data(), std::min(count, std::ssize(cells)));
      text.append(cells.begin(), cells.begin() + got);
      if (got > 0 && text.back() == u'\n') break;
      // The last line is given the newline that it lacks.
      if (got == 0 && text.size() > start) text += u'\n';
    }
    readsAtEnd_ = text.size() > start ? 0 : readsAtEnd_ + 1;
    if (readsAtEnd_ > mostReadsAtEnd) {
      abortProgram({.condition = pl1_endfile,
                    .cause = "the program goes on reading after the end of standard input"});
    }
    return Status::Ok;
  }

  Status write(TextView text) override {
    files::writeStandardOutput(cellsOf(text).data(), std::ssize(text));
    return Status::Ok;
  }

  bool isTerminal() const override { return true; }

 private:
  int readsAtEnd_ = 0;
};

class ErrorStream : public Device {
 public:
  Status write(TextView text) override {
    files::writeStandardError(cellsOf(text).data(), std::ssize(text));
    return Status::Ok;
  }

  bool isTerminal() const override { return true; }
};

/// The start of iocb.incl.pl1. The descriptions lie after the entry values, which are left null.
struct ControlBlock : Structure {
  using Structure::Structure;
  Characters<4> version = next();
  Characters<32> name = next();
  Pointer actual = next();
  Pointer attachDescription = next();
  Pointer attachData = next();
  Pointer openDescription = next();
  Pointer openData = next();
  Characters<400> entries = next();
  Varying<256> attachText = next();
  Varying<32> openText = next();
};

constexpr std::array modeNames{"", "stream_input", "stream_output", "stream_input_output"};

std::deque<Switch>& allSwitches() {
  [[clang::no_destroy]] static std::deque<Switch> switches;
  return switches;
}

void updateControlBlocks() {
  for (Switch& each : allSwitches()) each.updateControlBlock();
}

void closeSwitches() {
  for (Switch& each : allSwitches()) {
    const Status code = each.close();
    if (code == Status::Ok || code == status("not_open")) continue;
    writeMessage("Switch " + each.name() + " could not be closed. " + messageOf(code) + "\n");
    noteFailure();
  }
}

std::deque<Switch>& switches() {
  std::deque<Switch>& all = allSwitches();
  if (!all.empty()) return all;
  all.emplace_back("user_output");
  all.emplace_back("user_i/o")
      .attachOpen(std::make_unique<Terminal>(), "tty_ -login_channel", OpenMode::StreamInputOutput);
  all.emplace_back("error_output")
      .attachOpen(std::make_unique<ErrorStream>(), "syn_ user_i/o", OpenMode::StreamOutput);
  all.emplace_back("user_input").attach("syn_ user_i/o");
  all.front().attach("syn_ user_i/o");
  static ExitHook hook{.close = closeSwitches};
  addExitHook(hook);
  return all;
}

/// vfile_ path {-extend | -append | -no_trunc}
Status attachFile(const std::vector<Text>& words, std::unique_ptr<Device>& device) {
  constexpr std::pair<TextView, Keeping> options[] = {{u"-extend", Keeping::Extend},
                                                      {u"-append", Keeping::Append},
                                                      {u"-no_trunc", Keeping::Overwrite}};
  if (words.size() < 2) return status("noarg");
  Keeping keeping = Keeping::None;
  for (const Text& word : std::span(words).subspan(2)) {
    const auto* option = std::ranges::find(options, word, &std::pair<TextView, Keeping>::first);
    if (option == std::end(options)) return status("badopt");
    keeping = option->second;
  }
  std::string path;
  const Status code = absolutePath(hostText(words[1]), path);
  if (code == Status::Ok) device = makeFileDevice(hostPath(path), keeping);
  return code;
}

}  // namespace

Switch::Switch(std::string name) : name_(std::move(name)) { updateControlBlock(); }

void Switch::updateControlBlock() {
  const ControlBlock block(iocb());
  const auto describe = [](const Pointer& field, const Datum& text, std::string_view value) {
    text.setName(value);
    field.set(value.empty() ? nullptr : advanceCells(text.place(), -varyingPrefixCells));
  };
  block.version.setName("IOX2");
  block.name.setName(name_);
  block.actual.set(actual().iocb());
  block.attachData.set(nullptr);
  block.openData.set(nullptr);
  describe(block.attachDescription, block.attachText, description_);
  describe(block.openDescription, block.openText,
           modeNames.at(static_cast<size_t>(actual().mode_)));
}

Status Switch::attachSynonym(Switch& target) {
  for (const Switch* each = &target; each != nullptr; each = each->synonym_) {
    if (each == this) return status("cyclic_syn");
  }
  synonym_ = &target;
  return Status::Ok;
}

Status Switch::attach(std::string_view description) {
  if (isAttached()) return status("not_detached");
  const std::vector<Text> words = splitWords(textOf(description));
  if (words.empty()) return status("noarg");
  Status code = Status::Ok;
  if (words[0] == u"vfile_") {
    code = attachFile(words, device_);
  } else if (words[0] == u"discard_") {
    device_ = std::make_unique<Device>();
  } else if (words[0] == u"syn_") {
    code = words.size() < 2 ? status("noarg") : attachSynonym(switchNamed(hostText(words[1])));
  } else {
    code = status("seg_not_found");
  }
  if (code == Status::Ok) description_ = description;
  updateControlBlocks();
  return code;
}

void Switch::attachOpen(std::unique_ptr<Device> device, std::string_view description,
                        OpenMode mode) {
  device_ = std::move(device);
  description_ = description;
  mode_ = mode;
}

Status Switch::detach() {
  if (!isAttached()) return status("not_attached");
  // The standard streams cannot be closed, but error_output may be attached elsewhere.
  if (mode_ != OpenMode::Closed && !device_->isTerminal()) return status("not_closed");
  device_.reset();
  synonym_ = nullptr;
  mode_ = OpenMode::Closed;
  description_.clear();
  updateControlBlocks();
  return Status::Ok;
}

Status Switch::moveAttachmentTo(Switch& other) {
  if (!isAttached()) return status("not_attached");
  if (other.isAttached()) return status("not_detached");
  if (synonym_ != nullptr) {
    if (const Status code = other.attachSynonym(*synonym_); code != Status::Ok) return code;
    synonym_ = nullptr;
  }
  std::swap(device_, other.device_);
  std::swap(mode_, other.mode_);
  std::swap(description_, other.description_);
  updateControlBlocks();
  return Status::Ok;
}

Status Switch::open(int64_t mode, bool extends) {
  Switch& target = actual();
  if (!target.isAttached()) return status("not_attached");
  if (target.mode_ != OpenMode::Closed) return status("not_closed");
  if (mode < 1 || mode >= std::ssize(modeNames)) return status("bad_mode");
  const Status code = target.device_->open(static_cast<OpenMode>(mode), extends);
  if (code == Status::Ok) target.mode_ = static_cast<OpenMode>(mode);
  updateControlBlocks();
  return code;
}

Status Switch::close() {
  Switch& target = actual();
  if (target.mode_ == OpenMode::Closed) return status("not_open");
  if (target.device_->isTerminal()) return Status::Ok;
  target.mode_ = OpenMode::Closed;
  updateControlBlocks();
  return target.device_->close();
}

Status Switch::checkOpen(OpenMode refused) {
  if (!actual().isAttached()) return status("not_attached");
  if (actual().mode_ == OpenMode::Closed) return status("not_open");
  return actual().mode_ == refused ? status("no_operation") : Status::Ok;
}

Status Switch::write(TextView text) {
  const Status code = checkOpen(OpenMode::StreamInput);
  return code != Status::Ok ? code : actual().device_->write(text);
}

Status Switch::read(Text& text, int64_t count, Until until) {
  Status code = checkOpen(OpenMode::StreamOutput);
  if (code != Status::Ok || count == 0) return code;
  code = actual().device_->read(text, count, until);
  return code == Status::Ok && text.empty() ? status("end_of_info") : code;
}

Status Switch::seek(int64_t offset, bool isFromEnd) {
  const Status code = checkOpen();
  return code != Status::Ok ? code : actual().device_->seek(offset, isFromEnd);
}

Status Switch::checkTerminal() {
  const Status code = checkOpen();
  return code != Status::Ok || actual().device_->isTerminal() ? code : status("no_operation");
}

Switch* findSwitch(std::string_view name) {
  const auto found = std::ranges::find(switches(), name, &Switch::name);
  return found != switches().end() ? &*found : nullptr;
}

Switch& switchNamed(std::string_view name) {
  Switch* found = findSwitch(name);
  return found != nullptr ? *found : switches().emplace_back(std::string(name));
}

Switch* switchAt(const void* iocb) {
  const auto found = std::ranges::find(switches(), iocb, &Switch::iocb);
  return found != switches().end() ? &*found : nullptr;
}

Switch& userOutput() { return switches().front(); }

}  // namespace pl1::runtime::multics
