// Variations on the problems of pitfalls_test.cpp, with the default method.
#include "support/methods.h"

namespace weir::test {
namespace {

Dual sum_of_squares(X x, int n) {
  Dual sum;
  for (int j = 1; j <= n; ++j) sum = sum + square(x(j));
  return sum;
}

TEST(Saddles, ASaddleIsLeftAlongAnEquality) {
  EXPECT_TRUE(Client({.objective = [](X x) { return x(3); },
                      .rows = {{1, [](X x) { return sum_of_squares(x, 3); }, 1}},
                      .start = {0, 0, 1},
                      .optimum = -1})
                  .solves());
}

TEST(Saddles, AWeaklyActiveBoundDecidesTheDirection) {
  const Formula product = [](X x) { return x(1) * x(2); };
  EXPECT_TRUE(
      Client(
          {.objective = product, .lower = {0, -2}, .upper = {1, 0}, .start = {0, 0}, .optimum = -2})
          .solves());
  EXPECT_TRUE(
      Client(
          {.objective = product, .lower = {0, 0}, .upper = {1, 1}, .start = {0, 0}, .optimum = 0})
          .solves());
}

TEST(Saddles, AreLeftOnTheSparsePathToo) {
  constexpr int n = 120;
  EXPECT_TRUE(
      Client({.objective = [](X x) { return square(x(2) - x(3)) + square(square(x(1)) - 1); },
              .rows = {zero([](X x) { return x(2) + x(3); })},
              .start = Numbers(n, 0),
              .optimum = 0})
          .solves());
}

TEST(Saddles, AMaximumOfTheViolationIsNotInfeasible) {
  const Formula size = [](X x) { return sum_of_squares(x, 3); };
  for (const Formula& row : {size, Formula([](X x) { return x(1) * x(2) * x(3); }),
                             Formula([](X x) { return -x(1) * x(2); })}) {
    EXPECT_TRUE(
        Client({.objective = size, .rows = {{1, row, infinity}}, .start = {0, 0, 0}}).solves());
  }
}

TEST(Dependence, EqualitiesMayBeCombinationsOfOthers) {
  for (const char* method : {"auto", "interior-point"}) {
    Problem problem = classic("hs078");
    const std::vector<Row> rows = problem.rows;
    for (const double weight : {1.0, -3.0, 1e3, 0.1}) {
      const double value = rows[0].lower + weight * rows[1].lower;
      problem.rows.push_back(
          {value, [rows, weight](X x) { return rows[0].formula(x) + weight * rows[1].formula(x); },
           value});
    }
    EXPECT_TRUE(Client(problem, {}, method).solves()) << method;
  }
}

TEST(Undefined, FunctionsAndDerivativesMayFailOnABoundAtTheStart) {
  const auto entropy = [](X x) { return x(1) * log(x(1)) + x(2) * log(x(2)); };
  const Row one{1, [](X x) { return x(1) + x(2); }, 1};
  for (const bool hessian : {true, false}) {
    EXPECT_TRUE(Client({.objective = entropy,
                        .rows = {one},
                        .lower = {0, 0},
                        .start = {0, 1},
                        .optimum = -std::log(2)},
                       {.hessian = hessian})
                    .solves());
    EXPECT_TRUE(Client({.objective = [](X x) { return -x(1) - 2 * pow(-x(1), 0.5); },
                        .upper = {0},
                        .start = {5},
                        .optimum = -1},
                       {.hessian = hessian})
                    .solves());
  }
}

TEST(Explanations, NameOnlyTheVariablesThatRunAway) {
  Client client({.objective = [](X x) { return square(x(2) - 1) - x(1); },
                 .rows = {zero([](X x) { return x(1) + x(3); })},
                 .start = {0, 0, 0}});
  EXPECT_TRUE(client.said(client.solve(), WEIR_UNBOUNDED, {"variable 0", "variable 2"}));
  EXPECT_EQ(client.error().find("variable 1"), std::string::npos);
}

}  // namespace
}  // namespace weir::test
