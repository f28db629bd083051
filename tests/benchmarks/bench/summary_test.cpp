#include "bench/summary.h"

#include "bench/profile.h"
#include "tools/support/fixture.h"

namespace weir::testing {
namespace {

using bench::Verdict;

bench::Measurement run_of(Verdict verdict, int evaluations, double seconds, double objective) {
  bench::Measurement run;
  run.verdict = verdict;
  run.counts.objective = 1;
  run.counts.constraints = evaluations;
  run.seconds = seconds;
  run.assessment.objective = objective;
  return run;
}

bench::Results sample() {
  return {{"a", "b", "c"},
          {{"new",
            {run_of(Verdict::solved, 10, 1, 5), run_of(Verdict::acceptable, 10, 1, 1),
             run_of(Verdict::false_success, 1, 1, -9)}},
           {"old",
            {run_of(Verdict::solved, 20, 10, 5.000001), run_of(Verdict::solved, 80, 1000, 2),
             run_of(Verdict::solved, 7, 1, 0)}}}};
}

TEST(Summary, RatiosAreGeometricMeansOverWhatBothSolve) {
  const std::string text = bench::summarize(sample(), {});
  EXPECT_TRUE(has(text, "new / old, over the 2 problems"));
  EXPECT_EQ(words_after(text, "evaluations"), Words{"0.25"});
  EXPECT_EQ(words_after(text, "time"), Words{"0.01"});
}

TEST(Summary, NamesFailuresAndWhoEndsLower) {
  const std::string text = bench::summarize(sample(), {});
  EXPECT_EQ(words_after(text, "solved"), (Words{"2", "of", "3"}));
  EXPECT_EQ(words_after(text, "of these only acceptable"), (Words{"1:", "b"}));
  EXPECT_EQ(words_after(text, "false successes"), (Words{"1:", "c"}));
  EXPECT_EQ(words_after(text, "new ends lower"), (Words{"1:", "b"}));
  EXPECT_EQ(words_after(text, "old ends lower"), Words{"0"});
}

TEST(Summary, OnlyASolvedProblemReachesTheBestObjective) {
  const bench::Reference reference{{{"a", 5}, {"b", 0.5}, {"c", 0}}, {}};
  EXPECT_EQ(words_after(bench::summarize(sample(), reference), "reached best_objective"),
            (Words{"1", "of", "3"}));
}

TEST(Profile, FactorsAreOverTheBestSolverThatSolved) {
  EXPECT_EQ(bench::performance_factors(sample(), bench::evaluations_of),
            (std::vector<std::vector<double>>{{1, 1}, {1, 2, 8}}));
}

TEST(Profile, LabelStaysText) {
  bench::Results results = sample();
  results.solvers[0].label = "<b>&";
  EXPECT_TRUE(has(bench::draw_profile(results, bench::seconds_of, "time"),
                  ">&#60;b&#62;&#38; (solves 2 of 3)</text>"));
}

TEST(Table, NameStaysOneCellOfText) {
  EXPECT_TRUE(bench::table_row("=1+1", "a\tb", 0, {}).starts_with("'=1+1\ta?b\t"));
}

TEST(Summary, CountsAreMeansOverTheSeeds) {
  bench::Results results = sample();
  results.names = {"a", "a", "a"};
  results.seeds = 3;
  const std::string text = bench::summarize(results, {});
  EXPECT_EQ(words_after(text, "solved"), (Words{"0.7", "of", "1"}));
  EXPECT_EQ(words_after(text, "false successes"), (Words{"0.3:", "a#3"}));
}

TEST(Summary, GivesEachSeedsCountsAndTheRunsCalledInfeasible) {
  bench::Results results = sample();
  results.names = {"a", "a", "a"};
  results.seeds = 3;
  bench::Measurement& second = results.solvers[0].measurements[1];
  second.verdict = Verdict::failed;
  second.status = 2;
  const std::string text = bench::summarize(results, {});
  EXPECT_EQ(words_after(text, "called infeasible"), (Words{"0.3:", "a#2"}));
  EXPECT_EQ(words_after(text, "by seed: solved"), (Words{"1", "0", "0"}));
  EXPECT_EQ(words_after(text, "by seed: false successes"), (Words{"0", "0", "1"}));
  EXPECT_EQ(words_after(text, "by seed: called infeasible"), (Words{"0", "1", "0"}));
}

TEST(Table, EvaluationsCanBeTheObjectiveCallsAlone) {
  bench::Measurement run = run_of(Verdict::solved, 10, 1, 0);
  run.counts.objective = 4;
  EXPECT_EQ(bench::evaluations_of(run), 10);
  run.counts_objective_only = true;
  EXPECT_EQ(bench::evaluations_of(run), 4);
}

TEST(Summary, TimeIsComparedWithTheCallbacksOfSolvedProblems) {
  bench::Results results = sample();
  std::vector<bench::Measurement>& runs = results.solvers[0].measurements;
  runs[0].callback_seconds = 0.5;
  runs[1].callback_seconds = 0.125;
  runs[2].callback_seconds = 1;
  EXPECT_EQ(words_after(bench::summarize(results, {}), "total / callback time"), Words{"4"});
}

TEST(Table, EvaluationsAreTheMostCallsOfAnyCallbackButTheHessian) {
  using bench::Counts;
  for (const auto most :
       {&Counts::objective, &Counts::constraints, &Counts::gradient, &Counts::jacobian}) {
    bench::Measurement run;
    run.counts = {.objective = 2, .gradient = 3, .constraints = 4, .jacobian = 5, .hessian = 99};
    run.counts.*most = 9;
    EXPECT_EQ(bench::evaluations_of(run), 9);
  }
}

// Beside the peer's 10 evaluations, slow means more than 3 * 10 + 20. Only b is: the peer does not
// solve c, and d is not solved.
TEST(Summary, NamesWhatTakesOverThreeTimesThePeersEvaluationsPlusTwenty) {
  const auto solved = [](int evaluations) { return run_of(Verdict::solved, evaluations, 1, 0); };
  const auto failed = [](int evaluations) { return run_of(Verdict::failed, evaluations, 1, 0); };
  const bench::Results results{{"a", "b", "c", "d"},
                               {{"new", {solved(50), solved(51), solved(99), failed(99)}},
                                {"peer", {solved(10), solved(10), failed(10), solved(10)}}}};
  const bench::Reference reference{{}, {{"x_evaluations", {{"a", 10}, {"b", 10}, {"d", 10}}}}};
  const std::string text = bench::summarize(results, reference);
  EXPECT_EQ(words_after(text, "slow"), (Words{"1:", "b"}));
  EXPECT_EQ(words_after(text, "of these slow"), (Words{"1:", "b"}));
}

TEST(Summary, NobodyEndsLowerOnAnInfeasibleProblem) {
  bench::Results results = sample();
  for (bench::SolverResults& solver : results.solvers) solver.measurements[1].status = 2;
  EXPECT_EQ(words_after(bench::summarize(results, {}), "new ends lower"), Words{"0"});
}

}  // namespace
}  // namespace weir::testing
