#include "bench/judge.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace weir::bench {
namespace {

// A claimed success is solved if no residual exceeds this.
constexpr double solved_residual = 1e-5;
// It is a false success if a residual exceeds this, and inaccurate in between.
constexpr double false_residual = 1e-3;
// Objectives within this relative distance count as the same minimum.
constexpr double same_objective = 1e-4;

// The rounding error allowed in an entry of the Lagrangian's gradient, relative to its terms.
constexpr double rounding_share = 1e-12;
// The cap on that allowance, in the entry's unit, so that huge multipliers cannot excuse an error.
constexpr double largest_allowance = 1e-3;

// The violation allowed to a solver that saw rounded values.
constexpr double rounded_feasibility = 1e-4;
// Its allowed relative distance from the best known objective.
constexpr double rounded_objective = 1e-3;
// Takes the place of false_residual for such a solver.
constexpr double rounded_false_residual = 0.1;

constexpr double infinity = std::numeric_limits<double>::infinity();

bool all_finite(const std::vector<double>& values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

double largest(const std::vector<double>& values) {
  double result = 0;
  for (const double value : values) result = std::max(result, std::abs(value));
  return result;
}

bool is_fixed(const nl::Shape& shape, int variable) {
  return shape.variable_bounds.lower[variable] == shape.variable_bounds.upper[variable];
}

// A constraint or a variable, with its bounds.
struct Item {
  double value;
  double lower;
  double upper;
  double size;  // The unit s in which a distance to a bound is measured.
  double multiplier;
  double share;  // The multiplier's largest term in a stationarity equation, over its unit u.

  double relative(double distance, double bound) const {
    return distance / std::max(size, std::abs(bound));
  }

  double violation() const {
    return std::max(lower > -infinite_bound ? relative(lower - value, lower) : 0,
                    upper < infinite_bound ? relative(value - upper, upper) : 0);
  }

  double complementarity() const {
    if (lower == upper) return 0;
    const double bound = multiplier > 0 ? upper : lower;
    const double weight = std::min(1.0, share);
    if (!is_finite_bound(bound)) return weight;
    const double distance = std::abs(value - bound);
    return std::min(distance * std::abs(multiplier),
                    std::min(1.0, relative(distance, bound)) * weight);
  }
};

struct Values {
  std::vector<double> gradient;
  std::vector<double> constraints;
  std::vector<double> jacobian;
};

// The unit s of each row: its largest derivative, but no more than the sum of its terms |J_ij x_j|.
// Without that limit, a steep row could hide a violation as large as its own value.
std::vector<double> row_sizes(const nl::Shape& shape, const Values& values, const Answer& answer) {
  std::vector<double> sizes(shape.constraints);
  std::vector<double> terms(shape.constraints);
  for (int k = 0; k < shape.jacobian.size(); ++k) {
    const int row = shape.jacobian.rows[k];
    sizes[row] = std::max(sizes[row], std::abs(values.jacobian[k]));
    terms[row] += std::abs(values.jacobian[k] * answer.x[shape.jacobian.columns[k]]);
  }
  for (int i = 0; i < shape.constraints; ++i)
    sizes[i] = std::max(1.0, std::min(sizes[i], terms[i]));
  return sizes;
}

// The unit u of each variable's stationarity equation: the sum of its terms, but no more than the
// largest gradient entry. So neither another variable's gradient nor huge multipliers excuse it.
std::vector<double> equation_units(const nl::Shape& shape, const Values& values,
                                   const Answer& answer) {
  std::vector<double> units(shape.variables);
  for (int k = 0; k < shape.jacobian.size(); ++k) {
    units[shape.jacobian.columns[k]] +=
        std::abs(values.jacobian[k] * answer.y[shape.jacobian.rows[k]]);
  }
  const double largest_gradient = largest(values.gradient);
  for (int j = 0; j < shape.variables; ++j) {
    units[j] = std::max(1.0, std::min(largest_gradient, std::abs(values.gradient[j]) + units[j]));
  }
  return units;
}

std::vector<Item> list_items(const nl::Shape& shape, const Values& values, const Answer& answer,
                             const std::vector<double>& units) {
  const std::vector<double> sizes = row_sizes(shape, values, answer);
  std::vector<Item> items;
  items.reserve(shape.constraints + shape.variables);
  for (int i = 0; i < shape.constraints; ++i) {
    items.push_back({values.constraints[i], shape.constraint_bounds.lower[i],
                     shape.constraint_bounds.upper[i], sizes[i], answer.y[i], 0});
  }
  for (int k = 0; k < shape.jacobian.size(); ++k) {
    const int column = shape.jacobian.columns[k];
    if (is_fixed(shape, column)) continue;
    Item& row = items[shape.jacobian.rows[k]];
    row.share = std::max(row.share, std::abs(values.jacobian[k] * row.multiplier) / units[column]);
  }
  for (int j = 0; j < shape.variables; ++j) {
    const double multiplier = answer.z_upper[j] - answer.z_lower[j];
    items.push_back({answer.x[j], shape.variable_bounds.lower[j], shape.variable_bounds.upper[j], 1,
                     multiplier, std::abs(multiplier) / units[j]});
  }
  return items;
}

// |H||x|: how far the Lagrangian's gradient moves per relative rounding error in x. It is zero
// where the Hessian cannot be evaluated, which only makes the judge stricter.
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
                    const std::vector<double>& units) {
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
    if (is_fixed(shape, j)) continue;
    const double residual = std::abs(sums[j] - answer.z_lower[j] + answer.z_upper[j]);
    if (!std::isfinite(residual)) return infinity;
    const double allowance = std::min(rounding_share * magnitudes[j], largest_allowance * units[j]);
    worst = std::max(worst, (residual - allowance) / units[j]);
  }
  return worst;
}

