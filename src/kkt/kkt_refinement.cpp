// The iterative refinement of KktSystem's solves K x = b, and the test of whether one is usable.
#include <limits>
#include <utility>

#include "kkt/kkt_system.h"

namespace weir {
namespace {

// The size of a system is |b| + terms_share * |(|b| + |K| |x|)|, in the max norm.
constexpr double terms_share = 1e-4;
// The residual to aim for, relative to that size, where the caller asks for no accuracy.
constexpr double good_residual = 1e-7;
// The error of perturbed pivots in a fixed order lies in the rows' weakest directions, where a
// small residual hides a large change. So their goal is this much lower, and must be reached.
constexpr double perturbed_goal_share = 1e-3;
// A solve that falls short of its goal is still usable with this relative residual.
constexpr double usable_residual = 1e-5;
// After factor_convex(), a solve is instead usable within this many times its goal.
constexpr double usable_error = 100;
// Beyond this shift, any finite solve is usable, since a larger shift would only make it worse.
constexpr double largest_helpful_shift = 1e-10;
// A residual within this share of |b| + |K| |x| is rounding error, so no goal is lower.
constexpr double residual_roundings = 4 * epsilon;
constexpr int most_refinements = 6;
// Refinement stops after a round that leaves more than this share of the error.
constexpr double slowest_contraction = 0.5;
// The line search adds at most this multiple of a correction to the correction itself.
constexpr double largest_extrapolation = 100;
// The operations that a product with u u' spends on each entry of u.
constexpr double outer_product_work = 4;

}  // namespace

// The max norms of |b| + |K| |x| in the two blocks, which set the rounding error of the residual.
KktSystem::Accuracy KktSystem::largest_terms(View x) {
  Vector& sizes = correction_;
  problem_.limits().checkpoint(symmetric_product_work * pattern_.nonzeros());
  for (int i = 0; i < problem_.size(); ++i) sizes[i] = std::abs(right_side_[i]);
  matrix_.for_each([&](int i, int j, double value) {
    sizes[i] += std::abs(value * x[j]);
    if (i != j) sizes[j] += std::abs(value * x[i]);
  });
  return {max_norm(View(sizes).first(problem_.n())), max_norm(View(sizes).subspan(problem_.n()))};
}

// Leaves b - K x in residual_.
void KktSystem::find_residual(View x) {
  const int n = problem_.n();
  const int size = problem_.size();
  problem_.limits().checkpoint(symmetric_product_work * pattern_.nonzeros() +
                               outer_product_work * n * rank_);
  for (int i = 0; i < size; ++i) {
    const int diagonal = diagonal_entry(i);
    const double own = x[i];
    double sum = matrix_.values[diagonal] * own;
    for (int k = pattern_.starts[i]; k < diagonal; ++k) {
      const int j = pattern_.columns[k];
      const double value = matrix_.values[k];
      sum += value * x[j];
      residual_[j] -= value * own;
    }
    residual_[i] = right_side_[i] - sum;
  }
  for (int k = 0; k < rank_; ++k) {
    const View term = terms().column(k);
    add_scaled(Span(residual_).first(n), -LimitedMemory::sign(k) * dot(term, x), term);
  }
}

// The residual over the accuracy, in the block where that is larger. At most 1 is accurate enough.
double KktSystem::relative_error(const Accuracy& accuracy) const {
  const View residual = residual_;
  if (!std::isfinite(dot(residual, residual))) return infinity;
  return std::max(max_norm(residual.first(problem_.n())) / accuracy.variables,
                  max_norm(residual.subspan(problem_.n())) / accuracy.rows);
}

// One round of refinement, with an exact line search on the weighted residual. Where the shift or a
// perturbed pivot damps a single direction, plain refinement would need many rounds to recover it.
void KktSystem::refine_once(Span x, const Accuracy& accuracy) {
  previous_residual_ = correction_ = residual_;
  solve_unrefined(correction_);
  add_scaled(x, 1, correction_);
  find_residual(x);
  Vector& image = previous_residual_;
  add_scaled(image, -1, residual_);
  const auto product = [&](View a, View b) {
    const int n = problem_.n();
    const double weight = accuracy.variables / accuracy.rows;
    return dot(a.first(n), b.first(n)) + weight * weight * dot(a.subspan(n), b.subspan(n));
  };
  const double further = product(image, residual_) / product(image, image);
  if (!std::isfinite(further)) return;
  const double extrapolation = std::clamp(further, -1.0, largest_extrapolation);
  add_scaled(x, extrapolation, correction_);
  add_scaled(residual_, -extrapolation, image);
}

// Returns whether the result is usable.
bool KktSystem::refine(Span x, const Accuracy& accuracy) {
  copy(right_side_, x);
  solve_unrefined(x);
  find_residual(x);
  double size = max_norm(right_side_);
  const double share = has_fixed_order_ && is_perturbed_ ? perturbed_goal_share : 1;
  const auto goal_for = [&](const Accuracy& terms) {
    const auto allowed = [&](double wanted, double own_terms) {
      return std::max({share * (wanted > 0 ? wanted : good_residual * size),
                       residual_roundings * own_terms, std::numeric_limits<double>::min()});
    };
    return Accuracy{allowed(accuracy.variables, terms.variables),
                    allowed(accuracy.rows, terms.rows)};
  };
  if (relative_error(goal_for({})) <= 1) return true;
  const Accuracy largest = largest_terms(x);
  size += terms_share * std::max(largest.variables, largest.rows);
  const Accuracy goal = goal_for(largest);
  double error = relative_error(goal);
  for (int round = 0; round < most_refinements && error > 1 && error < infinity; ++round) {
    refine_once(x, goal);
    const double before = std::exchange(error, relative_error(goal));
    if (error > slowest_contraction * before) break;
  }
  if (has_fixed_order_) return error <= 1;
  if (is_convex_)
    return error <= usable_error || (error < infinity && pivoting_.shift > largest_helpful_shift);
  return error <= 1 || (error < infinity && max_norm(residual_) <= usable_residual * size);
}

}  // namespace weir
