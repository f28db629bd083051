#include "subproblem/ball_qp.h"

namespace weir {

BallQp::BallQp(int largest_order, Limits& limits)
    : matrix(largest_order, largest_order),
      eigen_(largest_order, limits),
      slopes_(largest_order),
      components_(largest_order) {}

double BallQp::norm_at(double shift) {
  const View values = eigen_.values();
  for (int k = 0; k < length(values); ++k)
    components_[k] = slopes_[k] == 0 ? 0 : -slopes_[k] / (values[k] + shift);
  return two_norm(View(components_).first(values.size()));
}

// Newton's method on 1 / |u| rises to the shift without passing it.
void BallQp::solve(View slopes, double radius, Span u) {
  const View values = eigen_.values();
  if (values.empty()) return;
  matrix.multiply_transposed(slopes, slopes_);
  const double slope_noise = 8 * epsilon * max_norm(slopes);
  for (double& slope : slopes_) slope = std::abs(slope) > slope_noise ? slope : 0;
  const int lowest = static_cast<int>(std::ranges::min_element(values) - values.begin());
  const double noise = 8 * epsilon * std::max(max_norm(values), two_norm(slopes) / radius);
  double shift = values[lowest] > epsilon * max_norm(slopes) / radius ? 0 : noise - values[lowest];
  double norm = norm_at(shift);
  // The hard case: the slope has no part along the most negative curvature.
  if (norm < radius && values[lowest] < -1e4 * noise) {
    const double own = components_[lowest];
    components_[lowest] = std::copysign(std::sqrt(radius * radius - norm * norm + own * own), own);
  }
  for (int round = 0; round < 50 && norm > (1 + 1e-8) * radius; ++round) {
    double rate = 0;
    for (int k = 0; k < length(values); ++k)
      rate += components_[k] * components_[k] / (values[k] + shift);
    shift += (norm / radius - 1) * norm * norm / rate;
    norm = norm_at(shift);
  }
  matrix.multiply(components_, u);
}

}  // namespace weir
