// Requests, as the caller's callbacks see them. The letters are those of RecordedCubic.
#include <gtest/gtest.h>

#include "evaluation/evaluated_problem.h"
#include "evaluation/recorded_cubic.h"

namespace weir::test::requests {
namespace {

constexpr Quantities everything{true, true, true, true, true};
constexpr double objective_factor = 2;

class Requests : public testing::Test {
 protected:
  Answer ask(View x, Quantities wanted) {
    Answer found;
    callbacks.answer({{&x, 1}, wanted, objective_factor, multipliers}, [&](int, Answer answer) {
      found = answer;
      return true;
    });
    return found;
  }

  void begin_again() {
    cubic = {};
    callbacks.begin_solve(model.host, &cubic);
  }

  const Vector here{2, 3};
  const Vector there{1, 4};
  const Vector multipliers{5, 7};
  RecordedCubic cubic;
  EvaluatedProblem model{RecordedCubic::problem(), &cubic};
  Callbacks& callbacks = model.caller.callbacks;
};

std::string letters_of(const Answer& answer) {
  std::string letters;
  if (answer.objective != nullptr) letters += 'f';
  if (answer.constraints != nullptr) letters += 'g';
  if (answer.gradient != nullptr) letters += 'd';
  if (answer.jacobian != nullptr) letters += 'J';
  if (answer.hessian != nullptr) letters += 'H';
  return letters;
}

// The status that interrupts the task, or optimal if none does.
Status interruption_of(auto task) {
  try {
    task();
  } catch (const Interruption& interruption) {
    return interruption.status();
  }
  return Status::optimal;
}

TEST_F(Requests, GiveTheCallersValues) {
  const Answer answer = ask(here, everything);
  ASSERT_EQ(letters_of(answer), "fgdJH");
  EXPECT_EQ(*answer.objective, Vector{12});
  EXPECT_EQ(*answer.constraints, (Vector{6, 31}));
  EXPECT_EQ(*answer.gradient, (Vector{12, 4}));
  EXPECT_EQ(*answer.jacobian, (Vector{3, 2, 4, 27}));
  // 2 [6 4; 4 0] + 5 [0 1; 1 0] + 7 [2 0; 0 18]
  EXPECT_EQ(*answer.hessian, (Vector{26, 13, 13, 126}));
}

TEST_F(Requests, GoInOrderUntilThePointIsOfNoUse) {
  constexpr double nan = RecordedCubic::not_a_number;
  const struct {
    const char* name;
    Quantities wanted;
    RecordedCubic::Fault fault;
    const char* called;
    const char* answered;
  } table[] = {
      {"nothing", {}, {}, "", ""},
      {"everything", everything, {}, "fgdJH", "fgdJH"},
      {"values", {.objective = true, .constraints = true}, {}, "fg", "fg"},
      {"slopes", {.gradient = true, .jacobian = true}, {}, "dJ", "dJ"},
      {"the Hessian alone", {.hessian = true}, {}, "H", "H"},
      {"objective refused", everything, {'f'}, "f", ""},
      {"constraints refused", everything, {'g'}, "fg", "f"},
      {"gradient refused", everything, {'d'}, "fgd", "fg"},
      {"Jacobian refused", everything, {'J'}, "fgdJ", "fgd"},
      {"Hessian refused", everything, {'H'}, "fgdJH", "fgdJ"},
      {"objective NaN", everything, {'f', 0, nan}, "f", "f"},
      {"objective infinite", everything, {'f', 0, -infinity}, "f", "f"},
      {"a NaN in a row is for the evaluator to find", everything, {'g', 1, nan}, "fgdJH", "fgdJH"},
      {"a fault in what is not wanted", {.constraints = true}, {'f'}, "g", "g"},
  };
  for (const auto& row : table) {
    SCOPED_TRACE(row.name);
    begin_again();
    cubic.fault = row.fault;
    EXPECT_EQ(letters_of(ask(here, row.wanted)), row.answered);
    EXPECT_EQ(cubic.calls, row.called);
  }
}

TEST_F(Requests, OfSeveralPointsAreAnsweredPointByPoint) {
  const View points[] = {here, there, here};
  std::vector<int> indices;
  Vector objectives;
  EXPECT_TRUE(callbacks.answer({points, {.objective = true, .constraints = true}},
                               [&](int k, const Answer& answer) {
                                 indices.push_back(k);
                                 objectives.push_back(answer.objective->front());
                                 return true;
                               }));
  EXPECT_EQ(indices, (std::vector{0, 1, 2}));
  EXPECT_EQ(objectives, (Vector{12, 4, 12}));
  EXPECT_EQ(cubic.calls, "fgfgfg");
  EXPECT_EQ(cubic.points, (std::vector{here, here, there, there, here, here}));
}

TEST_F(Requests, OfSeveralPointsEndWhenTheTakerHasEnough) {
  const View points[] = {here, there, here};
  EXPECT_FALSE(
      callbacks.answer({points, {.objective = true}}, [](int k, Answer) { return k == 0; }));
  EXPECT_EQ(cubic.points, (std::vector{here, there}));
}

TEST_F(Requests, OfSeveralPointsGoOnAfterARefusal) {
  const View points[] = {here, there};
  std::vector<std::string> answers;
  cubic.fault = {'f'};
  EXPECT_TRUE(
      callbacks.answer({points, {.objective = true, .constraints = true}}, [&](int, Answer answer) {
        answers.push_back(letters_of(answer));
        cubic.fault = {};
        return true;
      }));
  EXPECT_EQ(answers, (std::vector<std::string>{"", "fg"}));
}

TEST_F(Requests, AreCountedByCallback) {
  ask(here, everything);
  ask(there, {true, true, true, true, false});
  ask(here, {true, true, true, false, false});
  ask(there, {true, true, false, false, false});
  cubic.fault = {'f'};
  ask(here, everything);
  const EvaluationCounts& counts = callbacks.counts();
  EXPECT_EQ(counts.calls[Quantity::objective], 5) << "a refusal is a call too";
  EXPECT_EQ(counts.calls[Quantity::constraints], 4);
  EXPECT_EQ(counts.calls[Quantity::gradient], 3);
  EXPECT_EQ(counts.calls[Quantity::jacobian], 2);
  EXPECT_EQ(counts.calls[Quantity::hessian], 1);
}

TEST_F(Requests, AskNoCallbackTheSameTwiceInARow) {
  ask(here, everything);
  EXPECT_EQ(letters_of(ask(here, everything)), "fgdJH");
  EXPECT_EQ(cubic.calls, "fgdJH");
  callbacks.objective(there);
  EXPECT_EQ(*callbacks.gradient(here), (Vector{12, 4}));
  EXPECT_EQ(cubic.calls, "fgdJHf") << "each callback has its own cache";
  EXPECT_EQ(callbacks.counts().calls[Quantity::gradient], 1);
}

TEST_F(Requests, RememberARefusal) {
  cubic.fault = {'f'};
  EXPECT_EQ(callbacks.objective(here), nullptr);
  cubic.fault = {};
  EXPECT_EQ(callbacks.objective(here), nullptr);
  EXPECT_EQ(cubic.calls, "f");
  EXPECT_NE(callbacks.objective(there), nullptr);
}

TEST_F(Requests, OfANewSolveOweNothingToTheLast) {
  callbacks.objective(here);
  begin_again();
  EXPECT_EQ(callbacks.counts().calls[Quantity::objective], 0);
  callbacks.objective(here);
  EXPECT_EQ(cubic.new_xs, std::vector{1});
}

TEST_F(Requests, CallAPointNewIfTheLastCallOfAnyCallbackHadAnother) {
  callbacks.objective(here);
  callbacks.constraints(here);
  callbacks.objective(there);
  callbacks.constraints(here);  // from the cache, so the caller is still at the other point
  callbacks.gradient(here);
  callbacks.jacobian(here);
  EXPECT_EQ(cubic.calls, "fgfdJ");
  EXPECT_EQ(cubic.new_xs, (std::vector{1, 0, 1, 1, 0}));
}

TEST_F(Requests, ForAHessianDifferByPointFactorAndMultipliers) {
  const Vector others{5, 8};
  callbacks.hessian(here, 1, multipliers);
  callbacks.hessian(here, 1, multipliers);
  EXPECT_EQ(cubic.calls, "H");
  callbacks.hessian(here, 0, multipliers);
  callbacks.hessian(here, 0, others);
  callbacks.hessian(there, 0, others);
  EXPECT_EQ(cubic.new_xs, (std::vector{1, 0, 0, 1}));
  EXPECT_EQ(cubic.new_multipliers, (std::vector{1, 0, 1, 0}));
}

TEST_F(Requests, BeyondMaxEvaluationsAreInterruptedUnlessCachedOrForDerivatives) {
  model.stated.options.max_evaluations = 1;
  ask(here, everything);
  EXPECT_EQ(interruption_of([&] { callbacks.objective(there); }), Status::evaluation_limit);
  EXPECT_EQ(interruption_of([&] { callbacks.constraints(there); }), Status::evaluation_limit);
  EXPECT_EQ(*callbacks.objective(here), Vector{12});
  EXPECT_EQ(letters_of(ask(there, {.gradient = true, .jacobian = true, .hessian = true})), "dJH");
  EXPECT_EQ(cubic.calls, "fgdJHdJH");
  EXPECT_EQ(callbacks.counts().calls[Quantity::objective], 1);
}

TEST_F(Requests, AfterAStopReachNoCallback) {
  model.limits.request_stop();
  EXPECT_EQ(interruption_of([&] { ask(here, everything); }), Status::stopped);
  EXPECT_EQ(cubic.calls, "");
}

}  // namespace
}  // namespace weir::test::requests
