// Argument lists and descriptors in the Multics format, made only when a program asks for them.
//
// A list is a header of two words, the arguments' pointers, perhaps an environment pointer, and the
// descriptors' pointers. A descriptor is a word for the type and three for each dimension, followed
// by the members' descriptors, which repeat the dimensions that they inherit.

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "conditions/catalogue.h"
#include "conditions/raise.h"
#include "multics/arguments.h"
#include "word36/formats.h"

namespace pl1::runtime::multics {
namespace {

constexpr int64_t decimal = pl1_flag_decimal;
constexpr int64_t complex = pl1_flag_complex;
constexpr int64_t unaligned = pl1_flag_unaligned;

struct TypeCode {
  int code;
  pl1_kind kind;
  int64_t flags = 0;
  int largestPrecision = 0;  ///< If the next row is for greater ones.
};

// Where two rows fit, the first counts.
constexpr TypeCode typeCodes[] = {
    {1, pl1_kind_fixed, 0, 35},
    {2, pl1_kind_fixed},
    {3, pl1_kind_float, 0, 27},
    {4, pl1_kind_float},
    {5, pl1_kind_fixed, complex, 35},
    {6, pl1_kind_fixed, complex},
    {7, pl1_kind_float, complex, 27},
    {8, pl1_kind_float, complex},
    {9, pl1_kind_fixed, decimal},
    {10, pl1_kind_float, decimal},
    {11, pl1_kind_fixed, decimal | complex},
    {12, pl1_kind_float, decimal | complex},
    {13, pl1_kind_pointer},
    {14, pl1_kind_offset},
    {15, pl1_kind_label},
    {15, pl1_kind_format},
    {16, pl1_kind_entry},
    {17, pl1_kind_structure},
    {18, pl1_kind_area},
    {19, pl1_kind_bit},
    {20, pl1_kind_bit, pl1_flag_varying},
    {21, pl1_kind_character},
    {21, pl1_kind_picture},
    {22, pl1_kind_character, pl1_flag_varying},
    {23, pl1_kind_file},
    {33, pl1_kind_fixed, pl1_flag_unsigned, 36},
    {34, pl1_kind_fixed, pl1_flag_unsigned},
    {43, pl1_kind_fixed, decimal | unaligned},
    {44, pl1_kind_float, decimal | unaligned},
    {45, pl1_kind_fixed, decimal | complex | unaligned},
    {46, pl1_kind_float, decimal | complex | unaligned},
};

bool isArithmetic(pl1_kind kind) { return kind == pl1_kind_fixed || kind == pl1_kind_float; }

#ifdef PL1_WORD36

using word36::wordBits;

// The fields of a descriptor's first word, and of a list's header, by their lowest bits.
constexpr int flagShift = 35;
constexpr int typeShift = 29;
constexpr int packedShift = 28;
constexpr int rankShift = 24;
constexpr int scaleShift = 12;
constexpr int countShift = 19;
constexpr int64_t ordinaryCall = 4;
constexpr int64_t callWithEnvironment = 8;
constexpr int64_t headerWords = 2;
constexpr int64_t pointerWords = 2;
constexpr int deepestStructure = 256;

constexpr int64_t lowBits(int64_t value, int count) { return value & ((int64_t{1} << count) - 1); }

void* wordAt(const void* start, int64_t word) { return advanceCells(start, word * wordCells); }

/// How many bits each unit of a multiplier is.
int64_t hostUnit(const pl1_descriptor& shape) { return isInBits(shape) ? 1 : pl1_byte_bits; }

/// Appends one descriptor, and gives the one after it. Multipliers in `dimensions` are in bits.
const pl1_descriptor* encode(const pl1_descriptor* shape, std::vector<pl1_dimension> dimensions,
                             std::vector<int64_t>& words) {
  for (pl1_dimension dimension : dimensionsOf(*shape)) {
    dimension.multiplier *= hostUnit(*shape);
    dimensions.push_back(dimension);
  }
  const bool isPacked = has(*shape, pl1_flag_unaligned) && !has(*shape, pl1_flag_varying);
  const int64_t size = isArithmetic(shape->kind)
                           ? lowBits(shape->scale, scaleShift) << scaleShift | shape->precision
                           : lowBits(shape->length, rankShift);
  words.push_back(int64_t{1} << flagShift | typeCodeOf(*shape) << typeShift |
                  int64_t{isPacked} << packedShift | std::ssize(dimensions) << rankShift | size);
  for (const auto& [lower, upper, multiplier] : dimensions) {
    words.insert(words.end(), {lower, upper, isPacked ? multiplier : multiplier / wordBits});
  }
  const auto* next =
      reinterpret_cast<const pl1_descriptor*>(dimensionsOf(*shape).data() + shape->rank);
  for (int64_t member = 0; shape->kind == pl1_kind_structure && member < shape->length; ++member) {
    next = encode(next, dimensions, words);
  }
  return next;
}

class Decoder {
 public:
  explicit Decoder(const void* descriptor) : next_(descriptor) {}

