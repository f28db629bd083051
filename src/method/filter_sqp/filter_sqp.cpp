#include "method/filter_sqp/filter_sqp.h"

#include "method/filter_sqp/directions.h"

namespace weir {
namespace filter_sqp {
namespace {

constexpr double initial_radius = 10;
constexpr double largest_radius = 1e10;

Measures measures(const Point& point) { return {point.violation, point.objective}; }

class FilterSqp final : public Method {
 public:
  explicit FilterSqp(Model& model)
      : model_(model),
        directions_(model),
        current_(model.make_point()),
        trial_(current_),
        reference_(current_),
        multipliers_(model.size()),
        reference_multipliers_(model.size()),
        direction_(model.n(), model.m()),
        reference_direction_(direction_) {}

  Ending run(const Point& start, Monitor& monitor) override {
    begin(start);
    while (!monitor.finished(current_, multipliers_, report_)) {
      const auto outcome =
          directions_.compute(current_, multipliers_, radius_, monitor, direction_);
      const bool found = outcome == Directions::Outcome::found;
      if (found && monitor.optimal_with(current_, direction_.multipliers)) return Ending::monitor;
      if (fails_ == 0) {
        if (outcome == Directions::Outcome::infeasible) return Ending::infeasible;
        if (outcome == Directions::Outcome::no_hessian) return Ending::evaluation_failed;
        make_reference();
      }
      report_ = {.trials = 0};
      if (found && take_full_step()) continue;
      if (!search_from_reference() && !retry()) return give_up();
    }
    return monitor.verdict() == Status::stalled ? give_up() : Ending::monitor;
  }

 private:
  void begin(const Point& start) {
    current_ = start;
    fill(multipliers_, 0);
    directions_.reset();
    acceptance_.reset(std::max(100, 10 * start.violation));
    radius_ = initial_radius;
    fails_ = 0;
    retries_ = 0;
    evaluation_failed_ = false;
    report_ = {};
  }

  void make_reference() {
    reference_ = current_;
    reference_multipliers_ = multipliers_;
    reference_direction_ = direction_;
    acceptance_.set_forecast(direction_.forecast);
  }

  bool evaluate_trial(const Point& origin, double size, View step) {
    ++report_.trials;
    evaluation_failed_ = !model_.evaluate(origin, size, step, trial_);
    return !evaluation_failed_;
  }

  bool move_to_trial(const Direction& direction, double size, std::string_view kind) {
    evaluation_failed_ = !model_.differentiate(trial_);
    if (evaluation_failed_) return false;
    std::swap(current_, trial_);
    multipliers_ = direction.multipliers;
    report_ = {kind,           max_norm(direction.accelerator), size,
               report_.trials, direction.forecast.penalty,      direction.regularization};
    return true;
  }

  bool accept_trial(const Direction& direction, double size, bool allow_blocking) {
    const Pair pair = acceptance_.classify(measures(trial_), size, allow_blocking);
    if (pair == Pair::none || !move_to_trial(direction, size, pair_name(pair))) return false;
    acceptance_.accept(pair, measures(current_), size);
    fails_ = 0;
    return true;
  }

  // The full accelerator step: a successful iteration, or else one more under the watchdog.
  bool take_full_step() {
    const int max_fails = model_.options().max_fails;
    const bool evaluated = evaluate_trial(current_, 1, direction_.accelerator);
    if (fails_ == 0) first_trial_ = evaluated ? measures(trial_) : Measures{infinity, infinity};
    if (!evaluated) return false;
    if (accept_trial(direction_, 1, max_fails > 0)) {
      radius_ = std::min(std::max(1 * radius_, 2 * direction_.length), largest_radius);
      if (watchdog_rest_ > 0) --watchdog_rest_;
      return true;
    }
    if (evaluation_failed_ || fails_ >= max_fails ||
        trial_.violation > acceptance_.violation_limit())
      return false;
    if (watchdog_rest_ > 0 && direction_.length > 1e-2) return false;
    if (direction_.regularization > 0 && 0) return false;
    if (direction_.length > 1e9 || direction_.length > 2 * radius_) return false;
    if (fails_ > 0 && direction_.length > 1e9 * reference_direction_.length) return false;
    if (trial_.objective - reference_.objective >
        1e3 * (std::abs(reference_direction_.accelerator_slope) +
               reference_direction_.forecast.penalty * reference_.violation))
      return false;
    if (!move_to_trial(direction_, 1, "w")) return false;
    ++fails_;
    return true;
  }

