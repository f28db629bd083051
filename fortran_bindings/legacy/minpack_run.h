// One call of a MINPACK solver: the caller's FCN, under its protocol of IFLAG, as Weir's callbacks.
#pragma once

#include <functional>

#include "legacy/common.h"

namespace weir::legacy {

// The values of IFLAG.
enum { print_flag = 0, values_flag = 1, jacobian_flag = 2 };
// INFO for arguments that are refused.
constexpr int bad_input = 0;
// MODE when DIAG is an input.
constexpr int given_scales = 2;
// FACTOR of the short forms.
constexpr double usual_factor = 100;

// MINPACK's step for a forward difference, where `noise` is the relative error of the function.
double forward_step(double x, double noise);

// Whether the arguments that all the long forms have are valid.
bool are_valid(int n, double xtol, int maxfev, double factor, int mode, const double* diag);

struct MinpackProblem {
  // Calls FCN with these X, FVEC and IFLAG. The Jacobian goes to `jacobian`.
  std::function<void(double* x, double* residuals, int* flag)> call;
  int m;
  int n;
  double* x;
  double* residuals;
  Matrix jacobian;
  bool has_jacobian;
  double tolerance;
  int most_calls;
  int print_period;
};

class MinpackRun {
 public:
  explicit MinpackRun(MinpackProblem problem) : problem_(std::move(problem)) {}

  // These leave the best point, its residuals and their Jacobian in the problem's arrays.
  weir_status fit();
  // The Jacobian has so many diagonals below and above the main one.
  weir_status find_root(int below, int above);

  // The negative IFLAG by which FCN has stopped the run, or 0.
  int stop_flag() const { return stop_flag_; }
  int value_calls() const { return value_calls_; }
  int jacobian_calls() const { return jacobian_calls_; }

 private:
  static int values(int n, const double* x, int new_x, int m, double* values, void* self);
  static int slopes(int n, const double* x, int new_x, int m, int nonzeros, int* rows, int* columns,
                    double* values, void* self);
  static int on_iteration(weir_problem* handle, void* self);

  bool call(double* x, double* residuals, int flag);
  bool evaluate(const double* x);
  weir_status solve();
  void print_last();

  MinpackProblem problem_;
  Handle handle_{nullptr, weir_free};
  bool is_fit_ = false;
  // The point of the latest call, and its residuals.
  Vector latest_x_;
  Vector latest_values_;
  int stop_flag_ = 0;
  int value_calls_ = 0;
  int jacobian_calls_ = 0;
};

}  // namespace weir::legacy
