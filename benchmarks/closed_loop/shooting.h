// The problem that the controller solves at each step, posed by multiple shooting over N stages:
//
//     minimize    the cost of z_0, ..., z_N-1, and ten times the cost of the last state s_N
//     subject to  s_0 - (the measured state) = 0, but for a state that the controller chooses
//                 next_state(z_k) - s_k+1 = 0  and  path(z_k) >= 0,  for k = 0, ..., N - 1
//                 the plant's bounds, except on s_0, which a disturbance may push past them
//
// where z_k is the state s_k with its controls. Variables and rows are in the order shown.
#pragma once

#include <vector>

#include "closed_loop/plants.h"

namespace weir::closed_loop {

struct Bounds {
  std::vector<double> lower;
  std::vector<double> upper;
};

struct Position {
  int row;
  int column;
};

class ShootingProblem {
 public:
  // The plant must outlive the problem.
  explicit ShootingProblem(const Plant& plant);

  const Plant& plant() const { return plant_; }
  int variables() const { return plant_.horizon * plant_.stage_variables + plant_.states; }
  int rows() const { return plant_.states + plant_.horizon * plant_.stage_rows; }
  const Bounds& variable_bounds() const { return variable_bounds_; }
  const Bounds& row_bounds() const { return row_bounds_; }
  const std::vector<Position>& jacobian_pattern() const { return jacobian_pattern_; }
  const std::vector<Position>& hessian_pattern() const { return hessian_pattern_; }

  // The measured state, which is all that changes between solves.
  std::vector<double>& state() { return state_; }
  const std::vector<double>& state() const { return state_; }

  // The objective's term in variable j.
  double cost(int j, double value) const;

  double objective(const double* x) const;
  void gradient(const double* x, double* values) const;
  void constraints(const double* x, double* values) const;
  // The values come in the order of the patterns.
  void jacobian(const double* x, double* values);
  void hessian(const double* x, double objective_factor, const double* y, double* values);

 private:
  void set_costs_and_bounds();
  void find_stage_patterns();
  void repeat_stage_patterns();
  int first_row(int stage) const { return plant_.states + stage * plant_.stage_rows; }
  double slope(int j, double value) const { return curvature_[j] * (value - target_[j]); }

  const Plant& plant_;
  std::vector<double> state_;
  // Variable j costs curvature * (value - target)^2 / 2.
  std::vector<double> curvature_, target_;
  Bounds variable_bounds_, row_bounds_;
  std::vector<Position> stage_jacobian_pattern_, stage_hessian_pattern_;
  std::vector<Position> jacobian_pattern_, hessian_pattern_;
  // Workspace for the dense derivatives of one stage.
  std::vector<double> stage_jacobian_, stage_hessian_;
};

}  // namespace weir::closed_loop
