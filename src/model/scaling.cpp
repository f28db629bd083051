#include "model/scaling.h"

namespace weir {
namespace {

// A function is left alone while its size lies between these. Large ones would swamp the others in
// the violation; tiny ones would pass the absolute part of the residuals anywhere.
constexpr double smallest_size = 1e-2;
constexpr double largest_size = 1e2;
constexpr double least_factor = 1e-8;
// A variable is left alone while its unit seems to lie between these.
constexpr double smallest_unit = 1e-3;
constexpr double largest_unit = 1e4;

double power_of_two(double value) {
  constexpr int largest_exponent = 200;
  return std::ldexp(1.0, std::clamp(std::ilogb(value), -largest_exponent, largest_exponent));
}

// `slope` is the size of the gradient; `magnitude` also has whatever else shows the function's
// unit, since a gradient may be tiny by chance.
double function_factor(double slope, double magnitude) {
  if (slope > largest_size) return power_of_two(std::max(largest_size / slope, least_factor));
  if (magnitude > 0 && magnitude < smallest_size) return power_of_two(smallest_size / magnitude);
  return 1;
}

double finite_size(double bound) { return std::isfinite(bound) ? std::abs(bound) : 0; }

double size_of(const Model& model, const Point& start, int k) {
  return std::max(
      {std::abs(start.values[k]), finite_size(model.lower()[k]), finite_size(model.upper()[k])});
}

// For each variable, the move that changes some function by its own size, or infinity. A function
// whose terms are all zero at the start has no size, and no say.
void find_reaches(const Model& model, const Point& start, Span reaches) {
  double size = std::abs(start.objective);
  for (int j = 0; j < model.n(); ++j) size += std::abs(start.gradient[j] * start.values[j]);
  for (int j = 0; j < model.n(); ++j)
    reaches[j] = size > 0 ? size / std::abs(start.gradient[j]) : infinity;
  for (int i = 0; i < model.m(); ++i) {
    const SparseRow row = start.jacobian.row(i);
    size = size_of(model, start, model.n() + i) + row.absolute_dot(start.x());
    for (int e = 0; size > 0 && e < row.size(); ++e) {
      double& reach = reaches[row.columns[e]];
      reach = std::min(reach, size / std::abs(row.values[e]));
    }
  }
}

// A tiny start alone may be chance, so the reach must agree.
double variable_factor(const Model& model, const Point& start, int j, double reach) {
  const double size = std::abs(start.values[j]);
  const double box = std::max(std::abs(model.lower()[j]), std::abs(model.upper()[j]));
  if (box < 10 * smallest_unit) return power_of_two(1 / box);
  if (size > largest_unit) return power_of_two(1 / size);
  if (reach < smallest_unit && size < smallest_unit && reach > 1e-12)
    return power_of_two(1 / reach);
  return 1;
}

double objective_factor(Model& model, const Point& start, const Vector& factors) {
  double slope = 0;
  for (int j = 0; j < model.n(); ++j)
    slope = std::max(slope, std::abs(start.gradient[j]) / factors[j]);
  double magnitude = std::max(slope, std::abs(start.objective));
  // The constraints' factors are still 0 here, and serve as zero multipliers.
  if (magnitude < smallest_size && model.has_hessian() && model.evaluate_hessian(start, factors)) {
    model.hessian().for_each([&](int i, int j, double value) {
      magnitude = std::max(magnitude, std::abs(value) / (factors[i] * factors[j]));
    });
  }
  return function_factor(slope, magnitude);
}

double row_factor(const Model& model, const Point& start, const Vector& factors, int k) {
  const SparseRow row = start.jacobian.row(k - model.n());
  double slope = 0;
  for (int e = 0; e < row.size(); ++e)
    slope = std::max(slope, std::abs(row.values[e]) / factors[row.columns[e]]);
  return function_factor(slope, std::max(slope, size_of(model, start, k)));
}

}  // namespace

void choose_scaling(Model& model, const Point& start, Scaling& scaling) {
  const Problem& problem = model.problem();
  const bool automatic = model.options().nlp_scaling_method != "none";
  const auto settle = [&](double given, double chosen) {
    return given > 0 ? power_of_two(given) : automatic ? chosen : 1;
  };
  const auto given = [&](int k) {
    return problem.scaling.empty() ? 0 : problem.scaling[model.caller_index(k)];
  };
  Vector& factors = scaling.factors;
  factors.assign(model.size(), 0);
  find_reaches(model, start, factors);
  for (int j = 0; j < model.n(); ++j)
    factors[j] = settle(given(j), variable_factor(model, start, j, factors[j]));
  scaling.objective = model.scaling().objective *
                      settle(problem.objective_scaling, objective_factor(model, start, factors));
  for (int k = model.n(); k < model.size(); ++k)
    factors[k] = settle(given(k), row_factor(model, start, factors, k));
}

}  // namespace weir
