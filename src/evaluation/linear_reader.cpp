#include "evaluation/linear_reader.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "evaluation/differences.h"
#include "problem/perturb.h"

namespace weir {
namespace {

// A linear function is best differenced over a long step: this share of max(1, |x_j|).
constexpr double linear_step_share = 0.1;

}  // namespace

void LinearReader::read(View x, const Triplets& jacobian_positions) {
  linear_.forget();
  if (std::ranges::find(problem_.linear, true) == problem_.linear.end()) return;
  linear_.prepare(jacobian_positions);
  x_.resize(problem_.n);
  values_.resize(problem_.m);
  for (int seed = -1; seed < length(std::span(search_distances)); ++seed) {
    for (int j = 0; j < problem_.n; ++j)
      x_[j] = std::clamp(x[j], problem_.lower[j], problem_.upper[j]);
    if (seed >= 0) perturb(problem_.lower, problem_.upper, search_distances[seed], seed, x_);
    if (read_at_point()) return;
  }
}

// Only the linear rows must be finite: the others may be undefined at the point.
bool LinearReader::read_at_point() {
  const Vector* values = callbacks_.constraints(x_);
  if (values == nullptr) return false;
  for (int i = 0; i < problem_.m; ++i) values_[i] = problem_.linear[i] ? (*values)[i] : 0;
  if (!all_finite(values_)) return false;
  if (!problem_.uses_jacobian()) return read_by_differences();
  const Vector* jacobian = callbacks_.jacobian(x_);
  return jacobian != nullptr && linear_.take_jacobian(x_, values_, *jacobian);
}

// Without a Jacobian there is no presolve, so the free variables here are those of the solve.
bool LinearReader::read_by_differences() {
  const Structure structure(problem_, Reduction(problem_), {.jacobian = linear_.positions()});
  Vector units(structure.free.size());
  for (int j = 0; j < length(units); ++j) {
    units[j] = linear_step_share * std::max(1.0, std::abs(x_[structure.free[j]])) /
               relative_step(Formula::forward);
  }
  Differences differences(problem_, callbacks_, structure);
  return differences.estimate({x_, {}, values_, units}, Formula::forward, false, true) &&
         linear_.take_slopes(x_, values_, differences.constraint_slopes());
}

void LinearReader::check_at(View x) {
  if (const Vector* values = callbacks_.constraints(x)) linear_.check_values(x, *values);
  if (!problem_.uses_jacobian()) return;
  if (const Vector* jacobian = callbacks_.jacobian(x)) check_jacobian(*jacobian);
}

}  // namespace weir
