#include "method/trust_region_filter/trust_region_filter.h"

#include "acceptance/filter.h"
#include "acceptance/ratio.h"
#include "acceptance/trust_radius.h"
#include "hessian/curvature.h"
#include "method/restoration.h"
#include "subproblem/sqp_step.h"

namespace weir {
namespace trust_region_filter {
namespace {

// The paper gives ranges only.
constexpr double violation_margin = 0.999;      // beta
constexpr double objective_margin = 1e-4;       // gamma
constexpr double sufficient_share = 0.01;       // sigma
constexpr double switching_factor = 1e-2;       // kappa_theta
constexpr double switching_exponent = 0.45;     // psi / 2
constexpr double compatibility_factor = 1e8;    // kappa_Delta
constexpr double compatibility_exponent = 1.1;  // 1 + xi
constexpr double least_radius = 1e-4;           // Delta_min

constexpr double first_radius = 10;
constexpr double cautious_first_radius = 0.1;
constexpr double radius_growth = 2;
constexpr double radius_shrink = 0.5;
// A step is lost in rounding if it is this short, has this ratio, and ends this nearly feasible.
constexpr double tiny_step = 1e-6;
constexpr double tiny_step_ratio = 0.5;
constexpr double tiny_violation = 1e-10;
// Restoration ends once the QP is compatible at this radius, or at the one that was in use.
constexpr double restored_radius = 1;

class TrustRegionFilter final : public Method, private RestorationGoal {
 public:
  TrustRegionFilter(const Oracles& oracles, KktSystem& system)
      : problem_(oracles.problem),
        evaluator_(oracles.evaluator),
        hessians_(oracles.hessians),
        hessian_(oracles),
        linear_(oracles.problem.n(), oracles.problem.m()),
        qp_(oracles.problem.n(), oracles.problem.m(), oracles.problem.limits()),
        barrier_(oracles, system),
        restoration_(oracles, barrier_),
        current_(oracles.hessians.make_iterate()),
        trial_(oracles.evaluator),
        multipliers_(oracles.problem.size()),
        product_(oracles.problem.n()) {}

  Ending run(const Start& start, Monitor& monitor) override {
    begin(start);
    while (!monitor.finished(current_, multipliers_, report_)) {
      if (!prepare_qp()) return Ending::evaluation_failed;
      report_ = {};
      bool moved = false;
      while (!moved && !radius_.has_vanished() && is_compatible(current_) &&
             solve_qp()) {  // Step 2
        const QpSolution& qp = qp_.accelerator;
        if (report_.trials == 0 && monitor.finished_before(current_, qp.step, qp.multipliers))
          return monitor.ending();  // Step 3
        moved = try_step();         // Steps 4 to 7
      }
      if (moved) continue;
      if (report_.trials == 0 && monitor.finished_before(current_, {}, multipliers_)) break;
      if (monitor.is_feasible()) {
        if (radius_.has_vanished() || !forget_multipliers()) return trial_.ending();
        continue;
      }
      if (const auto ending = restore(monitor)) return *ending;  // Step 1
    }
    return monitor.ending();
  }

 private:
  // Step 0.
  void begin(const Start& start) {
    with_lagrangian_ = problem_.options().filter_measure == "lagrangian";
    current_ = start.point;
    start.load_multipliers(multipliers_);
    hessian_.reset(start.warm);
    qp_.reset(start.multipliers);
    barrier_.reset();
    const double limit = std::pow(start.violation_growth(), with_lagrangian_ ? 2 : 1);
    filter_.reset(limit * std::max(1.0, measures(current_, multipliers_).violation));
    radius_.reset(start.cautious ? cautious_first_radius : first_radius);
    trial_.reset();
    report_ = {};
  }

  // (h, f), or (theta, l) of (8). A row is measured from the bound that its multiplier belongs to.
  Measures measures(const Point& point, View multipliers) const {
    if (!with_lagrangian_) return {point.violation, point.objective};
    Measures sum{0, point.objective};
    double slack_product = 0;
    for (int k = problem_.n(); k < problem_.size(); ++k) {
      const double violation = evaluator_.violation(k, point.values[k]);
      sum.violation += violation * violation;
      const double bound = multipliers[k] > 0 ? problem_.upper()[k] : problem_.lower()[k];
      if (std::isinf(bound)) continue;
      const double product = multipliers[k] * (point.values[k] - bound);
      sum.objective += product;
      if (!problem_.is_equality(k)) slack_product += std::min(product, 0.0);
    }
    sum.violation += slack_product * slack_product;
    return sum;
  }

