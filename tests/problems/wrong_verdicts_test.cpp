// Small problems that invite a wrong verdict: their iterates run off to where rounding hides the
// rest, or they lead to a stationary point that is no minimum. The right values are closed forms.
#include "support/tally.h"

namespace weir::test {
namespace {

// Each test runs with and without a Hessian.
class WrongVerdicts : public testing::TestWithParam<bool> {
 protected:
  static Client client_of(const Problem& problem) {
    return Client(problem, {.hessian = GetParam()});
  }

  // Whether x is at the problem's optimum. The test is absolute, so that a constant in the
  // objective hides nothing.
  static testing::AssertionResult is_at_optimum(const Client& client) {
    constexpr double tolerance = 1e-6;
    return is_within(tolerance, client.problem.objective({client.x.data()}).value,
                     client.problem.optimum, "the objective");
  }

  static void expect_minimum(const Problem& problem) {
    Client client = client_of(problem);
    EXPECT_TRUE(client.said(client.solve(), WEIR_OK, {}));
    EXPECT_TRUE(is_at_optimum(client));
  }

  // All the rows must be linear.
  static void expect_infeasible(const Problem& problem) {
    for (const bool declared : {false, true}) {
      Client client = client_of(problem);
      if (declared) client.declare_linear(std::vector(problem.m(), 1));
      EXPECT_TRUE(client.said(client.solve(), WEIR_INFEASIBLE, {}))
          << (declared ? "declared linear" : "not declared linear") << ", at "
          << testing::PrintToString(client.x);
    }
  }

  // The lowest point of the unit sphere, from the highest, which is a KKT point too.
  static Problem north_pole() {
    return {.objective = [](X x) { return x(3); },
            .rows = {{1, [](X x) { return square(x(1)) + square(x(2)) + square(x(3)); }, 1}},
            .start = {0, 0, 1},
            .optimum = -1};
  }

