#include "solver/driver.h"

#include <algorithm>
#include <utility>

#include "problem/perturb.h"
#include "solver/start.h"
#include "solver/summary.h"

namespace weir {
namespace {

// Each lower optimum is checked anew for a saddle or degeneracy, up to this many optima.
constexpr int most_optima = 10;
// A refitted scaling is worth a run of its own if some factor changes by this much.
constexpr double least_refit_change = 100;
// The same for an equilibrated one. Less is enough, since it changes many factors at once.
constexpr double least_equilibration_change = 4;
// The proof that linear rows conflict may take this many times the work so far.
constexpr double conflict_budget_factor = 5;
// It may always take this much work, a second or so.
constexpr double least_conflict_budget = 3e9;
// Before a conflict is reported, the rows' linearity is checked against the callbacks at a point
// that is perturbed by this share.
constexpr double linearity_probe_share = 0.1;

// With the caller's derivatives, noise cannot explain a violation above this share of a row's
// terms.
constexpr double largest_noisy_violation = 1e-2;

// After any other status, the multipliers and the quasi-Newton model may be of any size.
bool teaches(Status status) {
  return status != Status::infeasible && status != Status::unbounded && status != Status::stalled &&
         status != Status::evaluation_failed;
}

}  // namespace

Driver::Driver(CallerProblem& caller, Structure structure, Record& record)
    : problem_(caller.problem, caller.linear, caller.presolve, std::move(structure)),
      evaluator_(problem_, caller),
      hessians_(evaluator_),
      oracles_{problem_, evaluator_, hessians_},
      linear_reader_(caller.linear_reader),
      record_(record),
      scaler_(oracles_),
      planner_(oracles_),
      examiner_(oracles_),
      supervisor_(oracles_, planner_, examiner_, record),
      methods_(oracles_),
      restarts_(oracles_, examiner_, record),
      conflict_(caller.problem, caller.linear),
      point_(hessians_.make_iterate()),
      multipliers_(problem_.size()) {
  guess_.reserve(caller.problem.n + caller.problem.m);
  last_scaling_.factors.reserve(problem_.size());
}

Status Driver::solve(View caller_x, const Surroundings& surroundings) {
  const bool resumes = surroundings.earlier == nullptr && record_.has_solution &&
                       problem_.options().warm_start_init_point && teaches(record_.status) &&
                       (record_.solution.objective_scaling < 0) == problem_.options().maximize;
  const bool warm = std::exchange(can_resume_, false) && resumes;
  guess_.clear();
  if (surroundings.earlier == nullptr) guess_ = problem_.stated().multiplier_guess;
  if (resumes && guess_.empty()) guess_ = record_.solution.multipliers;
  record_.has_solution = has_start_ = has_sought_conflict_ = false;
  record_.conflict.clear();
  last_scaling_ = problem_.scaling();
  keeps_scaling_ = warm && anchor_.is_for(problem_.stated());
  problem_.begin_solve(keeps_scaling_);
  evaluator_.begin_solve();
  hessians_.begin_solve(warm);
  take_up_plan();
  Attempts attempts(problem_, record_);
  write_opening(surroundings.log, problem_, attempts.first_method().name);
  supervisor_.begin_solve(surroundings);
  try {
    record_.status = find_result(caller_x, warm, attempts, surroundings.log);
  } catch (const Interruption& interruption) {
    record_.status = end_interrupted(interruption.status());
  }
  can_resume_ = has_start_;
  return record_.status;
}

Status Driver::end_interrupted(Status limit) {
  if (!record_.conflict.empty()) return Status::infeasible;
  if (!has_start_) return limit;
  supervisor_.end_at(limit);
  take_up_plan();
  if (!record_.has_solution) supervisor_.keep(point_, multipliers_);
  supervisor_.keep_unevaluated(point_);
  return examiner_.conclude(Ending::limit, limit, record_.solution);
}

// Drops what was made for another plan for the Hessian, and gives the point a zero Hessian.
void Driver::take_up_plan() {
  hessians_.clear(point_.hessian);
  if (!hessians_.take_change_of_plan()) return;
  methods_.clear();
  examiner_.forget_plan();
}

Status Driver::find_result(View caller_x, bool warm, Attempts& attempts, const Log& log) {
  if (problem_.presolve().has_seen_contradiction() && proves_conflict(caller_x))
    return report_conflict();
  if (!prepare_start(caller_x, warm))
    return proves_conflict(caller_x) ? report_conflict() : Status::evaluation_failed;
  if (problem_.options().warm_start_init_point && guess_.empty() &&
      !attempts.first_method().dense) {
    take_up_plan();
    methods_.prepare_warm_solves(attempts.first_method());
  }
  const Ending ending = make_attempts(attempts, log);
  if (!record_.conflict.empty()) return report_conflict();
  const Status status = examiner_.conclude(ending, supervisor_.limit(), record_.solution);
  // A Jacobian that was asked for only once must be the same at the result.
  if (ending != Ending::limit && problem_.linear_rows().constant_jacobian() != nullptr)
    linear_reader_.check_at(View(record_.solution.values).first(problem_.stated().n));
  return status;
}

// Looks for a conflict of the linear rows, at most once in a solve, and records any that it finds.
bool Driver::proves_conflict(View caller_x) {
  const LinearRows& linear = problem_.linear_rows();
  if (!linear.any() || std::exchange(has_sought_conflict_, true)) return false;
  const Problem& stated = problem_.stated();
  Vector x(stated.n);
  const auto clamp = [&](View from) {
    for (int j = 0; j < stated.n; ++j) x[j] = std::clamp(from[j], stated.lower[j], stated.upper[j]);
  };
  clamp(caller_x);
  const double work =
      std::max(conflict_budget_factor * problem_.limits().work(), least_conflict_budget);
  if (linear.hold_at(x) || !conflict_.find(x, work)) return false;
  clamp(conflict_.point());
  perturb(stated.lower, stated.upper, linearity_probe_share, 0, x);
  linear_reader_.check_at(x);
  record_.conflict = conflict_.weights();
  return true;
}

// The proof treats the variables that the caller has fixed as constants. This gives their bounds
// the weights -J'y.
void Driver::add_fixed_variables_to_conflict() {
  const Problem& stated = problem_.stated();
  point_.fixed_jacobian.for_each([&](int i, int column, double value) {
    const int j = problem_.structure().fixed[column];
    if (stated.lower[j] == stated.upper[j])
      record_.conflict[j] -= value * record_.conflict[stated.n + i];
  });
}

// The result is the point of least violation if that can be evaluated, or else the last iterate.
Status Driver::report_conflict() {
  problem_.load(conflict_.point(), point_.x());
  if (evaluator_.evaluate_with_derivatives(point_)) {
    if (!has_start_) {
      adopt_scaling(problem_.scaling());
      take_up_plan();
      examiner_.begin_solve(point_, false);
    }
    fill(multipliers_, 0);
    supervisor_.keep(point_, multipliers_);
    add_fixed_variables_to_conflict();
  }
  if (record_.has_solution) {
    record_.solution.multipliers = record_.conflict;
    if (problem_.options().maximize) scale(record_.solution.multipliers, -1);
  }
  return Status::infeasible;
}

// The scaling is chosen as a new handle would choose it. A warm solve takes the last one's if that
// is much the same, since its quasi-Newton model is in those units; and with no new choice at all
// if nothing has changed its size since the last choice.
void Driver::choose_first_scaling(bool warm) {
  if (keeps_scaling_ && anchor_.holds_at(point_)) {
    resumes_model_ = true;
    original_scaling_ = last_scaling_;
    return;
  }
  if (keeps_scaling_) {
    problem_.reset_scaling();
    evaluator_.convert(last_scaling_, point_);
  }
  original_scaling_ = scaler_.choose(point_, Rescaling::where_far_off);
  resumes_model_ = warm && scaler_.can_replace_choice(last_scaling_);
  if (resumes_model_) original_scaling_ = last_scaling_;
  adopt_scaling(original_scaling_);
  anchor_.set(problem_.stated(), point_);
}

bool Driver::prepare_start(View caller_x, bool warm) {
  if (!find_start(problem_, oracles_, caller_x, point_)) return false;
  choose_first_scaling(warm);
  can_rescale_ = problem_.options().nlp_scaling_method != "none";
  fill(multipliers_, 0);
  if (!guess_.empty()) evaluator_.load_multipliers(guess_, multipliers_);
  opening_ = problem_.options().method == "auto" ? choose_opening(oracles_, guess_.empty(), point_)
                                                 : Opening::usual;
  restarts_.set_start(point_, !guess_.empty());
  examiner_.begin_solve(point_, !guess_.empty());
  has_start_ = true;
  planner_.begin_solve(point_);
  return true;
}

Ending Driver::make_attempts(Attempts& attempts, const Log& log) {
  const MethodEntry& opening = attempts.open(opening_);
  if (&opening != &attempts.first_method()) write_other_opening(log, opening_, opening.name);
  const Start first{.point = point_,
                    .multipliers = guess_.empty() ? View() : multipliers_,
                    .warm = resumes_model_ && method_ == &opening};
  method_ = &opening;
  stall_rule_ = StallRule::slow_progress;
  Ending ending = run(first, false, attempts);
  if (ending != Ending::limit && !examiner_.candidates().has_been_feasible() &&
      proves_conflict(evaluator_.caller_point(point_)))
    return Ending::infeasible;
  bool ignores_hessian = false;
  while (const Attempt* attempt =
             attempts.next(ending, *method_, examiner_.is_feasibility_open())) {
    if (ending == Ending::has_objective || !method_->seeks_feasibility) opening_ = Opening::usual;
    if (std::exchange(ignores_hessian, attempt->remedy == Attempt::Remedy::ignore_hessian))
      resume_given_hessian();
    const bool has_halted = ending == Ending::stalled || ending == Ending::noise_limited;
    if (has_halted && examiner_.has_acceptable_point()) break;
    if (attempt->after.contains(Ending::stalled) && supervisor_.is_unpromising()) break;
    if (const auto limit = problem_.limits().reached(record_.iterations))
      return supervisor_.end_at(*limit);
    const MethodEntry& method = attempts.method_of(*attempt, *method_);
    // If no run has taken a step, another from the start is futile, unless it changes to the
    // barrier method, which first moves inside the bounds.
    const bool is_futile = attempt->from == Attempt::From::start && record_.iterations == 0 &&
                           (!method.has_barrier() || method_->has_barrier()) &&
                           !method.seeks_feasibility;
    if (!apply_remedy(attempt->remedy, method, ending)) {
      ignores_hessian = false;
      attempts.retire(*attempt);
      continue;
    }
    if (is_futile || !prepare_attempt(*attempt, attempts.earlier_tries(*attempt))) continue;
    method_ = &method;
    stall_rule_ = attempt->stall_rule.value_or(stall_rule_);
    write_restart(log, ending, *attempt, method_->name);
    // Multipliers would make the barrier method start as if it were next to a solution.
    const bool continues = attempt->from == Attempt::From::last_iterate &&
                           (!method_->has_barrier() || ending == Ending::too_far);
    if (continues) evaluator_.load_multipliers(record_.solution.multipliers, multipliers_);
    const int optima = examiner_.optima();
    ending = run({.point = point_,
                  .multipliers = continues ? multipliers_ : View(),
                  .cautious = attempt->steps == Attempt::Steps::cautious,
                  .warm = attempt->remedy == Attempt::Remedy::measure_noise &&
                          ending == Ending::noise_limited,
                  .is_far = ending == Ending::too_far},
                 attempt->from == Attempt::From::start ||
                     attempt->from == Attempt::From::off_plateau || ending == Ending::feasible,
                 attempts);
    if (examiner_.optima() > optima && examiner_.optima() < most_optima)
      attempts.renew(Ending::optimal);
  }
  return ending;
}

void Driver::resume_given_hessian() {
  hessians_.begin_solve(false);
  take_up_plan();
}

// Returns false if the remedy changes nothing.
bool Driver::apply_remedy(Attempt::Remedy remedy, const MethodEntry& method, Ending ending) {
  if (remedy == Attempt::Remedy::none) return true;
  if (remedy == Attempt::Remedy::replace_hessian || remedy == Attempt::Remedy::ignore_hessian) {
    const bool applies =
        remedy == Attempt::Remedy::replace_hessian ? hessians_.keeps_failing() : method.dense;
    if (!applies || hessians_.plan().source != HessianPlan::Source::callback) return false;
    planner_.adopt_quasi_newton();
    take_up_plan();
    return true;
  }
  problem_.load(examiner_.candidates().best().values, point_.x());
  if (remedy == Attempt::Remedy::difference_hessian) {
    if (!planner_.can_find_differences() || !evaluator_.probe(point_) ||
        !planner_.search_for_differences(point_))
      return false;
    planner_.adopt_differences();
    return true;
  }
  if (ending == Ending::noise_limited && evaluator_.noise().is_confirmed()) return false;
  const bool is_conflict = ending == Ending::infeasible || ending == Ending::convex_conflict;
  if (is_conflict && !problem_.uses_differences() &&
      examiner_.violation().minimum().error.relative.feasibility > largest_noisy_violation)
    return false;
  if (!evaluator_.measure_noise(point_)) return false;
  examiner_.take_new_noise();
  return true;
}

// Sets the point and the scaling. Returns false if the attempt has no start, or would only repeat
// a failure.
bool Driver::prepare_attempt(const Attempt& attempt, int earlier_tries) {
  using enum Attempt::From;
  if (attempt.from != around_start)
    return restarts_.move_to(attempt.from, earlier_tries, point_) && change_units(attempt.units);
  // How far to move depends on the units, so they come first.
  if (!restarts_.move_to(start, 0, point_)) return false;
  change_units(attempt.units);
  return restarts_.move_to(around_start, earlier_tries, point_);
}

// Returns false if units that were to be very different are not.
bool Driver::change_units(Attempt::Units units) {
  using enum Attempt::Units;
  if (units == kept) return true;
  if (units != refitted) adopt_scaling(original_scaling_);
  if (units == original) return true;
  const Scaling& scaling = scaler_.choose(
      point_, units == equilibrated ? Rescaling::everything : Rescaling::where_far_off);
  const bool differs = scaler_.largest_change() >=
                       (units == equilibrated ? least_equilibration_change : least_refit_change);
  if (!differs && units != refitted) return false;
  // The caller's own factors may keep a scaling that does not fit. Asking again would not help.
  if (!differs) can_rescale_ = false;
  adopt_scaling(scaling);
  return true;
}

void Driver::adopt_scaling(const Scaling& scaling) {
  anchor_.forget();
  previous_scaling_ = problem_.scaling();
  problem_.set_scaling(scaling);
  evaluator_.convert(previous_scaling_, point_);
  examiner_.convert(previous_scaling_);
  record_.scaling.assign(problem_.stated().n + problem_.stated().m, 1);
  problem_.for_each_index(problem_.size(),
                          [&](int k, int index) { record_.scaling[index] = scaling.factors[k]; });
}

Ending Driver::run(Start start, bool new_path, Attempts& attempts) {
  take_up_plan();
  supervisor_.begin_run(
      {.stall_rule =
           method_->seeks_feasibility ? StallRule::slow_progress : attempts.stall_rule(stall_rule_),
       .watches_scaling = can_rescale_ && attempts.follows(Ending::misscaled),
       .seeks_feasibility = method_->seeks_feasibility,
       .opens_on_equations = opening_ == Opening::equations && method_->seeks_feasibility,
       .is_new_path = new_path,
       .allowance = attempts.allowance(*method_)});
  evaluator_.trial_region().begin_run(start.point.x());
  Limits& limits = problem_.limits();
  const double work_before = limits.work();
  start.stays_near = attempts.stays_near(*method_);
  Ending ending = Ending::stalled;
  limits.run_within(attempts.budget(*method_),
                    [&] { ending = methods_.get(*method_).run(start, supervisor_); });
  attempts.charge(*method_, limits.work() - work_before);
  if (supervisor_.ending() == Ending::limit) return Ending::limit;
  // If no callback has failed, the trial points were only too far out to be evaluated.
  if (ending == Ending::evaluation_failed && evaluator_.last_failure().empty())
    ending = Ending::stalled;
  return examiner_.review(ending, record_.solution);
}

}  // namespace weir
