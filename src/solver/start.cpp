#include "solver/start.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "problem/perturb.h"
#include "solver/centering.h"

namespace weir {
namespace {

bool find_start_inside_rows(ScaledProblem& problem, const Oracles& oracles, View caller_x,
                            Point& point) {
  Centering centering(oracles);
  problem.load(caller_x, point.x());
  if (problem.linear_rows().any()) {
    problem.keep_linear_rows(centering.move_inside_linear_rows(point));
    if (!problem.keeps_linear_rows()) return false;
    if (oracles.evaluator.evaluate_with_derivatives(point)) return true;
  }
  if (problem.m() > 0 && centering.move_until_evaluated(point)) return true;
  problem.keep_linear_rows(false);
  return false;
}

}  // namespace

void move_downhill(const ScaledProblem& problem, double share, Point& point) {
  for (int j = 0; j < problem.n(); ++j) {
    double& x = point.values[j];
    const double slope = point.gradient[j];
    if (slope == 0) continue;
    const double room = slope > 0 ? x - problem.lower()[j] : problem.upper()[j] - x;
    x -= std::copysign(std::min(share * std::max(1.0, std::abs(x)), room / 2), slope);
  }
}

bool find_start(ScaledProblem& problem, const Oracles& oracles, View caller_x, Point& point) {
  problem.load(caller_x, point.x());
  if (oracles.evaluator.evaluate_with_derivatives(point)) return true;
  if (problem.stated().m > 0 && problem.n() > 0 &&
      find_start_inside_rows(problem, oracles, caller_x, point))
    return true;
  for (int seed = 0; seed < length(std::span(search_distances)); ++seed) {
    problem.load(caller_x, point.x());
    perturb(problem.lower(), problem.upper(), search_distances[seed], seed, point.x());
    if (oracles.evaluator.evaluate_with_derivatives(point)) return true;
  }
  return false;
}

}  // namespace weir
