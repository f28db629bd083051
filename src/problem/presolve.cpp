#include "problem/presolve.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>
#include <utility>

namespace weir {
namespace {

constexpr int never_fixed = std::numeric_limits<int>::max();
constexpr int most_rounds = 10;
// When a variable's bounds change, its rows of up to this length are examined again at once. A
// longer row waits for the next round, unless it has become a singleton, so that time stays linear.
constexpr int short_row = 16;
// Sums are equal within this share of their terms.
constexpr double sum_rounding = 16 * epsilon;
// A row is left alone if the rounding error of its offset is above this share of the violation that
// tol allows.
constexpr double offset_error_share = 0.1;
constexpr double work_per_entry = 20;  // for Limits::checkpoint

}  // namespace

void Presolve::undo() {
  reduction_.reset(problem_);
  removals_.clear();
  has_seen_contradiction_ = false;
}

void Presolve::run() {
  undo();
  // Differences cannot give the multipliers of the variables that it would fix.
  if (!linear_.any() || !problem_.options.presolve || !problem_.uses_gradient() ||
      !problem_.uses_jacobian())
    return;
  prepare();
  has_changed_ = true;
  for (int round = 0; has_changed_ && round < most_rounds; ++round) {
    has_changed_ = false;
    for (int i = 0; i < problem_.m; ++i) queue_.push_back(i);
    is_queued_.assign(problem_.m, true);
    examine_queued_rows();
    merge_duplicates();
  }
}

void Presolve::prepare() {
  const SparseMatrix& matrix = linear_.matrix();
  transpose(*matrix.pattern, problem_.n, rows_of_, entry_at_);
  fixed_by_.assign(problem_.n, never_fixed);
  free_counts_.assign(problem_.m, 0);
  matrix.for_each([&](int i, int, double value) { free_counts_[i] += value != 0 ? 1 : 0; });
  queue_.clear();
}

bool Presolve::is_candidate(int i) const {
  if (!linear_.contains(i) || reduction_.is_removed[i]) return false;
  double size = 1;
  for (const double bound : {problem_.lower[problem_.n + i], problem_.upper[problem_.n + i]})
    size = std::isfinite(bound) ? std::max(size, std::abs(bound)) : size;
  return epsilon * linear_.offset_terms(i) <= offset_error_share * problem_.options.tol * size;
}

void Presolve::examine_queued_rows() {
  // NOLINTNEXTLINE(modernize-loop-convert): examining a row may queue more.
  for (size_t next = 0; next < queue_.size(); ++next) {
    const int i = queue_[next];
    is_queued_[i] = false;
    if (is_candidate(i)) examine(i);
  }
  queue_.clear();
}

Presolve::Activity Presolve::activity_of(int i) const {
  const SparseRow row = linear_.matrix().row(i);
  linear_.limits().checkpoint(work_per_entry * row.size());
  Activity activity{.constant = linear_.offset(i), .terms = std::abs(linear_.offset(i))};
  for (int e = 0; e < row.size(); ++e) {
    if (row.values[e] == 0) continue;
    const int j = row.columns[e];
    const double at_lower = row.values[e] * reduction_.lower[j];
    const double at_upper = row.values[e] * reduction_.upper[j];
    if (is_free(j)) {
      const auto [least, most] = std::minmax(at_lower, at_upper);
      activity.least += least;
      activity.most += most;
      activity.least_terms += std::abs(least);
      activity.most_terms += std::abs(most);
      activity.last_free = e;
    } else {
      activity.constant += at_lower;
      activity.terms += std::abs(at_lower);
    }
  }
  return activity;
}

void Presolve::examine(int i) {
  const Activity activity = activity_of(i);
  const double lower = reduction_.lower[problem_.n + i] - activity.constant;
  const double upper = reduction_.upper[problem_.n + i] - activity.constant;
  const auto rounding = [&](double terms) {
    return std::isfinite(terms) ? sum_rounding * (activity.terms + terms) : 0;
  };
  const double low_rounding = rounding(activity.least_terms);
  const double high_rounding = rounding(activity.most_terms);
  const double overshoot =
      std::max(activity.least - low_rounding - upper, lower - activity.most - high_rounding);
  if (overshoot > problem_.negligible_violation()) {
    has_seen_contradiction_ = true;
  } else if (free_counts_[i] == 0 || (activity.least >= lower && activity.most <= upper)) {
    reduction_.is_removed[i] = true;
  } else if (activity.least + low_rounding >= upper) {
    fix_by_forcing_row(i, false);
  } else if (activity.most - high_rounding <= lower) {
    fix_by_forcing_row(i, true);
  } else if (free_counts_[i] == 1) {
    const SparseRow row = linear_.matrix().row(i);
    pass_bounds(i, row.columns[activity.last_free], row.values[activity.last_free],
                activity.constant, activity.terms);
  }
}

// Row i can only just meet its lower bound, or its upper, so each of its free variables is fixed on
// the bound that achieves this.
void Presolve::fix_by_forcing_row(int i, bool to_lower) {
  removals_.push_back({i, -1, 0, to_lower, !to_lower});
  reduction_.is_removed[i] = true;
  const SparseRow row = linear_.matrix().row(i);
  for (int e = 0; e < row.size(); ++e) {
    const int j = row.columns[e];
    if (row.values[e] == 0 || !is_free(j)) continue;
    const bool rises = (row.values[e] > 0) == to_lower;
    reduction_.lower[j] = reduction_.upper[j] = rises ? reduction_.upper[j] : reduction_.lower[j];
    note_change(j);
  }
}

// Replaces row i = ratio * target + constant by bounds on the target, a variable or a row. `terms`
// is the sum of the constant's absolute terms.
void Presolve::pass_bounds(int i, int target, double ratio, double constant, double terms) {
  double lower = (reduction_.lower[problem_.n + i] - constant) / ratio;
  double upper = (reduction_.upper[problem_.n + i] - constant) / ratio;
  if (ratio < 0) std::swap(lower, upper);
  if (!(lower < infinity && upper > -infinity)) return;
  double& target_lower = reduction_.lower[target];
  double& target_upper = reduction_.upper[target];
  const Removal removal{i, target, ratio, lower > target_lower, upper < target_upper};
  lower = std::max(lower, target_lower);
  upper = std::min(upper, target_upper);
  const double rounding =
      sum_rounding * (terms / std::abs(ratio) + std::min(std::abs(lower), std::abs(upper)));
  if (std::isfinite(upper - lower) && upper - lower <= rounding) {
    if (lower - upper > rounding) return void(has_seen_contradiction_ = true);
    lower = upper = removal.gave_lower ? std::max(upper, target_lower) : lower;
  }
  target_lower = lower;
  target_upper = upper;
  removals_.push_back(removal);
  reduction_.is_removed[i] = true;
  if (!removal.gave_lower && !removal.gave_upper) return;
  has_changed_ = true;
  if (target < problem_.n) note_change(target);
}

// The latest removal has narrowed the bounds of this variable.
void Presolve::note_change(int j) {
  has_changed_ = true;
  if (!is_free(j)) fixed_by_[j] = length(removals_) - 1;
  // A variable in many rows may be narrowed by each of them; visiting them all each time would take
  // quadratic time.
  if (is_free(j) && length(rows_of_.row(j)) > short_row) return;
  for (int k = rows_of_.starts[j]; k < rows_of_.starts[j + 1]; ++k) {
    if (linear_.matrix().values[entry_at_[k]] == 0) continue;
    const int i = rows_of_.columns[k];
    if (!is_free(j)) --free_counts_[i];
    const bool is_short = linear_.matrix().row(i).size() <= short_row;
    if (is_queued_[i] || !(is_short || (!is_free(j) && free_counts_[i] <= 1))) continue;
    is_queued_[i] = true;
    queue_.push_back(i);
  }
}

// Sorting by signature makes multiples of a row its neighbours.
void Presolve::merge_duplicates() {
  constexpr size_t hash_multiplier = 0x9e3779b97f4a7c15;
  signatures_.clear();
  for (int i = 0; i < problem_.m; ++i) {
    if (!is_candidate(i) || free_counts_[i] < 2) continue;
    const SparseRow row = linear_.matrix().row(i);
    linear_.limits().checkpoint(work_per_entry * row.size());
    Signature signature{0, 0, i};
    double first = 0;
    for (int e = 0; e < row.size(); ++e) {
      if (row.values[e] == 0 || !is_free(row.columns[e])) continue;
      if (first == 0) first = row.values[e];
      signature.columns = (signature.columns + row.columns[e] + 1) * hash_multiplier;
      signature.shape += row.values[e] / first * std::sqrt(row.columns[e] + 2.0);
    }
    if (std::isfinite(signature.shape)) signatures_.push_back(signature);
  }
  std::ranges::sort(signatures_, {}, [](const Signature& each) {
    return std::tuple(each.columns, each.shape, each.row);
  });
  for (int next = 1, kept = 0; next < length(signatures_); ++next) {
    const int i = signatures_[next].row;
    const int target = signatures_[kept].row;
    const bool is_alike = signatures_[next].columns == signatures_[kept].columns;
    const double ratio = is_alike ? ratio_of(i, target) : 0;
    if (ratio == 0) {
      kept = next;
      continue;
    }
    const Activity own = activity_of(i);
    const Activity other = activity_of(target);
    pass_bounds(i, problem_.n + target, ratio, own.constant - ratio * other.constant,
                own.terms + std::abs(ratio) * other.terms);
  }
}

// The ratio of row i to the other row over the free variables, or 0 if it is no multiple of it.
double Presolve::ratio_of(int i, int other) const {
  const SparseRow row = linear_.matrix().row(i);
  const SparseRow base = linear_.matrix().row(other);
  const auto skip = [&](const SparseRow& of, int& e) {
    while (e < of.size() && (of.values[e] == 0 || !is_free(of.columns[e]))) ++e;
    return e < of.size();
  };
  double ratio = 0;
  for (int e = 0, f = 0; skip(row, e) && skip(base, f); ++e, ++f) {
    if (ratio == 0) ratio = row.values[e] / base.values[f];
    const double error = std::abs(row.values[e] - ratio * base.values[f]);
    if (row.columns[e] != base.columns[f] || !(error <= sum_rounding * std::abs(row.values[e])))
      return 0;
  }
  return free_counts_[i] == free_counts_[other] ? ratio : 0;
}

void Presolve::fold_multipliers(Span multipliers) const {
  for (const Removal& removal : removals_) {
    if (removal.target >= 0)
      multipliers[removal.target] += removal.ratio * multipliers[problem_.n + removal.row];
  }
}

// Adds to the multiplier of row i. Those of the variables that were fixed by this removal or before
// change so that the Lagrangian's gradient stays the same.
void Presolve::add_multiplier(int i, double change, int removal, Span multipliers) const {
  multipliers[problem_.n + i] += change;
  const SparseRow row = linear_.matrix().row(i);
  for (int e = 0; e < row.size(); ++e) {
    if (fixed_by_[row.columns[e]] <= removal) multipliers[row.columns[e]] -= row.values[e] * change;
  }
}

// The smallest multiplier of a forcing row for which each variable that it fixed has a multiplier
// of the right sign for its bound.
double Presolve::forcing_multiplier(int removal, View multipliers, double sense) const {
  const double sign = removals_[removal].gave_upper ? sense : -sense;
  const SparseRow row = linear_.matrix().row(removals_[removal].row);
  double size = 0;
  for (int e = 0; e < row.size(); ++e) {
    if (fixed_by_[row.columns[e]] == removal)
      size = std::max(size, sign * multipliers[row.columns[e]] / row.values[e]);
  }
  return sign * size;
}

void Presolve::unfold_multipliers(Span multipliers, double sense) const {
  for (int index = length(removals_) - 1; index >= 0; --index) {
    const Removal& removal = removals_[index];
    if (removal.target < 0) {
      add_multiplier(removal.row, forcing_multiplier(index, multipliers, sense), index,
                     multipliers);
      continue;
    }
    const double multiplier = multipliers[removal.target];
    if (!(sense * multiplier > 0 ? removal.gave_upper : removal.gave_lower)) continue;
    add_multiplier(removal.row, multiplier / removal.ratio, index, multipliers);
    if (removal.target >= problem_.n)
      add_multiplier(removal.target - problem_.n, -multiplier, index, multipliers);
    multipliers[removal.target] = 0;
  }
}

}  // namespace weir
