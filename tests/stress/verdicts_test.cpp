// Verdicts on planted problems in any units. An answer is judged by its distance to the planted x
// and f, never by residuals, so that these tests cannot share a blind spot of the solver's.
//
// A method may give up; a wrong verdict fails. So that giving up is no way to pass, most problems
// must also get the right verdict.
#include "stress/generator.h"
#include "support/methods.h"
#include "support/units.h"

namespace weir::test {
namespace {

constexpr double unit_decades = 12;
// Without strict complementarity, x is only as accurate as the square root of the residuals.
constexpr double optimal_distance = 3e-2;
constexpr double acceptable_distance = 1e-1;
constexpr double objective_distance = 3e-2;

struct Case {
  Problem problem;
  weir_status truth = WEIR_OK;
  bool relative = false;  // whether the solution's entries are of any size, and not about 1
  bool shifts = false;    // whether variables and the objective get other origins
};

class Verdicts : public MethodTest {
 protected:
  // Each problem is solved in its own units and in random ones, with and without a Hessian.
  static void check(const std::function<Case(Generator&)>& make) {
    const int count = rounds(24);
    int right = 0;
    for (int seed = 0; seed < count; ++seed) {
      SCOPED_TRACE("seed " + std::to_string(seed));
      Generator generator(seed, !takes(GetParam(), classic("hs071")));
      const Case planted = make(generator);
      Units units =
          random_units(planted.problem, seed % 4 == 0 ? 0 : unit_decades, generator.engine);
      if (planted.shifts) {
        units.constant = generator.power_of_ten(0, 8);
        for (double& origin : units.origins) origin = generator.power_of_ten(0, 6);
      }
      Client client = client_for(restated(planted.problem, units), {.hessian = seed % 3 != 2});
      client.recording = false;
      const weir_status status = client.solve();
      const bool success = status == WEIR_OK || status == WEIR_ACCEPTABLE;
      if (!success && status != WEIR_INFEASIBLE && status != WEIR_UNBOUNDED) continue;
      EXPECT_EQ(success ? WEIR_OK : status, planted.truth) << client.error();
      if (success && planted.truth == WEIR_OK)
        expect_near(planted, generator.solution, units, client.x, status);
      ++right;
    }
    EXPECT_GE(right, (GetParam() == "auto" ? 0.85 : 0.6) * count);
  }

 private:
  static void expect_near(const Case& planted, Numbers solution, const Units& units, Numbers x,
                          weir_status status) {
    solution.resize(x.size());  // A penalty's own variable ends at zero.
    const double distance = status == WEIR_OK ? optimal_distance : acceptable_distance;
    for (int j = 0; j < planted.problem.n(); ++j) {
      x[j] = units.original(j, x[j]);
      EXPECT_NEAR(x[j], solution[j], distance * (planted.relative ? solution[j] : 1));
    }
    const Formula& objective = planted.problem.objective;
    EXPECT_NEAR(objective({x.data()}).value, objective({solution.data()}).value,
                objective_distance * distance / optimal_distance);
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
