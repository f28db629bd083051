// Every method on every classic problem, at default options.
#include "problems/library.h"
#include "support/methods.h"

namespace weir::test {
namespace {

class Classic : public testing::TestWithParam<std::tuple<std::string, std::string>> {
 protected:
  static const std::string& method() { return std::get<0>(GetParam()); }
  static const Problem& problem() { return classic(std::get<1>(GetParam())); }
};

std::vector<Classic::ParamType> cases() {
  std::vector<Classic::ParamType> all;
  for (const std::string& method : all_methods()) {
    for (const Problem& problem : classic_problems()) {
      if (takes(method, problem)) all.emplace_back(method, problem.name);
    }
  }
  return all;
}

INSTANTIATE_TEST_SUITE_P(, Classic, testing::ValuesIn(cases()), [](const auto& each) {
  return as_test_name(std::get<0>(each.param)) + "_" + std::get<1>(each.param);
});

TEST_P(Classic, ReachesThePublishedOptimum) {
  EXPECT_TRUE(Client(problem(), {}, method()).solves());
}

TEST_P(Classic, ReachesItWithoutAHessian) {
  EXPECT_TRUE(Client(problem(), {.hessian = false}, method()).solves());
}

TEST_P(Classic, ReachesItByMaximizingTheNegative) {
  Problem negative = problem();
  negative.objective = [](X x) { return -problem().objective(x); };
  negative.maximize = true;
  negative.optimum = -negative.optimum;
  EXPECT_TRUE(Client(negative, {}, method()).solves());
}

}  // namespace
}  // namespace weir::test
