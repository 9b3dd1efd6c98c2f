// random_: pseudo-random numbers with a uniform, normal or exponential distribution.
//
// The generator is 185852 * seed mod (2**35 - 31), which passes through every seed below that
// prime. Users may depend on the sequence that a seed gives, so it must not change.

#include <cmath>

#include "conditions/catalogue.h"
#include "conditions/raise.h"
#include "multics/supplied.h"
#include "multics/values.h"

namespace pl1::runtime::multics {
namespace {

using Seed = Fixed<35>;

constexpr int64_t multiplier = 185'852;
constexpr int64_t modulus = (int64_t{1} << 35) - 31;
constexpr int64_t firstSeed = 12'345'678'901;

/// For calls that give none.
int64_t internalSeed = firstSeed;

struct Variate : Datum {
  using Datum::Datum;
  static constexpr pl1_descriptor declared{.kind = pl1_kind_float, .precision = 27};
};

// ---- Distributions. Each advances the seed.

/// An odd multiple of 2**-27, so that it and its complement are exact, and neither is 0 or 1.
double uniform(int64_t& seed) {
  constexpr int spareBits = 35 - Variate::declared.precision;
  seed %= modulus;
  if (seed < 0) seed += modulus;
  seed = (seed != 0 ? seed : firstSeed) * multiplier % modulus;
  return std::ldexp(static_cast<double>((seed >> spareBits) | 1), -Variate::declared.precision);
}

double normal(int64_t& seed) {
  constexpr int terms = 12;
  double sum = -terms / 2.0;
  for (int term = 0; term < terms; ++term) sum += uniform(seed);
  return sum;
}

double exponential(int64_t& seed) { return -std::log(uniform(seed)); }
double antitheticUniform(int64_t& seed) { return 1 - uniform(seed); }
double antitheticNormal(int64_t& seed) { return -normal(seed); }

using Distribution = double (*)(int64_t& seed);

// ---- Entries. Each takes a seed first if it has one argument more than it needs.

void drawOne(Distribution distribution, int64_t& seed, Arguments arguments) {
  assignBinaryFloat(arguments.at<Variate>(0), distribution(seed));
}

void drawSequence(Distribution distribution, int64_t& seed, Arguments arguments) {
  const int64_t count = arguments.at<Integer>(1).get();
  const bool isDescribed = arguments.descriptor(0) != nullptr && arguments.descriptor(0)->rank != 0;
  if (isDescribed && count > arguments.elementCount(0)) {
    raiseError(oncode::badArguments, "random_ was asked for more numbers than the array holds");
  }
  for (int64_t index = 0; index < count; ++index) {
    const Datum target =
        isDescribed ? arguments.element(0, index) : elementAfter(arguments.at<Variate>(0), index);
    assignBinaryFloat(target, distribution(seed));
  }
}

template <auto Draw, int64_t Needed, Distribution Kind>
void drawSeeded(Arguments arguments) {
  if (arguments.count() <= Needed) return Draw(Kind, internalSeed, arguments);
  const auto given = arguments.at<Seed>(0);
  int64_t seed = given.get();
  Draw(Kind, seed, arguments.from(1));
  given.set(seed);
}

template <Distribution Kind>
constexpr auto one = entry<drawSeeded<drawOne, 1, Kind>>;
template <Distribution Kind>
constexpr auto sequence = entry<drawSeeded<drawSequence, 2, Kind>>;

void getSeed(Seed seed) { seed.set(internalSeed); }
void setSeed(Seed seed) { internalSeed = seed.get(); }

constexpr Supplied entries[] = {
    {"random_$uniform", one<uniform>},
    {"random_$uniform_seq", sequence<uniform>},
    {"random_$uniform_ant", one<antitheticUniform>},
    {"random_$uniform_ant_seq", sequence<antitheticUniform>},
    {"random_$normal", one<normal>},
    {"random_$normal_seq", sequence<normal>},
    {"random_$normal_ant", one<antitheticNormal>},
    {"random_$normal_ant_seq", sequence<antitheticNormal>},
    {"random_$exponential", one<exponential>},
    {"random_$exponential_seq", sequence<exponential>},
    {"random_$get_seed", entry<getSeed>},
    {"random_$set_seed", entry<setSeed>},
};

}  // namespace

Entries randomEntries() { return entries; }

}  // namespace pl1::runtime::multics
