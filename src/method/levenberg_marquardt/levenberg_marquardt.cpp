#include "method/levenberg_marquardt/levenberg_marquardt.h"

#include "acceptance/armijo.h"
#include "acceptance/ratio.h"
#include "acceptance/trust_radius.h"
#include "hessian/curvature.h"
#include "subproblem/fit_step.h"

namespace weir {
namespace levenberg_marquardt {
namespace {

// The first radius, as a share of |D x|, or of |r| if that is more.
constexpr double usual_share = 1;
constexpr double cautious_share = 0.1;
// Of the ratio of the actual decrease to the predicted one.
constexpr double sufficient_ratio = 1e-4;
constexpr double poor_ratio = 0.25;
constexpr double good_ratio = 0.75;
constexpr double radius_growth = 2;
constexpr double radius_shrink = 0.5;
// The other model takes over if its prediction's error is below this share of the present one's.
constexpr double better_error_share = 0.25;
// A step gains next to nothing below any of these.
constexpr double negligible_gain = 1e-6;        // as a share of the objective
constexpr double negligible_size_share = 1e-8;  // of its size, where it tends to zero
constexpr double negligible_deviations = 1e3;   // standard deviations of its noise
constexpr int most_trials = 40;

class LevenbergMarquardt final : public Method {
 public:
  explicit LevenbergMarquardt(const Oracles& oracles)
      : problem_(oracles.problem),
        evaluator_(oracles.evaluator),
        curvature_(oracles),
        steps_(oracles),
        current_(oracles.hessians.make_iterate()),
        trial_(oracles.evaluator),
        corrected_(current_),
        multipliers_(oracles.problem.n()) {}

  Ending run(const Start& start, Monitor& monitor) override {
    begin(start);
    while (!monitor.finished(current_, find_multipliers(), report_)) {
      if (!curvature_.update(current_, multipliers_)) return Ending::evaluation_failed;
      steps_.move_to(current_);
      if (radius_.value() == 0)
        radius_.reset((start.cautious ? cautious_share : usual_share) * first_radius());
      steps_.compute(radius_.value(), hessian());
      // The residuals of an ill-conditioned fit are small far from the solution too. So the judge
      // is asked only once the model promises next to nothing, or has broken its promise.
      const bool promises = promises_gain(monitor);
      if (!promises && take_long_step()) continue;
      if (!promises && monitor.finished_before(current_, steps_.step(), multipliers_)) break;
      if (advance()) continue;
      if (promises && monitor.finished_before(current_, steps_.step(), multipliers_)) break;
      if (!refine_differences()) return trial_.ending();
    }
    return monitor.ending();
  }

 private:
  void begin(const Start& start) {
    current_ = start.point;
    curvature_.reset(start.warm);
    steps_.reset();
    radius_.reset(0);
    trial_.reset();
    uses_full_model_ = has_long_step_failed_ = false;
    report_ = {};
  }

  double first_radius() const {
    return std::max(steps_.norm(current_.x()), two_norm(current_.residuals));
  }

  const Matrix* hessian() const { return uses_full_model_ ? &curvature_.matrix() : nullptr; }

  View find_multipliers() {
    for (int j = 0; j < problem_.n(); ++j) {
      const double slope = current_.gradient[j];
      const double bound = slope > 0 ? problem_.lower()[j] : problem_.upper()[j];
      multipliers_[j] = current_.values[j] == bound ? -slope : 0;
    }
    return multipliers_;
  }

  double ratio_of(double objective, double predicted) const {
    const Noise& noise = evaluator_.noise();
    return decrease_ratio(current_.objective, objective, predicted,
                          std::max(noise.allowance(), noise.in_lagrangian()) / poor_ratio);
  }

  bool promises_gain(const Monitor& monitor) {
    return steps_.decrease(steps_.step(), hessian()) >
           std::max({negligible_gain * current_.objective,
                     negligible_size_share * monitor.objective_size(),
                     negligible_deviations * evaluator_.noise().in_lagrangian()});
  }

