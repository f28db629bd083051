#include "hessian/elements.h"

#include "hessian/cliques.h"
#include "model/perturb.h"

namespace weir {
namespace {

// The first pair comes from a probe at this share of each variable's size.
constexpr double probe_share = 1e-3;
// A step below this share of its variables is lost in the error of the slopes: given ones,
// differences, and differences of noisy values.
constexpr double least_step = 1e-11;
constexpr double least_differenced_step = 1e-5;
constexpr double least_noisy_step = 3e-2;
// The rank-one update needs its vector at more than this angle to the plane normal to the step.
constexpr double least_cosine = 1e-2;
// Residuals are large if a step keeps this share of their sum of squares.
constexpr double slow_share = 0.8;

size_t triangle(size_t order) { return order * (order + 1) / 2; }

View slopes_of(const Point& point, int function) {
  return function == point.objective_function() ? point.gradient : point.slopes(function).values;
}

}  // namespace

Elements::Elements(Model& model)
    : model_(model), plan_(model.hessian_plan()), offsets_{0}, previous_(model.make_point()) {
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
  has_learnt_ = has_learnt_ && warm;
}

// A fit has the Gauss-Newton matrix to start with.
bool Elements::probe_near(const Point& point) {
  if (!model_.can_probe() || model_.problem().is_fit()) return false;
  previous_.values = point.values;
  perturb(model_.lower(), model_.upper(), probe_share, first_mixed_seed, previous_.x());
  return model_.probe(previous_);
}

void Elements::update(const Point& point) {
  if (!std::exchange(has_learnt_, true)) {
    entries_.assign(offsets_.back(), 0);
    has_previous_ = probe_near(point);
  }
  if (has_previous_ && !std::ranges::equal(point.x(), previous_.x())) {
    model_.limits().checkpoint(8.0 * static_cast<double>(entries_.size()));
    for (int element = 0; element < plan_.elements.rows(); ++element) {
      if (take_pair(element, point)) learn(element);
    }
    has_large_residuals_ = point.objective > slow_share * previous_.objective;
  }
  previous_ = point;
  has_previous_ = true;
}

// Returns false if the step is too short to learn from.
bool Elements::take_pair(int element, const Point& point) {
  const std::span<const int> members = plan_.elements.row(element);
  const View now = slopes_of(point, plan_.element_functions[element]);
  const View before = slopes_of(previous_, plan_.element_functions[element]);
  const double least = !model_.uses_differences()        ? least_step
                       : model_.noise().is_significant() ? least_noisy_step
                                                         : least_differenced_step;
  step_.resize(members.size());
  miss_.resize(members.size());
  bool has_moved = false;
  for (int a = 0; a < length(members); ++a) {
    const int place = slope_places_[plan_.elements.starts[element] + a];
    step_[a] = point.values[members[a]] - previous_.values[members[a]];
    miss_[a] = now[place] - before[place];
    has_moved =
        has_moved || std::abs(step_[a]) > least * std::max(1.0, std::abs(point.values[members[a]]));
  }
  return has_moved;
}

void Elements::learn(int element) {
  const auto for_each_entry = [&](auto visit) {
    double* entry = &entries_[offsets_[element]];
    for (int a = 0; a < length(step_); ++a) {
      for (int b = 0; b <= a; ++b) visit(*entry++, a, b);
    }
  };
  for_each_entry([&](double entry, int a, int b) {
    miss_[a] -= entry * step_[b];
    if (a != b) miss_[b] -= entry * step_[a];
  });
  const double product = dot(miss_, step_);
  const double squared_step = dot(step_, step_);
  const double squared_miss = dot(miss_, miss_);
  if (!(squared_miss > 0 && squared_miss < infinity)) return;
  if (std::abs(product) > least_cosine * std::sqrt(squared_miss * squared_step)) {
    const double weight = 1 / product;
    for_each_entry([&](double& entry, int a, int b) { entry += weight * miss_[a] * miss_[b]; });
    return;
  }
  add_scaled(miss_, -product / (2 * squared_step), step_);
  scale(miss_, 1 / squared_step);
  for_each_entry(
      [&](double& entry, int a, int b) { entry += miss_[a] * step_[b] + step_[a] * miss_[b]; });
}

void Elements::add_to(SparseMatrix& hessian, const Point& point, View multipliers,
                      double objective_weight) const {
  const double residual_weight =
      has_large_residuals_ ? objective_weight * model_.scaling().objective : 0;
  for (int element = 0; element < plan_.elements.rows(); ++element) {
    const int function = plan_.element_functions[element];
    const double weight = function < model_.m() ? multipliers[model_.n() + function]
                          : function == point.objective_function()
                              ? objective_weight
                              : residual_weight * point.residuals[function - model_.m()];
    if (weight == 0) continue;
    const double* entry = &entries_[offsets_[element]];
    add_clique(hessian, plan_.elements.row(element), [&](int, int) { return weight * *entry++; });
  }
}

}  // namespace weir
