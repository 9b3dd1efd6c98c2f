// Trigonometry in degrees. An angle is reduced exactly before it is turned into radians, so that
// sind(180) is 0, cosd(60) is 0.5 and tand(45) is 1.

#include <cmath>

#include "interface/mathematics.h"
#include "math/quad.h"
#include "numbers/real.h"

namespace pl1::runtime {
namespace {

/// The arithmetic for values of type `Stored`. It is wider than they are, where the host allows.
template <typename Stored>
struct Arithmetic;

template <>
struct Arithmetic<double> {
  using Real = long double;
  static Real sin(Real x) { return std::sin(x); }
  static Real cos(Real x) { return std::cos(x); }
  static Real atan2(Real y, Real x) { return std::atan2(y, x); }
  static Real fmod(Real x, Real y) { return std::fmod(x, y); }
};

template <>
struct Arithmetic<Quad> {
  using Real = Quad;
  static Real sin(Real x) { return quad::sin(x); }
  static Real cos(Real x) { return quad::cos(x); }
  static Real atan2(Real y, Real x) { return quad::atan2(y, x); }
  static Real fmod(Real x, Real y) { return quad::fmod(x, y); }
};

template <typename Stored>
class Degrees {
 public:
  static void apply(pl1_function function, void* value) {
    Real x = load(value);
    switch (function) {
      case pl1_function_sin: store(value, sine(x, 0)); break;
      case pl1_function_cos: store(value, sine(x, 1)); break;
      case pl1_function_tan: store(value, sine(x, 0) / sine(x, 1)); break;
      default: store(value, angle(x, 1)); break;
    }
  }

  static void applyAngle(void* y, const void* x) { store(y, angle(load(y), load(x))); }

 private:
  using Library = Arithmetic<Stored>;
  using Real = Library::Real;

  /// Pi, as the sum of three doubles.
  static constexpr Real pi =
      Real{3.141592653589793} + Real{1.2246467991473532e-16} + Real{-2.9947698097183397e-33};

  static Real load(const void* address) { return numbers::readAs<Stored>(address); }

  static void store(void* address, Real value) {
    numbers::writeAs<Stored>(address, value == 0 ? 0 : static_cast<Stored>(value));
  }

  /// The sine of an angle from 0 to 90 degrees.
  static Real acuteSine(Real degrees) {
    if (degrees == 30) return 0.5;
    if (degrees <= 45) return Library::sin(degrees * (pi / 180));
    return Library::cos((90 - degrees) * (pi / 180));
  }

  /// The sine of an angle plus so many right angles.
  static Real sine(Real degrees, int rightAngles) {
    if (degrees < 0) return -sine(-degrees, 4 - rightAngles);
    Real turn = Library::fmod(degrees, 360);
    if (!(turn < 360)) return turn;  // It is not a number.
    for (; turn >= 90; turn -= 90) ++rightAngles;
    Real magnitude = acuteSine(rightAngles % 2 == 0 ? turn : 90 - turn);
    return rightAngles % 4 < 2 ? magnitude : -magnitude;
  }

  static Real angle(Real y, Real x) { return Library::atan2(y == 0 ? 0 : y, x) / pi * 180; }
};

}  // namespace

extern "C" void pl1_degree_function(pl1_function function, int64_t bytes, void* value) {
  if (bytes == sizeof(double)) {
    Degrees<double>::apply(function, value);
  } else {
    Degrees<Quad>::apply(function, value);
  }
}

extern "C" void pl1_degree_angle(int64_t bytes, void* value, const void* x) {
  if (bytes == sizeof(double)) {
    Degrees<double>::applyAngle(value, x);
  } else {
    Degrees<Quad>::applyAngle(value, x);
  }
}

}  // namespace pl1::runtime
