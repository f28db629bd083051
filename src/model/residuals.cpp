#include "model/residuals.h"

namespace weir {
namespace {

constexpr double rounding_allowance = 1e-12;

// Gathers the residuals in one system of units.
class Tally {
 public:
  explicit Tally(double gradient_norm) : gradient_size_(std::max(1.0, gradient_norm)) {}

  void add_dual_error(double error, double rounding_scale) {
    const double allowance = std::min(rounding_allowance * rounding_scale,
                                      ResidualMeter::largest_allowance * gradient_size_);
    const double residual = (error - allowance) / gradient_size_;
    result.stationarity = std::isnan(residual) ? infinity : std::max(result.stationarity, residual);
  }

  void add_bounded(double value, double lower, double upper, double multiplier, double slope) {
    const double size = std::max(1.0, slope);
    const auto gap = [&](double bound) {
      return std::isinf(bound) ? 1 : std::abs(value - bound) / std::max(size, std::abs(bound));
    };
    if (value < lower || value > upper) {
      result.feasibility = std::max(result.feasibility, gap(value < lower ? lower : upper));
    }
    if (multiplier != 0 && lower < upper) {
      const double weight = std::min(1.0, std::abs(multiplier) * size / gradient_size_);
      const double distance = std::min(1.0, gap(multiplier > 0 ? upper : lower));
      result.complementarity = std::max(result.complementarity, distance * weight);
    }
  }

  Residuals result;

 private:
  double gradient_size_;
};

}  // namespace

ResidualMeter::ResidualMeter(const Model& model)
    : model_(model), dual_error_(model.n()), rounding_scale_(model.n()) {}

KktError ResidualMeter::measure(const Point& point, View multipliers, const SparseMatrix* hessian) {
  measure_dual_errors(point, multipliers, hessian);
  return {in_callers_units(point, multipliers), in_scaled_units(point, multipliers)};
}

double ResidualMeter::difference_noise(const Point& point, View multipliers) const {
  const Problem& problem = model_.problem();
  double size = problem.uses_gradient() ? 0 : std::abs(point.objective);
  for (int k = model_.n(); k < model_.size() && !problem.uses_jacobian(); ++k) {
    size = std::max(size, std::abs(multipliers[k] * point.values[k]));
  }
  double smallest = infinity;
  for (const double x : point.x()) smallest = std::min(smallest, std::max(1.0, std::abs(x)));
  const double step = smallest * Differences::relative_step(Differences::Formula::second_order);
  const double unit = std::min(1.0, std::abs(model_.scaling().objective));
  return 0.25 * epsilon * size / step / std::max(unit, max_norm(point.gradient));
}

void ResidualMeter::measure_dual_errors(const Point& point, View multipliers,
                                        const SparseMatrix* hessian) {
  const View y = multipliers.subspan(model_.n());
  for (int j = 0; j < model_.n(); ++j) dual_error_[j] = point.gradient[j] + multipliers[j];
  fill(rounding_scale_, 0);
  point.jacobian.for_each([&](int i, int j, double value) {
    dual_error_[j] += value * y[i];
    rounding_scale_[j] += std::abs(value * y[i]);
  });
  // Huge terms can cancel to zero by luck, where a sum in another order would not.
  for (int j = 0; j < model_.n(); ++j)
    dual_error_[j] = std::abs(dual_error_[j]) + epsilon * rounding_scale_[j];
  if (hessian == nullptr) return;
  hessian->for_each([&](int i, int j, double value) {
    rounding_scale_[i] += std::abs(value * point.values[j]);
    if (i != j) rounding_scale_[j] += std::abs(value * point.values[i]);
  });
}

Residuals ResidualMeter::in_scaled_units(const Point& point, View multipliers) const {
  const int n = model_.n();
  Tally tally(max_norm(point.gradient));
  for (int j = 0; j < n; ++j) tally.add_dual_error(dual_error_[j], rounding_scale_[j]);
  for (int k = 0; k < model_.size(); ++k) {
    const double slope = k < n ? 1 : max_norm(point.jacobian.row(k - n).values);
    tally.add_bounded(point.values[k], model_.lower()[k], model_.upper()[k], multipliers[k], slope);
  }
  return tally.result;
}

Residuals ResidualMeter::in_callers_units(const Point& point, View multipliers) const {
  const int n = model_.n();
  const Vector& factors = model_.scaling().factors;
  const double objective_unit = 1 / std::abs(model_.scaling().objective);
  double gradient_norm = max_norm(point.fixed_gradient);
  for (int j = 0; j < n; ++j) {
    gradient_norm =
        std::max(gradient_norm, std::abs(point.gradient[j]) * factors[j] * objective_unit);
  }
  Tally tally(gradient_norm);
  for (int k = 0; k < model_.size(); ++k) {
    const double unit = 1 / factors[k];
    const double dual_unit = factors[k] * objective_unit;
    double slope = 1;
    if (k < n) {
      tally.add_dual_error(dual_error_[k] * dual_unit, rounding_scale_[k] * dual_unit);
    } else {
      const SparseRow row = point.jacobian.row(k - n);
      slope = max_norm(point.fixed_jacobian.row(k - n).values);
      for (int e = 0; e < row.size(); ++e) {
        slope = std::max(slope, std::abs(row.values[e]) * factors[row.columns[e]] * unit);
      }
    }
    tally.add_bounded(point.values[k] * unit, model_.lower()[k] * unit, model_.upper()[k] * unit,
                      multipliers[k] * dual_unit, slope);
  }
  return tally.result;
}

}  // namespace weir
