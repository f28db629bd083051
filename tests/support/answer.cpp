#include "support/answer.h"

#include <algorithm>

namespace weir::test {
namespace {

// Unlike std::max, keeps a NaN, so that it fails the check.
void raise(double& largest, double value) {
  if (std::isnan(value) || value > largest) largest = value;
}

// A variable or a constraint. The multiplier is positive at an upper bound.
struct Bounded {
  double lower;
  double value;
  double upper;
  double size;
  double multiplier;
  double share;
};

void add(Residuals& result, const Bounded& item) {
  const auto beyond = [&](double bound) {
    return (item.value - bound) / std::max(item.size, std::abs(bound));
  };
  if (std::isfinite(item.lower)) raise(result.feasibility, -beyond(item.lower));
  if (std::isfinite(item.upper)) raise(result.feasibility, beyond(item.upper));
  if (item.lower == item.upper || item.multiplier == 0) return;
  const double bound = item.multiplier > 0 ? item.upper : item.lower;
  const double gap = std::isfinite(bound) ? std::min(std::abs(beyond(bound)), 1.0) : 1;
  raise(result.complementarity, std::min(std::abs((item.value - bound) * item.multiplier),
                                         gap * std::min(item.share, 1.0)));
}

// Entry j of the Lagrangian's gradient, and the unit that it is measured in.
struct GradientEntry {
  double error;
  double unit;
};

GradientEntry gradient_entry(const Problem& problem, const Answer& answer, int j,
                             double gradient_norm) {
  const double* x = answer.x.data();
  double sum = problem.gradient(x, j) - answer.z_lower[j] + answer.z_upper[j];
  double terms = 0;
  for (int i = 0; i < problem.m(); ++i) {
    const double term = problem.jacobian(x, i, j) * answer.y[i];
    sum += term;
    terms += std::abs(term);
  }
  const double unit =
      std::max(1.0, std::min(gradient_norm, std::abs(problem.gradient(x, j)) + terms));
  for (int k = 0; k < problem.n(); ++k) {
    terms += std::abs(problem.hessian(x, 1, answer.y.data(), j, k) * x[k]);
  }
  return {std::abs(sum) - std::min(1e-3 * unit, 1e-12 * terms), unit};
}

}  // namespace

Residuals residuals(const Problem& problem, const Answer& answer) {
  const double* x = answer.x.data();
  double gradient_norm = 0;
  for (int j = 0; j < problem.n(); ++j) raise(gradient_norm, std::abs(problem.gradient(x, j)));
  const double sign = problem.maximize ? -1 : 1;
  Residuals result;
  Numbers units(problem.n(), infinity);  // A fixed variable's stays so.
  for (int j = 0; j < problem.n(); ++j) {
    const GradientEntry entry = gradient_entry(problem, answer, j, gradient_norm);
    raise(result.stationarity, entry.error / entry.unit);
    if (problem.lower_bound(j) < problem.upper_bound(j)) units[j] = entry.unit;
    const double z = sign * (answer.z_upper[j] - answer.z_lower[j]);
    add(result,
        {problem.lower_bound(j), x[j], problem.upper_bound(j), 1, z, std::abs(z) / units[j]});
  }
  for (int i = 0; i < problem.m(); ++i) {
    double slope = 0;
    double terms = 0;
    double share = 0;
    for (int j = 0; j < problem.n(); ++j) {
      const double entry = std::abs(problem.jacobian(x, i, j));
      raise(slope, entry);
      terms += entry * std::abs(x[j]);
      raise(share, entry * std::abs(answer.y[i]) / units[j]);
    }
    const Row& row = problem.rows[i];
    add(result, {row.lower, row.formula({x}).value, row.upper,
                 std::max(1.0, std::min(slope, terms)), sign * answer.y[i], share});
  }
  return result;
}

testing::AssertionResult is_consistent(const Problem& problem, const Answer& answer) {
  const auto matches = [&](double reported, const Formula& formula) {
    const double actual = formula({answer.x.data()}).value;
    return std::abs(reported - actual) <= 1e-14 * std::abs(actual);
  };
  if (!matches(answer.objective, problem.objective)) {
    return testing::AssertionFailure() << "the objective " << answer.objective << " is not f(x)";
  }
  for (int i = 0; i < problem.m(); ++i) {
    if (matches(answer.g[i], problem.rows[i].formula)) continue;
    return testing::AssertionFailure() << "constraint " << i << " is not g(x)";
  }
  return testing::AssertionSuccess();
}

testing::AssertionResult is_kkt_point(const Problem& problem, const Answer& answer,
                                      double tolerance) {
  const double sign = problem.maximize ? -1 : 1;
  for (int j = 0; j < problem.n(); ++j) {
    if (sign * answer.z_lower[j] >= 0 && sign * answer.z_upper[j] >= 0) continue;
    return testing::AssertionFailure() << "a multiplier of variable " << j << " has the wrong sign";
  }
  const Residuals r = residuals(problem, answer);
  if (r.feasibility <= tolerance && r.stationarity <= tolerance && r.complementarity <= tolerance) {
    return is_consistent(problem, answer);
  }
  return testing::AssertionFailure() << "feasibility " << r.feasibility << ", stationarity "
                                     << r.stationarity << ", complementarity " << r.complementarity;
}

}  // namespace weir::test
