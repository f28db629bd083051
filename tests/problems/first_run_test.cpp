// Kinds of model that the first run is meant to solve by itself: systems of equations, starts where
// slopes vanish, and data with residues of rounding. The right values are planted, closed forms or
// published.
#include <numbers>
#include <random>

#include "stress/rounds.h"
#include "support/client.h"

namespace weir::test {
namespace {

Dual no_objective(X /*x*/) { return {}; }

Dual absolute(const Dual& a) { return a.value < 0 ? -a : a; }

// Whether the solve is optimal, and has needed no second run.
testing::AssertionResult solves_at_once(Client& client) {
  client.capture_log();
  testing::AssertionResult result = client.solves();
  if (result && client.log.find("Going on with") != std::string::npos)
    return testing::AssertionFailure() << client.log;
  return result;
}

// x_i^3 + x_i + x_(i+1) / 4 rises with x_i faster than with its neighbour, so the root is unique.
Problem cubic_ring(const Numbers& root, const Numbers& row_units) {
  const int n = static_cast<int>(root.size());
  Problem problem{.objective = no_objective, .start = Numbers(n, 1)};
  for (int i = 1; i <= n; ++i) {
    const Formula row = [i, n, unit = row_units[i - 1]](X x) {
      return unit * (square(x(i)) * x(i) + x(i) + x(i % n + 1) / 4);
    };
    const double level = row({root.data()}).value;
    problem.rows.push_back({level, row, level});
  }
  return problem;
}

TEST(NewtonOnEquations, TakeFewStepsWhateverTheRowsUnitsAndTheScaling) {
  for (int seed = 0; seed < rounds(10); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 engine(seed);
    std::uniform_real_distribution<double> draw(-1, 1);
    Numbers root(3 + seed % 10);
    Numbers units(root.size());
    for (double& each : root) each = 3 * draw(engine);
    for (double& each : units) each = std::pow(1e5, draw(engine));
    for (const char* scaling : {"gradient-based", "none"}) {
      Client client(cubic_ring(root, units), {.hessian = seed % 2 == 0});
      client.set("nlp_scaling_method", scaling);
      ASSERT_TRUE(solves_at_once(client));
      EXPECT_LE(client.value("iterations"), 12);
      for (int j = 0; j < client.problem.n(); ++j) EXPECT_NEAR(client.x[j], root[j], 1e-6);
    }
  }
}

// A full step on y = exp(-x) would take y far below zero, and a step that stopped at y's bound
// would hardly move the far larger z.
TEST(NewtonOnEquations, AVariableNearItsBoundHoldsNoOtherBack) {
  Client client(
      {.objective = no_objective,
       .rows = {zero([](X x) { return x(1) - 12; }), zero([](X x) { return x(2) - exp(-x(1)); }),
                zero([](X x) { return x(3) - 5 * x(1); })},
       .lower = {-infinity, 0, -infinity},
       .start = {1, 1e-6, 1}});
  ASSERT_TRUE(solves_at_once(client));
  EXPECT_LE(client.value("iterations"), 3);
  EXPECT_NEAR(client.x[1] / std::exp(-12), 1, 1e-6);
}

// A chain of links of length 1 must span a gap and stay above a hump. The start lies on the ground.
TEST(NewtonOnEquations, WithMoreVariablesAndInequalitiesNeedNoHessian) {
  constexpr int links = 12;
  const auto across = [](X x, int k) {
    return k == 0 ? Dual() : k == links ? Dual(9) : x(2 * k - 1);
  };
  const auto up = [](X x, int k) { return k % links == 0 ? Dual() : x(2 * k); };
  Problem problem{.objective = no_objective};
  for (int k = 1; k <= links; ++k) {
    problem.rows.push_back(zero([=](X x) {
      return square(across(x, k) - across(x, k - 1)) + square(up(x, k) - up(x, k - 1)) - 1;
    }));
    if (k == links) break;
    problem.rows.push_back(
        nonnegative([=](X x) { return up(x, k) - 2 * exp(-square(across(x, k) - 4) / 4); }));
    problem.start.insert(problem.start.end(), {0.75 * k, 0});
  }
  Client client(problem, {.hessian = false});
  ASSERT_TRUE(solves_at_once(client));
  EXPECT_LE(client.value("iterations"), 15);
}

TEST(NewtonOnEquations, AnObjectiveThatIsOnlyFlatAtTheStartIsMinimized) {
  Client client({.objective = [](X x) { return square(square(x(1))) + 8 * square(square(x(2))); },
                 .rows = {zero([](X x) { return x(1) + x(2) - 3; })},
                 .start = {0, 0},
                 .optimum = 24});
  EXPECT_TRUE(client.solves());
}

// Haverly's first pooling problem (1978), with the pool's quality as x(7). The best profit is 400,
// and zero flows are a KKT point.
TEST(VanishedSlopes, APoolingProblemLeavesZero) {
  const Problem problem{
      .objective =
          [](X x) {
            return 6 * x(1) + 16 * x(2) + 10 * (x(5) + x(6)) - 9 * (x(3) + x(5)) -
                   15 * (x(4) + x(6));
          },
      .rows = {zero([](X x) { return x(1) + x(2) - x(3) - x(4); }),
               zero([](X x) { return 3 * x(1) + x(2) - x(7) * (x(3) + x(4)); }),
               nonnegative([](X x) { return 2.5 * (x(3) + x(5)) - x(7) * x(3) - 2 * x(5); }),
               nonnegative([](X x) { return 1.5 * (x(4) + x(6)) - x(7) * x(4) - 2 * x(6); }),
               nonnegative([](X x) { return 100 - x(3) - x(5); }),
               nonnegative([](X x) { return 200 - x(4) - x(6); })},
      .lower = Numbers(7, 0),
      .start = Numbers(7, 0),
      .optimum = -400};
  EXPECT_TRUE(Client(problem).solves());
}

// Two points of the unit square are furthest apart on a diagonal.
TEST(VanishedSlopes, PointsThatCoincideAreParted) {
  Client client(
      {.objective = [](X x) { return -x(5); },
       .rows = {nonnegative([](X x) { return square(x(1) - x(3)) + square(x(2) - x(4)) - x(5); })},
       .lower = {0, 0, 0, 0, 0.5},
       .upper = {1, 1, 1, 1, infinity},
       .start = {0, 0, 0, 0, 0.5},
       .optimum = -2});
  EXPECT_TRUE(client.solves());
}

// The row is active at the start, where all its slopes vanish.
TEST(VanishedSlopes, PointsThatCoincideInsideTheBoundsAreParted) {
  Client client({.objective = [](X x) { return -x(5); },
                 .rows = {nonnegative(
                     [](X x) { return square(x(1) - x(3)) + square(x(2) - x(4)) - square(x(5)); })},
                 .lower = {0, 0, 0, 0, 0},
                 .upper = {1, 1, 1, 1, infinity},
                 .start = {0.5, 0.5, 0.5, 0.5, 0},
                 .optimum = -std::numbers::sqrt2},
                {.hessian = false});
  EXPECT_TRUE(client.solves());
}

// The violation has a local minimum at sqrt(2/3), between the start and infinity. The root is
// Cardano's.
TEST(NewtonOnEquations, LookBeyondALocalMinimumOfTheViolation) {
  Client client({.objective = no_objective,
                 .rows = {zero([](X x) { return square(x(1)) * x(1) - 2 * x(1) + 2; })},
                 .start = {0}});
  ASSERT_TRUE(client.solves());
  const double root = std::sqrt(19.0 / 27);
  EXPECT_NEAR(client.x[0], std::cbrt(root - 1) - std::cbrt(root + 1), 1e-7);
}

TEST(NewtonOnEquations, MeetATinyIonProduct) {
  Client client({.objective = no_objective,
                 .rows = {{1e-14, [](X x) { return x(1) * x(2); }, 1e-14},
                          zero([](X x) { return x(2) - x(1) - 0.1; })},
                 .lower = {0, 0},
                 .start = {1, 1}});
  ASSERT_TRUE(client.solves());
  EXPECT_NEAR(client.x[0] / 1e-13, 1, 1e-3);
}

TEST(AResidue, IsNoStart) {
  const double residue = std::cos(std::numbers::pi / 2);
  Client client({.objective = [](X x) { return x(1); },
                 .rows = {zero([](X x) { return square(x(1)) + square(x(2)) - 4; }),
                          zero([](X x) { return x(2) - 1; })},
                 .start = {residue, residue},
                 .optimum = -std::numbers::sqrt3});
  client.set("gradient_approximation", "finite-difference-values");
  client.set("jacobian_approximation", "finite-difference-values");
  ASSERT_EQ(client.solve(), WEIR_OK);
  EXPECT_NEAR(std::abs(client.x[0]), std::numbers::sqrt3, 1e-6);
}

TEST(AResidue, IsNoSlope) {
  const double residue = std::cos(std::numbers::pi / 2);
  Client client(
      {.objective = [=](X x) { return 5 - x(1) - residue * x(2); },
       .rows = {nonnegative([](X x) { return 16 - square(square(x(1))) - square(square(x(2))); })},
       .start = {0, 0},
       .optimum = 3});
  EXPECT_TRUE(solves_at_once(client));
}

// The first row cannot be met exactly, but its bound is what is left of a cancellation.
TEST(AResidue, IsNoBoundThatMustBeMet) {
  const double residue = -std::ldexp(1.0, -47);
  Client client({.objective = [](X x) { return x(1) + square(x(3) - 1); },
                 .rows = {{residue, [](X x) { return x(1) + x(2); }, residue}},
                 .lower = {0, 0, 0},
                 .start = {3, 4, 5},
                 .optimum = 0});
  EXPECT_TRUE(client.solves());
}

// All three variables are equal, and then the objective is 3 (x^2 / 2 - 1000 x).
TEST(AResidue, IsNoRightHandSide) {
  const double residue = 0.1 + 0.2 - 0.3;
  Client client({.objective =
                     [](X x) {
                       return (square(x(1)) + square(x(2)) + square(x(3))) / 2 -
                              1000 * (x(1) + x(2) + x(3));
                     },
                 .rows = {{residue, [](X x) { return x(1) - x(2); }, residue},
                          {-residue, [](X x) { return x(2) - x(3); }, -residue}},
                 .lower = {0, 0, 0},
                 .start = {0, 0, 0},
                 .optimum = -1.5e6},
                {}, "interior-point");
  EXPECT_TRUE(solves_at_once(client));
}

TEST(AHessianThatIsNotANumber, IsReplacedForThisSolveOnly) {
  Client client({.objective = [](X x) { return exp(x(1)) - 2 * x(1) + square(x(2) - x(1)); },
                 .start = {3, 0},
                 .optimum = 2 - 2 * std::numbers::ln2});
  client.set("warm_start_init_point", "yes");
  client.intercept = [](Callback kind, const double*, std::span<double> values) {
    if (kind == Callback::hessian) values[0] = not_a_number;
    return true;
  };
  EXPECT_TRUE(client.solves());
  client.intercept = nullptr;
  EXPECT_TRUE(client.solves());
  EXPECT_GT(client.value("hessian_evaluations"), 0);
}

// The search for the ray needs a Hessian of its own, and must not take over the method's.
TEST(AHessianThatIsNotANumber, LeavesARayToBeFound) {
  for (const char* method : {"auto", "interior-point"}) {
    Client client(
        {.objective =
             [](X x) { return square(3 * x(1) + 3 * x(2) - x(3)) + square(x(3)) + 3 * x(2); },
         .start = {0, 0, 1}},
        {}, method);
    client.intercept = [](Callback kind, auto...) { return kind != Callback::hessian; };
    EXPECT_EQ(client.solve(), WEIR_UNBOUNDED) << method;
  }
}

// The line through all points but one, which is 3 off, is the best fit.
TEST(AKink, IsApproachedThoughTheHessianShowsNothingOfIt) {
  Client client({.objective =
                     [](X x) {
                       Dual sum;
                       for (int t = 0; t < 9; ++t)
                         sum = sum + absolute(x(1) + t * x(2) - (1 + 0.5 * t + (t == 3 ? 3 : 0)));
                       return sum;
                     },
                 .start = {0, 0}});
  client.solve();
  EXPECT_NEAR(client.problem.objective({client.x.data()}).value, 3, 0.03);
}

}  // namespace
}  // namespace weir::test
