#include "method/interior_point/interior_point.h"

#include "method/interior_point/ray.h"
#include "method/interior_point/steps.h"
#include "method/restoration.h"
#include "subproblem/quadratic_program.h"

namespace weir {
namespace interior_point {
namespace {

// At a feasible point with no acceptable step, slacks and multipliers are reset so many times at
// most.
constexpr int most_recenterings = 3;

// The method is jammed after this many steps in a row that are each below this size.
constexpr int jammed_steps = 3;
constexpr double jammed_size = 0.02;
// Restoration must then cut the violation to this share, within this many steps.
constexpr double unjammed_share = 0.01;
constexpr int most_unjamming_steps = 15;

// Limits on the expansion's error, each as a share of the KKT error.
constexpr double trusted_error = 0.03;     // predicted, for model steps to begin or go on
constexpr double tolerated_error = 0.5;    // measured at their end, for them to be kept
constexpr double negligible_error = 1e-2;  // for the last factors to serve at the new point
constexpr int most_model_steps = 30;
// Model steps also end once the largest multiplier of a row has changed by this factor.
constexpr double most_multiplier_change = 10;

// Model steps have run away once they have multiplied max(1, |x|) by this.
constexpr double runaway_factor = 1e4;

// The least mu is lowered only once the residuals in the caller's units are below this.
constexpr double near_solution = 1e-6;

class InteriorPoint final : public Method, private RestorationGoal {
 public:
  explicit InteriorPoint(const Oracles& oracles)
      : problem_(oracles.problem),
        evaluator_(oracles.evaluator),
        hessians_(oracles.hessians),
        barrier_(oracles),
        steps_(oracles, barrier_),
        restoration_(oracles, barrier_),
        expansion_(problem_),
        quadratic_program_(problem_, barrier_, expansion_),
        ray_(oracles),
        saved_state_{barrier_.make_point()} {}

  Ending run(const Start& start, Monitor& monitor) override {
    monitor_ = &monitor;
    begin(start);
    const Iterate& point = steps_.point;
    while (!monitor.finished(point, multipliers(), steps_.report)) {
      if (is_optimal_by_last_factors(monitor)) break;
      if (monitor.is_feasible() && ray_.follow(point, multipliers(), monitor)) break;
      if (!steps_.load()) return Ending::evaluation_failed;
      if (monitor.wants_next_step() && monitor.finished_before(point, next_step(), multipliers()))
        break;
      lower_least_mu(monitor.error(), monitor);
      expansion_.center_at(point);
      if (hessians_.is_exact()) error_before_ = steps_.error();
      if (is_jammed(monitor)) {
        if (const auto ending = unjam(monitor)) return *ending;
        continue;
      }
      if (!violation_watch_.calls_for_restoration(point, monitor) && advance(monitor)) continue;
      if (monitor.is_feasible() || point.violation == 0) {
        if (!recenter()) return steps_.ending();
      } else if (const auto ending = restore(monitor)) {
        return *ending;
      }
    }
    return monitor.ending();
  }

 private:
  View multipliers() const { return steps_.state.at.multipliers; }

  void begin(const Start& start) {
    barrier_.reset(start.warm);
    steps_.begin(start);
    expansion_.forget_error();
    may_try_quadratic_program_ =
        start.multipliers.empty() && !start.cautious && barrier_.bounds() > 0;
    violation_watch_ = {};
    wanted_violation_ = infinity;
    short_steps_ = 0;
    may_unjam_ = true;
    ray_.forget();
    recenterings_ = undone_model_steps_ = pause_ = 0;
  }

  View next_step() { return steps_.factor_ahead() ? steps_.affine_step() : View(); }

  // Where the last Newton model was accurate, a new Hessian and factorization would add nothing.
  bool is_optimal_by_last_factors(Monitor& monitor) {
    const double tol = problem_.options().tol;
    if (monitor.error().largest() > tol ||
        !(expansion_.error() <= negligible_error * error_before_) ||
        (barrier_.system.regularization() > 0 && !steps_.is_factored()))
      return false;
    const View step = steps_.affine_step();
    const KktError error = monitor.preview(steps_.point, step, multipliers());
    return !step.empty() && error.is_within(tol) &&
           monitor.finished_before(steps_.point, step, multipliers());
  }

  // Far from feasibility the linearized rows may point through a bound, step after step, while the
  // multipliers grow. Restoration needs no multipliers, and gets past that sooner.
  bool is_jammed(const Monitor& monitor) {
    const StepReport& report = steps_.report;
    const bool was_short =
        report.trials > 0 && report.kind != StepKind::restoration && report.size < jammed_size;
    short_steps_ = was_short && may_unjam_ && !monitor.has_been_feasible() ? short_steps_ + 1 : 0;
    return short_steps_ >= jammed_steps && wanted_violation_ == infinity;
  }