  // In place of a damped step, tries the longest that the trial region allows. If that fails, the
  // damped one is restored, and no further long one is tried.
  bool take_long_step() {
    if (has_long_step_failed_ || uses_full_model_ || !steps_.is_damped()) return false;
    const double damped_radius = radius_.value();
    steps_.drop_scale_floors();
    steps_.compute(infinity, nullptr);
    radius_.reset(steps_.norm(steps_.step()) *
                  evaluator_.trial_region().longest_size(current_.x(), steps_.step(), 1));
    steps_.compute(radius_.value(), nullptr);
    report_ = {};
    const bool may_gain = steps_.decrease(steps_.step(), nullptr) > epsilon * current_.objective;
    if (may_gain && has_step() && try_step()) return true;
    has_long_step_failed_ = true;
    uses_full_model_ = false;
    radius_.reset(damped_radius);
    steps_.move_to(current_);
    steps_.compute(radius_.value(), nullptr);
    return false;
  }

  bool advance() {
    report_ = {};
    while (report_.trials < most_trials && has_step()) {
      if (try_step()) return true;
      steps_.compute(radius_.value(), hessian());
    }
    return false;
  }

  bool has_step() const {
    for (int j = 0; j < problem_.n(); ++j) {
      if (current_.values[j] + steps_.step()[j] != current_.values[j]) return true;
    }
    return false;
  }

  bool try_step() {
    const View step = steps_.step();
    const double length = steps_.norm(step);
    const double predicted = steps_.decrease(step, hessian());
    ++report_.trials;
    if (!trial_.evaluate(current_, 1, step)) {
      radius_.set(poor_ratio * length);
      return false;
    }
    const double decrease = current_.objective - trial_.point.objective;
    const bool was_full_model = uses_full_model_;
    choose_model(step, predicted, decrease);
    const bool is_corrected = !was_full_model && correct(predicted);
    const double ratio = ratio_of(trial_.point.objective, predicted);
    if (ratio < poor_ratio) {
      radius_.set(length * (ratio > 0 ? radius_shrink
                                      : backtrack(1, dot(current_.gradient, step), -decrease)));
    } else if (ratio > good_ratio) {
      radius_.grow_to(radius_growth * length);
    }
    if (!(ratio > sufficient_ratio)) return false;
    if (!trial_.replace(current_)) {
      radius_.set(radius_shrink * length);
      return false;
    }
    report_ = {is_corrected ? StepKind::corrected_objective : StepKind::objective,
               max_norm(step),
               1,
               report_.trials,
               0,
               0};
    return true;
  }

  void choose_model(View step, double predicted, double decrease) {
    const double other = steps_.decrease(step, uses_full_model_ ? nullptr : &curvature_.matrix());
    const double error = std::abs(predicted - decrease);
    const bool is_clear = error > evaluator_.noise().in_lagrangian() / poor_ratio;
    if (is_clear && std::abs(other - decrease) < better_error_share * error)
      uses_full_model_ = !uses_full_model_;
  }

  // Replaces a trial that is not good by its correction, if that is expected to be good and is
  // lower.
  bool correct(double predicted) {
    if (ratio_of(trial_.point.objective, predicted) > good_ratio) return false;
    if (!(ratio_of(steps_.correct(trial_.point), predicted) > poor_ratio)) return false;
    ++report_.trials;
    if (!evaluator_.evaluate(current_, 1, steps_.corrected_step(), corrected_) ||
        corrected_.objective >= trial_.point.objective)
      return false;
    std::swap(trial_.point, corrected_);
    return true;
  }

  bool refine_differences() {
    radius_.reset(0);
    report_ = {};
    return evaluator_.refine_differences() && evaluator_.differentiate(current_);
  }

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  Curvature curvature_;
  FitStep steps_;
  Iterate current_;
  Trial trial_;
  Point corrected_;
  Vector multipliers_;
  StepReport report_;
  TrustRadius radius_{0, infinity};  // 0 until it is chosen
  bool uses_full_model_ = false;
  bool has_long_step_failed_ = false;
};

}  // namespace
}  // namespace levenberg_marquardt

std::unique_ptr<Method> make_levenberg_marquardt(const Oracles& oracles, SharedKktSystem& /*kkt*/) {
  return std::make_unique<levenberg_marquardt::LevenbergMarquardt>(oracles);
}

}  // namespace weir
