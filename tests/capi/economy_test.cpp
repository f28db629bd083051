// Solves without a Hessian or a Jacobian make few calls.
#include "legacy/routines.h"
#include "stress/paths.h"

namespace weir::test {
namespace {

Problem chained_rosenbrock(int n) {
  Problem problem{.objective = [n](X x) {
    Dual sum = 0;
    for (int j = 1; j < n; ++j)
      sum = sum + 100 * square(x(j + 1) - square(x(j))) + square(1 - x(j));
    return sum;
  }};
  problem.start.assign(n, 0);
  return problem;
}

// A quasi-Newton method follows this valley in about six iterations for each variable.
TEST(Economy, AQuasiNewtonRunGoesOnlyDownhillWithoutRowsAndKeepsWhatItHasLearnt) {
  const int n = 20;
  Client client(chained_rosenbrock(n), {.dense = true, .hessian = false});
  limit_to(Order::values, client);
  double last = infinity;
  client.on_iteration([&] {
    const double objective = weir_get_objective(client.handle());
    EXPECT_LE(objective, last + 1e-6);
    last = objective;
    return objective > 1e-5;
  });
  ASSERT_EQ(client.solve(), WEIR_STOPPED);
  EXPECT_LT(client.value("iterations"), 10 * n);
}

TEST(Economy, SlopesThatTheCallerHasDifferencedStillLeadToAnOptimum) {
  Problem problem = chained_rosenbrock(5);
  problem.start = {1.3, 0.7, 0.8, 1.9, 1.2};
  Client client(problem, {.dense = true, .hessian = false});
  client.set("tol", "1e-7");
  // The error of a forward difference is half its step times the second derivative.
  client.intercept = [](Callback kind, const double*, std::span<double> values) {
    for (double& value : values) value += kind == Callback::gradient ? 5e-9 * 1000 : 0;
    return true;
  };
  EXPECT_EQ(client.solve(), WEIR_OK);
  for (const double x : client.x) EXPECT_NEAR(x, 1, 1e-4);
}

int economy_calls = 0;

// The discrete boundary value problem of More, Garbow and Hillstrom.
void boundary_value_rows(int* n, double* x, double* fvec, int* /*iflag*/) {
  ++economy_calls;
  const double h = 1.0 / (*n + 1);
  for (int i = 0; i < *n; ++i) {
    fvec[i] = 2 * x[i] - (i > 0 ? x[i - 1] : 0) - (i + 1 < *n ? x[i + 1] : 0) +
              h * h * std::pow(x[i] + (i + 1) * h + 1, 3) / 2;
  }
}

TEST(Economy, AMildlyNonlinearSystemTakesTwoJacobians) {
  int n = 30;
  int info = 0;
  const double tol = 1e-8;
  const int room = n * (3 * n + 13) / 2;
  Numbers x(n);
  Numbers rows(n);
  Numbers workspace(room);
  for (int i = 0; i < n; ++i) x[i] = (i + 1.0) * (i - n) / (n + 1) / (n + 1);
  economy_calls = 0;
  hybrd1_(boundary_value_rows, &n, x.data(), rows.data(), &tol, &info, workspace.data(), &room);
  EXPECT_EQ(info, 1);
  EXPECT_LT(economy_calls, 3 * n);
  boundary_value_rows(&n, x.data(), rows.data(), &info);
  for (const double row : rows) EXPECT_NEAR(row, 0, tol);
}

// Their linear fit of rank 1, whose first and last rows and columns are zero.
void rank_one_rows(int* m, int* n, double* x, double* fvec, double* fjac, int* ldfjac, int* iflag) {
  ++economy_calls;
  for (int i = 0; i < *m; ++i) {
    const int factor = i + 1 < *m ? i : 0;
    double sum = 0;
    for (int j = 0; j < *n; ++j) {
      const int weight = j > 0 && j + 1 < *n ? j + 1 : 0;
      sum += weight * x[j];
      if (*iflag == 2) fjac[j * *ldfjac + i] = factor * weight;
    }
    if (*iflag == 1) fvec[i] = factor * sum - 1;
  }
}

TEST(Economy, AFitOfRankOneStopsAtItsSolution) {
  int m = 10;
  int n = 5;
  int info = 0;
  int order[5];
  const double tol = 1e-8;
  const int room = 5 * n + m;
  Numbers x(n, 1.0);
  Numbers rows(m);
  Numbers slopes(50);
  Numbers workspace(room);
  economy_calls = 0;
  lmder1_(rank_one_rows, &m, &n, x.data(), rows.data(), slopes.data(), &m, &tol, &info, order,
          workspace.data(), &room);
  EXPECT_EQ(info, 1);
  EXPECT_NEAR(std::pow(enorm_(&m, rows.data()), 2), (m * m + 3.0 * m - 6) / (4 * m - 6), 1e-12);
  EXPECT_LT(economy_calls, 20);
}

}  // namespace
}  // namespace weir::test
