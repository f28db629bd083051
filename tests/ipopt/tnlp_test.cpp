// What Ipopt's C++ interface does in Weir beyond tnlp_client.cpp, which the real Ipopt checks.
#include <gtest/gtest.h>

#include <sstream>

#include "IpBlas.hpp"
#include "IpStdCInterface.h"
#include "coin-or/IpIpoptApplication.hpp"
#include "coin/IpOrigIpoptNLP.hpp"
#include "hs071_native.h"

namespace weir::test {
namespace {

using Ipopt::SmartPtr;

// Hock and Schittkowski's optimal value.
constexpr double optimum = 17.0140173;

class Tnlp : public testing::Test {
 protected:
  Tnlp() {
    const SmartPtr<Ipopt::StreamJournal> journal =
        new Ipopt::StreamJournal("test", Ipopt::J_ITERSUMMARY);
    journal->SetOutputStream(&log);
    application.Jnlst()->AddJournal(journal);
  }

  bool has_logged(const char* part) const { return log.str().find(part) != std::string::npos; }

  std::ostringstream log;
  Ipopt::IpoptApplication application{false};
  SmartPtr<Hs071> problem = new Hs071;
};

TEST_F(Tnlp, HasTheIteratesOfTheNativeInterface) {
  std::vector<Iterate> native;
  ASSERT_EQ(solve_natively(*problem, &native), WEIR_OK);
  std::vector<Iterate> path;
  problem->on_iteration = [&](int iteration, const Ipopt::IpoptData* data) {
    EXPECT_EQ(data->iter_count(), iteration);
    return problem->get_curr_iterate(data, nullptr, false, 4, path.emplace_back().data(), nullptr,
                                     nullptr, 2, nullptr, nullptr);
  };
  ASSERT_EQ(application.OptimizeTNLP(problem), Ipopt::Solve_Succeeded);
  EXPECT_EQ(path, native);
  EXPECT_NEAR(problem->objective, optimum, 1e-6);
  EXPECT_TRUE(has_logged("Weir " PROJECT_VERSION)) << log.str();
}

TEST_F(Tnlp, SolvesAgainFromItsSolutionAtOnce) {
  ASSERT_EQ(application.OptimizeTNLP(problem), Ipopt::Solve_Succeeded);
  application.Options()->SetStringValue("warm_start_init_point", "yes");
  ASSERT_EQ(application.ReOptimizeTNLP(problem), Ipopt::Solve_Succeeded);
  EXPECT_EQ(application.Statistics()->IterationCount(), 0);
}

TEST_F(Tnlp, ForgetsAnOptionThatIsUnset) {
  application.Options()->SetIntegerValue("max_iter", 1);
  ASSERT_EQ(application.OptimizeTNLP(problem), Ipopt::Maximum_Iterations_Exceeded);
  application.Options()->UnsetValue("MAX_ITER");
  EXPECT_EQ(application.ReOptimizeTNLP(problem), Ipopt::Solve_Succeeded);
}

TEST_F(Tnlp, HandsOverItsScaling) {
  application.Options()->SetStringValue("nlp_scaling_method", "user-scaling");
  ASSERT_EQ(application.OptimizeTNLP(problem), Ipopt::Solve_Succeeded);
  EXPECT_NEAR(application.Statistics()->FinalScaledObjective(), 4 * optimum, 1e-5);
}

TEST_F(Tnlp, WarnsOfARowThatIsNotLinearAndGoesOn) {
  struct Mistaken : Hs071 {
    bool get_constraints_linearity(int m, LinearityType* types) override {
      std::fill_n(types, m, LINEAR);
      return true;
    }
  };
  problem = new Mistaken;
  EXPECT_EQ(application.OptimizeTNLP(problem), Ipopt::Solve_Succeeded);
  EXPECT_TRUE(has_logged("was declared linear")) << log.str();
  EXPECT_NEAR(problem->objective, optimum, 1e-6);
}

TEST_F(Tnlp, NeedsLimitedMemoryWithoutAHessian) {
  struct FirstOrder : Hs071 {
    bool eval_h(int, const double*, bool, double, int, const double*, bool, int, int*, int*,
                double*) override {
      return false;
    }
  };
  problem = new FirstOrder;
  EXPECT_EQ(application.OptimizeTNLP(problem), Ipopt::Invalid_Option);
  EXPECT_TRUE(IsNull(application.Statistics()));
  application.Options()->SetStringValue("hessian_approximation", "limited-memory");
  EXPECT_EQ(application.OptimizeTNLP(problem), Ipopt::Solve_Succeeded);
}

TEST_F(Tnlp, ReportsAHessianThatAlwaysFailsAndAJacobianWithoutAPattern) {
  struct Failing : Hs071 {
    bool eval_h(int n, const double* at, bool, double, int m, const double* y, bool, int count,
                int* rows, int* columns, double* values) override {
      return values == nullptr &&
             Hs071::eval_h(n, at, true, 1, m, y, true, count, rows, columns, values);
    }
  };
  struct Shapeless : Hs071 {
    bool eval_jac_g(int, const double*, bool, int, int, int*, int*, double*) override {
      return false;
    }
  };
  EXPECT_EQ(application.OptimizeTNLP(new Failing), Ipopt::Invalid_Number_Detected);
  EXPECT_EQ(application.OptimizeTNLP(new Shapeless), Ipopt::Unrecoverable_Exception);
}

DECLARE_STD_EXCEPTION(TOO_FAR);

TEST_F(Tnlp, ReportsIpoptsOwnKindOfException) {
  problem->on_iteration = [](int iteration, const Ipopt::IpoptData*) {
    ASSERT_EXCEPTION(iteration < 1, TOO_FAR, "enough")
    return true;
  };
  EXPECT_EQ(application.OptimizeTNLP(problem), Ipopt::Unrecoverable_Exception);
  EXPECT_TRUE(has_logged("iteration < 1 is false: enough")) << log.str();
}

TEST_F(Tnlp, NamesTheLineOfAMistakeInOptionsAtAnyLevel) {
  application.Jnlst()->GetJournal("test")->SetAllPrintLevels(Ipopt::J_NONE);
  std::istringstream file("\xEF\xBB\xBFTOL 1d-5\r\nmax_iter many\r\n");
  EXPECT_EQ(application.Initialize(file), Ipopt::Invalid_Option);
  EXPECT_TRUE(has_logged("\"many\"") && has_logged("line 2")) << log.str();
  double tol = 0;
  EXPECT_TRUE(application.Options()->GetNumericValue("tol", tol, ""));
  EXPECT_EQ(tol, 1e-5);
}

TEST_F(Tnlp, IsReleasedByItsLastOwner) {
  {
    const SmartPtr<const Ipopt::TNLP> other = problem;
    EXPECT_EQ(problem->ReferenceCount(), 2);
    EXPECT_TRUE(other == problem);
  }
  EXPECT_EQ(problem->ReferenceCount(), 1);
}

TEST(IpoptVersion, IsThatOfTheHeaders) {
  std::array<int, 3> version{};
  GetIpoptVersion(version.data(), &version[1], &version[2]);
  EXPECT_EQ(version, (std::array{3, 14, IPOPT_VERSION_RELEASE}));
}

}  // namespace
}  // namespace weir::test
