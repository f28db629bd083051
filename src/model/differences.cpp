#include "model/differences.h"

namespace weir {

Differences::Differences(const Problem& problem, Callbacks& callbacks, const Structure& structure)
    : problem_(problem),
      callbacks_(callbacks),
      structure_(structure),
      near_{Vector(structure.free.size()), 0, Vector(problem.m)},
      far_(near_),
      x_(problem.n),
      estimate_{Vector(structure.free.size()), Vector(structure.jacobian.pattern.nonzeros())} {
  transpose(structure.jacobian.pattern, length(structure.free), by_column_, entry_at_);
  group_columns();
}

// Greedy colouring. A row's count of groups in use from 0 on lets a dense row cost linear time.
void Differences::group_columns() {
  const int n = by_column_.rows();
  std::vector<std::vector<int>> later_groups(problem_.m);
  std::vector<int> leading_groups(problem_.m, 0);
  std::vector<int> barred_for(n + 1, -1);
  Triplets members;
  int count = 0;
  for (int j = 0; j < n; ++j) {
    int group = 0;
    for (const int i : by_column_.row(j)) {
      callbacks_.limits().setup_checkpoint(1 + length(later_groups[i]));
      group = std::max(group, leading_groups[i]);
      for (const int used : later_groups[i]) barred_for[used] = j;
    }
    while (barred_for[group] == j) ++group;
    for (const int i : by_column_.row(j)) {
      later_groups[i].push_back(group);
      while (std::erase(later_groups[i], leading_groups[i]) > 0) ++leading_groups[i];
    }
    members.add(group, j);
    count = std::max(count, group + 1);
  }
  std::vector<int> unused;
  groups_ = compress(members, count, n, unused);
}

double Differences::relative_step(Formula formula) {
  if (formula == Formula::forward) return std::sqrt(epsilon);
  return (formula == Formula::wide ? 2 : 1) * std::cbrt(epsilon);
}

// Without groups, both functions are asked at each probe in turn, so that they can share work.
const Differences::Estimate* Differences::estimate(const Origin& origin, Formula formula,
                                                   bool of_objective, bool of_constraints) {
  if (known_ && formula == formula_ && std::ranges::equal(origin.x, x_)) return &estimate_;
  known_ = false;
  copy(origin.x, x_);
  const int n = by_column_.rows();
  const bool together = of_objective && groups_.rows() == n;
  for (int j = 0; of_objective && j < n; ++j) {
    if (!difference({origin, formula, true, of_constraints && together}, {&j, 1})) return nullptr;
  }
  for (int k = 0; of_constraints && !together && k < groups_.rows(); ++k) {
    const Sweep sweep{origin, formula, false, true};
    if (difference(sweep, groups_.row(k))) continue;
    if (groups_.row(k).size() == 1) return nullptr;
    for (const int& j : groups_.row(k)) {
      if (!difference(sweep, {&j, 1})) return nullptr;
    }
  }
  known_ = true;
  formula_ = formula;
  return &estimate_;
}

bool Differences::difference(const Sweep& sweep, Group group) {
  const bool two_probes = sweep.formula != Formula::forward;
  for (const int side : {0, -1, 1}) {
    for (const int j : group) place_probes(sweep, j, side);
    if (!evaluate(sweep, group, near_) || (two_probes && !evaluate(sweep, group, far_))) continue;
    for (const int j : group) store(sweep, j);
    return true;
  }
  failed_variable_ = structure_.free[group[0]];
  return false;
}

// Side 0 is any. The offsets are those that the sums really have, after rounding.
void Differences::place_probes(const Sweep& sweep, int j, int side) {
  const int k = structure_.free[j];
  const double x = x_[k];
  const double step = relative_step(sweep.formula) * std::max(sweep.origin.units[j], std::abs(x));
  const double above = problem_.upper[k] - x;
  const double below = x - problem_.lower[k];
  const auto offset = [&](double wanted) {
    return std::clamp(x + wanted, problem_.lower[k], problem_.upper[k]) - x;
  };
  const int probes = sweep.formula == Formula::forward ? 1 : 2;
  if (side == 0 && probes == 2 && std::min(above, below) >= step) {
    near_.offsets[j] = offset(step);
    far_.offsets[j] = offset(-step);
    return;
  }
  const bool up = below == 0 || (side < 0 ? false : above >= std::min(probes * step, below));
  const double size = std::min(step, (up ? above : below) / probes);
  near_.offsets[j] = offset(up ? size : -size);
  far_.offsets[j] = offset(up ? 2 * size : -2 * size);
}

bool Differences::evaluate(const Sweep& sweep, Group group, Probe& probe) {
  for (const int j : group) {
    const int k = structure_.free[j];
    x_[k] = std::clamp(x_[k] + probe.offsets[j], problem_.lower[k], problem_.upper[k]);
  }
  const auto usable = [](const Vector* answer) { return answer != nullptr && all_finite(*answer); };
  const Vector* objective = sweep.objective ? callbacks_.objective(x_) : nullptr;
  const Vector* constraints = sweep.constraints ? callbacks_.constraints(x_) : nullptr;
  for (const int j : group) x_[structure_.free[j]] = sweep.origin.x[structure_.free[j]];
  if ((sweep.objective && !usable(objective)) || (sweep.constraints && constraints == nullptr))
    return false;
  for (int i = 0; sweep.constraints && i < problem_.m; ++i) {
    if (!std::isfinite((*constraints)[i]) && !structure_.jacobian.pattern.row(i).empty())
      return false;
  }
  if (objective != nullptr) probe.objective = objective->front();
  if (constraints != nullptr) probe.constraints = *constraints;
  return true;
}

// The slope at 0 of the parabola through the origin and both probes, or of the line through one.
void Differences::store(const Sweep& sweep, int j) {
  const double a = near_.offsets[j];
  const double b = far_.offsets[j];
  const auto slope = [&](double at_origin, double at_a, double at_b) {
    if (a == 0) return 0.0;
    if (sweep.formula == Formula::forward || b == a) return (at_a - at_origin) / a;
    return parabola_slope(at_origin, a, at_a, b, at_b);
  };
  if (sweep.objective)
    estimate_.gradient[j] = slope(sweep.origin.objective, near_.objective, far_.objective);
  for (int e = by_column_.starts[j]; sweep.constraints && e < by_column_.starts[j + 1]; ++e) {
    const int i = by_column_.columns[e];
    estimate_.jacobian[entry_at_[e]] =
        slope(sweep.origin.constraints[i], near_.constraints[i], far_.constraints[i]);
  }
}

}  // namespace weir
