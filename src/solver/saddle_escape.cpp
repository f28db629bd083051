#include "solver/saddle_escape.h"

namespace weir {

SaddleEscape::SaddleEscape(Model& model, bool dense)
    : model_(model), saddle_(model.make_point()), multipliers_(model.size()) {
  if (dense) {
    dense_.emplace(model);
  } else {
    sparse_.emplace(model);
  }
}

// Evaluating the solution again is answered from the callbacks' memory.
bool SaddleEscape::step_off(const Solution& solution, Point& below) {
  model_.load(solution.values, saddle_);
  model_.load_multipliers(solution.multipliers, multipliers_);
  if (!model_.evaluate_with_derivatives(saddle_)) return false;
  const View direction =
      dense_ ? dense_->find(saddle_, multipliers_) : sparse_.value().find(saddle_, multipliers_);
  if (direction.empty()) return false;
  const auto lagrangian = [&](const Point& at) {
    return at.objective + dot(multipliers_, at.values);
  };
  for (const double size : {1.0, -1.0, 1e-1, -1e-1, 1e-2, -1e-2}) {
    if (size < 0 && dense_) continue;  // That search has chosen the sign.
    if (model_.evaluate(saddle_, size, direction, below) &&
        lagrangian(below) < lagrangian(saddle_) && model_.differentiate(below)) {
      return true;
    }
  }
  return false;
}

}  // namespace weir
