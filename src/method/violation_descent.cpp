#include "method/violation_descent.h"

#include "acceptance/armijo.h"

namespace weir {
namespace {

// The start is moved inside its bounds by this share of the mean violation, within these limits.
constexpr double push_share = 0.1;
constexpr double least_push = 1e-12;
constexpr double largest_push = 1e-3;

// mu times the number of bounds is a share of the residual's norm, which falls from the first to
// the last value.
constexpr double first_mu_share = 1e-1;
constexpr double last_mu_share = 1e-7;
// That share is cut by this factor whenever a step gains less than it. The barrier only keeps the
// steps off the bounds, so there is no need to reach its centre.
constexpr double mu_cut = 0.03;
// A step that promises less than this share of the norm shows a stationary point.
constexpr double stationary_share = 1e-8;

// Gauss-Newton steps go on until so many in a row leave more than this share of the norm.
constexpr int most_slow_steps = 3;
constexpr double gauss_newton_share = 0.99;

constexpr double fraction_to_boundary = 0.99;
constexpr double armijo_share = 1e-4;
constexpr int most_trials = 25;

// The Levenberg-Marquardt parameter.
constexpr double first_damping = 1e-4;
constexpr double least_damping = 1e-30;
constexpr double most_damping_growth = 100;
// It is divided by this after a full step, or by more if the step gained nearly all of its slope.
constexpr double damping_cut = 4;
constexpr double linear_damping_cut = 30;
constexpr double linear_gain_share = 0.9;

}  // namespace

ViolationDescent::ViolationDescent(const Oracles& oracles, Barrier& barrier, Trial& trial)
    : problem_(oracles.problem),
      hessians_(oracles.hessians),
      barrier_(barrier),
      at_(barrier.make_point()),
      trial_at_(barrier.make_point()),
      step_(barrier.make_point()),
      trial_(trial) {
  residuals_.reserve(oracles.problem.m());
  gradient_.reserve(oracles.problem.size());
  targets_.reserve(barrier.most_bounds());
}

std::optional<Ending> ViolationDescent::run(Iterate& point, RestorationGoal& goal,
                                            Monitor& monitor) {
  begin(point);
  while (true) {
    if (!compute_step(point))
      return hessians_.keeps_failing() ? Ending::evaluation_failed : Ending::stalled;
    const bool moved = (mu_share_ > last_mu_share || !is_stationary(point)) && search(point);
    const double left = measure(point, at_) / norm_;
    if (!uses_curvature()) {
      const bool has_gained = left <= gauss_newton_share;
      slow_steps_ = !moved ? most_slow_steps : has_gained ? 0 : slow_steps_ + 1;
      if (!moved) continue;
    }
    if (!moved && mu_share_ <= last_mu_share) return end_at_stationary_point(point, monitor);
    if (left > 1 - mu_share_) mu_share_ = std::max(mu_cut * mu_share_, last_mu_share);
    if (!moved) continue;
    if (goal.is_met(point)) return std::nullopt;
    barrier_.update_bound_multipliers(at_);
    if (monitor.finished(point, at_.multipliers, report_)) {
      return monitor.ending() == Ending::stalled ? end_at_stationary_point(point, monitor)
                                                 : monitor.ending();
    }
    if (monitor.wants_next_step() && monitor.finished_before(point, {}, at_.multipliers))
      return monitor.ending();
    if (point.violation == 0) return Ending::stalled;
  }
}

void ViolationDescent::begin(Point& point) {
  const double share =
      std::clamp(push_share * point.violation / problem_.size(), least_push, largest_push);
  barrier_.move_inside(point, share, trial_.point);
  at_.values = point.values;
  barrier_.push_inside(at_.values, problem_.n(), problem_.size(), share);
  trial_.reset();
  mu_share_ = barrier_.bounds() > 0 ? first_mu_share : last_mu_share;
  norm_ = measure(point, at_);
  barrier_.center(at_, mu_share_ * norm_ / std::max(barrier_.bounds(), 1));
  damping_ = first_damping;
  slow_steps_ = 0;
  barrier_.system.forget_delta();
}

bool ViolationDescent::uses_curvature() const { return slow_steps_ >= most_slow_steps; }

double ViolationDescent::measure(const Point& point, const BarrierPoint& at) {
  barrier_.row_residuals(point, at, residuals_);
  return two_norm(residuals_);
}

// The objective is |r|^2 / (2 norm), whose multipliers are y = r / norm. In the KKT system each row
// then has a dual regularization of that norm: J dx - ds - norm dy = 0.
bool ViolationDescent::compute_step(Iterate& point) {
  norm_ = measure(point, at_);
  if (!(norm_ > 0)) return false;
  mu_ = mu_share_ * norm_ / std::max(barrier_.bounds(), 1);
  for (int i = 0; i < problem_.m(); ++i) at_.multipliers[problem_.n() + i] = residuals_[i] / norm_;
  fill(residuals_, 0);
  targets_.assign(barrier_.bounds(), mu_);
  barrier_.find_lagrangian_gradient(point, at_, {}, gradient_);
  if (!uses_curvature()) {
    barrier_.system.load_without_hessian(point);
  } else if (!barrier_.system.load(point, at_.multipliers, 0)) {
    return false;
  }
  barrier_.system.set_proximal_weight(damping_, point.x());
  if (!barrier_.factor(at_, norm_) ||
      !barrier_.newton_step(point, at_,
                            {gradient_, residuals_, targets_, mu_, KktSystem::Accuracy()}, step_))
    return false;
  slope_ = mu_ * barrier_.slope(at_, step_);
  for (int k = problem_.n(); k < problem_.size(); ++k) {
    slope_ += at_.multipliers[k] *
              (point.jacobian.row(k - problem_.n()).dot(step_.values) - step_.values[k]);
  }
  return true;
}

// A step that is short only because of the damping is no sign of a stationary point.
bool ViolationDescent::is_stationary(const Point& point) const {
  double damped = 0;
  for (int j = 0; j < problem_.n(); ++j) {
    damped += damping_ * step_.values[j] * step_.values[j] /
              std::max(1.0, point.values[j] * point.values[j]);
  }
  return -slope_ <= stationary_share * norm_ && damped <= -0.5 * slope_;
}

bool ViolationDescent::search(Point& point) {
  const auto merit = [&](double norm, const BarrierPoint& at) {
    return 0.5 * norm * norm / norm_ + mu_ * barrier_.value(at);
  };
  const double before = merit(norm_, at_);
  const double longest = Barrier::longest_size(at_.gaps, step_.gaps, fraction_to_boundary);
  double size = longest;
  for (int trials = 1; trials <= most_trials && -size * slope_ > epsilon * norm_; ++trials) {
    double rise = infinity;
    if (trial_.note_evaluation(barrier_.move(at_, size, step_, trial_at_, trial_.point)))
      rise = merit(measure(trial_.point, trial_at_), trial_at_) - before;
    if (rise <= armijo_share * size * slope_ && trial_.replace(point)) {
      const double dual_size = Barrier::longest_size(at_.duals, step_.duals, fraction_to_boundary);
      barrier_.move_duals(at_, {dual_size, dual_size}, step_, mu_, trial_at_);
      std::swap(at_, trial_at_);
      update_damping(trials, 2 * longest / size, rise < linear_gain_share * size * slope_);
      report_ = {.kind = StepKind::restoration,
                 .norm = max_norm(View(step_.values).first(problem_.n())),
                 .size = size,
                 .trials = trials,
                 .regularization = barrier_.system.regularization()};
      return true;
    }
    size = backtrack(size, slope_, trial_.has_failed() ? infinity : rise);
  }
  return false;
}

// After a line search, the damping grows about as much as the step had to be shortened.
void ViolationDescent::update_damping(int trials, double shortening, bool was_linear) {
  if (trials == 1) {
    damping_ /= was_linear ? linear_damping_cut : damping_cut;
  } else {
    damping_ *= std::min(shortening, most_damping_growth);
  }
  damping_ = std::max(damping_, least_damping);
}

std::optional<Ending> ViolationDescent::end_at_stationary_point(const Iterate& point,
                                                                Monitor& monitor) {
  if (trial_.has_failed() || monitor.is_feasible()) return trial_.ending();
  barrier_.update_bound_multipliers(at_);
  monitor.note_stationary_violation(point, at_.multipliers, -slope_ / norm_);
  return Ending::violation_stationary;
}

}  // namespace weir
