// The primal-dual barrier on the bounds of the variables and of the rows' slacks, and its Newton
// steps (Waechter and Biegler, section 4.3). Each row reads c(x) - s = 0. An equality's slack is
// fixed, and the other slacks are eliminated from the KKT system.
//
// A "gap" is the distance to a finite bound, a "dual" is that bound's multiplier, and a "product"
// is their complementarity product. Gaps are stored beside the values, since they become too small
// to recover by subtraction. The variables' bounds are never relaxed. The slacks' are, at first by
// at most a tenth of the tolerance, so that rows with no interior between them still have one.
#pragma once

#include <optional>

#include "kkt/kkt_system.h"
#include "subproblem/expansion.h"

namespace weir {

// A primal-dual point, or a step between two.
struct BarrierPoint {
  Vector values;       // x, then s
  Vector multipliers;  // stacked; only those of the rows are read
  Vector gaps;         // one for each finite bound
  Vector duals;        // of those bounds
};

// The residuals of the optimality conditions, except for complementarity.
struct BarrierResiduals {
  Vector rows;        // c - s
  Vector gradient;    // the Lagrangian's gradient by x and s, without the duals
  double primal = 0;  // the max norm of `rows`
  double dual = 0;    // the max norm of the Lagrangian's gradient, with the duals
};

class Barrier {
 public:
  Barrier(const Oracles& oracles, KktSystem& kkt_system);

  // These only reserve their memory, which costs nothing until it is used.
  BarrierPoint make_point() const;
  BarrierResiduals make_residuals() const;
  // Takes up the problem's present bounds.
  void reset(bool warm = false);
  // Keeps only this share of the relaxation of the slacks' bounds. A slack that is close to its
  // bound moves with it. Returns whether any bound was relaxed.
  bool shrink_relaxation(BarrierPoint& at, double kept_share);
  int most_bounds() const { return 2 * problem_.size(); }
  int bounds() const { return length(sides_); }

  // Moves values inside their bounds, by this share of max(1, |bound|) or of the box. The slack of
  // a hard row moves by a tiny share only, so that it stays close to the row's value.
  void push_inside(Span stacked_values, int first, int end, double share) const;
  // The same for an evaluated point, which stays where it is if the evaluation fails.
  void move_inside(Point& point, double share, Point& spare) const;
  // Moves values this far inside their bounds, but no further than the middle of their box.
  void keep_away(Span stacked_values, double distance) const;
  // Sets the gaps from the values, which may be outside their bounds.
  void measure_gaps(BarrierPoint& at) const;
  // Makes each value and its gap consistent, by recomputing the larger from the smaller, which has
  // less rounding error.
  void align_with_gaps(BarrierPoint& at) const;
  // Sets the gaps from the values, and each dual to mu over its gap.
  void center(BarrierPoint& at, double mu) const;
  // Raises each dual to the part of a stacked multiplier that belongs to its bound.
  void adopt_multipliers(BarrierPoint& at, View multipliers) const;
  // Sets the bound multipliers z in at.multipliers from the duals, with the problem's signs.
  void update_bound_multipliers(BarrierPoint& at) const;

  // -sum log(gap), plus a linear damping term for each one-sided bound
  double value(const BarrierPoint& at) const;
  double slope(const BarrierPoint& at, const BarrierPoint& step) const;
  double mean_product(const BarrierPoint& at) const;
  void row_residuals(const Point& point, const BarrierPoint& at, Vector& residuals) const;
  // `gradient` is the objective's, or empty.
  void find_lagrangian_gradient(const Point& point, const BarrierPoint& at, View gradient,
                                Vector& result) const;
  void measure(const Point& point, const BarrierPoint& at, BarrierResiduals& residuals);
  // The largest error in the optimality conditions of the barrier problem.
  double error(const BarrierResiduals& residuals, const BarrierPoint& at, double mu) const;

  // Sets y to minimize the 2-norm of the Lagrangian's gradient, for the present duals.
  bool least_squares_multipliers(const Point& point, BarrierPoint& at);

  // The weight gamma of a proximal term on the multipliers, which turns the linearized rows into
  // c - s + J dx - ds = gamma dy. It keeps the multipliers moderate where the rows are dependent,
  // or leave no interior. As in stabilized SQP (Wright, 1998) it vanishes with mu and the rows'
  // residual, and so keeps Newton's rate. A step that doubles the multipliers leaves
  // `relaxed_share` of that residual.
  double dual_regularization(const Point& point, const BarrierPoint& at, double mu, double residual,
                             double relaxed_share = 0) const;
  // As in KktSystem, with D = dual / gap summed over each index's bounds.
  bool factor(const BarrierPoint& at, double gamma);
  bool factor_convex(const BarrierPoint& at, double gamma);
  // The Newton step towards products gap * dual = targets, by the latest factors.
  struct NewtonTarget {
    View gradient;
    View row_residuals;
    View targets;
    double mu = 0;
    std::optional<KktSystem::Accuracy> accuracy = {};  // if empty, the solve is not refined
    double kept_share = 0;  // of the primal and dual residuals, after a full step
  };
  bool newton_step(const Point& point, const BarrierPoint& at, const NewtonTarget& aim,
                   BarrierPoint& step);

  // The fraction-to-the-boundary rule (66): the largest size <= 1 with
  // size * changes >= -fraction * positives, for gaps or for duals.
  static double longest_size(View positives, View changes, double fraction);
  // Moves the values and gaps.
  void advance(const BarrierPoint& from, double size, const BarrierPoint& step,
               BarrierPoint& to) const;
  // The same, and evaluates the functions there, or the expansion in its place.
  bool move(const BarrierPoint& from, double size, const BarrierPoint& step, BarrierPoint& to,
            Point& point, Expansion* expansion = nullptr) const;
  struct DualSizes {
    double bounds;
    double rows;
  };
  // Moves the multipliers, and keeps each product within a wide band around mu.
  void move_duals(const BarrierPoint& from, DualSizes sizes, const BarrierPoint& step, double mu,
                  BarrierPoint& to) const;

  KktSystem& system;

 private:
  struct Side {
    double bound;
    int index;
    float sign;      // gap = sign * (value - bound)
    bool one_sided;  // whether the opposite bound is infinite
  };

  View load_diagonal(const BarrierPoint& at);

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  std::vector<Side> sides_;
  Vector sigmas_;  // each dual over its gap, where the matrix was last factored
  Vector diagonal_;
  Vector gradient_;  // workspace for a gradient of the Lagrangian
};

}  // namespace weir
