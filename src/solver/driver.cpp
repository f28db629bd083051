#include "solver/driver.h"

#include "model/scaling.h"
#include "solver/start.h"
#include "solver/summary.h"

namespace weir {
namespace {

// Up to this size the search for negative curvature is dense, and so cheap that it is always made.
constexpr int largest_dense_search = 100;
constexpr int most_looks = 10;

}  // namespace

Driver::Driver(const Problem& problem, Callbacks& callbacks, Structure structure, Record& record)
    : model_(problem, callbacks, std::move(structure)),
      record_(record),
      monitor_(model_, record),
      methods_(model_),
      start_(model_.make_point()),
      restart_(start_),
      multipliers_(model_.size()) {
  guess_.reserve(problem.n + problem.m);
}

Status Driver::solve(View caller_x, const Surroundings& surroundings) {
  const bool resumes = model_.options().warm_start_init_point && record_.has_solution &&
                       (record_.solution.objective_scaling < 0) == model_.options().maximize;
  const bool warm = resumes && solved_before_;
  guess_ = model_.problem().multiplier_guess;
  if (resumes && guess_.empty()) guess_ = record_.solution.multipliers;
  record_.has_solution = solved_before_ = false;
  const MethodEntry* previous = latest_;
  model_.begin_solve();
  const Plan plan(model_);
  latest_ = plan.runs().front().method;
  write_opening(surroundings.log, model_, latest_->name);
  const bool small = model_.n() <= largest_dense_search;
  if (model_.has_hessian() && small && !escape_) escape_.emplace(model_, true);
  monitor_.begin_solve(surroundings);
  try {
    if (!prepare_start(caller_x, warm)) return Status::evaluation_failed;
    solved_before_ = true;
    const Status status = conclude(follow(plan, warm && previous == latest_, surroundings.log));
    return status == Status::optimal ? look_further(surroundings.log) : status;
  } catch (const Interruption& interruption) {
    if (solved_before_ && !record_.has_solution) monitor_.keep_start(start_);
    if (record_.has_solution) record_.solution = monitor_.best();
    return interruption.status();
  }
}

// The second evaluation, in the new units, is answered from the callbacks' memory, unless finite
// differences have come between.
bool Driver::prepare_start(View caller_x, bool warm) {
  if (!find_start(model_, caller_x, start_)) return false;
  if (!warm) choose_scaling(model_, start_, scaling_);
  model_.set_scaling(scaling_);
  record_.scaling.assign(model_.problem().n + model_.m(), 1);
  for (int k = 0; k < model_.size(); ++k)
    record_.scaling[model_.caller_index(k)] = scaling_.factors[k];
  for (int j = 0; j < model_.n(); ++j) start_.values[j] *= scaling_.factors[j];
  return model_.evaluate_with_derivatives(start_) || find_start(model_, caller_x, start_);
}

bool Driver::has_failed(Ending ending) const {
  if (ending == Ending::monitor && monitor_.verdict() != Status::stalled) return false;
  return monitor_.closest().error.largest() > model_.options().acceptable_tol && model_.n() > 0;
}

bool Driver::is_worthwhile(const Run& run, Ending so_far) const {
  const bool infeasible = so_far == Ending::infeasible && !monitor_.has_been_feasible();
  if (run.from == Run::From::start) return !infeasible || record_.iterations > 0;
  return run.from == Run::From::best ? !infeasible || run.impatient : infeasible;
}

bool Driver::prepare_restart(const Run& run) {
  if (run.from == Run::From::start) {
    restart_ = start_;
    return true;
  }
  model_.load(monitor_.best().values, restart_);
  if (run.from == Run::From::near_best) perturb(model_, 0.1, 0, restart_);
  if (run.from == Run::From::around_best) perturb(model_, 1, 2, restart_);
  model_.refine_differences();
  return model_.evaluate_with_derivatives(restart_);
}

// A report of infeasibility stands until a later run does better, or meets a limit.
Ending Driver::follow(const Plan& plan, bool warm, const Log& log) {
  if (!guess_.empty()) model_.load_multipliers(guess_, multipliers_);
  monitor_.begin_run(plan.runs().front().impatient);
  const Start start{
      .point = start_, .multipliers = guess_.empty() ? View() : multipliers_, .warm = warm};
  Ending ending = methods_.get(*latest_).run(start, monitor_);
  for (const Run& run : plan.runs().subspan(1)) {
    if (!has_failed(ending)) break;
    if (!is_worthwhile(run, ending)) continue;
    if (!monitor_.begin_run(run.impatient)) return Ending::monitor;
    if (!prepare_restart(run)) continue;
    write_restart(log, ending, run);
    latest_ = run.method;
    const Ending next = methods_.get(*latest_).run({restart_, {}, run.cautious}, monitor_);
    if (ending != Ending::infeasible || !has_failed(next)) ending = next;
  }
  return ending;
}

// Each run from another point must end at a better KKT point, or the one at hand stands.
Status Driver::look_further(const Log& log) {
  for (int looks = 0; looks < most_looks && monitor_.begin_run(true); ++looks) {
    const bool off_corner = record_.iterations == 0 && step_off_corner();
    if (!off_corner && !step_off_saddle()) break;
    log.write(off_corner ? "The start is a degenerate KKT point. Going on from inside the bounds."
                         : "This is a saddle or a maximum. Going on from below it.");
    kkt_point_ = record_.solution;
    const Ending ending = methods_.get(*latest_).run({restart_, {}}, monitor_);
    const Status verdict = ending == Ending::monitor ? monitor_.verdict() : Status::stalled;
    if (verdict == Status::unbounded || verdict == Status::stopped) return conclude(ending);
    const double before = model_.scaling().objective * kkt_point_.objective;
    const double after = model_.scaling().objective * record_.solution.objective;
    const double margin = model_.options().tol * std::max(1.0, std::abs(before));
    if (verdict == Status::optimal && before - after > margin) continue;
    record_.solution = kkt_point_;
    if (!off_corner) break;
  }
  return Status::optimal;
}

// Products of variables vanish, with their derivatives, where a modeller leaves them all at zero.
// Such a start is a KKT point with bounds that are active but have no multiplier.
bool Driver::step_off_corner() {
  bool degenerate = false;
  for (int j = 0; j < model_.n(); ++j) {
    const double x = start_.values[j];
    degenerate = degenerate || ((x == model_.lower()[j] || x == model_.upper()[j]) &&
                                record_.solution.multipliers[model_.caller_index(j)] == 0);
  }
  if (!degenerate || !guess_.empty()) return false;
  restart_ = start_;
  perturb(model_, 1, 0, restart_);
  return model_.evaluate_with_derivatives(restart_);
}

bool Driver::step_off_saddle() {
  if (!model_.has_hessian()) return false;
  // A last step that needed no regularization found the curvature positive where it began.
  const StepReport& last = record_.solution.step;
  if (model_.n() > largest_dense_search && last.trials > 0 && last.regularization == 0)
    return false;
  if (!escape_) escape_.emplace(model_, false);
  return escape_->step_off(record_.solution, restart_);
}

Status Driver::conclude(Ending ending) {
  if (ending == Ending::monitor && monitor_.verdict() != Status::stalled) {
    const Status verdict = monitor_.verdict();
    if (verdict != Status::optimal && verdict != Status::unbounded)
      record_.solution = monitor_.best();
    return verdict;
  }
  if (monitor_.closest().error.largest() <= model_.options().acceptable_tol) {
    record_.solution = monitor_.closest();
    return Status::acceptable;
  }
  record_.solution = monitor_.best();
  if (ending == Ending::evaluation_failed) return Status::evaluation_failed;
  if (ending != Ending::infeasible || monitor_.has_been_feasible()) return Status::stalled;
  record_.solution = monitor_.conflict();
  return Status::infeasible;
}

}  // namespace weir
