// Warm solves of a control problem that is too large for dense methods: x' = u - x^3 is to follow a
// target, with a bounded u, from a measured state that changes between solves.
#include <gtest/gtest.h>

#include <cmath>

#include "support/allocations.h"
#include "support/client.h"

namespace weir::test::control_loops {
namespace {

// The variables are x_0, u_0, x_1, ..., x_N.
class Loop {
 public:
  explicit Loop(int horizon)
      : x(2 * horizon + 1), stages_(horizon), handle_(create(2 * horizon + 1, horizon + 1)) {
    Numbers lower(x.size(), -infinity);
    Numbers upper(x.size(), infinity);
    for (int k = 0; k < stages_; ++k) lower[2 * k + 1] = -(upper[2 * k + 1] = largest_control);
    const Numbers zeros(stages_ + 1);
    weir_set_variable_bounds(handle(), lower.data(), upper.data());
    weir_set_constraint_bounds(handle(), zeros.data(), zeros.data());
    weir_set_objective(handle(), objective, gradient);
    weir_set_constraints(handle(), rows, jacobian, 3 * stages_ + 1);
    weir_set_hessian(handle(), hessian, 2 * stages_ + 1);
    set("warm_start_init_point", "yes");
  }

  weir_problem* handle() const { return handle_.get(); }
  void set(const char* name, const char* word) const {
    EXPECT_EQ(weir_set_option_string(handle(), name, word), WEIR_OK);
  }
  double value(const char* name) const {
    double result = not_a_number;
    EXPECT_EQ(weir_get_value(handle(), name, &result), WEIR_OK);
    return result;
  }
  weir_status solve() { return weir_solve(handle(), x.data(), this); }

  static constexpr double period = 0.05;
  static constexpr double largest_control = 0.5;
  double measured = 0;
  double target = 1;
  Numbers x;

 private:
  static constexpr double control_weight = 0.01;

  static double slope(int j, const double* x, void* data) {
    return j % 2 == 0 ? x[j] - static_cast<Loop*>(data)->target : control_weight * x[j];
  }
  static int objective(int n, const double* x, int, double* value, void* data) {
    *value = 0;
    for (int j = 0; j < n; ++j)
      *value += std::pow(slope(j, x, data), 2) / (j % 2 == 0 ? 2 : 2 * control_weight);
    return 1;
  }
  static int gradient(int n, const double* x, int, double* values, void* data) {
    for (int j = 0; j < n; ++j) values[j] = slope(j, x, data);
    return 1;
  }
  static int rows(int, const double* x, int, int m, double* values, void* data) {
    values[0] = x[0] - static_cast<Loop*>(data)->measured;
    for (int i = 1, j = 0; i < m; ++i, j += 2)
      values[i] = x[j + 2] - x[j] - period * (x[j + 1] - std::pow(x[j], 3));
    return 1;
  }
  static int jacobian(int, const double* x, int, int, int size, int* row, int* column,
                      double* values, void*) {
    for (int e = 0; e < size; ++e) {
      const int i = (e + 2) / 3;
      const int place = (e + 2) % 3;
      const int j = 2 * i - 2 + place;
      if (values == nullptr) {
        row[e] = i;
        column[e] = j;
      } else {
        values[e] = place == 2 ? 1 : place == 1 ? -period : 3 * period * x[j] * x[j] - 1;
      }
    }
    return 1;
  }
  static int hessian(int n, const double* x, int, double factor, int, const double* y, int, int,
                     int* row, int* column, double* values, void*) {
    for (int j = 0; j < n; ++j) {
      if (values == nullptr) {
        row[j] = column[j] = j;
      } else {
        values[j] = j % 2 == 1 ? factor * control_weight
                               : factor + (j + 1 < n ? 6 * period * x[j] * y[j / 2 + 1] : 0);
      }
    }
    return 1;
  }

  int stages_;
  Handle handle_;
};

constexpr int horizon = 100;

// The target is beyond the equilibrium 0.5^(1/3) of the largest control, so u stays at its bound.
void expect_full_control(const Loop& loop) {
  double state = loop.measured;
  for (size_t j = 0; j + 1 < loop.x.size() / 2; j += 2) {
    EXPECT_NEAR(loop.x[j], state, 1e-7) << j;
    EXPECT_NEAR(loop.x[j + 1], Loop::largest_control, 1e-7) << j;
    state += Loop::period * (Loop::largest_control - std::pow(state, 3));
  }
}

TEST(ControlLoop, WarmSolvesTakeNewtonsStepsAndAllocateNothing) {
  Loop loop(horizon);
  ASSERT_EQ(loop.solve(), WEIR_OK);
  for (int step = 1; step <= 20; ++step) {
    loop.measured = 0.02 * step;
    const long before = allocations();
    ASSERT_EQ(loop.solve(), WEIR_OK);
    EXPECT_EQ(allocations(), before) << "step " << step;
    EXPECT_LE(loop.value("iterations"), 3);
    expect_full_control(loop);
  }
}

TEST(ControlLoop, AStartThatIsFarOffEndsAsAColdSolveDoesAndAllocatesNothing) {
  Loop loop(horizon);
  ASSERT_EQ(loop.solve(), WEIR_OK);
  for (const double target : {-0.3, 0.6, -2.0, 1e-3}) {
    Loop cold(horizon);
    cold.target = loop.target = target;
    cold.measured = loop.measured = 1;
    const long before = allocations();
    ASSERT_EQ(loop.solve(), WEIR_OK);
    EXPECT_EQ(allocations(), before) << "target " << target;
    ASSERT_EQ(cold.solve(), WEIR_OK);
    for (size_t j = 0; j < loop.x.size(); ++j) EXPECT_NEAR(loop.x[j], cold.x[j], 1e-4) << j;
  }
}

TEST(ControlLoop, AfterALimitTheCallerCanTellWhetherThePointIsFeasible) {
  Loop loop(horizon);
  ASSERT_EQ(loop.solve(), WEIR_OK);
  EXPECT_EQ(loop.value("feasible"), 1);
  loop.set("max_iter", "0");
  loop.target = 0;
  ASSERT_EQ(loop.solve(), WEIR_ITERATION_LIMIT);
  EXPECT_EQ(loop.value("feasible"), 1);
  loop.measured = 0.5;
  ASSERT_EQ(loop.solve(), WEIR_ITERATION_LIMIT);
  EXPECT_EQ(loop.value("feasible"), 0);
}

TEST(ControlLoop, BothSqpMethodsTakeMoreVariablesThanDenseMatricesDo) {
  for (const char* method : {"filter-sqp", "penalty-sqp"}) {
    Loop loop(2500);
    loop.set("method", method);
    ASSERT_EQ(loop.solve(), WEIR_OK) << method;
    expect_full_control(loop);
    loop.set("storage", "dense");
    EXPECT_EQ(loop.solve(), WEIR_TOO_LARGE);
  }
}

}  // namespace
}  // namespace weir::test::control_loops
