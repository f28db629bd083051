#include "acceptance/filter_line_search.h"

#include <gtest/gtest.h>

#include <functional>

namespace weir {
namespace {

struct Scripted final : Trials {
  explicit Scripted(std::function<Measures(double)> measures) : along(std::move(measures)) {}

  Measures try_size(double size) override { return along(last_size = size); }
  std::optional<Measures> try_correction(int) override { return corrected; }
  bool take_trial() override { return true; }

  std::function<Measures(double)> along;
  std::optional<Measures> corrected;
  double last_size = 0;
};

class LineSearch : public testing::Test {
 protected:
  LineSearch() { search.reset(1, 100); }
  FilterLineSearch search;
};

TEST_F(LineSearch, AnObjectiveStepNeedsArmijoDecreaseAndLeavesTheFilterAlone) {
  Scripted trials([](double size) { return Measures{0, -size + 4 * size * size}; });
  const SearchResult result = search.search({.origin = {1e-6, 0}, .slope = -1}, trials);
  EXPECT_EQ(result.kind, StepKind::objective);
  EXPECT_LT(result.size, 0.25);
  EXPECT_TRUE(search.accepts({1e-6, 0}));
}

TEST_F(LineSearch, AViolationStepBarsItsOrigin) {
  Scripted trials([](double size) { return Measures{1 - size, size}; });
  const SearchResult result = search.search({.origin = {1, 0}, .slope = 1}, trials);
  EXPECT_EQ(result.kind, StepKind::violation);
  EXPECT_EQ(result.size, 1);
  EXPECT_FALSE(search.accepts({1, 0}));
}

// With an ascent direction, (18) is gamma_alpha * gamma_theta = 5e-7.
TEST_F(LineSearch, GivesUpAtTheMinimalStepSize) {
  Scripted trials([](double size) { return Measures{1 + size, size}; });
  EXPECT_FALSE(search.search({.origin = {1, 0}, .slope = 1}, trials).accepted);
  EXPECT_GE(trials.last_size, 5e-7);
  EXPECT_LT(trials.last_size, 5e-6);
}

TEST_F(LineSearch, ACorrectionSavesAFullStepThatRaisesBothMeasures) {
  Scripted trials([](double size) { return Measures{size * size, 2 * size * size - size}; });
  trials.corrected = {1e-3, -0.5};
  const SearchResult result = search.search({.origin = {0, 0}, .slope = -1}, trials);
  EXPECT_EQ(result.kind, StepKind::corrected_objective);
  EXPECT_EQ(result.size, 1);
}

TEST_F(LineSearch, AZeroStepAtAnInfeasiblePointCallsForRestoration) {
  Scripted trials([](double) { return Measures{1, 0}; });
  EXPECT_FALSE(search.search({.origin = {1, 0}, .step_length = 0}, trials).accepted);
}

}  // namespace
}  // namespace weir
