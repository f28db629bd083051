// The drop-in's view of the current iterate.
#include "ipopt/client.h"

namespace weir::test {
namespace {

// min 3 x subject to 2 x >= 4, from x = 1: the row is short by 2, and ends with y = -3/2.
TEST(DropInIterate, IsGivenInTheCallersUnitsAndInTheScaledOnes) {
  struct Watcher : IpoptClient {
    using IpoptClient::IpoptClient;
    std::vector<Numbers> seen;  // x, g, y, violation, gradient; unscaled and scaled in turn
  } client({.objective = [](X x) { return 3 * x(1); },
            .rows = {{4, [](X x) { return 2 * x(1); }, infinity}},
            .start = {1}});
  const double variable = 2;
  const double row = 8;
  ASSERT_EQ(SetIpoptProblemScaling(client.handle, 4, &variable, &row), TRUE);
  AddIpoptStrOption(client.handle, "nlp_scaling_method", "user-scaling");
  SetIntermediateCallback(client.handle, [](int, int, double, double, double, double, double,
                                            double, double, double, int, void* data) {
    auto* self = static_cast<Watcher*>(static_cast<Functions*>(data));
    for (const bool scaled : {false, true}) {
      double* v = self->seen.emplace_back(5).data();
      EXPECT_EQ(GetIpoptCurrentIterate(self->handle, with_junk(scaled), 1, v, nullptr, nullptr, 1,
                                       v + 1, v + 2),
                TRUE);
      GetIpoptCurrentViolations(self->handle, scaled, 1, nullptr, nullptr, nullptr, nullptr, v + 4,
                                1, v + 3, nullptr);
      EXPECT_EQ(
          GetIpoptCurrentIterate(self->handle, scaled, 2, v, nullptr, nullptr, 0, nullptr, nullptr),
          FALSE);
    }
    return TRUE;
  });
  ASSERT_EQ(client.solve(), Solve_Succeeded);
  EXPECT_EQ(client.seen[0], (Numbers{1, 2, 0, 2, 3}));
  EXPECT_EQ(client.seen[1], (Numbers{2, 16, 0, 16, 6}));
  EXPECT_NEAR(client.seen.rbegin()[1][2], -1.5, 1e-7);
  EXPECT_NEAR(client.seen.back()[2], -0.75, 1e-7);
  double x = 0;
  EXPECT_EQ(
      GetIpoptCurrentIterate(client.handle, FALSE, 1, &x, nullptr, nullptr, 1, nullptr, nullptr),
      FALSE);
}

}  // namespace
}  // namespace weir::test
