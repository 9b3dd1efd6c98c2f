// What the compiler needs to know of a picture, from the runtime's own analysis.

#include "target/picture.h"

#include "numbers/picture.h"

namespace pl1 {

Picture parsePicture(std::string_view specification) {
  Picture picture;
  picture.error = numbers::expandPicture(specification, picture.text);
  if (!picture.error.empty()) return picture;

  const numbers::Picture analysis = numbers::analyzePicture(picture.text);
  picture.error = analysis.error;
  if (!picture.error.empty()) return picture;
  picture.length = static_cast<int>(analysis.length);
  if (analysis.isNumeric()) {
    picture.kind = analysis.kind == numbers::Picture::Kind::Fixed ? Kind::Fixed : Kind::Float;
    picture.precision = analysis.precision();
    picture.scale = analysis.scale();
  }
  return picture;
}

}  // namespace pl1
