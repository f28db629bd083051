#include "subproblem/sparse_accelerator.h"

namespace weir {
namespace conjugate {
namespace {

constexpr int most_steps = 10;
// They end once the squared norm of the preconditioned gradient has fallen to this share.
constexpr double tolerance = 1e-8;
// The size of a step is about B's curvature over H's.
constexpr double largest_size = 4;

}  // namespace
}  // namespace conjugate

SparseAccelerator::SparseAccelerator(ConvexifiedKkt& kkt, int size, Limits& limits)
    : kkt_(kkt), limits_(limits) {
  for (Vector* each : {&gradient_, &direction_, &product_, &preconditioned_}) each->reserve(size);
}

// Solves the KKT system of B for the gradient, and leaves the members where they are.
void SparseAccelerator::precondition(const QpSolution& solution) {
  preconditioned_.assign(solution.places.size(), 0);
  for (int j = 0; j < length(gradient_); ++j)
    preconditioned_[j] = is_active(solution.places[j]) ? 0 : -gradient_[j];
  kkt_.solve_unrefined(preconditioned_);
  for (int j = 0; j < length(gradient_); ++j) {
    if (is_active(solution.places[j])) preconditioned_[j] = 0;
  }
}

// The multiple of the direction at which an index that is no member leaves its place.
double SparseAccelerator::room(const Linearization& model, const QpSolution& solution) const {
  double size = infinity;
  for (int k = 0; k < model.size(); ++k) {
    const Place place = solution.places[k];
    if (is_active(place)) continue;
    const double rate = model.normal(k).dot(direction_);
    if (rate == 0 || rate * static_cast<int>(place) > 0) continue;
    const bool meets_upper = place == Place::inside ? rate > 0 : place == Place::above;
    const double bound = (meets_upper ? model.upper : model.lower)[k];
    size = std::min(size, (bound - model.normal(k).dot(solution.step)) / rate);
  }
  return std::max(size, 0.0);
}

// Changes the members' multipliers as the latest precondition() has asked.
void SparseAccelerator::balance_gradient(const Linearization& model, QpSolution& solution) {
  for (int k = model.n; k < model.size(); ++k) {
    if (!is_active(solution.places[k])) continue;
    solution.multipliers[k] += preconditioned_[k];
    model.normal(k).add_to(gradient_, preconditioned_[k]);
  }
  for (int j = 0; j < model.n; ++j) {
    if (is_active(solution.places[j])) solution.multipliers[j] -= gradient_[j];
  }
  drop_wrong_multipliers(model, solution);
}

// At the predictor, the gradient of the Lagrangian with H is -(B - H) s.
void SparseAccelerator::improve(const Linearization& model, QpSolution& solution) {
  const int n = model.n;
  const View added = kkt_.added();
  gradient_.resize(n);
  product_.resize(n);
  for (int j = 0; j < n; ++j) gradient_[j] = -added[j] * solution.step[j];
  precondition(solution);
  direction_.assign(preconditioned_.begin(), preconditioned_.begin() + n);
  const double first = -dot(gradient_, preconditioned_);
  double square = first;
  for (int round = 0; round < conjugate::most_steps && square > conjugate::tolerance * first;
       ++round) {
    limits_.checkpoint(2 * model.search_work());
    kkt_.multiply(direction_, product_);
    for (int j = 0; j < n; ++j) product_[j] -= added[j] * direction_[j];
    const double curvature = dot(direction_, product_);
    if (!(conjugate::largest_size * curvature > square)) break;
    const double longest = room(model, solution);
    const double size = std::min(square / curvature, longest);
    add_scaled(solution.step, size, direction_);
    add_scaled(gradient_, size, product_);
    precondition(solution);
    if (size == longest) break;
    const double before = std::exchange(square, -dot(gradient_, preconditioned_));
    scale(direction_, square / before);
    add_scaled(direction_, 1, preconditioned_);
  }
  for (int j = 0; j < n; ++j)
    solution.step[j] = std::clamp(solution.step[j], model.lower[j], model.upper[j]);
  balance_gradient(model, solution);
}

void SparseAccelerator::prefer_first_order_multipliers(const Linearization& model,
                                                       QpSolution& solution) {
  gradient_.assign(model.gradient.begin(), model.gradient.end());
  precondition(solution);
  const auto largest = [&](View stacked) { return max_norm(stacked.subspan(model.n)); };
  if (!all_finite(preconditioned_) || largest(preconditioned_) >= largest(solution.multipliers))
    return;
  fill(solution.multipliers, 0);
  balance_gradient(model, solution);
}

}  // namespace weir
