// Fuzzes pictures. The input is a specification, a colon, and characters.
//
// The characters are validated and read as the picture's. If they are a constant it is edited, and
// unless digits are lost the result must be valid, and must edit to itself.

#include "numbers/picture.h"

#include <vector>

#include "numbers/constant.h"
#include "target.h"
#include "target/picture.h"

namespace pl1::fuzz {
namespace {

using Cells = std::vector<pl1_cell>;

std::string shown(const Cells& cells) {
  return "'" + std::string(cells.begin(), cells.end()) + "'";
}

void checkEditing(const numbers::Picture& picture, pl1_dialect dialect,
                  const numbers::Real& value) {
  Cells edited(picture.length);
  if (edit(value, picture, dialect, edited.data()) != numbers::Status::Ok) return;
  if (validate(picture, dialect, edited.data()))
    fail("an edited value is not valid", shown(edited));
  if (!isReadable(picture, edited.data())) fail("an edited value is not readable", shown(edited));
  // An I writes a negative value with a plain digit, which is read as positive.
  if (picture.text.find('I') != std::string_view::npos) return;
  Cells again(picture.length);
  edit(valueOf(picture, edited.data()), picture, dialect, again.data());
  if (again != edited) fail("reading changes an edited value", shown(edited) + shown(again));
}

void exercise(std::string_view specification, Cells characters) {
  const Picture parsed = parsePicture(specification);
  if (!parsed.error.empty()) return;
  const numbers::Picture picture = numbers::analyzePicture(parsed.text);
  numbers::Constant constant;
  const bool isConstant = !readConstant(characters, numbers::Syntax::Any, constant);
  characters.resize(picture.length, ' ');
  characters.shrink_to_fit();
  for (const pl1_dialect dialect : {pl1_ibm, pl1_multics}) {
    const bool isValid = !validate(picture, dialect, characters.data());
    if (!picture.isNumeric()) continue;
    if (isValid && !isReadable(picture, characters.data())) {
      fail("a valid value is not readable", shown(characters));
    }
    checkEditing(picture, dialect, valueOf(picture, characters.data()));
    if (isConstant) checkEditing(picture, dialect, constant.value);
  }
}

}  // namespace
}  // namespace pl1::fuzz

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string_view text = pl1::fuzz::asText(data, size);
  const std::string_view specification = text.substr(0, text.find(':'));
  const std::string_view rest = text.substr(std::min(size, specification.size() + 1));
  pl1::fuzz::exercise(specification, {rest.begin(), rest.end()});
  return 0;
}