  /// Appends the next descriptor in the host's form.
  void decode(std::vector<int64_t>& host, int64_t inheritedRank = 0, int depth = 0) {
    const int64_t word = take();
    const bool isPacked = lowBits(word >> packedShift, 1) != 0;
    const int64_t rank = lowBits(word >> rankShift, packedShift - rankShift);
    pl1_descriptor shape = shapeOf(word, isPacked);
    shape.rank = std::max<int64_t>(rank - inheritedRank, 0);
    const size_t start = host.size();
    host.insert(host.end(),
                {shape.kind, shape.flags, shape.precision, shape.scale, shape.length, shape.rank});
    const size_t dimensions = host.size();
    for (int64_t axis = 0; axis < rank; ++axis) {
      const std::initializer_list<int64_t> triple{take(), take(),
                                                  take() * (isPacked ? 1 : wordBits)};
      if (axis >= inheritedRank) host.insert(host.end(), triple);
    }
    if (depth > deepestStructure) raiseError(oncode::badArguments, "a descriptor is damaged");
    for (int64_t member = 0; shape.kind == pl1_kind_structure && member < shape.length; ++member) {
      decode(host, rank, depth + 1);
    }
    const int64_t unit = hostUnit(*reinterpret_cast<const pl1_descriptor*>(&host[start]));
    for (int64_t axis = 0; axis < shape.rank; ++axis) host[dimensions + (3 * axis) + 2] /= unit;
  }

 private:
  static pl1_descriptor shapeOf(int64_t word, bool isPacked) {
    const int64_t code = lowBits(word >> typeShift, flagShift - typeShift);
    const pl1_descriptor string = shapeOfType(code, isPacked, lowBits(word, rankShift), 0);
    if (!isArithmetic(string.kind)) return string;
    const int64_t scale = lowBits(word >> scaleShift, scaleShift);
    const int64_t sign = scale & (1 << (scaleShift - 1));
    return shapeOfType(code, isPacked, lowBits(word, scaleShift), scale - (2 * sign));
  }

  int64_t take() { return word36::loadWord(std::exchange(next_, wordAt(next_, 1))); }

