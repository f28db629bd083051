#include "problem/perturb.h"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

// Seeds cycle through this many patterns of signs: all up, all down, and the rest mixed.
constexpr int sign_patterns = 4;
// A mixed sign comes from the fraction of this multiple of the draw, so that it does not follow the
// length of the move.
constexpr double sign_draw_multiple = 16;

// A number in [0, 1). The fractions of multiples of the golden ratio spread evenly and never
// repeat, which breaks any symmetry.
double draw_for(int j, int seed) {
  constexpr double golden = 0.6180339887498949;
  return std::fmod(golden * (j + 1) * (seed + 1), 1.0);
}

}  // namespace

double irregular_fraction(int j, int seed) { return 0.5 + 0.5 * draw_for(j, seed); }

void perturb(View lower, View upper, double share, int seed, Span x) {
  for (int j = 0; j < length(x); ++j) {
    const double draw = draw_for(j, seed);
    const bool up = seed % sign_patterns == 0 ||
                    (seed % sign_patterns != 1 && std::fmod(sign_draw_multiple * draw, 1.0) < 0.5);
    const double room = std::min(share * std::max(1.0, std::abs(x[j])),
                                 std::min(share, 0.5) * (upper[j] - lower[j]));
    const double move = (up ? 1 : -1) * irregular_fraction(j, seed) * room;
    x[j] += x[j] + move > lower[j] && x[j] + move < upper[j] ? move : -move;
  }
}

}  // namespace weir
