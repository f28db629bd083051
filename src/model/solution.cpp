#include "model/solution.h"

namespace weir {

void Solution::assign(const Model& model, const Point& point, View scaled_multipliers) {
  const Problem& problem = model.problem();
  const Scaling& scaling = model.scaling();
  values.resize(problem.n + problem.m);
  multipliers.resize(problem.n + problem.m);
  maximized = scaling.objective < 0;
  const double objective_unit = 1 / scaling.objective;
  objective = point.objective * objective_unit;
  for (int k = 0; k < model.size(); ++k) {
    const int index = model.caller_index(k);
    values[index] = point.values[k] / scaling.factors[k];
    multipliers[index] = scaled_multipliers[k] * scaling.factors[k] * objective_unit;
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
