#include "method/interior_point/interior_point.h"

#include "acceptance/filter_line_search.h"
#include "method/interior_point/barrier_parameter.h"
#include "method/restoration.h"

namespace weir {
namespace interior_point {
namespace {

// A cold start is moved this far inside its bounds.
constexpr double cold_push = 1e-2;
constexpr double warm_mu = 1e-6;
// Each row may give way by this share of mu times its multiplier's change. Where the bounds and
// rows leave no interior, the multipliers then stay moderate instead of diverging.
constexpr double softness = 1e-10;
// mu stops at this share of the tolerance.
constexpr double least_mu_share = 0.01;
// A corrected step is kept if it goes this share as far as the affine one, and searched down to
// this.
constexpr double least_corrected_reach = 0.9;
constexpr double least_corrected_size = 0.1;
constexpr int most_recenterings = 3;
// Least-squares multipliers beyond this come from nearly dependent rows, and are dropped.
constexpr double largest_first_multiplier = 1e3;

class InteriorPoint final : public Method, private Trials, private RestorationGoal {
 public:
  explicit InteriorPoint(Model& model)
      : model_(model),
        barrier_(model),
        restoration_(model, barrier_),
        current_(model.make_point()),
        trial_(current_),
        at_(barrier_.make_point()),
        trial_at_(barrier_.make_point()),
        step_(barrier_.make_point()),
        other_step_(barrier_.make_point()),
        residuals_(model.m()),
        corrected_residuals_(model.m()) {
    targets_.reserve(barrier_.most_bounds());
  }

  Ending run(const Start& start, Monitor& monitor) override {
    begin(start);
    while (!monitor.finished(current_, at_.multipliers, report_)) {
      if (!barrier_.system.load(current_, at_.multipliers)) return Ending::evaluation_failed;
      update_barrier_parameter();
      if (!watch_.runs_out(current_, monitor) &&
          barrier_.factor(at_, softness * mu_.value(), dependence_softness()) && take_step())
        continue;
      if (monitor.is_feasible() || current_.violation == 0) {
        if (!recenter()) return no_step_found(evaluation_failed_);
      } else if (const auto ending = restore(monitor)) {
        return *ending;
      }
    }
    return Ending::monitor;
  }

 private:
  void begin(const Start& start) {
    const Options& options = model_.options();
    const bool warm = !start.multipliers.empty();
    const double push = warm ? options.warm_start_bound_push : cold_push;
    barrier_.reset(start.warm);
    current_ = trial_ = start.point;
    barrier_.push_inside(trial_.values, 0, model_.n(), push);
    if (trial_.values != current_.values && model_.evaluate(trial_) && model_.differentiate(trial_))
      std::swap(current_, trial_);
    const double unit = std::min(1.0, std::abs(model_.scaling().objective));
    // A second attempt uses the other rule.
    const bool adaptive =
        barrier_.bounds() > 0 && (options.mu_strategy == "adaptive") != start.cautious;
    mu_.reset(barrier_.bounds() == 0 ? 0
              : warm                 ? std::min(options.mu_init, warm_mu)
                                     : options.mu_init,
              least_mu_share * unit * options.tol, adaptive);
    place_slacks(push);
    if (warm) {
      copy(start.multipliers, at_.multipliers);
      barrier_.adopt_multipliers(at_, start.multipliers);
    } else {
      fill(at_.duals, 1);
      estimate_multipliers();
    }
    barrier_.publish_multipliers(at_);
    search_.reset(measures(current_, at_).violation, start.cautious ? 10 : 1e4);
    report_ = {};
    recenterings_ = 0;
    watch_ = {};
    boundary_size_ = 1;
    stuck_ = evaluation_failed_ = false;
  }

  void place_slacks(double push) {
    at_.values = current_.values;
    barrier_.push_inside(at_.values, model_.n(), model_.size(), push);
    barrier_.center(at_, mu_.value());
  }

