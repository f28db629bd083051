#include "method/l1_trust_region/l1_trust_region.h"

#include "acceptance/ratio.h"
#include "acceptance/trust_radius.h"
#include "method/l1_trust_region/steps.h"

namespace weir {
namespace l1_trust_region {
namespace {

// Section 5.
constexpr double successful = 0.01;      // eta_S
constexpr double very_successful = 0.7;  // eta_VS
constexpr double contraction = 0.1;      // eta_c
constexpr double expansion = 5;          // eta_e
constexpr double reset_radius = 1e-4;    // Delta_R
constexpr double largest_radius = 1e3;   // Delta_U

constexpr double first_radius = 1;
constexpr double cautious_first_radius = 0.1;
constexpr double first_penalty = 1;
constexpr double cautious_first_penalty = 100;

class L1TrustRegion final : public Method {
 public:
  explicit L1TrustRegion(const Oracles& oracles)
      : problem_(oracles.problem),
        evaluator_(oracles.evaluator),
        steps_(oracles),
        current_(oracles.hessians.make_iterate()),
        trial_(oracles.evaluator),
        multipliers_(oracles.problem.size()),
        saved_{current_, multipliers_} {}

  Ending run(const Start& start, Monitor& monitor) override {
    begin(start);
    while (!monitor.finished(current_, multipliers_, report_)) {
      report_ = {};
      do {
        const Steps::Outcome outcome =
            steps_.compute(current_, multipliers_, radius_.value(), monitor);
        const bool found = outcome == Steps::Outcome::found;
        if (found && report_.trials == 0 &&
            monitor.finished_before(current_, steps_.step(), steps_.multipliers()))
          return monitor.ending();
        if (fails_ == 0) {
          if (!found)
            return outcome == Steps::Outcome::infeasible ? Ending::violation_stationary
                                                         : Ending::evaluation_failed;
          save();
        }
        if (found && try_step()) break;
        revert();
      } while (!radius_.has_vanished());
      if (radius_.has_vanished()) return trial_.ending();
    }
    return monitor.ending() == Ending::stalled ? trial_.ending() : monitor.ending();
  }

 private:
  // The best-known point x_R, and what its step promised.
  struct Saved {
    Point point;
    Vector multipliers;
    ModelDecrease decrease = {};
    double used_radius = 0;  // its radius, or its step's length if that is less
  };

  void begin(const Start& start) {
    current_ = start.point;
    start.load_multipliers(multipliers_);
    steps_.reset(start, start.cautious ? cautious_first_penalty : first_penalty);
    radius_.reset(start.cautious ? cautious_first_radius : first_radius);
    violation_limit_ = start.violation_growth() * std::max(1.0, current_.violation);
    fails_ = 0;
    trial_.reset();
    report_ = {};
  }

  void save() {
    saved_.point = current_;
    saved_.multipliers = multipliers_;
    saved_.decrease = steps_.decrease();
    saved_.used_radius = std::min(radius_.value(), steps_.length());
  }

  void revert() {
    if (fails_ > 0) {
      current_.move_to(saved_.point);
      multipliers_ = saved_.multipliers;
    }
    radius_.reset(contraction * saved_.used_radius);
    fails_ = 0;
  }

  // Returns true if the step is taken, as a success or as one more failure.
  bool try_step() {
    ++report_.trials;
    if (!trial_.evaluate(current_, 1, steps_.step()) || trial_.point.violation > violation_limit_)
      return false;
    const double penalty = steps_.penalty();
    const auto merit = [&](const Point& point) {
      return point.objective + penalty * point.violation;
    };
    const double ratio =
        decrease_ratio(merit(saved_.point), merit(trial_.point), saved_.decrease.at(penalty),
                       evaluator_.noise().allowance());
    if (ratio < successful && fails_ >= problem_.options().max_fails) return false;
    if (!trial_.replace(current_)) return false;
    copy(steps_.multipliers(), multipliers_);
    fails_ = ratio >= successful ? 0 : fails_ + 1;
    if (fails_ == 0) {
      const double grown = ratio >= very_successful ? expansion * radius_.value() : 0;
      radius_.grow_to(std::max(grown, saved_.used_radius));
    } else if (fails_ == 1 && steps_.length() > radius_.value()) {
      // The paper's optional line, which makes the next step mostly a second-order correction.
      radius_.shrink(contraction, steps_.length());
    }
    report_ = {fails_ == 0 ? StepKind::penalty : StepKind::watchdog,
               max_norm(steps_.step()),
               1,
               report_.trials,
               penalty,
               0};
    return true;
  }

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  Steps steps_;
  Iterate current_;
  Trial trial_;
  Vector multipliers_;
  Saved saved_;
  StepReport report_;
  TrustRadius radius_{reset_radius, largest_radius};
  double violation_limit_ = 0;
  int fails_ = 0;
};

}  // namespace
}  // namespace l1_trust_region

std::unique_ptr<Method> make_l1_trust_region(const Oracles& oracles, SharedKktSystem& /*kkt*/) {
  return std::make_unique<l1_trust_region::L1TrustRegion>(oracles);
}

}  // namespace weir
