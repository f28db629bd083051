// Ipopt's absolute tolerances, which hold beside tol.
#include "ipopt/client.h"

namespace weir::test {
namespace {

// Solves at a loose tol, with one absolute tolerance unless its name is null.
Answer loosely_solved(const Problem& problem, const char* method, const char* name, double value) {
  IpoptClient client(problem);
  EXPECT_EQ(AddIpoptStrOption(client.handle, "method", method), TRUE);
  EXPECT_EQ(AddIpoptNumOption(client.handle, "tol", 0.1), TRUE);
  for (const char* each : {"constr_viol_tol", "dual_inf_tol", "compl_inf_tol"})
    EXPECT_EQ(AddIpoptNumOption(client.handle, each, 1e10), TRUE);
  if (name != nullptr) {
    EXPECT_EQ(AddIpoptNumOption(client.handle, name, value), TRUE);
  }
  EXPECT_EQ(client.solve(), Solve_Succeeded);
  return client.answer;
}

void expect_bounded_by(const char* name, const char* method, const Problem& problem,
                       const std::function<double(const Answer&)>& error) {
  constexpr double tolerance = 1e-10;
  EXPECT_GT(error(loosely_solved(problem, method, nullptr, 0)), tolerance);
  EXPECT_LE(error(loosely_solved(problem, method, name, tolerance)), tolerance);
}

TEST(DropInTolerances, ConstrViolTolBoundsTheViolation) {
  const Problem disc{.objective = [](X x) { return x(1) + x(2); },
                     .rows = {{-infinity, [](X x) { return square(x(1)) + square(x(2)); }, 2}},
                     .start = {-3, -3}};
  expect_bounded_by("constr_viol_tol", "filter-sqp", disc,
                    [](const Answer& answer) { return answer.g[0] - 2; });
}

TEST(DropInTolerances, DualInfTolBoundsTheGradient) {
  const Problem curve{.objective = [](X x) { return exp(x(1)) - 2 * x(1); }, .start = {3}};
  expect_bounded_by("dual_inf_tol", "filter-sqp", curve,
                    [](const Answer& answer) { return std::abs(std::exp(answer.x[0]) - 2); });
}

TEST(DropInTolerances, ComplInfTolBoundsTheProducts) {
  const Problem slope{.objective = [](X x) { return x(1); }, .lower = {1}, .start = {3}};
  expect_bounded_by("compl_inf_tol", "interior-point", slope,
                    [](const Answer& answer) { return (answer.x[0] - 1) * answer.z_lower[0]; });
}

TEST(DropInTolerances, DivergingIteratesTolBoundsTheVariables) {
  const auto status = [](double minimizer, double tolerance) {
    IpoptClient client(
        {.objective = [=](X x) { return square(x(1) / minimizer - 1); }, .start = {0}});
    EXPECT_EQ(AddIpoptNumOption(client.handle, "diverging_iterates_tol", tolerance), TRUE);
    return client.solve();
  };
  EXPECT_EQ(status(1e6, 1e3), Diverging_Iterates);
  EXPECT_EQ(status(1e6, 1e9), Solve_Succeeded);
  EXPECT_EQ(status(1e24, 1e30), Solve_Succeeded);
}

}  // namespace
}  // namespace weir::test