  // The y that best balances the gradient and the duals: a Newton step with H = I.
  void estimate_multipliers() {
    fill(at_.multipliers, 0);
    if (model_.m() == 0 || !barrier_.least_squares_multipliers(current_, at_))
      return fill(at_.multipliers, 0);
    if (max_norm(at_.multipliers) > largest_first_multiplier) fill(at_.multipliers, 0);
  }

  double dependence_softness() const { return 1e-8 * std::pow(mu_.value(), 0.25); }

  Measures measures(const Point& point, const BarrierPoint& at) const {
    double violation = 0;
    for (int k = model_.n(); k < model_.size(); ++k)
      violation += std::abs(point.values[k] - at.values[k]);
    return {violation, point.objective + mu_.value() * barrier_.value(at)};
  }

  void update_barrier_parameter() {
    barrier_.row_residuals(current_, at_, residuals_);
    if (barrier_.bounds() == 0) return;
    const double before = mu_.value();
    const auto error = [&](double mu) {
      return std::max(max_norm(residuals_), barrier_.dual_error(current_, at_, mu));
    };
    mu_.review(error(0), barrier_.mean_product(at_), boundary_size_);
    if (stuck_ && !mu_.is_free()) mu_.lower();
    while (!mu_.is_free() && mu_.is_reached(error(mu_.value())) && mu_.lower()) {
    }
    if (mu_.value() != before) search_.clear();
  }

  bool newton_step(View residuals, BarrierPoint& step) {
    return barrier_.newton_step(current_, at_,
                                {current_.gradient, residuals, targets_, mu_.value()}, step);
  }

  double primal_size(const BarrierPoint& step) const {
    return Barrier::longest_size(at_.gaps, step.gaps, mu_.fraction());
  }
  double dual_size(const BarrierPoint& step) const {
    return Barrier::longest_size(at_.duals, step.duals, mu_.fraction());
  }

  double product_after(const BarrierPoint& step, double primal, double dual) const {
    double sum = 0;
    for (int b = 0; b < barrier_.bounds(); ++b)
      sum += (at_.gaps[b] + primal * step.gaps[b]) * (at_.duals[b] + dual * step.duals[b]);
    return sum / barrier_.bounds();
  }

  // Chooses mu by a step that aims at zero products, and corrects for that step's second order.
  bool predict_and_correct() {
    BarrierPoint& affine = other_step_;
    targets_.assign(barrier_.bounds(), 0);
    barrier_.newton_step(current_, at_, {current_.gradient, residuals_, targets_, 0, false},
                         affine);
    const double primal = Barrier::longest_size(at_.gaps, affine.gaps, 1);
    const double dual = Barrier::longest_size(at_.duals, affine.duals, 1);
    const double mean = barrier_.mean_product(at_);
    const double product = product_after(affine, primal, dual);
    if (!std::isfinite(product)) return false;
    mu_.probe(mean, product, barrier_.system.regularization() == 0);
    search_.clear();
    const double weight = std::min(primal, dual);  // The term is worth only as much as its step.
    for (int b = 0; b < barrier_.bounds(); ++b)
      targets_[b] = mu_.value() - weight * affine.gaps[b] * affine.duals[b];
    if (!newton_step(residuals_, step_)) return false;
    const double reach = std::min(primal_size(step_), dual_size(step_));
    const bool gains = product_after(step_, primal_size(step_), dual_size(step_)) <=
                       mu_.value() + product + 0.5 * std::abs(mean - product);
    return gains && reach >= least_corrected_reach * weight &&
           (slope() < 0 || measures(current_, at_).violation > 1e-6);
  }

  double slope() const {
    return dot(current_.gradient, step_.values) + mu_.value() * barrier_.slope(at_, step_);
  }

  bool take_step() {
    if (mu_.is_free() && predict_and_correct() && search(least_corrected_size)) return true;
    targets_.assign(barrier_.bounds(), mu_.value());
    if (newton_step(residuals_, step_) && search(0)) return true;
    if (!mu_.is_free()) return false;
    mu_.fix(barrier_.mean_product(at_));
    search_.clear();
    targets_.assign(barrier_.bounds(), mu_.value());
    return newton_step(residuals_, step_) && search(0);
  }

