// The iterate of the barrier method, and one iteration on it: the update of mu, the Newton step,
// and the search along it.
#pragma once

#include "acceptance/filter_line_search.h"
#include "method/extrapolation.h"
#include "method/interior_point/barrier_parameter.h"
#include "method/method.h"
#include "subproblem/barrier.h"

namespace weir::interior_point {

class Steps final : private Trials {
 public:
  // With the point, all that a later step is judged by.
  struct State {
    BarrierPoint at;
    BarrierParameter mu = {};
    FilterLineSearch search = {};
    double boundary_size = 1;  // the share of the latest step that the bounds allowed
    double relaxed_share = 0;  // see Barrier::dual_regularization()
    int stuck_steps = 0;       // in a row, each lost in rounding
  };

  Steps(const Oracles& oracles, Barrier& barrier);

  void begin(const Start& start);
  // Steps with the Hessian and the Jacobian that the barrier's system holds. An expansion, if
  // given, stands in for all evaluations. Returns false if no step is accepted.
  bool take(Expansion* expansion = nullptr);
  // Loads the Hessian and the Jacobian at the point. Returns false if the Hessian keeps failing.
  bool load();
  // Factors the KKT matrix at the point, for the next call of take() too, and gives affine_step().
  View next_step() { return (factored_ = factor()) ? affine_step() : View(); }
  bool is_factored() const { return factored_; }
  // To be called when the point or the state has been changed from outside.
  void note_move() {
    factored_ = is_measured_ = false;
    extrapolation_.forget();
  }
  // The step in x that aims at products of zero, by the latest factors; empty if it is not finite.
  View affine_step();

  // Whether the products are still far above the least mu; and whether they have come down to it.
  bool has_wide_gaps() const;
  bool is_at_floor() const;
  // The least mu and the relaxation of the rows are guesses. Near a solution they are lowered, if
  // they are what keeps a point with this error from being optimal. Returns true if so.
  bool lower_least_mu(const KktError& error, double objective_size);
  // Takes up a point that has been moved to the solution of the expansion, with its factors.
  void go_on_from_solution();
  // Gives the point fresh slacks and multipliers.
  void recenter();

  // The largest error in the optimality conditions.
  double error() { return barrier_error(0); }
  // The filter's side of restoration.
  void add_point_to_filter() { state.search.add_to_filter(measures(point, state.at)); }
  bool admits(const Point& restored);
  void clear_filter() { state.search.clear(); }

  // How a run ends after take() has failed.
  Ending ending() const { return trial_.ending(); }

  View multipliers() const { return state.at.multipliers; }

  Iterate point;
  State state;
  StepReport report;

 private:
  double error_of(const Start& start);
  double floor_share() const;
  void place_slacks(const Point& around, double push, BarrierPoint& at) const;
  void estimate_multipliers();
  Measures measures(const Point& evaluated, const BarrierPoint& at) const;
  const BarrierResiduals& residuals();
  double barrier_error(double mu) { return barrier_.error(residuals(), state.at, mu); }
  void update_barrier_parameter();
  bool factor();
  bool newton_step(View row_residuals, BarrierPoint& step);
  double primal_size(const BarrierPoint& step) const;
  double dual_size(const BarrierPoint& step) const;
  bool predict_and_correct();
  bool search_towards_center();
  double slope() const;
  double first_size(View step) const;
  void update_relaxed_share();
  bool search(double least_share);
  Measures try_step(const BarrierPoint& step, double size);
  Measures try_size(double size) override { return try_step(step_, size); }
  std::optional<Measures> try_correction(int round) override;
  bool take_trial() override;

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  Barrier& barrier_;
  Expansion* expansion_ = nullptr;
  Trial trial_;
  Extrapolation extrapolation_;
  BarrierPoint trial_at_;
  BarrierPoint step_;
  BarrierPoint other_step_;  // the affine step, or a correction
  const BarrierPoint* tried_ = nullptr;
  double tried_size_ = 0;
  BarrierResiduals residuals_;
  bool is_measured_ = false;  // whether those are of the present point
  Vector corrected_residuals_;
  Vector targets_;
  bool factored_ = false;
};

}  // namespace weir::interior_point
