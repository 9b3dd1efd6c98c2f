// Character and bit strings.
//
// Lengths count cells or bits and are never negative. The address of a bit string may carry a bit
// offset. A position counts from one, and zero means that there is none.

#pragma once

#include "interface/base.h"

// ---- Assignment, comparison and the logical operators.

/// The strings may overlap. The source is cut short, or padded with zeros.
PL1_ROUTINE(move_bits, Writes, void, void* target, int64_t targetLength, const void* source,
            int64_t sourceLength);
PL1_ROUTINE(fill_cells, Writes, void, pl1_cell* target, int64_t value, int64_t count);

/// Below, at or above zero. The shorter string is padded with zeros, or with blanks.
PL1_ROUTINE(compare_bits, Reads, int64_t, const void* a, int64_t aLength, const void* b,
            int64_t bLength);
PL1_ROUTINE(compare_characters, Reads, int64_t, const pl1_cell* a, int64_t aLength,
            const pl1_cell* b, int64_t bLength);

/// The results of an operation for the bits 0,0 (the most significant), 0,1, 1,0 and 1,1.
enum pl1_truth_table : int64_t {
  pl1_table_and = 0b0001,
  pl1_table_xor = 0b0110,
  pl1_table_or = 0b0111,
  pl1_table_not_first = 0b1100,
};

/// Both operands are padded with zeros to `targetLength`. Each starts where the target does, or is
/// apart from it.
PL1_ROUTINE(combine_bits, Writes, void, void* target, int64_t targetLength, const void* a,
            int64_t aLength, const void* b, int64_t bLength, int64_t table);
PL1_ROUTINE(any_bits, Reads, bool, const void* a, int64_t length);

// ---- Searching. Each routine gives a position in the first string.

/// Which of several positions a search gives.
enum pl1_direction : int64_t { pl1_leftmost, pl1_rightmost };

PL1_ROUTINE(find_character, Reads, int64_t, const pl1_cell* string, int64_t length, int64_t code,
            pl1_direction direction);
PL1_ROUTINE(find_other_character, Reads, int64_t, const pl1_cell* string, int64_t length,
            int64_t code, pl1_direction direction);
/// A character whose entry in `table` is not zero. The table has a cell for every code.
PL1_ROUTINE(find_marked, Reads, int64_t, const pl1_cell* string, int64_t length,
            const pl1_cell* table, pl1_direction direction);

/// INDEX. An empty pattern is never found.
PL1_ROUTINE(find_characters, Reads, int64_t, const pl1_cell* string, int64_t length,
            const pl1_cell* pattern, int64_t patternLength, pl1_direction direction);
PL1_ROUTINE(find_bits, Reads, int64_t, const void* string, int64_t length, const void* pattern,
            int64_t patternLength, pl1_direction direction);

/// SEARCH if `isMember`, and otherwise VERIFY.
PL1_ROUTINE(scan_characters, Reads, int64_t, const pl1_cell* string, int64_t length,
            const pl1_cell* set, int64_t setLength, bool isMember, pl1_direction direction);
PL1_ROUTINE(scan_bits, Reads, int64_t, const void* string, int64_t length, const void* set,
            int64_t setLength, bool isMember, pl1_direction direction);

/// The count of positions at which the pattern starts.
PL1_ROUTINE(tally_characters, Reads, int64_t, const pl1_cell* string, int64_t length,
            const pl1_cell* pattern, int64_t patternLength);
PL1_ROUTINE(tally_bits, Reads, int64_t, const void* string, int64_t length, const void* pattern,
            int64_t patternLength);
/// Where two strings of one length first differ.
PL1_ROUTINE(find_difference, Reads, int64_t, const pl1_cell* a, const pl1_cell* b, int64_t length);

/// Searches from `offset` for an extended regular expression of POSIX. Gives 0 for a match, 1 for
/// none, and 2 for a faulty pattern.
PL1_ROUTINE(match_pattern, Writes, int64_t, const pl1_cell* pattern, int64_t patternLength,
            const pl1_cell* string, int64_t length, int64_t offset);
/// Of a group of the last search, or of all the match for group 0. Zero if it matched nothing.
PL1_ROUTINE(match_position, Writes, int64_t, int64_t group);
PL1_ROUTINE(match_length, Writes, int64_t, int64_t group);

// ---- Making one string from others. The target is apart from them, and has room for the result.

/// Every code in ascending order.
PL1_ROUTINE(collating_sequence, Pure, const pl1_cell*);

PL1_ROUTINE(reverse_characters, Writes, void, pl1_cell* target, const pl1_cell* source,
            int64_t length);
PL1_ROUTINE(reverse_bits, Writes, void, void* target, const void* source, int64_t length);
/// Fills the target with copies of the source.
PL1_ROUTINE(repeat_characters, Writes, void, pl1_cell* target, int64_t targetLength,
            const pl1_cell* source, int64_t length);
PL1_ROUTINE(repeat_bits, Writes, void, void* target, int64_t targetLength, const void* source,
            int64_t length);

PL1_ROUTINE(translate, Writes, void, pl1_cell* target, const pl1_cell* source, int64_t length,
            const pl1_cell* to, int64_t toLength, const pl1_cell* from, int64_t fromLength);
/// `table` has the replacements of the first 256 codes. Higher codes stay as they are.
PL1_ROUTINE(translate_by_table, Writes, void, pl1_cell* target, const pl1_cell* source,
            int64_t length, const pl1_cell* table);
/// Changes the ASCII letters to upper case, or else to lower.
PL1_ROUTINE(change_case, Writes, void, pl1_cell* target, const pl1_cell* source, int64_t length,
            bool toUpper);

// These give the length of the result.

/// Replaces occurrences of `from` at or after the zero-based `start`: the first `count`, or all if
/// that is zero. With a null target it only measures.
PL1_ROUTINE(replace, Writes, int64_t, pl1_cell* target, const pl1_cell* source, int64_t length,
            const pl1_cell* from, int64_t fromLength, const pl1_cell* to, int64_t toLength,
            int64_t start, int64_t count);
/// Replaces each character of `from` by the two at its position in `pairs`, which counts as padded
/// with blanks. Gives the length of the result.
PL1_ROUTINE(replace_by_pairs, Writes, int64_t, pl1_cell* target, const pl1_cell* source,
            int64_t length, const pl1_cell* pairs, int64_t pairsLength, const pl1_cell* from,
            int64_t fromLength);
/// Makes each run of one character a single one.
PL1_ROUTINE(squeeze, Writes, int64_t, pl1_cell* target, const pl1_cell* source, int64_t length,
            int64_t code);
/// Leaves out the characters of a set.
PL1_ROUTINE(remove_characters, Writes, int64_t, pl1_cell* target, const pl1_cell* source,
            int64_t length, const pl1_cell* set, int64_t setLength);
/// Two digits for each byte. A `separator` that is not negative follows every four but the last.
PL1_ROUTINE(to_hexadecimal, Writes, int64_t, pl1_cell* target, const pl1_cell* source,
            int64_t length, int64_t separator);
/// A byte for each two digits; a last lone digit is followed by zero. Raises CONVERSION.
PL1_ROUTINE(from_hexadecimal, Signals, int64_t, pl1_cell* target, const pl1_cell* source,
            int64_t length);
/// Four characters for each three bytes, as RFC 4648 has it.
PL1_ROUTINE(to_base64, Writes, int64_t, pl1_cell* target, const pl1_cell* source, int64_t length);
/// The reverse. Raises CONVERSION.
PL1_ROUTINE(from_base64, Signals, int64_t, pl1_cell* target, const pl1_cell* source,
            int64_t length);
