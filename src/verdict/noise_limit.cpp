#include "verdict/noise_limit.h"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

// A gain of up to this many standard deviations is lost in the noise.
constexpr double lost_deviations = 5;
// A gain below this many standard deviations is too small for forward differences to resolve.
constexpr double coarse_deviations = 1e3;
// The error of given derivatives counts as noise up to this share of the gradient's terms. Beyond
// it they are wrong.
constexpr double largest_slope_share = 3e-3;

// This many gainless iterates in a row end a run that differences noisy values.
constexpr int gainless_with_noisy_differences = 2;
// Any other run needs more, since its gradient is accurate enough to improve still.
constexpr int gainless_otherwise = 5;
// Without significant noise, differences are refined after this many iterates without progress.
constexpr int most_coarse_without_progress = 2;
// A run on differences has stalled after this many iterates without progress.
constexpr int most_without_progress = 8;
// The noise of the rows may have been underestimated where they are violated by less than this.
constexpr double near_feasible = 1e-3;

double size_of_variable(const Iterate& point, int j) {
  return std::max(1.0, std::abs(point.values[j]));
}

}  // namespace

void NoiseLimit::begin_run() {
  objective_at_progress_ = kkt_error_at_progress_ = infinity;
  since_progress_ = gainless_in_a_row_ = 0;
}

void NoiseLimit::take_best(const Iterate& point) {
  double sum = 0;
  for (int j = 0; j < problem_.n(); ++j)
    sum += (std::abs(point.gradient[j]) + terms_.multiplier_terms[j]) * size_of_variable(point, j);
  earlier_slopes_ = std::max(earlier_slopes_, sum / std::abs(problem_.scaling().objective));
}

// Sets slope_error_ and deviation_. The derivatives' error e is compared with the size s of the
// gradient: the smaller of its earlier terms, and its present ones plus their change across the
// variables' sizes. If e counts as noise, it adds e^2 / s to that of the Lagrangian.
void NoiseLimit::estimate_noise(const Iterate& point) {
  const double earlier = earlier_slopes_ * std::abs(problem_.scaling().objective);
  double present = 0;
  for (int j = 0; j < problem_.n(); ++j) {
    present += (std::abs(point.gradient[j]) + terms_.multiplier_terms[j] +
                sizes_.curvature_at_peaks(j) / sizes_.peak(j) * size_of_variable(point, j)) *
               size_of_variable(point, j);
  }
  const double error = evaluator_.noise().derivative_error();
  const bool is_noise = error > 0 && error <= largest_slope_share * std::min(earlier, present);
  slope_error_ = is_noise ? error : 0;
  deviation_ = evaluator_.noise().in_lagrangian() +
               (is_noise ? error * error / std::min(earlier, present) : 0);
}

// |grad L'step| / 2 plus the complementarity gaps, which a barrier's step closes, less what the
// derivatives' error can account for.
double NoiseLimit::gain_of_step(const Iterate& point, View step, View multipliers) const {
  double move = 0;
  for (int j = 0; j < problem_.n(); ++j)
    move = std::max(move, std::abs(step[j]) / size_of_variable(point, j));
  double gaps = 0;
  for (int k = 0; k < problem_.size(); ++k) {
    const double gap = multipliers[k] > 0 ? problem_.upper()[k] - point.values[k]
                                          : point.values[k] - problem_.lower()[k];
    if (gap > 0 && gap < infinity) gaps += std::abs(multipliers[k]) * gap;
  }
  return std::abs(dot(terms_.residual, step)) / 2 + gaps - lost_deviations * slope_error_ * move;
}

// The largest predicted gain of a Newton step in one variable, cut off at its bound and at its
// size.
double NoiseLimit::gain_of_one_variable(const Iterate& point) const {
  const double error = lost_deviations * slope_error_;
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

bool NoiseLimit::take_iterate(const Iterate& point, View step, View multipliers,
                              const KktError& error) {
  const Noise& noise = evaluator_.noise();
  sizes_.update_curvature(point.hessian, terms_);
  estimate_noise(point);
  const double lost = lost_deviations * deviation_;
  const bool is_feasible = error.is_feasible_within_noise ||
                           error.feasibility() <= loosest_tolerance(problem_.options());
  // The KKT error shows progress unless it comes from differences of noisy values.
  const bool watches_error = !noise.is_significant() || !problem_.uses_differences();
  // With inexact derivatives the values are still exact, and keep falling by amounts of no worth.
  const bool has_fallen =
      point.objective < objective_at_progress_ - 2 * lost && noise.derivative_error() == 0;
  const bool is_near =
      is_feasible ||
      (noise.is_significant() && error.feasibility() <= near_feasible &&
       std::abs(point.objective - objective_at_progress_) <= coarse_deviations * deviation_);
  if (!is_near || has_fallen || (watches_error && error.largest() < kkt_error_at_progress_ / 2)) {
    objective_at_progress_ = point.objective;
    kkt_error_at_progress_ = error.largest();
    since_progress_ = gainless_in_a_row_ = 0;
  }
  ++since_progress_;
  const double gain = gain_of_step(point, step, multipliers);
  const bool was_coarse = evaluator_.has_coarse_differences();
  if (noise.is_significant() ? gain <= coarse_deviations * deviation_ || since_progress_ > 1
                             : since_progress_ > most_coarse_without_progress)
    evaluator_.refine_differences();
  // slope_error_ is 0 where the error is too large to be noise.
  const bool has_wrong_slopes = noise.derivative_error() > slope_error_;
  const bool is_gainless =
      is_feasible && !has_wrong_slopes && gain <= lost && gain_of_one_variable(point) <= lost;
  gainless_in_a_row_ = is_gainless ? gainless_in_a_row_ + 1 : 0;
  return is_gainless && !was_coarse;
}

bool NoiseLimit::is_lasting() const {
  const bool has_noisy_differences =
      evaluator_.noise().is_significant() && problem_.uses_differences();
  return gainless_in_a_row_ >=
         (has_noisy_differences ? gainless_with_noisy_differences : gainless_otherwise);
}

bool NoiseLimit::has_stalled() const {
  return problem_.uses_differences() && since_progress_ > most_without_progress;
}

}  // namespace weir
