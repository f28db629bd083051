// Generated problems whose answer is known by construction.
#include "stress/generator.h"
#include "support/methods.h"

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(Planted);

// Without strict complementarity, x is only as accurate as the square root of the residuals.
TEST_P(Planted, SolutionsAreFoundThoughDegenerateRankDeficientOrBadlyScaled) {
  for (int seed = 0; seed < rounds(60); ++seed) {
    SCOPED_TRACE(seed);
    Generator generator(seed, !takes(GetParam(), classic("hs071")));
    Client client = client_for(generator.solvable(seed % 2 == 0 ? 0 : 4));
    const weir_status status = client.solve();
    ASSERT_TRUE(status == WEIR_OK || status == WEIR_ACCEPTABLE) << client.error();
    EXPECT_TRUE(is_kkt_point(client.problem, client.answer(), status == WEIR_OK ? 1e-8 : 1e-6));
    for (int j = 0; j < generator.n; ++j) EXPECT_NEAR(client.x[j], generator.solution[j], 1e-2);
  }
}

TEST_P(Planted, InfeasibilityIsReported) {
  for (int seed = 0; seed < rounds(20); ++seed) {
    SCOPED_TRACE(seed);
    Generator generator(seed, !takes(GetParam(), classic("hs071")));
    Client client = client_for(generator.infeasible());
    client.capture_log();
    EXPECT_EQ(client.solve(), WEIR_INFEASIBLE) << client.log;
  }
}

TEST_P(Planted, UnboundednessIsReported) {
  for (int seed = 0; seed < rounds(20); ++seed) {
    SCOPED_TRACE(seed);
    Generator generator(seed, !takes(GetParam(), classic("hs071")));
    EXPECT_EQ(client_for(generator.unbounded()).solve(), WEIR_UNBOUNDED);
  }
}

}  // namespace
}  // namespace weir::test
