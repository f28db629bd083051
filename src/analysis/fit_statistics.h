// The covariance of a fit's parameters, s^2 (J'J)^-1, where s^2 is the sum of squares over the
// degrees of freedom. The parameters move only along the constraints and bounds that are active.
//
// It comes from the singular values of J, with its columns scaled to length 1. A parameter that has
// a component in the null space of J is undetermined, and its variance is infinite.
#pragma once

#include <vector>

#include "linalg/matrix.h"
#include "verdict/solution.h"

namespace weir {

class FitStatistics {
 public:
  // Only copies what it needs. The work is done when a result is first asked for.
  FitStatistics(const ScaledProblem& problem, bool is_noisy, const Solution& solution);

  // Whether that work is no more than an iteration's.
  bool is_cheap() const;

  // For all of the caller's variables. These throw Error if there are too many.
  View standard_errors() { return computed().errors_; }
  View covariance() { return computed().covariance_.entries(); }
  // A fit with no more residuals than free variables is likely meant as a system of equations.
  // Says so if such a fit has ended clearly above zero.
  void tell_if_no_root(Line& line, const Problem& problem, const Solution& solution) const;
  // Names what the data cannot determine, if anything.
  void describe(Line& line, const Problem& problem);

 private:
  struct Rows {
    Pattern pattern = {{0}, {}};
    Vector values = {};

    void add(SparseRow row);
    // The factor R of the rows' QR factorization, with column j divided by scales[j].
    Matrix triangle(View scales, Limits& limits) const;
  };

  FitStatistics& computed();
  Matrix free_directions(View scales, Limits& limits) const;

  int variables_;
  std::vector<int> free_;  // the caller's indices
  Rows residuals_;
  Rows active_normals_;    // the normals of the active bounds and constraints
  double squares_;         // the sum of the squared residuals
  double slope_accuracy_;  // a singular value below this share of the largest counts as zero
  int degrees_of_freedom_ = 0;
  bool is_computed_ = false;
  Vector errors_;
  Matrix covariance_;
};

}  // namespace weir
