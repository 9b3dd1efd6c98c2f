// Functions of complex numbers, by the C library.

#include <complex.h>

#include <array>

#include "interface/mathematics.h"
#include "math/quad.h"
#include "numbers/real.h"

namespace pl1::runtime {
namespace {

using ComplexDouble = _Complex double;

struct Function {
  ComplexDouble (*ofDouble)(ComplexDouble);
  ComplexQuad (*ofQuad)(ComplexQuad);
};

/// In the order of pl1_function.
constexpr std::array<Function, pl1_function_atanh + 1> functions{{
    {csqrt, quad::csqrt},
    {cexp, quad::cexp},
    {clog, quad::clog},
    {csin, quad::csin},
    {ccos, quad::ccos},
    {ctan, quad::ctan},
    {catan, quad::catan},
    {csinh, quad::csinh},
    {ccosh, quad::ccosh},
    {ctanh, quad::ctanh},
    {catanh, quad::catanh},
}};

/// PL/I has one zero, so the sign of a zero must not choose the side of a branch cut.
template <typename Complex>
Complex load(const void* address) {
  auto value = numbers::readAs<Complex>(address);
  if (__real__ value == 0) __real__ value = 0;
  if (__imag__ value == 0) __imag__ value = 0;
  return value;
}

}  // namespace

extern "C" void pl1_complex_function(pl1_function function, int64_t bytes, void* value) {
  if (bytes == sizeof(double)) {
    numbers::writeAs(value, functions[function].ofDouble(load<ComplexDouble>(value)));
  } else {
    numbers::writeAs(value, functions[function].ofQuad(load<ComplexQuad>(value)));
  }
}

extern "C" void pl1_complex_power(int64_t bytes, void* value, const void* exponent) {
  if (bytes == sizeof(double)) {
    numbers::writeAs(value, cpow(load<ComplexDouble>(value), load<ComplexDouble>(exponent)));
  } else {
    numbers::writeAs(value, quad::cpow(load<ComplexQuad>(value), load<ComplexQuad>(exponent)));
  }
}

}  // namespace pl1::runtime
