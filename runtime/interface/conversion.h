// Conversions that are not done in line, and decimal floating point.
//
// A result may be at the same address as an operand, except in the conversion of a string.

#pragma once

#include "interface/base.h"

/// Converts between any two computational types, raising what `checks` enables. A string target is
/// padded or cut to `targetLength`. Returns the length that the result had before that.
PL1_ROUTINE(convert, Signals, int64_t, const pl1_type* targetType, void* target,
            int64_t targetLength, const pl1_type* sourceType, const void* source,
            int64_t sourceLength, int64_t checks);

/// Whether these characters are a value that the picture could hold: VALID.
PL1_ROUTINE(picture_is_valid, Reads, bool, const pl1_type* type, const pl1_cell* characters);

/// Whether these bytes of packed decimal hold only digits, and then a sign: VALID.
PL1_ROUTINE(packed_is_valid, Reads, bool, const pl1_cell* bytes, int64_t length);
/// Raises ERROR for the variable of this name, which does not.
PL1_ROUTINE(raise_invalid_packed, NoReturn, void, const char* name);

/// EDIT, by a picture as it is written. Gives the length of the result, and with a null target only
/// measures. Raises ERROR for a faulty picture.
PL1_ROUTINE(edit_by_specification, Signals, int64_t, pl1_cell* target,
            const pl1_cell* specification, int64_t specificationLength, const pl1_type* sourceType,
            const void* source, int64_t sourceLength, int64_t checks);

// ---- Fixed pictures of up to 18 digits, by a plan that the compiler made.
//
// `positions` has the index of the character that holds each digit, the least significant first.

/// `forms` has rows of `length` characters: for each count of significant digits from zero up, the
/// edited form of a positive value and then that of a negative one. Digits too many are lost.
PL1_ROUTINE(picture_edit, Writes, void, pl1_cell* characters, int64_t length, int64_t value,
            const pl1_cell* forms, const pl1_cell* positions, int64_t digits);
/// The value is negative if the character `minus` is there. That is zero if there is no sign, or
/// if the sign is punched over the digit worth 10^`punchPlace`. ERROR is raised for characters that
/// are no number of the `picture`.
PL1_ROUTINE(picture_value, Signals, int64_t, const pl1_cell* characters, int64_t length,
            int64_t minus, const pl1_cell* positions, int64_t digits, int64_t punchPlace,
            const char* picture);
/// Punches a sign over the digit that `picture_edit` left there, as the letter T, I or R says.
PL1_ROUTINE(picture_punch, Writes, void, pl1_cell* digit, int64_t letter, int64_t value);

// ---- Real numbers, each converted exactly and then truncated (fixed) or rounded (float) once.
//
// A fixed value is a signed integer of `bytes`, from 1 to 128, scaled by a `radix` of 2 or 10. A
// float of 4, 8 or 16 bytes is IEEE binary. One of 32 is decimal, and is rounded to `precision`.

/// As Op::Convert: `checks` enables SIZE or FIXEDOVERFLOW, and an infinity or NaN raises OVERFLOW.
PL1_ROUTINE(fixed_from_float, Signals, void, void* result, int64_t bytes, int64_t radix,
            int64_t precision, int64_t scale, const void* source, int64_t sourceBytes,
            int64_t checks);
PL1_ROUTINE(float_from_fixed, Writes, void, void* result, int64_t resultBytes, int64_t precision,
            const void* source, int64_t bytes, int64_t radix, int64_t scale);
PL1_ROUTINE(float_from_float, Signals, void, void* result, int64_t resultBytes, int64_t precision,
            const void* source, int64_t sourceBytes, int64_t checks);

/// Divides signed integers of `bytes`, up to 128, toward zero. Either result may be null. A zero
/// divisor gives zeros.
PL1_ROUTINE(divide_wide, Writes, void, void* quotient, void* remainder, const void* dividend,
            const void* divisor, int64_t bytes);

// ---- Decimal floating point.

/// Up to 59 digits, an exponent and a sign. All bits zero are the number zero. There is no
/// infinity or NaN. It need not be aligned.
struct pl1_decimal {
  unsigned char bytes[32];
};

// Each result is rounded to `precision` digits, half away from zero. `checks` enables OVERFLOW,
// UNDERFLOW and ZERODIVIDE; the result is then the largest number, zero and zero.
PL1_ROUTINE(decimal_add, Signals, void, pl1_decimal* result, const pl1_decimal* a,
            const pl1_decimal* b, int64_t precision, int64_t checks);
PL1_ROUTINE(decimal_subtract, Signals, void, pl1_decimal* result, const pl1_decimal* a,
            const pl1_decimal* b, int64_t precision, int64_t checks);
PL1_ROUTINE(decimal_multiply, Signals, void, pl1_decimal* result, const pl1_decimal* a,
            const pl1_decimal* b, int64_t precision, int64_t checks);
PL1_ROUTINE(decimal_divide, Signals, void, pl1_decimal* result, const pl1_decimal* a,
            const pl1_decimal* b, int64_t precision, int64_t checks);
/// With the sign of the dividend.
PL1_ROUTINE(decimal_remainder, Signals, void, pl1_decimal* result, const pl1_decimal* a,
            const pl1_decimal* b, int64_t precision, int64_t checks);
/// A negative operand raises ERROR.
PL1_ROUTINE(decimal_sqrt, Signals, void, pl1_decimal* result, const pl1_decimal* a,
            int64_t precision);
/// Zero to a power that is not positive raises ERROR.
PL1_ROUTINE(decimal_power, Signals, void, pl1_decimal* result, const pl1_decimal* a,
            int64_t exponent, int64_t precision, int64_t checks);

PL1_ROUTINE(decimal_negate, Writes, void, pl1_decimal* result, const pl1_decimal* a);
PL1_ROUTINE(decimal_abs, Writes, void, pl1_decimal* result, const pl1_decimal* a);
PL1_ROUTINE(decimal_floor, Writes, void, pl1_decimal* result, const pl1_decimal* a);
PL1_ROUTINE(decimal_ceil, Writes, void, pl1_decimal* result, const pl1_decimal* a);
PL1_ROUTINE(decimal_trunc, Writes, void, pl1_decimal* result, const pl1_decimal* a);
/// -1, 0 or 1, as `a` is below, at or above `b`.
PL1_ROUTINE(decimal_compare, Reads, int64_t, const pl1_decimal* a, const pl1_decimal* b);

/// The parts that storage holds: a = coefficient * 10^exponent. Stores the coefficient, a signed
/// integer of 32 bytes and at most `precision` digits. Returns the exponent, from -128 to 127.
PL1_ROUTINE(decimal_split, Writes, int64_t, void* coefficient, const pl1_decimal* a,
            int64_t precision);
PL1_ROUTINE(decimal_make, Writes, void, pl1_decimal* result, const void* coefficient,
            int64_t exponent);
