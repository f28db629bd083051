#include "bench/judge.h"

#include <array>
#include <cmath>
#include <sstream>

#include "tools/support/fixture.h"

namespace weir::testing {
namespace {

using bench::Assessment;
using bench::Verdict;

// At the solution of disc.nl, grad f = (-4.8, -6.4, 1) and the constraint's gradient is (1.2, 1.6).
class Judge : public ToolTest {
 protected:
  Assessment assess(const std::string& file = disc_file) {
    nl::Model model(file);
    model.pose_as_minimization();
    return bench::assess(model, model.shape(), answer);
  }

  bench::Answer answer{{0.6, 0.8, 2}, {4}, {0, 0, 1}, {0, 0, 0}};
};

TEST_F(Judge, AcceptsTheSolution) {
  const Assessment found = assess();
  EXPECT_NEAR(found.objective, 18, 1e-13);
  EXPECT_LT(found.feasibility + found.stationarity + found.complementarity, 1e-14);
  EXPECT_EQ(found.largest_multiplier, 4);
}

TEST_F(Judge, AcceptsAMaximumWithItsObjectiveNegated) {
  answer = {{2, 1}, {1}, {0, 0}, {0, 0}};
  const Assessment found = assess(box_file);
  EXPECT_DOUBLE_EQ(found.objective, -2);
  EXPECT_EQ(bench::verdict_on(0, found), Verdict::solved);
}

TEST_F(Judge, ViolationIsRelativeToTheGradientOrTheBound) {
  answer.x = {0, 2, 2};
  EXPECT_DOUBLE_EQ(assess().feasibility, 3.0 / 4);
  answer.x = {0, 0, 1.5};
  EXPECT_DOUBLE_EQ(assess().feasibility, 0.5 / 2);
}

TEST_F(Judge, WrongMultiplierBreaksStationarity) {
  answer.y = {5};
  EXPECT_NEAR(assess().stationarity, 1.6 / 6.4, 1e-10);
}

TEST_F(Judge, MultiplierOfAnInactiveBoundBreaksComplementarity) {
  answer.x[2] = 3;
  EXPECT_NEAR(assess().complementarity, 0.5, 1e-14);
  EXPECT_LT(assess().stationarity, 1e-14);
}

TEST_F(Judge, StationaryPointWithTheWrongSignIsAFalseSuccess) {
  // The farthest point of the disc: grad f = (-7.2, -9.6, 1) = 6 (-1.2, -1.6) + (0, 0, 1).
  answer.x = {-0.6, -0.8, 2};
  answer.y = {-6};
  const Assessment found = assess();
  EXPECT_LT(found.feasibility + found.stationarity, 1e-14);
  EXPECT_NEAR(found.complementarity, 1, 1e-14);
  EXPECT_EQ(bench::verdict_on(0, found), Verdict::false_success);
}

TEST_F(Judge, FixedVariableNeedsNoMultiplier) {
  answer.z_lower[2] = 0;
  EXPECT_NEAR(assess().stationarity, 1, 1e-14);
  EXPECT_LT(assess(write("fixed.nl", disc_with("2 2\nk", "4 2\nk"))).stationarity, 1e-14);
}

TEST_F(Judge, RoundingAllowanceFollowsTheHessianUpToItsCap) {
  // c (x - 1)^2 + x / 2 has gradient 1/2 and |H||x| = 2 c at x = 1.
  const auto stationarity = [&](const std::string& c) {
    const std::string objective = "o0\no2\nn" + c + "\no5\no0\nv0\nn-1\nn2\no2\nn0.5\nv0\n";
    return assess(write("steep.nl", unconstrained(1, objective, 0))).stationarity;
  };
  answer = {{1}, {}, {0}, {0}};
  EXPECT_NEAR(stationarity("1e7"), 0.5 - 2e-5, 1e-12);
  EXPECT_NEAR(stationarity("1e15"), 0.5 - 1e-3, 1e-12);
}

TEST_F(Judge, AnswerThatIsNotFiniteNeverPasses) {
  for (std::vector<double>* part : {&answer.x, &answer.y, &answer.z_lower, &answer.z_upper}) {
    const double right = part->front();
    for (const double wrong : {bench::not_known, HUGE_VAL}) {
      part->front() = wrong;
      EXPECT_EQ(bench::verdict_on(0, assess()), Verdict::false_success);
    }
    part->front() = right;
  }
}

TEST_F(Judge, PointWhereTheProblemIsUndefinedNeverPasses) {
  answer = {{-2, 3}, {1}, {0, 0}, {0, 0}};
  EXPECT_EQ(assess(box_file).stationarity, HUGE_VAL);
}

TEST_F(Judge, VerdictNeedsBothTheClaimAndTheResiduals) {
  EXPECT_EQ(bench::verdict_on(0, {0, 1e-5, 1e-5, 1e-5}), Verdict::solved);
  EXPECT_EQ(bench::verdict_on(6, {0, 0, 0, 0}), Verdict::solved);
  EXPECT_EQ(bench::verdict_on(1, {0, 0, 0, 0}), Verdict::acceptable);
  EXPECT_EQ(bench::verdict_on(-1, {0, 0, 0, 0}), Verdict::failed);
  EXPECT_EQ(bench::verdict_on(0, {0, 2e-5, 0, 0}), Verdict::inaccurate);
  EXPECT_EQ(bench::verdict_on(0, {0, 0, 1e-3, 0}), Verdict::inaccurate);
  EXPECT_EQ(bench::verdict_on(1, {0, 0, 0, 2e-3}), Verdict::false_success);
}

// Minimize cost'x over two variables without bounds, with one constraint row'x <= upper.
class LinearJudge : public ToolTest {
 protected:
  using Pair = std::array<double, 2>;

