#include "evaluation/differences.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "linalg/coloring.h"

namespace weir {
namespace {

// A second-order difference is repeated with a better step at most this often.
constexpr int most_repeats = 2;
// With noise, it is repeated if the curvature that it finds changes the step by over this factor.
constexpr double step_mismatch_factor = 8;

// A fit's parameter may be far smaller than its unit, which would make the step too long. So the
// unit is cut to this share of the parameter's scale (see find_parameter_scales).
constexpr double parameter_scale_share = 0.1;
// Until the scales are known, the unit of a nonzero parameter is cut to this share of itself.
constexpr double first_unit_share = 1e-4;

// A fit's step is too long if the nonlinear part of the residuals' change is above
//   most_nonlinear_share * linear part + nonlinear_noise_margin * noise.
constexpr double most_nonlinear_share = 1e-2;
constexpr double nonlinear_noise_margin = 1e3;
// In that test, the noise of a residual is at least this share of its value.
constexpr double noise_floor_share = 1e-9;
// A step that is too long is multiplied by this.
constexpr double step_reduction = 1e-2;
// It never falls below this share of the usual step.
constexpr double least_step_share = 1e-6;

Pattern objective_pattern(const Problem& problem, const Structure& structure) {
  if (problem.is_fit()) return structure.residual_jacobian.pattern;
  Pattern dense{{0, length(structure.free)}, std::vector<int>(structure.free.size())};
  std::iota(dense.columns.begin(), dense.columns.end(), 0);
  return dense;
}

}  // namespace

Differences::Block::Block(const Pattern& pattern, int columns, int first, Limits& limits)
    : first_output(first),
      has_entries(pattern.rows()),
      slopes(pattern.nonzeros()),
      curvatures(pattern.nonzeros()),
      at_near(pattern.rows()),
      at_far(pattern.rows()) {
  transpose(pattern, columns, by_column, entry_at);
  groups = group_columns(by_column, pattern.rows(), limits);
  for (int i = 0; i < pattern.rows(); ++i) has_entries[i] = !pattern.row(i).empty();
}

Differences::Differences(const Problem& problem, Callbacks& callbacks, const Structure& structure)
    : problem_(problem),
      callbacks_(callbacks),
      structure_(structure),
      objective_(objective_pattern(problem, structure), length(structure.free), 0,
                 callbacks.limits()),
      constraints_(structure.jacobian.pattern, length(structure.free), problem.objective_outputs(),
                   callbacks.limits()),
      x_(problem.n),
      near_x_(problem.n),
      far_x_(problem.n),
      step_shares_(structure.free.size(), 1) {
  for (Vector* each : {&steps_, &near_offsets_, &far_offsets_, &slope_noises_, &curvatures_})
    each->resize(structure.free.size());
}

void Differences::begin_solve() {
  forget();
  forget_curvatures();
  parameter_scales_.clear();
  fill(step_shares_, 1);
  for (Block* block : {&objective_, &constraints_}) fill(block->slopes, 0);
}

void Differences::forget_curvatures() {
  for (Block* block : {&objective_, &constraints_}) fill(block->curvatures, 0);
}

// Where no columns can be grouped, both callbacks are asked at each probe in turn, so that they can
// share their work.
bool Differences::estimate(const Origin& origin, Formula formula, bool of_objective,
                           bool of_constraints) {
  if (known_ && formula == formula_ && std::ranges::equal(origin.x, x_)) return true;
  known_ = false;
  origin_ = &origin;
  formula_ = formula;
  for (Vector* each : {&x_, &near_x_, &far_x_}) copy(origin.x, *each);
  objective_.at_origin = origin.objective;
  constraints_.at_origin = origin.constraints;
  fill(slope_noises_, 0);
  fill(curvatures_, 0);

  const bool together = of_objective && constraints_.groups.rows() == length(steps_) &&
                        objective_.groups.rows() == length(steps_);
  objective_.is_swept = true;
  constraints_.is_swept = of_constraints && together;
  if (of_objective && !sweep(objective_.groups)) return false;
  objective_.is_swept = false;
  constraints_.is_swept = true;
  if (of_constraints && !together && !sweep(constraints_.groups)) return false;
  if (of_objective && problem_.is_fit()) find_parameter_scales();
  return known_ = true;
}

// A group that fails is tried variable by variable.
bool Differences::sweep(const Pattern& groups) {
  const int batch = callbacks_.batch_size(value_flags) / probes_per_group();
  for (int k = 0; k < groups.rows(); ++k) {
    if (batch * probes_per_group() > 1 && k % batch == 0)
      send_batch(groups, k, std::min(k + batch, groups.rows()));
    if (difference(groups.row(k))) continue;
    if (groups.row(k).size() == 1) return false;
    for (const int& j : groups.row(k)) {
      if (!difference({&j, 1})) return false;
    }
  }
  return true;
}

// Announces the probes that these groups will try first.
void Differences::send_batch(const Pattern& groups, int first, int end) {
  for (int k = first; k < end; ++k) {
    for (const int j : groups.row(k)) {
      steps_[j] = step_for(j);
      place_probes(j, first_side());
    }
    move_to_probes(groups.row(k));
    callbacks_.announce(near_x_, swept_flags());
    if (probes_per_group() > 1) callbacks_.announce(far_x_, swept_flags());
    move_back(groups.row(k));
  }
  callbacks_.send_batch(value_flags);
}

int Differences::swept_flags() const {
  return (objective_.is_swept ? flag_of(Quantity::objective) : 0) |
         (constraints_.is_swept ? flag_of(Quantity::constraints) : 0);
}

// Calls visit(block, entry of its by_column, row) for variable j, in the blocks that are swept.
void Differences::for_each_entry(int j, auto visit) {
  for (Block* block : {&objective_, &constraints_}) {
    const Pattern& pattern = block->by_column;
    for (int e = pattern.starts[j]; block->is_swept && e < pattern.starts[j + 1]; ++e)
      visit(*block, e, pattern.columns[e]);
  }
}

ColumnSums Differences::sums_of(int j) {
  ColumnSums sums;
  for_each_entry(j, [&](const Block& block, int e, int i) {
    const double weight = origin_->noise->weight(block.first_output + i);
    sums.noise += weight * origin_->noise->of(block.first_output + i, block.at_origin[i]);
    sums.value += weight * std::abs(block.at_origin[i]);
    sums.slope += weight * std::abs(block.slopes[block.entry_at[e]]);
    sums.curvature += weight * block.curvatures[e];
  });
  return sums;
}

double Differences::step_for(int j) {
  const double x = x_[structure_.free[j]];
  double unit = origin_->units[j];
  if (problem_.is_fit() && objective_.is_swept) {
    unit = !parameter_scales_.empty() ? std::min(unit, parameter_scale_share * parameter_scales_[j])
           : x == 0                   ? unit
                                      : first_unit_share * unit;
  }
  if (origin_->noise != nullptr)
    return noisy_step(formula_, sums_of(j), step_shares_[j] * x, step_shares_[j] * unit);
  return step_shares_[j] * relative_step(formula_) * std::max(unit, std::abs(x));
}

// A parameter with a large offset, such as a date, changes the residuals over a far shorter
// distance than its value, so a step relative to that value is too long. Two probes show this: the
// nonlinear part of the residuals' change is not small beside the linear part.
bool Differences::shortens_step(int j) {
  if (!problem_.is_fit() || !objective_.is_swept || !has_two_probes(formula_)) return false;
  double nonlinear_change = 0;
  double linear_change = 0;
  double noise = 0;
  for_each_entry(j, [&](const Block& block, int e, int i) {
    if (&block != &objective_) return;
    const double linear = block.slopes[block.entry_at[e]] * near_offsets_[j];
    nonlinear_change += std::abs(block.at_near[i] - block.at_origin[i] - linear);
    linear_change += std::abs(linear);
    noise += std::max(noise_floor_share * std::abs(block.at_origin[i]),
                      origin_->noise != nullptr ? origin_->noise->of(i, block.at_origin[i]) : 0);
  });
  if (!(nonlinear_change > most_nonlinear_share * linear_change + nonlinear_noise_margin * noise))
    return false;
  step_shares_[j] = std::max(step_reduction * step_shares_[j], least_step_share);
  return true;
}

bool Differences::difference(Group group) {
  const auto is_mismatched = [&](int j) {
    const double ratio = step_for(j) / steps_[j];
    return std::max(ratio, 1 / ratio) > step_mismatch_factor;
  };
  const bool adapts = origin_->noise != nullptr && formula_ == Formula::second_order;
  for (int repeats = 0; repeats <= most_repeats; ++repeats) {
    if (!probe(group)) {
      if (repeats == 0) return false;
      break;
    }
    const bool is_too_long = std::ranges::count_if(group, [&](int j) { return shortens_step(j); });
    if (!is_too_long && (!adapts || std::ranges::none_of(group, is_mismatched))) break;
  }
  if (origin_->noise == nullptr) return true;
  for (const int j : group) {
    const ColumnSums sums = sums_of(j);
    const double distance = std::abs(near_offsets_[j]);
    if (distance > 0) slope_noises_[j] += sums.noise / distance;
    curvatures_[j] += sums.curvature;
  }
  return true;
}

// If a function fails, the probes are placed on one side and then on the other.
bool Differences::probe(Group group) {
  for (const int j : group) steps_[j] = step_for(j);
  const Side first = first_side();
  for (const Side side : {first, first == Side::any ? Side::below : Side::any, Side::above}) {
    for (const int j : group) place_probes(j, side);
    if (!evaluate(group)) continue;
    for (const int j : group) store(j);
    return true;
  }
  failed_variable_ = structure_.free[group[0]];
  return false;
}

// The stored offsets are (x + step) - x as rounded, so that the quotient divides by the true step.
void Differences::place_probes(int j, Side side) {
  const int k = structure_.free[j];
  const double x = x_[k];
  const double step = steps_[j];
  const double above = problem_.upper[k] - x;
  const double below = x - problem_.lower[k];
  const auto offset = [&](double wanted) {
    return std::clamp(x + wanted, problem_.lower[k], problem_.upper[k]) - x;
  };
  const int probes = probes_per_group();
  if (side == Side::any && probes == 2 && std::min(above, below) >= step) {
    near_offsets_[j] = offset(step);
    far_offsets_[j] = offset(-step);
    return;
  }
  const bool up = below == 0 || (side != Side::below && above >= std::min(probes * step, below));
  const double size = std::min(step, (up ? above : below) / probes);
  near_offsets_[j] = offset(up ? size : -size);
  far_offsets_[j] = offset(up ? 2 * size : -2 * size);
}

void Differences::move_to_probes(Group group) {
  for (const int j : group) {
    const int k = structure_.free[j];
    near_x_[k] = std::clamp(x_[k] + near_offsets_[j], problem_.lower[k], problem_.upper[k]);
    far_x_[k] = std::clamp(x_[k] + far_offsets_[j], problem_.lower[k], problem_.upper[k]);
  }
}

void Differences::move_back(Group group) {
  for (const int j : group) {
    const int k = structure_.free[j];
    near_x_[k] = far_x_[k] = x_[k];
  }
}

bool Differences::evaluate(Group group) {
  move_to_probes(group);
  const auto take = [](Block& block, const Vector* values, int probe) {
    if (!block.is_swept) return true;
    if (values == nullptr) return false;
    for (int i = 0; i < length(*values); ++i) {
      if (!std::isfinite((*values)[i]) && block.has_entries[i]) return false;
    }
    (probe == 0 ? block.at_near : block.at_far) = *values;
    return true;
  };
  const View probes[] = {near_x_, far_x_};
  const Request request{std::span(probes).first(probes_per_group()),
                        {.objective = objective_.is_swept, .constraints = constraints_.is_swept}};
  const bool is_answered = callbacks_.answer(request, [&](int probe, const Answer& answer) {
    return take(objective_, answer.objective, probe) &&
           take(constraints_, answer.constraints, probe);
  });
  move_back(group);
  return is_answered;
}

// Stores the slope at 0 of the parabola through the origin and both probes, or of the line through
// the origin and one. A curvature below 2 noise / step^2 cannot be measured, and is set to that.
void Differences::store(int j) {
  const double a = near_offsets_[j];
  const double b = far_offsets_[j];
  const bool is_parabola = has_two_probes(formula_) && a != 0 && b != a && b != 0;
  for_each_entry(j, [&](Block& block, int e, int i) {
    const double value = block.at_origin[i];
    const double chord = a == 0 ? 0 : (block.at_near[i] - value) / a;
    double& slope = block.slopes[block.entry_at[e]];
    slope = is_parabola ? parabola_slope(value, a, block.at_near[i], b, block.at_far[i]) : chord;
    if (!is_parabola || origin_->noise == nullptr) return;
    const double noise = origin_->noise->of(block.first_output + i, value);
    block.curvatures[e] = 2 * std::max(std::abs((chord - slope) / a), noise / (a * a));
  });
}

// The scale of parameter j is the move that changes the residuals by the size of their terms, t =
// |r| + |J||x|. As a least-squares solution it is sum_i |J_ij| t_i / sum_i J_ij^2. It is infinite
// for a zero column, which thus gets the longest step.
void Differences::find_parameter_scales() {
  objective_.is_swept = true;
  constraints_.is_swept = false;
  const int n = length(steps_);
  residual_terms_.resize(objective_.at_origin.size());
  std::ranges::transform(objective_.at_origin, residual_terms_.begin(), absolute);
  for (int j = 0; j < n; ++j) {
    for_each_entry(j, [&](const Block& block, int e, int i) {
      residual_terms_[i] += std::abs(block.slopes[block.entry_at[e]] * x_[structure_.free[j]]);
    });
  }
  parameter_scales_.resize(n);
  for (int j = 0; j < n; ++j) {
    double product = 0;
    double squares = 0;
    for_each_entry(j, [&](const Block& block, int e, int i) {
      const double slope = block.slopes[block.entry_at[e]];
      product += std::abs(slope) * residual_terms_[i];
      squares += slope * slope;
    });
    parameter_scales_[j] = product > 0 ? product / squares : infinity;
  }
}

}  // namespace weir
