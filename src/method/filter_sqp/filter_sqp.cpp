#include "method/filter_sqp/filter_sqp.h"

#include "acceptance/armijo.h"
#include "acceptance/trust_radius.h"
#include "method/extrapolation.h"
#include "method/filter_sqp/directions.h"
#include "subproblem/dense_subproblems.h"
#include "subproblem/sparse_subproblems.h"

namespace weir {
namespace filter_sqp {
namespace {

struct RunSettings {
  double initial_radius;   // in units of max(1, |x_j|)
  double initial_penalty;  // the paper's sigma_0
  // The violation may rise to the larger of a constant and a factor on its value at the start.
  double least_violation_limit;
  double violation_limit_factor;
  double longest_watched_step;  // that the watchdog takes although it has failed its test
};
constexpr RunSettings usual_settings = {.initial_radius = 10,
                                        .initial_penalty = 10,
                                        .least_violation_limit = 100,
                                        .violation_limit_factor = 10,
                                        .longest_watched_step = infinity};
// For a retry after a failed run, which takes short steps and stays close to feasibility.
constexpr RunSettings cautious_settings = {.initial_radius = 0.1,
                                           .initial_penalty = 1e3,
                                           .least_violation_limit = 0.1,
                                           .violation_limit_factor = 1.25,
                                           .longest_watched_step = 1e-2};

constexpr double least_radius = 1e-4;
// After a full step, the radius is at least this many times its length.
constexpr double radius_growth = 2;
// After a long step that has failed, the radius is this share of its length. The watchdog's next
// step then has room for little but restoring feasibility, as a second-order correction does.
constexpr double watchdog_shrink = 0.3;
// The watchdog lets the objective rise by up to this many times its size or its predicted change.
constexpr double largest_watched_rise = 1e3;
// A rise below this share of the objective's size is no fault of a quasi-Newton model. It may come
// from slopes that the caller has differenced, which vanish a little beside the minimum.
constexpr double negligible_rise = 1e-10;
// After a step that noise has driven, the radius is this share of its length.
constexpr double noise_shrink = 0.2;
// For is_crawling(): two steps count as equally long if they differ by less than this share,
constexpr double steady_share = 0.1;
// and one below this share of the radius owes its length to the curvature, and not to the box.
constexpr double least_crawling_share = 0.1;
// A step beyond this share of the radius was ended by the box, and is no Newton step.
constexpr double box_share = 0.9;

// The line search tries this many sizes along the accelerator s^a before it turns to s.
constexpr int accelerator_trials = 2;
// It skips an accelerator that is shorter than this share of s.
constexpr double least_accelerator_share = 0.1;
constexpr int most_trials = 30;
// A start that needs more steps than this was not near a solution.
constexpr int most_near_steps = 10;

Measures measures(const Point& point) { return {point.violation, point.objective}; }

class FilterSqp final : public Method {
 public:
  FilterSqp(const Oracles& oracles, std::unique_ptr<SqpSubproblems> subproblems, bool penalty_only)
      : problem_(oracles.problem),
        evaluator_(oracles.evaluator),
        hessians_(oracles.hessians),
        penalty_only_(penalty_only),
        directions_(oracles, std::move(subproblems)),
        extrapolation_(oracles),
        current_(oracles.hessians.make_iterate()),
        trial_(oracles.evaluator),
        multipliers_(oracles.problem.size()),
        direction_(oracles.problem.n(), oracles.problem.m()),
        reference_{current_, multipliers_, direction_} {}

  Ending run(const Start& start, Monitor& monitor) override {
    using Outcome = Directions::Outcome;
    begin(start);
    for (int steps = 0; !monitor.finished(current_, multipliers_, report_); ++steps) {
      const Outcome outcome = directions_.compute(current_, multipliers_, report_, radius_.value(),
                                                  monitor, direction_);
      if (outcome == Outcome::too_far) return Ending::too_far;
      const bool found = outcome == Outcome::found;
      if (found ? monitor.finished_before(current_, direction_.accelerator, direction_.multipliers)
                : monitor.finished_before(current_, {}, multipliers_))
        break;
      if (fails_ == 0) {
        if (outcome == Outcome::infeasible) return Ending::violation_stationary;
        if (outcome == Outcome::no_hessian) return Ending::evaluation_failed;
        make_reference();
      }
      if (start.stays_near && steps == most_near_steps) return Ending::too_far;
      report_ = {};
      if (found && (take_longer_step() || take_full_step())) continue;
      extrapolation_.forget();
      if (start.stays_near) return Ending::too_far;
      if (!search_from_reference()) return trial_.ending();
    }
    return monitor.ending() == Ending::stalled ? trial_.ending() : monitor.ending();
  }

