#include "verdict/solution.h"

#include <utility>

namespace weir {

void Solution::reserve(const Problem& problem) {
  values.reserve(problem.n + problem.m);
  multipliers.reserve(problem.n + problem.m);
  gradient.reserve(problem.n);
  lagrangian_gradient.reserve(problem.n);
}

void Solution::reserve_for(const Solution& other) {
  for (const auto member : {&Solution::values, &Solution::multipliers, &Solution::gradient,
                            &Solution::lagrangian_gradient, &Solution::residuals,
                            &Solution::residual_slopes, &Solution::row_slopes})
    (this->*member).reserve((other.*member).size());
}

void Solution::assign(const ScaledProblem& problem, const Point& point, View scaled_multipliers,
                      View residual) {
  const Problem& stated = problem.stated();
  const Scaling& scaling = problem.scaling();
  values.resize(stated.n + stated.m);
  multipliers.resize(stated.n + stated.m);
  objective_scaling = scaling.objective;
  const double objective_unit = 1 / scaling.objective;
  objective = point.objective * objective_unit;
  problem.for_each_index(problem.size(), [&](int k, int index) {
    values[index] = point.values[k] / scaling.factors[k];
  });
  problem.for_each_index(problem.size(), [&](int k, int index) {
    multipliers[index] = scaled_multipliers[k] * scaling.factors[k] * objective_unit;
  });
  // `gradient` is the workspace for a residual that is not given.
  gradient.resize(stated.n);
  lagrangian_gradient.assign(stated.n, 0);
  if (residual.empty()) {
    point.lagrangian_gradient(scaled_multipliers, gradient);
    residual = gradient;
  }
  problem.for_each_index(problem.n(), [&](int j, int index) {
    lagrangian_gradient[index] = residual[j] * scaling.factors[j] * objective_unit;
  });
  problem.for_each_index(problem.n(), [&](int j, int index) {
    gradient[index] = point.gradient[j] * scaling.factors[j] * objective_unit;
  });
  for (int j = 0; j < length(point.fixed_gradient); ++j)
    gradient[problem.structure().fixed[j]] = point.fixed_gradient[j];
  residuals = point.residuals;
  if (stated.is_fit() || !stated.has_objective()) assign_slopes(problem, point);

  const Structure& structure = problem.structure();
  for (int r = 0; r < length(structure.removed_rows); ++r) {
    values[stated.n + structure.removed_rows[r]] = point.removed_rows[r];
    multipliers[stated.n + structure.removed_rows[r]] = 0;
  }
  for (const int j : structure.fixed) values[j] = problem.presolve().reduction().lower[j];
  balance_fixed_variables(problem, point, false);
  if (structure.removed_rows.empty()) return;
  problem.presolve().unfold_multipliers(multipliers, objective_scaling < 0 ? -1 : 1);
  balance_fixed_variables(problem, point, true);
}

void Solution::assign_slopes(const ScaledProblem& problem, const Point& point) {
  const Vector& factors = problem.scaling().factors;
  residual_slopes.clear();
  row_slopes.clear();
  if (problem.stated().is_fit())
    point.residual_jacobian.for_each(
        [&](int, int j, double value) { residual_slopes.push_back(value * factors[j]); });
  point.jacobian.for_each([&](int i, int j, double value) {
    row_slopes.push_back(value * factors[j] / factors[problem.n() + i]);
  });
}

void Solution::balance_fixed_variables(const ScaledProblem& problem, const Point& point,
                                       bool only_callers) {
  const Problem& stated = problem.stated();
  const std::vector<int>& fixed = problem.structure().fixed;
  const auto applies = [&](int j) {
    return !only_callers || stated.lower[fixed[j]] == stated.upper[fixed[j]];
  };
  if (fixed.empty()) return;
  for (int j = 0; j < length(fixed); ++j) {
    if (applies(j)) multipliers[fixed[j]] = -point.fixed_gradient[j];
  }
  point.fixed_jacobian.for_each([&](int i, int j, double value) {
    if (applies(j)) multipliers[fixed[j]] -= value * multipliers[stated.n + i];
  });
}

}  // namespace weir
