#include "solver/saddle_escape.h"

#include "subproblem/negative_curvature.h"
#include "subproblem/sparse_curvature.h"

namespace weir {
namespace {

// The step lengths that are tried along a direction of negative curvature, in this order.
constexpr double escape_step_lengths[] = {1.0, -1.0, 1e-1, -1e-1, 1e-2, -1e-2};

}  // namespace

SaddleEscape::SaddleEscape(const Oracles& oracles, bool dense)
    : problem_(oracles.problem),
      evaluator_(oracles.evaluator),
      saddle_(oracles.hessians.make_iterate()),
      multipliers_(oracles.problem.size()) {
  if (dense) {
    search_ = std::make_unique<NegativeCurvature>(oracles);
  } else {
    search_ = std::make_unique<SparseCurvature>(oracles);
  }
}

// Evaluating the solution again is answered from the callbacks' cache.
bool SaddleEscape::step_off(const Solution& solution, Point& below) {
  problem_.load(solution.values, saddle_.x());
  evaluator_.load_multipliers(solution.multipliers, multipliers_);
  if (!evaluator_.evaluate_with_derivatives(saddle_)) return false;
  const View direction = search_->find(saddle_, multipliers_);
  if (direction.empty()) return false;
  const auto lagrangian = [&](const Point& at) {
    return at.objective + dot(multipliers_, at.values);
  };
  for (const double size : escape_step_lengths) {
    if (size < 0 && !search_->sign_is_arbitrary()) continue;
    if (evaluator_.evaluate(saddle_, size, direction, below) &&
        lagrangian(below) < lagrangian(saddle_) && evaluator_.differentiate(below)) {
      return true;
    }
  }
  return false;
}

}  // namespace weir
