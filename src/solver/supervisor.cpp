#include "solver/supervisor.h"

#include <utility>

#include "solver/iteration_table.h"

namespace weir {
namespace {

// A run has stalled after this many iterations without any progress.
constexpr int idle_iterations = 60;
// Once an acceptable point is known, fewer are enough.
constexpr int idle_iterations_when_acceptable = 25;
// Before any iterate is feasible, restoration is advised after this many iterations in which the
// violation has not fallen. Fewer are enough once the multipliers are huge, since they then show
// that the linearized rows and bounds conflict.
constexpr int idle_infeasible_iterations = 30;
constexpr int idle_conflicting_iterations = 3;
// An interrupted solve may take this long to evaluate the best point of a model.
constexpr double overtime_seconds = 0.05;
// After this many idle iterations, a quasi-Newton model may be learning only the errors of its
// derivatives, so the noise is measured.
constexpr int suspicious_iterations = 10;

// The scaling no longer fits once a scaled row, gradient or variable is beyond these.
constexpr double least_scaled_row = 1e-10;
constexpr double least_scaled_gradient = 1e-7;
constexpr double largest_scaled_gradient = 1e12;
constexpr double largest_scaled_variable = 1e6;
// A point with more than this infeasibility may be an outlier, and is no reason to rescale.
constexpr double stray_infeasibility = 1e-2;
// Within this KKT error, a variable that still grows no longer matters.
constexpr double nearly_solved = 1e-3;

// Iterations of slow progress that make a stall. Large problems and quasi-Newton models need more
// iterations to show their progress.
int most_slow_iterations(const ScaledProblem& problem, const SecondDerivatives& hessians) {
  constexpr int fewest = 50;
  constexpr int most = 150;
  constexpr int variables_per_iteration = 3;
  return hessians.is_exact() ? std::min(fewest + problem.n() / variables_per_iteration, most)
                             : most;
}

}  // namespace

Supervisor::Supervisor(const Oracles& oracles, HessianPlanner& planner, Examiner& examiner,
                       Record& record)
    : problem_(oracles.problem),
      evaluator_(oracles.evaluator),
      hessians_(oracles.hessians),
      planner_(planner),
      examiner_(examiner),
      record_(record) {}

void Supervisor::begin_solve(const Surroundings& surroundings) {
  surroundings_ = &surroundings;
  unevaluated_x_.clear();
}

void Supervisor::begin_run(const RunRules& rules) {
  rules_ = rules;
  progress_ = {};
  iterations_ = since_restoration_ = 0;
  has_looked_for_noise_ = false;
  ending_.reset();
  unevaluated_x_.clear();
  examiner_.begin_run(rules.is_new_path, rules.seeks_feasibility);
}

Ending Supervisor::end_at(Status limit) {
  limit_ = limit;
  return *(ending_ = Ending::limit);
}

void Supervisor::keep(const Iterate& point, View multipliers) {
  record_.solution.step = {};
  examiner_.examine(point, multipliers, record_.solution);
  record_.has_solution = true;
}

void Supervisor::note_unevaluated(View x, View multipliers) {
  unevaluated_x_.assign(x.begin(), x.end());
  unevaluated_multipliers_.assign(multipliers.begin(), multipliers.end());
}

void Supervisor::keep_unevaluated(Iterate& workspace) {
  if (unevaluated_x_.empty()) return;
  copy(unevaluated_x_, workspace.x());
  problem_.limits().run_overtime(overtime_seconds, [&] {
    if (evaluator_.evaluate_with_derivatives(workspace)) keep(workspace, unevaluated_multipliers_);
  });
}

void Supervisor::publish() {
  write_iteration(surroundings_->log, record_);
  const IterationSink& sink = surroundings_->iteration_sink;
  const auto call = [&] { return sink.callback(sink.context, surroundings_->user_data); };
  if (sink.callback != nullptr && surroundings_->host.call("iteration", call) == 0)
    end_at(Status::stopped);
}

// An iterate with small residuals may yet be optimal, so the supervisor's own reasons to end wait
// for its next step.
bool Supervisor::finished(const Iterate& iterate, View multipliers, const StepReport& step) {
  if (ending_) return true;
  Solution& solution = record_.solution;
  solution.step = step;
  ending_ = examiner_.examine(iterate, multipliers, solution);
  if (record_.has_solution) ++record_.iterations;
  record_.has_solution = true;
  if (rules_.seeks_feasibility) {
    progress_.record(iterate.violation, iterate.violation, 0);
  } else {
    progress_.record(solution.error.largest(), iterate.violation, iterate.objective);
  }
  since_restoration_ = step.kind == StepKind::restoration ? 0 : since_restoration_ + 1;
  advises_restoration_ = needs_restoration(iterate);
  // Newton's steps for equations may raise the violation on their way.
  const bool is_progress = examiner_.latest_is_best() || progress_.improved() ||
                           (rules_.seeks_feasibility && step.trials == 1);
  evaluator_.trial_region().extend(iterate.x(), is_progress);
  Limits& limits = surroundings_->limits;
  limits.set_work_budget(limits.work() + limits.work_left() + rules_.allowance);
  publish();
  if (!ending_ || ending_ == Ending::ran_away) {
    if (const std::optional<Ending> ending = examiner_.examine_ray(iterate, solution))
      ending_ = ending;
  }
  if (ending_) return true;
  ending_ = find_reason_to_end(iterate);
  return ending_ == Ending::abandoned || (ending_ && !is_near_solution());
}

std::optional<Ending> Supervisor::find_reason_to_end(const Iterate& iterate) {
  const bool is_slow = ++iterations_ > planner_.slow_iterations();
  if (is_slow || progress_.since_anything_fell() >= suspicious_iterations) look_for_noise(iterate);
  if (const auto limit = surroundings_->limits.reached(record_.iterations)) return end_at(*limit);
  if (is_heading_for_known_minimum({}) ||
      (is_unpromising() && iterations_ > surroundings_->earlier->most_iterations()))
    return Ending::abandoned;
  if (const std::optional<Ending> ending = find_reason_to_hand_over(iterate)) return ending;
  if (rules_.seeks_feasibility && !rules_.opens_on_equations && has_been_feasible())
    return Ending::feasible;
  if (has_stalled())
    return is_slow && planner_.search_for_differences(iterate) ? Ending::slow : Ending::stalled;
  if (rules_.watches_scaling && is_misscaled(iterate)) return Ending::misscaled;
  if (is_slow && !is_under_watchdog() &&
      planner_.would_differences_pay(iterate, record_.iterations))
    return Ending::slow;
  return std::nullopt;
}

// A filter accepts any step that lowers the objective, and so may never call for restoration by
// itself.
bool Supervisor::needs_restoration(const Point& iterate) const {
  const int idle = std::min(progress_.since_violation_fell(), since_restoration_);
  if (has_been_feasible() || idle < idle_conflicting_iterations) return false;
  return idle >= idle_infeasible_iterations ||
         examiner_.gauge().multiplier_ratio(iterate) > huge_multiplier_ratio;
}

// Measures the noise once in a run, unless finite differences have done so before they began.
void Supervisor::look_for_noise(const Point& point) {
  if (hessians_.is_exact() || problem_.uses_differences() ||
      std::exchange(has_looked_for_noise_, true))
    return;
  Point copy = point;
  if (evaluator_.measure_noise(copy)) examiner_.take_new_noise();
}

// A full step leaves linear rows violated only where it has come up against bounds.
std::optional<Ending> Supervisor::find_reason_to_hand_over(const Iterate& iterate) {
  if (!rules_.opens_on_equations) return std::nullopt;
  if (max_norm(iterate.gradient) > 0) return Ending::has_objective;
  if (iterations_ == 1) first_slopes_ = iterate.jacobian.values;
  const bool is_linear = iterations_ == 2 && record_.solution.step.size == 1 &&
                         first_slopes_ == iterate.jacobian.values;
  return is_linear && error().relative.feasibility > problem_.options().tol
             ? std::optional(Ending::linear_rows)
             : std::nullopt;
}

bool Supervisor::wants_next_step() const {
  return is_near_solution() || evaluator_.may_be_noise_limited();
}

bool Supervisor::is_near_solution() const {
  return error().largest() <= loosest_tolerance(problem_.options());
}

// An iterate under the watchdog ends a run only by what has been proved of it.
bool Supervisor::finished_before(const Iterate& iterate, View step, View multipliers) {
  std::optional<Ending> ending =
      examiner_.examine_step(iterate, step, multipliers, record_.solution);
  if (!ending && examiner_.noise_progress().has_stalled()) ending = Ending::stalled;
  const bool is_complete = ending == Ending::optimal || ending == Ending::unbounded;
  if (is_complete || (ending && ending_ != Ending::limit &&
                      (ending == Ending::not_minimal || !is_under_watchdog())))
    ending_ = ending;
  if (!ending_ && !step.empty() && is_heading_for_known_minimum(step)) ending_ = Ending::abandoned;
  return ending_.has_value();
}

bool Supervisor::is_heading_for_known_minimum(View step) const {
  EarlierStarts* earlier = surroundings_->earlier;
  return earlier != nullptr && earlier->is_heading_for_minimum(problem_, record_.solution, step);
}

bool Supervisor::is_unpromising() const {
  const Candidates& candidates = examiner_.candidates();
  const EarlierStarts* earlier = surroundings_->earlier;
  return earlier != nullptr &&
         !(candidates.has_been_feasible() && earlier->is_promising(candidates.best().cost()));
}

// Such an iterate has failed its test, and is discarded unless a later one passes.
bool Supervisor::is_under_watchdog() const {
  return record_.solution.step.kind == StepKind::watchdog;
}

bool Supervisor::has_stalled() const {
  if (rules_.stall_rule == StallRule::slow_progress &&
      progress_.since_much_fell() >= most_slow_iterations(problem_, hessians_))
    return true;
  return progress_.since_anything_fell() >=
         (examiner_.has_acceptable_point() ? idle_iterations_when_acceptable : idle_iterations);
}

// Whether a violated row has shrunk to nothing in the scaled units, as an exponential does.
bool Supervisor::has_faded_row(const Iterate& point) const {
  for (int k = problem_.n(); k < problem_.size(); ++k) {
    const double violation = evaluator_.violation(k, point.values[k]);
    if (violation > problem_.scaling().factors[k] && violation < least_scaled_row &&
        max_norm(point.jacobian.row(k - problem_.n()).values) < least_scaled_row)
      return true;
  }
  return false;
}

// Iterates under the watchdog are outliers.
bool Supervisor::is_misscaled(const Iterate& point) const {
  if (is_under_watchdog()) return false;
  const bool nearly_feasible = error().feasibility() <= stray_infeasibility;
  if ((nearly_feasible || examiner_.latest_is_best()) && error().largest() > nearly_solved &&
      max_norm(point.x()) > largest_scaled_variable)
    return true;
  if (!nearly_feasible) return examiner_.latest_is_best() && has_faded_row(point);
  const double slope = max_norm(point.gradient);
  if (slope > largest_scaled_gradient) return true;
  // The gradient vanishes at a minimum, so its change over the variables' sizes must be tiny too.
  return slope > 0 && slope < least_scaled_gradient &&
         examiner_.gauge().gradient_size(point) < least_scaled_gradient;
}

}  // namespace weir
