#include "solver/probes/descent_search.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace weir {
namespace {

// Along negative curvature, the first probe moves a variable by its size. Each further one is
// interpolated, between these shares of the last.
constexpr double least_shrink = 1e-3;
constexpr double most_shrink = 0.2;
constexpr int most_probe_sizes = 8;
// Along zero curvature, the first probe has this size, and shrinks by the next number for as long
// as the Lagrangian rises on both sides.
constexpr double flat_probe_size = 0.1;
constexpr double flat_shrink = 0.03;
// So does one along a curvature that promises less than this gain, in the scaled units.
constexpr double flat_promise = 1e-6;
// A rise that the curvature predicts within this share shows that the curvature can be relied on.
constexpr double quadratic_share = 0.1;
// A variable leads a move if it takes this share of it.
constexpr double least_leading_share = 1e-4;
// A first probe that is lower is lengthened by this factor, for as long as that is lower still.
constexpr double lengthening = 10;

// An inflection lies a few Newton steps ahead, so the probe goes this many steps, and at least this
// share of the variables' peaks.
constexpr double steps_further = 20;
constexpr double least_share_further = 1e-2;
// If the Lagrangian is level there, one more probe goes this many times as far, and at least
// that share of their units.
constexpr double level_growth = 10;
// A direction leaves the bounds if this share of a row's or variable's change lies beyond them.
constexpr double crossing_share = 0.1;

// A probe must gain this many times what the remaining slope predicts, which tol has accepted.
constexpr double slope_gains = 3;
// After its correction, it must keep this share of the Lagrangian's decrease.
constexpr double kept_gain_share = 0.1;
// It is corrected to this share of tol, by a few steps that must converge fast.
constexpr double probe_tolerance_share = 1e-3;
constexpr int most_probe_corrections = 6;
// If that fails, the next probe aims at no more than this gain, in the scaled units.
constexpr double correctable_gain = 1e-2;
// The search ends after this many probes that could not be corrected.
constexpr int most_uncorrected = 2;

// The weight of the other variables in a direction that keeps to those that have not moved.
constexpr double moved_weight = 1e-2;
// Variables have not moved, or are equal, within this share of their size.
constexpr double same_value_share = 1e-10;

double lagrangian_of(const Point& point, const StationaryPoint& at) {
  return at.objective_weight * point.objective + dot(at.multipliers, point.values);
}

}  // namespace

DescentSearch::DescentSearch(const Oracles& oracles, const Gauge& gauge, const Path& path)
    : oracles_(oracles),
      problem_(oracles.problem),
      gauge_(gauge),
      path_(path),
      cone_(problem_),
      correction_(oracles),
      probe_(oracles.hessians.make_iterate()) {
  work_.reserve(problem_.size());
  if (problem_.n() > largest_dense_search) return;
  dense_.emplace(problem_, cone_);
  if (!oracles.hessians.is_exact()) by_gradients_.emplace(oracles.evaluator, cone_);
}

// The dense search with a Hessian has chosen a sign that the weakly active constraints allow.
bool DescentSearch::falls_along_curvature(const StationaryPoint& at) {
  is_in_doubt_ = false;
  const CriticalDirection direction = find_direction(at);
  if (direction.step.empty()) return false;
  const double resolution = gauge_.resolution(at.iterate, at.multipliers);
  const auto promise = [&](double size) { return -direction.curvature * size * size / 2; };
  const bool is_flat = promise(1) <= std::max(resolution, flat_promise);
  const bool has_sign = dense_ && oracles_.hessians.is_exact();
  double size = direction.curvature < 0 ? 1 : flat_probe_size;
  double first_sign = 1;
  if (is_flat && has_sign) {
    // A probe that a bound bends leaves the flat direction, and rises for that reason alone.
    const double forward = room(at.iterate, size, direction.step);
    const double backward = direction.curvature < 0 ? 0 : room(at.iterate, -size, direction.step);
    first_sign = backward > forward ? -1 : 1;
    size = std::max(forward, backward);
  }
  for (int round = 0, uncorrected = 0; round < most_probe_sizes; ++round) {
    double sign = first_sign;
    Probe found = probe(at, sign * size, direction.step);
    const bool has_risen = found == Probe::higher;
    if (has_risen && std::abs(rise_ + promise(size)) < quadratic_share * rise_) break;
    if (has_sign ? has_risen && direction.curvature >= 0 : found <= Probe::level)
      found = probe(at, (sign = -sign) * size, direction.step);
    if (found == Probe::lower) {
      if (round == 0) lengthen(at, sign * size, direction.step);
      return true;
    }
    if (found == Probe::uncorrected) {
      if (++uncorrected == most_uncorrected) break;
      size *= std::min(most_shrink * most_shrink,
                       std::sqrt(correctable_gain / std::max(promise(size), epsilon)));
    } else if (is_flat) {
      if (!has_risen && found == Probe::level && size <= flat_probe_size) break;
      size *= flat_shrink;
    } else {
      // The minimizer of a quartic through the probe.
      const double share = std::sqrt(promise(size) / (2 * (promise(size) + std::max(rise_, 0.0))));
      size *= std::clamp(share, least_shrink, most_shrink);
      if (promise(size) <= resolution) break;
    }
  }
  return false;
}

