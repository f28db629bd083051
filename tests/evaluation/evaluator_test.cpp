// The evaluator on RecordedCubic, mostly at x = (2, 3), where
//
//     f = 12,  grad f = (12, 4),  g = (6, 31),  J = [3 2; 4 27],
//     and the Hessians of f, g0 and g1 are [6 4; 4 0], [0 1; 1 0] and [2 0; 0 18].
//
// Scaling factors are powers of two, so scaled values are exact.
#include <gtest/gtest.h>

#include "evaluation/evaluated_problem.h"
#include "evaluation/recorded_cubic.h"

namespace weir::test::evaluations {
namespace {

constexpr double lowest = RecordedCubic::lowest;
constexpr double highest = RecordedCubic::highest;

Problem without_derivatives() {
  Problem problem = RecordedCubic::problem();
  problem.gradient = nullptr;
  problem.jacobian = nullptr;
  problem.hessian = nullptr;
  return problem;
}

class Evaluations : public testing::Test {
 protected:
  const Vector here{2, 3};
  const Scaling scaling{0.5, {4, 0.5, 8, 0.25}};
  RecordedCubic cubic;
  EvaluatedProblem model{RecordedCubic::problem(), &cubic};
  Evaluator& evaluator = model.evaluator;

  // In the units of `scaling`.
  static void expect_scaled_values(const Point& point) {
    EXPECT_EQ(point.objective, 12 * 0.5);
    EXPECT_EQ(point.values, (Vector{2 * 4, 3 * 0.5, 6 * 8, 31 * 0.25}));
    EXPECT_EQ(point.violation, (6 - 4) * 8 + (32 - 31) * 0.25);
    EXPECT_EQ(point.gradient, (Vector{12 * 0.5 / 4, 4 * 0.5 / 0.5}));
    EXPECT_EQ(point.jacobian.values,
              (Vector{3 * 8.0 / 4, 2 * 8 / 0.5, 4 * 0.25 / 4, 27 * 0.25 / 0.5}));
  }
};

TEST_F(Evaluations, GiveValuesViolationAndDerivatives) {
  Iterate point = model.iterate_at(here);
  ASSERT_TRUE(evaluator.evaluate_with_derivatives(point));
  EXPECT_EQ(cubic.calls, "fgdJ");
  EXPECT_EQ(point.objective, 12);
  EXPECT_EQ(point.values, (Vector{2, 3, 6, 31}));
  EXPECT_EQ(point.violation, (6 - 4) + (32 - 31));
  EXPECT_EQ(point.gradient, (Vector{12, 4}));
  EXPECT_EQ(point.jacobian.values, (Vector{3, 2, 4, 27}));
}

TEST_F(Evaluations, AreScaledByTheChainRule) {
  model.scaled.set_scaling(scaling);
  Iterate point = model.iterate_at(here);
  ASSERT_TRUE(evaluator.evaluate_with_derivatives(point));
  expect_scaled_values(point);
  for (const Vector& seen : cubic.points) EXPECT_EQ(seen, here);
}

TEST_F(Evaluations, AreConvertedToANewScalingWithoutACall) {
  const Scaling old = model.scaled.scaling();
  Iterate point = model.iterate_at(here);
  ASSERT_TRUE(evaluator.evaluate_with_derivatives(point));
  model.scaled.set_scaling(scaling);
  evaluator.convert(old, point);
  expect_scaled_values(point);
  EXPECT_EQ(cubic.calls, "fgdJ");
}

TEST_F(Evaluations, OfTheHessianAreScaledByTheChainRule) {
  constexpr double objective_weight = 3;
  model.scaled.set_scaling(scaling);
  Iterate point = model.iterate_at(here);
  ASSERT_TRUE(model.hessians.evaluate(point, Vector{0, 0, 5, 7}, objective_weight));
  constexpr double of_f = objective_weight * 0.5;
  constexpr double of_g0 = 5 * 8;
  constexpr double of_g1 = 7 * 0.25;
  EXPECT_EQ(point.hessian.lower.values,
            (Vector{(6 * of_f + 2 * of_g1) / (4 * 4), (4 * of_f + of_g0) / (4 * 0.5),
                    18 * of_g1 / (0.5 * 0.5)}));
  EXPECT_TRUE(point.hessian.is_exact);
}

TEST_F(Evaluations, OfAMaximizationAreNegated) {
  model.stated.options.maximize = true;
  model.scaled.begin_solve();
  Iterate point = model.iterate_at(here);
  ASSERT_TRUE(evaluator.evaluate_with_derivatives(point));
  ASSERT_TRUE(model.hessians.evaluate(point, Vector(model.scaled.size())));
  EXPECT_EQ(point.objective, -12);
  EXPECT_EQ(point.gradient, (Vector{-12, -4}));
  EXPECT_EQ(point.hessian.lower.values, (Vector{-6, -4, 0}));
}

TEST_F(Evaluations, GiveAFixedVariableItsValueAndKeepItsSlopesApart) {
  Problem problem = RecordedCubic::problem();
  problem.set_bounds(0, 1, here.data(), here.data());
  EvaluatedProblem fixed(problem, &cubic);
  Iterate point = fixed.iterate_at(here);
  ASSERT_TRUE(fixed.evaluator.evaluate_with_derivatives(point));
  EXPECT_EQ(point.values, (Vector{3, 6, 31}));
  EXPECT_EQ(point.gradient, Vector{4});
  EXPECT_EQ(point.fixed_gradient, Vector{12});
  EXPECT_EQ(point.jacobian.values, (Vector{2, 27}));
  EXPECT_EQ(point.fixed_jacobian.values, (Vector{3, 4}));
}

TEST_F(Evaluations, OfProbesAndRowsAskOnlyForWhatTheyNeed) {
  Iterate probe = model.iterate_at({1, 1});
  ASSERT_TRUE(evaluator.probe(probe));
  EXPECT_EQ(cubic.calls, "dJ");
  Iterate point = model.iterate_at(here);
  ASSERT_TRUE(evaluator.evaluate_rows(point));
  EXPECT_EQ(cubic.calls, "dJgJ");
  EXPECT_EQ(point.gradient, (Vector{0, 0}));
  EXPECT_EQ(point.jacobian.values, (Vector{3, 2, 4, 27}));
}

TEST_F(Evaluations, MoveAPointInsideItsBounds) {
  model.scaled.set_scaling(scaling);
  Iterate point = model.iterate_at({lowest - 1, highest + 1});
  Iterate probe = model.iterate_at({highest + 1, lowest - 1});
  ASSERT_TRUE(evaluator.evaluate(point));
  ASSERT_TRUE(evaluator.probe(probe));
  EXPECT_EQ(cubic.points,
            (std::vector<Vector>{
                {lowest, highest}, {lowest, highest}, {highest, lowest}, {highest, lowest}}));
  EXPECT_EQ(point.values[1], highest * scaling.factors[1]);
}

TEST_F(Evaluations, ShowNoCallbackAPointThatIsNotFinite) {
  for (const double value : {RecordedCubic::not_a_number, infinity}) {
    Iterate point = model.iterate_at({1, value});
    EXPECT_FALSE(evaluator.evaluate(point));
    EXPECT_FALSE(evaluator.probe(point));
    EXPECT_FALSE(evaluator.evaluate_rows(point));
  }
  EXPECT_EQ(cubic.calls, "");
}

// Differentiates by both formulas of the present order.
void expect_true_slopes(EvaluatedProblem& model, const Vector& x, double tolerance) {
  const Vector gradient{2 * x[0] * x[1], x[0] * x[0]};
  const Vector jacobian{x[1], x[0], 2 * x[0], 3 * x[1] * x[1]};
  Iterate point = model.iterate_at(x);
  for (const bool again : {false, true}) {
    ASSERT_TRUE(again ? model.evaluator.differentiate_again(point)
                      : model.evaluator.evaluate_with_derivatives(point));
    for (int j = 0; j < length(gradient); ++j)
      EXPECT_NEAR(point.gradient[j], gradient[j], tolerance);
    for (int k = 0; k < length(jacobian); ++k)
      EXPECT_NEAR(point.jacobian.values[k], jacobian[k], tolerance);
  }
}

TEST_F(Evaluations, ByDifferencesAreAccurateAndStayWithinTheBounds) {
  // The errors are about epsilon^(1/2) and epsilon^(2/3) of values that reach 150.
  constexpr double first_order_error = 1e-4;
  constexpr double second_order_error = 1e-7;
  constexpr double gap = 1e-9;  // less than any step
  for (const Vector& x : {here, Vector{lowest, highest}, Vector{highest, lowest},
                          Vector{highest - gap, lowest + gap}}) {
    SCOPED_TRACE(testing::PrintToString(x));
    EvaluatedProblem differenced(without_derivatives(), &cubic);
    expect_true_slopes(differenced, x, first_order_error);
    ASSERT_TRUE(differenced.evaluator.refine_differences());
    expect_true_slopes(differenced, x, second_order_error);
    EXPECT_FALSE(differenced.evaluator.refine_differences());
  }
  for (const Vector& seen : cubic.points) {
    EXPECT_GE(std::ranges::min(seen), lowest);
    EXPECT_LE(std::ranges::max(seen), highest);
  }
}

TEST_F(Evaluations, ByDifferencesStayWithinBoundsThatAreCloserThanAStep) {
  constexpr double width = 1e-9;
  constexpr double rounding_error = 1e-3;  // 31 epsilon / width, with room to spare
  const Vector upper{here[0] + width, here[1] + width};
  Problem problem = without_derivatives();
  problem.set_bounds(0, problem.n, here.data(), upper.data());
  EvaluatedProblem narrow(problem, &cubic);
  expect_true_slopes(narrow, here, rounding_error);
  narrow.evaluator.refine_differences();
  expect_true_slopes(narrow, here, rounding_error);
  for (const Vector& seen : cubic.points) {
    for (int j = 0; j < problem.n; ++j) EXPECT_TRUE(here[j] <= seen[j] && seen[j] <= upper[j]);
  }
}

TEST_F(Evaluations, ByDifferencesCountTowardsMaxEvaluations) {
  Problem problem = without_derivatives();
  problem.options.max_evaluations = problem.n;  // one less than a value and its differences take
  EvaluatedProblem differenced(problem, &cubic);
  Iterate point = differenced.iterate_at(here);
  ASSERT_TRUE(differenced.evaluator.evaluate(point));
  EXPECT_THROW(differenced.evaluator.differentiate(point), Interruption);
  EXPECT_EQ(std::ranges::count(cubic.calls, 'f'), problem.n);
}

TEST_F(Evaluations, ThatFailNameTheCallbackAndTheEntry) {
  constexpr double nan = RecordedCubic::not_a_number;
  const struct {
    RecordedCubic::Fault fault;
    const char* message;
  } table[] = {
      {{'f'}, "the objective callback returned 0"},
      {{'g'}, "the constraints callback returned 0"},
      {{'d'}, "the gradient callback returned 0"},
      {{'J'}, "the Jacobian callback returned 0"},
      {{'H'}, "the Hessian callback returned 0"},
      {{'f', 0, nan}, "the objective callback gave NaN"},
      {{'f', 0, -infinity}, "the objective callback gave infinity"},
      {{'g', 1, nan}, "the constraints callback gave NaN for constraint 1"},
      {{'d', 1, infinity}, "the gradient callback gave infinity for variable 1"},
      {{'J', 2, nan}, "the Jacobian callback gave NaN for constraint 1 and variable 0"},
      {{'H', 2, nan}, "the Hessian callback gave NaN for variable 1 and variable 0"},
  };
  for (const auto& row : table) {
    cubic.fault = row.fault;
    EvaluatedProblem failing(RecordedCubic::problem(), &cubic);
    Iterate point = failing.iterate_at(here);
    EXPECT_FALSE(failing.evaluator.evaluate_with_derivatives(point) &&
                 failing.hessians.evaluate(point, Vector(failing.scaled.size())));
    EXPECT_EQ(failing.evaluator.last_failure(), row.message);
    EXPECT_FALSE(point.hessian.is_exact);
  }
}

TEST_F(Evaluations, ThatFailCountEntriesAsTheCallerDoes) {
  model.stated.options.index_base = 1;
  cubic.fault = {'g', 1, infinity};
  Iterate point = model.iterate_at(here);
  EXPECT_FALSE(evaluator.evaluate(point));
  EXPECT_EQ(evaluator.last_failure(), "the constraints callback gave infinity for constraint 2");
}

TEST_F(Evaluations, ThatFailInADifferenceSaySo) {
  EvaluatedProblem differenced(without_derivatives(), &cubic);
  Iterate point = differenced.iterate_at(here);
  ASSERT_TRUE(differenced.evaluator.evaluate(point));
  cubic.fault = {'g'};
  EXPECT_FALSE(differenced.evaluator.differentiate(point));
  const std::string_view message = differenced.evaluator.last_failure();
  EXPECT_TRUE(
      message.ends_with("constraints callback failed in the finite differences for variable 0"))
      << message;
}

TEST_F(Evaluations, LeaveOtherIteratesAlone) {
  const Vector no_multipliers(model.scaled.size());
  Iterate first = model.iterate_at(here);
  Iterate second = model.iterate_at({1, 4});
  for (Iterate* each : {&first, &second}) {
    ASSERT_TRUE(evaluator.evaluate_with_derivatives(*each));
    ASSERT_TRUE(model.hessians.evaluate(*each, no_multipliers));
  }
  EXPECT_EQ(second.hessian.lower.values, (Vector{8, 2, 0}));
  cubic.fault = {'H', 0, RecordedCubic::not_a_number};
  EXPECT_FALSE(model.hessians.evaluate(second, no_multipliers, 2));
  EXPECT_FALSE(second.hessian.is_exact);

  EXPECT_EQ(first.gradient, (Vector{12, 4}));
  EXPECT_EQ(first.hessian.lower.values, (Vector{6, 4, 0}));
  EXPECT_TRUE(first.hessian.is_exact);

  first.move_to(second);
  EXPECT_EQ(first.gradient, (Vector{8, 1}));
  EXPECT_EQ(first.hessian.lower.values, (Vector{6, 4, 0})) << "it stays, as an estimate";
}

}  // namespace
}  // namespace weir::test::evaluations