 private:
  // The last successful iterate, x_R.
  struct Reference {
    Point point;
    Vector multipliers;
    Direction direction;
    double radius = 0;
    double noise_allowance = 0;  // That of an iterate under the watchdog may be far larger.
    Measures after_full_step = {};
  };

  void begin(const Start& start) {
    settings_ = start.cautious ? cautious_settings : usual_settings;
    if (start.stays_near) settings_.longest_watched_step = 0;
    current_ = start.point;
    start.load_multipliers(multipliers_);
    directions_.reset(start, settings_.initial_penalty);
    acceptance_.reset(std::max(settings_.least_violation_limit,
                               settings_.violation_limit_factor * current_.violation),
                      variant());
    radius_.reset(settings_.initial_radius);
    fails_ = 0;
    trial_.reset();
    extrapolation_.reset();
    last_length_ = 0;
    report_ = {};
  }

  PairAcceptance::Variant variant() const {
    using Variant = PairAcceptance::Variant;
    return penalty_only_                       ? Variant::penalty
           : problem_.options().blocking_pairs ? Variant::filter
                                               : Variant::no_blocking;
  }

  void make_reference() {
    reference_.point = current_;
    reference_.multipliers = multipliers_;
    reference_.direction = direction_;
    reference_.radius = radius_.value();
    reference_.noise_allowance = evaluator_.noise().allowance();
    acceptance_.set_forecast(direction_.forecast);
  }

  Measures evaluate_trial(const Point& origin, double size, View step) {
    ++report_.trials;
    return trial_.evaluate(origin, size, step) ? measures(trial_.point) : Trial::failed;
  }

  bool move_to_trial(const Direction& direction, double size, StepKind kind) {
    if (!trial_.replace(current_)) return false;
    multipliers_ = direction.multipliers;
    report_ = {kind,           max_norm(direction.accelerator), size,
               report_.trials, direction.forecast.penalty,      direction.regularization};
    return true;
  }

  bool accept_trial(const Direction& direction, double size, bool allow_blocking) {
    Measures seen = measures(trial_.point);
    seen.objective -= reference_.noise_allowance;
    const Pair pair = acceptance_.classify(seen, size, allow_blocking);
    if (pair == Pair::none || !move_to_trial(direction, size, kind_of(pair))) return false;
    acceptance_.accept(pair, measures(current_), size);
    fails_ = 0;
    return true;
  }

  // Tries a multiple of the accelerator, under the tests that the accelerator itself would face.
  bool take_longer_step() {
    if (fails_ > 0 || direction_.length > box_share * radius_.value()) return false;
    const double size = extrapolation_.size_for(current_, direction_.accelerator);
    if (size == 1) return false;
    evaluate_trial(current_, size, direction_.accelerator);
    if (!accept_trial(direction_, 1, false)) {
      extrapolation_.note_failure();
      return false;
    }
    report_.size = size;
    radius_.grow_to(radius_growth * direction_.length);
    extrapolation_.note_success(direction_.accelerator, size);
    return true;
  }

  // The full accelerator step makes a successful iteration, or else one more under the watchdog.
  bool take_full_step() {
    const int max_fails = problem_.options().max_fails;
    const Measures seen = evaluate_trial(current_, 1, direction_.accelerator);
    const bool is_first = fails_ == 0;
    if (is_first) reference_.after_full_step = seen;
    // The monotone method allows a b-pair only along s.
    const bool allow_blocking = max_fails > 0 || direction_.search == direction_.accelerator;
    if (accept_trial(direction_, 1, allow_blocking)) {
      extrapolation_.note_success(direction_.accelerator, 1);
      radius_.reset(reference_.radius);
      radius_.grow_to(radius_growth * reference_.direction.length);
      if (is_first && is_crawling()) radius_.grow_to(radius_growth * reference_.radius);
      last_length_ = direction_.length;
      if (is_driven_by_noise()) radius_.set(noise_shrink * direction_.length);
      return true;
    }
    const bool watch = fails_ < max_fails && direction_.length <= settings_.longest_watched_step &&
                       seen.violation <= acceptance_.violation_limit() && !is_outlier(seen) &&
                       (hessians_.is_exact() || lowers_lagrangian());
    if (!watch || !move_to_trial(direction_, 1, StepKind::watchdog)) return false;
    if (direction_.length > radius_.value() / 2) radius_.reset(watchdog_shrink * direction_.length);
    extrapolation_.forget();
    ++fails_;
    return true;
  }

