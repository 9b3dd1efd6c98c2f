// I/O switches: names for streams, which a program attaches and opens as it runs.

#pragma once

#include <memory>
#include <string>

#include "multics/data.h"
#include "multics/status.h"

namespace pl1::runtime::multics {

/// Opening modes, numbered as in iox_modes.incl.pl1.
enum class OpenMode : uint8_t { Closed, StreamInput, StreamOutput, StreamInputOutput };

enum class Until : bool { Count, Newline };

/// What a switch is attached to.
class Device {
 public:
  Device() = default;
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  virtual ~Device() = default;

  virtual Status open(OpenMode /*mode*/, bool /*extends*/) { return Status::Ok; }
  virtual Status close() { return Status::Ok; }
  /// Appends up to `count` characters. It appends none only at the end of the input.
  virtual Status read(Text& /*text*/, int64_t /*count*/, Until /*until*/) { return Status::Ok; }
  virtual Status write(TextView /*text*/) { return Status::Ok; }
  /// From the start, or from the end, of the stream.
  virtual Status seek(int64_t /*offset*/, bool /*isFromEnd*/) { return status("no_operation"); }
  virtual bool isTerminal() const { return false; }
};

/// What output does to the characters that a file has.
enum class Keeping : uint8_t {
  None,       ///< Opening empties the file, and a write drops all that follows it.
  Extend,     ///< The same, but the file is opened at its end.
  Append,     ///< Every write is at the end.
  Overwrite,  ///< A write replaces as many characters as it has.
};

std::unique_ptr<Device> makeFileDevice(std::string path, Keeping keeping);

class Switch {
 public:
  explicit Switch(std::string name);

  const std::string& name() const { return name_; }
  /// Its control block, by which programs know it.
  void* iocb() const { return iocb_.get(); }
  bool isAttached() const { return device_ != nullptr || synonym_ != nullptr; }

  Status attach(std::string_view description);
  /// For the standard switches, which start open.
  void attachOpen(std::unique_ptr<Device> device, std::string_view description, OpenMode mode);
  Status detach();
  Status moveAttachmentTo(Switch& other);
  Status open(int64_t mode, bool extends);
  Status close();

  /// These act on the switch at the end of any synonyms.
  Status write(TextView text);
  Status read(Text& text, int64_t count, Until until);
  Status seek(int64_t offset, bool isFromEnd);
  /// `Ok` if it is an open terminal, which takes control orders and modes.
  Status checkTerminal();

  void updateControlBlock();

 private:
  Switch& actual() { return synonym_ != nullptr ? synonym_->actual() : *this; }
  Status attachSynonym(Switch& target);
  Status checkOpen(OpenMode refused = OpenMode::Closed);

  std::string name_;
  std::string description_;
  std::unique_ptr<Device> device_;
  Switch* synonym_ = nullptr;
  OpenMode mode_ = OpenMode::Closed;
  Storage iocb_{structureCells};
};

/// It is made if there is none.
Switch& switchNamed(std::string_view name);
/// These two give null if there is none.
Switch* findSwitch(std::string_view name);
Switch* switchAt(const void* iocb);

Switch& userOutput();

}  // namespace pl1::runtime::multics
