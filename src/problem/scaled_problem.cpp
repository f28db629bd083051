#include "problem/scaled_problem.h"

#include <algorithm>
#include <utility>

namespace weir {

ScaledProblem::ScaledProblem(const Problem& stated, const LinearRows& linear,
                             const Presolve& presolve, Structure structure)
    : stated_(stated),
      linear_(linear),
      presolve_(presolve),
      structure_(std::move(structure)),
      scaling_{1, Vector(size())},
      units_(n()),
      lower_(size()),
      upper_(size()) {}

void ScaledProblem::begin_solve(bool keeps_scaling) {
  keeps_linear_rows_ = false;
  has_gradient_ = stated_.uses_gradient();
  has_jacobian_ = stated_.uses_jacobian();
  keeps_scaling ? scale_bounds() : reset_scaling();
}

void ScaledProblem::reset_scaling() {
  scaling_.objective = options().maximize ? -1 : 1;
  fill(scaling_.factors, 1);
  scale_bounds();
}

void ScaledProblem::set_scaling(const Scaling& scaling) {
  scaling_ = scaling;
  scale_bounds();
}

void ScaledProblem::scale_bounds() {
  for (int j = 0; j < n(); ++j) units_[j] = 1 / scaling_.factors[j];
  has_scaled_variables_ = std::ranges::any_of(units_, [](double unit) { return unit != 1; });
  const Reduction& reduction = presolve_.reduction();
  for_each_index(size(), [&](int k, int index) {
    lower_[k] = scaling_.factors[k] * reduction.lower[index];
    upper_[k] = scaling_.factors[k] * reduction.upper[index];
  });
}

void ScaledProblem::load(View caller_x, Span x) const {
  for_each_index(n(), [&](int j, int index) {
    x[j] = clamped(scaling_.factors[j] * caller_x[index], lower_[j], upper_[j]);
  });
}

}  // namespace weir
