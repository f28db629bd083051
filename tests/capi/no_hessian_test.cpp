// Problems of more than a hundred variables without a Hessian, whose solutions are planted.
#include "support/client.h"

namespace weir::test {
namespace {

constexpr int large_n = 400;

double planted(int j) { return 1 + 0.5 * std::sin(j); }

// The objective is a function of x that the test gives with its gradient. Row i, if there are rows,
// keeps the product of x_2i and x_2i+1 at its planted value.
struct Large {
  using Objective = std::function<double(const double* x, double* gradient)>;

  Large(Objective given, int rows) : objective(std::move(given)), handle(create(large_n, rows)) {
    Numbers products(rows);
    for (int i = 0; i < rows; ++i) products[i] = planted(2 * i) * planted(2 * i + 1);
    weir_set_constraint_bounds(handle.get(), products.data(), products.data());
    weir_set_objective(handle.get(), give_value, give_gradient);
    weir_set_constraints(handle.get(), give_rows, give_jacobian, 2 * rows);
  }

  static int give_value(int /*n*/, const double* at, int /*new_x*/, double* value, void* self) {
    Numbers unused(large_n);
    *value = static_cast<Large*>(self)->objective(at, unused.data());
    return 1;
  }
  static int give_gradient(int /*n*/, const double* at, int /*new_x*/, double* values, void* self) {
    ++static_cast<Large*>(self)->gradients;
    static_cast<Large*>(self)->objective(at, values);
    return 1;
  }
  static int give_rows(int /*n*/, const double* at, int /*new_x*/, int m, double* values,
                       void* /*self*/) {
    for (int i = 0, j = 0; i < m; ++i, j += 2) values[i] = at[j] * at[j + 1];
    return 1;
  }
  static int give_jacobian(int /*n*/, const double* at, int /*new_x*/, int /*m*/, int nonzeros,
                           int* rows, int* columns, double* values, void* /*self*/) {
    for (int k = 0; k < nonzeros && values != nullptr; ++k) values[k] = at[k ^ 1];
    for (int k = 0; k < nonzeros && values == nullptr; ++k) {
      rows[k] = k / 2;
      columns[k] = k;
    }
    return 1;
  }

  void expect_planted_solution() {
    Numbers x(large_n, 1);
    gradients = 0;
    ASSERT_EQ(weir_solve(handle.get(), x.data(), this), WEIR_OK) << weir_last_error(handle.get());
    for (int j = 0; j < large_n; ++j) ASSERT_NEAR(x[j], planted(j), 1e-4) << j;
    EXPECT_EQ(value("gradient_evaluations"), gradients);
  }
  double value(const char* name) const {
    double result = not_a_number;
    weir_get_value(handle.get(), name, &result);
    return result;
  }

  Objective objective;
  Handle handle;
  int gradients = 0;
};

// Its curvatures span six decades.
double separable(const double* x, double* gradient) {
  double sum = 0;
  for (int j = 0; j < large_n; ++j) {
    const double weight = std::pow(10, j % 7 - 3);
    sum += weight * (std::cosh(x[j] - planted(j)) - 1);
    gradient[j] = weight * std::sinh(x[j] - planted(j));
  }
  return sum;
}

// A string that is tied down at one end, with a condition number of large_n^2. If it has a hub,
// every variable is also tied to the last.
Large::Objective string_with(double hub_weight) {
  return [=](const double* x, double* gradient) {
    double sum = 0;
    const auto tie = [&](int j, int k, double weight) {
      const double stretch = x[j] - planted(j) - (k < 0 ? 0 : x[k] - planted(k));
      sum += weight * (std::cosh(stretch) - 1);
      gradient[j] += weight * std::sinh(stretch);
      if (k >= 0) gradient[k] -= weight * std::sinh(stretch);
    };
    for (int j = 0; j < large_n; ++j) tie(j, j - 1, 1);
    for (int j = 0; j < large_n - 1 && hub_weight > 0; ++j) tie(j, large_n - 1, hub_weight);
    return sum;
  };
}

TEST(NoHessian, SmallElementsAreLearntInAFewSteps) {
  Large large(separable, large_n / 2);
  large.expect_planted_solution();
  EXPECT_LT(large.gradients, 40);
}

TEST(NoHessian, ADenseObjectiveAndSparseRowsAreLearntTogether) {
  const auto dense = [](const double* x, double* gradient) {
    double total = 0;
    double sum = 0;
    for (int j = 0; j < large_n; ++j) total += (x[j] - planted(j)) / 10;
    for (int j = 0; j < large_n; ++j) {
      sum += std::pow(x[j] - planted(j), 2);
      gradient[j] = 2 * (x[j] - planted(j)) + total / 5;
    }
    return sum + total * total;
  };
  Large large(dense, large_n / 2);
  large.expect_planted_solution();
  EXPECT_LT(large.gradients, 60);
}

TEST(NoHessian, DifferencesTakeOverFromSlowProgress) {
  Large large(string_with(0), 0);
  large.expect_planted_solution();
  EXPECT_LT(large.gradients, large_n);
}

TEST(NoHessian, RequestedDifferencesGiveNewtonsMethodForFewProbes) {
  for (const double hub_weight : {0.0, 1e-3}) {
    Large large(string_with(hub_weight), large_n / 4);
    weir_set_option_string(large.handle.get(), "hessian_approximation", "finite-difference-values");
    large.expect_planted_solution();
    EXPECT_LT(large.value("iterations"), 15);
    EXPECT_LT(large.gradients, large_n);
    const int first = large.gradients;
    large.expect_planted_solution();
    EXPECT_EQ(large.gradients, first);
  }
}

}  // namespace
}  // namespace weir::test
