// The analysis of picture specifications.

#include "numbers/picture.h"

#include <algorithm>
#include <charconv>

namespace pl1::numbers {
namespace {

using Role = PictureSymbol::Role;
using Error = std::string_view;

constexpr auto none = std::string_view::npos;
constexpr Error strangeCharacter = "it has a character that no numeric picture can have";
constexpr int maxExponentDigits = 4;
constexpr int leastScale = -128;
constexpr int greatestScale = 127;

bool isOneOf(char letter, std::string_view letters) { return letters.find(letter) != none; }

/// Checks the symbols of one field as they come, and fills in its description.
class FieldAnalyzer {
 public:
  explicit FieldAnalyzer(PictureField& field) : field_(field) {}

  Error run() {
    // Zero stands for no letter in a field's description.
    require(field_.text.find('\0') == none, strangeCharacter);
    for (const char letter : std::string_view("S+-$")) {
      if (std::ranges::count(field_.text, letter) < 2) continue;
      require(field_.drifting == 0, "only one character can drift");
      field_.drifting = letter;
    }
    forEachSymbol(field_, [this](const PictureSymbol& symbol) { take(symbol); });
    require(pending_ == 0, "C and D stand only in CR and DB");
    require(field_.digits > 0, "a number needs a digit position");
    return error_;
  }

 private:
  void require(bool truth, Error error) {
    if (!truth && error_.empty()) error_ = error;
  }

  void take(const PictureSymbol& symbol) {
    if (symbol.role != Role::Point) ++field_.length;
    if (pending_ != 0) {
      require(symbol.letter == pending_, "C and D stand only in CR and DB");
      pending_ = 0;
      return;
    }
    switch (symbol.role) {
      case Role::Digit: takeFirmDigit(symbol.letter); break;
      case Role::Suppressed: takeSuppressed(symbol.letter); break;
      case Role::DriftStart: takeDriftStart(symbol.letter); break;
      case Role::Static: takeStatic(symbol.letter); break;
      case Role::Insertion: break;
      case Role::Point:
        require(!hasPoint_, "there is more than one V");
        hasPoint_ = true;
        break;
    }
  }

  void countDigit() {
    require(!isClosed_, "a sign or currency symbol must be left or right of all the digits");
    ++field_.digits;
    if (hasPoint_) ++field_.fraction;
  }

  void takeSign(char letter) {
    require(field_.sign == 0, "there is more than one sign");
    field_.sign = letter;
  }

  void takeFirmDigit(char letter) {
    require(!suppressesFraction_, "if a digit after the V is suppressed, all digits must be");
    if (isOneOf(letter, "TIR")) takeSign(letter);
    field_.hasFirmDigit = true;
    countDigit();
  }

  void takeSuppressed(char letter) {
    require(!field_.hasFirmDigit, "a digit that is suppressed cannot follow one that is not");
    require(field_.suppressor == 0 || field_.suppressor == letter,
            "Z, * and drifting characters cannot be mixed");
    field_.suppressor = letter;
    suppressesFraction_ = hasPoint_;
    countDigit();
  }

  void takeDriftStart(char letter) {
    require(field_.digits == 0, "drifting characters must come before all other digits");
    if (letter != '$') takeSign(letter);
    field_.suppressor = letter;
  }

  void takeStatic(char letter) {
    isClosed_ = field_.digits > 0 || field_.suppressor != 0;
    if (letter == '$') return;
    require(isOneOf(letter, "S+-CD"), strangeCharacter);
    takeSign(letter);
    if (!isOneOf(letter, "CD")) return;
    require(isClosed_, "CR and DB must be right of all the digits");
    pending_ = letter == 'C' ? 'R' : 'B';
  }

  PictureField& field_;
  Error error_;
  char pending_ = 0;  ///< The second letter of CR or DB, when it is due.
  bool hasPoint_ = false;
  bool suppressesFraction_ = false;
  bool isClosed_ = false;  ///< No more digits may come.
};

/// F([sign] digits)
Error readScaleFactor(std::string_view text, int& factor) {
  constexpr Error error = "a scale factor is written F(n), at the end";
  if (!text.starts_with("F(") || !text.ends_with(')')) return error;
  const char* first = text.data() + (text.starts_with("F(+") ? 3 : 2);
  const char* end = &text.back();
  int16_t value = 0;
  const auto [stop, code] = std::from_chars(first, end, value);
  factor = value;
  return code == std::errc() && stop == end ? Error() : error;
}

Error analyzeFloat(std::string_view text, size_t letter, Picture& picture) {
  picture.kind = Picture::Kind::Float;
  picture.showsLetter = text[letter] == 'E';
  picture.exponent.text = text.substr(letter + 1);
  if (text.find_first_of("$CD") != none) return "a floating picture cannot have $, CR or DB";
  if (picture.exponent.text.find('V') != none) return "an exponent cannot have a V";
  const Error error = FieldAnalyzer(picture.exponent).run();
  if (!error.empty()) return error;
  return picture.exponent.digits > maxExponentDigits ? "an exponent has at most 4 digits" : "";
}

Error analyzeNumeric(Picture& picture) {
  picture.kind = Picture::Kind::Fixed;
  const size_t factor = picture.text.find('F');
  const std::string_view text = picture.text.substr(0, factor);
  if (text.size() > maxNumericPictureLength) return "a numeric picture has at most 255 characters";
  const size_t letter = text.find_first_of("EK");
  picture.mantissa.text = text.substr(0, letter);

  Error error = FieldAnalyzer(picture.mantissa).run();
  if (error.empty() && letter != none) error = analyzeFloat(text, letter, picture);
  if (error.empty() && factor != none) {
    error = readScaleFactor(picture.text.substr(factor), picture.scaleFactor);
  }
  picture.length =
      picture.mantissa.length + static_cast<int>(picture.showsLetter) + picture.exponent.length;
  if (!error.empty()) return error;
  if (picture.precision() > maxPictureDigits) return "it has more than 59 digits";
  const int scale = picture.mantissa.fraction - picture.scaleFactor;
  return scale < leastScale || scale > greatestScale ? "its scale is not from -128 to 127" : "";
}

}  // namespace

std::string_view expandPicture(std::string_view written, std::string& text) {
  constexpr size_t maxLength = 32767;
  const char* const end = written.data() + written.size();
  const auto pastBlanks = [end](const char* at) {
    return std::find_if(at, end, [](char each) { return each != ' '; });
  };
  for (const char* at = written.data(); at != end; ++at) {
    size_t count = 1;
    // The parentheses after an F hold a scale factor.
    if (*at == '(' && !text.ends_with('F')) {
      const auto [past, error] = std::from_chars(pastBlanks(at + 1), end, count);
      at = pastBlanks(past);
      if (error != std::errc() || end - at < 2 || *at != ')') {
        return "a repetition factor is an integer in parentheses, before a character";
      }
      ++at;
    }
    if (count > maxLength - text.size()) return "it has more than 32767 characters";
    text.append(count, *at >= 'a' && *at <= 'z' ? static_cast<char>(*at - 'a' + 'A') : *at);
  }
  return text.empty() ? "it is empty" : "";
}

Picture analyzePicture(std::string_view specification) {
  Picture picture{.text = specification, .length = std::ssize(specification)};
  if (specification.find('A') == none && specification.find('X') == none) {
    picture.error = analyzeNumeric(picture);
  } else if (specification.find_first_not_of("AX9") != none) {
    picture.error = "a picture that has A or X can have only A, X and 9";
  }
  return picture;
}

}  // namespace pl1::numbers
