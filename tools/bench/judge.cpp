#include "bench/judge.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace weir::bench {
namespace {

constexpr double solved_residual = 1e-5;
constexpr double false_residual = 1e-3;
constexpr double same_objective = 1e-5;
constexpr double rounding_share = 1e-12;
constexpr double largest_allowance = 1e-3;
constexpr double infinity = std::numeric_limits<double>::infinity();

bool all_finite(const std::vector<double>& values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

double largest(const std::vector<double>& values) {
  double result = 0;
  for (const double value : values) result = std::max(result, std::abs(value));
  return result;
}

// A constraint or a variable, with its bounds.
struct Item {
  double value;
  double lower;
  double upper;
  double size;
  double multiplier;

  // How far the value is above the bound, in the item's units.
  double above(double bound) const { return (value - bound) / std::max(size, std::abs(bound)); }

  double violation() const {
    return std::max(lower > -infinite_bound ? -above(lower) : 0,
                    upper < infinite_bound ? above(upper) : 0);
  }

  double complementarity(double gradient_size) const {
    if (lower == upper) return 0;
    const double bound = multiplier > 0 ? upper : lower;
    const double gap = std::abs(bound) < infinite_bound ? std::abs(above(bound)) : 1;
    return std::min(1.0, gap) * std::min(1.0, std::abs(multiplier) * size / gradient_size);
  }
};

struct Values {
  std::vector<double> gradient;
  std::vector<double> constraints;
  std::vector<double> jacobian;
};

std::vector<Item> list_items(const nl::Shape& shape, const Values& values, const Answer& answer) {
  std::vector<Item> items;
  items.reserve(shape.constraints + shape.variables);
  for (int i = 0; i < shape.constraints; ++i) {
    items.push_back({values.constraints[i], shape.constraint_bounds.lower[i],
                     shape.constraint_bounds.upper[i], 1, answer.y[i]});
  }
  for (int k = 0; k < shape.jacobian.size(); ++k) {
    double& size = items[shape.jacobian.rows[k]].size;
    size = std::max(size, std::abs(values.jacobian[k]));
  }
  for (int j = 0; j < shape.variables; ++j) {
    items.push_back({answer.x[j], shape.variable_bounds.lower[j], shape.variable_bounds.upper[j], 1,
                     answer.z_upper[j] - answer.z_lower[j]});
  }
  return items;
}

// |H||x|, or zeros where there is no Hessian, which only makes the judge stricter.
std::vector<double> curvature_terms(nl::Model& model, const Answer& answer) {
  const nl::Pattern& pattern = model.shape().hessian;
  std::vector<double> terms(answer.x.size());
  std::vector<double> hessian(pattern.size());
  if (!model.hessian(answer.x.data(), 1, answer.y.data(), hessian.data()) || !all_finite(hessian)) {
    return terms;
  }
  for (int k = 0; k < pattern.size(); ++k) {
    const int row = pattern.rows[k];
    const int column = pattern.columns[k];
    terms[row] += std::abs(hessian[k] * answer.x[column]);
    if (row != column) terms[column] += std::abs(hessian[k] * answer.x[row]);
  }
  return terms;
}

double stationarity(nl::Model& model, const Values& values, const Answer& answer,
                    double gradient_size) {
  const nl::Shape& shape = model.shape();
  std::vector<double> sums = values.gradient;
  std::vector<double> magnitudes = curvature_terms(model, answer);
  for (int k = 0; k < shape.jacobian.size(); ++k) {
    const double term = values.jacobian[k] * answer.y[shape.jacobian.rows[k]];
    sums[shape.jacobian.columns[k]] += term;
    magnitudes[shape.jacobian.columns[k]] += std::abs(term);
  }
  double worst = 0;
  for (int j = 0; j < shape.variables; ++j) {
    if (shape.variable_bounds.lower[j] == shape.variable_bounds.upper[j]) continue;
    const double residual = std::abs(sums[j] - answer.z_lower[j] + answer.z_upper[j]);
    if (!std::isfinite(residual)) return infinity;
    const double allowance =
        std::min(rounding_share * magnitudes[j], largest_allowance * gradient_size);
    worst = std::max(worst, (residual - allowance) / gradient_size);
  }
  return worst;
}

}  // namespace

Assessment assess(nl::Model& model, const nl::Shape& shape, const Answer& answer) {
  Assessment result{not_known, infinity, infinity, infinity, not_known};
  const double* x = answer.x.data();
  model.forget_point();
  double objective = 0;
  if (!all_finite(answer.x) || !model.objective(x, &objective)) return result;
  result.objective = objective;

  Values values{std::vector<double>(shape.variables), std::vector<double>(shape.constraints),
                std::vector<double>(shape.jacobian.size())};
  const bool usable = std::isfinite(objective) && model.gradient(x, values.gradient.data()) &&
                      model.constraints(x, values.constraints.data()) &&
                      model.jacobian(x, values.jacobian.data()) && all_finite(values.gradient) &&
                      all_finite(values.constraints) && all_finite(values.jacobian) &&
                      all_finite(answer.y) && all_finite(answer.z_lower) &&
                      all_finite(answer.z_upper);
  if (!usable) return result;

  const double gradient_size = std::max(1.0, largest(values.gradient));
  result.feasibility = result.complementarity = 0;
  for (const Item& item : list_items(shape, values, answer)) {
    result.feasibility = std::max(result.feasibility, item.violation());
    result.complementarity = std::max(result.complementarity, item.complementarity(gradient_size));
  }
  result.stationarity = stationarity(model, values, answer, gradient_size);
  result.largest_multiplier =
      std::max({largest(answer.y), largest(answer.z_lower), largest(answer.z_upper)});
  return result;
}

Verdict verdict_on(int status, const Assessment& assessment) {
  // Solve_Succeeded, Solved_To_Acceptable_Level and Feasible_Point_Found.
  if (status != 0 && status != 1 && status != 6) return Verdict::failed;
  const auto within = [&](double limit) {
    return assessment.feasibility <= limit && assessment.stationarity <= limit &&
           assessment.complementarity <= limit;
  };
  if (within(solved_residual)) return status == 1 ? Verdict::acceptable : Verdict::solved;
  return within(false_residual) ? Verdict::inaccurate : Verdict::false_success;
}

Verdict verdict_by_objective(int status, const Assessment& assessment, double best_objective) {
  const Verdict verdict = verdict_on(status, {assessment.objective, assessment.feasibility, 0, 0});
  const bool reached =
      !std::isnan(best_objective) && !is_above(assessment.objective, best_objective);
  return is_solved(verdict) && !reached ? Verdict::inaccurate : verdict;
}

bool is_above(double objective, double other) {
  return objective > other + same_objective * std::max(1.0, std::abs(other));
}

bool is_solved(Verdict verdict) {
  return verdict == Verdict::solved || verdict == Verdict::acceptable;
}

std::string_view verdict_name(Verdict verdict) {
  constexpr std::array verdict_names{"solved", "acceptable", "inaccurate", "false-success",
                                     "failed", "time-out",   "crash",      "bad-file"};
  return verdict_names.at(static_cast<std::size_t>(verdict));
}

}  // namespace weir::bench
