#include "solver/supervisor.h"

#include <utility>

#include "solver/iteration_table.h"

namespace weir {
namespace {

// A run has stalled after this many iterations without any progress.
constexpr int idle_iterations = 60;
// Once an acceptable point is known, it has stalled after fewer,
constexpr int idle_iterations_when_acceptable = 15;
// or after this many that do not halve the KKT error.
constexpr int slow_iterations_when_acceptable = 25;
// And after this many in a row that change nothing at all; but restoration may repeat its point
// while it moves its slacks.
constexpr int most_repeats = 5;
// After this many idle iterations, a quasi-Newton model may be learning only the errors of its
// derivatives, so the noise is measured.
constexpr int suspicious_iterations = 10;

// The scaling no longer fits once the scaled gradient or a scaled variable is beyond these.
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

Supervisor::Supervisor(const Oracles& oracles, HessianPlanner& planner, Judge& judge,
                       Record& record)
    : problem_(oracles.problem),
      evaluator_(oracles.evaluator),
      hessians_(oracles.hessians),
      planner_(planner),
      judge_(judge),
      record_(record) {}

void Supervisor::begin_run(StallRule stall_rule, bool watches_scaling, double allowance) {
  allowance_ = allowance;
  stall_rule_ = stall_rule;
  watches_scaling_ = watches_scaling;
  progress_ = {};
  iterations_ = 0;
  has_looked_for_noise_ = false;
  ending_.reset();
}

Ending Supervisor::end_at(Status limit) {
  limit_ = limit;
  return *(ending_ = Ending::limit);
}

void Supervisor::keep_start(const Iterate& start, View multipliers) {
  record_.solution.step = {};
  judge_.examine(start, multipliers, record_.solution);
  record_.has_solution = true;
}

bool Supervisor::caller_goes_on() const {
  const IterationSink& sink = surroundings_->iteration_sink;
  return sink.callback == nullptr || surroundings_->host.call("iteration", [&] {
    return sink.callback(sink.context, surroundings_->user_data);
  }) != 0;
}

// An iterate with small residuals may yet be optimal, so other endings wait for its next step.
bool Supervisor::finished(const Iterate& point, View multipliers, const StepReport& step) {
  if (ending_) return true;
  Solution& solution = record_.solution;
  solution.step = step;
  ending_ = judge_.examine(point, multipliers, solution);
  if (record_.has_solution) ++record_.iterations;
  record_.has_solution = true;
  progress_.record(solution.error.largest(), point.violation, point.objective);
  evaluator_.trial_region().extend(point.x(), judge_.latest_is_best() || progress_.improved());
  Limits& limits = surroundings_->limits;
  const double budget = limits.work() + limits.work_left();
  limits.set_work_budget(budget + allowance_);
  write_iteration(surroundings_->log, record_);

  if (!caller_goes_on()) end_at(Status::stopped);
  if (ending_) return true;
  const bool is_slow = ++iterations_ > planner_.slow_iterations();
  if (is_slow || progress_.since_anything_fell() >= suspicious_iterations) look_for_noise(point);
  if (const auto limit = limits.reached(record_.iterations)) {
    end_at(*limit);
  } else if (is_heading_for_known_minimum({}) ||
             (is_unpromising() && iterations_ > surroundings_->earlier->most_iterations())) {
    ending_ = Ending::abandoned;
    return true;
  } else if (has_stalled()) {
    ending_ = Ending::stalled;
  } else if (watches_scaling_ && is_misscaled(point)) {
    ending_ = Ending::misscaled;
  } else if (is_slow && !is_under_watchdog() && planner_.search_for_differences(point)) {
    ending_ = Ending::slow;
  }
  return ending_ && !is_near_solution();
}

// Measures the noise once in a run, unless finite differences have done so before they began.
void Supervisor::look_for_noise(const Iterate& point) {
  if (hessians_.is_exact() || problem_.uses_differences() ||
      std::exchange(has_looked_for_noise_, true))
    return;
  Point copy = point;
  if (evaluator_.measure_noise(copy)) judge_.take_new_noise();
}

bool Supervisor::wants_next_step() const {
  return is_near_solution() || evaluator_.may_be_noise_limited();
}

bool Supervisor::is_near_solution() const {
  return error().largest() <= loosest_tolerance(problem_.options());
}

bool Supervisor::finished_before(const Iterate& point, View step, View multipliers) {
  const std::optional<Ending> ending =
      judge_.examine_step(point, step, multipliers, record_.solution);
  if (ending == Ending::optimal || (ending && ending_ != Ending::limit && !is_under_watchdog()))
    ending_ = ending;
  if (!ending_ && !step.empty() && is_heading_for_known_minimum(step)) ending_ = Ending::abandoned;
  return ending_.has_value();
}

bool Supervisor::is_heading_for_known_minimum(View step) const {
  EarlierStarts* earlier = surroundings_->earlier;
  return earlier != nullptr && earlier->is_heading_for_minimum(problem_, record_.solution, step);
}

bool Supervisor::is_unpromising() const {
  const Candidates& candidates = judge_.candidates();
  const EarlierStarts* earlier = surroundings_->earlier;
  return earlier != nullptr &&
         !(candidates.has_been_feasible() && earlier->is_promising(candidates.best().cost()));
}

// Such an iterate has failed its test, and is discarded unless a later one passes.
bool Supervisor::is_under_watchdog() const {
  return record_.solution.step.kind == StepKind::watchdog;
}

bool Supervisor::has_stalled() const {
  if (progress_.repeats() >= most_repeats && record_.solution.step.kind != StepKind::restoration)
    return true;
  if (stall_rule_ == StallRule::slow_progress &&
      progress_.since_much_fell() >= most_slow_iterations(problem_, hessians_))
    return true;
  if (!judge_.has_acceptable_point()) return progress_.since_anything_fell() >= idle_iterations;
  return progress_.since_anything_fell() >= idle_iterations_when_acceptable ||
         progress_.since_error_halved() >= slow_iterations_when_acceptable;
}

// Iterates under the watchdog, or on a ray of unboundedness ("d"), are outliers.
bool Supervisor::is_misscaled(const Iterate& point) const {
  if (is_under_watchdog() || record_.solution.step.kind == StepKind::ray) return false;
  const bool nearly_feasible = error().feasibility() <= stray_infeasibility;
  if ((nearly_feasible || judge_.latest_is_best()) && error().largest() > nearly_solved &&
      max_norm(point.x()) > largest_scaled_variable)
    return true;
  if (!nearly_feasible) return false;
  const double slope = max_norm(point.gradient);
  if (slope > largest_scaled_gradient) return true;
  // The gradient vanishes at a minimum, so its change over the variables' sizes must be tiny too.
  return slope > 0 && slope < least_scaled_gradient &&
         judge_.gradient_size(point) < least_scaled_gradient;
}

}  // namespace weir