  // The margin of (1) and (9) is on the trial's side.
  static Measures with_margin(const Measures& trial) {
    return {trial.violation / violation_margin,
            trial.objective + objective_margin * trial.violation};
  }

  bool prepare_qp() {
    linear_.move_to(evaluator_, current_);
    if (!hessian_.update(current_, multipliers_)) return false;
    qp_.convexify(linear_, hessian_.matrix(), radius_.value());
    if (!hessians_.is_exact() || problem_.m() == 0 ||
        max_norm(View(multipliers_).subspan(problem_.n())) > 0 || !solve_qp())
      return true;
    if (!multipliers_jumped(qp_.accelerator, multipliers_)) return true;
    // With no multipliers yet, the Hessian lacked the constraints' curvature.
    if (!hessian_.update(current_, qp_.accelerator.multipliers)) return false;
    qp_.convexify(linear_, hessian_.matrix(), radius_.value());
    return true;
  }

  // (18)
  bool is_compatible(const Point& point) const {
    return !with_lagrangian_ ||
           std::sqrt(measures(point, multipliers_).violation) <=
               compatibility_factor * std::pow(radius_.value(), compatibility_exponent);
  }

  // The convex QP finds a feasible point, from which the local solver goes on.
  bool solve_qp() {
    linear_.set_radius(radius_.value());
    if (!qp_.predict(linear_, infinity)) return false;
    qp_.accelerate(linear_, hessian_.matrix(), infinity, {radius_.value(), Extent::solution});
    return true;
  }

  bool try_step() {
    const QpSolution& qp = qp_.accelerator;
    const double length = linear_.norm(qp.step);
    const Measures origin = measures(current_, multipliers_);
    hessian_.matrix().multiply(qp.step, product_);
    const double predicted = origin.objective - current_.objective -
                             dot(current_.gradient, qp.step) -
                             0.5 * dot(qp.step, product_);  // (17)
    const bool for_objective =
        origin.violation == 0 ||
        predicted > (with_lagrangian_
                         ? switching_factor * std::pow(origin.violation, switching_exponent)
                         : 0);

    ++report_.trials;
    const bool is_evaluated = trial_.evaluate(current_, 1, qp.step);
    Measures seen = measures(trial_.point, qp.multipliers);
    seen.objective -= evaluator_.noise().allowance();
    const double ratio = decrease_ratio(origin.objective, seen.objective, predicted);
    const bool lost_in_rounding =
        length < tiny_step && ratio > tiny_step_ratio && trial_.point.violation < tiny_violation;
    const bool acceptable = lost_in_rounding || (filter_.accepts(with_margin(seen)) &&
                                                 with_margin(seen).escapes(origin));
    const bool passes = is_evaluated && acceptable && (!for_objective || ratio >= sufficient_share);
    if (!passes || !trial_.replace(current_)) {
      radius_.shrink(radius_shrink, length);
      return false;
    }
    if (!for_objective) filter_.add(origin);
    multipliers_ = qp.multipliers;
    radius_.grow_to(radius_growth * length);
    report_ = {for_objective ? StepKind::objective : StepKind::violation,
               max_norm(qp.step),
               1,
               report_.trials,
               0,
               0};
    return true;
  }

  // Restores theta where only the multipliers of inactive rows make it large.
  bool forget_multipliers() {
    const bool had_any = with_lagrangian_ && max_norm(multipliers_) > 0;
    fill(multipliers_, 0);
    radius_.grow_to(restored_radius);
    return had_any;
  }

  std::optional<Ending> restore(Monitor& monitor) {
    filter_.add(measures(current_, multipliers_));
    forget_multipliers();
    const std::optional<Ending> ending = restoration_.run(current_, *this, monitor);
    report_ = restoration_.report();
    return ending;
  }

  bool is_met(const Point& point) override {
    linear_.move_to(evaluator_, point);
    linear_.set_radius(radius_.value());
    return filter_.accepts(with_margin(measures(point, multipliers_))) && is_compatible(point) &&
           qp_.predict(linear_, infinity);
  }

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  SecondDerivatives& hessians_;
  Curvature hessian_;
  Linearization linear_;
  SqpStep qp_;
  Barrier barrier_;
  Restoration restoration_;
  Filter filter_;
  Iterate current_;
  Trial trial_;
  Vector multipliers_;
  Vector product_;
  StepReport report_;
  TrustRadius radius_{least_radius};
  bool with_lagrangian_ = false;
};

}  // namespace
}  // namespace trust_region_filter

std::unique_ptr<Method> make_trust_region_filter(const Oracles& oracles, SharedKktSystem& kkt) {
  return std::make_unique<trust_region_filter::TrustRegionFilter>(oracles, kkt.get());
}

}  // namespace weir