  Assessment assess(const Pair& x, double y) {
    std::ostringstream text;
    text << "g3 0 1 0\n 2 1 1 0 0\n 0 0\n 0 0\n 0 0 0\n 0 0 0 1\n 0 0 0 0 0\n 2 2\n 0 0\n 0 0 0 0 "
            "0\n"
         << "C0\nn0\nO0 0\nn0\nr\n1 " << upper << "\nb\n3\n"
         << (second_is_fixed ? "4 0" : "3") << "\nk1\n1\n"
         << "J0 2\n0 " << row[0] << "\n1 " << row[1] << "\nG0 2\n0 " << cost[0] << "\n1 " << cost[1]
         << '\n';
    nl::Model model(write("linear.nl", text.str()));
    return bench::assess(model, model.shape(), {{x[0], x[1]}, {y}, {0, 0}, {0, 0}});
  }

  Pair cost{};
  Pair row{};
  double upper = 0;
  bool second_is_fixed = false;  // At 0.
};

TEST_F(LinearJudge, SteepRowDoesNotHideItsViolation) {
  row = {1e8, 1};
  // Over the slope of 1e8 these violations would pass. The terms are only 0 + 0.5, and 30 + 10.
  EXPECT_DOUBLE_EQ(assess({0, 0.5}, 0).feasibility, 0.5);
  EXPECT_DOUBLE_EQ(assess({3e-7, -10}, 0).feasibility, 20.0 / 40);
}

TEST_F(LinearJudge, LargeTermsDoNotHideAViolationEither) {
  row = {2, -2};
  EXPECT_DOUBLE_EQ(assess({1e9 + 1, 1e9}, 0).feasibility, 2.0 / 2);
}

TEST_F(LinearJudge, LargeGradientEntryDoesNotHideTheOthers) {
  cost = {-1e8, 0.5};
  row = {1, 0};
  // The multiplier cancels the first entry, and the second is left over a unit of 1.
  EXPECT_DOUBLE_EQ(assess({0, 0}, 1e8).stationarity, 0.5);
  cost[1] = 30;
  row[1] = -1e-7;
  EXPECT_NEAR(assess({0, 0}, 1e8).stationarity, (30.0 - 10) / (30 + 10), 1e-11);
}

TEST_F(LinearJudge, LargeMultiplierDoesNotEnlargeTheUnit) {
  cost = {-4, 0};
  row = {1, 0};
  EXPECT_NEAR(assess({0, 0}, 1000).stationarity, 996.0 / 4, 1e-9);
}

TEST_F(LinearJudge, ComplementarityIsTheSmallerOfTheProductAndTheRelativeMeasure) {
  cost = {-8, 0};
  row = {1, 0};
  upper = 100;
  // At a distance of 10, the product is 10 y. The relative distance is 0.1, and u is 8.
  EXPECT_DOUBLE_EQ(assess({90, 0}, 2).complementarity, 0.1 * 2 / 8);
  EXPECT_DOUBLE_EQ(assess({90, 0}, 16).complementarity, 0.1);
  EXPECT_EQ(assess({100, 0}, 8).complementarity, 0);
  // In a steep row a small multiplier has a full share, and only the product is small.
  row = {1e6, 0};
  EXPECT_DOUBLE_EQ(assess({0, 0}, 8e-6).complementarity, 100 * 8e-6);
}

TEST_F(LinearJudge, MultiplierOfAMissingBoundCountsByItsShare) {
  cost = {-8, 0};
  row = {1, 0};
  EXPECT_DOUBLE_EQ(assess({0, 0}, -2).complementarity, 2.0 / 8);
  EXPECT_EQ(assess({-5, 0}, 0).complementarity, 0);
}

TEST_F(LinearJudge, FixedVariableGivesARowNoShare) {
  cost = {-8, 0};
  row = {1, 1000};
  EXPECT_DOUBLE_EQ(assess({0, 0}, -2).complementarity, 1);
  second_is_fixed = true;
  EXPECT_DOUBLE_EQ(assess({0, 0}, -2).complementarity, 2.0 / 8);
}

TEST(Verdict, OnRoundedValuesNeedsSuccessFeasibilityAndANearObjective) {
  EXPECT_EQ(bench::verdict_on_rounded(0, {100.09, 1e-4, 5, 5}, 100), Verdict::solved);
  EXPECT_EQ(bench::verdict_on_rounded(1, {-9e-4, 0, 0, 0}, 0), Verdict::acceptable);
  EXPECT_EQ(bench::verdict_on_rounded(3, {100, 0, 0, 0}, 100), Verdict::failed);
  EXPECT_EQ(bench::verdict_on_rounded(0, {100, 2e-4, 0, 0}, 100), Verdict::inaccurate);
  EXPECT_EQ(bench::verdict_on_rounded(0, {99.8, 0, 0, 0}, 100), Verdict::inaccurate);
  EXPECT_EQ(bench::verdict_on_rounded(0, {100, 0, 0, 0}, bench::not_known), Verdict::inaccurate);
}

TEST(Verdict, OnRoundedValuesIsFalseOnlyForALargeResidual) {
  EXPECT_EQ(bench::verdict_on_rounded(0, {101, 0.1, 0.1, 0.1}, 100), Verdict::inaccurate);
  EXPECT_EQ(bench::verdict_on_rounded(0, {101, 0, 0.2, 0}, 100), Verdict::false_success);
  EXPECT_EQ(bench::verdict_on_rounded(0, {101, 0, 0, 0.2}, 100), Verdict::false_success);
  // Without multipliers, only feasibility is known.
  EXPECT_EQ(bench::verdict_on_rounded(0, {101, 0}, 100), Verdict::inaccurate);
  EXPECT_EQ(bench::verdict_on_rounded(0, {100, 0.2}, 100), Verdict::false_success);
}

TEST(Verdict, WithoutMultipliersNeedsSuccessFeasibilityAndTheBestObjective) {
  EXPECT_EQ(bench::verdict_by_objective(0, {100.009, 1e-5}, 100), Verdict::solved);
  EXPECT_EQ(bench::verdict_by_objective(0, {100.011, 0}, 100), Verdict::inaccurate);
  EXPECT_EQ(bench::verdict_by_objective(0, {100, 0}, bench::not_known), Verdict::inaccurate);
  EXPECT_EQ(bench::verdict_by_objective(0, {99, 2e-3}, 100), Verdict::false_success);
  EXPECT_EQ(bench::verdict_by_objective(3, {100, 0}, 100), Verdict::failed);
}

TEST(Verdict, InfeasibleAtAFeasiblePointIsAFalseSuccess) {
  for (const auto& [feasibility, verdict] : {std::pair{1e-5, Verdict::false_success},
                                             {2e-5, Verdict::failed},
                                             {bench::not_known, Verdict::failed}}) {
    const Assessment found{100, feasibility, 5, 5};
    EXPECT_EQ(bench::verdict_on(2, found), verdict);
    EXPECT_EQ(bench::verdict_by_objective(2, found, 100), verdict);
    EXPECT_EQ(bench::verdict_on_rounded(2, found, 100), verdict);
  }
}

TEST(Verdict, OnAnInfeasibleProblemIsSolvedOnlyForInfeasibleAtAnInfeasiblePoint) {
  const auto verdict = [](int status, double feasibility) {
    return bench::verdict_if_infeasible(status, bench::verdict_on(status, {0, feasibility, 0, 0}));
  };
  EXPECT_EQ(verdict(2, 2e-5), Verdict::solved);
  EXPECT_EQ(verdict(2, 1e-5), Verdict::false_success);
  EXPECT_EQ(verdict(-2, 1), Verdict::failed);
  EXPECT_EQ(verdict(0, 0), Verdict::inaccurate);
  EXPECT_EQ(verdict(1, 0), Verdict::inaccurate);
  EXPECT_EQ(verdict(0, 2e-3), Verdict::false_success);
}

}  // namespace
}  // namespace weir::testing
