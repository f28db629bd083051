#include "model/solution.h"

#include <utility>

namespace weir {

void Solution::reserve(const Problem& problem) {
  values.reserve(problem.n + problem.m);
  multipliers.reserve(problem.n + problem.m);
  gradient.reserve(problem.n);
  lagrangian_gradient.reserve(problem.n);
}

void Solution::assign(const Model& model, const Point& point, View scaled_multipliers,
                      View residual) {
  const Problem& problem = model.problem();
  const Scaling& scaling = model.scaling();
  values.resize(problem.n + problem.m);
  multipliers.resize(problem.n + problem.m);
  objective_scaling = scaling.objective;
  const double objective_unit = 1 / scaling.objective;
  objective = point.objective * objective_unit;
  for (int k = 0; k < model.size(); ++k) {
    const int index = model.caller_index(k);
    values[index] = point.values[k] / scaling.factors[k];
    multipliers[index] = scaled_multipliers[k] * scaling.factors[k] * objective_unit;
  }
  // Computed in the leading entries, and then spread out from the back.
  lagrangian_gradient.assign(problem.n, 0);
  residual.empty() ? point.lagrangian_gradient(scaled_multipliers, lagrangian_gradient)
                   : copy(residual, lagrangian_gradient);
  for (int j = model.n() - 1; j >= 0; --j) {
    const double entry = std::exchange(lagrangian_gradient[j], 0);
    lagrangian_gradient[model.caller_index(j)] = entry * scaling.factors[j] * objective_unit;
  }
  gradient.resize(problem.n);
  for (int j = 0; j < model.n(); ++j)
    gradient[model.caller_index(j)] = point.gradient[j] * scaling.factors[j] * objective_unit;
  for (int j = 0; j < length(point.fixed_gradient); ++j)
    gradient[model.structure().fixed[j]] = point.fixed_gradient[j];
  noise = model.may_be_noise_limited() ? model.noise().of_objective() : 0;
  residuals = point.residuals;
  if (problem.is_fit()) assign_fit(model, point);

  const Structure& structure = model.structure();
  for (int r = 0; r < length(structure.removed_rows); ++r) {
    values[problem.n + structure.removed_rows[r]] = point.removed_rows[r];
    multipliers[problem.n + structure.removed_rows[r]] = 0;
  }
  for (const int j : structure.fixed) values[j] = model.presolve().reduction().lower[j];
  balance_fixed_variables(model, point, false);
  if (structure.removed_rows.empty()) return;
  model.presolve().unfold_multipliers(multipliers, objective_scaling < 0 ? -1 : 1);
  balance_fixed_variables(model, point, true);
}

void Solution::assign_fit(const Model& model, const Point& point) {
  const Vector& factors = model.scaling().factors;
  residual_slopes.clear();
  row_slopes.clear();
  point.residual_jacobian.for_each(
      [&](int, int j, double value) { residual_slopes.push_back(value * factors[j]); });
  point.jacobian.for_each([&](int i, int j, double value) {
    row_slopes.push_back(value * factors[j] / factors[model.n() + i]);
  });
}

void Solution::balance_fixed_variables(const Model& model, const Point& point, bool only_callers) {
  const Problem& problem = model.problem();
  const std::vector<int>& fixed = model.structure().fixed;
  const auto applies = [&](int j) {
    return !only_callers || problem.lower[fixed[j]] == problem.upper[fixed[j]];
  };
  if (fixed.empty()) return;
  for (int j = 0; j < length(fixed); ++j) {
    if (applies(j)) multipliers[fixed[j]] = -point.fixed_gradient[j];
  }
  point.fixed_jacobian.for_each([&](int i, int j, double value) {
    if (applies(j)) multipliers[fixed[j]] -= value * multipliers[problem.n + i];
  });
}

}  // namespace weir
