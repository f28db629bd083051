#include "method/l1_trust_region/steps.h"

namespace weir::l1_trust_region {
namespace {

constexpr double sqp_radius_factor = 4;  // tau_f
constexpr double cauchy_share = 0.5;     // eta
constexpr double penalty_factor = 10;    // sigma_e
// Steering wants this share of the penalty term's decrease left in the model, (3.17).
constexpr double kept_penalty_share = 0.1;
constexpr int most_raises = 6;
constexpr int most_lowerings = 10;
// The steering LP has met the linearized rows if it leaves at most this share of the violation.
constexpr double lp_accuracy = 1e-9;
// The rounding error of a model's decrease, as a share of its terms.
constexpr double decrease_rounding = 1e-12;

}  // namespace

Steps::Steps(const Oracles& oracles)
    : problem_(oracles.problem),
      evaluator_(oracles.evaluator),
      hessians_(oracles.hessians),
      limited_memory_(problem_),
      diagonal_(oracles),
      hessian_(oracles),
      linear_(oracles.problem.n(), oracles.problem.m()),
      qp_(oracles.problem.n(), oracles.problem.m(), oracles.problem.limits()),
      steering_(oracles.problem.n(), oracles.problem.limits()),
      critical_point_rule_(problem_),
      cauchy_(oracles.problem.m()),
      cauchy_step_(oracles.problem.n()),
      product_(oracles.problem.n()) {}

HessianModel& Steps::predictor_matrix() {
  if (problem_.options().predictor_matrix == "diagonal") return diagonal_;
  return limited_memory_;
}

void Steps::reset(const Start& start, double least_penalty) {
  predictor_matrix().reset(start.warm);
  hessian_.reset(start.warm);
  qp_.reset(start.multipliers);
  critical_point_rule_.reset();
  steering_.take_feasible({}, 0);
  next_penalty_ = std::max(least_penalty, 2 * max_norm(start.multipliers));
  lowerings_ = 0;
}

Steps::Outcome Steps::compute(Iterate& point, View multipliers, double radius, Monitor& monitor) {
  penalty_ = next_penalty_;
  linear_.move_to(evaluator_, point);
  linear_.set_radius(radius);
  if (!predictor_matrix().update(point, multipliers)) return Outcome::no_hessian;
  qp_.convexify(linear_, predictor_matrix().matrix(), radius);
  const bool feasible = predict(point, radius, monitor);
  const bool has_no_multipliers = max_norm(multipliers.subspan(problem_.n())) == 0;
  if (!hessian_.update(point, has_no_multipliers ? qp_.predictor.multipliers : multipliers))
    return Outcome::no_hessian;
  take_sqp_step(hessian_.matrix(), radius);
  if (!has_no_multipliers && hessians_.is_exact() &&
      multipliers_jumped(qp_.accelerator, multipliers)) {
    if (!hessian_.update(point, qp_.accelerator.multipliers)) return Outcome::no_hessian;
    take_sqp_step(hessian_.matrix(), radius);
  }
  const bool curved = !feasible && !is_held_back() && length() < 0.5 * radius;
  if (!feasible && !monitor.has_been_feasible() && steering_.is_stationary(curved)) {
    monitor.note_stationary_violation(point, qp_.conflict_multipliers(linear_, penalty_),
                                      steering_.promised_share());
    return Outcome::infeasible;
  }
  next_penalty_ = penalty_;
  if (feasible) lower_needless_penalty(monitor.objective_size());
  const bool by_steering = problem_.options().penalty_update == "steering";
  if (!by_steering && critical_point_rule_.demands_more(point, this->multipliers(), penalty_)) {
    next_penalty_ = std::min(penalty_factor * penalty_, largest_penalty);
  }
  return Outcome::found;
}

void Steps::lower_needless_penalty(double objective_size) {
  const double needed = std::max(penalty_factor * max_norm(multipliers().subspan(problem_.n())),
                                 std::min(1.0, penalty_factor * objective_size));
  if (lowerings_ == most_lowerings || penalty_ < penalty_factor * needed) return;
  next_penalty_ = needed;
  ++lowerings_;
}

// Returns whether the predictor meets the linearized rows.
bool Steps::solve_predictor() {
  if (!qp_.predict(linear_, penalty_)) {
    qp_.replace_predictor(steering_.step());
    return false;
  }
  return std::ranges::none_of(qp_.predictor.places, [](Place place) {
    return place == Place::below || place == Place::above;
  });
}

bool Steps::is_held_back() {
  const View step = qp_.predictor.step;
  const double decrease = linear_.violation_decrease(step);
  const double slope = dot(linear_.gradient, step);
  const double model_decrease =
      penalty_ * decrease - slope - 0.5 * qp_.convexified().curvature(step);
  return steering_.holds_back(linear_, step, penalty_) ||
         model_decrease < kept_penalty_share * penalty_ * decrease;
}

// Returns whether the predictor meets the linearized rows. If not, either rule needs the LP, to see
// a stationary point of the violation.
bool Steps::predict(const Point& point, double radius, Monitor& monitor) {
  steering_.take_feasible({}, 0);
  bool feasible = solve_predictor();
  if (!feasible) steering_.compute(linear_, point.violation, radius, monitor);
  const bool reachable = steering_.decrease() >= (1 - lp_accuracy) * point.violation;
  const auto wants_more = [&] { return (!feasible && reachable) || is_held_back(); };
  for (int raises = 0; problem_.options().penalty_update == "steering" && raises < most_raises &&
                       penalty_ < largest_penalty && wants_more();
       ++raises) {
    penalty_ *= penalty_factor;
    feasible = solve_predictor();
  }
  return feasible;
}

ModelDecrease Steps::decrease_of(const Matrix& hessian, View step) {
  hessian.multiply(step, product_);
  return {-dot(linear_.gradient, step) - 0.5 * dot(step, product_),
          linear_.violation_decrease(step)};
}

void Steps::take_sqp_step(const Matrix& hessian, double radius) {
  const View predictor = qp_.predictor.step;
  hessian.multiply(predictor, product_);
  const CauchyPoint cauchy = cauchy_.find(linear_, predictor, dot(predictor, product_), penalty_);
  for (int j = 0; j < problem_.n(); ++j) cauchy_step_[j] = cauchy.size * predictor[j];

  const bool equality_qp = problem_.options().sqp_step == "seqp";
  linear_.set_radius(sqp_radius_factor * radius);
  qp_.accelerator = qp_.predictor;
  if (!equality_qp && cauchy.size < 1) qp_.accelerator.step = cauchy_step_;
  locate(linear_, qp_.accelerator);
  qp_.improve(linear_, hessian, penalty_,
              {sqp_radius_factor * radius, equality_qp ? Extent::face : Extent::solution});
  decrease_ = decrease_of(hessian, step());
  // (1.7), up to the rounding error of the two decreases
  const double noise = decrease_rounding * (std::abs(decrease_.objective) +
                                            max_norm(linear_.gradient) * max_norm(step())) +
                       penalty_ * max_norm(View(linear_.noise).subspan(problem_.n()));
  if (decrease_.at(penalty_) + noise >= cauchy_share * cauchy.decrease) return;
  qp_.accelerator.step = cauchy_step_;
  qp_.accelerator.multipliers = qp_.predictor.multipliers;
  decrease_ = decrease_of(hessian, step());
}

}  // namespace weir::l1_trust_region
