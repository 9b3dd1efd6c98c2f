// Packed decimal, as the native machine stores it: two digits to a byte, and then the sign.

#pragma once

namespace pl1::numbers {

constexpr int packedPlus = 0xc;
constexpr int packedMinus = 0xd;
constexpr int otherPackedMinus = 0xb;

constexpr bool isPackedMinus(int sign) { return sign == packedMinus || sign == otherPackedMinus; }

}  // namespace pl1::numbers
