// Least squares. Expected values are closed forms of linear regression, or NIST's certified ones.
#include <random>

#include "support/methods.h"

namespace weir::test {
namespace {

// The problem's rows are the constraints, and `residuals` take the place of its objective.
class Fit : public Client {
 public:
  enum class Jacobian { dense, sparse, none };

  Fit(Problem frame, std::vector<Formula> formulas, Jacobian kind, const std::string& method = "")
      : Client(without_objective(std::move(frame)), {}, method), residuals(std::move(formulas)) {
    const int count = static_cast<int>(residuals.size());
    for (int i = 0; i < count; ++i) {
      for (int j = 0; j < problem.n(); ++j) {
        const Numbers generic(problem.n(), 0.37);
        if (kind == Jacobian::dense || residuals[i]({generic.data(), j}).first != 0)
          entries_.emplace_back(i, j);
      }
    }
    EXPECT_EQ(weir_set_hessian(handle(), nullptr, 0), WEIR_OK);
    EXPECT_EQ(weir_set_residuals(
                  handle(), count, give_values, kind == Jacobian::none ? nullptr : give_slopes,
                  kind == Jacobian::dense ? WEIR_DENSE : static_cast<int>(entries_.size())),
              WEIR_OK);
  }

  Numbers array(const char* name, int length) const {
    Numbers values(length);
    EXPECT_EQ(weir_get_array(handle(), name, length, values.data()), WEIR_OK) << error();
    return values;
  }
  Numbers errors() const { return array("standard_errors", problem.n()); }

  std::vector<Formula> residuals;
  double slope_factor = 1;

 private:
  static Problem without_objective(Problem frame) {
    frame.objective = [](X) { return Dual(); };
    return frame;
  }
  static Fit& of(void* self) { return static_cast<Fit&>(*static_cast<Functions*>(self)); }
  static int give_values(int /*n*/, const double* at, int /*new_x*/, int count, double* values,
                         void* self) {
    for (int i = 0; i < count; ++i) values[i] = of(self).residuals[i]({at}).value;
    return 1;
  }
  static int give_slopes(int /*n*/, const double* at, int /*new_x*/, int /*count*/, int nonzeros,
                         int* rows, int* columns, double* values, void* self) {
    for (int k = 0; k < nonzeros; ++k) {
      const auto [i, j] = of(self).entries_[k];
      if (values == nullptr) {
        rows[k] = i;
        columns[k] = j;
      } else {
        values[k] = of(self).slope_factor * of(self).residuals[i]({at, j}).first;
      }
    }
    return 1;
  }

