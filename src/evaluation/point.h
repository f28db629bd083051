// A point of the scaled problem, with what has been evaluated there.
#pragma once

#include "problem/scaled_problem.h"

namespace weir {

struct Point {
  int n() const { return length(gradient); }
  Span x() { return Span(values).first(n()); }
  View x() const { return View(values).first(n()); }
  Span constraints() { return Span(values).subspan(n()); }
  View constraints() const { return View(values).subspan(n()); }

  // result = grad f + J'y + z, for stacked multipliers (z, y)
  void lagrangian_gradient(View multipliers, Span result) const {
    for (int j = 0; j < n(); ++j) result[j] = gradient[j] + multipliers[j];
    jacobian.add_transposed_product(multipliers.subspan(n()), result);
  }

  // The functions are numbered: the rows, a fit's residuals, and last the objective.
  int objective_function() const { return jacobian.rows() + length(residuals); }
  // The derivatives of a row or of a residual.
  SparseRow slopes(int function) const {
    const int m = jacobian.rows();
    return function < m ? jacobian.row(function) : residual_jacobian.row(function - m);
  }

  double slope_noise(int j) const { return slope_noises.empty() ? 0 : slope_noises[j]; }

  Vector values;  // x, then the constraints
  double objective = 0;
  double violation = 0;  // v: the 1-norm of the constraints' distances to their bounds
  Vector gradient;
  SparseMatrix jacobian;
  Vector fixed_gradient;  // with respect to the fixed variables, in the caller's units
  SparseMatrix fixed_jacobian;
  // The rows that the presolve has removed, in the caller's units, and their feasibility residual.
  Vector removed_rows;
  double removed_infeasibility = 0;

  // Of a fit, and otherwise empty. The residuals are in the caller's units.
  Vector residuals;
  SparseMatrix residual_jacobian;
  Vector gradient_terms;  // |J|'|r|, in the gradient's units

  // Empty unless noisy values were differenced. For each variable: the error that the noise causes
  // in its entry of the Lagrangian's gradient, and the absolute second derivative along it.
  Vector slope_noises = {};
  Vector differenced_curvatures = {};
};

inline Point make_point(const ScaledProblem& problem) {
  const Structure& structure = problem.structure();
  return {.values = Vector(problem.size()),
          .gradient = Vector(problem.n()),
          .jacobian = SparseMatrix(structure.jacobian.pattern),
          .fixed_gradient = Vector(structure.fixed.size()),
          .fixed_jacobian = SparseMatrix(structure.fixed_jacobian.pattern),
          .removed_rows = Vector(structure.removed_rows.size()),
          .residuals = Vector(problem.stated().residual_count),
          .residual_jacobian = SparseMatrix(structure.residual_jacobian.pattern),
          .gradient_terms = Vector(problem.stated().is_fit() ? problem.n() : 0)};
}

}  // namespace weir
