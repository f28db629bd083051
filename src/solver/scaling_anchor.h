// The sizes of the problem where its scaling was chosen. While a warm start shows the same sizes,
// the scaling is kept: a new choice would cost as much as an iteration, and often a Hessian.
#pragma once

#include <array>

#include "evaluation/point.h"

namespace weir {

class ScalingAnchor {
 public:
  // The point is in the units that have been chosen for it.
  void set(const Problem& problem, const Point& point) {
    sizes_ = sizes_at(point);
    is_set_ = is_automatic(problem);
  }
  void forget() { is_set_ = false; }

  bool is_for(const Problem& problem) const { return is_set_ && is_automatic(problem); }
  bool holds_at(const Point& point) const {
    constexpr double largest_change = 10;
    return std::ranges::equal(sizes_, sizes_at(point), [](double before, double now) {
      return now <= largest_change * before && before <= largest_change * now;
    });
  }

 private:
  // Without an exact Hessian, a variable's unit also sets the steps of differences and of probes,
  // and so must be checked for each variable.
  static bool is_automatic(const Problem& problem) {
    return problem.uses_hessian() && problem.uses_gradient() && problem.uses_jacobian() &&
           problem.scaling.empty() && problem.objective_scaling == 0 &&
           problem.options.nlp_scaling_method != "none";
  }
  // The largest entries show what has grown, and the sums what has shrunk throughout.
  static std::array<double, 6> sizes_at(const Point& point) {
    return {max_norm(point.x()),
            one_norm(point.x()),
            max_norm(point.gradient),
            std::abs(point.objective),
            max_norm(point.jacobian.values),
            one_norm(point.jacobian.values)};
  }

  std::array<double, 6> sizes_ = {};
  bool is_set_ = false;
};

}  // namespace weir
