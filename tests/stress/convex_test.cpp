// Verdicts on convex problems of five families. A claimed solution is judged by its objective and
// its rows' values, never by the solver's residuals.
#include "stress/convex.h"

#include "stress/rounds.h"
#include "support/tally.h"

namespace weir::test {
namespace {

// Whether x meets the rows and has the optimal value, in the problem's own units. The solution
// itself need not be unique.
testing::AssertionResult solves_convex(const ConvexProblem& planted, Numbers x,
                                       weir_status status) {
  const Problem& problem = planted.problem;
  for (int j = 0; j < problem.n(); ++j) x[j] = planted.units.original(j, x[j]);
  const auto is_near = [&](double actual, double expected, const std::string& what) {
    return is_within(objective_tolerance(status) * std::max(1.0, std::abs(expected)), actual,
                     expected, what);
  };
  testing::AssertionResult result =
      is_near(problem.objective({x.data()}).value, problem.optimum, "the objective");
  for (int i = 0; result && i < problem.m(); ++i) {
    const Row& row = problem.rows[i];
    const double value = row.formula({x.data()}).value;
    result = is_near(value, std::clamp(value, row.lower, row.upper), "row " + std::to_string(i));
  }
  return result;
}

// Each test runs with and without a Hessian.
class ConvexVerdicts : public testing::TestWithParam<bool> {
 protected:
  // Every other problem has its linear rows declared.
  static void check(weir_status outcome) {
    constexpr const char* families[] = {"lp", "qp", "qcqp", "gp", "entropy"};
    constexpr int problems = 50;
    constexpr double may_give_up = 0.02;
    Tally tally;
    for (int seed = 0; seed < rounds(problems); ++seed) {
      const size_t kind = seed % std::size(families);
      const auto family = static_cast<ConvexFamily>(kind);
      const ConvexProblem planted = convex_problem(seed, family, outcome);
      // A pattern is found from the derivatives at one point, where an exponential may underflow.
      const Layout layout{.dense = family == ConvexFamily::gp, .hessian = GetParam()};
      const bool declared = seed % 2 == 1;
      Client client(restated(planted.problem, planted.units), layout);
      if (declared) client.declare_linear(planted.linear);
      const std::string name = "seed " + std::to_string(seed) + ", " + families[kind] + ", " +
                               planted.problem.name + (declared ? ", declared linear" : "");
      tally.solve(client, name, outcome,
                  [&](weir_status status) { return solves_convex(planted, client.x, status); });
    }
    tally.finish(may_give_up);
  }
};

INSTANTIATE_TEST_SUITE_P(, ConvexVerdicts, testing::Bool(),
                         [](const auto& each) { return each.param ? "hessian" : "no_hessian"; });

TEST_P(ConvexVerdicts, HoldOnSolvableProblems) { check(WEIR_OK); }

TEST_P(ConvexVerdicts, HoldOnInfeasibleProblems) { check(WEIR_INFEASIBLE); }

TEST_P(ConvexVerdicts, HoldOnUnboundedProblems) { check(WEIR_UNBOUNDED); }

}  // namespace
}  // namespace weir::test
