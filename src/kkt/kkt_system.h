// The sparse KKT system of a Newton step, with a diagonal D >= 0 on variables and on rows' slacks:
//
//     [ H + D_x + delta W    J' ] [dx]
//     [ J                   -E  ] [dy],    E = gamma + delta_c + 1 / (D_s + delta).
//
// An equality has D_s = infinity, and gamma is the caller's dual regularization. The primal
// regularization delta is raised until the inertia is (n, m, 0), so that the step is a descent
// direction. The diagonal W is 1, or less for a large variable, which would otherwise hardly move.
// delta_c is a further dual regularization for dependent rows. One rule, regularize(), raises them.
// The factors may be of a perturbed matrix, so solves are refined iteratively (kkt_refinement.cpp).
//
// H may have a limited-memory remainder. Its outer products are never formed, but enter through
// the Sherman-Morrison-Woodbury formula.
#pragma once

#include <optional>

#include "hessian/curvature.h"
#include "linalg/eigen.h"
#include "linalg/symmetric_solver.h"

namespace weir {

class KktSystem {
 public:
  explicit KktSystem(const Oracles& oracles);

  void reset(bool warm = false);
  // As in SymmetricSolver.
  void prepare() { solver_.prepare(problem_.n()); }
  void prepare_pivoting() { solver_.prepare_pivoting(); }
  // Gives up speed for accuracy, until the next reset().
  void pivot_stably();
  // Forbids what may have made the latest factors those of a perturbed matrix, until the next
  // reset(). Returns false if there was nothing.
  bool forbid_perturbation();
  // Restarts the search for delta, for a Hessian that is unrelated to the earlier ones.
  void forget_delta();

  // Takes J at an iterate, and evaluates H there. Returns false as Curvature::update() does.
  bool load(Iterate& iterate, View multipliers, double objective_weight = 1);
  // Takes J, and makes H zero.
  void load_without_hessian(const Point& point);
  // Takes J alone.
  void load_jacobian(const Point& point);
  // Takes this lower triangle for H.
  void load_hessian(const SparseMatrix& lower);
  // Adds weight / max(1, |x_j|)^2 to H's diagonal, in place of what was added since H was loaded.
  void set_proximal_weight(double weight, View x);

  // The same with any diagonal; an empty one is zero.
  void set_proximal_diagonal(View diagonal) {
    diagonal.empty() ? fill(proximal_diagonal_, 0) : copy(diagonal, proximal_diagonal_);
  }

  // `diagonal` is D, stacked. Returns false if no delta gives the right inertia.
  bool factor(View diagonal, double gamma);
  // For a convex problem: with delta = delta_c = 0, and only a tiny shift of the equilibrated
  // matrix against rounding errors. Returns false if the inertia is still wrong.
  bool factor_convex(View diagonal, double gamma);
  // With delta = 0. Returns false if the matrix needs more.
  bool factor_as_given(View diagonal, double gamma);
  // With no regularization at all.
  bool factor_unregularized(View diagonal);

  // The residuals that a solve may leave in each block. Zero asks for a default, relative to the
  // right-hand side.
  struct Accuracy {
    double variables = 0;
    double rows = 0;
  };
  // Overwrites the stacked right-hand side. Returns false if the residual stays large.
  bool solve(Span x, const Accuracy& accuracy);
  // The same with no refinement, for a step that needs little accuracy.
  void solve_unrefined(Span x);

  // result = H x, with the proximal term.
  void multiply_hessian(View x, Span result) const;
  // H's lower triangle without the remainder, or nullptr.
  const SparseMatrix* sparse_hessian() const { return curvature_.sparse_part(); }
  // The largest of H's entries.
  double hessian_size() const;

  // Keeps E finite for a row with no bounds.
  static double floored(double diagonal) {
    constexpr double least_diagonal = 1e-30;
    return std::max(diagonal, least_diagonal);
  }
  // Takes the share of the latest step that a line search accepted. If that is small, delta was too
  // small to make up for the missing curvature, and the next one starts larger.
  void note_accepted_share(double share);
  // The number of factorizations so far, including those that solve() has made.
  long factorizations() const { return factorizations_; }
  double regularization() const { return delta_; }
  // gamma + delta_c for this row. A hard row gets almost no gamma, so that steps do not violate it.
  double dual_regularization(int k) const {
    constexpr double hard_share = 1e-8;
    return (problem_.is_hard(k) ? hard_share * gamma_ : gamma_) + delta_c_;
  }

 private:
  int diagonal_entry(int k) const { return pattern_.starts[k + 1] - 1; }
  const Matrix& terms() const { return curvature_.remainder()->terms(); }
  double decayed_delta() const;
  Inertia factor_once();
  bool correct_inertia(bool may_add_delta = true);
  enum class Fault { negative_curvature, unreliable, too_dense };
  bool regularize(Fault fault);
  bool pivot_more_stably();
  void prepare_low_rank();

  Accuracy largest_terms(View x);
  void find_residual(View x);
  double relative_error(const Accuracy& accuracy) const;
  void refine_once(Span x, const Accuracy& accuracy);
  bool refine(Span x, const Accuracy& accuracy);

  const ScaledProblem& problem_;
  Curvature curvature_;
  Pattern pattern_;
  SparseMatrix matrix_;
  SymmetricSolver solver_;
  Pivoting pivoting_;
  long factorizations_ = 0;
  bool is_perturbed_ = false;  // whether the factorization perturbed any pivot
  bool has_fixed_order_ = false;
  Vector hessian_diagonal_;
  Vector proximal_diagonal_;
  Vector delta_weights_;
  View diagonal_;
  double gamma_ = 0;

  bool is_convex_ = false;  // whether factor_convex() made the factors
  double delta_ = 0;
  double last_delta_ = 0;
  double decay_ = 0;
  double delta_c_ = 0;
  int regularized_in_a_row_ = 0;
  Vector right_side_;
  Vector residual_;
  Vector correction_;
  Vector previous_residual_;

  int rank_ = 0;     // of the outer products that are in use
  Matrix images_;    // K^-1 U, for the outer products' vectors U
  Matrix coupling_;  // the eigenvectors of signs + U'K^-1 U
  SymmetricEigen coupling_eigen_;
  Vector weights_;
};

}  // namespace weir
