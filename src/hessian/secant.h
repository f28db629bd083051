// The pair from which a quasi-Newton model learns: the step between two points, and the change of
// the Lagrangian's gradient, both ends being taken at the latest multipliers.
#pragma once

#include "model/model.h"

namespace weir {

class Secant {
 public:
  // All functions, or those that the model's plan leaves to the remainder.
  enum class Scope { lagrangian, remainder };

  explicit Secant(const Model& model, Scope scope = Scope::lagrangian);

  void reset() { has_previous_ = false; }
  // Returns false if there is no new pair, or only one that is lost in noise.
  bool advance(const Point& point, View multipliers);
  // Powell's damping: blends the change with image = B step, so that an update keeps a share of
  // the curvature along the step, and B stays positive definite.
  void damp(View image);

  // The point that the next pair will start from, if there is one.
  const Point* origin() const { return has_previous_ ? &previous_ : nullptr; }
  // 1 if the functions in scope bend in variable j, else 0.
  double mask(int j) const { return mask_.empty() ? 1 : mask_[j]; }

  Vector step;
  Vector change;

 private:
  void find_gradient(const Point& point, View multipliers, Span gradient) const;
  bool is_lost_in_noise() const;

  const Model& model_;
  View mask_;
  Point previous_;
  bool has_previous_ = false;
};

}  // namespace weir