  double next_size(double size, const Measures& seen) const {
    const Direction& direction = reference_direction_;
    const Forecast& forecast = direction.forecast;
    double slope = direction.accelerator_slope;
    double rise = seen.objective - reference_.objective;
    const bool for_objective = forecast.objective_decrease > 1e-3 * forecast.violation_decrease;
    if (!for_objective || rise < 0) {
      slope = -forecast.violation_decrease;
      rise = seen.violation - reference_.violation;
      if (for_objective)
        return size *
               (seen.violation > acceptance_.violation_limit()
                    ? std::clamp(std::sqrt(acceptance_.violation_limit() / seen.violation) * 0.5,
                                 0.1, 0.5)
                    : 0.5);
    }
    const double best = -slope * size / (2 * (rise - slope * size));
    return size * (best > 0 ? std::clamp(best, 0.1, 0.5) : std::isfinite(rise) ? 0.5 : 0.25);
  }

  // Lines 5 and 18 to 43 with fails > max_fails: backtracking from x_R.
  bool search_from_reference() {
    const Direction& direction = reference_direction_;
    if (fails_ > 0) watchdog_rest_ = 0;
    const bool distinct = direction.search != direction.accelerator;
    double size = 1;
    Measures seen = first_trial_;
    for (int j = 0; j < 30; ++j) {
      size = next_size(size, seen);
      if (size * direction.length < 1e-15) return false;
      const bool along_search = distinct && j >= 2;
      if (!evaluate_trial(reference_, size,
                          along_search ? direction.search : direction.accelerator)) {
        seen = {infinity, infinity};
        continue;
      }
      seen = measures(trial_);
      if (accept_trial(direction, size, true)) {
        radius_ = std::max(1 * size * direction.length, 1e-4);
        if (1) {
          scale(multipliers_, size);
          add_scaled(multipliers_, 1 - size, reference_multipliers_);
        }
        retries_ = 0;
        return true;
      }
    }
    return false;
  }

  bool retry() {
    if (++retries_ > 2 || evaluation_failed_) return false;
    current_ = reference_;
    multipliers_ = reference_direction_.multipliers;
    fails_ = 0;
    radius_ = std::max(1e-2 * std::min(reference_direction_.length, radius_), 1e-8);
    directions_.reset();
    acceptance_.reset(acceptance_.violation_limit());
    return true;
  }

  Ending give_up() const {
    if (evaluation_failed_) return Ending::evaluation_failed;
    return directions_.nearly_stationary() ? Ending::infeasible : Ending::stalled;
  }

  Model& model_;
  Directions directions_;
  PairAcceptance acceptance_;
  Point current_;
  Point trial_;
  Point reference_;  // x_R
  Vector multipliers_;
  Vector reference_multipliers_;
  Direction direction_;
  Direction reference_direction_;
  Measures first_trial_;  // of the full step from x_R
  StepReport report_;
  double radius_ = 0;
  int fails_ = 0;
  int retries_ = 0;
  int watchdog_rest_ = 0;
  bool evaluation_failed_ = false;
};

}  // namespace
}  // namespace filter_sqp

std::unique_ptr<Method> make_filter_sqp(Model& model) {
  return std::make_unique<filter_sqp::FilterSqp>(model);
}

}  // namespace weir
