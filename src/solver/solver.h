// Everything behind one handle: the problem, the workspace that outlives a solve, and the results.
#pragma once

#include "solver/driver.h"
#include "solver/fit_statistics.h"

namespace weir {

class Solver {
 public:
  Solver(int n, int m) : problem(n, m), limits(problem.options), source_(problem, limits) {}

  // Overwrites x if there is a result, and `message` with the cause of any status but optimal.
  // Throws Error if the problem cannot be solved as it stands.
  Status solve(Span x, void* user_data, const Host& host, Line& message);
  // The same for a check of the derivatives, which leaves the last result alone.
  Status check_derivatives(View x, void* user_data, const Host& host, Line& message);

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
  void check_start(View x) const;
  void read_problem(View x);
  void prepare_driver();
  void describe_fit(Status status, Line& message);
  Status run(Span x, const Surroundings& surroundings, Line& message);

  Source source_;
  Record record_;
  bool running_ = false;
  Positions positions_;
  mutable std::optional<FitStatistics> fit_;  // of the last solve, if that was of a fit
  std::unique_ptr<Driver> driver_;
};

}  // namespace weir
