// A budget of work ends a solve at any chosen checkpoint, with no clock involved. So these tests
// interrupt each method all along its way.
#include <gtest/gtest.h>

#include "analysis/study.h"

namespace weir::test {
namespace {

// Minimize the sum of (x_j - 3)^2 subject to x_j^2 + x_(j+1)^2 = 1 for even j. The KKT matrix is
// sparse, and the start is so near the circles' centres that the first step needs steering.
constexpr int variables = 16;
constexpr int rows = variables / 2;
constexpr double target = 3;
constexpr double start = 0.01;

int objective(int n, const double* x, int, double* value, void*) {
  for (int j = 0; j < n; ++j) *value += (x[j] - target) * (x[j] - target);
  return 1;
}

int gradient(int n, const double* x, int, double* values, void*) {
  for (int j = 0; j < n; ++j) values[j] = 2 * (x[j] - target);
  return 1;
}

int constraints(int n, const double* x, int, int, double* values, void*) {
  for (int j = 0; j < n; ++j) values[j / 2] += x[j] * x[j];
  return 1;
}

int jacobian(int n, const double* x, int, int, int, int* row, int* column, double* values, void*) {
  for (int j = 0; j < n; ++j) {
    if (values == nullptr) row[j] = j / 2, column[j] = j;
    if (values != nullptr) values[j] = 2 * x[j];
  }
  return 1;
}

int hessian(int n, const double*, int, double factor, int, const double* y, int, int, int* row,
            int* column, double* values, void*) {
  for (int j = 0; j < n; ++j) {
    if (values == nullptr) row[j] = column[j] = j;
    if (values != nullptr) values[j] = 2 * (factor + y[j / 2]);
  }
  return 1;
}

class Circles {
 public:
  Circles(std::string_view method, std::string_view approximation) : study(variables, rows) {
    Problem& problem = study.problem;
    const Vector ones(rows, 1);
    problem.set_bounds(variables, rows, ones.data(), ones.data());
    problem.objective = objective;
    problem.gradient = gradient;
    problem.constraints = constraints;
    problem.jacobian = jacobian;
    problem.hessian = hessian;
    problem.nonzeros[Quantity::jacobian] = problem.nonzeros[Quantity::hessian] = variables;
    set_option(problem.options, "method", method);
    set_option(problem.options, "hessian_approximation", approximation);
    // The first line of the log is the first chance to set the budget of a solve.
    problem.options.print_level = 1;
    study.log_sink = {[](const char*, void* self) { static_cast<Circles*>(self)->set_budget(); },
                      this};
  }

  Status solve(double budget, bool warm = false) {
    budget_ = budget;
    study.problem.options.warm_start_init_point = warm;
    if (!warm) x.assign(variables, start);
    const Host host;
    Line message;
    return study.solve(x, nullptr, host, message);
  }

  Study study;
  Vector x;

 private:
  void set_budget() { study.limits.set_work_budget(budget_); }

  double budget_ = 0;
};

void interrupt_everywhere(std::string_view method, std::string_view approximation) {
  Circles circles(method, approximation);
  ASSERT_EQ(circles.solve(Limits::no_budget), Status::optimal);
  const Vector solution = circles.x;
  const double total = circles.study.limits.work();
  // Each budget is at least the work at which the last was found spent, and so reaches further.
  constexpr double most_interruptions = 25;
  for (double budget = 0; budget < total;) {
    SCOPED_TRACE(budget);
    // A late interruption may find the solution all but reached.
    if (const Status status = circles.solve(budget); status != Status::stalled) {
      ASSERT_TRUE(status == Status::acceptable || status == Status::optimal);
      EXPECT_NEAR(circles.x.back(), std::sqrt(0.5), 1e-5);
    }
    ASSERT_GT(circles.study.limits.work(), budget);
    const double next_budget = circles.study.limits.work();
    if (circles.x != Vector(variables, start)) {
      double value = 0;
      objective(variables, circles.x.data(), 1, &value, nullptr);
      EXPECT_EQ(circles.study.solution().objective, value);
    }
    ASSERT_EQ(circles.solve(Limits::no_budget, true), Status::optimal);
    EXPECT_NEAR(circles.x.back(), std::sqrt(0.5), 1e-6);

    circles.solve(budget);
    ASSERT_EQ(circles.solve(Limits::no_budget), Status::optimal);
    ASSERT_EQ(circles.x, solution) << "the handle remembers the interruption";
    ASSERT_EQ(circles.study.limits.work(), total);
    budget = std::max(next_budget, budget + total / most_interruptions);
  }
}

TEST(Interruption, AnywhereLeavesTheHandleFitForWarmAndColdSolves) {
  for (std::string_view rest = find_option("method")->values; !rest.empty();) {
    const std::string_view method = rest.substr(0, rest.find('|'));
    rest.remove_prefix(std::min(rest.size(), method.size() + 1));
    for (const char* approximation : {"exact", "limited-memory"}) {
      SCOPED_TRACE(testing::Message() << method << ", " << approximation);
      interrupt_everywhere(method, approximation);
    }
  }
}

}  // namespace
}  // namespace weir::test
