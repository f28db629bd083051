#include "verdict/sizes.h"

namespace weir {
namespace {

// An objective whose minimum is zero keeps the first share of its peak as its size, or the second
// where less is at stake.
constexpr double least_objective_share = 1e-12;
constexpr double loose_objective_share = 1e-6;
// A variable or row that has only ever been zero, but for rounding, has this size in the units
// that the scaling has found for it.
constexpr double least_peak = 1e-5;
// The objective's size is at most this many times its variation so far. For want of a variation,
// it keeps the second share of the other estimates; or the third from a warm start, where the
// variation is small for good reason.
constexpr double most_variations = 10;
constexpr double unvaried_share = 1e-4;
constexpr double unvaried_warm_share = 0.1;
// A step that moves a variable by this share of its peak is long, and the curvature that it shows
// counts with the second share.
constexpr double long_step = 0.1;
constexpr double long_step_weight = 1e-5;
// The Lagrangian is far from quadratic along a step if its gradient changes by this many times
// what its value bears out, beyond this share of the value's terms.
constexpr double most_unexplained_change = 1e3;
constexpr double value_rounding = 1e-12;

double median(double a, double b, double c) {
  return std::max(std::min(a, b), std::min(std::max(a, b), c));
}

}  // namespace

Sizes::Sizes(const Model& model)
    : model_(model),
      lowest_(model.size()),
      highest_(model.size()),
      peaks_(model.size()),
      exponent_sums_(model.size()),
      gradient_peaks_(model.n()),
      curvature_(model.n()),
      wide_curvature_(model.n()) {}

void Sizes::forget(bool warm) {
  warm_ = warm;
  fill(lowest_, infinity);
  fill(highest_, -infinity);
  iterates_ = 0;
  fill(peaks_, least_peak);
  for (Vector* each : {&exponent_sums_, &gradient_peaks_, &curvature_, &wide_curvature_})
    fill(*each, 0);
  if (!model_.has_hessian_matrix() && !secant_) secant_.emplace(model_);
  if (secant_) secant_->reset();
}

void Sizes::convert(const Scaling& old) {
  const Scaling& now = model_.scaling();
  if (now == old) return;
  const double objective_ratio = now.objective / old.objective;
  for (double* each : {&first_objective_, &objective_, &objective_peak_}) *each *= objective_ratio;
  for (int k = 0; k < model_.size(); ++k) {
    const double ratio = now.factors[k] / old.factors[k];
    peaks_[k] *= ratio;
    exponent_sums_[k] += iterates_ * exponent(ratio);
    lowest_[k] *= ratio;
    highest_[k] *= ratio;
    if (k >= model_.n()) continue;
    for (Vector* each : {&gradient_peaks_, &curvature_, &wide_curvature_})
      (*each)[k] *= objective_ratio / ratio;
  }
  if (secant_) secant_->reset();
}

void Sizes::record(const Point& point, View multipliers, const Terms& terms) {
  if (iterates_ == 0) first_objective_ = point.objective;
  ++iterates_;
  for (int j = 0; j < model_.n(); ++j)
    gradient_peaks_[j] =
        std::max(gradient_peaks_[j], std::abs(point.gradient[j]) + terms.multiplier_terms[j]);
  for (int k = 0; k < model_.size(); ++k) {
    lowest_[k] = std::min(lowest_[k], point.values[k]);
    highest_[k] = std::max(highest_[k], point.values[k]);
    const double magnitude = std::max(terms.magnitude[k], std::abs(point.values[k]));
    peaks_[k] = std::max(peaks_[k], magnitude);
    exponent_sums_[k] += exponent(magnitude);
  }
  if (!model_.has_hessian_matrix()) take_secant(point, multipliers, terms);
  update(point, terms);
}

// Three things tell the objective's size, and each can mislead: its value, by an added constant;
// its first-order terms, by shifted variables; and its variation so far, by a start that is far
// off or very near. So the middle one counts.
void Sizes::update(const Point& point, const Terms& terms) {
  double first_order = 0;
  double wide = 0;
  for (int j = 0; j < model_.n(); ++j) {
    const double slope = std::abs(point.gradient[j]);
    first_order += slope * terms.magnitude[j];
    wide += (slope + terms.multiplier_terms[j]) * peaks_[j];
  }
  const double value = std::abs(point.objective);
  const double varied = variation(point);
  const double middle = median(value, first_order, varied);
  objective_peak_ = std::max({value, varied, wide});
  const double most =
      most_variations * varied + (warm_ ? unvaried_warm_share : unvaried_share) * middle;
  objective_ = std::max(std::min(middle, most), least_objective());
}

double Sizes::least_objective() const { return least_objective_share * objective_peak_; }

double Sizes::loose_objective() const {
  return std::max(objective_, loose_objective_share * objective_peak_);
}

void Sizes::update_curvature(const Terms& terms) {
  if (!model_.has_hessian_matrix()) return;
  fill(curvature_, 0);
  fill(wide_curvature_, 0);
  model_.hessian().for_each([&](int i, int j, double value) {
    const double size = std::abs(value);
    curvature_[i] += size * terms.magnitude[j];
    wide_curvature_[i] += size * peaks_[j];
    if (i == j) return;
    curvature_[j] += size * terms.magnitude[i];
    wide_curvature_[j] += size * peaks_[i];
  });
}

// |H step|_j <= (|H| sizes)_j max_k |step_k| / sizes_k
//
// A long step says little of the curvature at its end. One that has left a singularity says
// nothing: it shows in a Lagrangian that has changed far less than a quadratic would have.
void Sizes::take_secant(const Point& point, View multipliers, const Terms& terms) {
  Secant& secant = secant_.value();
  double rise = 0;
  double terms_of_value = 0;
  if (const Point* origin = secant.origin()) {
    rise = point.objective - origin->objective;
    terms_of_value = std::abs(point.objective) + loose_objective();
    for (int k = 0; k < model_.size(); ++k) {
      rise += multipliers[k] * (point.values[k] - origin->values[k]);
      terms_of_value += std::abs(multipliers[k]) * terms.magnitude[k];
    }
  }
  if (!secant.advance(point, multipliers)) return;
  double share = 0;
  double wide_share = 0;
  for (int j = 0; j < model_.n(); ++j) {
    if (secant.step[j] == 0) continue;
    share = std::max(share, std::abs(secant.step[j]) / terms.magnitude[j]);
    wide_share = std::max(wide_share, std::abs(secant.step[j]) / peaks_[j]);
  }
  const double bend = std::abs(rise - dot(terms.residual, secant.step));
  const bool quadratic = dot(secant.change, secant.step) <=
                         most_unexplained_change * (bend + value_rounding * terms_of_value);
  const double weight = !quadratic ? 0 : wide_share > long_step ? long_step_weight : 1;
  for (int j = 0; j < model_.n(); ++j) {
    const double change = weight * std::abs(secant.change[j]);
    curvature_[j] = change / share;
    wide_curvature_[j] = change / wide_share;
  }
}

}  // namespace weir