// A variable that has stayed at zero may have a unit far above the one that was guessed for it.
void DescentSearch::lengthen(const StationaryPoint& at, double size, View direction) {
  if (at.objective_weight == 0) return;
  const bool was_in_doubt = is_in_doubt_;
  for (int round = 0; round < most_probe_sizes; ++round) {
    const Iterate lowest = probe_;
    size *= lengthening;
    if (leaves_bounds(at.iterate, size, direction)) break;
    if (probe(at, size, direction) == Probe::lower && probe_.objective < lowest.objective) continue;
    probe_ = lowest;
    break;
  }
  is_in_doubt_ = was_in_doubt;
}

bool DescentSearch::falls_further_along(const StationaryPoint& at, View next_step) {
  double move = 0;
  for (int j = 0; j < problem_.n(); ++j)
    move = std::max(move, std::abs(next_step[j]) / gauge_.sizes().peak(j));
  const double size = std::min(std::max(steps_further, least_share_further / move), 1 / move);
  if (leaves_bounds(at.iterate, size, next_step)) return false;
  cone_.find(problem_, at.iterate, at.multipliers, at.objective_weight);
  const Probe first = probe(at, size, next_step);
  if (first != Probe::level) return first == Probe::lower;
  const double longer = std::max(level_growth * size, least_share_further / cone_.norm(next_step));
  return probe(at, longer, next_step) == Probe::lower;
}

CriticalDirection DescentSearch::find_direction(const StationaryPoint& at) {
  if (!dense_ && at.is_known_convex) return {};
  if (at.objective_weight > 0 && !problem_.stated().has_objective()) return {};
  cone_.find(problem_, at.iterate, at.multipliers, at.objective_weight);
  if (dense_) dense_->move_to(at.iterate);
  if (dense_ && dense_->dimension() == 0) return {};
  return oracles_.hessians.is_exact() ? find_by_hessian(at) : find_by_gradients(at);
}

CriticalDirection DescentSearch::find_by_hessian(const StationaryPoint& at) {
  if (!at.has_own_hessian) {
    probe_.move_to(at.iterate);
    if (!oracles_.hessians.evaluate(probe_, at.multipliers, at.objective_weight))
      return find_by_gradients(at);
  }
  const Iterate& point = at.has_own_hessian ? at.iterate : probe_;
  cone_.add_errors_of(point.hessian.lower,
                      dense_ ? CriticalCone::Entries::rough : CriticalCone::Entries::exact);
  if (dense_) return dense_->find(point.hessian.lower, flatness_to_probe(point));
  if (!sparse_) sparse_.emplace(oracles_, cone_);
  return sparse_->find(point);
}

// Gradients cost evaluations, so they are spent only on directions that the path has left out, and
// only if it shows signs of a symmetry.
CriticalDirection DescentSearch::find_by_gradients(const StationaryPoint& at) {
  const Point& point = at.iterate;
  if (!path_.is_confined() && !has_unmoved_variable(point) && !has_twin_variables(point)) return {};
  if (!by_gradients_) by_gradients_.emplace(oracles_.evaluator, cone_);
  const auto search = [&](const CurvatureProbes::Projector& project) {
    return by_gradients_->find(point, at.multipliers, at.objective_weight, project);
  };
  if (dense_) {
    for (int k = 0; k < path_.rank(); ++k) dense_->exclude(path_.direction(k));
    return search([this](Span gradient) { dense_->project(gradient); });
  }
  if (!correction_.projection().factor(point, cone_.sizes, cone_.is_held)) return {};
  // A few products cannot search a large space, so the first lies in the unmoved variables.
  bool keeps_to_unmoved = has_unmoved_variable(point);
  return search([&](Span gradient) {
    for (int j = 0; keeps_to_unmoved && j < problem_.n(); ++j)
      gradient[j] *= is_unmoved(point, j) ? 1 : moved_weight;
    keeps_to_unmoved = false;
    work_.assign(gradient.begin(), gradient.end());
    work_.resize(problem_.size());
    correction_.projection().solve(work_);
    copy(View(work_).first(gradient.size()), gradient);
  });
}

bool DescentSearch::is_unmoved(const Point& point, int j) const {
  return !cone_.is_held[j] &&
         gauge_.sizes().range(j, point.values[j]) <= same_value_share * cone_.sizes[j];
}

bool DescentSearch::has_unmoved_variable(const Point& point) const {
  for (int j = 0; j < problem_.n(); ++j) {
    if (is_unmoved(point, j)) return true;
  }
  return false;
}

