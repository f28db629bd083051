#include "method/restoration.h"

#include "acceptance/armijo.h"

namespace weir {
namespace {

constexpr double required_share = 0.9;
// mu is this share of the residual's norm, spread over the bounds; it falls when progress is slow.
constexpr double first_mu_share = 1e-1;
constexpr double last_mu_share = 1e-9;
// A step that promises less than this share of the norm shows a stationary point.
constexpr double stationary_share = 1e-10;
constexpr double fraction_to_boundary = 0.99;
// Gauss-Newton steps go on until so many in a row leave more than this share of the norm.
constexpr int most_slow_steps = 3;
constexpr double gauss_newton_share = 0.99;

}  // namespace

Restoration::Restoration(Model& model, Barrier& barrier)
    : model_(model),
      barrier_(barrier),
      at_(barrier.make_point()),
      trial_at_(barrier.make_point()),
      step_(barrier.make_point()),
      trial_(model.make_point()) {
  residuals_.reserve(model.m());
  forces_.reserve(model.size());
  targets_.reserve(barrier.most_bounds());
}

std::optional<Ending> Restoration::run(Point& point, RestorationGoal& goal, Monitor& monitor,
                                       int most_steps) {
  const double required = required_share * point.violation;
  if (point.violation == 0) return Ending::stalled;
  begin(point);
  while (true) {
    if (!compute_step(point)) return no_step_found(model_.hessian_keeps_failing());
    const bool slow = -slope_ < 1e-2 * mu_share_ * norm_;
    const bool moved = (mu_share_ > last_mu_share || !is_stationary(point)) && search(point);
    if (!uses_curvature()) {
      const bool has_gained = measure(point, at_) <= gauss_newton_share * norm_;
      slow_steps_ = !moved ? most_slow_steps : has_gained ? 0 : slow_steps_ + 1;
      if (!moved) continue;
    }
    if (!moved && mu_share_ <= last_mu_share) return end_at_stationary_point(point, monitor);
    if (slow || !moved) mu_share_ = std::max(0.03 * mu_share_, last_mu_share);
    if (!moved) continue;
    if (point.violation <= required && goal.is_met(point)) return std::nullopt;
    barrier_.update_bound_multipliers(at_);
    if (monitor.finished(point, at_.multipliers, report_)) {
      return monitor.ending() == Ending::stalled ? end_at_stationary_point(point, monitor)
                                                 : monitor.ending();
    }
    if (monitor.wants_next_step() && monitor.finished_before(point, {}, at_.multipliers))
      return monitor.ending();
    if (point.violation == 0 || --most_steps == 0) return Ending::stalled;
  }
}

void Restoration::begin(Point& point) {
  const double share = std::clamp(0.1 * point.violation / model_.size(), 1e-12, 1e-3);
  barrier_.move_inside(point, share, trial_);
  at_.values = point.values;
  barrier_.push_inside(at_.values, model_.n(), model_.size(), share);
  evaluation_failed_ = false;
  mu_share_ = first_mu_share;
  norm_ = measure(point, at_);
  barrier_.center(at_, mu_share_ * norm_ / std::max(barrier_.bounds(), 1));
  damping_ = 1e-4;
  slow_steps_ = 0;
  barrier_.system.forget_delta();
}

bool Restoration::uses_curvature() const { return slow_steps_ >= most_slow_steps; }

double Restoration::measure(const Point& point, const BarrierPoint& at) {
  barrier_.row_residuals(point, at, residuals_);
  return two_norm(residuals_);
}

// The objective is |r|^2 / (2 norm), whose multipliers are y = r / norm. In the KKT system each row
// is then soft, J dx - ds - norm dy = 0.
bool Restoration::compute_step(const Point& point) {
  norm_ = measure(point, at_);
  if (!(norm_ > 0)) return false;
  mu_ = mu_share_ * norm_ / std::max(barrier_.bounds(), 1);
  for (int i = 0; i < model_.m(); ++i) at_.multipliers[model_.n() + i] = residuals_[i] / norm_;
  fill(residuals_, 0);
  targets_.assign(barrier_.bounds(), mu_);
  barrier_.find_lagrangian_gradient(point, at_, {}, forces_);
  if (!uses_curvature()) {
    barrier_.system.load_without_hessian(point);
  } else if (!barrier_.system.load(point, at_.multipliers, 0)) {
    return false;
  }
  barrier_.system.set_proximal_weight(damping_, point.x());
  if (!barrier_.factor(at_, norm_, 0) ||
      !barrier_.newton_step(point, at_, {forces_, residuals_, targets_, mu_, KktSystem::Accuracy()},
                            step_))
    return false;
  slope_ = mu_ * barrier_.slope(at_, step_);
  for (int k = model_.n(); k < model_.size(); ++k) {
    slope_ += at_.multipliers[k] *
              (point.jacobian.row(k - model_.n()).dot(step_.values) - step_.values[k]);
  }
  return true;
}

// A step that only the damping keeps short shows nothing yet.
bool Restoration::is_stationary(const Point& point) const {
  double damped = 0;
  for (int j = 0; j < model_.n(); ++j) {
    damped += damping_ * step_.values[j] * step_.values[j] /
              std::max(1.0, point.values[j] * point.values[j]);
  }
  return -slope_ <= stationary_share * norm_ && damped <= -0.5 * slope_;
}

bool Restoration::search(Point& point) {
  const auto merit = [&](double norm, const BarrierPoint& at) {
    return 0.5 * norm * norm / norm_ + mu_ * barrier_.value(at);
  };
  const double before = merit(norm_, at_);
  const double longest = Barrier::longest_size(at_.gaps, step_.gaps, fraction_to_boundary);
  double size = longest;
  for (int trial = 1; trial <= 25 && slope_ < 0; ++trial) {
    evaluation_failed_ = !barrier_.move(at_, size, step_, trial_at_, trial_);
    double after = evaluation_failed_ ? infinity : merit(measure(trial_, trial_at_), trial_at_);
    if (after - before <= 1e-4 * size * slope_) {
      evaluation_failed_ = !model_.differentiate(trial_);
      if (!evaluation_failed_) {
        const double dual_size =
            Barrier::longest_size(at_.duals, step_.duals, fraction_to_boundary);
        barrier_.move_duals(at_, {dual_size, dual_size}, step_, mu_, trial_at_);
        std::swap(at_, trial_at_);
        std::swap(point, trial_);
        damping_ = std::max(trial == 1 ? damping_ / (after - before < 0.9 * size * slope_ ? 30 : 4)
                                       : damping_ * std::min(2 * longest / size, 100.0),
                            1e-30);
        report_ = {"r",  max_norm(View(step_.values).first(model_.n())),
                   size, trial,
                   0,    barrier_.system.regularization()};
        return true;
      }
      after = infinity;
    }
    size = backtrack(size, slope_, after - before);
  }
  return false;
}

std::optional<Ending> Restoration::end_at_stationary_point(const Point& point, Monitor& monitor) {
  if (evaluation_failed_) return Ending::evaluation_failed;
  if (monitor.is_feasible()) return Ending::stalled;
  barrier_.update_bound_multipliers(at_);
  monitor.note_conflict(point, at_.multipliers);
  return Ending::violation_stationary;
}

}  // namespace weir
