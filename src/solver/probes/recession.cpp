#include "solver/probes/recession.h"

#include <algorithm>
#include <cmath>

#include "hessian/differenced.h"

namespace weir {
namespace {

// Curvature below this share of the Hessian's diagonal counts as none.
constexpr double no_curvature_share = 1e-9;
// Each inverse iteration cuts a curved part by the ratio of that share to its own curvature.
constexpr int recession_iterations = 4;
// The direction has vanished once its norm has fallen to this share.
constexpr double vanished_direction_share = 1e-3;

// A rate of change below this share of its terms is rounding error.
constexpr double rounded_rate_share = 1e-14;
// Each round holds the bounds and rows whose relative rate is at least this share of the largest.
constexpr double worst_crossing_share = 0.1;
constexpr int most_recession_rounds = 30;

// A differenced Hessian may take this many gradients.
constexpr int most_recession_probes = 1000;
// Its step is this share of each variable. Far out, a function that allows a ray is nearly
// quadratic, so rounding is the only error to fear.
constexpr double recession_step_share = 0.1;

}  // namespace

Recession::Recession(const Oracles& oracles, const ModerateSizes& moderate)
    : problem_(oracles.problem),
      moderate_(moderate),
      differenced_(oracles.evaluator),
      oracles_{oracles.problem, oracles.evaluator,
               oracles.hessians.plan().source == HessianPlan::Source::callback ? oracles.hessians
                                                                               : differenced_},
      point_{make_point(problem_), {}},
      sizes_(problem_.n()) {}

bool Recession::refine(const Point& point, Span direction) {
  if (!find_hessian(point)) return false;
  find_metric();
  is_held_.resize(problem_.size());
  for (int k = 0; k < problem_.size(); ++k)
    is_held_[k] = std::isfinite(problem_.lower()[k]) && std::isfinite(problem_.upper()[k]);
  const Vector rough(direction.begin(), direction.end());
  for (int round = 0; round < most_recession_rounds; ++round) {
    if (!remove_curvature(rough, direction)) return false;
    if (!hold_worst_crossings(direction)) return dot(point_.gradient, direction) < 0;
  }
  return false;
}

// That of the objective plus each row that has one bound, with the sign that makes it convex if its
// feasible side is. A direction without curvature in that sum has none in any term.
bool Recession::find_hessian(const Point& point) {
  SecondDerivatives& hessians = oracles_.hessians;
  if (!hessians.is_exact()) {
    if (!problem_.can_probe()) return false;
    std::unique_ptr<DifferencedHessian> source =
        DifferencedHessian::find(oracles_, point, most_recession_probes);
    if (!source) return false;
    source->set_step_share(recession_step_share);
    DifferencedHessian::install(oracles_, std::move(source));
  }
  if (!projection_) projection_.emplace(oracles_);
  stacked_.assign(problem_.size(), 0);
  for (int k = problem_.n(); k < problem_.size(); ++k) {
    const int sign = std::isfinite(problem_.upper()[k]) - std::isfinite(problem_.lower()[k]);
    stacked_[k] = sign / moderate_.size(k);
  }
  point_.move_to(point);
  hessians.clear(point_.hessian);
  return hessians.evaluate(point_, stacked_, 1 / moderate_.objective_size());
}

// Each variable is measured by its own curvature, so that the units do not matter. One that has
// none is measured by its moderate size. The Hessian is scaled to outweigh that metric.
void Recession::find_metric() {
  fill(sizes_, 0);
  double log_sum = 0;
  int curved = 0;
  point_.hessian.lower.for_each([&](int i, int j, double value) {
    if (i != j || value <= 0) return;
    sizes_[j] = value;
    log_sum += std::log(value * moderate_.size(j) * moderate_.size(j));
    ++curved;
  });
  const double typical = std::exp(log_sum / std::max(curved, 1));
  for (int j = 0; j < problem_.n(); ++j) {
    const double curvature = sizes_[j] > 0 ? sizes_[j] / typical : std::pow(moderate_.size(j), -2);
    sizes_[j] = 1 / std::sqrt(curvature);
  }
  scale(point_.hessian.lower.values, 1 / (no_curvature_share * typical));
}

bool Recession::remove_curvature(View rough, Span direction) {
  const int n = problem_.n();
  const auto norm = [&](View v) {
    double largest = 0;
    for (int j = 0; j < n; ++j) largest = std::max(largest, std::abs(v[j]) / moderate_.size(j));
    return largest;
  };
  if (!projection_->factor(point_, sizes_, is_held_, &point_.hessian.lower)) return false;
  copy(rough, direction);
  for (int round = 0; round < recession_iterations; ++round) {
    fill(stacked_, 0);
    for (int j = 0; j < n; ++j) stacked_[j] = direction[j] / (sizes_[j] * sizes_[j]);
    projection_->solve(stacked_);
    copy(View(stacked_).first(n), direction);
  }
  const double size = norm(direction);
  if (!(size > vanished_direction_share * norm(rough))) return false;
  for (int j = 0; j < n; ++j) {
    direction[j] /= size;
    if (std::abs(direction[j]) < no_curvature_share * moderate_.size(j)) direction[j] = 0;
  }
  return true;
}

// Returns false if the direction moves towards no bound that is not held yet.
bool Recession::hold_worst_crossings(View direction) {
  const int n = problem_.n();
  Vector& crossings = stacked_;
  for (int k = 0; k < problem_.size(); ++k) {
    double rate = k < n ? direction[k] / moderate_.size(k) : 0;
    if (k >= n) {
      const SparseRow row = point_.jacobian.row(k - n);
      double terms = 0;
      for (int e = 0; e < row.size(); ++e)
        terms += std::abs(row.values[e]) * moderate_.size(row.columns[e]);
      if (terms > 0) rate = row.dot(direction) / terms;
    }
    const bool has_bound = std::isfinite((rate > 0 ? problem_.upper() : problem_.lower())[k]);
    crossings[k] = has_bound && !is_held_[k] ? std::abs(rate) : 0;
  }
  const double worst = max_norm(crossings);
  if (worst <= rounded_rate_share) return false;
  for (int k = 0; k < problem_.size(); ++k)
    is_held_[k] = is_held_[k] || crossings[k] >= worst_crossing_share * worst;
  return true;
}

}  // namespace weir
