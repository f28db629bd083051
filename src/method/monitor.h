// Sees every iterate of a solve, whichever method makes it. It checks the KKT conditions, which no
// method may do for itself; publishes the iterate to the log and the caller; keeps the best points;
// and watches the limits, divergence and progress.
#pragma once

#include <optional>

#include "core/limits.h"
#include "core/log.h"
#include "method/progress.h"
#include "method/record.h"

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
};

class Monitor {
 public:
  Monitor(Model& model, Record& record);

  void begin_solve(const Surroundings& surroundings);
  // Called before each run of a method. Returns false if a limit forbids another.
  // An impatient run counts as stalled if it only creeps.
  bool begin_run(bool impatient);

  // Takes an iterate, and returns true if the run must end; verdict() then says why.
  bool finished(const Point& point, View multipliers, const StepReport& step);
  // Takes the start as the result of a solve that is interrupted before its first iterate.
  void keep_start(const Point& start) {
    record_.solution.step = {};
    publish(start, no_multipliers_, meter_.measure(start, no_multipliers_));
  }
  // Checks the latest iterate again with other multipliers, and returns true if it is optimal.
  bool optimal_with(const Point& point, View multipliers);
  // Whether a point that is no iterate would end the run, by its residuals or by a limit.
  bool would_finish(const Point& point, View multipliers);
  // Takes an infeasible stationary point, with the multipliers that show which constraints
  // conflict.
  void note_conflict(const Point& point, View multipliers);

  void count_linear_program() { ++record_.linear_programs; }
  bool is_feasible() const { return record_.solution.error.feasibility() <= model_.options().tol; }

  bool has_been_feasible() const { return best_.error.feasibility() <= model_.options().tol; }

  Status verdict() const { return verdict_; }
  // The feasible iterate with the lowest objective or, if there is none, the least infeasible.
  const Solution& best() const { return best_; }
  // The iterate with the smallest KKT error.
  const Solution& closest() const { return closest_; }
  // The least infeasible of the stationary points of the violation, or else best().
  const Solution& conflict() const { return conflict_violation_ < infinity ? conflict_ : best_; }

 private:
  KktError check(const Point& point, View multipliers);
  KktError check_differences(const Point& point, View multipliers);
  void publish(const Point& point, View multipliers, const KktError& error);
  bool diverges(const Point& point) const;
  bool has_stalled() const;
  std::optional<Status> judge(const Point& point, bool go_on) const;

  Model& model_;
  Record& record_;
  const Surroundings* surroundings_ = nullptr;
  ResidualMeter meter_;
  Vector no_multipliers_;
  Point second_opinion_;
  Progress progress_;
  Status verdict_ = Status::stalled;
  Solution best_;
  Solution closest_;
  Solution conflict_;
  double conflict_violation_ = 0;
  std::pair<double, double> best_rank_;
  double start_objective_ = 0;
  bool impatient_ = false;
};

}  // namespace weir
