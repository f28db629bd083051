#include "subproblem/ball_qp.h"

namespace weir {
namespace {

// The relative rounding error of the eigenvalues, and of r in the basis of eigenvectors.
constexpr double spectral_rounding = 8 * epsilon;
// The hard case needs an eigenvalue that is negative by this many times its rounding error.
constexpr double hard_case_margin = 1e4;
// |u| may exceed the radius by this share.
constexpr double ball_tolerance = 1e-8;
constexpr int most_shift_iterations = 50;

}  // namespace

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

// Newton's method on the secular equation 1 / |u| = 1 / radius converges to the shift from below.
void BallQp::solve(View slopes, double radius, Span u) {
  const View values = eigen_.values();
  if (values.empty()) return;
  matrix.multiply_transposed(slopes, slopes_);
  const double slope_noise = spectral_rounding * max_norm(slopes);
  for (double& slope : slopes_) slope = std::abs(slope) > slope_noise ? slope : 0;
  const int lowest = static_cast<int>(std::ranges::min_element(values) - values.begin());
  const double noise = spectral_rounding * std::max(max_norm(values), two_norm(slopes) / radius);
  double shift = values[lowest] > epsilon * max_norm(slopes) / radius ? 0 : noise - values[lowest];
  double norm = norm_at(shift);
  // The hard case: r is orthogonal to the lowest eigenvector, so move along that to the boundary.
  if (norm < radius && values[lowest] < -hard_case_margin * noise) {
    const double own = components_[lowest];
    components_[lowest] = std::copysign(std::sqrt(radius * radius - norm * norm + own * own), own);
  }
  for (int round = 0; round < most_shift_iterations && norm > (1 + ball_tolerance) * radius;
       ++round) {
    double rate = 0;
    for (int k = 0; k < length(values); ++k)
      rate += components_[k] * components_[k] / (values[k] + shift);
    shift += (norm / radius - 1) * norm * norm / rate;
    norm = norm_at(shift);
  }
  matrix.multiply(components_, u);
}

}  // namespace weir
