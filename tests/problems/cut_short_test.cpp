// A limit that cuts the search short is no evidence of infeasibility. Every problem here is
// feasible, and most start where the violation is stationary or nearly so.
#include <numbers>

#include "stress/paths.h"

namespace weir::test {
namespace {

// A pendulum is to swing from rest to upright and at rest, by explicit Euler steps. The variables
// are the angle, the rate and the torque of each stage. The torques are free, so they can produce
// any sequence of rates.
Problem swing_up() {
  constexpr int stages = 5;
  constexpr double step = 0.5;
  constexpr double gravity = 9.81;
  const auto angle = [](X x, int k) { return k == 0 ? Dual() : x(3 * k - 2); };
  const auto rate = [](X x, int k) { return k == 0 ? Dual() : x(3 * k - 1); };
  const auto effort = [](X x) {
    Dual sum;
    for (int k = 1; k <= stages; ++k) sum = sum + square(x(3 * k));
    return sum;
  };
  Problem problem{.name = "swing_up", .objective = effort, .start = Numbers(3 * stages, 0)};
  for (int k = 1; k <= stages; ++k) {
    problem.rows.push_back(
        zero([=](X x) { return angle(x, k) - angle(x, k - 1) - step * rate(x, k - 1); }));
    problem.rows.push_back(zero([=](X x) {
      return rate(x, k) - rate(x, k - 1) - step * (x(3 * k) - gravity * sin(angle(x, k - 1)));
    }));
  }
  problem.rows.push_back(zero([=](X x) { return angle(x, stages) - std::numbers::pi; }));
  problem.rows.push_back(zero([=](X x) { return rate(x, stages); }));
  return problem;
}

// In none of these has the violation a local minimum above zero, so "infeasible" is never true.
std::vector<Problem> slow_to_become_feasible() {
  const auto size = [](X x) { return square(x(1)) + 2 * square(x(2)) + 3 * square(x(3)); };
  const auto from_origin = [&](const char* name, const Formula& row) {
    return Problem{.name = name, .objective = size, .rows = {{1, row, 1}}, .start = {0, 0, 0}};
  };
  return {from_origin("maximum of the violation", size),
          from_origin("saddle of the violation", [](X x) { return x(1) * x(2); }),
          from_origin("flat saddle of the violation", [](X x) { return x(1) * x(2) * x(3); }),
          from_origin("inflection of the violation", [](X x) { return x(1) * square(x(1)); }),
          from_origin("faint row", [](X x) { return 1e-8 * x(1); }),
          from_origin("plateau of the violation", [](X x) { return exp(x(1) - 25); }),
          needs_steering(),
          swing_up()};
}

// Sets the limit to 0, 1, 2 and so on, until the solve ends with all these counters below it.
void expect_never_infeasible(const std::string& method, const char* option,
                             std::initializer_list<const char*> counters) {
  // Only a solve that makes no headway gets this far, and the cost is quadratic in it.
  constexpr int highest_limit = 400;
  for (const Problem& problem : taken_by(method, slow_to_become_feasible())) {
    for (const bool hessian : {true, false}) {
      std::vector<int> wrong_at;
      for (int limit = 0; limit <= highest_limit; ++limit) {
        Client client(problem, {.hessian = hessian}, method);
        client.recording = false;
        client.set(option, std::to_string(limit));
        const weir_status status = client.solve();
        EXPECT_GE(status, 0) << client.error();
        if (status == WEIR_INFEASIBLE) wrong_at.push_back(limit);
        const auto is_below = [&](const char* counter) { return client.value(counter) < limit; };
        if (std::ranges::all_of(counters, is_below)) break;
      }
      EXPECT_TRUE(wrong_at.empty())
          << problem.name << (hessian ? "" : ", no Hessian") << ": infeasible with " << option
          << " in " << testing::PrintToString(wrong_at);
    }
  }
}

WEIR_SUITE_FOR_EACH_METHOD(CutShort);

TEST_P(CutShort, ByTheIterationLimitIsNeverInfeasible) {
  expect_never_infeasible(GetParam(), "max_iter", {"iterations"});
}

TEST_P(CutShort, ByTheEvaluationLimitIsNeverInfeasible) {
  expect_never_infeasible(GetParam(), "max_evaluations",
                          {"objective_evaluations", "constraint_evaluations"});
}

}  // namespace
}  // namespace weir::test
