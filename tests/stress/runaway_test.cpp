// Iterates that run away excuse nothing: a row does not come to hold, nor a slope to vanish,
// because the rounding of huge terms hides it.
#include "stress/runaway.h"

#include "stress/rounds.h"
#include "support/tally.h"

namespace weir::test {
namespace {

// Each test runs with and without a Hessian.
class Runaway : public testing::TestWithParam<bool> {
 protected:
  // Solves each seed's problem from zero and from a random start.
  static void check(weir_status truth, const std::function<Problem(int, std::mt19937&)>& make) {
    constexpr int problems = 100;
    constexpr int declared_every = 5;  // Odd, so that it meets every variant.
    constexpr double farthest_start = 5;
    constexpr double may_give_up = 0.01;
    Tally tally;
    for (int seed = 0; seed < rounds(problems); ++seed) {
      std::mt19937 engine(seed);
      Problem problem = make(seed, engine);
      const bool declared = seed % declared_every == 0 && problem.m() > 0;
      for (const bool from_zero : {true, false}) {
        for (double& entry : problem.start) entry = from_zero ? 0 : farthest_start * draw(engine);
        Client client(problem, {.hessian = GetParam()});
        if (declared) client.declare_linear(std::vector(problem.m(), 1));
        tally.solve(client,
                    "seed " + std::to_string(seed) + ", " + problem.name +
                        (declared ? ", declared linear" : "") +
                        (from_zero ? ", from zero" : ", from a random start"),
                    truth);
      }
    }
    tally.finish(may_give_up);
  }
};

INSTANTIATE_TEST_SUITE_P(, Runaway, testing::Bool(),
                         [](const auto& each) { return each.param ? "hessian" : "no_hessian"; });

TEST_P(Runaway, ClashingRowsAreInfeasible) {
  check(WEIR_INFEASIBLE, [](int seed, std::mt19937& engine) {
    constexpr const char* objectives[] = {"zero", "parallel", "linear", "singular"};
    const size_t kind = seed % std::size(objectives);
    Problem problem = clashing_rows(engine, static_cast<ClashObjective>(kind));
    problem.name = std::string(objectives[kind]) + " objective";
    return problem;
  });
}

TEST_P(Runaway, FallingTroughsAreUnbounded) {
  check(WEIR_UNBOUNDED, [](int seed, std::mt19937& engine) {
    const bool expanded = seed % 2 == 1;
    const bool constrained = seed / 2 % 2 == 1;
    Problem problem = falling_trough(
        engine, expanded ? QuadraticForm::expanded : QuadraticForm::squares, constrained);
    problem.name =
        std::string(expanded ? "expanded" : "squares") + (constrained ? ", constrained" : "");
    return problem;
  });
}

}  // namespace
}  // namespace weir::test
