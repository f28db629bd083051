#include "model/perturb.h"

namespace weir {
namespace {

// Multiples of the golden ratio spread evenly and never repeat, which breaks any symmetry.
double draw_for(int j, int seed) {
  constexpr double golden = 0.6180339887498949;
  return std::fmod(golden * (j + 1) * (seed + 1), 1.0);
}

}  // namespace

double uneven_share(int j, int seed) { return 0.5 + 0.5 * draw_for(j, seed); }

void perturb(View lower, View upper, double share, int seed, Span x) {
  for (int j = 0; j < length(x); ++j) {
    const double draw = draw_for(j, seed);
    const bool up = seed % 4 == 0 || (seed % 4 != 1 && std::fmod(16 * draw, 1.0) < 0.5);
    const double room = std::min(share * std::max(1.0, std::abs(x[j])),
                                 std::min(share, 0.5) * (upper[j] - lower[j]));
    const double move = (up ? 1 : -1) * uneven_share(j, seed) * room;
    x[j] += x[j] + move > lower[j] && x[j] + move < upper[j] ? move : -move;
  }
}

}  // namespace weir
