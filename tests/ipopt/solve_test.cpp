// Creating and solving through the drop-in.
#include "ipopt/client.h"

namespace weir::test {
namespace {

TEST(DropIn, TakesTheSameStepsAsTheLibrary) {
  for (const std::string& method : words_of("method")) {
    for (const char* name : {"hs071", "rosenbrock"}) {
      if (!takes(method, classic(name))) continue;
      for (const Layout& layout : {Layout{}, {.base = 1}, {.hessian = false}}) {
        Client direct(classic(name), layout, method);
        ASSERT_TRUE(direct.solves());
        IpoptClient client(classic(name), layout);
        ASSERT_EQ(AddIpoptStrOption(client.handle, "method", method.c_str()), TRUE);
        ASSERT_EQ(client.solve(), Solve_Succeeded);
        EXPECT_TRUE(client.calls == direct.calls);
        EXPECT_TRUE(client.answer == direct.answer());
      }
    }
  }
}

TEST(DropIn, SumsAHessianInBothTriangles) {
  IpoptClient lower(classic("hs071"));
  IpoptClient both(classic("hs071"), {.triangle = Triangle::both});
  ASSERT_EQ(lower.solve(), Solve_Succeeded);
  ASSERT_EQ(both.solve(), Solve_Succeeded);
  EXPECT_TRUE(both.calls == lower.calls);
}

TEST(DropIn, MaximizesUnderANegativeScalingFactor) {
  IpoptClient client(
      {.objective = [](X x) { return 3 * x(1); }, .lower = {1}, .upper = {2}, .start = {1.5}});
  ASSERT_EQ(AddIpoptNumOption(client.handle, "obj_scaling_factor", -0.5), TRUE);
  ASSERT_EQ(client.solve(), Solve_Succeeded);
  EXPECT_NEAR(client.answer.objective, 6, 1e-7);
  EXPECT_NEAR(client.answer.z_upper[0], -3, 1e-7);
  ASSERT_EQ(AddIpoptStrOption(client.handle, "OBJ_SCALING_FACTOR", "10"), TRUE);
  ASSERT_EQ(client.solve(), Solve_Succeeded);
  EXPECT_NEAR(client.answer.objective, 3, 1e-7);
  EXPECT_NEAR(client.answer.z_lower[0], 3, 1e-7);
}

TEST(DropIn, NeedsNoOutputButX) {
  IpoptClient client(classic("hs071"));
  Numbers x = client.problem.start;
  EXPECT_EQ(IpoptSolve(client.handle, x.data(), nullptr, nullptr, nullptr, nullptr, nullptr,
                       static_cast<Functions*>(&client)),
            Solve_Succeeded);
  EXPECT_NEAR(x[1], 4.7429994, 1e-6);
}

TEST(DropIn, GivesIpoptsNumberForEachOutcome) {
  EXPECT_EQ(IpoptClient(conflicting_rows()).solve(), 2);
  EXPECT_EQ(IpoptClient(unbounded_line()).solve(), 4);
  for (const auto& [option, limit, status] : {std::tuple{"max_iter", 1.0, -1},
                                              {"max_evaluations", 2, -1},
                                              {"max_cpu_time", 1e-9, -4},
                                              {"max_wall_time", 1e-9, -5}}) {
    IpoptClient client(classic("rosenbrock"));
    ASSERT_EQ(AddIpoptNumOption(client.handle, option, limit), TRUE);
    EXPECT_EQ(client.solve(), status) << option;
    // The time limits pass before the start is evaluated.
    EXPECT_TRUE(status == -1 ? is_consistent(client.problem, client.answer)
                             : client.answer.x == client.problem.start)
        << option;
  }
  IpoptClient client(classic("hs071"));
  AddIpoptIntOption(client.handle, "print_level", 0);
  client.intercept = [](Callback, const double*, std::span<double>) { return false; };
  EXPECT_EQ(client.solve(), -13);
  client.intercept = [](Callback, const double*, std::span<double>) -> bool { throw 1; };
  EXPECT_EQ(client.solve(), -101);
  client.jacobian_pattern[0].row = 2;
  EXPECT_EQ(client.solve(), -11);
}

TEST(DropIn, ReportsEachIterateAndStopsOnFalse) {
  const Intermediate_CB watch = [](int mode, int iteration, double objective, double feasibility,
                                   double, double, double, double, double, double, int,
                                   void* user_data) {
    auto* client = static_cast<IpoptClient*>(static_cast<Functions*>(user_data));
    EXPECT_EQ(mode, RegularMode);
    if (iteration == 0) {
      EXPECT_NEAR(objective, 24.2, 1e-12);
    }
    EXPECT_EQ(feasibility, 0);
    FreeIpoptProblem(client->handle);
    EXPECT_EQ(SetIntermediateCallback(client->handle, nullptr), FALSE);
    return with_junk(iteration < 3);
  };
  IpoptClient client(classic("rosenbrock"));
  ASSERT_EQ(SetIntermediateCallback(client.handle, watch), TRUE);
  EXPECT_EQ(client.solve(), User_Requested_Stop);
  EXPECT_LT(client.answer.objective, 24.2);
  ASSERT_EQ(SetIntermediateCallback(client.handle, nullptr), TRUE);
  EXPECT_EQ(client.solve(), Solve_Succeeded);
}

TEST(DropIn, RefusesBadArguments) {
  const IpoptClient client(classic("hs071"));
  const auto refused = [&](auto Arguments::*member, auto value) {
    Arguments arguments = client.arguments;
    arguments.*member = value;
    return arguments.create() == nullptr;
  };
  for (const auto size : {&Arguments::n, &Arguments::m, &Arguments::jacobian_nonzeros,
                          &Arguments::hessian_nonzeros, &Arguments::base}) {
    EXPECT_TRUE(refused(size, -1));
  }
  for (const auto bounds :
       {&Arguments::x_lower, &Arguments::x_upper, &Arguments::g_lower, &Arguments::g_upper}) {
    EXPECT_TRUE(refused(bounds, nullptr));
  }
  EXPECT_TRUE(refused(&Arguments::base, 2));
  EXPECT_TRUE(refused(&Arguments::m, 0)) << "a Jacobian without rows has no entries";
  EXPECT_TRUE(refused(&Arguments::objective, nullptr));
  EXPECT_TRUE(refused(&Arguments::gradient, nullptr));
  EXPECT_TRUE(refused(&Arguments::constraints, nullptr));
  EXPECT_TRUE(refused(&Arguments::jacobian, nullptr));
}

TEST(DropIn, RefusesANullProblem) {
  FreeIpoptProblem(nullptr);
  EXPECT_EQ(AddIpoptStrOption(nullptr, "sb", "yes"), FALSE);
  EXPECT_EQ(AddIpoptNumOption(nullptr, "tol", 1), FALSE);
  EXPECT_EQ(AddIpoptIntOption(nullptr, "max_iter", 1), FALSE);
  EXPECT_EQ(SetIntermediateCallback(nullptr, nullptr), FALSE);
  EXPECT_EQ(IpoptSolve(nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr),
            Invalid_Problem_Definition);
}

TEST(DropIn, NamesWhatItRefusesUnlessSilenced) {
  Problem crossed = classic("hs071");
  crossed.lower[2] = 6;
  IpoptClient client(crossed, {.base = 1});
  const auto complaints = [&] {
    testing::internal::CaptureStderr();
    EXPECT_EQ(AddIpoptStrOption(client.handle, "sb", "yes"), TRUE);
    EXPECT_EQ(AddIpoptStrOption(client.handle, "sb", "maybe"), FALSE);
    EXPECT_EQ(AddIpoptStrOption(client.handle, nullptr, nullptr), FALSE);
    EXPECT_EQ(AddIpoptIntOption(client.handle, "maxiter", 5), FALSE);
    EXPECT_EQ(AddIpoptNumOption(client.handle, "obj_scaling_factor", 0), FALSE);
    EXPECT_EQ(client.solve(), Invalid_Problem_Definition);
    return testing::internal::GetCapturedStderr();
  };
  const std::string text = complaints();
  for (const char* word : {"sb", "max_iter", "obj_scaling_factor", "variable 3"}) {
    EXPECT_NE(text.find(word), std::string::npos) << word << " is not in\n" << text;
  }
  EXPECT_EQ(client.answer.x, crossed.start);
  ASSERT_EQ(AddIpoptIntOption(client.handle, "print_level", 0), TRUE);
  EXPECT_EQ(complaints(), "");
}

}  // namespace
}  // namespace weir::test
