// The supervisor's link to the judge (verdict/judge.h). It measures each iterate, puts the evidence
// to the judge, gets the findings that the judge asks for, and keeps the points that have passed.
#pragma once

#include <optional>

#include "solver/noise_progress.h"
#include "solver/runaway.h"
#include "solver/violation_review.h"
#include "verdict/faded_slopes.h"
#include "verdict/noise_gains.h"

namespace weir {

class Examiner {
 public:
  explicit Examiner(const Oracles& oracles);

  // A warm start comes with multipliers, and is taken to be near a solution.
  void begin_solve(const Point& start, bool warm);
  // With `new_path`, the sizes that earlier runs have met are forgotten. A run that seeks
  // feasibility ends at its first feasible iterate.
  void begin_run(bool new_path, bool seeks_feasibility);
  // Drops the workspace that was made for another plan for the Hessian.
  void forget_plan();
  // Drops the evidence that rested on another estimate of the noise.
  void take_new_noise();
  // Converts the sizes from the old scaling to the problem's present one.
  void convert(const Scaling& old);

  // ---- During a run. Each returns the ending of the run, if this is it.

  // Measures an iterate into `solution`.
  std::optional<Ending> examine(const Iterate& point, View multipliers, Solution& solution);
  // Follows the ray of iterates that run away. If it has no end, `solution` is a point far out.
  std::optional<Ending> examine_ray(const Iterate& point, Solution& solution);
  // Takes the method's next step from that iterate. The step's multipliers replace the iterate's if
  // they fit better. An empty step means that the method has none.
  std::optional<Ending> examine_step(const Iterate& point, View step, View multipliers,
                                     Solution& solution);
  // Measures a point that is no iterate, and its next step unless that is empty.
  KktError preview(const Iterate& point, View step, View multipliers);

  // ---- After a run.

  // Completes the evidence on how it has ended, given its last iterate.
  Ending review(Ending ending, Solution& last);
  // The x to go on from after a probe has refuted a verdict, in the scaled units.
  View lower_point() const { return spare_.x(); }
  // Gives the status and the result of a solve whose last run ended so.
  Status conclude(Ending ending, Status limit, Solution& result) const;

  Gauge& gauge() { return gauge_; }
  Runaway& runaway() { return runaway_; }
  ViolationReview& violation() { return violation_; }
  const Candidates& candidates() const { return candidates_; }
  const FadedSlopes& faded_slopes() const { return faded_slopes_; }
  const NoiseProgress& noise_progress() const { return noise_progress_; }
  bool has_acceptable_point() const { return candidates_.holds(candidates_.acceptable); }
  // Whether all iterates were clearly violated, and no minimum of the violation is known.
  bool is_feasibility_open() const {
    return violation_.is_clear_throughout() && !violation_.has_minimum();
  }
  bool latest_is_best() const { return latest_is_best_; }
  // How many optima have been found, each clearly lower than the one before.
  int optima() const { return optima_; }
  // Whether the optimum's multipliers are so large that they could balance any gradient.
  bool optimum_has_huge_multipliers() const;
  // See DescentSearch::is_in_doubt().
  bool optimum_has_doubtful_curvature() const { return has_doubtful_curvature_; }

 private:
  void assign(const Iterate& point, View multipliers, Solution& solution, View residual = {}) const;
  void confirm_differences(const Iterate& point, View multipliers, KktError& error);
  std::optional<Ending> examine_residuals(const Iterate& point, View step, View multipliers,
                                          Solution& solution);
  std::optional<Ending> consider_candidate(const Iterate& point, View step, View multipliers,
                                           Solution& solution);
  std::optional<Ending> examine_noise(const Iterate& point, View step, View multipliers,
                                      Solution& solution);
  bool has_better_multipliers(const Point& point, const Solution& solution) const;
  bool may_be_cancellation() const;

  // These are in confirmation.cpp.
  PointEvidence evidence_on(const Iterate& point, View step, const Solution& solution,
                            double margin);
  StationaryPoint describe(const Iterate& point, View multipliers, const StepReport& step) const;
  std::optional<Ending> confirm(const StationaryPoint& at, View step, PointEvidence evidence,
                                Solution& result);
  std::optional<Ending> confirm(Candidate& candidate, Solution& result);
  Ending end_on_ray(Solution& result);
  void take_lower_point(const Point& lower, const StationaryPoint& at);

  Oracles oracles_;
  const ScaledProblem& problem_;
  Evaluator& evaluator_;

  Gauge gauge_;
  Candidates candidates_;
  NoiseGains noise_gains_;
  NoiseProgress noise_progress_;
  FadedSlopes faded_slopes_;
  Path path_;
  Runaway runaway_;
  ViolationReview violation_;
  std::optional<DescentSearch> descent_;

  Vector latest_multipliers_;
  Iterate spare_;  // workspace, and the lower point
  bool has_doubtful_curvature_ = false;
  bool seeks_feasibility_ = false;
  bool latest_is_best_ = false;
  int optima_ = 0;
  double optimum_multiplier_ratio_ = 0;
  int polishing_steps_ = 0;    // in this run
  bool is_polishing_ = false;  // whether the next iterate is a polishing step from the optimum
};

}  // namespace weir
