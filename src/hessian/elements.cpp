#include "hessian/elements.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "hessian/cliques.h"
#include "hessian/secant.h"
#include "problem/perturb.h"

namespace weir {
namespace {

// An element is updated only if some variable has moved by more than a share of max(1, |x_j|). Over
// a shorter step, the change of the derivatives is mostly their error.
constexpr double least_exact_step = 1e-11;       // for derivatives from callbacks
constexpr double least_differenced_step = 1e-5;  // for finite differences
constexpr double least_noisy_step = 3e-2;        // for finite differences of noisy values
// A fit's residuals count as large if a step leaves more than this share of their sum of squares.
constexpr double large_residual_share = 0.8;
constexpr double update_work_per_entry = 8;  // for Limits::checkpoint

size_t triangle(size_t order) { return order * (order + 1) / 2; }

View slopes_of(const Point& point, int function) {
  return function == point.objective_function() ? point.gradient : point.slopes(function).values;
}

}  // namespace

Elements::Elements(const Oracles& oracles)
    : problem_(oracles.problem),
      evaluator_(oracles.evaluator),
      plan_(oracles.hessians.plan()),
      offsets_{0},
      previous_(make_point(oracles.problem)) {
  for (int element = 0; element < plan_.elements.rows(); ++element) {
    const int function = plan_.element_functions[element];
    const std::span<const int> members = plan_.elements.row(element);
    offsets_.push_back(offsets_.back() + triangle(members.size()));
    if (function == previous_.objective_function()) {
      slope_places_.insert(slope_places_.end(), members.begin(), members.end());
      continue;
    }
    const std::span<const int> columns = previous_.slopes(function).columns;
    for (const int j : members)
      slope_places_.push_back(
          static_cast<int>(std::ranges::lower_bound(columns, j) - columns.begin()));
  }
}

void Elements::reset(bool warm) {
  has_previous_ = has_large_residuals_ = false;
  has_entries_ = has_entries_ && warm;
}

// Gets a first secant pair from a nearby point, so that the elements do not start at zero. A fit
// needs none, since it has the Gauss-Newton matrix.
bool Elements::probe_near(const Point& point) {
  if (!problem_.can_probe() || problem_.stated().is_fit()) return false;
  previous_.values = point.values;
  perturb(problem_.lower(), problem_.upper(), derivative_probe_share, first_mixed_seed,
          previous_.x());
  return evaluator_.probe(previous_);
}

void Elements::update(const Point& point) {
  if (!std::exchange(has_entries_, true)) {
    entries_.assign(offsets_.back(), 0);
    has_previous_ = probe_near(point);
  }
  if (has_previous_ && !std::ranges::equal(point.x(), previous_.x())) {
    problem_.limits().checkpoint(update_work_per_entry * static_cast<double>(entries_.size()));
    for (int element = 0; element < plan_.elements.rows(); ++element) {
      if (take_pair(element, point)) update_element(element);
    }
    has_large_residuals_ = point.objective > large_residual_share * previous_.objective;
  }
  previous_ = point;
  has_previous_ = true;
}

// Loads the element's step s, and the change y of its function's gradient into secant_residual_.
// Returns false if the step is too short for an update.
bool Elements::take_pair(int element, const Point& point) {
  const std::span<const int> members = plan_.elements.row(element);
  const View now = slopes_of(point, plan_.element_functions[element]);
  const View before = slopes_of(previous_, plan_.element_functions[element]);
  const double least = !problem_.uses_differences()          ? least_exact_step
                       : evaluator_.noise().is_significant() ? least_noisy_step
                                                             : least_differenced_step;
  step_.resize(members.size());
  secant_residual_.resize(members.size());
  bool has_moved = false;
  for (int a = 0; a < length(members); ++a) {
    const int place = slope_places_[plan_.elements.starts[element] + a];
    step_[a] = point.values[members[a]] - previous_.values[members[a]];
    secant_residual_[a] = now[place] - before[place];
    has_moved =
        has_moved || std::abs(step_[a]) > least * std::max(1.0, std::abs(point.values[members[a]]));
  }
  return has_moved;
}

// With r = y - Bs, SR1 adds r r' / r's. Powell's symmetric Broyden update adds v s' + s v', where v
// = (r - (r's / 2 s's) s) / s's.
void Elements::update_element(int element) {
  const auto for_each_entry = [&](auto visit) {
    double* entry = &entries_[offsets_[element]];
    for (int a = 0; a < length(step_); ++a) {
      for (int b = 0; b <= a; ++b) visit(*entry++, a, b);
    }
  };
  for_each_entry([&](double entry, int a, int b) {
    secant_residual_[a] -= entry * step_[b];
    if (a != b) secant_residual_[b] -= entry * step_[a];
  });
  const double product = dot(secant_residual_, step_);
  const double squared_step = dot(step_, step_);
  const double squared_residual = dot(secant_residual_, secant_residual_);
  if (!(squared_residual > 0 && squared_residual < infinity)) return;
  if (std::abs(product) > least_sr1_cosine * std::sqrt(squared_residual * squared_step)) {
    const double weight = 1 / product;
    for_each_entry([&](double& entry, int a, int b) {
      entry += weight * secant_residual_[a] * secant_residual_[b];
    });
    return;
  }
  add_scaled(secant_residual_, -product / (2 * squared_step), step_);
  scale(secant_residual_, 1 / squared_step);
  for_each_entry([&](double& entry, int a, int b) {
    entry += secant_residual_[a] * step_[b] + step_[a] * secant_residual_[b];
  });
}

void Elements::add_to(SparseMatrix& hessian, const Point& point, View multipliers,
                      double objective_weight) const {
  const double residual_weight =
      has_large_residuals_ ? objective_weight * problem_.scaling().objective : 0;
  for (int element = 0; element < plan_.elements.rows(); ++element) {
    const int function = plan_.element_functions[element];
    const double weight = function < problem_.m() ? multipliers[problem_.n() + function]
                          : function == point.objective_function()
                              ? objective_weight
                              : residual_weight * point.residuals[function - problem_.m()];
    if (weight == 0) continue;
    const double* entry = &entries_[offsets_[element]];
    add_clique(hessian, plan_.elements.row(element), [&](int, int) { return weight * *entry++; });
  }
}

}  // namespace weir
