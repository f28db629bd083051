// The one place that decides on a verdict. It measures every iterate of a solve, and concludes from
// the evidence:
//
//   optimal        The residuals (residuals.h) and the next step (next_step.h) are within tol, and
//                  no feasible iterate is clearly lower (candidates.h).
//   acceptable     The same at acceptable_tol, once progress has stalled.
//   infeasible     No iterate was feasible, and each family of methods that has run has ended where
//                  no step reduces the violation (infeasibility.h).
//   unbounded      See divergence.h.
//   noise-limited  See noise_limit.h.
#pragma once

#include <array>
#include <optional>

#include "verdict/candidates.h"
#include "verdict/divergence.h"
#include "verdict/ending.h"
#include "verdict/faded_slopes.h"
#include "verdict/infeasibility.h"
#include "verdict/next_step.h"
#include "verdict/noise_limit.h"

namespace weir {

enum class Family { active_set, barrier };

class Judge {
 public:
  explicit Judge(const Oracles& oracles);

  // A warm start comes with multipliers, and is taken to be near a solution.
  void begin_solve(const Point& start, bool warm);
  // With `new_path`, the run begins again at the start, and the sizes that earlier runs have met
  // are forgotten.
  void begin_run(Family family, bool new_path);
  // Drops the evidence that rested on another estimate of the noise.
  void take_new_noise();
  // Converts the sizes from the old scaling to the model's present one.
  void convert(const Scaling& old) { sizes_.convert(old); }

  // Measures an iterate into `solution`. Returns the ending of the run, if this is it.
  std::optional<Ending> examine(const Iterate& point, View multipliers, Solution& solution);
  // The same, given the method's next step from that iterate. The step's multipliers replace the
  // iterate's if they fit better. An empty step means that the method has none.
  std::optional<Ending> examine_step(const Iterate& point, View step, View multipliers,
                                     Solution& solution);
  // Measures a point that is no iterate, and its next step unless that is empty.
  KktError preview(const Iterate& point, View step, View multipliers);
  // Takes the point at which a method finds the violation stationary, with the multipliers that
  // show which constraints conflict.
  void note_stationary_violation(const Iterate& point, View multipliers, const StepReport& step);

  // Looks closer at how a run has ended, given its last iterate. After Ending::reducible,
  // less_violated() has the point to go on from.
  Ending review(Ending ending, const Solution& last);
  const Solution& less_violated() const { return less_violated_; }
  // Gives the status and the result of a solve whose last run ended so.
  Status conclude(Ending ending, Status limit, Solution& result) const;

  const Candidates& candidates() const { return candidates_; }
  const FadedSlopes& faded_slopes() const { return faded_slopes_; }
  bool has_acceptable_point() const { return candidates_.stands(candidates_.acceptable); }
  bool latest_is_best() const { return latest_is_best_; }
  // How many optima have been found, each clearly lower than the one before.
  int optima() const { return optima_; }
  // Whether the optimum's multipliers are so large that they could balance any gradient.
  bool optimum_has_huge_multipliers() const;
  // What a change of the objective is compared with (see sizes.h), in the model's units.
  double objective_size() const { return sizes_.objective(); }
  // The largest |g_j| max(1, |x_j|) or (|H| peaks)_j at the latest iterate.
  double gradient_size(const Iterate& point);

  Hessian hessian;

 private:
  Oracles oracles_;
  // Whether a family of methods has run, and has ended at a point that the test of infeasibility
  // confirms.
  struct FamilyFinding {
    bool has_run = false;
    bool found_infeasible = false;
  };

  // The latest measurement, to which the terms, the sizes and the meter still belong. A method
  // previews a point and then hands it in, and it is measured only once.
  struct Measurement {
    Vector values;
    Vector multipliers;
    long revision = -1;  // of the model's derivatives
    KktError error;
    Vector step;
    std::optional<double> step_error;
  };

  KktError measure(const Iterate& point, View multipliers);
  KktError remember(const Iterate& point, View multipliers, const KktError& error);
  View usable_multipliers(const Iterate& point, View multipliers);
  double step_error(const Iterate& point, View step, View multipliers);
  void confirm_differences(const Iterate& point, View multipliers, KktError& error);
  std::optional<Ending> examine_residuals(const Iterate& point, View step, View multipliers,
                                          Solution& solution);
  std::optional<Ending> examine_noise(const Iterate& point, View step, View multipliers,
                                      const Solution& solution);
  double clear_margin(const Iterate& point, double share) const;
  std::optional<Ending> consider_candidate(const Iterate& point, View multipliers,
                                           const Solution& solution);
  bool has_better_multipliers(const Iterate& point, View multipliers, const Solution& solution);
  double multiplier_ratio(const Iterate& point, View multipliers);
  Ending review_infeasibility(const Solution& suspect);
  bool may_be_cancellation() const;
  bool is_infeasible() const;

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  SecondDerivatives& hessians_;
  Terms terms_;
  Sizes sizes_;
  ResidualMeter meter_;
  NextStep next_step_;
  NoiseLimit noise_limit_;
  Divergence divergence_;
  FadedSlopes faded_slopes_;
  std::optional<InfeasibilityTest> infeasibility_;
  Candidates candidates_;
  Measurement measured_;
  Vector no_multipliers_;
  Vector latest_multipliers_;
  Iterate spare_;  // workspace

  bool latest_is_best_ = false;
  int optima_ = 0;
  double optimum_multiplier_ratio_ = 0;
  int polishing_steps_ = 0;    // in this run
  bool is_polishing_ = false;  // whether the next iterate is a polishing step from the optimum

  std::array<FamilyFinding, 2> findings_;  // by Family
  FamilyFinding* finding_ = nullptr;       // of this run
  Solution noted_;                         // by note_stationary_violation()
  bool has_noted_ = false;                 // in this run
  Solution conflict_;  // the least infeasible of the points that have passed the test
  bool has_conflict_ = false;
  Solution less_violated_;
};

}  // namespace weir