bool claims_success(int status) {
  return status == status_solved || status == status_acceptable || status == status_feasible_point;
}

// A feasible point refutes the claim that there is none.
Verdict verdict_without_success(int status, const Assessment& assessment) {
  const bool is_refuted = status == status_infeasible && assessment.feasibility <= solved_residual;
  return is_refuted ? Verdict::false_success : Verdict::failed;
}

Verdict solved_as_claimed(int status) {
  return status == status_acceptable ? Verdict::acceptable : Verdict::solved;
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

  const std::vector<double> units = equation_units(shape, values, answer);
  result.feasibility = result.complementarity = 0;
  for (const Item& item : list_items(shape, values, answer, units)) {
    result.feasibility = std::max(result.feasibility, item.violation());
    result.complementarity = std::max(result.complementarity, item.complementarity());
  }
  result.stationarity = stationarity(model, values, answer, units);
  result.largest_multiplier =
      std::max({largest(answer.y), largest(answer.z_lower), largest(answer.z_upper)});
  return result;
}

Verdict verdict_on(int status, const Assessment& assessment) {
  if (!claims_success(status)) return verdict_without_success(status, assessment);
  const auto within = [&](double limit) {
    return assessment.feasibility <= limit && assessment.stationarity <= limit &&
           assessment.complementarity <= limit;
  };
  if (within(solved_residual)) return solved_as_claimed(status);
  return within(false_residual) ? Verdict::inaccurate : Verdict::false_success;
}

Verdict verdict_by_objective(int status, const Assessment& assessment, double best_objective) {
  const Verdict verdict = verdict_on(status, {assessment.objective, assessment.feasibility, 0, 0});
  const bool reached =
      !std::isnan(best_objective) && !is_above(assessment.objective, best_objective);
  return is_solved(verdict) && !reached ? Verdict::inaccurate : verdict;
}

Verdict verdict_on_rounded(int status, const Assessment& assessment, double best_objective) {
  if (!claims_success(status)) return verdict_without_success(status, assessment);
  const double margin = rounded_objective * std::max(1.0, std::abs(best_objective));
  if (assessment.feasibility <= rounded_feasibility &&
      std::abs(assessment.objective - best_objective) <= margin) {
    return solved_as_claimed(status);
  }
  const bool is_far = assessment.feasibility > rounded_false_residual ||
                      assessment.stationarity > rounded_false_residual ||
                      assessment.complementarity > rounded_false_residual;
  return is_far ? Verdict::false_success : Verdict::inaccurate;
}

Verdict verdict_if_infeasible(int status, Verdict usual) {
  if (status == status_infeasible && usual == Verdict::failed) return Verdict::solved;
  return is_solved(usual) ? Verdict::inaccurate : usual;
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
