#include "solver/solver.h"

#include "model/derivative_check.h"
#include "solver/summary.h"

namespace weir {

Status Solver::solve(Span x, void* user_data, const Host& host, Line& message) {
  limits.begin_solve();
  problem.check_complete();
  check_start(x);
  const Log log(host, log_sink, problem.options.print_level > 0);
  running_ = true;
  try {
    const Status status = run(x, {host, log, limits, iteration_sink, user_data}, message);
    running_ = false;
    return status;
  } catch (...) {
    running_ = false;
    throw;
  }
}

Status Solver::check_derivatives(View x, void* user_data, const Host& host, Line& message) {
  limits.begin_solve();
  problem.check_complete();
  check_start(x);
  Callbacks callbacks(problem, limits);
  callbacks.begin_solve(host, user_data);
  return weir::check_derivatives({problem, callbacks, Log(host, log_sink, true)}, x, {}, message);
}

void Solver::check_start(View x) const {
  for (int j = 0; j < problem.n; ++j) {
    if (std::isfinite(x[j])) continue;
    throw Error(Status::invalid_argument,
                concat("the start has ", std::isnan(x[j]) ? "NaN" : "infinity", " for ",
                       problem.label(j).view()));
  }
}

// A limit that interrupts the presolve is met again by the solve, which reports it.
void Solver::read_problem(View x) {
  source_.callbacks.jacobian_pattern(positions_.jacobian);
  source_.callbacks.hessian_pattern(positions_.hessian);
  source_.callbacks.residual_pattern(positions_.residuals);
  try {
    source_.linear.read(x, positions_.jacobian);
    source_.presolve.run();
  } catch (const Interruption&) {
    source_.linear.forget();
    source_.presolve.undo();
  }
}

void Solver::prepare_driver() {
  const Reduction& reduction = source_.presolve.reduction();
  if (driver_ && driver_->model().structure().matches(problem, reduction, positions_)) return;
  driver_.reset();
  driver_ = std::make_unique<Driver>(source_, Structure(problem, reduction, positions_), record_);
}

void Solver::describe_fit(Status status, Line& message) {
  FitStatistics& statistics = fit_.emplace(driver_->model(), record_.solution);
  const bool has_converged =
      status == Status::optimal || status == Status::acceptable || status == Status::noise_limited;
  if (has_converged && statistics.is_cheap()) statistics.describe(message, problem);
}

Status Solver::run(Span x, const Surroundings& surroundings, Line& message) {
  check_method_fits(problem);
  source_.callbacks.begin_solve(surroundings.host, surroundings.user_data);
  read_problem(x);
  prepare_driver();
  if (const std::string_view test = problem.options.derivative_test; test != "none") {
    const Orders orders{test != "only-second-order", test != "first-order"};
    weir::check_derivatives({problem, source_.callbacks, Log(surroundings.host, log_sink, true)}, x,
                            orders, message);
  }
  fit_.reset();
  record_.iterations = 0;
  record_.linear_programs = 0;

  Status status = driver_->solve(x, surroundings);
  if (status == Status::evaluation_failed && driver_->model().n() < problem.free_variables()) {
    surroundings.log.write(
        "The functions may be undefined where the presolve has fixed a variable. "
        "Going on without it.");
    source_.presolve.undo();
    prepare_driver();
    status = driver_->solve(x, surroundings);
  }
  problem.multiplier_guess.clear();
  record_.seconds = surroundings.limits.seconds();
  message = explain(status, driver_->model(), record_);
  if (problem.is_fit() && record_.has_solution) describe_fit(status, message);
  if (driver_->model().hessian_was_not_constant())
    surroundings.log.write("The Hessian is not constant, so hessian_constant was set aside.");
  write_summary(surroundings.log, status, message.view(), record_, source_.callbacks.counts());
  if (record_.has_solution) copy(View(record_.solution.values).first(problem.n), x);
  return status;
}

}  // namespace weir
