#include "method/composite_step/composite_step.h"

#include "acceptance/nonmonotone_filter.h"
#include "hessian/hessian_model.h"
#include "subproblem/composite.h"

namespace weir {
namespace composite_step {
namespace {

// Section 5.
constexpr double least_radius = 1e-6;  // Delta_min
constexpr double expansion = 2;        // gamma_2
constexpr double contraction = 0.3;    // between gamma_0 and gamma_1
constexpr double largest_radius = 1e10;

// The violation is stationary if the slope of |c| is below this share of |c|; after a stall, the
// second.
constexpr double stationary_slope = 1e-12;
constexpr double stalled_slope = 1e-3;

class CompositeStepMethod final : public Method {
 public:
  explicit CompositeStepMethod(Model& model)
      : model_(model),
        hessian_(make_hessian_model(model)),
        linear_(model.n(), model.m()),
        step_(model.n(), model.m()),
        current_(model.make_point()),
        trial_(current_),
        multipliers_(model.size()),
        residuals_(model.size()),
        slopes_(model.n()) {}

  Ending run(const Start& start, Monitor& monitor) override {
    begin(start);
    while (!monitor.finished(current_, multipliers_, report_)) {  // Step 1
      if (is_stationary(stationary_slope, monitor)) return Ending::infeasible;
      if (!hessian_->update(current_, multipliers_)) return Ending::evaluation_failed;
      if (!step_.project(hessian_->matrix())) return Ending::stalled;
      report_ = {};
      while (!try_step()) {                                       // Steps 2 to 4
        radius_ = contraction * std::min(radius_, step_.length);  // Step 5
        if (!(radius_ > epsilon)) return give_up(monitor);
      }
      move_to_trial();  // Step 6
    }
    return monitor.verdict() == Status::stalled ? give_up(monitor) : Ending::monitor;
  }

 private:
  // Step 0.
  void begin(const Start& start) {
    current_ = start.point;
    linearize();
    hessian_->reset();
    const Measures first = measures(current_);
    filter_.reset(first, (start.cautious ? 1.5 : 1e3) * std::max(1.0, first.violation));
    radius_ = start.cautious ? 0.1 : 1;
    evaluation_failed_ = false;
    report_ = {};
  }

  void linearize() {
    linear_.move_to(model_, current_);
    step_.move_to(linear_, multipliers_);
  }

  Measures measures(const Point& point) const {
    double sum = 0;
    for (int k = model_.n(); k < model_.size(); ++k)
      sum += std::pow(point.values[k] - model_.lower()[k], 2);
    return {sum, point.objective};
  }

  bool try_step() {
    step_.compute(hessian_->matrix(), radius_);
    ++report_.trials;
    evaluation_failed_ = !model_.evaluate(current_, 1, step_.step, trial_);
    if (evaluation_failed_ || !filter_.accepts(measures(trial_), predicted())) return false;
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

  // Tells the monitor if it is.
  bool is_stationary(double slope, Monitor& monitor) {
    if (monitor.is_feasible()) return false;
    const double norm = std::sqrt(measures(current_).violation);
    for (int k = model_.n(); k < model_.size(); ++k) residuals_[k] = -linear_.lower[k] / norm;
    fill(slopes_, 0);
    current_.jacobian.add_transposed_product(View(residuals_).subspan(model_.n()), slopes_);
    if (max_norm(slopes_) > slope * std::min(norm, 1.0)) return false;
    monitor.note_conflict(current_, residuals_);
    return true;
  }

  Ending give_up(Monitor& monitor) {
    if (evaluation_failed_) return Ending::evaluation_failed;
    return is_stationary(stalled_slope, monitor) ? Ending::infeasible : Ending::stalled;
  }

  Model& model_;
  std::unique_ptr<HessianModel> hessian_;
  Linearization linear_;
  CompositeStep step_;
  NonmonotoneFilter filter_;
  Point current_;
  Point trial_;
  Vector multipliers_;
  Vector residuals_;
  Vector slopes_;
  StepReport report_;
  double radius_ = 0;
  bool evaluation_failed_ = false;
};

}  // namespace
}  // namespace composite_step

std::unique_ptr<Method> make_composite_step(Model& model) {
  return std::make_unique<composite_step::CompositeStepMethod>(model);
}

}  // namespace weir
