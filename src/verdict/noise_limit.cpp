#include "verdict/noise_limit.h"

namespace weir {
namespace {

// A gain of up to this many deviations is lost in the noise. Below the second number it needs
// central differences.
constexpr double lost_deviations = 5;
constexpr double coarse_deviations = 1e3;
// The error of given derivatives is noise up to this share of the slopes. Beyond it they
// are wrong.
constexpr double largest_slope_share = 3e-3;

// Quiet iterates that end a run. Where the noise is only rounding, the gradient may still improve.
constexpr int noisy_patience = 2;
constexpr int rounding_patience = 5;
constexpr int coarse_rounding_patience = 2;
constexpr int idle_patience = 8;
// The noise of the rows may have been underestimated where they are violated by less than this.
constexpr double near_feasible = 1e-3;

double size_of(const Point& point, int j) { return std::max(1.0, std::abs(point.values[j])); }

}  // namespace

void NoiseLimit::begin_run() {
  objective_ = error_ = infinity;
  idle_ = quiet_ = 0;
}

void NoiseLimit::take_best(const Point& point) {
  double sum = 0;
  for (int j = 0; j < model_.n(); ++j)
    sum += (std::abs(point.gradient[j]) + terms_.multiplier_terms[j]) * size_of(point, j);
  earlier_slopes_ = std::max(earlier_slopes_, sum / std::abs(model_.scaling().objective));
}

// The slopes are the earlier ones, or the present ones with their change across the variables'
// sizes.
void NoiseLimit::weigh_slope_error(const Point& point) {
  const double earlier = earlier_slopes_ * std::abs(model_.scaling().objective);
  double present = 0;
  for (int j = 0; j < model_.n(); ++j) {
    present += (std::abs(point.gradient[j]) + terms_.multiplier_terms[j] +
                sizes_.wide_curvature(j) / sizes_.peak(j) * size_of(point, j)) *
               size_of(point, j);
  }
  const double error = model_.noise().in_slopes();
  const bool is_noise = error > 0 && error <= largest_slope_share * std::min(earlier, present);
  slope_error_ = is_noise ? error : 0;
  noise_ =
      model_.noise().in_lagrangian() + (is_noise ? error * error / std::min(earlier, present) : 0);
}

// A barrier's step closes its gaps, so their worth counts too.
double NoiseLimit::gain_of_step(const Point& point, View step, View multipliers) const {
  double move = 0;
  for (int j = 0; j < model_.n(); ++j) move = std::max(move, std::abs(step[j]) / size_of(point, j));
  double gaps = 0;
  for (int k = 0; k < model_.size(); ++k) {
    const double gap = multipliers[k] > 0 ? model_.upper()[k] - point.values[k]
                                          : point.values[k] - model_.lower()[k];
    if (gap > 0 && gap < infinity) gaps += std::abs(multipliers[k]) * gap;
  }
  return std::abs(dot(terms_.residual, step)) / 2 + gaps - lost_deviations * slope_error_ * move;
}

double NoiseLimit::gain_of_one_variable(const Point& point) const {
  const double error = lost_deviations * slope_error_;
  const bool has_differenced_curvature =
      model_.uses_differences() && !model_.has_hessian_matrix() && model_.noise().is_significant();
  double largest = 0;
  for (int j = 0; j < model_.n(); ++j) {
    const double size = size_of(point, j);
    const double slope = std::max(std::abs(terms_.residual[j]) - error / size, 0.0);
    const double curvature = has_differenced_curvature ? model_.differenced_curvature(j)
                                                       : sizes_.wide_curvature(j) / sizes_.peak(j);
    const double room = terms_.residual[j] > 0 ? point.values[j] - model_.lower()[j]
                                               : model_.upper()[j] - point.values[j];
    const double move = std::min({size, room, curvature > 0 ? slope / curvature : infinity});
    largest = std::max(largest, slope * move / 2);
  }
  return largest;
}

bool NoiseLimit::is_reached_at(const Point& point, View step, View multipliers,
                               const KktError& error) {
  const Noise& noise = model_.noise();
  sizes_.update_curvature(terms_);
  weigh_slope_error(point);
  const double lost = lost_deviations * noise_;
  const bool is_feasible =
      error.is_feasible_within_noise || error.feasibility() <= loosest_tolerance(model_.options());
  const bool watches_error = !noise.is_significant() || !model_.uses_differences();
  const bool has_fallen = point.objective < objective_ - 2 * lost && noise.in_slopes() == 0;
  const bool is_near =
      is_feasible || (noise.is_significant() && error.feasibility() <= near_feasible &&
                      std::abs(point.objective - objective_) <= coarse_deviations * noise_);
  if (!is_near || has_fallen || (watches_error && error.largest() < error_ / 2)) {
    objective_ = point.objective;
    error_ = error.largest();
    idle_ = quiet_ = 0;
  }
  ++idle_;
  const double gain = gain_of_step(point, step, multipliers);
  const bool was_coarse = model_.has_coarse_differences();
  if (noise.is_significant() ? gain <= coarse_deviations * noise_ || idle_ > 1
                             : idle_ > coarse_rounding_patience)
    model_.refine_differences();
  const bool has_wrong_slopes = noise.in_slopes() > slope_error_;
  const bool is_quiet =
      is_feasible && !has_wrong_slopes && gain <= lost && gain_of_one_variable(point) <= lost;
  quiet_ = is_quiet ? quiet_ + 1 : 0;
  return is_quiet && !was_coarse;
}

bool NoiseLimit::is_lasting() const {
  const bool only_values_tell = model_.noise().is_significant() && model_.uses_differences();
  return quiet_ >= (only_values_tell ? noisy_patience : rounding_patience);
}

bool NoiseLimit::is_idle() const { return model_.uses_differences() && idle_ > idle_patience; }

}  // namespace weir
