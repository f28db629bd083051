#include "solver/opening.h"

#include <algorithm>
#include <cmath>

#include "problem/perturb.h"

namespace weir {
namespace {

// A start is moved by this share of each variable's size.
constexpr double moved_share = 0.1;
// A variable leaves its bound by its size, but by no more than this share of its box.
constexpr double box_share = 0.25;

bool has_flat_objective(const Oracles& oracles, Iterate& start) {
  const ScaledProblem& problem = oracles.problem;
  if (problem.stated().is_fit() || max_norm(start.gradient) > 0) return false;
  if (!problem.stated().has_objective() || !oracles.hessians.is_exact()) return true;
  return oracles.hessians.evaluate(start, Vector(problem.size())) &&
         max_norm(start.hessian.lower.values) == 0;
}

struct LostSlopes {
  bool of_whole_row = false;
  bool of_blocking_row = false;  // one that is violated, or active at variables inside their bounds
  bool on_bounds = false;        // of two variables of one row
};

// A zero on the Jacobian's pattern counts as a lost slope, unless it is zero at `nearby` too.
LostSlopes find_lost_slopes(const Oracles& oracles, const Point& start, const Point* nearby) {
  const ScaledProblem& problem = oracles.problem;
  LostSlopes found;
  for (int i = 0, k = problem.n(); i < problem.m(); ++i, ++k) {
    const SparseRow row = start.jacobian.row(i);
    int lost = 0;
    int on_bounds = 0;
    for (int e = 0; e < row.size(); ++e) {
      if (row.values[e] != 0 || (nearby != nullptr && nearby->jacobian.row(i).values[e] == 0))
        continue;
      const int j = row.columns[e];
      ++lost;
      if (start.values[j] == problem.lower()[j] || start.values[j] == problem.upper()[j])
        ++on_bounds;
    }
    found.on_bounds = found.on_bounds || on_bounds > 1;
    if (lost == 0 || max_norm(row.values) > 0) continue;
    found.of_whole_row = true;
    const bool is_inside =
        start.values[k] > problem.lower()[k] && start.values[k] < problem.upper()[k];
    const bool is_violated = oracles.evaluator.violation(k, start.values[k]) > 0;
    if (is_violated || (!is_inside && lost - on_bounds > 1)) found.of_blocking_row = true;
  }
  return found;
}

// A row that holds with no slope at all is most often a complementarity, which a barrier cannot
// meet.
bool calls_for_barrier(const LostSlopes& lost) { return lost.on_bounds && !lost.of_whole_row; }

bool has_bounds(const ScaledProblem& problem) {
  const auto is_finite = [&](View bounds) {
    return std::ranges::any_of(bounds.first(problem.n()),
                               [](double each) { return std::isfinite(each); });
  };
  return is_finite(problem.lower()) || is_finite(problem.upper());
}

// A barrier alone would stay so near the corner that the products' slopes remain tiny.
void leave_bounds(const Oracles& oracles, Iterate& start) {
  Point inside = start;
  for (int j = 0; j < start.n(); ++j) {
    const double lower = oracles.problem.lower()[j];
    const double upper = oracles.problem.upper()[j];
    double& x = inside.values[j];
    const double move = std::min(std::max(1.0, std::abs(x)), box_share * (upper - lower));
    x += x == lower ? move : x == upper ? -move : 0;
  }
  if (oracles.evaluator.evaluate_with_derivatives(inside)) start.move_to(inside);
}

}  // namespace

Opening choose_opening(const Oracles& oracles, bool is_cold, Iterate& start) {
  const ScaledProblem& problem = oracles.problem;
  const Opening plain = !is_cold && oracles.hessians.is_exact() ? Opening::warm : Opening::usual;
  if (problem.m() == 0 || problem.n() == 0) return plain;
  LostSlopes lost = is_cold ? find_lost_slopes(oracles, start, nullptr) : LostSlopes();
  // A dense Jacobian also has zeros that are no slopes anywhere.
  const bool is_dense =
      start.jacobian.values.size() == static_cast<size_t>(problem.n()) * problem.m();
  if (lost.of_blocking_row || (is_dense && calls_for_barrier(lost))) {
    Point nearby = start;
    perturb(problem.lower(), problem.upper(), moved_share, 0, nearby.x());
    lost = oracles.evaluator.evaluate_with_derivatives(nearby)
               ? find_lost_slopes(oracles, start, &nearby)
               : LostSlopes();
    if (lost.of_blocking_row) start.move_to(nearby);
  }
  if (has_flat_objective(oracles, start)) return Opening::equations;
  if (lost.of_blocking_row && has_bounds(problem)) return Opening::interior;
  if (!calls_for_barrier(lost)) return plain;
  leave_bounds(oracles, start);
  return Opening::interior;
}

}  // namespace weir
