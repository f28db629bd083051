// Systems of equations and inequalities, and fits that could be taken for one.
#include <gtest/gtest.h>
#include <weir.h>

#include <array>
#include <cmath>
#include <memory>
#include <string>

#include "support/methods.h"

namespace weir::test {
namespace {

// The circle x^2 + y^2 and the hyperbola x y. At the levels 25 and 12, they meet in (3, 4).
class TwoCurves {
 public:
  using Pair = std::array<double, 2>;
  static constexpr Pair levels{25, 12};

  explicit TwoCurves(const std::string& method = "auto") {
    weir_set_option_string(get(), "method", method.c_str());
    weir_set_constraint_bounds(get(), levels.data(), levels.data());
    weir_set_constraints(get(), values, jacobian, WEIR_DENSE);
  }

  weir_problem* get() const { return handle_.get(); }
  weir_status solve() { return weir_solve(get(), x.data(), this); }
  double value(const char* name) const {
    double result = NAN;
    weir_get_value(get(), name, &result);
    return result;
  }
  void expect_root() {
    constexpr double accuracy = 1e-6;
    ASSERT_EQ(solve(), WEIR_OK) << weir_last_error(get());
    EXPECT_NEAR(x[0], 3, accuracy);
    EXPECT_NEAR(x[1], 4, accuracy);
  }

  static int values(int, const double* x, int, int, double* g, void* self) {
    ++static_cast<TwoCurves*>(self)->calls;
    g[0] = x[0] * x[0] + x[1] * x[1];
    g[1] = x[0] * x[1];
    return 1;
  }
  static int jacobian(int, const double* x, int, int, int, int*, int*, double* entries, void*) {
    std::ranges::copy(std::array{2 * x[0], 2 * x[1], x[1], x[0]}, entries);
    return 1;
  }
  static int hessian(int, const double*, int, double, int, const double* y, int, int, int*, int*,
                     double* entries, void*) {
    std::ranges::copy(std::array{2 * y[0], y[1], y[1], 2 * y[0]}, entries);
    return 1;
  }

  Pair x{2, 5};
  int calls = 0;