  const void* next_;
};

/// Lists are kept by the address of the host's, so a later call's takes the place of an ended
/// one's.
void* storageFor(const pl1_arguments* list, int64_t words) {
  struct Kept {
    int64_t words = 0;
    Storage storage{0};
  };
  [[clang::no_destroy]] static std::unordered_map<const pl1_arguments*, Kept> lists;
  Kept& kept = lists[list];
  if (kept.words < words) kept = {words, Storage(words * wordCells)};
  return kept.storage.get();
}

#endif

}  // namespace

pl1_descriptor shapeOfType(int64_t code, bool isPacked, int64_t size, int64_t scale) {
  const auto* row = std::ranges::find(typeCodes, code, &TypeCode::code);
  if (row == std::end(typeCodes)) return {};
  pl1_descriptor shape{.kind = row->kind, .flags = row->flags, .scale = scale};
  // The code of a decimal type already says how its digits are held.
  if (isPacked && !has(shape, pl1_flag_decimal)) shape.flags |= unaligned;
  (isArithmetic(shape.kind) ? shape.precision : shape.length) = size;
  // Programs give precisions that do not suit the code. Of aligned data, the code decides the size.
  if (!isPacked && row->largestPrecision != 0) {
    shape.precision = std::min<int64_t>(size, row->largestPrecision);
  } else if (!isPacked && row != std::begin(typeCodes) && row[-1].largestPrecision != 0) {
    shape.precision = std::max<int64_t>(size, row[-1].largestPrecision + 1);
  }
  return shape;
}

int64_t typeCodeOf(const pl1_descriptor& shape) {
  const int64_t flags = has(shape, pl1_flag_decimal) ? shape.flags : shape.flags & ~unaligned;
  for (const TypeCode& row : typeCodes) {
    const bool fits = row.largestPrecision == 0 || shape.precision <= row.largestPrecision;
    const bool hasFlags = row.flags == flags || shape.kind == pl1_kind_picture;
    if (row.kind == shape.kind && hasFlags && fits) return row.code;
  }
  return 0;
}

#ifdef PL1_WORD36

void* exportArguments(const pl1_arguments* list) {
  const Arguments arguments(list);
  const int64_t count = arguments.count();
  const int64_t described = arguments.descriptor(0) != nullptr ? count : 0;
  std::vector<int64_t> words(headerWords + (pointerWords * (count + described)));
  words[0] = count << countShift | ordinaryCall;
  words[1] = described << countShift;
  std::vector<int64_t> starts;
  for (int64_t number = 0; number < described; ++number) {
    starts.push_back(std::ssize(words));
    encode(arguments.descriptor(number), {}, words);
  }

  void* result = storageFor(list, std::ssize(words));
  for (int64_t word = 0; word < std::ssize(words); ++word) {
    word36::storeWord(wordAt(result, word), words[word]);
  }
  for (int64_t slot = 0; slot < count + described; ++slot) {
    word36::storePointer(
        wordAt(result, headerWords + (pointerWords * slot)),
        slot < count ? arguments.address(slot) : wordAt(result, starts[slot - count]));
  }
  return result;
}

NewArguments importArguments(const void* list, const pl1_arguments* caller) {
  if (list == nullptr) pl1_raise_null_pointer();
  const auto header = static_cast<int64_t>(word36::loadUnsigned(list, wordBits));
  const int64_t count = header >> countShift;
  const bool isDescribed = word36::loadUnsigned(wordAt(list, 1), wordBits) >> countShift != 0;
  const int64_t firstDescriptor = count + ((header & callWithEnvironment) != 0 ? 1 : 0);
  const auto pointerAt = [&](int64_t slot) {
    return word36::loadPointer(wordAt(list, headerWords + (pointerWords * slot)));
  };
  NewArguments arguments(caller);
  for (int64_t number = 0; number < count; ++number) {
    std::vector<int64_t> descriptor;
    if (isDescribed) Decoder(pointerAt(firstDescriptor + number)).decode(descriptor);
    arguments.add(pointerAt(number), std::move(descriptor));
  }
  return arguments;
}

pl1_descriptor importDescriptor(const void* descriptor) {
  std::vector<int64_t> host;
  Decoder(descriptor).decode(host);
  return *reinterpret_cast<const pl1_descriptor*>(host.data());
}

#else

pl1_descriptor importDescriptor(const void* descriptor) {
  return *static_cast<const pl1_descriptor*>(descriptor);
}

void* exportArguments(const pl1_arguments* list) {
  static pl1_arguments none{};
  return list != nullptr ? const_cast<pl1_arguments*>(list) : &none;
}

NewArguments importArguments(const void* list, const pl1_arguments* caller) {
  if (list == nullptr) pl1_raise_null_pointer();
  NewArguments arguments(caller);
  arguments.addAll(Arguments(static_cast<const pl1_arguments*>(list)));
  return arguments;
}

#endif

}  // namespace pl1::runtime::multics