  bool search(double least_share) {
    double length = 0;
    for (int k = 0; k < model_.size(); ++k)
      length = std::max(length, std::abs(step_.values[k]) / (1 + std::abs(at_.values[k])));
    const double first_size = primal_size(step_);
    boundary_size_ = first_size;
    stuck_ = length < 10 * epsilon;
    const double norm = max_norm(View(step_.values).first(model_.n()));
    const SearchResult result = search_.search(
        {measures(current_, at_), slope(), 0, first_size, length, least_share * first_size}, *this);
    report_ = {result.kind,   norm,        result.size,
               result.trials, mu_.value(), barrier_.system.regularization()};
    return result.accepted;
  }

  Measures try_step(const BarrierPoint& step, double size) {
    tried_ = &step;
    tried_size_ = size;
    evaluation_failed_ = !barrier_.move(at_, size, step, trial_at_, trial_);
    return evaluation_failed_ ? Measures{infinity, infinity} : measures(trial_, trial_at_);
  }

  Measures try_size(double size) override { return try_step(step_, size); }

  std::optional<Measures> try_correction(int round) override {
    if (round == 0) corrected_residuals_ = residuals_;
    for (int i = 0; i < model_.m(); ++i) {
      const int k = model_.n() + i;
      corrected_residuals_[i] =
          tried_size_ * corrected_residuals_[i] + trial_.values[k] - trial_at_.values[k];
    }
    if (!newton_step(corrected_residuals_, other_step_)) return std::nullopt;
    return try_step(other_step_, primal_size(other_step_));
  }

  bool take_trial() override {
    evaluation_failed_ = !model_.differentiate(trial_);
    if (evaluation_failed_) return false;
    barrier_.move_duals(at_, dual_size(*tried_), *tried_, mu_.value(), trial_at_);
    std::swap(at_, trial_at_);
    std::swap(current_, trial_);
    barrier_.publish_multipliers(at_);
    return true;
  }

  // At a feasible point restoration cannot help. Fresh slacks, multipliers and filter may.
  bool recenter() {
    if (++recenterings_ > most_recenterings) return false;
    search_.clear();
    barrier_.system.reset();
    resume();
    report_ = {.kind = "r"};
    return true;
  }

  void resume() {
    watch_ = {};
    boundary_size_ = 1;
    place_slacks(std::clamp(mu_.value(), 1e-9, 1e-2));
    estimate_multipliers();
    barrier_.publish_multipliers(at_);
  }

  std::optional<Ending> restore(Monitor& monitor) {
    search_.bar(measures(current_, at_));
    const std::optional<Ending> ending = restoration_.run(current_, *this, monitor);
    if (ending) return ending;
    resume();
    report_ = restoration_.report();
    return std::nullopt;
  }

  bool is_met(const Point& point) override {
    trial_at_.values = point.values;
    barrier_.push_inside(trial_at_.values, model_.n(), model_.size(),
                         std::clamp(mu_.value(), 1e-9, 1e-2));
    barrier_.center(trial_at_, mu_.value());
    if (point.violation > model_.options().tol) return search_.accepts(measures(point, trial_at_));
    search_.clear();
    return true;
  }

  Model& model_;
  Barrier barrier_;
  Restoration restoration_;
  FilterLineSearch search_;
  BarrierParameter mu_;
  Point current_;
  Point trial_;
  BarrierPoint at_;
  BarrierPoint trial_at_;
  BarrierPoint step_;
  BarrierPoint other_step_;  // the affine step, or a correction
  const BarrierPoint* tried_ = nullptr;
  double tried_size_ = 0;
  double boundary_size_ = 1;
  Vector residuals_;
  Vector corrected_residuals_;
  Vector targets_;
  StepReport report_;
  ViolationWatch watch_;
  int recenterings_ = 0;
  bool stuck_ = false;
  bool evaluation_failed_ = false;
};

}  // namespace
}  // namespace interior_point

std::unique_ptr<Method> make_interior_point(Model& model) {
  return std::make_unique<interior_point::InteriorPoint>(model);
}

}  // namespace weir