  bool advance(Monitor& monitor) {
    const auto may_step = [&] { return wanted_violation_ == infinity; };
    return solve_as_quadratic_program(monitor) || (may_step() && take_model_steps(monitor)) ||
           (may_step() && step());
  }

  bool step() {
    if (!steps_.take()) return false;
    expansion_.compare(steps_.point, multipliers());
    return true;
  }

  // If the first step of a cold start shows a quadratic program, its expansion is solved to the
  // end, from a better start. Later iterations, if any, only make up for the expansion's rounding.
  bool solve_as_quadratic_program(Monitor& monitor) {
    if (!may_try_quadratic_program_ || !expansion_.is_exact()) return false;
    may_try_quadratic_program_ = false;
    saved_state_ = steps_.state;
    Iterate& point = steps_.point;
    const auto outcome = quadratic_program_.solve(point, steps_.state.at, [&](View step) {
      const KktError error = monitor.preview(point, step, multipliers());
      const double tol = problem_.options().tol;
      return QuadraticProgram::Distance{error.is_within(tol), error.step <= tol, error.largest()};
    });
    if (outcome == QuadraticProgram::Outcome::no_solution) suspect_ray(monitor);
    if (outcome == QuadraticProgram::Outcome::solved && approach(steps_.state.at)) {
      steps_.go_on_from_solution();
      steps_.report = {StepKind::model, expansion_.distance(), 1, 1, steps_.state.mu.value(), 0};
      return true;
    }
    return_to_center();
    barrier_.reset();
    barrier_.system.set_proximal_weight(0, point.x());
    return false;
  }

  // A program without a solution is infeasible, or unbounded from a feasible point. That point must
  // be found near the centre, since far out the rows hold only up to their rounding.
  void suspect_ray(const Monitor& monitor) {
    ray_.take(expansion_.center(), steps_.point.x());
    if (!monitor.is_feasible()) wanted_violation_ = 0;  // This calls for restoration.
  }

  bool has_run_away() const {
    return max_norm(steps_.point.x()) >
           runaway_factor * std::max(1.0, max_norm(expansion_.center().x()));
  }

  // Evaluates at the values of `at`, and returns whether the expansion holds there. If they are
  // beyond the trial region, it must first hold at points on the way.
  bool approach(const BarrierPoint& at) {
    Iterate& point = steps_.point;
    const View center = expansion_.center().x();
    const View goal = View(at.values).first(problem_.n());
    TrialRegion& region = evaluator_.trial_region();
    while (!region.contains(goal)) {
      // Any point at this share of the way is well inside the region.
      const double share =
          (region.radius() - max_norm(center)) / 2 / (max_norm(goal) + max_norm(center));
      for (int j = 0; j < problem_.n(); ++j) point.values[j] = std::lerp(center[j], goal[j], share);
      if (!evaluator_.evaluate_with_derivatives(point) || !expansion_holds()) return false;
      region.extend(point.x(), true);
    }
    copy(goal, point.values);
    return evaluator_.evaluate_with_derivatives(point) && expansion_holds();
  }

  bool expansion_holds() {
    return expansion_.compare(steps_.point, multipliers()) <= tolerated_error * error_before_;
  }

  void return_to_center() {
    steps_.point.move_to(expansion_.center());
    steps_.note_move();
    steps_.state = saved_state_;
  }

  // The "model steps": steps on the expansion for as long as it is trusted, and evaluates only at
  // the end.
  bool take_model_steps(Monitor& monitor) {
    if (--pause_ > 0 || expansion_.error() == infinity) return false;
    if (!(expansion_.error() <= trusted_error * error_before_)) return false;
    saved_state_ = steps_.state;
    int taken = 0;
    while (steps_.take(&expansion_) && ++taken < most_model_steps && can_go_on(monitor)) {
    }
    if (expansion_.is_exact() && !monitor.has_been_feasible() && has_run_away()) {
      suspect_ray(monitor);
    } else if (taken > 0 && approach(steps_.state.at)) {
      steps_.note_move();
      steps_.clear_filter();
      StepReport& report = steps_.report;
      report = {StepKind::model, expansion_.distance(), 1, 1,
                report.penalty,  report.regularization};
      return true;
    }
    return_to_center();
    pause_ = ++undone_model_steps_;
    return false;
  }

