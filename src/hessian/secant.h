// The pair from which a quasi-Newton model learns: the step between two points, and the change of
// the Lagrangian's gradient, both ends being taken at the latest multipliers.
#pragma once

#include "model/model.h"

namespace weir {

class Secant {
 public:
  explicit Secant(const Model& model)
      : step(model.n()), change(model.n()), previous_(model.make_point()) {}

  void reset() { has_previous_ = false; }

  // Returns false if there is no new pair.
  bool advance(const Point& point, View multipliers) {
    const bool moved = has_previous_ && !std::ranges::equal(point.x(), previous_.x());
    if (moved) {
      point.lagrangian_gradient(multipliers, change);
      previous_.lagrangian_gradient(multipliers, step);
      add_scaled(change, -1, step);
      copy(point.x(), step);
      add_scaled(step, -1, previous_.x());
    }
    previous_ = point;
    has_previous_ = true;
    return moved;
  }

  // Powell's damping: blends the change with image = B step, so that an update keeps at least a
  // fifth of the curvature along the step, and B stays positive definite.
  void damp(View image) {
    constexpr double least_share = 0.2;
    const double measured = dot(step, change);
    const double modelled = dot(step, image);
    if (measured >= least_share * modelled) return;
    const double weight = (1 - least_share) * modelled / (modelled - measured);
    scale(change, weight);
    add_scaled(change, 1 - weight, image);
  }

  // The point that the next pair will start from, if there is one.
  const Point* origin() const { return has_previous_ ? &previous_ : nullptr; }

  Vector step;
  Vector change;

 private:
  Point previous_;
  bool has_previous_ = false;
};

}  // namespace weir
