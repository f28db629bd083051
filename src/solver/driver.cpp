#include "solver/driver.h"

#include "model/scaling.h"
#include "solver/start.h"

namespace weir {

Driver::Driver(const Problem& problem, Callbacks& callbacks, Structure structure, Record& record)
    : model_(problem, callbacks, std::move(structure)),
      record_(record),
      monitor_(model_, record),
      start_(model_.make_point()),
      saddle_(start_),
      multipliers_(model_.size()) {}

Status Driver::solve(const MethodEntry& entry, View caller_x, const Surroundings& surroundings) {
  model_.begin_solve();
  Method& chosen = method(entry);
  if (model_.has_hessian() && !negative_curvature_) negative_curvature_.emplace(model_);
  monitor_.begin_solve(surroundings);
  if (!prepare_start(caller_x)) return Status::evaluation_failed;
  const Status status = conclude(run_with_retries(chosen, surroundings.log));
  return status == Status::optimal && model_.has_hessian() ? leave_saddles(chosen, surroundings.log)
                                                           : status;
}

Method& Driver::method(const MethodEntry& entry) {
  if (entry_ != &entry || method_has_hessian_ != model_.has_hessian()) {
    method_ = entry.make(model_);
    entry_ = &entry;
    method_has_hessian_ = model_.has_hessian();
  }
  return *method_;
}

// The second evaluation, in the new units, is answered from the callbacks' memory.
bool Driver::prepare_start(View caller_x) {
  if (!find_start(model_, caller_x, start_)) return false;
  choose_scaling(model_, start_, scaling_);
  model_.set_scaling(scaling_);
  record_.scaling.assign(model_.problem().n + model_.m(), 1);
  for (int k = 0; k < model_.size(); ++k)
    record_.scaling[model_.caller_index(k)] = scaling_.factors[k];
  for (int j = 0; j < model_.n(); ++j) start_.values[j] *= scaling_.factors[j];
  return model_.evaluate(start_) && model_.differentiate(start_);
}

bool Driver::has_failed(Ending ending) const {
  if (ending == Ending::monitor && monitor_.verdict() != Status::stalled) return false;
  return monitor_.closest().error.largest() > model_.options().acceptable_tol && model_.n() > 0;
}

// Long steps save evaluations, but can land where the violation has a local minimum or the
// functions are flat; so a failed run is repeated with caution. And the first-order test for
// infeasibility also holds at a saddle or a maximum, which a run from a point nearby leaves.
Ending Driver::run_with_retries(Method& method, const Log& log) {
  monitor_.begin_run();
  const Vector& guess = model_.problem().multiplier_guess;
  if (!guess.empty()) model_.load_multipliers(guess, multipliers_);
  Ending ending = method.run({start_, guess.empty() ? View() : multipliers_}, monitor_);
  if (has_failed(ending) && model_.refine_differences() && monitor_.begin_run()) {
    log.write("Going on with central differences.");
    model_.load(monitor_.best().values, saddle_);
    if (model_.evaluate(saddle_) && model_.differentiate(saddle_))
      ending = method.run({saddle_, {}}, monitor_);
  }
  const auto retry = [&](const Point& point, const char* reason) {
    if (!monitor_.begin_run()) return void(ending = Ending::monitor);
    log.write(reason);
    const Ending next = method.run({point, {}, true}, monitor_);
    if (ending != Ending::infeasible || !has_failed(next)) ending = next;
  };
  if (has_failed(ending) && (record_.iterations > 0 || ending != Ending::infeasible))
    retry(start_, "Starting again, with shorter steps.");
  for (int seed = 0; seed < 2 && ending == Ending::infeasible && has_failed(ending); ++seed) {
    model_.load(monitor_.best().values, start_);
    perturb(model_, seed == 0 ? 0.1 : 1, 2 * seed, start_);
    if (!model_.evaluate(start_) || !model_.differentiate(start_)) break;
    retry(start_, "The violation is stationary. Starting again nearby, in case this is a saddle.");
  }
  return ending;
}

// Puts start_ a short way down from the solution, if that is a saddle or a maximum. Evaluating the
// solution again is answered from the callbacks' memory.
bool Driver::step_off_saddle() {
  model_.load(record_.solution.values, saddle_);
  model_.load_multipliers(record_.solution.multipliers, multipliers_);
  if (!model_.evaluate(saddle_) || !model_.differentiate(saddle_)) return false;
  const View direction = negative_curvature_->find(saddle_, multipliers_);
  if (direction.empty()) return false;
  const auto lagrangian = [&](const Point& at) {
    return at.objective + dot(multipliers_, at.values);
  };
  for (const double size : {1.0, 1e-1, 1e-2}) {
    if (model_.evaluate(saddle_, size, direction, start_) &&
        lagrangian(start_) < lagrangian(saddle_) && model_.differentiate(start_)) {
      return true;
    }
  }
  return false;
}

// The KKT point at hand stands, unless a run from below it ends at a better one.
Status Driver::leave_saddles(Method& method, const Log& log) {
  constexpr int most_escapes = 10;
  for (int escapes = 0; escapes < most_escapes && monitor_.begin_run() && step_off_saddle();
       ++escapes) {
    log.write("This is a saddle or a maximum. Going on from below it.");
    kkt_point_ = record_.solution;
    const Ending ending = method.run({start_, {}}, monitor_);
    const Status verdict = ending == Ending::monitor ? monitor_.verdict() : Status::stalled;
    if (verdict == Status::unbounded || verdict == Status::stopped) return conclude(ending);
    const double gain =
        model_.scaling().objective * (kkt_point_.objective - record_.solution.objective);
    if (verdict != Status::optimal || gain <= model_.options().tol * std::abs(saddle_.objective)) {
      record_.solution = kkt_point_;
      break;
    }
  }
  return Status::optimal;
}

Status Driver::conclude(Ending ending) {
  const Options& options = model_.options();
  if (ending == Ending::monitor && monitor_.verdict() != Status::stalled) {
    const Status verdict = monitor_.verdict();
    if (verdict != Status::optimal && verdict != Status::unbounded)
      record_.solution = monitor_.best();
    return verdict;
  }
  if (monitor_.closest().error.largest() <= options.acceptable_tol) {
    record_.solution = monitor_.closest();
    return Status::acceptable;
  }
  record_.solution = monitor_.best();
  if (ending == Ending::evaluation_failed) return Status::evaluation_failed;
  const bool never_feasible = monitor_.best().error.feasibility() > options.tol;
  return ending == Ending::infeasible && never_feasible ? Status::infeasible : Status::stalled;
}

}  // namespace weir