// The functions are linear in a variable that is not in the Hessian's pattern. Nearly zero
// curvature is common at solutions, so it is probed only where the path gives cause.
NegativeCurvature::Sought DescentSearch::flatness_to_probe(const Iterate& point) const {
  bool has_free = false;
  bool has_unmoved = false;
  point.hessian.lower.for_each([&](int i, int j, double) {
    has_free = has_free || !cone_.is_held[i] || !cone_.is_held[j];
    has_unmoved = has_unmoved || is_unmoved(point, i) || is_unmoved(point, j);
  });
  using enum NegativeCurvature::Sought;
  return has_unmoved ? flat : has_free ? singular : negative;
}

// Whether two free variables are equal or opposite, and have covered equal ranges.
bool DescentSearch::has_twin_variables(const Point& point) {
  work_.clear();
  for (int j = 0; j < problem_.n(); ++j) {
    const double x = point.values[j];
    if (!cone_.is_held[j])
      work_.push_back(std::abs(x) + std::numbers::pi * gauge_.sizes().range(j, x));
  }
  std::ranges::sort(work_);
  return std::ranges::adjacent_find(work_, [](double a, double b) {
           return b - a <= same_value_share * b;
         }) != work_.end();
}

// How much of this move, in absolute value, stays within the bounds of the variables that lead it.
double DescentSearch::room(const Point& point, double size, View direction) const {
  double length = std::abs(size);
  for (int j = 0; j < problem_.n(); ++j) {
    if (std::abs(direction[j]) < least_leading_share * cone_.sizes[j]) continue;
    const double bound = (size * direction[j] > 0 ? problem_.upper() : problem_.lower())[j];
    length = std::min(length, std::abs((bound - point.values[j]) / direction[j]));
  }
  return length;
}

// To first order, and by more than a correction could mend.
bool DescentSearch::leaves_bounds(const Point& point, double size, View direction) const {
  const double move = std::abs(size) * max_norm(direction);
  for (int k = 0; k < problem_.size(); ++k) {
    const bool is_row = k >= problem_.n();
    const SparseRow row = is_row ? point.jacobian.row(k - problem_.n()) : SparseRow();
    const double value = point.values[k] + size * (is_row ? row.dot(direction) : direction[k]);
    if (excess(value, problem_.lower()[k], problem_.upper()[k]) >
        crossing_share * move * (is_row ? max_norm(row.values) : 1))
      return true;
  }
  return false;
}

DescentSearch::Probe DescentSearch::probe(const StationaryPoint& at, double size, View direction) {
  const Point& point = at.iterate;
  rise_ = 0;
  if (!oracles_.evaluator.evaluate(point, size, direction, probe_)) return Probe::higher;
  const double gain = lagrangian_of(point, at) - lagrangian_of(probe_, at);
  rise_ = -gain;
  const double resolution = gauge_.resolution(point, at.multipliers);
  const double by_slope =
      at.objective_weight == 0 ? 0 : std::abs(size * dot(gauge_.terms().residual, direction));
  if (gain < -resolution - slope_gains * by_slope) return Probe::higher;
  if (at.objective_weight == 0) {
    const bool is_less_violated =
        gain > resolution &&
        probe_.violation < (1 - problem_.options().acceptable_tol) * point.violation;
    return is_less_violated && oracles_.evaluator.differentiate(probe_) ? Probe::lower
                                                                        : Probe::level;
  }
  if (gain <= resolution + slope_gains * by_slope) return Probe::level;
  const double wanted = std::max(kept_gain_share * gain, resolution);
  if (probe_.violation == 0 && is_lower_by(at, wanted))
    return oracles_.evaluator.differentiate(probe_) ? Probe::lower : Probe::higher;

  // The variable that leads the move stays, or the correction might merely take the move back.
  is_kept_ = cone_.is_held;
  const double norm = cone_.norm(direction);
  int leader = 0;
  while (std::abs(direction[leader]) / cone_.sizes[leader] < norm) ++leader;
  is_kept_[leader] = true;
  const Correction::Kept kept{point, is_kept_};
  const double tolerance = probe_tolerance_share * problem_.options().tol;
  const Correction::Effort effort{tolerance, tolerance, most_probe_corrections, 0};
  if (correction_.correct(probe_, cone_.sizes, effort, &kept))
    return is_lower_by(at, wanted) ? Probe::lower : Probe::higher;
  is_in_doubt_ = true;
  return Probe::uncorrected;
}

// What the probe gains by violating rows within the tolerance does not count.
bool DescentSearch::is_lower_by(const StationaryPoint& at, double gain) const {
  for (int k = problem_.n(); k < problem_.size(); ++k) {
    gain += std::abs(at.multipliers[k]) *
            excess(probe_.values[k], problem_.lower()[k], problem_.upper()[k]);
  }
  return probe_.objective < at.iterate.objective - gain;
}

}  // namespace weir
