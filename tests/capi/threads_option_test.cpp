// The option threads, on a problem that is large enough for subtrees and for shared updates.
#include <algorithm>
#include <array>
#include <cmath>
#include <thread>

#include "support/client.h"

namespace weir::test {
namespace {

// Steers the state y of -Laplace(y) + y^3 = u on a cube to a target, by a control u that is bounded
// and pulled towards the one that gives the target. So that is the solution. x is y, then u.
class Control {
 public:
  static constexpr int side = 14;
  static constexpr int nodes = side * side * side;

  explicit Control(int threads) : handle_(create(2 * nodes, nodes)), target_(2 * nodes) {
    int entries = 0;
    for (int i = 0; i < nodes; ++i) target_[i] = std::sin(0.01 * i);
    for (int i = 0; i < nodes; ++i) {
      target_[nodes + i] = operator_at(target_.data(), i);
      for_each_neighbour(i, [&](int) { ++entries; });
    }
    const Numbers zeros(nodes);
    const Numbers upper(target_.size(), 20);
    weir_set_objective(handle(), objective, gradient);
    weir_set_constraints(handle(), constraints, jacobian, entries + 2 * nodes);
    weir_set_hessian(handle(), hessian, 2 * nodes);
    weir_set_constraint_bounds(handle(), zeros.data(), zeros.data());
    weir_set_variable_bounds(handle(), nullptr, upper.data());
    EXPECT_EQ(weir_set_option_string(handle(), "threads", std::to_string(threads).c_str()),
              WEIR_OK);
  }

  weir_problem* handle() const { return handle_.get(); }
  const Numbers& target() const { return target_; }

  weir_status solve() {
    x.assign(target_.size(), 0);
    return weir_solve(handle(), x.data(), this);
  }

  Numbers x;
  std::function<void()> on_hessian = [] {};

 private:
  static void for_each_neighbour(int i, auto visit) {
    for (const int stride : {1, side, side * side}) {
      if (i / stride % side > 0) visit(i - stride);
      if (i / stride % side < side - 1) visit(i + stride);
    }
  }

  static double operator_at(const double* y, int i) {
    double sum = 6 * y[i] + y[i] * y[i] * y[i];
    for_each_neighbour(i, [&](int j) { sum -= y[j]; });
    return sum;
  }

  static Control& of(void* data) {
    auto& control = *static_cast<Control*>(data);
    EXPECT_EQ(std::this_thread::get_id(), control.caller_);
    return control;
  }

  static int objective(int n, const double* at, int /*new_x*/, double* value, void* data) {
    const Numbers& target = of(data).target_;
    *value = 0;
    for (int j = 0; j < n; ++j) *value += (at[j] - target[j]) * (at[j] - target[j]) / 2;
    return 1;
  }

  static int gradient(int n, const double* at, int /*new_x*/, double* values, void* data) {
    std::transform(at, at + n, of(data).target_.begin(), values, std::minus());
    return 1;
  }

  static int constraints(int /*n*/, const double* at, int /*new_x*/, int m, double* values,
                         void* data) {
    of(data);
    for (int i = 0; i < m; ++i) values[i] = operator_at(at, i) - at[nodes + i];
    return 1;
  }

  static int jacobian(int /*n*/, const double* at, int /*new_x*/, int m, int /*entries*/, int* rows,
                      int* columns, double* values, void* data) {
    of(data);
    for (int i = 0; i < m; ++i) {
      const auto put = [&](int j, double value) {
        if (values != nullptr) return void(*values++ = value);
        *rows++ = i;
        *columns++ = j;
      };
      put(i, values != nullptr ? 6 + 3 * at[i] * at[i] : 0);
      put(nodes + i, -1);
      for_each_neighbour(i, [&](int j) { put(j, -1); });
    }
    return 1;
  }

  static int hessian(int n, const double* at, int /*new_x*/, double factor, int /*m*/,
                     const double* multipliers, int /*new_multipliers*/, int /*entries*/, int* rows,
                     int* columns, double* values, void* data) {
    if (values != nullptr) of(data).on_hessian();
    for (int j = 0; j < n; ++j) {
      if (values == nullptr) {
        rows[j] = columns[j] = j;
      } else {
        values[j] = factor + (j < nodes ? 6 * at[j] * multipliers[j] : 0);
      }
    }
    return 1;
  }

  Handle handle_;
  Numbers target_;
  std::thread::id caller_ = std::this_thread::get_id();
};

TEST(ThreadsOption, AnyCountGivesTheSameBitsAndCallsBackOnTheCallersThread) {
  Control serial(1);
  ASSERT_EQ(serial.solve(), WEIR_OK);
  for (size_t j = 0; j < serial.x.size(); ++j) ASSERT_NEAR(serial.x[j], serial.target()[j], 1e-6);
  for (const int threads : {0, 3}) {
    Control parallel(threads);
    ASSERT_EQ(parallel.solve(), WEIR_OK);
    EXPECT_EQ(parallel.x, serial.x) << threads;
  }
}

TEST(ThreadsOption, AStopReachesTheWorkersAndLeavesTheHandleFit) {
  Control control(3);
  control.on_hessian = [&] { weir_stop(control.handle()); };
  EXPECT_EQ(control.solve(), WEIR_STOPPED);
  control.on_hessian = [] {};
  ASSERT_EQ(control.solve(), WEIR_OK);
  EXPECT_NEAR(control.x.back(), control.target().back(), 1e-6);
}

}  // namespace
}  // namespace weir::test
