// Sees every iterate of a solve, whichever method makes it, and alone decides whether the run goes
// on, changes course or ends. It has the examiner put the iterate to the judge, publishes it to the
// log and the caller, and watches the limits, the scaling and the progress.
#pragma once

#include <optional>

#include "core/log.h"
#include "hessian/planner.h"
#include "method/monitor.h"
#include "solver/earlier_starts.h"
#include "solver/examiner.h"
#include "solver/progress.h"
#include "solver/record.h"

namespace weir {

struct IterationSink {
  int (*callback)(void* context, void* user_data) = nullptr;
  void* context = nullptr;
};

// What one solve borrows from its caller.
struct Surroundings {
  const Host& host;
  const Log& log;
  Limits& limits;
  IterationSink iteration_sink;
  void* user_data;
  EarlierStarts* earlier = nullptr;  // if this is a later start of many
};

// When a run counts as stalled.
enum class StallRule {
  slow_progress,  // once neither its KKT error nor its objective has fallen much for a while
  no_progress,    // only once nothing falls at all
};

// How one run is supervised.
struct RunRules {
  StallRule stall_rule = StallRule::no_progress;
  bool watches_scaling = false;     // whether it ends where the scaling is far off
  bool seeks_feasibility = false;   // whether it ends at its first feasible iterate
  bool opens_on_equations = false;  // whether it ends once they prove to be none, or linear
  bool is_new_path = false;         // whether the sizes that earlier runs have met are forgotten
  double allowance = 0;             // the work that each iterate adds to the run's budget
};

class Supervisor final : public Monitor {
 public:
  Supervisor(const Oracles& oracles, HessianPlanner& planner, Examiner& examiner, Record& record);

  void begin_solve(const Surroundings& surroundings);
  void begin_run(const RunRules& rules);

  bool finished(const Iterate& iterate, View multipliers, const StepReport& step) override;
  bool finished_before(const Iterate& iterate, View step, View multipliers) override;
  bool wants_next_step() const override;
  bool has_ended() const override { return ending_.has_value(); }
  Ending ending() const override { return ending_.value_or(Ending::stalled); }
  bool advises_restoration() const override { return advises_restoration_; }

  const KktError& error() const override { return record_.solution.error; }
  KktError preview(const Iterate& point, View step, View multipliers) override {
    return examiner_.preview(point, step, multipliers);
  }
  bool is_feasible() const override { return examiner_.candidates().is_feasible(record_.solution); }
  bool has_been_feasible() const override { return examiner_.candidates().has_been_feasible(); }
  double objective_size() const override { return examiner_.gauge().sizes().objective(); }

  void note_stationary_violation(const Iterate& point, View multipliers,
                                 double promised_share) override {
    examiner_.violation().note(point, multipliers, promised_share, record_.solution.step);
  }
  void note_ray(View far) override { examiner_.runaway().suspect(far); }
  void note_unevaluated(View x, View multipliers) override;
  void count_linear_program() override { ++record_.linear_programs; }

  // Takes a point that is no iterate of a run, such as the start of a solve that is interrupted
  // before its first one.
  void keep(const Iterate& point, View multipliers);
  // After an interruption, keeps the point of note_unevaluated() if that takes little time.
  void keep_unevaluated(Iterate& workspace);

  // Whether this is a later start of many, and has found nothing clearly lower than the others.
  bool is_unpromising() const;
  // Which limit Ending::limit stands for.
  Status limit() const { return limit_; }
  Ending end_at(Status limit);

 private:
  void publish();
  std::optional<Ending> find_reason_to_end(const Iterate& iterate);
  std::optional<Ending> find_reason_to_hand_over(const Iterate& iterate);
  bool is_near_solution() const;
  bool is_heading_for_known_minimum(View step) const;
  void look_for_noise(const Point& point);
  bool is_under_watchdog() const;
  bool has_stalled() const;
  bool needs_restoration(const Point& iterate) const;
  bool has_faded_row(const Iterate& point) const;
  bool is_misscaled(const Iterate& point) const;

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  const SecondDerivatives& hessians_;
  HessianPlanner& planner_;
  Examiner& examiner_;
  Record& record_;
  const Surroundings* surroundings_ = nullptr;

  RunRules rules_;
  Progress progress_;
  int iterations_ = 0;  // of this run
  int since_restoration_ = 0;
  bool advises_restoration_ = false;
  bool has_looked_for_noise_ = false;
  Vector first_slopes_;  // the Jacobian at the start of a run on equations
  std::optional<Ending> ending_;
  Status limit_ = Status::stopped;
  Vector unevaluated_x_;  // or empty
  Vector unevaluated_multipliers_;
};

}  // namespace weir
