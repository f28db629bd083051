#include "solver/start.h"

namespace weir {

// Multiples of the golden ratio spread evenly and never repeat, which breaks any symmetry.
void perturb(const Model& model, double share, int seed, Point& point) {
  constexpr double golden = 0.6180339887498949;
  for (int j = 0; j < model.n(); ++j) {
    const double lower = model.lower()[j];
    const double upper = model.upper()[j];
    double& x = point.values[j];
    const double draw = std::fmod(golden * (j + 1) * (seed + 1), 1.0);
    const bool up = seed % 4 == 0 || (seed % 4 != 1 && std::fmod(16 * draw, 1.0) < 0.5);
    const double room =
        std::min(share * std::max(1.0, std::abs(x)), std::min(share, 0.5) * (upper - lower));
    const double move = (up ? 1 : -1) * (0.5 + 0.5 * draw) * room;
    x += x + move > lower && x + move < upper ? move : -move;
  }
}

void move_downhill(const Model& model, double share, Point& point) {
  for (int j = 0; j < model.n(); ++j) {
    double& x = point.values[j];
    const double slope = point.gradient[j];
    if (slope == 0) continue;
    const double room = slope > 0 ? x - model.lower()[j] : model.upper()[j] - x;
    x -= std::copysign(std::min(share * std::max(1.0, std::abs(x)), room / 2), slope);
  }
}

bool find_start(Model& model, View caller_x, Point& point) {
  constexpr double shares[] = {1e-2, 1e-2, 1e-1, 1e-1, 1, 1, 1, 1, 10, 10};
  model.load(caller_x, point);
  if (model.evaluate_with_derivatives(point)) return true;
  for (int seed = 0; seed < static_cast<int>(std::size(shares)); ++seed) {
    model.load(caller_x, point);
    perturb(model, shares[seed], seed, point);
    if (model.evaluate_with_derivatives(point)) return true;
  }
  return false;
}

}  // namespace weir
