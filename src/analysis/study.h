// Everything behind one handle: the problem, the workspace that outlives a solve, and the results.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "analysis/fit_statistics.h"
#include "analysis/sensitivity.h"
#include "solver/driver.h"

namespace weir {

class Study {
 public:
  Study(int n, int m) : problem(n, m), limits(problem.options), caller_(problem, limits) {}

  // Overwrites x if there is a result, and `message` with the cause of any status but optimal.
  // Throws Error, and keeps the last result, if the problem cannot be solved as it stands.
  Status solve(Span x, void* user_data, const Host& host, Line& message);
  // The same for a check of the derivatives, which leaves the last result alone.
  Status check_derivatives(View x, void* user_data, const Host& host, Line& message);

  // The sensitivity of the last solve's result. The first call evaluates and factors. Throws Error
  // if that solve has not converged, or the problem has changed since.
  Sensitivity& sensitivity(void* user_data, const Host& host);

  // The stacked weights of the rows and bounds in conflict; the largest of a row is 1 in size.
  // Throws Error unless the last solve has ended as infeasible.
  Vector conflict() const;

  // In reverse communication, the request that the solve has paused for.
  RoutineCall* waiting_call() const {
    return running_ ? caller_.callbacks.waiting_call() : nullptr;
  }

  // These throw Error if there is no result, or none of this name.
  const Solution& solution() const;
  double value(std::string_view name) const;
  View array(std::string_view name) const;

  Problem problem;
  Limits limits;
  LogSink log_sink;
  IterationSink iteration_sink;

 private:
  View scaling() const;
  FitStatistics& fit() const;
  View minima_objectives() const;
  View minima_variables() const;
  void check_start(View x) const;
  void read_problem(View x);
  void prepare_driver();
  std::optional<FitStatistics> describe_fit(Line& message) const;
  void diagnose(Status status, Line& message);
  void keep_result(std::optional<FitStatistics> fit);
  bool has_converged() const { return !running_ && weir::has_converged(record_.status); }
  const RoutineCall& hessian_request() const;
  EvaluationCounts counts() const { return running_ ? caller_.callbacks.counts() : record_.counts; }
  Status solve_from_first_start(View x, const Surroundings& surroundings);
  Status run(Span x, const Surroundings& surroundings, Line& message);

  CallerProblem caller_;
  Record record_;
  Record kept_record_;  // of the last solve that has ended, for when a later one fails
  bool running_ = false;

  long edits_at_solve_ = 0;
  std::unique_ptr<Sensitivity> sensitivity_;
  Vector slopes_;           // the Jacobian of a fit or of a system, as its callback orders it
  bool is_system_ = false;  // whether the result is that of a problem without an objective
  Positions positions_;
  mutable std::optional<FitStatistics> fit_;  // of the last solve, if that was of a fit
  std::unique_ptr<Driver> driver_;
};

}  // namespace weir
