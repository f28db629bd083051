#include "method/composite_step/composite_step.h"

#include "acceptance/nonmonotone_filter.h"
#include "acceptance/trust_radius.h"
#include "hessian/curvature.h"
#include "method/restoration.h"
#include "subproblem/composite.h"

namespace weir {
namespace composite_step {
namespace {

// Section 5.
constexpr double least_radius = 1e-6;  // Delta_min
constexpr double expansion = 2;        // gamma_2
constexpr double contraction = 0.3;    // between gamma_0 and gamma_1

constexpr double first_radius = 1;
constexpr double cautious_first_radius = 0.1;
// The limit on the squared violation, over max(1, its first value).
constexpr double violation_growth = 1e3;
constexpr double cautious_violation_growth = 1.5;
// Restoration ends once it has cut the violation to this share.
constexpr double restored_share = 0.1;

class CompositeStepMethod final : public Method, private RestorationGoal {
 public:
  CompositeStepMethod(const Oracles& oracles, KktSystem& system)
      : problem_(oracles.problem),
        evaluator_(oracles.evaluator),
        hessian_(oracles),
        linear_(oracles.problem.n(), oracles.problem.m()),
        step_(oracles.problem.n(), oracles.problem.m(), oracles.problem.limits()),
        barrier_(oracles, system),
        restoration_(oracles, barrier_),
        current_(oracles.hessians.make_iterate()),
        trial_(oracles.evaluator),
        multipliers_(oracles.problem.size()) {}

  Ending run(const Start& start, Monitor& monitor) override {
    begin(start);
    while (!monitor.finished(current_, multipliers_, report_)) {  // Step 1
      if (!hessian_.update(current_, multipliers_)) return Ending::evaluation_failed;
      const bool has_step = step_.project(hessian_.matrix());
      if (has_step) step_.compute(hessian_.matrix(), radius_.value());  // Step 2
      if (monitor.finished_before(current_, has_step ? step_.step : View(), multipliers_)) break;
      if (!monitor.advises_restoration() && has_step && find_step()) {
        conclude_step();  // Step 6
        continue;
      }
      if (monitor.is_feasible()) return trial_.ending();
      restored_from_ = current_.violation;
      if (const auto ending = restoration_.run(current_, *this, monitor)) return *ending;
      start_afresh();
      report_ = restoration_.report();
    }
    return monitor.ending();
  }

 private:
  // Step 0.
  void begin(const Start& start) {
    current_ = start.point;
    cautious_ = start.cautious;
    hessian_.reset(start.warm);
    barrier_.reset();
    start_afresh();
    trial_.reset();
    report_ = {};
  }

  void start_afresh() {
    linearize();
    const Measures first = measures(current_);
    const double growth = cautious_ ? cautious_violation_growth : violation_growth;
    filter_.reset(first, growth * std::max(1.0, first.violation));
    radius_.reset(cautious_ ? cautious_first_radius : first_radius);
  }

  void linearize() {
    linear_.move_to(evaluator_, current_);
    step_.move_to(linear_, multipliers_);
  }

  Measures measures(const Point& point) const {
    double sum = 0;
    for (int k = problem_.n(); k < problem_.size(); ++k)
      sum += std::pow(evaluator_.violation(k, point.values[k]), 2);
    return {sum, point.objective};
  }

  bool find_step() {
    report_ = {};
    while (!radius_.has_vanished() && step_.length > 0) {
      if (try_step()) return true;                // Steps 3 and 4
      radius_.shrink(contraction, step_.length);  // Step 5
      step_.compute(hessian_.matrix(), radius_.value());
    }
    return false;
  }

  bool try_step() {
    ++report_.trials;
    if (!trial_.evaluate(current_, 1, step_.step)) return false;
    Measures seen = measures(trial_.point);
    seen.objective -= evaluator_.noise().allowance();
    return filter_.accepts(seen, predicted()) && trial_.replace(current_);
  }

  Measures predicted() const { return {step_.violation_decrease, step_.objective_decrease}; }

  void conclude_step() {
    linearize();
    filter_.add(measures(current_));
    radius_.grow_to(report_.trials == 1 ? expansion * step_.length : 0);
    report_ = {NonmonotoneFilter::aims_at_objective(predicted()) ? StepKind::objective
                                                                 : StepKind::violation,
               max_norm(step_.step),
               1,
               report_.trials,
               0,
               0};
  }

  bool is_met(const Point& point) override {
    return point.violation < restored_share * restored_from_;
  }

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  Curvature hessian_;
  Linearization linear_;
  CompositeStep step_;
  Barrier barrier_;
  Restoration restoration_;

  NonmonotoneFilter filter_;
  Iterate current_;
  Trial trial_;
  Vector multipliers_;
  StepReport report_;
  TrustRadius radius_{least_radius};
  double restored_from_ = 0;
  bool cautious_ = false;
};

}  // namespace
}  // namespace composite_step

std::unique_ptr<Method> make_composite_step(const Oracles& oracles, SharedKktSystem& kkt) {
  return std::make_unique<composite_step::CompositeStepMethod>(oracles, kkt.get());
}

}  // namespace weir
