#include "legacy/minpack_run.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace weir::legacy {
namespace {

// MINPACK's tolerances are on changes, and Weir's is on the conditions for a solution. So a loose
// one is not passed on, and a tight one only as far as rounding usually allows.
constexpr double tightest_minpack_tolerance = 1e-10;
constexpr double loosest_minpack_tolerance = 1e-8;

}  // namespace

double forward_step(double x, double noise) {
  return std::sqrt(std::max(noise, epsilon)) * (x == 0 ? 1 : std::abs(x));
}

bool are_valid(int n, double xtol, int maxfev, double factor, int mode, const double* diag) {
  return n > 0 && xtol >= 0 && maxfev > 0 && factor > 0 &&
         (mode != given_scales || std::all_of(diag, diag + n, [](double d) { return d > 0; }));
}

bool MinpackRun::call(double* x, double* residuals, int flag) {
  if (stop_flag_ != 0) return false;
  value_calls_ += flag == values_flag ? 1 : 0;
  jacobian_calls_ += flag == jacobian_flag ? 1 : 0;
  problem_.call(x, residuals, &flag);
  if (flag >= 0) return true;
  stop_flag_ = flag;
  weir_stop(handle_.get());
  return false;
}

bool MinpackRun::evaluate(const double* x) {
  latest_x_.assign(x, x + problem_.n);
  latest_values_.resize(problem_.m);
  return call(latest_x_.data(), latest_values_.data(), values_flag);
}

int MinpackRun::values(int /*n*/, const double* x, int /*new_x*/, int /*m*/, double* values,
                       void* self) {
  auto& run = *static_cast<MinpackRun*>(self);
  if (!run.evaluate(x)) return 0;
  std::ranges::copy(run.latest_values_, values);
  // Should the solve end without a point, the caller still gets the residuals of its start.
  if (run.value_calls_ == 1) std::ranges::copy(run.latest_values_, run.problem_.residuals);
  return 1;
}

// FCN may rely on having just computed the residuals at the same point.
int MinpackRun::slopes(int n, const double* x, int /*new_x*/, int m, int /*nonzeros*/,
                       int* /*rows*/, int* /*columns*/, double* values, void* self) {
  auto& run = *static_cast<MinpackRun*>(self);
  if (!std::ranges::equal(run.latest_x_, std::span(x, n)) && !run.evaluate(x)) return 0;
  if (!run.call(run.latest_x_.data(), run.latest_values_.data(), jacobian_flag)) return 0;
  for (int j = 0; j < n; ++j)
    std::copy_n(&run.problem_.jacobian(0, j), m, &Matrix{values, m}(0, j));
  return 1;
}

int MinpackRun::on_iteration(weir_problem* handle, void* self) {
  auto& run = *static_cast<MinpackRun*>(self);
  const MinpackProblem& problem = run.problem_;
  if (iterations_of(handle) % problem.print_period != 0) return 1;
  Vector x(problem.n);
  Vector residuals(problem.m);
  weir_get_variables(handle, x.data());
  if (run.is_fit_) {
    weir_get_array(handle, "residuals", problem.m, residuals.data());
  } else {
    weir_get_constraints(handle, residuals.data());
  }
  return run.call(x.data(), residuals.data(), print_flag) ? 1 : 0;
}

weir_status MinpackRun::solve() {
  weir_problem* handle = handle_.get();
  weir_set_option_string(handle, "dense_order", "column-major");
  weir_set_option_double(
      handle, "tol",
      std::clamp(problem_.tolerance, tightest_minpack_tolerance, loosest_minpack_tolerance));
  weir_set_option_int(handle, "max_evaluations", problem_.most_calls);
  weir_set_option_int(handle, "max_iter", problem_.most_calls);
  if (problem_.print_period > 0) weir_set_iteration_callback(handle, on_iteration);
  return weir_solve(handle, problem_.x, this);
}

// The last printing call comes even after a stop.
void MinpackRun::print_last() {
  int flag = print_flag;
  if (problem_.print_period > 0) problem_.call(problem_.x, problem_.residuals, &flag);
}

weir_status MinpackRun::fit() {
  const int m = problem_.m;
  const int n = problem_.n;
  is_fit_ = true;
  handle_.reset(weir_create(n, 0));
  weir_problem* handle = handle_.get();
  if (const weir_status status = weir_set_residuals(
          handle, m, values, problem_.has_jacobian ? slopes : nullptr, WEIR_DENSE);
      status != WEIR_OK)
    return status;
  const weir_status status = solve();
  weir_get_array(handle, "residuals", m, problem_.residuals);
  Vector jacobian(size_t{1} * m * n);
  weir_get_array(handle, "residual_jacobian", m * n, jacobian.data());
  for (int j = 0; j < n; ++j)
    std::copy_n(&Matrix{jacobian.data(), m}(0, j), m, &problem_.jacobian(0, j));
  print_last();
  return status;
}

weir_status MinpackRun::find_root(int below, int above) {
  const int n = problem_.n;
  handle_.reset(weir_create(n, n));
  weir_problem* handle = handle_.get();
  const Vector zeros(n);
  weir_set_constraint_bounds(handle, zeros.data(), zeros.data());
  weir_set_constraints(handle, values, problem_.has_jacobian ? slopes : nullptr, WEIR_DENSE);
  std::vector<int> rows;
  std::vector<int> columns;
  for (int j = 0; j < n; ++j) {
    for (int i = j - std::min(above, j); i <= j + std::min(below, n - 1 - j); ++i) {
      rows.push_back(i);
      columns.push_back(j);
    }
  }
  const auto entries = static_cast<int>(rows.size());
  if (rows.size() < size_t{1} * n * n)
    weir_set_pattern(handle, WEIR_JACOBIAN, entries, rows.data(), columns.data());
  const weir_status status = solve();
  weir_get_constraints(handle, problem_.residuals);
  Vector jacobian(entries);
  weir_get_array(handle, "jacobian", entries, jacobian.data());
  for (int j = 0; j < n; ++j) std::fill_n(&problem_.jacobian(0, j), n, 0.0);
  for (int k = 0; k < entries; ++k) problem_.jacobian(rows[k], columns[k]) = jacobian[k];
  print_last();
  return status;
}

}  // namespace weir::legacy
