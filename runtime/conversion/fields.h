// Scalars to and from the characters of a stream: list-directed text, and A, B, F, E and P fields.
//
// Any computational type will do on either side. Nothing here allocates. `checks` is a set of
// pl1_checks: text that does not convert raises CONVERSION, and is tried again as the on-unit
// repaired it, in a copy. An infinity or NaN raises OVERFLOW, and is written as INF or NAN.
// The dialect is the scalar's.

#pragma once

#include <cstdint>

#include "interface/base.h"

namespace pl1::conversion {

/// See pl1_type.
struct Scalar {
  const pl1_type* type;
  const void* data;
  int64_t length;
};

/// Where a result goes. A string is padded or cut to `length`, raising STRINGSIZE if it is cut.
struct Destination {
  const pl1_type* type;
  void* data;
  int64_t length;
};

struct Text {
  const pl1_cell* data;
  int64_t length;
};

/// For the two fields of a C format. Storing `Real` makes the imaginary part zero, so it comes
/// first; storing `Imaginary` in anything but a complex number does nothing.
enum class Part : uint8_t { Real, Imaginary };

/// F(width, fraction, scale)
struct FixedFormat {
  int64_t width;
  int64_t fraction = 0;
  int64_t scale = 0;
};

/// E(width, fraction, digits). A negative `fraction` or `digits` was left out.
struct FloatFormat {
  int64_t width;
  int64_t fraction = -1;
  int64_t digits = -1;
  bool hasShortExponent = false;  ///< It is written with two digits, if they suffice.
};

// ---- Output.

/// No arithmetic value, complex ones included, has longer text or more bits than this.
constexpr int64_t maxNumberLength = 1024;

/// The length of a scalar's conversion to characters.
int64_t textLength(const Scalar& source);
/// Writes that conversion, with its leading blanks, and returns its length. Bits are bare digits.
int64_t toText(const Scalar& source, pl1_cell* text, int64_t checks);

/// The length of a scalar's conversion to bits.
int64_t bitLength(const Scalar& source);
/// Writes that conversion as the characters 0 and 1, and returns its length.
int64_t toBitText(const Scalar& source, pl1_cell* text, int64_t checks);

// These fill the whole field, rounding half away from zero. A value that does not fit raises SIZE
// if it is enabled, and leaves the field's rightmost characters.
void toFixedField(const Scalar& source, const FixedFormat& format, pl1_cell* field, int64_t checks,
                  Part part = Part::Real);
void toFloatField(const Scalar& source, const FloatFormat& format, pl1_cell* field, int64_t checks,
                  Part part = Part::Real);

/// The characters that a value takes. `picture` is as in pl1_type.
int64_t pictureLength(const char* picture);
/// Fills that many, as assignment to a variable with this picture would.
void toPictureField(const Scalar& source, const char* picture, pl1_cell* field, int64_t checks,
                    Part part = Part::Real);

// ---- Input. Each returns the length that a string result had before it was padded or cut.

/// Assigns a character string: an A field, or a quoted list item.
int64_t fromText(const Destination& target, Text text, int64_t checks);
/// Assigns the bit string that the text spells with 0 and 1, between blanks: a B field.
int64_t fromBitText(const Destination& target, Text text, int64_t checks);
/// Assigns the arithmetic constant that the text spells, which has the type it is written with.
int64_t fromConstant(const Destination& target, Text text, int64_t checks);

int64_t fromFixedField(const Destination& target, const FixedFormat& format, const pl1_cell* field,
                       int64_t checks, Part part = Part::Real);
int64_t fromFloatField(const Destination& target, const FloatFormat& format, const pl1_cell* field,
                       int64_t checks, Part part = Part::Real);
int64_t fromPictureField(const Destination& target, const char* picture, const pl1_cell* field,
                         int64_t checks, Part part = Part::Real);

}  // namespace pl1::conversion
