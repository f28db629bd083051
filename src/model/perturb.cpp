#include "model/perturb.h"

namespace weir {

// Multiples of the golden ratio spread evenly and never repeat, which breaks any symmetry.
void perturb(View lower, View upper, double share, int seed, Span x) {
  constexpr double golden = 0.6180339887498949;
  for (int j = 0; j < length(x); ++j) {
    const double draw = std::fmod(golden * (j + 1) * (seed + 1), 1.0);
    const bool up = seed % 4 == 0 || (seed % 4 != 1 && std::fmod(16 * draw, 1.0) < 0.5);
    const double room = std::min(share * std::max(1.0, std::abs(x[j])),
                                 std::min(share, 0.5) * (upper[j] - lower[j]));
    const double move = (up ? 1 : -1) * (0.5 + 0.5 * draw) * room;
    x[j] += x[j] + move > lower[j] && x[j] + move < upper[j] ? move : -move;
  }
}

}  // namespace weir
