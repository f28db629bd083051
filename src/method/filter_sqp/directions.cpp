#include "method/filter_sqp/directions.h"

namespace weir::filter_sqp {
namespace {

// Table 1.
constexpr double penalty_increment = 5;   // sigma_inc
constexpr double descent_share = 1e-6;    // eta_sigma
constexpr double predictor_share = 1e-3;  // eta_phi

// A raise multiplies the penalty by at least this.
constexpr double penalty_factor = 2;
// While the objective holds the elastic predictor back, it is raised by this, a few times at most.
constexpr double steering_penalty_factor = 10;
constexpr int most_raises = 3;
// The factor by which the first box may widen to make the predictor feasible.
constexpr double widening = 1e3;
// A sufficient penalty is this many times the largest multiplier, or the objective's size.
constexpr double needed_factor = 10;
// A penalty of this many times that is lowered to it, a few times at most.
constexpr double needless_factor = 1e3;
constexpr int most_lowerings = 5;

// The Hessian of a point with at most this KKT error is kept, for as long as each step cuts the
// error to the next share, and one more is expected to reach tol. A step with the old factors cuts
// the error by about the factor that the error was where they were made.
constexpr double kept_hessian_error = 1e-2;
constexpr double fast_contraction = 0.1;

double raised(double penalty, double factor) {
  return std::min(std::max(penalty + penalty_increment, factor * penalty), largest_penalty);
}

}  // namespace

Directions::Directions(const Oracles& oracles, std::unique_ptr<SqpSubproblems> subproblems)
    : problem_(oracles.problem),
      evaluator_(oracles.evaluator),
      hessians_(oracles.hessians),

