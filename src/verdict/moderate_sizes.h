// The sizes of the variables before any iterate could inflate them: the larger of the start and the
// unit that was chosen there. A point's "growth" is the largest ratio of a variable to that size.
#pragma once

#include "evaluation/point.h"

namespace weir {

class ModerateSizes {
 public:
  explicit ModerateSizes(const ScaledProblem& problem)
      : problem_(problem), sizes_(problem.n()), origin_(problem.n()) {}

  void begin_solve(const Point& start) {
    for (int j = 0; j < problem_.n(); ++j) sizes_[j] = problem_.units()[j];
    include(start);
    set_origin(start);
  }
  // From now on this point is moderate.
  void include(const Point& point) {
    for (int j = 0; j < problem_.n(); ++j)
      sizes_[j] = std::max(sizes_[j], std::abs(point.values[j]) * problem_.units()[j]);
  }
  // Rays begin at the origin: the start, and later the first feasible iterate.
  void set_origin(const Point& point) {
    for (int j = 0; j < problem_.n(); ++j) origin_[j] = point.values[j] * problem_.units()[j];
  }

  // All arguments and results are in the problem's present units.
  double size(int j) const { return sizes_[j] * problem_.scaling().factors[j]; }
  double origin(int j) const { return origin_[j] * problem_.scaling().factors[j]; }
  double growth(View x) const {
    double largest = 1;
    for (int j = 0; j < problem_.n(); ++j) {
      if (std::abs(x[j]) > largest * size(j)) largest = std::abs(x[j]) / size(j);
    }
    return largest;
  }

 private:
  const ScaledProblem& problem_;
  // In the caller's units, which never change.
  Vector sizes_;
  Vector origin_;
};

}  // namespace weir