  static void expect_south_pole_or_limit(const char* option, int most, weir_status at_limit) {
    for (int limit = 0; limit <= most; ++limit) {
      SCOPED_TRACE(testing::Message() << option << " = " << limit);
      Client client = client_of(north_pole());
      client.set(option, std::to_string(limit));
      const weir_status status = client.solve();
      if (claims_success(status)) {
        EXPECT_TRUE(is_at_optimum(client)) << weir_status_text(status);
      } else {
        EXPECT_TRUE(client.said(status, at_limit, {option}));
      }
    }
  }
};

INSTANTIATE_TEST_SUITE_P(, WrongVerdicts, testing::Bool(),
                         [](const auto& each) { return each.param ? "hessian" : "no_hessian"; });

// The first two rows add up to 2x - 6y - 5z <= 1.
TEST_P(WrongVerdicts, ClashingRowsAreNotOptimalFarAway) {
  expect_infeasible({.objective = [](X) { return Dual(); },
                     .rows = {{-3, [](X x) { return 5 * x(1) - 2 * x(2) - x(3); }, -3},
                              {-infinity, [](X x) { return -3 * x(1) - 4 * x(2) - 4 * x(3); }, 4},
                              {2, [](X x) { return 2 * x(1) - 6 * x(2) - 5 * x(3); }, infinity}},
                     .lower = {0, 0, -infinity},
                     .start = {0, 0, 0}});
}

// The objective falls along (1, 0, -1), which changes neither row.
TEST_P(WrongVerdicts, ClashingRowsAreNotUnbounded) {
  const auto objective = [](X x) {
    return square(5 * x(1) + x(2) + 5 * x(3)) - 3 * x(1) + 3 * x(2) + 4 * x(3);
  };
  const auto row = [](X x) { return 2 * x(1) + 5 * x(2) + 2 * x(3); };
  expect_infeasible({.objective = objective,
                     .rows = {{-infinity, row, 2}, {3, row, infinity}},
                     .start = {0, 0, 0}});
}

// The objective falls along (1, -1).
TEST_P(WrongVerdicts, ASlopingTroughIsUnbounded) {
  Client client = client_of(
      {.objective = [](X x) { return square(3 * x(1) + 3 * x(2)) + 3 * x(2); }, .start = {0, 0}});
  EXPECT_TRUE(client.said(client.solve(), WEIR_UNBOUNDED, {}));
}

// In both double wells, descent from the start keeps x = 0 and ends at the saddle.
TEST_P(WrongVerdicts, TheSaddleOfASteepDoubleWellIsLeft) {
  expect_minimum({.objective = [](X x) { return square(square(x(1)) - 1) + 1000 * square(x(2)); },
                  .start = {0, 10},
                  .optimum = 0});
}

TEST_P(WrongVerdicts, TheSaddleOfARaisedDoubleWellIsLeft) {
  constexpr double height = 1e5;
  expect_minimum(
      {.objective = [](X x) { return square(square(x(1)) - 1) + 100 * square(x(2)) + height; },
       .start = {0, 10},
       .optimum = height});
}

// The slope and the multipliers vanish at each corner that has a zero.
TEST_P(WrongVerdicts, CornersWithoutMultipliersAreLeftOneByOne) {
  expect_minimum({.objective = [](X x) { return -x(1) * x(2) - x(3) * x(4); },
                  .lower = {0, 0, 0, 0},
                  .upper = {1, 1, 1, 1},
                  .start = {0, 0, 0, 0},
                  .optimum = -2});
}

// The probes must find wells that are narrow beside x.
TEST_P(WrongVerdicts, AMaximumFarFromTheOriginIsLeft) {
  expect_minimum({.objective = [](X x) { return square(square(x(1) - 1e5) - 1); },
                  .start = {1e5},
                  .optimum = 0});
}

// u^3 + u^4 is least at u = -3/4.
TEST_P(WrongVerdicts, AnInflectionFarFromTheOriginIsLeft) {
  expect_minimum({.objective = [](X x) { return square(x(1) - 100) * (x(1) - 100) * (x(1) - 99); },
                  .start = {100},
                  .optimum = -27.0 / 256});
}

// x^6 - x^4 is least at x^2 = 2/3, and is the same at 1 as at 0.
TEST_P(WrongVerdicts, AFlatMaximumIsLeft) {
  expect_minimum({.objective = [](X x) { return 100 + square(square(x(1))) * (square(x(1)) - 1); },
                  .start = {0},
                  .optimum = 100 - 4.0 / 27});
}

TEST_P(WrongVerdicts, AnInflectionOfTheConstraintIsPassed) {
  expect_minimum({.objective = [](X x) { return x(2); },
                  .rows = {{0, [](X x) { return x(2) - square(x(1)) * x(1); }, 0}},
                  .lower = {-1, -infinity},
                  .start = {1, 0},
                  .optimum = -1});
}

// As a warm start may lie, once the data have turned the last minimum into a maximum.
TEST_P(WrongVerdicts, AStartWithinRoundingOfAMaximumIsLeft) {
  expect_minimum({.objective = [](X x) { return square(x(1)) + 0.5 * square(x(2)); },
                  .rows = {{1, [](X x) { return square(x(1)) + square(x(2)); }, 1}},
                  .start = {1, 1e-14},
                  .optimum = 0.5});
}

// Nothing at the top tells how wide the ellipse is.
TEST_P(WrongVerdicts, TheTopOfAWideEllipseIsLeft) {
  expect_minimum({.objective = [](X x) { return x(2) / 1000; },
                  .rows = {{1, [](X x) { return square(x(1) / 2e4) + square(x(2) / 1000); }, 1}},
                  .start = {0, 700},
                  .optimum = -1});
}

// The start is a KKT point, and the way from it is long enough to need other units.
TEST_P(WrongVerdicts, TheWorstPointDoesNotWinOverARunThatIsRescaled) {
  constexpr double width = 1500;
  Client client = client_of({.objective = [](X x) { return -x(2); },
                             .rows = {{0, [](X x) { return x(2) - square(x(1)); }, 0}},
                             .lower = {0, 0},
                             .upper = {width, infinity},
                             .start = {0, 0}});
  EXPECT_TRUE(client.said(client.solve(), WEIR_OK, {}));
  EXPECT_NEAR(client.x[0], width, 1e-4);
}

TEST_P(WrongVerdicts, AFallingObjectiveDoesNotHideARowThatCannotHold) {
  Client client = client_of({.objective = [](X x) { return x(2) - square(x(3)); },
                             .rows = {{1.001, [](X x) { return sin(x(1)); }, infinity}},
                             .start = {0, 0, 0}});
  EXPECT_TRUE(client.said(client.solve(), WEIR_INFEASIBLE, {}));
}

TEST_P(WrongVerdicts, TheNorthPoleIsLeft) { expect_minimum(north_pole()); }

TEST_P(WrongVerdicts, TheNorthPoleIsNotOptimalAtAnIterationLimit) {
  constexpr int most_iterations = 9;
  expect_south_pole_or_limit("max_iter", most_iterations, WEIR_ITERATION_LIMIT);
}

TEST_P(WrongVerdicts, TheNorthPoleIsNotOptimalAtAnEvaluationLimit) {
  constexpr int most_evaluations = 40;
  expect_south_pole_or_limit("max_evaluations", most_evaluations, WEIR_EVALUATION_LIMIT);
}

// The cubic is (x - 4)^3 + 64, which Newton's method approaches from above without passing 4.
TEST_P(WrongVerdicts, AnInflectionIsPassed) {
  const auto objective = [](X x) {
    return x(1) * square(x(1)) - 12 * square(x(1)) + square(x(2) - x(1)) + 48 * x(1);
  };
  expect_minimum({.objective = objective,
                  .lower = {0, -infinity},
                  .upper = {10, infinity},
                  .start = {8, 1},
                  .optimum = 0});
}

// The distances are those from the origin, and from its mirror image (0, 0, 4). By that symmetry,
// no slope leads out of the beacons' plane, in which their centroid lies.
TEST_P(WrongVerdicts, ThePlaneOfThreeBeaconsIsLeft) {
  const auto misfit = [](X x) {
    constexpr double beacons[][3] = {{2, 2, 2}, {2, -2, 2}, {-2, -2, 2}};
    constexpr double squared_distance = 12;
    Dual sum;
    for (const auto& at : beacons) {
      sum = sum + square(square(x(1) - at[0]) + square(x(2) - at[1]) + square(x(3) - at[2]) -
                         squared_distance);
    }
    return sum;
  };
  expect_minimum({.objective = misfit, .start = {2.0 / 3, -2.0 / 3, 2}, .optimum = 0});
}

// The Hessian is that of a strut on a fine grid, whose entries are 1e7 times its least eigenvalue.
// With u = a v for that eigenvector v, the objective is -a^2 / 2 + a^4 / 4.
TEST(LargeSaddle, IsLeftThoughItsCurvatureIsTinyBesideTheHessiansEntries) {
  constexpr int n = 102;
  const auto energy = [](X x) {
    Dual sum;
    Dual norm;
    for (int j = 1; j <= n; ++j) {
      if (j > 1) sum = sum + 1e7 * square(x(j) - x(j - 1));
      norm = norm + square(x(j));
    }
    return sum - norm / 2 + square(norm) / 4;
  };
  Client client({.objective = energy, .start = Numbers(n, 0)});
  ASSERT_LE(client.solve(), WEIR_ACCEPTABLE);
  EXPECT_NEAR(energy({client.x.data()}).value, -0.25, 1e-6);
}

TEST(ManySaddles, AreLeftTogether) {
  constexpr int circles = 30;
  Problem problem{.optimum = -circles};
  problem.objective = [](X x) {
    Dual sum;
    for (int k = 1; k <= circles; ++k) sum = sum + x(2 * k);
    return sum;
  };
  for (int k = 1; k <= circles; ++k) {
    problem.rows.push_back(zero([k](X x) { return square(x(2 * k - 1)) + square(x(2 * k)) - 1; }));
    problem.start.insert(problem.start.end(), {0, 1});
  }
  EXPECT_TRUE(Client(problem).solves());
}

}  // namespace
}  // namespace weir::test
