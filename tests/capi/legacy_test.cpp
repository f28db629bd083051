// The stand-ins for SLSQP and MINPACK, against closed forms.
#include <random>

#include "legacy/routines.h"
#include "support/client.h"

namespace weir::test {
namespace {

double squared(double value) { return value * value; }

// SLSQP's arguments for: minimize |x - (2, 1, 3)|^2 with x1 + x2 = 1, 4 - x1^2 >= 0, x3 <= 2.
// The minimum is (1, 0, 2), where the gradient is (-2, -2, -2).
struct SlsqpCaller {
  void evaluate() {
    f = squared(x[0] - 2) + squared(x[1] - 1) + squared(x[2] - 3);
    c = {x[0] + x[1] - 1, room - squared(x[0]), 0};
    evaluated_at = x;
  }
  void differentiate() {
    EXPECT_EQ(x, evaluated_at);
    g = {2 * (x[0] - 2), 2 * (x[1] - 1), 2 * (x[2] - 3), 0};
    a = {1, -2 * x[0], 0, 1, 0, 0, 0, 0, 0, 0, 0, 0};
  }
  // Returns whether the run goes on.
  bool step() {
    if (mode != -1) evaluate();
    if (mode != 1) differentiate();
    slsqp_(&m, &meq, &la, &n, x.data(), lower.data(), upper.data(), &f, c.data(), g.data(),
           a.data(), &acc, &iter, &mode, w.data(), &l_w, jw.data(), &l_jw);
    return std::abs(mode) == 1;
  }
  int run() {
    while (step()) continue;
    return mode;
  }

