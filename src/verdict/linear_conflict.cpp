#include "verdict/linear_conflict.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "linalg/geometric_scaling.h"
#include "subproblem/steering_lp.h"
#include "verdict/solution.h"

namespace weir {
namespace {

// Passes of geometric scaling over a RowSubset's matrix.
constexpr int subset_equilibration_passes = 10;
// A multiplier below this share of the largest is GLPK's rounding error.
constexpr double negligible_multiplier = 1e-11;
// A sum counts as zero if it is at most this share of the sum of its absolute terms.
constexpr double cancelled_share = 1e-11;

// Some linear rows, over just the variables that they have, as an equilibrated LP in the step from
// a point.
class RowSubset {
 public:
  RowSubset(const Problem& problem, const LinearRows& linear, const std::vector<int>& rows,
            View origin)
      : variables_(variables_of(linear, rows)),
        scaling_(length(rows), length(variables_), linear.limits()),
        lp_(length(variables_), length(rows)) {
    const int n = length(variables_);
    Vector violations;
    for (int j = 0; j < n; ++j) set_step_bounds(problem, j, variables_[j], origin[variables_[j]]);
    for (const int i : rows) {
      const SparseRow row = linear.matrix().row(i);
      for (const int j : row.columns)
        pattern_.columns.push_back(std::ranges::lower_bound(variables_, j) - variables_.begin());
      pattern_.starts.push_back(pattern_.nonzeros());
      matrix_.values.insert(matrix_.values.end(), row.values.begin(), row.values.end());
      const int k = n + length(violations);
      set_step_bounds(problem, k, problem.n + i, linear.value(i, origin));
      const double violation = excess(0, lp_.lower[k], lp_.upper[k]);
      const double terms = row.absolute_dot(origin) + std::abs(linear.offset(i));
      violations.push_back(violation > cancelled_share * terms ? violation : 0);
    }
    matrix_.pattern = &pattern_;
    scaling_.improve(matrix_, violations, subset_equilibration_passes);
    apply_scaling();
  }
  RowSubset(const RowSubset&) = delete;
  RowSubset& operator=(const RowSubset&) = delete;

  // Adds the step of least violation to x, and gives the rows' multipliers.
  bool solve(Limits& limits, Span x, Span multipliers) {
    const int n = lp_.n;
    Vector step(n);
    if (!SteeringLp(n, limits).solve(lp_, step, multipliers)) return false;
    for (int j = 0; j < n; ++j) x[variables_[j]] += scaling_.factors[j] * step[j];
    const double negligible = negligible_multiplier * max_norm(multipliers);
    for (int i = 0; i < length(multipliers); ++i)
      multipliers[i] *= std::abs(multipliers[i]) > negligible ? scaling_.factors[n + i] : 0;
    return true;
  }

 private:
  static std::vector<int> variables_of(const LinearRows& linear, const std::vector<int>& rows) {
    std::vector<int> all;
    for (const int i : rows) {
      const auto columns = linear.matrix().row(i).columns;
      all.insert(all.end(), columns.begin(), columns.end());
    }
    std::ranges::sort(all);
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return all;
  }

  void set_step_bounds(const Problem& problem, int k, int index, double value) {
    lp_.lower[k] = problem.lower[index] - value;
    lp_.upper[k] = problem.upper[index] - value;
  }

  void apply_scaling() {
    const Vector& factors = scaling_.factors;
    double* entry = matrix_.values.data();
    matrix_.for_each([&](int i, int j, double) { *entry++ *= factors[lp_.n + i] * factors[j]; });
    lp_.jacobian = &matrix_;
    for (int k = 0; k < lp_.size(); ++k) {
      const double factor = k < lp_.n ? 1 / factors[k] : factors[k];
      lp_.lower[k] *= factor;
      lp_.upper[k] *= factor;
      lp_.slopes[k] = max_norm(lp_.normal(k).values);
    }
  }

  std::vector<int> variables_;
  Pattern pattern_{{0}, {}};
  SparseMatrix matrix_;
  GeometricScaling scaling_;
  Linearization lp_;
};

}  // namespace

// If the budget runs out during shrink(), the last proof that was found is kept.
bool LinearConflict::find(View x, double work) {
  Rows rows;
  for (int i = 0; i < problem_.m; ++i) {
    if (linear_.contains(i)) rows.push_back(i);
  }
  point_.assign(x.begin(), x.end());
  bool found = false;
  linear_.limits().run_within(work, [&] {
    found = is_conflict(rows, x, point_);
    if (found) shrink(rows);
  });
  return found;
}

// If the rows are in conflict, leaves only those of the proof.
bool LinearConflict::is_conflict(Rows& rows, View origin, Span solution) {
  Vector multipliers(rows.size());
  linear_.limits().checkpoint(problem_.n + problem_.m);
  copy(origin, solution);
  if (!RowSubset(problem_, linear_, rows, origin).solve(linear_.limits(), solution, multipliers) ||
      !proves_conflict(rows, multipliers, solution))
    return false;
  std::erase_if(rows, [&](int i) { return weights_[problem_.n + i] == 0; });
  return true;
}

// Checks Farkas's certificate: the weighted sum of the rows must be violated everywhere within the
// bounds, by more than the rows' tolerances add up to. If so, sets weights_.
bool LinearConflict::proves_conflict(const Rows& rows, View row_weights, View x) {
  struct Sum {
    double value = 0;
    double terms = 0;
  };
  std::map<int, Sum> slopes;
  const double tolerance = loosest_tolerance(problem_.options);
  double gap = 0;
  for (int r = 0; r < length(rows); ++r) {
    const double weight = row_weights[r];
    if (weight == 0) continue;
    const int i = rows[r];
    const SparseRow row = linear_.matrix().row(i);
    const double bound = (weight > 0 ? problem_.upper : problem_.lower)[problem_.n + i];
    const double allowed = tolerance * (std::abs(bound) + row.absolute_dot(x)) +
                           epsilon * linear_.offset_terms(i) + problem_.negligible_violation();
    gap += weight * (linear_.offset(i) - bound) - std::abs(weight) * allowed;
    for (int e = 0; e < row.size(); ++e) {
      Sum& slope = slopes[row.columns[e]];
      slope.value += weight * row.values[e];
      slope.terms += std::abs(weight * row.values[e]);
    }
  }
  std::erase_if(slopes, [](const auto& entry) {
    return std::abs(entry.second.value) <= cancelled_share * entry.second.terms;
  });
  for (const auto& [j, slope] : slopes)
    gap += slope.value * (slope.value > 0 ? problem_.lower[j] : problem_.upper[j]);
  if (!(gap > 0)) return false;

  weights_.assign(problem_.n + problem_.m, 0);
  for (const auto& [j, slope] : slopes) weights_[j] = -slope.value;
  for (int r = 0; r < length(rows); ++r) weights_[problem_.n + rows[r]] = row_weights[r];
  return true;
}

// Leaves out blocks of rows, ever smaller, so that a few among many are found in few LPs.
void LinearConflict::shrink(Rows& rows) {
  Vector solution(problem_.n);
  for (int block = length(rows); block > 1;) {
    block = (std::min(block, length(rows)) + 1) / 2;
    for (int first = 0; first < length(rows) && block < length(rows);) {
      const int first_row = rows[first];
      Rows rest = rows;
      rest.erase(rest.begin() + first, rest.begin() + std::min(first + block, length(rest)));
      if (is_conflict(rest, point_, solution)) {
        rows = std::move(rest);
        first = std::ranges::lower_bound(rows, first_row) - rows.begin();
      } else {
        first += block;
      }
    }
  }
}

}  // namespace weir
