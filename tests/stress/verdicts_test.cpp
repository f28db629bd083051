// Verdicts on planted problems in any units. An answer is judged by its distance to the planted x
// and f, never by residuals, so that these tests cannot share a blind spot of the solver's.
//
// A method may give up; a wrong verdict fails. So that giving up is no way to pass, most problems
// must also get the right verdict.
#include "stress/generator.h"
#include "support/methods.h"
#include "support/tally.h"
#include "support/units.h"

namespace weir::test {
namespace {

constexpr double unit_decades = 12;
// The shares of the solves that may end without a verdict.
constexpr double auto_may_give_up = 0.15;
constexpr double one_method_may_give_up = 0.4;
// The Lagrangian of each planted problem rises by at least this times the squared distance from the
// solution. So x is as accurate as the square root of the objective's error, and without strict
// complementarity no more than that.
constexpr double least_planted_growth = 0.25;
// A solver cannot tell apart values that differ by a few roundings in each of a few operations.
constexpr double indistinct_share = 100 * std::numeric_limits<double>::epsilon();

struct Case {
  Problem problem;
  weir_status truth = WEIR_OK;
  bool relative = false;  // whether the solution's entries are of any size, and not about 1
  bool shifts = false;    // whether variables and the objective get other origins
};

// The error that no solver can avoid: the objective is rounded at the size of its added constant,
// and each variable at the size of its shift, which the slope passes on to the objective.
double forced_rounding(const Problem& problem, const Numbers& solution, const Units& units) {
  double size = std::abs(units.constant);
  for (int j = 0; j < problem.n(); ++j)
    size += std::abs(problem.gradient(solution.data(), j) * units.origins[j]);
  return indistinct_share * size;
}

// Compares in the problem's own units, without the added constant.
testing::AssertionResult is_near_planted(const Case& planted, Numbers solution, const Units& units,
                                         Numbers x, weir_status status) {
  const Problem& problem = planted.problem;
  solution.resize(x.size());  // A penalty's own variable ends at zero.
  for (int j = 0; j < problem.n(); ++j) x[j] = units.original(j, x[j]);
  const double optimum = problem.objective({solution.data()}).value;
  // A constant hides the objective's value, so that only its change since the start has a size.
  const double drop =
      units.constant == 0 ? 0 : problem.objective({problem.start.data()}).value - optimum;
  const double tolerance =
      objective_tolerance(status) * std::max({1.0, std::abs(optimum), std::abs(drop)}) +
      forced_rounding(problem, solution, units);
  const double distance = std::sqrt(tolerance / least_planted_growth);
  testing::AssertionResult result =
      is_within(tolerance, problem.objective({x.data()}).value, optimum, "the objective");
  for (int j = 0; result && j < problem.n(); ++j) {
    result = is_within(distance * (planted.relative ? solution[j] : 1), x[j], solution[j],
                       "variable " + std::to_string(j));
  }
  return result;
}

class Verdicts : public MethodTest {
 protected:
  // Each problem is solved in its own units or in random ones, with or without a Hessian.
  static void check(const std::function<Case(Generator&)>& make) {
    Tally tally;
    for (int seed = 0; seed < rounds(24); ++seed) {
      Generator generator(seed, !takes(GetParam(), classic("hs071")));
      const Case planted = make(generator);
      Units units =
          random_units(planted.problem, seed % 4 == 0 ? 0 : unit_decades, generator.engine);
      if (planted.shifts) {
        units.constant = generator.power_of_ten(0, 8);
        for (double& origin : units.origins) origin = generator.power_of_ten(0, 6);
      }
      const bool hessian = seed % 3 != 2;
      Client client = client_for(restated(planted.problem, units), {.hessian = hessian});
      const std::string name = "seed " + std::to_string(seed) + (hessian ? "" : ", no Hessian");
      tally.solve(client, name, planted.truth, [&](weir_status status) {
        return is_near_planted(planted, generator.solution, units, client.x, status);
      });
    }
    tally.finish(GetParam() == "auto" ? auto_may_give_up : one_method_may_give_up);
  }
};

INSTANTIATE_TEST_SUITE_P(, Verdicts, testing::ValuesIn(words_of("method")),
                         [](const auto& each) { return as_test_name(each.param); });

TEST_P(Verdicts, HoldInAnyUnits) {
  check([](Generator& generator) { return Case{generator.solvable(0)}; });
}

TEST_P(Verdicts, HoldWithShiftedVariablesAndAConstantInTheObjective) {
  check(
      [](Generator& generator) { return Case{.problem = generator.solvable(0), .shifts = true}; });
}

TEST_P(Verdicts, HoldNextToSingularities) {
  check(
      [](Generator& generator) { return Case{.problem = generator.singular(), .relative = true}; });
}

TEST_P(Verdicts, HoldBesideHugePenalties) {
  check([](Generator& generator) { return Case{generator.penalized()}; });
}

TEST_P(Verdicts, HoldWithHugeBoundsAndStartsOnABoundOrAtZero) {
  check([](Generator& generator) {
    Problem problem = generator.solvable(0);
    generator.add_bounds(problem);
    return Case{problem};
  });
}

TEST_P(Verdicts, HoldOnInfeasibleProblems) {
  check([](Generator& generator) { return Case{generator.infeasible(), WEIR_INFEASIBLE}; });
}

TEST_P(Verdicts, HoldOnUnboundedProblems) {
  check([](Generator& generator) { return Case{generator.unbounded(), WEIR_UNBOUNDED}; });
}

}  // namespace
}  // namespace weir::test
