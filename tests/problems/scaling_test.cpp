// A solution must not depend on the units that a problem is stated in.
#include <random>

#include "support/methods.h"
#include "support/units.h"

namespace weir::test {
namespace {

// Each has one local solution near its start, and that one is regular.
constexpr const char* regular_problems[] = {"rosenbrock", "hs006", "hs028", "hs035",
                                            "hs063",      "hs071", "hs043", "hs100"};

void expect_same_solution(const Problem& problem, const Units& units, bool given) {
  Client plain(problem);
  ASSERT_TRUE(plain.solves());
  Client client(restated(problem, units));
  if (given) {
    Units inverse = units;
    for (Numbers* each : {&inverse.variables, &inverse.rows}) {
      for (double& factor : *each) factor = 1 / factor;
    }
    ASSERT_EQ(weir_set_scaling(client.handle(), 1 / units.objective, inverse.variables.data(),
                               inverse.rows.data()),
              WEIR_OK);
  }
  const weir_status status = client.solve();
  // In large units the caller's own residuals can lie below what rounding allows.
  ASSERT_TRUE(status == WEIR_OK || status == WEIR_ACCEPTABLE) << client.error();
  EXPECT_TRUE(is_kkt_point(client.problem, client.answer(), status == WEIR_OK ? 1e-8 : 1e-6));
  for (int j = 0; j < problem.n(); ++j)
    EXPECT_NEAR(client.x[j] / units.variables[j], plain.x[j], 1e-3) << "variable " << j;
}

void check_random_units(bool given) {
  for (const char* name : regular_problems) {
    for (int seed = 0; seed < 25; ++seed) {
      SCOPED_TRACE(std::string(name) + ", seed " + std::to_string(seed));
      std::mt19937 engine(seed);
      expect_same_solution(classic(name), random_units(classic(name), 6, engine), given);
    }
  }
}

TEST(Scaling, AutomaticScalingFindsTheSameSolutionInAnyUnits) { check_random_units(false); }
TEST(Scaling, GivenFactorsFindTheSameSolutionInAnyUnits) { check_random_units(true); }

TEST(Scaling, IsChosenAgainWhenAWarmSolveHasOutgrownIt) {
  double weight = 1;
  double center = 1;
  Client client({.objective = [&](X x) { return weight * square(x(1) - center); }, .start = {0}});
  client.set("warm_start_init_point", "yes");
  ASSERT_TRUE(client.solves());
  client.problem.start = client.x;
  weight = 1e-10;
  center = 5;
  ASSERT_TRUE(client.solves());
  EXPECT_NEAR(client.x[0], 5, 1e-6);
}

TEST(Scaling, FactorsThatAreGivenBetweenWarmSolvesAreUsed) {
  Client client(classic("hs071"));
  client.set("warm_start_init_point", "yes");
  ASSERT_TRUE(client.solves());
  ASSERT_EQ(weir_set_scaling(client.handle(), 64, nullptr, nullptr), WEIR_OK);
  ASSERT_TRUE(client.solves());
  EXPECT_EQ(client.value("objective_scaling"), 64);
}

TEST(Scaling, ABadFactorIsNamed) {
  Client client(classic("hs071"));
  const double rows[] = {1, -2};
  EXPECT_TRUE(client.said(weir_set_scaling(client.handle(), 1, nullptr, rows),
                          WEIR_INVALID_ARGUMENT, {"constraint 1"}));
  EXPECT_TRUE(client.solves());
}

}  // namespace
}  // namespace weir::test
