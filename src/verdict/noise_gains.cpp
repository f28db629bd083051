#include "verdict/noise_gains.h"

#include <algorithm>
#include <cmath>

#include "verdict/judge.h"

namespace weir {
namespace {

// The error of given derivatives counts as noise up to this share of the gradient's terms. Beyond
// it they are wrong.
constexpr double largest_slope_share = 3e-3;

double size_of_variable(const Point& point, int j) {
  return std::max(1.0, std::abs(point.values[j]));
}

}  // namespace

void NoiseGains::take_best(const Point& point) {
  double sum = 0;
  for (int j = 0; j < problem_.n(); ++j)
    sum += (std::abs(point.gradient[j]) + terms_.multiplier_terms[j]) * size_of_variable(point, j);
  earlier_slopes_ = std::max(earlier_slopes_, sum / std::abs(problem_.scaling().objective));
}

// Sets slope_error_ too. The derivatives' error e is compared with the size s of the
// gradient: the smaller of its earlier terms, and its present ones plus their change across the
// variables' sizes. If e counts as noise, it adds e^2 / s to that of the Lagrangian.
double NoiseGains::estimate_deviation(const Point& point, const Precision& precision) {
  const double earlier = earlier_slopes_ * std::abs(problem_.scaling().objective);
  double present = 0;
  for (int j = 0; j < problem_.n(); ++j) {
    present += (std::abs(point.gradient[j]) + terms_.multiplier_terms[j] +
                sizes_.curvature_at_peaks(j) / sizes_.peak(j) * size_of_variable(point, j)) *
               size_of_variable(point, j);
  }
  const double error = precision.derivative_error;
  const bool is_noise = error > 0 && error <= largest_slope_share * std::min(earlier, present);
  slope_error_ = is_noise ? error : 0;
  return precision.of_lagrangian + (is_noise ? error * error / std::min(earlier, present) : 0);
}

// |grad L'step| / 2 plus the complementarity gaps, which a barrier's step closes, less what the
// derivatives' error can account for.
double NoiseGains::gain_of_step(const Point& point, View step, View multipliers) const {
  double move = 0;
  for (int j = 0; j < problem_.n(); ++j)
    move = std::max(move, std::abs(step[j]) / size_of_variable(point, j));
  double gaps = 0;
  for (int k = 0; k < problem_.size(); ++k) {
    const double gap = multipliers[k] > 0 ? problem_.upper()[k] - point.values[k]
                                          : point.values[k] - problem_.lower()[k];
    if (gap > 0 && gap < infinity) gaps += std::abs(multipliers[k]) * gap;
  }
  return std::abs(dot(terms_.residual, step)) / 2 + gaps - gain_lost_in(slope_error_) * move;
}

// The largest predicted gain of a Newton step in one variable, cut off at its bound and at its
// size.
double NoiseGains::gain_of_one_variable(const Iterate& point) const {
  const double error = gain_lost_in(slope_error_);
  const bool has_differenced_curvature =
      !point.hessian.has_matrix && !point.differenced_curvatures.empty();
  double largest = 0;
  for (int j = 0; j < problem_.n(); ++j) {
    const double size = size_of_variable(point, j);
    const double slope = std::max(std::abs(terms_.residual[j]) - error / size, 0.0);
    const double curvature = has_differenced_curvature
                                 ? point.differenced_curvatures[j]
                                 : sizes_.curvature_at_peaks(j) / sizes_.peak(j);
    const double room = terms_.residual[j] > 0 ? point.values[j] - problem_.lower()[j]
                                               : problem_.upper()[j] - point.values[j];
    const double move = std::min({size, room, curvature > 0 ? slope / curvature : infinity});
    largest = std::max(largest, slope * move / 2);
  }
  return largest;
}

// An entry is compared with its terms, their peak, and its change across the variables' sizes.
double NoiseGains::largest_slope(const Point& point) const {
  double largest = 0;
  for (int j = 0; j < problem_.n(); ++j) {
    const double size = std::abs(point.gradient[j]) + terms_.multiplier_terms[j] +
                        sizes_.gradient_peak(j) + sizes_.curvature_at_peaks(j);
    if (size > 0) largest = std::max(largest, std::abs(terms_.residual[j]) / size);
  }
  return largest;
}

NoiseEvidence NoiseGains::measure(const Iterate& point, View step, View multipliers,
                                  const KktError& error, const Precision& precision) {
  gauge_.sizes().update_curvature(point.hessian, terms_);
  const double deviation = estimate_deviation(point, precision);
  const double loosest = loosest_tolerance(problem_.options());
  // Slopes that the caller's residual accepts are not clear, whatever they are beside their terms.
  const bool has_exact_slopes = !problem_.uses_differences() && precision.derivative_error == 0 &&
                                error.caller.stationarity > loosest;
  return {.is_feasible = error.is_feasible_within_noise || error.feasibility() <= loosest,
          .deviation = deviation,
          .gain_of_step = gain_of_step(point, step, multipliers),
          .gain_of_one_variable = gain_of_one_variable(point),
          // slope_error_ is 0 where the error is too large to be noise.
          .has_wrong_slopes = precision.derivative_error > slope_error_,
          .exact_slope = has_exact_slopes ? largest_slope(point) : 0,
          .multiplier_ratio = gauge_.multiplier_ratio(point)};
}

}  // namespace weir
