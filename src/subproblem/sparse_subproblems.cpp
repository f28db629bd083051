#include "subproblem/sparse_subproblems.h"

namespace weir {
namespace sparse_qps {
namespace {

// The rounds of active-set Newton steps: as a rule; after they have given up on the last QP; and
// from the interior-point method's working set.
constexpr ActiveSetNewton::Effort usual_effort = {12};
constexpr ActiveSetNewton::Effort brief_effort = {3};
constexpr ActiveSetNewton::Effort polishing_effort = {2, ConvexifiedKkt::Delta::fixed};

// Hard rows count as in conflict if they need multipliers of this many times the largest of 1, the
// gradient and the last multipliers. The interior-point method takes that as their penalty.
constexpr double hard_penalty = 1e4;
// They are met if this share of their violation remains.
constexpr double met_share = 1e-6;
// How often a predictor that goes uphill is solved again with a larger delta.
constexpr int most_retries = 20;
// Multipliers that B has raised by this factor are estimated anew.
constexpr double suspect_growth = 2;
// A member is weakly active if its multiplier's term is below this share of max(1, |g|).
constexpr double weak_multiplier = 1e-6;

bool is_elastic(Place place) { return place == Place::above || place == Place::below; }

}  // namespace
}  // namespace sparse_qps

SparseSubproblems::SparseSubproblems(const ScaledProblem& problem, KktSystem& system)
    : kkt_(system, problem.n(), problem.m()),
      newton_(kkt_, problem.n(), problem.m(), problem.limits()),
      interior_(kkt_, problem.n(), problem.m(), problem.limits()),
      improver_(kkt_, problem.size(), problem.limits()),
      predictor_(problem.n(), problem.m()),
      accelerator_(predictor_),
      inner_(predictor_),
      product_(problem.n()) {}

void SparseSubproblems::reset(const Run& run) {
  kkt_.reset(run.warm);
  stays_near_ = run.stays_near;
  has_places_ = is_newtons_ = has_given_up_ = false;
}

bool SparseSubproblems::move_to(Iterate& iterate, View multipliers) {
  multipliers_ = multipliers;
  return kkt_.load(iterate, multipliers);
}

bool SparseSubproblems::move_with_last_hessian(Iterate& iterate, View multipliers) {
  if (!is_newtons_ || kkt_.delta() > 0 || !iterate.hessian.is_exact) return false;
  multipliers_ = multipliers;
  kkt_.keep_hessian(iterate);
  return iterate.hessian.is_kept = true;
}

// An index is active if its multiplier exceeds its distance from the bound.
void SparseSubproblems::guess_places(const Linearization& model) {
  for (int k = 0; k < model.size(); ++k) {
    const double multiplier = multipliers_[k];
    const double above = (k < model.n ? model.room_above : model.upper)[k];
    const double below = (k < model.n ? model.room_below : model.lower)[k];
    predictor_.places[k] = multiplier > std::max(above, 0.0)   ? Place::at_upper
                           : multiplier < std::min(below, 0.0) ? Place::at_lower
                                                               : Place::inside;
  }
}

void SparseSubproblems::convexify(const Linearization& model, double radius) {
  kkt_.begin_qp(model, radius);
  if (!std::exchange(has_places_, true)) guess_places(model);
}

bool SparseSubproblems::predict(const Linearization& model, double penalty) {
  for (int retries = 0; solve(model, penalty); ++retries) {
    if (!is_uphill(model, penalty)) return true;
    if (retries == sparse_qps::most_retries || !kkt_.raise_delta()) break;
  }
  return false;
}

double SparseSubproblems::largest_multiplier(const Linearization& model) const {
  return sparse_qps::hard_penalty *
         std::max({1.0, max_norm(model.gradient), max_norm(multipliers_.subspan(model.n))});
}

bool SparseSubproblems::take_newton_steps(const Linearization& model, double penalty,
                                          const ActiveSetNewton::Effort& effort) {
  return newton_.solve(model, penalty, effort, predictor_) &&
         (penalty < infinity ||
          max_norm(View(predictor_.multipliers).subspan(model.n)) <= largest_multiplier(model));
}

// Working sets that were given up say nothing of the delta that the QP needs.
bool SparseSubproblems::solve(const Linearization& model, double penalty) {
  using namespace sparse_qps;
  const double delta = kkt_.delta();
  copy(multipliers_, predictor_.multipliers);
  is_newtons_ = take_newton_steps(model, penalty, has_given_up_ ? brief_effort : usual_effort);
  has_given_up_ = !is_newtons_;
  if (is_newtons_ || stays_near_) return is_newtons_;
  kkt_.set_delta(delta);
  return solve_from_inside(model, penalty);
}

// The interior solution serves as it is where the working set is degenerate.
bool SparseSubproblems::solve_from_inside(const Linearization& model, double penalty) {
  using namespace sparse_qps;

  const bool is_solved = interior_.solve(
      model, penalty < infinity ? penalty : largest_multiplier(model), multipliers_, inner_);
  predictor_ = inner_;
  if (!is_solved) return false;
  if (penalty == infinity && std::ranges::any_of(inner_.places, is_elastic) &&
      model.violation_decrease(inner_.step) < (1 - met_share) * model.violation())
    return false;
  is_newtons_ = take_newton_steps(model, penalty, polishing_effort);
  if (!is_newtons_) predictor_ = inner_;
  return true;
}

// B is positive definite only on the working set, so the step may have negative curvature. That
// must not be what pays for a rise of the linear model.
bool SparseSubproblems::is_uphill(const Linearization& model, double penalty) {
  if (convex_curvature(predictor_.step) >= 0) return false;
  const double price =
      std::min(penalty, 2 * max_norm(View(predictor_.multipliers).subspan(model.n)));
  return dot(model.gradient, predictor_.step) > price * model.violation_decrease(predictor_.step);
}

void SparseSubproblems::replace_predictor(View step) {
  copy(step, predictor_.step);
  fill(predictor_.multipliers, 0);
  has_places_ = is_newtons_ = false;
}

double SparseSubproblems::convex_curvature(View step) {
  if (is_newtons_ && are_identical(step, predictor_.step)) return newton_.curvature();
  kkt_.multiply(step, product_);
  return dot(step, product_);
}

void SparseSubproblems::accelerate(const Linearization& model, double penalty, double /*radius*/) {
  accelerator_ = predictor_;
  if (kkt_.delta() > 0) {
    if (is_newtons_) improver_.improve(model, accelerator_);
    if (!all_finite(accelerator_.step) || !all_finite(accelerator_.multipliers))
      accelerator_ = predictor_;
    const auto largest = [&](View stacked) { return max_norm(stacked.subspan(model.n)); };
    if (penalty == infinity &&
        largest(accelerator_.multipliers) > sparse_qps::suspect_growth * largest(multipliers_) &&
        (is_newtons_ || kkt_.factor_working_set(accelerator_.places, ConvexifiedKkt::Delta::fixed)))
      improver_.prefer_first_order_multipliers(model, accelerator_);
  }
  drop_box_multipliers(model, accelerator_);
}

// Weakly active members are released for this.
bool SparseSubproblems::is_convex(const Linearization& model) {
  if (kkt_.delta() > 0) return false;
  const double least = sparse_qps::weak_multiplier * std::max(1.0, max_norm(model.gradient));
  std::vector<Place>& places = inner_.places = accelerator_.places;
  for (int k = 0; k < model.size(); ++k) {
    if (places[k] != Place::inside && model.lower[k] < model.upper[k] &&
        std::abs(accelerator_.multipliers[k]) * model.slopes[k] <= least)
      places[k] = Place::inside;
  }
  return kkt_.has_factors_of(places) ||
         kkt_.factor_working_set(places, ConvexifiedKkt::Delta::fixed);
}

}  // namespace weir
