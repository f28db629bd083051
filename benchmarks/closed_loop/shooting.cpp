#include "closed_loop/shooting.h"

#include <algorithm>
#include <cmath>

#include "closed_loop/jet.h"

namespace weir::closed_loop {
namespace {

// The last state costs this many times a stage's, in place of the cost beyond the horizon.
constexpr double terminal_weight = 10;

}  // namespace

ShootingProblem::ShootingProblem(const Plant& plant)
    : plant_(plant),
      stage_jacobian_(plant.stage_rows * plant.stage_variables),
      stage_hessian_(triangle_size(plant.stage_variables)) {
  for (int i = 0; i < plant.states; ++i) state_.push_back(plant.variables[i].start);
  set_costs_and_bounds();
  find_stage_patterns();
  repeat_stage_patterns();
}

void ShootingProblem::set_costs_and_bounds() {
  for (int j = 0; j < variables(); ++j) {
    const Variable& variable = plant_.variables[j % plant_.stage_variables];
    const bool measured = j < plant_.states && !variable.is_chosen;
    const bool terminal = j >= variables() - plant_.states;
    curvature_.push_back(2 * variable.weight * (terminal ? terminal_weight : 1));
    target_.push_back(variable.target);
    variable_bounds_.lower.push_back(measured ? -no_bound : variable.lower);
    variable_bounds_.upper.push_back(measured ? no_bound : variable.upper);
  }
  row_bounds_.lower.assign(rows(), 0);
  row_bounds_.upper.assign(rows(), 0);
  for (int i = 0; i < plant_.states; ++i) {
    if (!plant_.variables[i].is_chosen) continue;
    row_bounds_.lower[i] = -no_bound;
    row_bounds_.upper[i] = no_bound;
  }
  for (int k = 0; k < plant_.horizon; ++k) {
    for (int i = plant_.states; i < plant_.stage_rows; ++i) {
      row_bounds_.upper[first_row(k) + i] = no_bound;
    }
  }
}

// The patterns are read off at an irregular point, where no derivative vanishes by symmetry.
void ShootingProblem::find_stage_patterns() {
  const int size = plant_.stage_variables;
  std::vector<double> z(size);
  for (int j = 0; j < size; ++j) z[j] = std::sin(1.0 + j * j);

  plant_.jacobian(z.data(), stage_jacobian_.data());
  std::vector<bool> curved(stage_hessian_.size());
  for (int i = 0; i < plant_.stage_rows; ++i) {
    for (int j = 0; j < size; ++j) {
      if (stage_jacobian_[i * size + j] != 0) stage_jacobian_pattern_.push_back({i, j});
    }
    // One row at a time, since the Hessians of several could cancel.
    std::vector<double> y(plant_.stage_rows);
    y[i] = 1;
    plant_.hessian(z.data(), y.data(), stage_hessian_.data());
    for (int e = 0; e < triangle_size(size); ++e) curved[e] = curved[e] || stage_hessian_[e] != 0;
  }
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < i; ++j) {
      if (curved[triangle_index(i, j)]) stage_hessian_pattern_.push_back({i, j});
    }
  }
  // The objective fills the diagonal.
  for (int j = 0; j < size; ++j) stage_hessian_pattern_.push_back({j, j});
}

void ShootingProblem::repeat_stage_patterns() {
  for (int i = 0; i < plant_.states; ++i) jacobian_pattern_.push_back({i, i});
  for (int k = 0; k < plant_.horizon; ++k) {
    const int row = first_row(k), column = k * plant_.stage_variables;
    for (const auto [i, j] : stage_jacobian_pattern_) {
      jacobian_pattern_.push_back({row + i, column + j});
    }
    for (int i = 0; i < plant_.states; ++i) {
      jacobian_pattern_.push_back({row + i, column + plant_.stage_variables + i});
    }
    for (const auto [i, j] : stage_hessian_pattern_) {
      hessian_pattern_.push_back({column + i, column + j});
    }
  }
  for (int j = variables() - plant_.states; j < variables(); ++j) {
    hessian_pattern_.push_back({j, j});
  }
}

double ShootingProblem::cost(int j, double value) const {
  return slope(j, value) * (value - target_[j]) / 2;
}

double ShootingProblem::objective(const double* x) const {
  double sum = 0;
  for (int j = 0; j < variables(); ++j) sum += cost(j, x[j]);
  return sum;
}

void ShootingProblem::gradient(const double* x, double* values) const {
  for (int j = 0; j < variables(); ++j) values[j] = slope(j, x[j]);
}

void ShootingProblem::constraints(const double* x, double* values) const {
  for (int i = 0; i < plant_.states; ++i) values[i] = x[i] - state_[i];
  for (int k = 0; k < plant_.horizon; ++k) {
    const double* z = x + k * plant_.stage_variables;
    double* stage = values + first_row(k);
    plant_.values(z, stage);
    for (int i = 0; i < plant_.states; ++i) stage[i] -= z[plant_.stage_variables + i];
  }
}

void ShootingProblem::jacobian(const double* x, double* values) {
  const int size = plant_.stage_variables;
  values = std::fill_n(values, plant_.states, 1.0);
  for (int k = 0; k < plant_.horizon; ++k) {
    plant_.jacobian(x + k * size, stage_jacobian_.data());
    for (const auto [i, j] : stage_jacobian_pattern_) *values++ = stage_jacobian_[i * size + j];
    values = std::fill_n(values, plant_.states, -1.0);
  }
}

void ShootingProblem::hessian(const double* x, double objective_factor, const double* y,
                              double* values) {
  for (int k = 0; k < plant_.horizon; ++k) {
    const int column = k * plant_.stage_variables;
    plant_.hessian(x + column, y + first_row(k), stage_hessian_.data());
    for (const auto [i, j] : stage_hessian_pattern_) {
      const double of_objective = i == j ? objective_factor * curvature_[column + j] : 0;
      *values++ = stage_hessian_[triangle_index(i, j)] + of_objective;
    }
  }
  for (int j = variables() - plant_.states; j < variables(); ++j) {
    *values++ = objective_factor * curvature_[j];
  }
}

}  // namespace weir::closed_loop
