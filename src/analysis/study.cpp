#include "analysis/study.h"

#include <cmath>

#include "analysis/conflict.h"
#include "analysis/multistart.h"
#include "analysis/stall_cause.h"
#include "evaluation/derivative_check.h"
#include "solver/summary.h"

namespace weir {
namespace {

// A solve that reaches max_iter after this many iterations is tested for the causes of a stall. A
// lower limit is more likely a budget, which the tests should not add to.
constexpr int least_diagnosed_iterations = 500;

}  // namespace

Status Study::solve(Span x, void* user_data, const Host& host, Line& message) {
  limits.begin_solve();
  problem.check_complete(host.has_callers_loop());
  check_start(x);
  const Log log(host, log_sink, problem.options.print_level > 0);
  running_ = true;
  try {
    const Status status = run(x, {host, log, limits, iteration_sink, user_data}, message);
    running_ = false;
    caller_.callbacks.close_file();
    return status;
  } catch (...) {
    running_ = false;
    caller_.callbacks.close_file();
    record_ = kept_record_;
    throw;
  }
}

Status Study::check_derivatives(View x, void* user_data, const Host& host, Line& message) {
  limits.begin_solve();
  problem.check_complete();
  check_start(x);
  Callbacks callbacks(problem, limits);
  callbacks.begin_solve(host, user_data);
  return weir::check_derivatives({problem, callbacks, Log(host, log_sink, true)}, x, {}, message);
}

Sensitivity& Study::sensitivity(void* user_data, const Host& host) {
  limits.begin_solve();
  if (sensitivity_) return *sensitivity_;
  if (!has_converged())
    throw Error(Status::no_result, "a sensitivity needs a solve that has converged");
  if (problem.edits != edits_at_solve_)
    throw Error(Status::no_result,
                "the bounds or the functions have changed since the solve; solve again");
  problem.check_complete();
  sensitivity_ = std::make_unique<Sensitivity>(problem, record_, limits, host, user_data);
  return *sensitivity_;
}

void Study::check_start(View x) const {
  for (int j = 0; j < problem.n; ++j) {
    if (std::isfinite(x[j])) continue;
    throw Error(Status::invalid_argument,
                concat("the start has ", std::isnan(x[j]) ? "NaN" : "infinity", " for ",
                       problem.label(j).view()));
  }
}

// A limit that interrupts the presolve is met again by the solve, which reports it.
void Study::read_problem(View x) {
  caller_.callbacks.read_patterns(positions_);
  caller_.callbacks.open_file(positions_);
  try {
    caller_.linear_reader.read(x, positions_.jacobian);
    caller_.presolve.run();
  } catch (const Interruption&) {
    caller_.linear.forget();
    caller_.presolve.undo();
  }
}

void Study::prepare_driver() {
  const Reduction& reduction = caller_.presolve.reduction();
  if (driver_ && driver_->problem().structure().matches(problem, reduction, positions_)) return;
  driver_.reset();
  driver_ = std::make_unique<Driver>(caller_, Structure(problem, reduction, positions_), record_);
}

std::optional<FitStatistics> Study::describe_fit(Line& message) const {
  if (!problem.is_fit() || !record_.has_solution) return std::nullopt;
  FitStatistics fit(driver_->problem(), driver_->evaluator().noise().is_significant(),
                    record_.solution);
  if (!weir::has_converged(record_.status)) return fit;
  fit.tell_if_no_root(message, problem, record_.solution);
  if (fit.is_cheap()) fit.describe(message, problem);
  return fit;
}

// Adds to the message why the solve has ended as infeasible, or has made no progress.
void Study::diagnose(Status status, Line& message) {
  if (!record_.has_solution) return;
  if (status == Status::stalled ||
      (status == Status::iteration_limit && record_.iterations >= least_diagnosed_iterations)) {
    const StallCause cause = find_stall_cause(driver_->evaluator(), record_.solution);
    if (cause.is_found || status == Status::stalled) message << "; " << cause.text.view();
  }
  if (status == Status::infeasible && record_.conflict.empty()) {
    record_.conflict = find_conflict(driver_->evaluator(), record_.solution);
    name_local_conflict(message, problem, record_);
  }
}

Vector Study::conflict() const {
  if (running_ || record_.status != Status::infeasible)
    throw Error(Status::no_result, "a conflict needs a solve that has ended as infeasible");
  Vector weights = record_.conflict;
  const double largest = max_norm(View(weights).subspan(problem.n));
  for (double& weight : weights) weight = weight == 0 || largest == 0 ? 0 : weight / largest;
  return weights;
}

// What may fail, for lack of memory, comes before the last result is given up.
void Study::keep_result(std::optional<FitStatistics> fit) {
  const Structure& structure = driver_->problem().structure();
  const bool is_system = record_.has_solution && !problem.has_objective();
  const Assembly& assembly = fit ? structure.residual_jacobian : structure.jacobian;
  const size_t entries = fit || is_system ? assembly.entry_of.size() : 0;
  slopes_.reserve(entries);
  kept_record_.reserve_for(record_);
  kept_record_ = record_;
  const Vector& stored = fit ? record_.solution.residual_slopes : record_.solution.row_slopes;
  slopes_.clear();
  for (const int entry : std::span(assembly.entry_of).first(entries))
    slopes_.push_back(entry < 0 ? 0 : stored[entry]);
  is_system_ = is_system;
  fit_ = std::move(fit);
  sensitivity_.reset();
  edits_at_solve_ = problem.edits;
  problem.multiplier_guess.clear();
}

Status Study::solve_from_first_start(View x, const Surroundings& surroundings) {
  Status status = driver_->solve(x, surroundings);
  if (status == Status::evaluation_failed && driver_->problem().n() < problem.free_variables()) {
    surroundings.log.write(
        "The functions may be undefined where the presolve has fixed a variable. "
        "Going on without it.");
    caller_.presolve.undo();
    prepare_driver();
    status = driver_->solve(x, surroundings);
  }
  return status;
}

Status Study::run(Span x, const Surroundings& surroundings, Line& message) {
  check_method_fits(problem);
  caller_.callbacks.begin_solve(surroundings.host, surroundings.user_data);
  read_problem(x);
  prepare_driver();
  if (const std::string_view test = problem.options.derivative_test; test != "none") {
    const Orders orders{test != "only-second-order", test != "first-order"};
    weir::check_derivatives({problem, caller_.callbacks, Log(surroundings.host, log_sink, true)}, x,
                            orders, message);
  }

  record_.minima_objectives.clear();
  record_.minima_variables.clear();
  record_.starts = 1;
  record_.iterations = 0;
  record_.linear_programs = 0;

  Status status = solve_from_first_start(x, surroundings);
  message = explain(status, driver_->evaluator(), record_);
  if (problem.options.starts > 1 && record_.conflict.empty())
    status = Multistart(*driver_, record_, surroundings).go_on(x, status, message);
  diagnose(status, message);
  record_.seconds = surroundings.limits.seconds();
  record_.status = status;
  record_.counts = caller_.callbacks.counts();
  std::optional<FitStatistics> fit = describe_fit(message);
  if (driver_->evaluator().hessian_was_not_constant())
    surroundings.log.write("The Hessian is not constant, so hessian_constant was set aside.");
  write_summary(surroundings.log, problem, message.view(), record_);
  keep_result(std::move(fit));
  if (record_.has_solution) copy(View(record_.solution.values).first(problem.n), x);
  return status;
}

}  // namespace weir
