#include "verdict/sizes.h"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

// An objective whose minimum is zero keeps this share of its peak as its size.
constexpr double least_objective_share = 1e-12;
// The same for loose_objective().
constexpr double loose_objective_share = 1e-6;
// The peak, in scaled units, of a variable or row that has been zero throughout.
constexpr double least_peak = 1e-5;
// The objective's size is at most this many times its variation so far, plus the next share.
constexpr double most_variations = 10;
// An objective that has not varied yet keeps this
// share of the median estimate as its size.
constexpr double unvaried_share = 1e-4;
// It keeps more after a warm start, where little variation is to be expected.
constexpr double unvaried_warm_share = 0.1;
// A step is long if it moves a variable by more than this share of its peak.
constexpr double long_step = 0.1;
// The factor on the curvature that a long step has measured.
constexpr double long_step_weight = 1e-5;
// For a quadratic, (change of the gradient)'step is twice the second-order part of the change in
// value. Beyond this ratio, the Lagrangian is far from quadratic along the step.
constexpr double most_unexplained_change = 1e3;
// The rounding error of the Lagrangian's value, relative to its terms.
constexpr double value_rounding = 1e-12;

double median(double a, double b, double c) {
  return std::max(std::min(a, b), std::min(std::max(a, b), c));
}

}  // namespace

Sizes::Sizes(const ScaledProblem& problem)
    : problem_(problem),
      lowest_(problem.size()),
      highest_(problem.size()),
      peaks_(problem.size()),
      exponent_sums_(problem.size()),
      gradient_peaks_(problem.n()),
      curvature_(problem.n()),
      curvature_at_peaks_(problem.n()) {}

void Sizes::forget(bool warm) {
  warm_ = warm;
  fill(lowest_, infinity);
  fill(highest_, -infinity);
  iterates_ = 0;
  fill(peaks_, least_peak);
  for (Vector* each : {&exponent_sums_, &gradient_peaks_, &curvature_, &curvature_at_peaks_})
    fill(*each, 0);

  if (secant_) secant_->reset();
}

void Sizes::convert(const Scaling& old) {
  const Scaling& now = problem_.scaling();
  if (now == old) return;
  const double objective_ratio = now.objective / old.objective;
  for (double* each : {&first_objective_, &objective_, &objective_peak_}) *each *= objective_ratio;
  for (int k = 0; k < problem_.size(); ++k) {
    const double ratio = now.factors[k] / old.factors[k];
    peaks_[k] *= ratio;
    exponent_sums_[k] += iterates_ * exponent(ratio);
    lowest_[k] *= ratio;
    highest_[k] *= ratio;
    if (k >= problem_.n()) continue;
    for (Vector* each : {&gradient_peaks_, &curvature_, &curvature_at_peaks_})
      (*each)[k] *= objective_ratio / ratio;
  }
  if (secant_) secant_->reset();
}

void Sizes::record(const Iterate& point, View multipliers, const Terms& terms) {
  if (iterates_ == 0) first_objective_ = point.objective;
  ++iterates_;
  for (int j = 0; j < problem_.n(); ++j)
    gradient_peaks_[j] =
        std::max(gradient_peaks_[j], std::abs(point.gradient[j]) + terms.multiplier_terms[j]);
  for (int k = 0; k < problem_.size(); ++k) {
    lowest_[k] = std::min(lowest_[k], point.values[k]);
    highest_[k] = std::max(highest_[k], point.values[k]);
    const double magnitude = std::max(terms.magnitude[k], std::abs(point.values[k]));
    peaks_[k] = std::max(peaks_[k], magnitude);
    exponent_sums_[k] += exponent(magnitude);
  }
  if (!point.hessian.has_matrix) take_secant(point, multipliers, terms);
  update(point, terms);
}

// There are three estimates of the objective's size, and each can mislead: |f|, by an added
// constant; sum_j |g_j x_j|, by shifted variables; and its variation so far, by a start that is far
// off or very near. So their median is taken.
void Sizes::update(const Point& point, const Terms& terms) {
  double first_order = 0;
  double terms_at_peaks = 0;
  for (int j = 0; j < problem_.n(); ++j) {
    const double slope = std::abs(point.gradient[j]);
    first_order += slope * terms.magnitude[j];
    terms_at_peaks += (slope + terms.multiplier_terms[j]) * peaks_[j];
  }
  const double value = std::abs(point.objective);
  const double varied = variation(point);
  const double middle = median(value, first_order, varied);
  objective_peak_ = std::max({value, varied, terms_at_peaks});
  const double most =
      most_variations * varied + (warm_ ? unvaried_warm_share : unvaried_share) * middle;
  objective_ = std::max(std::min(middle, most), least_objective());
}

double Sizes::least_objective() const { return least_objective_share * objective_peak_; }

double Sizes::loose_objective() const {
  return std::max(objective_, loose_objective_share * objective_peak_);
}

void Sizes::update_curvature(const Hessian& hessian, const Terms& terms) {
  if (!hessian.has_matrix) return;
  fill(curvature_, 0);
  fill(curvature_at_peaks_, 0);
  hessian.lower.for_each([&](int i, int j, double value) {
    const double size = std::abs(value);
    curvature_[i] += size * terms.magnitude[j];
    curvature_at_peaks_[i] += size * peaks_[j];
    if (i == j) return;
    curvature_[j] += size * terms.magnitude[i];
    curvature_at_peaks_[j] += size * peaks_[i];
  });
}

// Estimates the curvature from the change of the gradient along the latest step, by
//   (|H| sizes)_j >= |H step|_j / max_k (|step_k| / sizes_k).
//
// A long step says little of the curvature at its end, and is discounted. One that has left a
// singularity says nothing, and is ignored: it shows in a Lagrangian that has changed far less than
// a quadratic would have.
void Sizes::take_secant(const Point& point, View multipliers, const Terms& terms) {
  Secant& secant = secant_ ? *secant_ : secant_.emplace(problem_);
  double lagrangian_change = 0;
  double terms_of_value = 0;
  if (const Point* origin = secant.origin()) {
    lagrangian_change = point.objective - origin->objective;
    terms_of_value = std::abs(point.objective) + loose_objective();
    for (int k = 0; k < problem_.size(); ++k) {
      lagrangian_change += multipliers[k] * (point.values[k] - origin->values[k]);
      terms_of_value += std::abs(multipliers[k]) * terms.magnitude[k];
    }
  }
  if (!secant.advance(point, multipliers)) return;
  double share = 0;
  double share_of_peaks = 0;
  for (int j = 0; j < problem_.n(); ++j) {
    if (secant.step[j] == 0) continue;
    share = std::max(share, std::abs(secant.step[j]) / terms.magnitude[j]);
    share_of_peaks = std::max(share_of_peaks, std::abs(secant.step[j]) / peaks_[j]);
  }
  const double second_order_part = std::abs(lagrangian_change - dot(terms.residual, secant.step));
  const bool quadratic =
      dot(secant.change, secant.step) <=
      most_unexplained_change * (second_order_part + value_rounding * terms_of_value);
  const double weight = !quadratic ? 0 : share_of_peaks > long_step ? long_step_weight : 1;
  for (int j = 0; j < problem_.n(); ++j) {
    const double change = weight * std::abs(secant.change[j]);
    curvature_[j] = change / share;
    curvature_at_peaks_[j] = change / share_of_peaks;
  }
}

}  // namespace weir
