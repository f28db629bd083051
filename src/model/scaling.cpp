#include "model/scaling.h"

namespace weir {
namespace {

// A function is left alone while its size lies between these. Large ones would swamp the others in
// the violation; tiny ones would pass the absolute part of the residuals anywhere.
constexpr double smallest_size = 1e-2;
constexpr double largest_size = 1e2;
constexpr double least_factor = 1e-8;
// A start beyond the first, or a box within the second, shows the unit of its variable.
constexpr double far_start = 1e4;
constexpr double narrow_box = 1e-2;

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

double objective_factor(Model& model, const Point& start, Scaling& scaling) {
  const Vector& factors = scaling.factors;
  double slope = 0;
  for (int j = 0; j < model.n(); ++j) {
    slope = std::max(slope, std::abs(start.gradient[j]) / factors[j]);
  }
  double magnitude = std::max(slope, std::abs(start.objective));
  // The constraints' factors are still 0 here, and serve as zero multipliers.
  if (magnitude < smallest_size && model.has_hessian() && model.evaluate_hessian(start, factors)) {
    model.hessian().for_each([&](int i, int j, double value) {
      magnitude = std::max(magnitude, std::abs(value) / (factors[i] * factors[j]));
    });
  }
  return function_factor(slope, magnitude);
}

}  // namespace

void choose_scaling(Model& model, const Point& start, Scaling& scaling) {
  const int n = model.n();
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
  for (int j = 0; j < n; ++j) {
    const double reach = std::max(std::abs(model.lower()[j]), std::abs(model.upper()[j]));
    const double size = std::abs(start.values[j]);
    factors[j] = settle(given(j), power_of_two(1 / (reach < narrow_box ? reach
                                                    : size > far_start ? size
                                                                       : 1)));
  }
  scaling.objective = model.scaling().objective *
                      settle(problem.objective_scaling, objective_factor(model, start, scaling));
  for (int k = n; k < model.size(); ++k) {
    const SparseRow row = start.jacobian.row(k - n);
    double slope = 0;
    for (int e = 0; e < row.size(); ++e) {
      slope = std::max(slope, std::abs(row.values[e]) / factors[row.columns[e]]);
    }
    const double magnitude =
        std::max({slope, std::abs(start.values[k]), finite_size(model.lower()[k]),
                  finite_size(model.upper()[k])});
    factors[k] = settle(given(k), function_factor(slope, magnitude));
  }
}

}  // namespace weir