 private:
  std::unique_ptr<weir_problem, decltype(&weir_free)> handle_{weir_create(2, 2), weir_free};
};

std::string log_of_solve(weir_problem* problem, double* x, void* user_data) {
  std::string log;
  const auto append = [](const char* line, void* text) {
    static_cast<std::string*>(text)->append(line).append("\n");
  };
  weir_set_option_int(problem, "print_level", 1);
  weir_set_log_callback(problem, append, &log);
  const weir_status status = weir_solve(problem, x, user_data);
  EXPECT_TRUE(status == WEIR_OK || status == WEIR_NOISE_LIMITED) << log;
  weir_set_log_callback(problem, nullptr, nullptr);
  return log;
}

WEIR_SUITE_FOR_EACH_METHOD(NoObjective);

TEST_P(NoObjective, FindsTheRootAndCountsNoObjective) {
  TwoCurves system(GetParam());
  system.expect_root();
  EXPECT_EQ(weir_get_objective(system.get()), 0);
  EXPECT_EQ(system.value("objective_evaluations"), 0);
  EXPECT_EQ(system.value("gradient_evaluations"), 0);
  EXPECT_EQ(system.value("constraint_evaluations"), system.calls);
}

TEST_P(NoObjective, TakesAHessian) {
  TwoCurves system(GetParam());
  weir_set_hessian(system.get(), TwoCurves::hessian, WEIR_DENSE);
  EXPECT_EQ(weir_check_derivatives(system.get(), system.x.data(), &system), WEIR_OK);
  system.expect_root();
}

TEST_P(NoObjective, NeedsNoJacobian) {
  TwoCurves system(GetParam());
  weir_set_constraints(system.get(), TwoCurves::values, nullptr, 0);
  system.expect_root();
}

// x^2 + y^2 >= 2 x y.
TEST_P(NoObjective, CurvesThatDoNotMeetAreInfeasible) {
  TwoCurves system(GetParam());
  const TwoCurves::Pair apart{1, 12};
  weir_set_constraint_bounds(system.get(), apart.data(), apart.data());
  EXPECT_EQ(system.solve(), WEIR_INFEASIBLE);
}

TEST(SystemOfRows, InequalitiesHoldAtTheEnd) {
  TwoCurves system;
  const TwoCurves::Pair lower{-INFINITY, 12};
  const TwoCurves::Pair upper{25, INFINITY};
  weir_set_constraint_bounds(system.get(), lower.data(), upper.data());
  ASSERT_EQ(system.solve(), WEIR_OK);
  const auto [x, y] = system.x;
  EXPECT_LE(x * x + y * y, 25 + 1e-6);
  EXPECT_GE(x * y, 12 - 1e-6);
}

TEST(SystemOfRows, MaxEvaluationsLimitsTheConstraints) {
  TwoCurves system;
  weir_set_option_int(system.get(), "max_evaluations", 2);
  EXPECT_EQ(system.solve(), WEIR_EVALUATION_LIMIT);
  EXPECT_EQ(system.calls, 2);
}

TEST(SystemOfRows, TheMissingGradientIsNotDifferenced) {
  const auto zero = [](int, const double*, int, double* values, void*) {
    *values = 0;
    return 1;
  };
  TwoCurves with_zero;
  weir_set_objective(with_zero.get(), zero, zero);
  with_zero.expect_root();
  TwoCurves system;
  system.expect_root();
  EXPECT_LE(system.calls, with_zero.calls);
}

TEST(SystemOfRows, BoundsAloneAreRefused) {
  const std::unique_ptr<weir_problem, decltype(&weir_free)> empty(weir_create(1, 0), weir_free);
  double x = 0;
  EXPECT_EQ(weir_solve(empty.get(), &x, nullptr), WEIR_INVALID_PROBLEM);
  EXPECT_NE(std::string(weir_last_error(empty.get())).find("weir_set_objective"),
            std::string::npos);
}

TEST(SystemOfRows, TwoNullsRemoveTheObjective) {
  const auto refusing = [](int, const double*, int, double*, void*) { return 0; };
  TwoCurves system;
  weir_set_objective(system.get(), refusing, refusing);
  EXPECT_EQ(system.solve(), WEIR_EVALUATION_FAILED);
  ASSERT_EQ(weir_set_objective(system.get(), nullptr, nullptr), WEIR_OK);
  system.expect_root();
}

// The Jacobian at the root is [6 8; 4 3], and its inverse has the first column (-3, 4) / 14.
TEST(SystemOfRows, TheSensitivityOfARootIsTheInverseJacobian) {
  TwoCurves system;
  system.expect_root();
  const TwoCurves::Pair change{1, 0};
  TwoCurves::Pair move{};
  ASSERT_EQ(weir_get_sensitivity(system.get(), nullptr, change.data(), move.data(), nullptr,
                                 nullptr, nullptr, &system),
            WEIR_OK);
  EXPECT_NEAR(move[0], -3.0 / 14, 1e-6);
  EXPECT_NEAR(move[1], 4.0 / 14, 1e-6);
}

// The roots are +-(3, 4) and +-(4, 3).
TEST(SystemOfRows, MultistartFindsAllFourRoots) {
  TwoCurves system;
  const TwoCurves::Pair lower{-6, -6};
  const TwoCurves::Pair upper{6, 6};
  weir_set_variable_bounds(system.get(), lower.data(), upper.data());
  weir_set_option_int(system.get(), "starts", 40);
  EXPECT_EQ(system.solve(), WEIR_OK);
  EXPECT_EQ(system.value("minima"), 4);
}

TEST(SystemOfRows, TheSummaryHasNoObjective) {
  TwoCurves system;
  const std::string log = log_of_solve(system.get(), system.x.data(), &system);
  const std::string summary = log.substr(log.rfind("status "));
  EXPECT_EQ(summary.find("objective"), std::string::npos) << summary;
  EXPECT_NE(summary.find("evaluations  constraints "), std::string::npos) << summary;
}

// Fits `count` copies of the residual factor * (x^2 - square), from x = 1.
struct SquareFit {
  double square;
  double factor = 1;
  int count = 1;

  std::string log() {
    const auto residuals = [](int, const double* x, int, int m, double* r, void* self) {
      const auto& fit = *static_cast<SquareFit*>(self);
      std::fill_n(r, m, fit.factor * (x[0] * x[0] - fit.square));
      return 1;
    };
    const std::unique_ptr<weir_problem, decltype(&weir_free)> fit(weir_create(1, 0), weir_free);
    weir_set_residuals(fit.get(), count, residuals, nullptr, 0);
    double x = 1;
    return log_of_solve(fit.get(), &x, this);
  }
};

TEST(RootOrFit, ASquareFitAboveZeroSaysThatItIsNoRoot) {
  const std::string log = SquareFit{.square = -3}.log();
  EXPECT_NE(log.find("not zero (largest 3.00e+00): this is a best fit, not a root"),
            std::string::npos)
      << log;
}

TEST(RootOrFit, ARootIsNotCalledAFit) {
  for (SquareFit fit : {SquareFit{2}, SquareFit{0}, SquareFit{.square = 2, .factor = 1e12}})
    EXPECT_EQ(fit.log().find("not a root"), std::string::npos) << fit.log();
}

TEST(RootOrFit, AFitToMoreDataShowsOnlyItsNorm) {
  const std::string log = SquareFit{.square = -3, .count = 4}.log();
  EXPECT_EQ(log.find("not a root"), std::string::npos) << log;
  EXPECT_NE(log.find("residual norm 6.00e+00, largest 3.00e+00"), std::string::npos) << log;
}

}  // namespace
}  // namespace weir::test
