#include "solver/probes/curvature_probes.h"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

constexpr int most_products = 8;
// The step of a difference of gradients that are exact, differenced, or noisy.
constexpr double exact_gradient_step = 1e-6;
constexpr double differenced_gradient_step = 1e-4;
constexpr double noisy_gradient_step = 3e-2;
// A vector lies in the span of the directions so far if less than this share of it is left.
constexpr double least_new_direction = 1e-5;
// A difference shows this many times its step as curvature where the third derivative is ordinary.
constexpr double truncation_steps = 10;

}  // namespace

CurvatureProbes::CurvatureProbes(Evaluator& evaluator, const CriticalCone& cone)
    : problem_(evaluator.problem()),
      evaluator_(evaluator),
      cone_(cone),
      probe_(make_point(problem_)),
      base_(problem_.n()),
      base_gradient_(problem_.n()),
      directions_(problem_.n(), most_products),
      products_(problem_.n(), most_products),
      reduced_(most_products, most_products),
      eigen_(most_products, problem_.limits()),
      lowest_(problem_.n()) {}

CriticalDirection CurvatureProbes::find(const Point& point, View multipliers,
                                        double objective_weight, const Projector& project) {
  multipliers_ = multipliers;
  objective_weight_ = objective_weight;
  step_ = evaluator_.noise().is_significant() ? noisy_gradient_step
          : problem_.uses_differences()       ? differenced_gradient_step
                                              : exact_gradient_step;
  double curvature = infinity;
  for (int k = 0; k < most_products && curvature >= 0 && add_direction(k, project); ++k) {
    if (k == 0 && !find_base_gradient(point)) break;
    if (!multiply(directions_.column(k), products_.column(k))) break;
    curvature = lowest_curvature(k + 1);
  }
  if (!std::isfinite(curvature)) return {};
  // A negative curvature need not be clear, since the values decide.
  if (curvature <= cone_.curvature_error(lowest_) + truncation_steps * step_)
    return {lowest_, curvature};
  return is_of_third_order() ? CriticalDirection{lowest_, 0} : CriticalDirection();
}

// At an inflection, a difference shows a curvature whose sign is that of its step. The step is in
// proportion to x, and so is long for a variable with an offset.
bool CurvatureProbes::is_of_third_order() {
  const Span backward = directions_.column(0);
  copy(lowest_, backward);
  scale(backward, -1);
  return multiply(backward, products_.column(0)) && dot(backward, products_.column(0)) < 0;
}

// The first direction is irregular, so that no symmetry makes it miss an eigenvector. Returns false
// if the space is exhausted.
bool CurvatureProbes::add_direction(int k, const Projector& project) {
  const View sizes = cone_.sizes;
  const Span direction = directions_.column(k);
  double before = 0;
  for (int j = 0; j < problem_.n(); ++j) {
    direction[j] = k == 0 ? std::sin(1.0 * j * j + 1) / sizes[j] : products_(j, k - 1);
    before += std::pow(direction[j] * sizes[j], 2);
  }
  project(direction);
  const auto product = [&](View a, View b) {
    double sum = 0;
    for (int j = 0; j < problem_.n(); ++j) sum += a[j] * b[j] / (sizes[j] * sizes[j]);
    return sum;
  };
  for (int i = 0; i < k; ++i)
    add_scaled(direction, -product(direction, directions_.column(i)), directions_.column(i));
  const double after = std::sqrt(product(direction, direction));
  if (!(after > least_new_direction * std::sqrt(before))) return false;
  scale(direction, 1 / after);
  return true;
}

// Variables that are free to leave a bound are first moved inside, so that any direction fits.
bool CurvatureProbes::find_base_gradient(const Point& point) {
  for (int j = 0; j < problem_.n(); ++j) {
    const double lower = problem_.lower()[j];
    const double upper = problem_.upper()[j];
    const double margin =
        cone_.is_held[j] ? 0 : std::min(step_ * cone_.sizes[j], (upper - lower) / 2);
    base_[j] = std::min(std::max(point.values[j], lower + margin), upper - margin);
  }
  if (std::ranges::equal(base_, point.x())) {
    probe_ = point;
  } else {
    copy(base_, probe_.x());
    if (!evaluator_.probe(probe_)) return false;
  }
  return find_gradient(base_gradient_);
}

// That of the Lagrangian at the probe, less the bounds' constant part.
bool CurvatureProbes::find_gradient(Span gradient) {
  copy(probe_.gradient, gradient);
  scale(gradient, objective_weight_);
  probe_.jacobian.add_transposed_product(multipliers_.subspan(problem_.n()), gradient);
  return all_finite(gradient);
}

bool CurvatureProbes::multiply(View direction, Span product) {
  copy(base_, probe_.x());
  add_scaled(probe_.x(), step_, direction);
  if (!evaluator_.probe(probe_) || !find_gradient(product)) return false;
  add_scaled(product, -1, base_gradient_);
  scale(product, 1 / step_);
  return true;
}

// Stores the lowest Ritz vector with a norm of 1, and returns the curvature along it.
double CurvatureProbes::lowest_curvature(int count) {
  reduced_.reshape(count, count);
  for (int j = 0; j < count; ++j) {
    for (int i = 0; i <= j; ++i) {
      reduced_(i, j) = reduced_(j, i) = (dot(directions_.column(i), products_.column(j)) +
                                         dot(directions_.column(j), products_.column(i))) /
                                        2;
    }
  }
  if (!eigen_.decompose(reduced_)) return infinity;
  const auto lowest = std::ranges::min_element(eigen_.values());
  const View weights = reduced_.column(static_cast<int>(lowest - eigen_.values().begin()));
  fill(lowest_, 0);
  for (int k = 0; k < count; ++k) add_scaled(lowest_, weights[k], directions_.column(k));
  const double norm = cone_.norm(lowest_);
  scale(lowest_, 1 / norm);
  return *lowest / (norm * norm);
}

}  // namespace weir
