// Pictures: what a specification means, and editing, reading and validating by it.
//
// A specification here is in upper case, with its repetition factors written out.

#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "numbers/constant.h"
#include "numbers/real.h"

namespace pl1::numbers {

constexpr int maxPictureDigits = 59;
constexpr int maxNumericPictureLength = 255;

/// A fixed picture, or the mantissa or the exponent of a floating one.
struct PictureField {
  std::string_view text;
  int length = 0;             ///< The characters that it takes.
  int digits = 0;             ///< Its digit positions.
  int fraction = 0;           ///< Those after the V.
  char sign = 0;              ///< S, +, -, C (CR), D (DB), T, I or R; zero if it has none.
  char drifting = 0;          ///< S, +, - or $, if that is there more than once.
  char suppressor = 0;        ///< Z, * or the drifting character.
  bool hasFirmDigit = false;  ///< Some digit is written even if the value is zero.
};

struct Picture {
  enum class Kind : uint8_t { Character, Fixed, Float };

  Kind kind = Kind::Character;
  std::string_view text;
  int64_t length = 0;
  PictureField mantissa;
  PictureField exponent;
  bool showsLetter = false;  ///< The exponent follows E, not K.
  int scaleFactor = 0;
  std::string_view error;  ///< If not empty, what is wrong with the specification.

  bool isNumeric() const { return kind != Kind::Character; }
  int precision() const { return mantissa.digits; }
  int scale() const { return kind == Kind::Fixed ? mantissa.fraction - scaleFactor : 0; }
};

/// Appends a specification to `text` in upper case, with its repetition factors written out.
/// Returns what is wrong, if anything is.
std::string_view expandPicture(std::string_view written, std::string& text);

/// The result refers to `specification`.
Picture analyzePicture(std::string_view specification);

/// One character of a field's specification, in its context.
struct PictureSymbol {
  enum class Role : uint8_t {
    Digit,       ///< 9, Y, T, I or R.
    Suppressed,  ///< Z, *, or a drifting character after the first.
    DriftStart,
    Static,  ///< A sign or currency symbol that stays in place, or a letter of CR or DB.
    Insertion,
    Point,  ///< V.
  };

  Role role;
  char letter;
  int position;  ///< Among the characters of the field's value.

  bool holdsDigit() const { return role == Role::Digit || role == Role::Suppressed; }
};

/// Calls `visit` with each symbol of a field, in order.
template <typename Visit>
void forEachSymbol(const PictureField& field, Visit visit) {
  using enum PictureSymbol::Role;
  int position = 0;
  bool hasDrifted = false;
  char previous = 0;
  for (const char letter : field.text) {
    PictureSymbol::Role role = Static;
    switch (letter) {
      case '9':
      case 'Y':
      case 'T':
      case 'I': role = Digit; break;
      case 'R': role = previous == 'C' ? Static : Digit; break;
      case 'Z':
      case '*': role = Suppressed; break;
      case ',':
      case '.':
      case '/': role = Insertion; break;
      case 'B': role = previous == 'D' ? Static : Insertion; break;
      case 'V': role = Point; break;
      default:
        if (letter != field.drifting) break;
        role = hasDrifted ? Suppressed : DriftStart;
        hasDrifted = true;
    }
    visit(PictureSymbol{role, letter, position});
    if (role != Point) ++position;
    previous = letter;
  }
}

inline bool isOverpunch(char letter) { return letter == 'T' || letter == 'I' || letter == 'R'; }

/// The character of a digit in the place of this letter, which may punch a sign over it.
char punch(char letter, char digit, bool isNegative);

/// What a character that has a sign punched over it stands for. For any other, both are zero.
struct Punched {
  int digit;
  int sign;
};
Punched unpunch(pl1_cell c);

/// Writes the characters of a numeric picture. A fixed value is truncated and a floating one
/// rounded. Lost high digits, or a minus that there is no place for, give `Status::Size`.
Status edit(const Real& x, const Picture& picture, pl1_dialect dialect, pl1_cell* characters);

/// Whether each digit position of a numeric picture holds what editing could put there, or else a
/// blank or a cleared byte.
bool isReadable(const Picture& picture, const pl1_cell* characters);

/// The value of a numeric picture's characters. A digit position that holds no digit counts as
/// zero.
Real valueOf(const Picture& picture, const pl1_cell* characters);

/// The first character that keeps these from being a value of the picture, of any kind.
Fault validate(const Picture& picture, pl1_dialect dialect, const pl1_cell* characters);

}  // namespace pl1::numbers