  int m = 2, meq = 1, la = 3, n = 3, iter = 100, mode = 0, l_w = 300, l_jw = 9;
  double f = 0, acc = 1e-8, room = 4;
  Numbers x = {5, 5, 5}, lower = {not_a_number, -1e20, -9}, upper = {not_a_number, 1e20, 2};
  Numbers c = {}, g = {}, a = {}, evaluated_at = {}, w = Numbers(300);
  std::vector<int> jw = std::vector<int>(9);
};

void expect_near(std::span<const double> actual, const Numbers& expected, double tolerance = 1e-6) {
  for (size_t k = 0; k < expected.size(); ++k) EXPECT_NEAR(actual[k], expected[k], tolerance) << k;
}

TEST(Slsqp, LeavesTheMinimumAndItsMultipliers) {
  SlsqpCaller caller;
  ASSERT_EQ(caller.run(), 0);
  expect_near(caller.x, {1, 0, 2});
  EXPECT_NEAR(caller.f, 3, 1e-7);
  expect_near(caller.w, {2, 0});
  expect_near(std::span(caller.w).subspan(3 + 6 + 4), {-2, 0, 0, 0, 0, 0, 0, 2});
  for (const int diagonal : {0, 3, 5}) EXPECT_GT(caller.w[3 + diagonal], 0);
}

TEST(Slsqp, RunsSideBySideAndAfterOneThatWasGivenUp) {
  SlsqpCaller first;
  SlsqpCaller second;
  ASSERT_TRUE(first.step() && first.step());
  first.mode = 0;
  first.iter = 100;
  second.room = 0.25;
  bool goes_on[] = {true, true};
  while (goes_on[0] || goes_on[1]) {
    goes_on[0] = goes_on[0] && first.step();
    goes_on[1] = goes_on[1] && second.step();
  }
  expect_near(first.x, {1, 0, 2});
  expect_near(second.x, {0.5, 0.5, 2});
}

TEST(Slsqp, ReportsFailuresByKraftsModes) {
  EXPECT_EQ(SlsqpCaller{.room = -1}.run(), 4);
  EXPECT_EQ(SlsqpCaller{.iter = 1}.run(), 9);
  // Kraft's formula gives 70 + 44 + 18 + 39 + 2 + 4 + 6 + 4 + 9 + 12 + 1 reals and 9 integers.
  EXPECT_EQ(SlsqpCaller{.l_w = 208}.run(), 209'010);
  EXPECT_EQ(SlsqpCaller{.l_w = 209}.run(), 0);
}

// A line through (0, 1), (1, 3), (2, 2) and (3, 5), whose normal matrix is [4 6; 6 14].
void line_residuals(int* /*m*/, int* /*n*/, double* x, double* fvec, int* /*iflag*/) {
  const double heights[] = {1, 3, 2, 5};
  for (int i = 0; i < 4; ++i) fvec[i] = x[0] + i * x[1] - heights[i];
}

void line_with_slopes(int* m, int* n, double* x, double* fvec, double* fjac, int* ldfjac,
                      int* iflag) {
  if (*iflag == 1) line_residuals(m, n, x, fvec, iflag);
  for (int i = 0; i < 4 && *iflag == 2; ++i) {
    fjac[i] = 1;
    fjac[*ldfjac + i] = i;
  }
}

TEST(Minpack, FitsLeaveTheFactorOfTheCovariance) {
  for (const bool has_jacobian : {true, false}) {
    int m = 4, n = 2, leading = has_jacobian ? 5 : 4, info = 0, order[2];
    const int room = 22;
    const double tol = 1e-8;
    Numbers x(2), fvec(4), fjac(10), wa(room);
    if (has_jacobian) {
      lmder1_(line_with_slopes, &m, &n, x.data(), fvec.data(), fjac.data(), &leading, &tol, &info,
              order, wa.data(), &room);
    } else {
      lmdif1_(line_residuals, &m, &n, x.data(), fvec.data(), &tol, &info, order, wa.data(), &room);
      fjac.assign(wa.begin() + 14, wa.end());
    }
    EXPECT_EQ(info, 1);
    expect_near(x, {1.1, 1.1});
    expect_near(fvec, {0.1, -0.8, 1.3, -0.6});
    EXPECT_EQ(order[0], 2);
    EXPECT_EQ(order[1], 1);
    EXPECT_NEAR(squared(fjac[0]), 14, 1e-5);
    EXPECT_NEAR(fjac[0] * fjac[leading], 6, 1e-5);
    EXPECT_NEAR(squared(fjac[leading]) + squared(fjac[leading + 1]), 4, 1e-5);
    expect_near(wa, {2, std::sqrt(14), 0, 0}, 1e-5);
  }
}

// x_i^3 + x_{i+1} = 2, and x_n^3 = 1, whose root is all ones.
struct Staircase {
  static void values(int* n, double* x, double* fvec, int* iflag) {
    if (*iflag == 0) ++prints;
    if (*iflag == 0) return;
    if (++calls == last_call) *iflag = -7;
    for (int i = 0; i < *n; ++i) fvec[i] = std::pow(x[i], 3) + (i + 1 < *n ? x[i + 1] : 1) - 2;
  }
  int solve() {
    calls = prints = 0;
    const double zero = 0, factor = 100;
    const int lower = 0, mode = 1, packed = 21;
    int info = 0;
    hybrd_(values, &n, x.data(), fvec.data(), &zero, &most_calls, &lower, &upper, &zero,
           diag.data(), &mode, &factor, &print_period, &info, &nfev, q.data(), &n, r.data(),
           &packed, qtf.data(), nullptr, nullptr, nullptr, nullptr);
    return info;
  }

  static inline int calls = 0, prints = 0, last_call = 0;
  int n = 6, upper = 5, most_calls = 500, print_period = 0, nfev = 0;
  Numbers x = Numbers(6, 2.0), fvec = x, diag = x, qtf = x, q = Numbers(36), r = Numbers(21);
};

TEST(Minpack, ASystemLeavesTheFactorsOfItsJacobianAndABandSavesCalls) {
  Staircase dense;
  Staircase banded{.upper = 1, .print_period = 1};
  for (Staircase* system : {&dense, &banded}) {
    ASSERT_EQ(system->solve(), 1);
    EXPECT_EQ(system->nfev, Staircase::calls);
    expect_near(system->x, Numbers(6, 1.0));
    for (int i = 0; i < 6; ++i) {
      for (int j = 0; j < 6; ++j) {
        double entry = 0;
        for (int k = 0; k <= j; ++k)
          entry += system->q[k * 6 + i] * system->r[k * (13 - k) / 2 + j - k];
        EXPECT_NEAR(entry, j == i ? 3 : j == i + 1 ? 1 : 0, 0.3);
      }
    }
  }
  EXPECT_LT(banded.nfev, dense.nfev);
  EXPECT_GT(Staircase::prints, 2);
}

TEST(Minpack, ReportsBadInputALimitAndAStop) {
  EXPECT_EQ(Staircase{.n = 0}.solve(), 0);
  EXPECT_EQ(Staircase{.upper = -1}.solve(), 0);
  EXPECT_EQ(Staircase{.most_calls = 9}.solve(), 2);
  Staircase::last_call = 9;
  EXPECT_EQ(Staircase{}.solve(), -7);
  EXPECT_EQ(Staircase::calls, 9);
  Staircase::last_call = 0;
}

// The damped solution satisfies A'(A x - b) + D^2 x = 0.
TEST(Minpack, QrfacAndQrsolvSolveADampedFit) {
  std::mt19937 random(1);
  const auto draw = [&](int count) {
    Numbers values(count);
    for (double& value : values) value = std::uniform_real_distribution(-1.0, 1.0)(random);
    return values;
  };
  const int m = 7, n = 4, pivots = 1;
  const Numbers a = draw(m * n), b = draw(m), d = draw(n);
  Numbers r = a, qtb = b, diagonal(n), norms(n), x(n), work(n);
  int order[n];
  qrfac_(&m, &n, r.data(), &m, &pivots, order, &n, diagonal.data(), norms.data(), work.data());
  for (int k = 0; k < n; ++k) {
    double share = 0;
    for (int i = k; i < m; ++i) share += r[k * m + i] * qtb[i] / r[k * m + k];
    for (int i = k; i < m; ++i) qtb[i] -= share * r[k * m + i];
    r[k * m + k] = diagonal[k];
  }
  EXPECT_TRUE(std::ranges::is_sorted(diagonal, {}, [](double v) { return -std::abs(v); }));
  qrsolv_(&n, r.data(), &m, order, d.data(), qtb.data(), x.data(), norms.data(), work.data());
  for (int j = 0; j < n; ++j) {
    double slope = squared(d[j]) * x[j];
    for (int i = 0; i < m; ++i) {
      slope -= a[j * m + i] * b[i];
      for (int k = 0; k < n; ++k) slope += a[j * m + i] * a[k * m + i] * x[k];
    }
    EXPECT_NEAR(slope, 0, 1e-13);
  }
}

TEST(Minpack, HasTheHelpersThatProgramsLink) {
  int m = 4, n = 2, flag = 1;
  for (const double size : {1e-300, 1e300})
    EXPECT_DOUBLE_EQ(enorm_(&n, Numbers{3 * size, -4 * size}.data()), 5 * size);
  EXPECT_EQ(dpmpar_(&flag), 0x1p-52);
  Numbers x = {1, -3}, fvec(4), near(2), near_values(4), fjac(8), grades(4);
  const double noise = 0;
  line_residuals(&m, &n, x.data(), fvec.data(), &flag);
  fdjac2_(line_residuals, &m, &n, x.data(), fvec.data(), fjac.data(), &m, &flag, &noise,
          grades.data());
  expect_near(fjac, {1, 1, 1, 1, 0, 1, 2, 3});
  fjac[3] = 30;
  for (const int mode : {1, 2}) {
    chkder_(&m, &n, x.data(), fvec.data(), fjac.data(), &m, near.data(), near_values.data(), &mode,
            grades.data());
    line_residuals(&m, &n, near.data(), near_values.data(), &flag);
  }
  EXPECT_GT(grades[2], 0.9);
  EXPECT_LT(grades[3], 0.1);
}

}  // namespace
}  // namespace weir::test
