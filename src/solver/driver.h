// Takes one solve from the caller's x to a status and a result: finds a start, scales, makes the
// attempts that the table calls for, and has the judge conclude. Its workspace serves every solve
// of one structure.
#pragma once

#include "solver/restarts.h"
#include "solver/scaler.h"
#include "solver/scaling_anchor.h"
#include "solver/supervisor.h"
#include "verdict/linear_conflict.h"

namespace weir {

class Driver {
 public:
  Driver(CallerProblem& caller, Structure structure, Record& record);

  Status solve(View caller_x, const Surroundings& surroundings);

  const ScaledProblem& problem() const { return problem_; }
  const Evaluator& evaluator() const { return evaluator_; }
  Evaluator& evaluator() { return evaluator_; }

 private:
  Status find_result(View caller_x, bool warm, Attempts& attempts, const Log& log);
  Status end_interrupted(Status limit);
  bool proves_conflict(View caller_x);
  void add_fixed_variables_to_conflict();
  Status report_conflict();
  void choose_first_scaling(bool warm);
  bool prepare_start(View caller_x, bool warm);
  void take_up_plan();
  Ending make_attempts(Attempts& attempts, const Log& log);
  bool prepare_attempt(const Attempt& attempt, int earlier_tries);
  bool apply_remedy(Attempt::Remedy remedy, const MethodEntry& method, Ending ending);
  void resume_given_hessian();
  bool change_units(Attempt::Units units);
  void adopt_scaling(const Scaling& scaling);
  Ending run(Start start, bool new_path, Attempts& attempts);

  ScaledProblem problem_;
  Evaluator evaluator_;
  SecondDerivatives hessians_;
  Oracles oracles_;
  LinearReader& linear_reader_;
  Record& record_;
  Scaler scaler_;
  HessianPlanner planner_;
  Examiner examiner_;
  Supervisor supervisor_;
  MethodCache methods_;
  Restarts restarts_;
  LinearConflict conflict_;
  bool has_sought_conflict_ = false;
  Iterate point_;  // where the next run begins
  Vector guess_;   // of the multipliers, in the caller's units
  Vector multipliers_;
  bool has_start_ = false;
  Opening opening_ = Opening::usual;  // until another method takes over
  // Whether the last solve has ended so that a warm start can learn from it; and whether this one
  // goes on in its units, with its quasi-Newton model.
  bool can_resume_ = false;
  bool resumes_model_ = false;

  // Of the latest run.
  const MethodEntry* method_ = nullptr;
  StallRule stall_rule_ = StallRule::slow_progress;

  Scaling original_scaling_;  // of the first run
  Scaling previous_scaling_;  // before the latest change
  Scaling last_scaling_;      // of the last solve
  ScalingAnchor anchor_;
  bool keeps_scaling_ = false;  // whether the start is evaluated in the last solve's units
  bool can_rescale_ = false;
};

}  // namespace weir