  // A good step that only the curvature of the rows has spoilt still lowers the Lagrangian. Any
  // other
  // failure is a fault of the Hessian, which in a quasi-Newton model the next step would share.
  bool lowers_lagrangian() const {
    if (trial_.has_failed()) return false;
    double change = trial_.point.objective - current_.objective;
    for (int k = problem_.n(); k < problem_.size(); ++k)
      change += direction_.multipliers[k] * (trial_.point.values[k] - current_.values[k]);
    return change <= reference_.noise_allowance +
                         negligible_rise * std::max(1.0, std::abs(current_.objective));
  }

  // Where an exponential has blown up, later steps would not return in time, and the slopes would
  // ruin a quasi-Newton model.
  bool is_outlier(const Measures& seen) const {
    const double before = reference_.point.objective;
    return seen.objective - before >
           largest_watched_rise *
               std::max({1.0, std::abs(before), std::abs(direction_.accelerator_slope)});
  }

  // Along a flat direction, the floor on the Hessian's eigenvalues makes each step a fixed share of
  // the radius. Such steps never reach the box, so they would never make it grow.
  bool is_crawling() const {
    const double length = direction_.length;
    return std::abs(length - last_length_) < steady_share * last_length_ &&
           length > least_crawling_share * reference_.radius &&
           radius_growth * length <= reference_.radius;
  }

  // Whether the latest step has gained no more than the objective's noise, and raised the
  // violation. Such steps only follow the errors of the slopes, and keep curved constraints from
  // being met.
  bool is_driven_by_noise() const {
    const Noise& noise = evaluator_.noise();
    const double before = reference_.point.violation;
    return noise.is_significant() && before > 0 && current_.violation > before &&
           current_.violation > problem_.options().tol &&
           std::abs(direction_.accelerator_slope) <= noise.in_lagrangian();
  }

  // Interpolates the measure that the step was meant to reduce.
  double shorten(double size, double objective_slope, const Measures& seen) const {
    const Forecast& forecast = reference_.direction.forecast;
    if (!forecast.aims_at_objective()) {
      return backtrack(size, -forecast.violation_decrease,
                       seen.violation - forecast.origin.violation);
    }
    return backtrack(size, objective_slope, seen.objective - forecast.origin.objective);
  }

  // Lines 5 and 18 to 43 of Algorithm 1, once the watchdog has given up. The search along s starts
  // at the length that the one along s^a has come down to, unless s^a was the shorter all along.
  bool search_from_reference() {
    const Direction& direction = reference_.direction;
    directions_.return_to(direction);
    double size = shorten(1, direction.accelerator_slope, reference_.after_full_step);
    if (direction.length > least_accelerator_share * direction.search_length) {
      if (search_along(direction.accelerator, direction.length, accelerator_trials, size))
        return true;
      size = std::min(size * direction.length / direction.search_length, 1.0);
    } else {
      size = 1;
    }
    return search_along(direction.search, direction.search_length, most_trials, size);
  }

  bool search_along(const Vector& step, double step_length, int trials, double& size) {
    const Direction& direction = reference_.direction;
    for (; trials > 0 && size * step_length >= epsilon; --trials) {
      const Measures seen = evaluate_trial(reference_.point, size, step);
      if (accept_trial(direction, size, step == direction.search)) {
        radius_.set(size * step_length);
        scale(multipliers_, size);
        add_scaled(multipliers_, 1 - size, reference_.multipliers);
        return true;
      }
      size = shorten(size, dot(reference_.point.gradient, step), seen);
    }
    return false;
  }

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  const SecondDerivatives& hessians_;
  bool penalty_only_;
  RunSettings settings_ = {};
  Directions directions_;
  Extrapolation extrapolation_;
  PairAcceptance acceptance_;
  Iterate current_;
  Trial trial_;
  Vector multipliers_;
  Direction direction_;
  Reference reference_;
  StepReport report_;
  TrustRadius radius_{least_radius};
  double last_length_ = 0;  // of the last full step that was accepted
  int fails_ = 0;
};

}  // namespace
}  // namespace filter_sqp

std::unique_ptr<Method> make_filter_sqp(const Oracles& oracles, SharedKktSystem& kkt,
                                        SqpVariant variant, Storage storage) {
  std::unique_ptr<SqpSubproblems> subproblems;
  if (storage == Storage::dense) {
    subproblems = std::make_unique<DenseSubproblems>(oracles);
  } else {
    subproblems = std::make_unique<SparseSubproblems>(oracles.problem, kkt.get());
  }
  return std::make_unique<filter_sqp::FilterSqp>(oracles, std::move(subproblems),
                                                 variant == SqpVariant::penalty_only);
}

}  // namespace weir
