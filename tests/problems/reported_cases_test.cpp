// Small problems on which a solver was seen to give a wrong verdict, at default options. The right
// values are closed forms.
#include <numbers>

#include "stress/rounds.h"
#include "support/client.h"

namespace weir::test {
namespace {

Dual first(X x) { return x(1); }

// Solves to WEIR_OK, and gives x.
Numbers solution_of(const Problem& problem, const Layout& layout = {}) {
  Client client(problem, layout);
  EXPECT_TRUE(client.solves());
  return client.x;
}

TEST(ASteepRow, DoesNotHideItsViolation) {
  const auto logarithm = [](X x) { return log(x(1)); };
  solution_of({.objective = first,
               .rows = {nonnegative(logarithm)},
               .lower = {1e-10},
               .start = {5},
               .optimum = 1});
  solution_of({.objective = first,
               .rows = {{1, logarithm, infinity}},
               .lower = {1e-15},
               .start = {0},
               .optimum = std::numbers::e});
}

// A weak base in water. With a far below b, the second row is b^2 = K (0.2 - b).
TEST(ASteepRow, DoesNotMakeTheStartAnEquilibrium) {
  constexpr double k = 1.8e-5;
  const Numbers x = solution_of(
      {.objective = [](X) { return Dual(); },
       .rows = {zero([](X v) { return log(v(1)) + log(v(1) + v(2)) - std::log(1e-14); }),
                zero([](X v) {
                  return log(v(1) + v(2)) + log(v(2)) - log(0.2 - v(2)) - std::log(k);
                })},
       .start = {1e-14, 1e-14}});
  EXPECT_NEAR(x[1], (std::sqrt(k * k + 0.8 * k) - k) / 2, 1e-9);
}

TEST(ALargeGradientEntry, DoesNotHideTheOthers) {
  solution_of({.objective = [](X x) { return 1e8 * x(1) - x(2); },
               .rows = {{-infinity, [](X x) { return x(2) - x(1); }, 100}},
               .lower = {0, 0},
               .start = {0, 0},
               .optimum = -100});
}

TEST(ALargeGradientEntry, DoesNotHideARay) {
  Client client({.objective = [](X x) { return x(1) * x(2); },
                 .rows = {{4, [](X x) { return square(x(1)); }, 4}},
                 .start = {1, 1}});
  EXPECT_EQ(client.solve(), WEIR_UNBOUNDED);
}

TEST(ASmallSlope, CountsOverALongRange) {
  solution_of({.objective = [](X x) { return x(2) - 1e-9 * x(1); },
               .lower = {0, 0},
               .upper = {1e10, 1},
               .start = {0, 0},
               .optimum = -10});
  solution_of({.objective = [](X x) { return square(x(1) / 2.1e11 - 1); },
               .lower = {0},
               .upper = {1e12},
               .start = {0},
               .optimum = 0});
}

TEST(ASmallSlope, IsFollowedAlongAValley) {
  const auto valley = [](X x) {
    return 1e-10 * (100 * square(x(2) - square(x(1))) + square(1 - x(1)));
  };
  EXPECT_NEAR(solution_of({.objective = valley, .start = {-12, 10}})[0], 1, 1e-4);
}

// Sodium acetate in water. To four digits, h is the root of Kw Ka / 0.1.
TEST(ASmallSlope, DoesNotHideATraceSpecies) {
  const Numbers x = solution_of({.objective = [](X) { return Dual(); },
                                 .rows = {zero([](X v) { return v(1) + v(2) - 0.1; }),
                                          zero([](X v) { return v(3) - v(4) - v(2) + 0.1; }),
                                          zero([](X v) { return v(3) * v(4) - 1e-14; }),
                                          zero([](X v) { return v(3) * v(2) - 1.8e-5 * v(1); })},
                                 .lower = Numbers(4, 0),
                                 .start = Numbers(4, 0.1)});
  EXPECT_NEAR(x[2], std::sqrt(1e-14 * 1.8e-5 / 0.1), 1e-12);
}

TEST(AFarSolution, IsNotCalledInfeasible) {
  solution_of({.objective = [](X x) { return square(x(1)); },
               .rows = {{1, [](X x) { return 1e-8 * x(1); }, 1}},
               .start = {0},
               .optimum = 1e16});
  solution_of({.objective = first,
               .maximize = true,
               .rows = {nonnegative([](X x) { return x(2) - x(1); })},
               .lower = {5e9, 0},
               .upper = {infinity, 1.5e10},
               .start = {0, 0},
               .optimum = 1.5e10});
  solution_of({.objective = [](X x) { return x(1) + x(2); },
               .maximize = true,
               .rows = {{-infinity, [](X x) { return x(1) - x(2); }, 1},
                        {-infinity, [](X x) { return x(2) - x(1); }, -1}},
               .lower = {8e14, -2.4e15},
               .upper = {2.4e15, 2.4e15},
               .start = {0, 0},
               .optimum = 4.8e15});
}

TEST(AFarSolution, IsNotCalledUnbounded) {
  solution_of({.objective = [](X x) { return -exp(x(1)); },
               .rows = {{-infinity, first, 400}},
               .start = {0},
               .optimum = -std::exp(400)});
  solution_of({.objective = [](X x) { return -x(1); },
               .rows = {{-infinity, [](X x) { return 1e-12 * x(1); }, 1e12}},
               .start = {0},
               .optimum = -1e24});
}

// At (0, 1) the parabola touches the bound, and huge multipliers balance the gradient.
TEST(ADegeneratePoint, IsLeftWithoutAHessian) {
  const auto objective = [](X x) {
    return exp(x(1)) * (4 * square(x(1)) + 2 * square(x(2)) + 4 * x(1) * x(2) + 2 * x(2) + 1);
  };
  solution_of({.objective = objective,
               .rows = {{1, [](X x) { return square(x(1)) + x(2); }, 1},
                        {-10, [](X x) { return x(1) * x(2); }, infinity}},
               .lower = {-1, -1},
               .upper = {1, 1},
               .start = {0.99, -0.99},
               .optimum = 1.509311},
              {.hessian = false});
}

// The variables are q, p, c, d, r, s, a and b. With no flow, the concentrations are free.
TEST(ADegeneratePoint, IsLeftWhereAllFlowsVanish) {
  solution_of(
      {.objective = [](X x) { return square(x(1) - 0.3); },
       .rows = {zero([](X x) { return 5 * x(1) - x(2) * x(3) + x(5); }),
                zero([](X x) { return 0.01 * x(1) - x(2) * x(4) + x(6); }),
                zero([](X x) { return x(1) - x(2); }), zero([](X x) { return x(7) - x(3); }),
                zero([](X x) { return x(8) - x(4); }), zero([](X x) { return x(5) + x(7); }),
                zero([](X x) { return x(6) - x(7); })},
       .lower = {0, 0, 0, 0, -infinity, -infinity, -infinity, -infinity},
       .start = {0.1, 0, 0, 0, 0, 0, 0, 0},
       .optimum = 0});
}

// The minimum is at x_j proportional to exp(-cost_j).
TEST(ASingularBound, MayBeVeryNearTheSolution) {
  const auto energy = [](X x) {
    return x(1) * log(x(1)) + x(2) * (log(x(2)) + 1) + x(3) * (log(x(3)) + 30);
  };
  solution_of({.objective = energy,
               .rows = {{1, [](X x) { return x(1) + x(2) + x(3); }, 1}},
               .lower = {0, 0, 0},
               .start = Numbers(3, 1.0 / 3),
               .optimum = -std::log(1 + std::exp(-1) + std::exp(-30))});
}

// NIST's Rat42 from its second start. Far out the model is flat, and every difference is zero.
TEST(ARejectedStep, IsNotReturnedInPlaceOfABetterPoint) {
  const auto misfit = [](X b) {
    constexpr double times[] = {9, 14, 21, 28, 42, 57, 63, 70, 79};
    constexpr double yields[] = {8.93, 10.8, 18.59, 22.33, 39.35, 56.11, 61.73, 64.62, 67.08};
    Dual sum;
    for (size_t i = 0; i < std::size(times); ++i)
      sum = sum + square(yields[i] - b(1) / (1 + exp(b(2) - b(3) * times[i])));
    return sum;
  };
  for (const char* tol : {"1e-8", "1e-6"}) {
    Client client({.objective = misfit, .start = {75, 2.5, 0.07}}, {.hessian = false});
    client.set("gradient_approximation", "finite-difference-values");
    client.set("tol", tol);
    client.solve();
    EXPECT_NEAR(client.answer().objective, 8.0565229338, 1e-6);
  }
}

// The least variance of 1000 independent assets, whose weights sum to 1. Their costs are planted so
// that the first 30 share the weight equally, and the others are only just too dear.
TEST(ManySmallGaps, DoNotAddUpToAWrongPortfolio) {
  constexpr int assets = 1000;
  constexpr int held = 30;
  struct Data {
    Numbers variances = Numbers(assets);
    Numbers costs = Numbers(assets);
  } data;
  std::mt19937 engine(1);
  for (int j = 0; j < assets; ++j) {
    data.variances[j] = std::pow(10, draw(engine, -6, -4));
    data.costs[j] = j < held ? -2 * data.variances[j] / held : draw(engine, 1e-8, 1e-6);
  }
  const auto objective = [](int n, const double* x, int, double* value, void* user) {
    const Data& d = *static_cast<Data*>(user);
    for (int j = 0; j < n; ++j) *value += x[j] * (d.variances[j] * x[j] + d.costs[j]);
    return 1;
  };
  const auto gradient = [](int n, const double* x, int, double* values, void* user) {
    const Data& d = *static_cast<Data*>(user);
    for (int j = 0; j < n; ++j) values[j] = 2 * d.variances[j] * x[j] + d.costs[j];
    return 1;
  };
  const auto total = [](int n, const double* x, int, int, double* value, void*) {
    for (int j = 0; j < n; ++j) *value += x[j];
    return 1;
  };
  const auto ones = [](int n, const double*, int, int, int, int*, int*, double* values, void*) {
    std::fill_n(values, n, 1);
    return 1;
  };
  const auto hessian = [](int n, const double*, int, double factor, int, const double*, int, int,
                          int* rows, int* columns, double* values, void* user) {
    for (int j = 0; j < n; ++j) {
      if (values == nullptr) rows[j] = columns[j] = j;
      if (values != nullptr) values[j] = 2 * factor * static_cast<Data*>(user)->variances[j];
    }
    return 1;
  };
  const Handle handle = create(assets, 1);
  const double one = 1;
  weir_set_objective(handle.get(), objective, gradient);
  weir_set_constraints(handle.get(), total, ones, WEIR_DENSE);
  weir_set_hessian(handle.get(), hessian, assets);
  weir_set_variable_bounds(handle.get(), Numbers(assets, 0).data(), Numbers(assets, 1).data());
  weir_set_constraint_bounds(handle.get(), &one, &one);
  Numbers x(assets, 1.0 / assets);
  ASSERT_EQ(weir_solve(handle.get(), x.data(), &data), WEIR_OK);
  for (int j = 0; j < assets; ++j) EXPECT_NEAR(x[j], j < held ? 1.0 / held : 0, 1e-6) << j;
}

}  // namespace
}  // namespace weir::test
