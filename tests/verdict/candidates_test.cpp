// The ranking of hand-made points of a problem with one variable and one row, g <= 0.
#include "verdict/candidates.h"

#include <gtest/gtest.h>

#include "evaluation/evaluated_problem.h"

namespace weir::test::ranking {
namespace {

constexpr double margin = 0.1;

Problem with_one_row() {
  Problem problem(1, 1);
  const double upper = 0;
  problem.set_bounds(1, 1, nullptr, &upper);
  problem.nonzeros[Quantity::jacobian] = dense_layout;
  return problem;
}

Solution solution_with(double objective, double row = 0, double multiplier = 0) {
  Solution solution;
  solution.values = {0, row};
  solution.multipliers = {0, multiplier};
  solution.objective = objective;
  solution.error.caller.feasibility = std::max(row, 0.0);
  return solution;
}

class CandidateRanking : public testing::Test {
 protected:
  EvaluatedProblem model{with_one_row()};
  Candidates candidates{model.scaled};
};

TEST_F(CandidateRanking, GoesByViolationUntilAPointIsFeasibleAndThenByObjective) {
  const struct {
    const char* name;
    double objective;
    double row;
    bool is_best;
    bool has_been_feasible;
  } sequence[] = {
      {"the first", 0, 2, true, false},
      {"lower, but more violated", -9, 3, false, false},
      {"higher, but less violated", 5, 1, true, false},
      {"as violated, and lower", 4, 1, true, false},
      {"feasible, however high", 100, -1, true, true},
      {"lower, but infeasible", -9, 1, false, true},
      {"feasible and higher", 101, -2, false, true},
      {"feasible within tol, and lower", 99, 1e-10, true, true},
  };
  double best = 0;
  for (const auto& next : sequence) {
    SCOPED_TRACE(next.name);
    EXPECT_EQ(candidates.rank(solution_with(next.objective, next.row)), next.is_best);
    if (next.is_best) best = next.objective;
    EXPECT_EQ(candidates.best().objective, best);
    EXPECT_EQ(candidates.has_been_feasible(), next.has_been_feasible);
  }
}

TEST_F(CandidateRanking, PrefersHigherObjectivesWhenMaximizing) {
  Solution low = solution_with(1);
  Solution high = solution_with(2);
  low.objective_scaling = high.objective_scaling = -1;
  candidates.rank(high);
  EXPECT_FALSE(candidates.rank(low));
  EXPECT_TRUE(candidates.is_undercut(low, margin));
  EXPECT_FALSE(candidates.is_undercut(high, margin));
}

TEST_F(CandidateRanking, MeasuresViolationsInThePresentUnits) {
  constexpr double row_factor = 4;
  model.scaled.set_scaling({1, {1, row_factor}});
  EXPECT_EQ(candidates.violation_of(solution_with(0, 3)), 3 * row_factor);
  EXPECT_EQ(candidates.violation_of(solution_with(0, -3)), 0);
}

TEST_F(CandidateRanking, LetsOnlyAFeasibleAndClearlyLowerPointUndercut) {
  const Solution point = solution_with(0);
  candidates.optimal.take(point, margin, {}, {});
  EXPECT_TRUE(candidates.holds(candidates.optimal));
  EXPECT_FALSE(candidates.holds(candidates.acceptable)) << "there is none";
  candidates.rank(solution_with(-100 * margin, 1));
  EXPECT_FALSE(candidates.is_undercut(point, margin));
  candidates.rank(solution_with(-margin / 2));
  EXPECT_FALSE(candidates.is_undercut(point, margin));
  candidates.rank(solution_with(-2 * margin));
  EXPECT_TRUE(candidates.is_undercut(point, margin));
  EXPECT_FALSE(candidates.holds(candidates.optimal));
}

// A violation v buys a decrease of y v.
TEST_F(CandidateRanking, DiscountsWhatAToleratedViolationHasBought) {
  constexpr double violation = 1e-9;
  constexpr double multiplier = 1e9;
  constexpr double bought = violation * multiplier;
  const Solution point = solution_with(0, 0, multiplier);
  candidates.rank(solution_with(-bought, violation));
  EXPECT_FALSE(candidates.is_undercut(point, margin));
  EXPECT_TRUE(candidates.is_undercut(solution_with(0), margin)) << "no multiplier, no discount";
  candidates.rank(solution_with(-100 * bought, violation));
  EXPECT_TRUE(candidates.is_undercut(point, margin));
}

TEST_F(CandidateRanking, RulesOutASaddleHoweverLittleLowerThePointBelowItIs) {
  constexpr double depth = 1e-6 * margin;
  candidates.rank_below(solution_with(-depth), 0);
  EXPECT_EQ(candidates.best().objective, -depth);
  EXPECT_TRUE(candidates.is_undercut(solution_with(0), margin));
  EXPECT_TRUE(candidates.is_undercut(solution_with(-0.1 * depth), margin));
  EXPECT_FALSE(candidates.is_undercut(solution_with(-0.9 * depth), margin));
  candidates.rank_below(solution_with(1), 2);
  EXPECT_TRUE(candidates.is_undercut(solution_with(0), margin)) << "a higher saddle lifts nothing";
}

TEST_F(CandidateRanking, IsForgottenWhenCleared) {
  candidates.rank_below(solution_with(-1), 0);
  candidates.optimal.take(solution_with(-1), margin, {}, {});
  candidates.clear();
  EXPECT_FALSE(candidates.has_been_feasible());
  EXPECT_FALSE(candidates.holds(candidates.optimal));
  EXPECT_FALSE(candidates.is_undercut(solution_with(0), margin));
  EXPECT_TRUE(candidates.rank(solution_with(1, 1)));
}

}  // namespace
}  // namespace weir::test::ranking
