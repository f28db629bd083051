// The results that are read by name.
#include "analysis/study.h"

#include <algorithm>

namespace weir {
namespace {

template <typename Result>
struct Named {
  std::string_view name;
  Result (*read)(const Study&);
};

auto look_up(const auto& table, std::string_view name, const Study& study) {
  for (const auto& named : table) {
    if (equal_ignoring_case(named.name, trim(name))) return named.read(study);
  }
  NearestName nearest(trim(name));
  for (const auto& named : table) nearest.consider(named.name);
  throw Error(Status::unknown_name,
              concat("unknown result ", Quoted{name}, "; the nearest is ", Quoted{nearest.best()}));
}

double largest_violation(const Problem& problem, const Solution& solution) {
  double largest = 0;
  for (int k = problem.n; k < problem.n + problem.m; ++k)
    largest = std::max(largest, excess(solution.values[k], problem.lower[k], problem.upper[k]));
  return largest;
}

}  // namespace

const Solution& Study::solution() const {
  if (!record_.has_solution) throw Error(Status::no_result, "no solve has produced a point yet");
  return record_.solution;
}

double Study::value(std::string_view name) const {
  using S = const Study&;
  static constexpr Named<double> values[] = {
      {"objective_scaling", [](S s) { return s.solution().objective_scaling; }},
      {"feasibility", [](S s) { return s.solution().error.caller.feasibility; }},
      {"stationarity", [](S s) { return s.solution().error.caller.stationarity; }},
      {"complementarity", [](S s) { return s.solution().error.caller.complementarity; }},
      {"constraint_violation", [](S s) { return largest_violation(s.problem, s.solution()); }},
      {"feasible",
       [](S s) -> double { return s.solution().error.is_feasible(s.problem.options.tol); }},
      {"objective_noise", [](S s) { return s.solution().noise; }},
      {"step_norm", [](S s) { return s.solution().step.norm; }},
      {"step_size", [](S s) { return s.solution().step.size; }},
      {"trials", [](S s) -> double { return s.solution().step.trials; }},
      {"penalty", [](S s) { return s.solution().step.penalty; }},
      {"regularization", [](S s) { return s.solution().step.regularization; }},
      {"iterations", [](S s) -> double { return s.record_.iterations; }},
      {"starts", [](S s) -> double { return s.record_.starts; }},
      {"minima", [](S s) -> double { return length(s.minima_objectives()); }},
      {"seconds", [](S s) { return s.running_ ? s.limits.seconds() : s.record_.seconds; }},
      {"objective_evaluations",
       [](S s) -> double { return s.counts().calls[Quantity::objective]; }},
      {"gradient_evaluations", [](S s) -> double { return s.counts().calls[Quantity::gradient]; }},
      {"constraint_evaluations",
       [](S s) -> double { return s.counts().calls[Quantity::constraints]; }},
      {"jacobian_evaluations", [](S s) -> double { return s.counts().calls[Quantity::jacobian]; }},
      {"hessian_evaluations", [](S s) -> double { return s.counts().calls[Quantity::hessian]; }},
      {"replayed_evaluations", [](S s) -> double { return s.counts().replayed; }},
      {"requested_points", [](S s) -> double { return s.counts().requested_points; }},
      {"batch_size", [](S s) -> double { return s.problem.options.batch_size; }},
      {"leading_dimension", [](S s) -> double { return s.problem.options.leading_dimension; }},
      {"objective_factor", [](S s) { return s.hessian_request().objective_factor; }},
      {"linear_programs", [](S s) -> double { return s.record_.linear_programs; }},
  };
  return look_up(values, name, *this);
}

View Study::array(std::string_view name) const {
  using S = const Study&;
  static constexpr Named<View> arrays[] = {
      {"gradient", [](S s) { return View(s.solution().gradient); }},
      {"lagrangian_gradient", [](S s) { return View(s.solution().lagrangian_gradient); }},
      {"variable_scaling", [](S s) { return s.scaling().first(s.problem.n); }},
      {"constraint_scaling", [](S s) { return s.scaling().subspan(s.problem.n); }},
      {"hessian_multipliers", [](S s) { return s.hessian_request().multipliers; }},
      {"residuals", [](S s) { return View(s.solution().residuals); }},
      {"minima_objectives", [](S s) { return s.minima_objectives(); }},
      {"minima_variables", [](S s) { return s.minima_variables(); }},
      {"residual_jacobian",
       [](S s) {
         s.fit();  // throws if there is none
         return View(s.slopes_);
       }},
      {"jacobian",
       [](S s) {
         if (s.running_ || !s.is_system_)
           throw Error(Status::no_result, "only a solve without an objective leaves a Jacobian");
         return View(s.slopes_);
       }},
      {"standard_errors", [](S s) { return s.fit().standard_errors(); }},
      {"covariance", [](S s) { return s.fit().covariance(); }},
  };
  return look_up(arrays, name, *this);
}

const RoutineCall& Study::hessian_request() const {
  const RoutineCall* call = waiting_call();
  if (call == nullptr || !includes(call->wanted, Quantity::hessian))
    throw Error(Status::no_result, "no request for the Hessian is waiting");
  return *call;
}

FitStatistics& Study::fit() const {
  if (!fit_ || running_)
    throw Error(Status::no_result, "no fit of residuals has been solved to its end");
  return *fit_;
}

// A single start keeps no list.
View Study::minima_objectives() const {
  if (record_.minima_objectives.empty() && has_converged()) return {&solution().objective, 1};
  return record_.minima_objectives;
}

View Study::minima_variables() const {
  if (record_.minima_objectives.empty() && has_converged())
    return View(solution().values).first(problem.n);
  return record_.minima_variables;
}

View Study::scaling() const {
  solution();  // throws if there is none
  return record_.scaling;
}

}  // namespace weir