      linear_(oracles.problem.n(), oracles.problem.m()),
      steering_(oracles.problem.n(), oracles.problem.limits()),
      qp_(std::move(subproblems)),
      cauchy_(oracles.problem.m()) {
  linear_.measures_equalities = !qp_->is_sparse();
}

void Directions::reset(const Start& start, double initial_penalty) {
  qp_->reset({start.multipliers, start.warm, start.stays_near});
  stays_near_ = start.stays_near;
  if (qp_->is_sparse()) steering_.keep_bases();
  penalty_ = initial_penalty;
  lowerings_ = 0;
  may_widen_box_ = !start.cautious;
}

Directions::Outcome Directions::compute(Iterate& point, View multipliers, const StepReport& arrival,
                                        double radius, Monitor& monitor, Direction& direction) {
  radius_ = radius;
  violation_ = point.violation;
  linear_.move_to(evaluator_, point);
  linear_.set_radius(radius);
  elastic_ = point.hessian.is_convex = false;
  const double error = monitor.error().largest();
  const bool keeps_hessian =
      may_keep_hessian(arrival, error) && qp_->move_with_last_hessian(point, multipliers);
  if (!keeps_hessian) hessian_error_ = error;
  last_error_ = error;
  for (const bool again : {false, true}) {
    if ((again || !keeps_hessian) &&
        !qp_->move_to(point, again ? direction.multipliers : multipliers))
      return Outcome::no_hessian;
    const bool is_met = predict_with_hard_rows();
    if (!is_met && stays_near_) return Outcome::too_far;
    if (!is_met && !predict_with_elastic_rows(monitor)) {
      qp_->predict(linear_, conflict_penalty(penalty_));
      monitor.note_stationary_violation(point, qp_->predictor().multipliers,
                                        steering_.promised_share());
      return Outcome::infeasible;
    }
    accelerate(direction);
    if (!needs_new_hessian(multipliers)) break;
  }
  point.hessian.is_convex =
      monitor.wants_next_step() && hessians_.is_exact() && qp_->is_convex(linear_);
  blend(direction);
  update_penalty(direction);
  forecast(point, direction);
  direction.search_length = are_identical(direction.search, direction.accelerator)
                                ? direction.length
                                : linear_.norm(direction.search);
  if (!elastic_ && max_norm(point.gradient) > 0)
    lower_needless_penalty(direction, monitor.objective_size());
  direction.next_penalty = penalty_;
  return Outcome::found;
}

bool Directions::may_keep_hessian(const StepReport& arrival, double error) const {
  return arrival.size == 1 && arrival.trials == 1 && arrival.kind != StepKind::watchdog &&
         error <= fast_contraction * last_error_ && hessian_error_ <= kept_hessian_error &&
         error * hessian_error_ <= problem_.options().tol;
}

// The multipliers of a sparse QP include the terms of B - H. A Hessian for those would need a
// larger B in turn.
bool Directions::needs_new_hessian(View multipliers) const {
  const bool are_inflated = qp_->is_sparse() && qp_->modification() > 0 &&
                            max_norm(multipliers.subspan(problem_.n())) > 0;
  return hessians_.is_exact() && !are_inflated &&
         multipliers_jumped(qp_->accelerator(), multipliers);
}

// Lines 7 to 10 for the hard predictor (2.5a). Returns false if it cannot meet the rows.
bool Directions::predict_with_hard_rows() {
  qp_->convexify(linear_, radius_);
  if (elastic_) return false;
  if (!qp_->predict(linear_, infinity)) {
    if (stays_near_) return false;
    has_steering_step_ =
        steering_.take_if_good(linear_, qp_->least_violating_step(), violation_, radius_);
    if (!predict_in_wider_box()) return false;
  }
  steering_.take_feasible(qp_->predictor().step, violation_);
  return true;
}

// The same for the elastic one. Returns false at an infeasible stationary point, (2.4).
bool Directions::predict_with_elastic_rows(Monitor& monitor) {
  if (!elastic_ && !has_steering_step_) steering_.compute(linear_, violation_, radius_, monitor);
  elastic_ = true;
  const bool curved = predict_elastically() && linear_.norm(qp_->predictor().step) < 0.5 * radius_;
  return monitor.is_feasible() || !steering_.is_stationary(curved);
}

// The first radius is only a guess, so the box widens if that lets the rows be met.
bool Directions::predict_in_wider_box() {
  if (!may_widen_box_) return false;
  linear_.set_radius(widening * radius_);
  const bool feasible = qp_->predict(linear_, infinity);
  if (feasible) radius_ *= widening;
  linear_.set_radius(radius_);
  return feasible;
}

// (2.5b). Returns false if the objective still holds it back.
bool Directions::predict_elastically() {
  for (int raises = 0;; ++raises) {
    if (!qp_->predict(linear_, penalty_)) {
      qp_->replace_predictor(steering_.step());
      return false;
    }
    const bool held_back = steering_.holds_back(linear_, qp_->predictor().step, penalty_);
    if (!held_back || raises == most_raises) return !held_back;
    penalty_ = raised(penalty_, steering_penalty_factor);
  }
}

// Line 15.
void Directions::accelerate(Direction& direction) {
  qp_->accelerate(linear_, elastic_ ? penalty_ : infinity, radius_);
  direction.regularization = qp_->modification();

  direction.accelerator = qp_->accelerator().step;
  direction.multipliers = qp_->accelerator().multipliers;

  direction.length = linear_.norm(direction.accelerator);
  direction.accelerator_slope = dot(linear_.gradient, direction.accelerator);
}

// Line 13, with tau found by backtracking as in section 5.1.
void Directions::blend(Direction& direction) const {
  constexpr double smallest_weight = 1e-8;
  direction.search = qp_->predictor().step;
  direction.forecast.violation_decrease = violation_;
  if (!elastic_) return;
  for (double weight = 1;; weight = weight > smallest_weight ? weight / 2 : 0) {
    for (int j = 0; j < problem_.n(); ++j) {
      direction.search[j] = (1 - weight) * steering_.step()[j] + weight * qp_->predictor().step[j];
    }
    direction.forecast.violation_decrease = linear_.violation_decrease(direction.search);
    if (weight == 0 ||
        direction.forecast.violation_decrease >= steering_share * steering_.decrease())
      return;
  }
}

// delta q^phi(s; B)
double Directions::convex_decrease(View step) const {
  return penalty_ * linear_.violation_decrease(step) - dot(linear_.gradient, step) -
         0.5 * qp_->convex_curvature(step);
}

// Line 14, and lines 45 and 46, whose result only the next iteration sees.
void Directions::update_penalty(Direction& direction) {
  const double slope = dot(linear_.gradient, direction.search);
  const double surplus =
      direction.forecast.violation_decrease - descent_share * steering_.decrease();
  if (surplus > 0 && penalty_ * surplus < slope) {
    penalty_ = std::clamp(penalty_factor * slope / surplus, raised(penalty_, 1), largest_penalty);
  }
  direction.forecast.penalty = penalty_;
  if (elastic_ && convex_decrease(direction.search) <
                      predictor_share * convex_decrease(qp_->predictor().step)) {
    penalty_ = raised(penalty_, penalty_factor);
  }
}

void Directions::lower_needless_penalty(const Direction& direction, double objective_size) {
  const double largest = max_norm(View(direction.multipliers).subspan(problem_.n()));
  const double needed = needed_factor * std::max(largest, objective_size);
  if (lowerings_ == most_lowerings || penalty_ <= needless_factor * needed) return;
  penalty_ = needed;
  ++lowerings_;
}

// Lines 16 and 28, with (2.19) and (2.22).
void Directions::forecast(const Point& point, Direction& direction) {
  Forecast& forecast = direction.forecast;
  const double slope = dot(linear_.gradient, direction.search);
  const double curvature = qp_->curvature(direction.search);
  forecast.origin = {point.violation, point.objective};
  forecast.steering_decrease = steering_.decrease();
  forecast.objective_decrease = -slope;
  forecast.objective_target =
      std::clamp(-slope, 0.0, quadratic_cauchy_point(slope, curvature).decrease);
  // Along a step that meets the rows, the linearized violation falls at least linearly.
  const double linear_decrease = forecast.penalty * forecast.violation_decrease - slope;
  const CauchyPoint cauchy =
      elastic_ ? cauchy_.find(linear_, direction.search, curvature, forecast.penalty)
               : quadratic_cauchy_point(-linear_decrease, curvature);
  forecast.penalty_target = std::clamp(linear_decrease, 0.0, cauchy.decrease);
}

}  // namespace weir::filter_sqp