  // The Hessian has the rows' curvature weighted by the multipliers from before the model steps.
  bool multipliers_have_changed() const {
    const double before = max_norm(View(saved_state_.at.multipliers).subspan(problem_.n()));
    const double now = max_norm(multipliers().subspan(problem_.n()));
    return std::max(before, now) > most_multiplier_change * std::min(before, now);
  }

  bool can_go_on(Monitor& monitor) {
    if (steps_.state.stuck_steps > 0 ||
        expansion_.expected_error() > trusted_error * steps_.error())
      return false;
    if (!expansion_.has_constant_jacobian() && multipliers_have_changed()) return false;
    if (steps_.has_wide_gaps()) return true;
    const Iterate& point = steps_.point;
    const double tol = problem_.options().tol;
    KktError error = monitor.preview(point, {}, multipliers());
    if (error.largest() <= tol) error = monitor.preview(point, next_step(), multipliers());
    if (error.is_within(tol)) return false;
    return !steps_.is_at_floor() || lower_least_mu(error, monitor);
  }

  // The least mu and the relaxation of the rows are guesses. Near a solution they are lowered, if
  // they are what keeps the point from being optimal. Returns true if so.
  bool lower_least_mu(const KktError& error, const Monitor& monitor) {
    const double tol = problem_.options().tol;
    if (!steps_.is_at_floor() || error.caller.largest() > std::max(tol, near_solution))
      return false;
    // Every error that a mu above zero, or relaxed rows, can cause.
    const double gap_error = std::max({error.feasibility(), error.caller.complementarity,
                                       error.relative.complementarity, error.step});
    if (gap_error <= tol && error.meets_absolute_tolerances) return false;
    steps_.lower_floor(monitor.objective_size());
    return true;
  }

  // At a feasible point restoration cannot help. Fresh slacks, multipliers and filter may.
  bool recenter() {
    if (++recenterings_ > most_recenterings) return false;
    steps_.clear_filter();
    barrier_.system.reset();
    resume({.kind = StepKind::restoration});
    return true;
  }

  std::optional<Ending> restore(Monitor& monitor) {
    steps_.add_point_to_filter();
    const std::optional<Ending> ending = restoration_.run(steps_.point, *this, monitor);
    if (!ending) resume(restoration_.report());
    return ending;
  }

  // Restoration's result is kept only if it comes quickly, and the infeasibility has not risen in
  // the caller's units either. Otherwise the Newton steps go on from where they were.
  std::optional<Ending> unjam(Monitor& monitor) {
    const double infeasibility = monitor.error().caller.feasibility;
    wanted_violation_ = unjammed_share * steps_.point.violation;
    const std::optional<Ending> ending =
        restoration_.run(steps_.point, *this, monitor, most_unjamming_steps);
    if (monitor.has_ended()) return ending;
    if (!ending && monitor.error().caller.feasibility <= infeasibility) {
      resume(restoration_.report());
    } else {
      may_unjam_ = false;
      wanted_violation_ = infinity;
      steps_.point.move_to(expansion_.center());
      steps_.note_move();
      steps_.report = {.kind = StepKind::restoration};
    }
    return std::nullopt;
  }

  void resume(const StepReport& report) {
    wanted_violation_ = infinity;
    short_steps_ = 0;
    violation_watch_ = {};
    expansion_.forget_error();
    steps_.recenter();
    steps_.report = report;
  }

  bool is_met(const Point& point) override {
    return (point.violation <= wanted_violation_ || monitor_->is_feasible()) &&
           steps_.admits(point);
  }

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  SecondDerivatives& hessians_;
  Barrier barrier_;
  Steps steps_;
  Restoration restoration_;
  ViolationWatch violation_watch_;
  Expansion expansion_;
  QuadraticProgram quadratic_program_;
  Ray ray_;
  bool may_try_quadratic_program_ = false;
  double wanted_violation_ = infinity;  // If finite, restoration runs until it gets there.
  int short_steps_ = 0;                 // in a row
  const Monitor* monitor_ = nullptr;
  Steps::State saved_state_;  // at the centre of the expansion
  double error_before_ = 0;   // the KKT error before the latest iteration
  bool may_unjam_ = true;
  int undone_model_steps_ = 0;
  int pause_ = 0;  // iterations until model steps are tried again
  int recenterings_ = 0;
};

}  // namespace
}  // namespace interior_point

std::unique_ptr<Method> make_interior_point(const Oracles& oracles) {
  return std::make_unique<interior_point::InteriorPoint>(oracles);
}

}  // namespace weir
