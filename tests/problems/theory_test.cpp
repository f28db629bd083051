// What the papers prove of their methods, seen from outside.
#include "support/methods.h"

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(Theory);

struct Iterate {
  Numbers x;
  double objective;
  double violation;  // in the 1-norm
  double squares;    // the sum of the squared violations
  double penalty;
  double size;
  double trials;
  char kind;  // from the log
};

// The iterates of the first run, on a problem with equalities only and in the caller's own units.
std::vector<Iterate> trace(Client& client) {
  std::vector<Iterate> iterates;
  client.set("nlp_scaling_method", "none");
  client.capture_log();
  client.on_iteration([&] {
    if (client.log.find("Going on") != std::string::npos) return true;
    const Answer answer = client.answer();
    Iterate& it = iterates.emplace_back(Iterate{
        answer.x, answer.objective, 0, 0, client.value("penalty"), client.value("step_size"),
        client.value("trials"), client.log[client.log.find_last_not_of('\n')]});
    for (int i = 0; i < client.problem.m(); ++i) {
      const double violation = std::abs(answer.g[i] - client.problem.rows[i].lower);
      it.violation += violation;
      it.squares += violation * violation;
    }
    return true;
  });
  EXPECT_EQ(client.solve(), WEIR_OK);
  client.on_iteration([] { return true; });
  return iterates;
}

// From a point on the circle, Newton's step raises both the objective and the violation.
Problem maratos_circle(double angle) {
  const auto circle = [](X x) { return square(x(1)) + square(x(2)) - 1; };
  return {.objective = [circle](X x) { return 2 * circle(x) - x(1); },
          .rows = {zero(circle)},
          .start = {std::cos(angle), std::sin(angle)},
          .optimum = -1};
}

// Ulbrich's claim is for his Algorithm 2. Jin claims none, but the exact Hessian gives it.
TEST_P(Theory, TheMaratosCircleTakesFullStepsAndConvergesSuperlinearly) {
  for (const double angle : {0.3, 0.1, -0.02}) {
    SCOPED_TRACE(angle);
    Client client = client_for(maratos_circle(angle));
    client.set("tol", "1e-12");
    if (GetParam() == "trust-region-filter") client.set("filter_measure", "lagrangian");
    const std::vector<Iterate> iterates = trace(client);
    const auto error = [&](size_t k) { return std::hypot(iterates[k].x[0] - 1, iterates[k].x[1]); };
    for (size_t k = 1; k < iterates.size(); ++k) {
      const bool corrected = iterates[k].kind == 'F' || iterates[k].kind == 'H';
      EXPECT_EQ(iterates[k].size, 1) << client.log;
      EXPECT_TRUE(iterates[k].trials == 1 || corrected || GetParam() == "composite-step")
          << client.log;
      if (k > 1 && error(k - 1) < 1e-3) {
        EXPECT_LE(error(k), std::pow(error(k - 1), 1.3) + 1e-13) << client.log;
      }
    }
    EXPECT_LT(error(iterates.size() - 1), 1e-11);
  }
}

// Both the 1-norm and the 2-norm of the violation are stationary only at (0, 1).
TEST_P(Theory, AnInfeasibleProblemEndsWhereTheViolationIsStationary) {
  Client client =
      client_for({.objective = [](X x) { return x(1) + x(2); },
                  .rows = {zero([](X x) { return square(x(1)) + square(x(2) - 1) + 1; })},
                  .start = {3, -2}});
  ASSERT_EQ(client.solve(), WEIR_INFEASIBLE);
  EXPECT_LT(std::hypot(client.x[0], client.x[1] - 1), 1e-3);
}

// What every accepted step must satisfy, given the iterate that it is measured from and those
// before. The margins, which the log does not show, are tested in tests/acceptance.
bool passes(const std::string& method, const Iterate& step, std::span<const Iterate> earlier) {
  const Iterate& origin = earlier.back();
  const double noise = 1e-11 * (1 + std::abs(origin.objective));
  const bool lower_objective = step.objective <= origin.objective + noise;
  const bool lower_violation = step.violation <= origin.violation;
  const bool lower_merit = step.objective + step.penalty * step.violation <=
                           origin.objective + step.penalty * origin.violation + noise;
  if (method == "composite-step") {
    const auto recent = earlier.last(std::min<size_t>(3, earlier.size()));
    return step.squares <= 0.98 * std::ranges::max(recent, {}, &Iterate::squares).squares ||
           step.objective <= std::ranges::max(recent, {}, &Iterate::objective).objective -
                                 0.02 * step.squares + noise;
  }
  switch (step.kind) {
    case 'p':
      return lower_merit;
    case 'b':
      return lower_merit && lower_violation;
    case 'o':
    case 'f':
    case 'F':
    case 't':
      return lower_objective;
    default:
      return lower_objective || lower_violation;
  }
}

TEST_P(Theory, EachAcceptedStepPassesThePapersTest) {
  int checked = 0;
  for (const Problem& problem : classic_problems()) {
    if (!takes("composite-step", problem)) continue;
    Client client = client_for(problem);
    std::vector<Iterate> accepted;
    bool watched = false;  // A watched step is measured with the penalty of its first iterate.
    for (Iterate step : trace(client)) {
      if (watched && step.kind != 'w' && GetParam() != "l1-trust-region")
        step.penalty = accepted.back().penalty;
      if (step.kind == 'w' && !watched) accepted.back().penalty = step.penalty;
      watched = step.kind == 'w';
      if (watched) continue;
      if (step.kind != '-' && step.kind != 'r') {
        EXPECT_TRUE(passes(GetParam(), step, accepted))
            << problem.name << " at f = " << step.objective << "\n"
            << client.log;
        ++checked;
      }
      accepted.push_back(step);
    }
  }
  EXPECT_GT(checked, 50);
}

}  // namespace
}  // namespace weir::test
