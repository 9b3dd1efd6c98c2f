// Argument lists: reading one, making one, and the form in which Multics programs see them.

#pragma once

#include <span>
#include <vector>

#include "multics/data.h"

namespace pl1::runtime::multics {

inline std::span<const pl1_dimension> dimensionsOf(const pl1_descriptor& descriptor) {
  return {reinterpret_cast<const pl1_dimension*>(&descriptor + 1),
          static_cast<size_t>(descriptor.rank)};
}

/// Whether data of this type can start within a byte, so that its multipliers are in bits.
bool isInBits(const pl1_descriptor& descriptor);

/// A view of the arguments of a call, counted from zero, or of those from some one on.
class Arguments {
 public:
  /// A null list is an empty one.
  explicit Arguments(const pl1_arguments* list, int64_t first = 0) : list_(list), first_(first) {}

  const pl1_arguments* list() const { return list_; }
  int64_t count() const;
  Arguments from(int64_t number) const { return Arguments(list_, first_ + number); }
  /// Those that the calling procedure was given.
  Arguments caller() const { return Arguments(list_ != nullptr ? list_->caller : nullptr); }

  /// Both are null for an argument that is not there.
  void* address(int64_t number) const;
  const pl1_descriptor* descriptor(int64_t number) const;

  /// The argument, which has type `Declared` unless a descriptor says otherwise.
  template <typename Declared>
  Declared at(int64_t number) const {
    const pl1_descriptor* given = descriptor(number);
    return {given != nullptr ? *given : Declared::declared, address(number)};
  }

  /// A scalar has one element. Those of an array are in row-major order.
  int64_t elementCount(int64_t number) const;
  Datum element(int64_t number, int64_t position) const;

 private:
  const pl1_arguments* list_;
  int64_t first_;
};

/// Gives the result of a function that `returns (char (*))`. `result` is its last argument.
void returnText(Arguments result, TextView text);

/// The argument list of a call that the runtime makes.
class NewArguments {
 public:
  explicit NewArguments(const pl1_arguments* caller = nullptr);

  /// `descriptor` is the words of a pl1_descriptor and of what follows it, or empty.
  void add(void* address, std::vector<int64_t> descriptor);
  /// Their descriptors must last as long as this list.
  NewArguments& addAll(Arguments arguments);
  /// Adds an argument in cleared storage of its own.
  Datum add(const pl1_descriptor& shape);
  template <typename Declared>
  Declared add() {
    return {Declared::declared, add(Declared::declared).place()};
  }
  void addText(TextView text);

  const pl1_arguments* list();
  void call(pl1_entry entry) { callWith(entry, list()); }
  static void callWith(pl1_entry entry, const pl1_arguments* list);

 private:
  void addDescribed(void* address, const void* descriptor);

  std::vector<uintptr_t> words_;  ///< A pl1_arguments and its addresses.
  std::vector<std::vector<int64_t>> descriptors_;
  std::vector<const void*> descriptorAddresses_;
  std::vector<Storage> storage_;
};

/// The list as cu_$arg_list_ptr gives it, good while its call is active. On word36 it has the
/// Multics format. On the native machine, it can only be handed to the entries that take one.
void* exportArguments(const pl1_arguments* list);
/// The other way, also for a list that a program has built.
NewArguments importArguments(const void* list, const pl1_arguments* caller = nullptr);

/// One descriptor of such a list, in the host's form. Only its own type and rank count.
pl1_descriptor importDescriptor(const void* descriptor);

/// The scalar type that has this Multics type code. `size` is a length, or else a precision.
/// Its kind is `pl1_kind_none` if PL/I has no such type.
pl1_descriptor shapeOfType(int64_t code, bool isPacked, int64_t size, int64_t scale);
int64_t typeCodeOf(const pl1_descriptor& shape);

}  // namespace pl1::runtime::multics
