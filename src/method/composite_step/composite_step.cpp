#include "method/composite_step/composite_step.h"

#include "acceptance/nonmonotone_filter.h"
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
constexpr double largest_radius = 1e10;

class CompositeStepMethod final : public Method, private RestorationGoal {
 public:
  explicit CompositeStepMethod(Model& model)
      : model_(model),
        hessian_(model),
        linear_(model.n(), model.m()),
        step_(model.n(), model.m(), model.limits()),
        barrier_(model),
        restoration_(model, barrier_),
        current_(model.make_point()),
        trial_(current_),
        multipliers_(model.size()) {}

  Ending run(const Start& start, Monitor& monitor) override {
    begin(start);
    while (!monitor.finished(current_, multipliers_, report_)) {  // Step 1
      if (!hessian_.update(current_, multipliers_)) return Ending::evaluation_failed;
      const bool has_step = step_.project(hessian_.matrix());
      if (has_step) step_.compute(hessian_.matrix(), radius_);  // Step 2
      if (monitor.finished_before(current_, has_step ? step_.step : View(), multipliers_)) break;
      if (!watch_.runs_out(current_, monitor) && has_step && find_step()) {
        move_to_trial();  // Step 6
        continue;
      }
      if (monitor.is_feasible()) return no_step_found(evaluation_failed_);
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
    evaluation_failed_ = false;
    report_ = {};
  }

  void start_afresh() {
    linearize();
    const Measures first = measures(current_);
    filter_.reset(first, (cautious_ ? 1.5 : 1e3) * std::max(1.0, first.violation));
    radius_ = cautious_ ? 0.1 : 1;
    watch_ = {};
  }

  void linearize() {
    linear_.move_to(model_, current_);
    step_.move_to(linear_, multipliers_);
  }

  Measures measures(const Point& point) const {
    double sum = 0;
    for (int k = model_.n(); k < model_.size(); ++k)
      sum += std::pow(model_.violation(k, point.values[k]), 2);
    return {sum, point.objective};
  }

  bool find_step() {
    report_ = {};
    while (radius_ > epsilon && step_.length > 0) {
      if (try_step()) return true;                              // Steps 3 and 4
      radius_ = contraction * std::min(radius_, step_.length);  // Step 5
      step_.compute(hessian_.matrix(), radius_);
    }
    return false;
  }

  bool try_step() {
    ++report_.trials;
    evaluation_failed_ = !model_.evaluate(current_, 1, step_.step, trial_);
    Measures seen = measures(trial_);
    seen.objective -= model_.noise().allowance();
    if (evaluation_failed_ || !filter_.accepts(seen, predicted())) return false;
    evaluation_failed_ = !model_.differentiate(trial_);
    return !evaluation_failed_;
  }

  Measures predicted() const { return {step_.violation_decrease, step_.objective_decrease}; }

  void move_to_trial() {
    std::swap(current_, trial_);
    linearize();
    filter_.add(measures(current_));
    const double grown = report_.trials == 1 ? expansion * step_.length : 0;
    radius_ = std::clamp(std::max(radius_, grown), least_radius, largest_radius);
    report_ = {NonmonotoneFilter::aims_at_objective(predicted()) ? "f" : "h",
               max_norm(step_.step),
               1,
               report_.trials,
               0,
               0};
  }

  bool is_met(const Point& point) override { return point.violation < 0.1 * restored_from_; }

  Model& model_;
  Curvature hessian_;
  Linearization linear_;
  CompositeStep step_;
  Barrier barrier_;
  Restoration restoration_;
  ViolationWatch watch_;
  NonmonotoneFilter filter_;
  Point current_;
  Point trial_;
  Vector multipliers_;
  StepReport report_;
  double radius_ = 0;
  double restored_from_ = 0;
  bool cautious_ = false;
  bool evaluation_failed_ = false;
};

}  // namespace
}  // namespace composite_step

std::unique_ptr<Method> make_composite_step(Model& model) {
  return std::make_unique<composite_step::CompositeStepMethod>(model);
}

}  // namespace weir
