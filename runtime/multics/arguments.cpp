// Argument lists in the host's form.

#include "multics/arguments.h"

#include <algorithm>

#include "conditions/catalogue.h"
#include "conditions/raise.h"
#include "interface/storage.h"

namespace pl1::runtime::multics {
namespace {

constexpr size_t headerWords = sizeof(pl1_arguments) / sizeof(uintptr_t);

/// Also moves `descriptor` past the type and its members.
bool walkIsInBits(const pl1_descriptor*& descriptor) {
  const pl1_descriptor& shape = *descriptor;
  descriptor = reinterpret_cast<const pl1_descriptor*>(dimensionsOf(shape).data() + shape.rank);
  bool isPacked = has(shape, pl1_flag_unaligned) && !has(shape, pl1_flag_varying);
  switch (shape.kind) {
    case pl1_kind_bit: return isPacked;
    case pl1_kind_fixed:
    case pl1_kind_float:
    case pl1_kind_pointer:
    case pl1_kind_offset: return isPacked && isWord36 && !has(shape, pl1_flag_decimal);
    case pl1_kind_structure:
      for (int64_t member = 0; member < shape.length; ++member)
        isPacked &= walkIsInBits(descriptor);
      return isPacked;
    default: return false;
  }
}

int64_t extentOf(const pl1_dimension& dimension) {
  return std::max<int64_t>(dimension.upper - dimension.lower + 1, 0);
}

}  // namespace

bool isInBits(const pl1_descriptor& descriptor) {
  const pl1_descriptor* cursor = &descriptor;
  return walkIsInBits(cursor);
}

int64_t Arguments::count() const {
  return list_ != nullptr ? std::max<int64_t>(list_->count - first_, 0) : 0;
}

void* Arguments::address(int64_t number) const {
  if (number < 0 || number >= count()) return nullptr;
  return reinterpret_cast<void* const*>(list_ + 1)[first_ + number];
}

const pl1_descriptor* Arguments::descriptor(int64_t number) const {
  if (number < 0 || number >= count() || list_->descriptors == nullptr) return nullptr;
  return list_->descriptors[first_ + number];
}

int64_t Arguments::elementCount(int64_t number) const {
  int64_t elements = 1;
  if (const pl1_descriptor* shape = descriptor(number)) {
    for (const pl1_dimension& dimension : dimensionsOf(*shape)) elements *= extentOf(dimension);
  }
  return elements;
}

Datum Arguments::element(int64_t number, int64_t position) const {
  const pl1_descriptor* shape = descriptor(number);
  if (shape == nullptr) return {{}, address(number)};
  int64_t distance = 0;
  for (int64_t axis = shape->rank - 1; axis >= 0; --axis) {
    const pl1_dimension& dimension = dimensionsOf(*shape)[axis];
    distance += position % extentOf(dimension) * dimension.multiplier;
    position /= extentOf(dimension);
  }
  return {*shape, advanceBits(address(number), distance * (isInBits(*shape) ? 1 : pl1_byte_bits))};
}

void returnText(Arguments result, TextView text) {
  // The caller's slots get the address of the result, and then its length.
  auto* slots = static_cast<int64_t*>(result.at<Code>(0).place());
  void* space = pl1_result_space(std::ssize(text));
  storeText(space, text);
  slots[0] = reinterpret_cast<int64_t>(space);
  slots[1] = std::ssize(text);
}

NewArguments::NewArguments(const pl1_arguments* caller)
    : words_{0, reinterpret_cast<uintptr_t>(caller), 0} {}

void NewArguments::add(void* address, std::vector<int64_t> descriptor) {
  const std::vector<int64_t>& kept = descriptors_.emplace_back(std::move(descriptor));
  addDescribed(address, kept.empty() ? nullptr : kept.data());
}

void NewArguments::addDescribed(void* address, const void* descriptor) {
  words_.push_back(reinterpret_cast<uintptr_t>(address));
  if (descriptor != nullptr) descriptorAddresses_.push_back(descriptor);
}

NewArguments& NewArguments::addAll(Arguments arguments) {
  for (int64_t number = 0; number < arguments.count(); ++number) {
    addDescribed(arguments.address(number), arguments.descriptor(number));
  }
  return *this;
}

Datum NewArguments::add(const pl1_descriptor& shape) {
  const int64_t prefix = has(shape, pl1_flag_varying) ? varyingPrefixCells : 0;
  const int64_t cells = prefix + (sizeInBits(shape) / pl1_byte_bits) + 1;
  void* place = advanceCells(storage_.emplace_back(cells).get(), prefix);
  add(place, {shape.kind, shape.flags, shape.precision, shape.scale, shape.length, 0});
  return {shape, place};
}

void NewArguments::addText(TextView text) {
  add({.kind = pl1_kind_character, .flags = pl1_flag_unaligned, .length = std::ssize(text)})
      .setText(text);
}

const pl1_arguments* NewArguments::list() {
  const size_t count = words_.size() - headerWords;
  const bool isDescribed = descriptorAddresses_.size() == count;
  words_[0] = count;
  words_[2] = isDescribed ? reinterpret_cast<uintptr_t>(descriptorAddresses_.data()) : 0;
  return reinterpret_cast<const pl1_arguments*>(words_.data());
}

void NewArguments::callWith(pl1_entry entry, const pl1_arguments* list) {
  if (entry.code == nullptr) raiseError(oncode::badPointer, "a null entry value was called");
  auto* code = reinterpret_cast<void (*)(const pl1_arguments*)>(entry.code);
  __builtin_call_with_static_chain(code(list), entry.environment);
}

}  // namespace pl1::runtime::multics