  std::vector<std::pair<int, int>> entries_;
};

using enum Fit::Jacobian;

std::vector<Formula> residuals_of(const Numbers& times, const Numbers& data, auto model) {
  std::vector<Formula> formulas;
  formulas.reserve(times.size());
  for (size_t i = 0; i < times.size(); ++i)
    formulas.emplace_back([=, t = times[i], y = data[i]](X x) { return model(x, t) - y; });
  return formulas;
}

// The line 1.3 + 0.8 t leaves a sum of squares of 1.8, so s^2 is 0.9. The times have a mean of 1.5,
// and squared deviations of 5.
std::vector<Formula> four_points(auto model) {
  return residuals_of({0, 1, 2, 3}, {1, 3, 2, 4}, model);
}
Dual line(X x, double t) { return x(1) + x(2) * t; }

std::vector<Formula> oxygen_demand() {
  return residuals_of({1, 2, 3, 5, 7, 10}, {109, 149, 149, 191, 213, 224},
                      [](X x, double t) { return x(1) * (1 - exp(-x(2) * t)); });
}

WEIR_SUITE_FOR_EACH_METHOD(Fits);

TEST_P(Fits, BoxBodHasItsCertifiedValues) {
  for (const Fit::Jacobian kind : {dense, sparse, none}) {
    Fit fit({.start = {100, 0.75}}, oxygen_demand(), kind, GetParam());
    const weir_status status = fit.solve();
    ASSERT_TRUE(status == WEIR_OK || (kind == none && status == WEIR_ACCEPTABLE)) << fit.error();
    EXPECT_NEAR(fit.x[0], 213.80940889, 1e-4);
    EXPECT_NEAR(fit.x[1], 0.54723748542, 1e-6);
    EXPECT_NEAR(fit.errors()[0], 12.354515176, 1e-4);
    EXPECT_NEAR(fit.errors()[1], 0.10455993237, 1e-6);
    EXPECT_NEAR(2 * weir_get_objective(fit.handle()), 1168.0088766, 1e-6);
  }
}

// With x1 = 2 - x2 the model is 2 + x2 (t - 1), for which the regressor has squares of 6.
TEST_P(Fits, AnEqualityRemovesADegreeOfFreedomFromTheErrors) {
  Fit fit({.rows = {zero([](X x) { return x(1) + x(2) - 2; })}, .start = {0, 0}}, four_points(line),
          dense, GetParam());
  ASSERT_EQ(fit.solve(), WEIR_OK) << fit.error();
  const double slope = 5.0 / 6;
  const double variance = (6 - 5 * slope) / 3 / 6;
  EXPECT_NEAR(fit.x[1], slope, 1e-7);
  const Numbers covariance = fit.array("covariance", 4);
  EXPECT_NEAR(covariance[0], variance, 1e-7);
  EXPECT_NEAR(covariance[1], -variance, 1e-7);
}

// The point of the unit circle that is nearest to (3, 4): the residuals stay large.
TEST_P(Fits, ACurvedConstraintIsMet) {
  Fit fit({.rows = {zero([](X x) { return square(x(1)) + square(x(2)) - 1; })}, .start = {1, 0}},
          {[](X x) { return x(1) - 3; }, [](X x) { return x(2) - 4; }}, sparse, GetParam());
  ASSERT_EQ(fit.solve(), WEIR_OK) << fit.error();
  EXPECT_NEAR(fit.x[0], 0.6, 1e-7);
  EXPECT_NEAR(fit.answer().y[0], 2, 1e-6);
}

TEST(Fit, ALineHasTheTextbookCovariance) {
  Fit fit({.start = {0, 0}}, four_points(line), dense);
  ASSERT_EQ(fit.solve(), WEIR_OK);
  EXPECT_EQ(fit.error(), "");
  EXPECT_NEAR(fit.x[0], 1.3, 1e-12);
  const Numbers expected = {0.9 * (0.25 + 2.25 / 5), -0.9 * 1.5 / 5, -0.9 * 1.5 / 5, 0.9 / 5};
  for (int k = 0; k < 4; ++k) EXPECT_NEAR(fit.array("covariance", 4)[k], expected[k], 1e-12);
  EXPECT_NEAR(fit.array("residuals", 4)[1], -0.9, 1e-12);
}

TEST(Fit, AParameterOnABoundOrFixedHasNoError) {
  for (const double lower : {-infinity, 0.5}) {
    Fit fit({.lower = {-infinity, lower}, .upper = {infinity, 0.5}, .start = {0, 0}},
            four_points(line), dense);
    ASSERT_EQ(fit.solve(), WEIR_OK);
    EXPECT_NEAR(fit.x[0], 1.75, 1e-12);
    EXPECT_NEAR(fit.answer().z_upper[1], 1.5, 1e-10);
    EXPECT_NEAR(fit.errors()[0], std::sqrt(2.25 / 3 / 4), 1e-12);
    EXPECT_EQ(fit.errors()[1], 0);
  }
}

TEST(Fit, ParametersThatTheDataCannotTellApartAreNamed) {
  for (const Fit::Jacobian kind : {dense, none}) {
    Fit fit({.start = {1, 1, 1, 1}},
            four_points([](X x, double t) { return x(1) + x(3) + x(2) * t + 0 * x(4); }), kind);
    ASSERT_EQ(weir_set_variable_name(fit.handle(), 3, "idle"), WEIR_OK);
    EXPECT_TRUE(
        fit.said(fit.solve(), WEIR_OK, {"do not determine variable 0, variable 2", "idle"}));
    EXPECT_NEAR(fit.x[0] + fit.x[2], 1.3, 1e-7);
    EXPECT_EQ(fit.x[3], 1);
    EXPECT_NEAR(fit.errors()[1], std::sqrt(0.9 / 5), 1e-6);
    for (const int j : {0, 2, 3}) EXPECT_EQ(fit.errors()[j], infinity);
  }
}

TEST(Fit, FewerResidualsThanParametersAreMetButGiveNoErrors) {
  Fit fit({.start = {1, 2, 3}}, {[](X x) { return x(1) * x(2) + x(3) - 10; }}, dense);
  EXPECT_TRUE(fit.said(fit.solve(), WEIR_OK, {"no more residuals (1)"}));
  EXPECT_NEAR(fit.x[0] * fit.x[1] + fit.x[2], 10, 1e-9);
  EXPECT_EQ(fit.errors()[0], infinity);
}

TEST(Fit, NanInTheDataIsNamed) {
  Fit fit({.start = {0, 0}}, residuals_of({0, 1, 2}, {1, not_a_number, 2}, line), dense);
  EXPECT_TRUE(fit.said(fit.solve(), WEIR_EVALUATION_FAILED, {"NaN for residual 1"}));
}

// The monomials of degree 9 on [0, 1] have a condition number of 1e7, which J'J would square.
TEST(Fit, AnIllConditionedPolynomialKeepsItsDigits) {
  constexpr int terms = 10;
  const auto polynomial = [](X x, double t) {
    Dual sum;
    for (int j = terms; j >= 1; --j) sum = sum * t + x(j);
    return sum;
  };
  const Numbers ones(terms, 1);
  Numbers times;
  Numbers data;
  for (int i = 0; i <= 40; ++i) {
    times.push_back(i / 40.0);
    data.push_back(polynomial({ones.data()}, times.back()).value);
  }
  Fit fit({.start = Numbers(terms, 0)}, residuals_of(times, data, polynomial), dense);
  ASSERT_EQ(fit.solve(), WEIR_OK);
  for (const double coefficient : fit.x) EXPECT_NEAR(coefficient, 1, 1e-7);
}

// Brown and Dennis's function, on which Gauss-Newton alone crawls; More, Garbow and Hillstrom
// (1981).
TEST(Fit, LargeResidualsConvergeQuickly) {
  Numbers times;
  for (int i = 1; i <= 20; ++i) times.push_back(i / 5.0);
  const auto model = [](X x, double t) {
    return square(x(1) + t * x(2) - std::exp(t)) + square(x(3) + x(4) * std::sin(t) - std::cos(t));
  };
  Fit fit({.start = {25, 5, -5, -1}}, residuals_of(times, Numbers(20, 0), model), dense);
  ASSERT_EQ(fit.solve(), WEIR_OK);
  EXPECT_NEAR(2 * weir_get_objective(fit.handle()), 85822.2, 0.1);
  EXPECT_LT(fit.value("iterations"), 40);
}

TEST(Fit, ALargeSparseFitFindsThePlantedParameters) {
  constexpr int n = 150;
  const auto planted = [](int j) { return 1 + 0.5 * std::sin(j); };
  std::vector<Formula> chain;
  for (int j = 1; j <= n; ++j) {
    chain.emplace_back([=](X x) { return exp(x(j)) - std::exp(planted(j)); });
    if (j > 1)
      chain.emplace_back([=](X x) { return x(j) * x(j - 1) - planted(j) * planted(j - 1); });
  }
  for (const char* slopes : {"exact", "finite-difference-values"}) {
    Fit fit({.start = Numbers(n, 0)}, chain, sparse);
    fit.set("gradient_approximation", slopes);
    ASSERT_EQ(fit.solve(), WEIR_OK) << fit.error();
    for (int j = 1; j <= n; ++j) EXPECT_NEAR(fit.x[j - 1], planted(j), 1e-7);
    EXPECT_LT(fit.value("objective_evaluations"), n);
  }
}

TEST(Fit, RandomDecaysAreRecoveredInAnyUnits) {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> draw(-1, 1);
  for (int round = 0; round < 30; ++round) {
    const double height = std::pow(10, 6 * draw(random));
    const double rate = std::pow(10, 6 * draw(random));
    Numbers times;
    Numbers data;
    for (int i = 0; i < 12; ++i) {
      times.push_back(i / (4 * rate));
      data.push_back(height * std::exp(-i / 4.0));
    }
    Fit fit({.start = {height * std::exp(draw(random)), rate * std::exp(draw(random))}},
            residuals_of(times, data, [](X x, double t) { return x(1) * exp(-x(2) * t); }),
            round % 2 == 0 ? dense : none);
    const weir_status status = fit.solve();
    EXPECT_TRUE(status == WEIR_OK || status == WEIR_ACCEPTABLE || status == WEIR_NOISE_LIMITED)
        << round << ": " << fit.error();
    EXPECT_NEAR(fit.x[0] / height, 1, 1e-7) << round;
    EXPECT_NEAR(fit.x[1] / rate, 1, 1e-7) << round;
  }
}

TEST(Fit, AWrongJacobianIsFoundByTheCheck) {
  Fit fit({.start = {100, 0.75}}, oxygen_demand(), sparse);
  fit.capture_log();
  const auto check = [&] {
    return weir_check_derivatives(fit.handle(), fit.problem.start.data(),
                                  static_cast<Functions*>(&fit));
  };
  EXPECT_EQ(check(), WEIR_OK);
  fit.slope_factor = 1.1;
  EXPECT_TRUE(fit.said(check(), WEIR_WRONG_DERIVATIVE, {"residual Jacobian at residual"}));
}

TEST(Fit, MisuseIsRefused) {
  Fit fit({.start = {0, 0}}, four_points(line), dense);
  Numbers errors(2);
  EXPECT_EQ(weir_get_array(fit.handle(), "standard_errors", 2, errors.data()), WEIR_NO_RESULT);
  EXPECT_TRUE(fit.said(weir_set_residuals(fit.handle(), 0, Functions::constraints, nullptr, 0),
                       WEIR_INVALID_ARGUMENT, {"residuals, not 0"}));
  EXPECT_EQ(weir_set_residuals(fit.handle(), 4, nullptr, nullptr, 0), WEIR_INVALID_ARGUMENT);
  fit.set("maximize", "yes");
  EXPECT_TRUE(fit.said(fit.solve(), WEIR_INVALID_PROBLEM, {"maximize"}));
}

TEST(Fit, AnObjectiveReplacesTheResiduals) {
  Fit fit({.start = {0, 0}}, four_points(line), dense);
  ASSERT_EQ(fit.solve(), WEIR_OK);
  fit.problem.objective = [](X x) { return square(x(1) - 5) + square(x(2)); };
  ASSERT_EQ(weir_set_objective(fit.handle(), Functions::objective, Functions::gradient), WEIR_OK);
  ASSERT_EQ(fit.solve(), WEIR_OK);
  EXPECT_NEAR(fit.x[0], 5, 1e-7);
  EXPECT_EQ(weir_get_array(fit.handle(), "standard_errors", 2, fit.x.data()), WEIR_NO_RESULT);
}

}  // namespace
}  // namespace weir::test
