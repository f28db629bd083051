#include "model/solution.h"

#include <utility>

namespace weir {

void Solution::reserve(const Problem& problem) {
  values.reserve(problem.n + problem.m);
  multipliers.reserve(problem.n + problem.m);
  lagrangian_gradient.reserve(problem.n);
}

void Solution::assign(const Model& model, const Point& point, View scaled_multipliers) {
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
  point.lagrangian_gradient(scaled_multipliers, lagrangian_gradient);
  for (int j = model.n() - 1; j >= 0; --j) {
    const double entry = std::exchange(lagrangian_gradient[j], 0);
    lagrangian_gradient[model.caller_index(j)] = entry * scaling.factors[j] * objective_unit;
  }
  const std::vector<int>& fixed = model.structure().fixed;
  for (int j = 0; j < length(fixed); ++j) {
    values[fixed[j]] = problem.lower[fixed[j]];
    multipliers[fixed[j]] = -point.fixed_gradient[j];
  }
  point.fixed_jacobian.for_each([&](int i, int j, double value) {
    multipliers[fixed[j]] -= value * multipliers[problem.n + i];
  });
}

}  // namespace weir
