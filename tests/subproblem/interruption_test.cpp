// The subproblems notice a stop after little work, however much a solution would take.
#include "linalg/symmetric_solver.h"
#include "subproblem/convex_qp.h"
#include "subproblem/local_qp.h"
#include "subproblem/random_qp.h"
#include "subproblem/steering_lp.h"

namespace weir::test {
namespace {

// `compute` is to take far more work than lies between two looks at the limits. A stop, and a
// budget that runs out at any stage, must each end it within a small share of that.
void expect_prompt(Limits& limits, const std::function<void()>& compute) {
  constexpr double slack = 2 * Limits::poll_interval;
  limits.begin_solve();
  compute();
  const double total = limits.work();
  ASSERT_GT(total, 5 * slack);
  for (const double share : {0.1, 0.5, 0.8}) {
    limits.begin_solve();
    limits.set_work_budget(share * total);
    EXPECT_THROW(compute(), WorkBudgetSpent);
    EXPECT_LT(limits.work(), share * total + slack);
  }
  limits.begin_solve();
  limits.request_stop();
  EXPECT_THROW(compute(), Interruption);
  EXPECT_LT(limits.work(), slack);
  limits.begin_solve();
  compute();
  EXPECT_EQ(limits.work(), total);
}

class Prompt : public testing::Test {
 protected:
  static constexpr int n = 100;
  static constexpr int m = 400;

  Limits limits_;
  Random random_{1};
  RandomQp qp_{random_, n, m, true};
};

TEST_F(Prompt, IsTheConvexQp) {
  ConvexQp solver(n, limits_);
  expect_prompt(limits_, [&] {
    QpSolution solution(n, m);
    EXPECT_TRUE(solver.solve(qp_.model, identity(n), 1, solution));
  });
}

TEST_F(Prompt, IsTheLocalQp) {
  LocalQp solver(n, limits_);
  expect_prompt(limits_, [&] {
    QpSolution solution(n, m);
    locate(qp_.model, solution);
    solver.improve(qp_.model, identity(n), 1, {RandomQp::radius, Extent::solution}, solution);
  });
}

TEST_F(Prompt, IsTheSteeringLp) {
  SteeringLp solver(n, limits_);
  Vector step(n);
  expect_prompt(limits_, [&] { EXPECT_TRUE(solver.solve(qp_.model, step)); });
}

TEST_F(Prompt, IsTheFactorizationOfOneLargeFront) {
  constexpr int order = 400;
  Pattern pattern{{0}, {}};
  for (int i = 0; i < order; ++i) {
    for (int j = 0; j <= i; ++j) pattern.columns.push_back(j);
    pattern.starts.push_back(pattern.nonzeros());
  }
  const Vector values = random_.vector(pattern.nonzeros());
  SymmetricSolver solver(pattern, limits_, {}, SymmetricSolver::Storage::sparse);
  expect_prompt(limits_, [&] { EXPECT_EQ(solver.factor(values).zero, 0); });
}

}  // namespace
}  // namespace weir::test
