#include "method/line_search_filter/line_search_filter.h"

#include "acceptance/filter_line_search.h"
#include "acceptance/trust_radius.h"
#include "hessian/curvature.h"
#include "method/restoration.h"
#include "subproblem/sqp_step.h"

namespace weir {
namespace line_search_filter {
namespace {

// The box's radius, in units of max(1, |x_j|).
constexpr double usual_radius = 10;
constexpr double cautious_radius = 0.1;
constexpr double least_radius = 1e-2;
// A QP that is infeasible in the box is tried once more in one that is this many times as wide.
constexpr double consistency_factor = 100;

class LineSearchFilter final : public Method, private Trials, private RestorationGoal {
 public:
  LineSearchFilter(const Oracles& oracles, KktSystem& system)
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
        trial_multipliers_(oracles.problem.size()),
        direction_(oracles.problem.n(), oracles.problem.m()) {}

  Ending run(const Start& start, Monitor& monitor) override {
    begin(start);
    while (!monitor.finished(current_, multipliers_, report_)) {  // Step 2
      if (!hessian_.update(current_, multipliers_)) return Ending::evaluation_failed;
      if (compute_direction()) {  // Step 3
        if (monitor.finished_before(current_, direction_.step, direction_.multipliers)) break;
        if (search()) continue;  // Steps 4 to 7
      } else if (monitor.finished_before(current_, {}, multipliers_)) {
        break;
      }
      if (monitor.is_feasible()) return trial_.ending();
      search_.add_to_filter(measures(current_, multipliers_));  // Step 8
      if (const auto ending = restoration_.run(current_, *this, monitor)) return *ending;
      report_ = restoration_.report();
    }
    return monitor.ending();
  }

 private:
  void begin(const Start& start) {
    current_ = start.point;
    start.load_multipliers(multipliers_);
    hessian_.reset(start.warm);
    qp_.reset(start.multipliers);
    barrier_.reset();
    search_.reset(current_.violation, start.violation_growth());
    radius_.reset(start.cautious ? cautious_radius : usual_radius);
    with_lagrangian_ = problem_.options().filter_measure == "lagrangian";
    trial_.reset();
    report_ = {};
  }

  // y'c of the paper, whose slacks make c the signed violation.
  double weighted_violation(const Point& point, View multipliers) const {
    double sum = 0;
    for (int k = problem_.n(); with_lagrangian_ && k < problem_.size(); ++k) {
      sum += multipliers[k] * (point.values[k] - std::clamp(point.values[k], problem_.lower()[k],
                                                            problem_.upper()[k]));
    }
    return sum;
  }

  Measures measures(const Point& point, View multipliers) const {
    return {point.violation, point.objective + weighted_violation(point, multipliers)};
  }

  bool solve_qp() {
    if (!qp_.predict(linear_, infinity)) return false;
    qp_.accelerate(linear_, hessian_.matrix(), infinity, {box_});
    return true;
  }

  bool solve_qp_in(double radius) {
    box_ = radius;
    linear_.set_radius(radius);
    qp_.convexify(linear_, hessian_.matrix(), radius);
    return solve_qp();
  }

  bool compute_direction() {
    linear_.move_to(evaluator_, current_);
    if (!solve_qp_in(radius_.value()) && !solve_qp_in(consistency_factor * radius_.value()))
      return false;
    if (hessians_.is_exact() && multipliers_jumped(qp_.accelerator, multipliers_)) {
      if (!hessian_.update(current_, qp_.accelerator.multipliers) || !solve_qp_in(box_))
        return false;
    }
    direction_ = qp_.accelerator;
    // Along negative curvature the accelerator may start uphill, which the search cannot follow.
    const auto slope = [&](View step) { return dot(current_.gradient, step); };
    if (slope(direction_.step) >= 0 && slope(qp_.predictor.step) < 0)
      direction_.step = qp_.predictor.step;
    return true;
  }

  bool search() {
    const double length = linear_.norm(direction_.step);
    const double weighted = weighted_violation(current_, multipliers_);
    const SearchResult result =
        search_.search({.origin = measures(current_, multipliers_),
                        .slope = dot(current_.gradient, direction_.step) - weighted,
                        .bend = weighted_violation(current_, direction_.multipliers) - weighted,
                        .step_length = length,
                        .allowance = evaluator_.noise().allowance()},
                       *this);
    report_ = {result.kind, max_norm(direction_.step),       result.size, result.trials,
               0,           qp_.convexified().modification()};
    report_.is_convex = report_.regularization == 0;
    if (result.accepted) {
      const double taken = 2 * result.size * length;
      result.size == 1 ? radius_.grow_to(taken) : radius_.set(taken);
    }
    return result.accepted;
  }

  Measures try_step(View step, double size) {
    for (int k = 0; k < problem_.size(); ++k) {
      trial_multipliers_[k] =
          multipliers_[k] + size * (direction_.multipliers[k] - multipliers_[k]);  // (54)
    }
    return trial_.evaluate(current_, size, step) ? measures(trial_.point, trial_multipliers_)
                                                 : Trial::failed;
  }

  Measures try_size(double size) override { return try_step(direction_.step, size); }

  std::optional<Measures> try_correction(int round) override {
    linear_.correct_rows(problem_, trial_.point,
                         round == 0 ? direction_.step : qp_.accelerator.step);
    if (!solve_qp()) return std::nullopt;
    return try_step(qp_.accelerator.step, 1);
  }

  bool take_trial() override {
    if (!trial_.replace(current_)) return false;
    std::swap(multipliers_, trial_multipliers_);
    return true;
  }

  bool is_met(const Point& point) override {
    return search_.accepts(measures(point, multipliers_));
  }

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  SecondDerivatives& hessians_;
  Curvature hessian_;
  Linearization linear_;
  SqpStep qp_;
  Barrier barrier_;
  Restoration restoration_;
  FilterLineSearch search_;
  Iterate current_;
  Trial trial_;
  Vector multipliers_;
  Vector trial_multipliers_;
  QpSolution direction_;
  StepReport report_;
  TrustRadius radius_{least_radius};
  double box_ = 0;  // the radius of the latest QP
  bool with_lagrangian_ = false;
};

}  // namespace
}  // namespace line_search_filter

std::unique_ptr<Method> make_line_search_filter(const Oracles& oracles, SharedKktSystem& kkt) {
  return std::make_unique<line_search_filter::LineSearchFilter>(oracles, kkt.get());
}

}  // namespace weir
