// A solution must not depend on the units that a problem is stated in.
#include <random>

#include "support/methods.h"

namespace weir::test {
namespace {

struct Units {
  double objective;
  Numbers variables;
  Numbers rows;
};

// The formulas read x_j / variables[j], and are multiplied by their own factor.
Problem restated(Problem problem, const Units& units) {
  const auto convert = [&](const Formula& formula, double factor) -> Formula {
    return [formula, factor, variables = units.variables](X x) {
      x.units = variables.data();
      return factor * formula(x);
    };
  };
  problem.objective = convert(problem.objective, units.objective);
  problem.optimum = not_a_number;
  for (int i = 0; i < problem.m(); ++i) {
    Row& row = problem.rows[i];
    row = {row.lower * units.rows[i], convert(row.formula, units.rows[i]),
           row.upper * units.rows[i]};
  }
  for (Numbers* each : {&problem.lower, &problem.upper, &problem.start}) {
    for (size_t j = 0; j < each->size(); ++j) (*each)[j] *= units.variables[j];
  }
  return problem;
}

Units random_units(const Problem& problem, int seed) {
  std::mt19937 engine(seed);
  const auto draw = [&] {
    return std::pow(10, 12 * std::ldexp(static_cast<double>(engine()), -32) - 6);
  };
  Units units{draw(), Numbers(problem.n()), Numbers(problem.m())};
  std::ranges::generate(units.variables, draw);
  std::ranges::generate(units.rows, draw);
  return units;
}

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
      expect_same_solution(classic(name), random_units(classic(name), seed), given);
    }
  }
}

TEST(Scaling, AutomaticScalingFindsTheSameSolutionInAnyUnits) { check_random_units(false); }
TEST(Scaling, GivenFactorsFindTheSameSolutionInAnyUnits) { check_random_units(true); }

TEST(Scaling, ABadFactorIsNamed) {
  Client client(classic("hs071"));
  const double rows[] = {1, -2};
  EXPECT_TRUE(client.said(weir_set_scaling(client.handle(), 1, nullptr, rows),
                          WEIR_INVALID_ARGUMENT, {"constraint 1"}));
  EXPECT_TRUE(client.solves());
}

}  // namespace
}  // namespace weir::test
