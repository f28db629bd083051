// The sizes of the variables before any iterate could inflate them: the larger of the start and the
// unit that was chosen there. A point's "growth" is the largest ratio of a variable to that size.
#pragma once

#include "verdict/terms.h"

namespace weir {

class ModerateSizes {
 public:
  explicit ModerateSizes(const ScaledProblem& problem)
      : problem_(problem), sizes_(problem.size()), origin_(problem.n()) {}

  void begin_solve(const Point& start) {
    for (int j = 0; j < problem_.n(); ++j) sizes_[j] = problem_.units()[j];
    fill(Span(sizes_).subspan(problem_.n()), 0);
    include(start);
    set_origin(start);
    objective_size_ = 1;
    for (int j = 0; j < problem_.n(); ++j) objective_size_ += std::abs(start.gradient[j]) * size(j);
    objective_size_ /= std::abs(problem_.scaling().objective);
  }
  // From now on this point is moderate.
  void include(const Point& point) {
    for (int j = 0; j < problem_.n(); ++j)
      sizes_[j] = std::max(sizes_[j], std::abs(point.values[j]) * problem_.units()[j]);
    for (int k = problem_.n(); k < problem_.size(); ++k) {
      const SparseRow row = point.jacobian.row(k - problem_.n());
      double terms = std::abs(point.values[k]);
      for (int e = 0; e < row.size(); ++e) terms += std::abs(row.values[e]) * size(row.columns[e]);
      sizes_[k] = std::max(sizes_[k], std::max(terms, 1.0) / problem_.scaling().factors[k]);
    }
  }
  // Rays begin at the origin: the start, and later the first feasible iterate.
  void set_origin(const Point& point) {
    for (int j = 0; j < problem_.n(); ++j) origin_[j] = point.values[j] * problem_.units()[j];
  }

  // All arguments and results are in the problem's present units.
  double size(int k) const { return sizes_[k] * problem_.scaling().factors[k]; }
  double objective_size() const { return objective_size_ * std::abs(problem_.scaling().objective); }
  double origin(int j) const { return origin_[j] * problem_.scaling().factors[j]; }
  double growth(View x) const {
    double largest = 1;
    for (int j = 0; j < problem_.n(); ++j) {
      if (std::abs(x[j]) > largest * size(j)) largest = std::abs(x[j]) / size(j);
    }
    return largest;
  }

  // The same for the terms of the rows, which need not grow with x: those of log(x) stay 1.
  double growth_of_rows(const Terms& terms) const {
    double largest = 1;
    for (int k = problem_.n(); k < problem_.size(); ++k)
      largest = std::max(largest, terms.magnitude[k] / size(k));
    return largest;
  }

 private:
  const ScaledProblem& problem_;
  // In the caller's units, which never change.
  Vector sizes_;  // stacked
  Vector origin_;
  double objective_size_ = 1;
};

}  // namespace weir
