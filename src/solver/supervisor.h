// Sees every iterate of a solve, whichever method makes it. It has the judge examine the iterate,
// which no method may do for itself; publishes it to the log and the caller; and watches the
// limits, the scaling and the progress of the run.
#pragma once

#include <optional>

#include "core/limits.h"
#include "core/log.h"
#include "hessian/planner.h"
#include "method/monitor.h"
#include "solver/earlier_starts.h"
#include "solver/progress.h"
#include "solver/record.h"
#include "verdict/judge.h"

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

class Supervisor final : public Monitor {
 public:
  Supervisor(const Oracles& oracles, HessianPlanner& planner, Judge& judge, Record& record);

  void begin_solve(const Surroundings& surroundings) { surroundings_ = &surroundings; }
  // Called before each run of a method. A run that watches the scaling ends where that is far off.
  // Each iterate adds `allowance` operations to the run's budget of work.
  void begin_run(StallRule stall_rule, bool watches_scaling, double allowance);

  // Takes an iterate, and returns true if the run must end; ending() then says why. No point is
  // optimal before its next step is known, so a method must follow this with finished_before().
  bool finished(const Iterate& point, View multipliers, const StepReport& step);
  // The same, given the step that the method would take from that iterate, and the step's
  // multipliers. The Hessian has been evaluated at the iterate. The step may be empty.
  bool finished_before(const Iterate& point, View step, View multipliers);
  // Whether that call could end the run. A method that has to compute the step for it can ask.
  bool wants_next_step() const;
  // The error of the latest iterate; and of a point that is no iterate, with its next step unless
  // that is empty.
  const KktError& error() const { return record_.solution.error; }
  KktError preview(const Iterate& point, View step, View multipliers) {
    return judge_.preview(point, step, multipliers);
  }
  // Takes an infeasible stationary point, with the multipliers that show which constraints
  // conflict.
  void note_stationary_violation(const Iterate& point, View multipliers) {
    judge_.note_stationary_violation(point, multipliers, record_.solution.step);
  }
  // Takes the start as the result of a solve that is interrupted before its first iterate.
  void keep_start(const Iterate& start, View multipliers);

  void count_linear_program() { ++record_.linear_programs; }
  bool is_feasible() const { return judge_.candidates().is_feasible(record_.solution); }
  bool has_been_feasible() const { return judge_.candidates().has_been_feasible(); }
  // The size of the objective's variation, in the model's units.
  double objective_size() const { return judge_.objective_size(); }

  // Whether this is a later start of many, and has found nothing clearly lower than the others.
  bool is_unpromising() const;

  bool has_ended() const { return ending_.has_value(); }
  Ending ending() const { return ending_.value_or(Ending::stalled); }
  // Which limit Ending::limit stands for.
  Status limit() const { return limit_; }
  Ending end_at(Status limit);

 private:
  bool is_near_solution() const;
  bool is_heading_for_known_minimum(View step) const;
  void look_for_noise(const Iterate& point);
  bool caller_goes_on() const;
  bool is_under_watchdog() const;
  bool has_stalled() const;
  bool is_misscaled(const Iterate& point) const;

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  SecondDerivatives& hessians_;
  HessianPlanner& planner_;
  Judge& judge_;
  Record& record_;
  const Surroundings* surroundings_ = nullptr;
  Progress progress_;
  int iterations_ = 0;  // of this run
  bool has_looked_for_noise_ = false;
  StallRule stall_rule_ = StallRule::no_progress;
  bool watches_scaling_ = false;
  double allowance_ = 0;
  std::optional<Ending> ending_;
  Status limit_ = Status::stopped;
};

}  // namespace weir
