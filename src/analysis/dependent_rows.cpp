#include "analysis/dependent_rows.h"

#include <utility>

namespace weir {
namespace {

// Gradients are dependent if a combination leaves less than this share of its largest term.
constexpr double dependent_share = 1e-5;
// A gradient takes part if its term is above this share of the largest.
constexpr double taking_part_share = 1e-3;
// A row or variable is active within this share of max(1, |value|) from a bound, or beyond it.
constexpr double active_distance_share = 1e-6;
// Gram-Schmidt is left out if it would take more work, or more entries, than this.
constexpr double most_rank_work = 1e8;
constexpr double most_rank_entries = 4e6;
constexpr int most_dependent_named = 8;

bool is_at_a_bound(const ScaledProblem& problem, const Point& point, int k) {
  const double value = point.values[k];
  return std::min(value - problem.lower()[k], problem.upper()[k] - value) <=
         active_distance_share * std::max(1.0, std::abs(value));
}

// The active indices, rows first, that these weights show to be dependent; or none.
std::vector<int> dependent_under(const ScaledProblem& problem, const Point& point, View weights) {
  const int n = problem.n();
  Vector sum(n);
  Vector terms(problem.size());
  for (int k = 0; k < problem.size(); ++k) {
    if (!is_at_a_bound(problem, point, k)) continue;
    if (k < n) {
      sum[k] = weights[k];
      terms[k] = std::abs(weights[k]);
    } else {
      const SparseRow row = point.jacobian.row(k - n);
      row.add_to(sum, weights[k]);
      terms[k] = std::abs(weights[k]) * max_norm(row.values);
    }
  }
  const double largest = max_norm(terms);
  std::vector<int> members;
  if (!(max_norm(sum) < dependent_share * largest)) return members;
  for (int turn = 0; turn < problem.size(); ++turn) {
    const int k = (n + turn) % problem.size();
    if (terms[k] > taking_part_share * largest) members.push_back(k);
  }
  return members;
}

// Stacked weights for the first active row that depends on earlier ones, or zeros. Each vector
// holds a gradient, and after it the combination of rows that it has become.
Vector weights_from_rank(const ScaledProblem& problem, const Point& point) {
  const int n = problem.n();
  std::vector<int> rows;
  for (int i = 0; i < problem.m(); ++i) {
    if (is_at_a_bound(problem, point, n + i) && max_norm(point.jacobian.row(i).values) > 0)
      rows.push_back(i);
  }
  Vector weights(problem.size());
  const int count = std::min(length(rows), n + 1);
  const double entries = static_cast<double>(count) * (n + count);
  if (entries > most_rank_entries || entries * count > most_rank_work) return weights;
  std::vector<Vector> basis;
  for (int r = 0; r < count; ++r) {
    problem.limits().checkpoint(entries);
    Vector next(n + count);
    const Span gradient = Span(next).first(n);
    point.jacobian.row(rows[r]).add_to(gradient, 1);
    next[n + r] = 1;
    const double size = max_norm(gradient);
    for (const Vector& earlier : basis) add_scaled(next, -dot(gradient, earlier), earlier);
    if (max_norm(gradient) < dependent_share * size) {
      for (int c = 0; c <= r; ++c) weights[n + rows[c]] = next[n + c];
      break;
    }
    scale(next, 1 / two_norm(gradient));
    basis.push_back(std::move(next));
  }
  return weights;
}

}  // namespace

Line find_dependent_rows(const ScaledProblem& problem, const Point& point, View multipliers) {
  std::vector<int> members = dependent_under(problem, point, multipliers);
  if (members.empty()) members = dependent_under(problem, point, weights_from_rank(problem, point));
  Line line;
  for (int named = 0; named < std::min(length(members), most_dependent_named); ++named) {
    const int k = members[named];
    line << (named == 0 ? "the gradients of these depend on one another here: " : ", ")
         << (k < problem.n() ? "a bound of " : "")
         << problem.stated().label(problem.caller_index(k)).view();
  }
  if (length(members) > most_dependent_named)
    line << ", and " << length(members) - most_dependent_named << " more";
  return line;
}

}  // namespace weir
