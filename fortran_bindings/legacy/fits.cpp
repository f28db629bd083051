// MINPACK's least-squares solvers: LMDIF, LMDER and their short forms.
#include <algorithm>

#include "legacy/minpack_run.h"
#include "legacy/qr.h"
#include "legacy/routines.h"

namespace weir::legacy {
namespace {

// The values of INFO.
enum { fit_converged = 1, fit_out_of_calls = 5, fit_cannot_improve = 7 };
// MAXFEV of the short forms, for each variable and one more.
constexpr int lmdif1_calls = 200;
constexpr int lmder1_calls = 100;

struct FitOutputs {
  double* scales;  // null if they are an input
  int* order;
  double* rotated_residuals;
  int* value_calls;
  int* jacobian_calls;
};

// Replaces the Jacobian by R of its pivoted factorization Q R, and stores the start of Q' r.
void factor_for_covariance(const MinpackProblem& problem, const FitOutputs& outputs) {
  const int n = problem.n;
  const int pivots = 1;
  Vector diagonal(n);
  Vector norms(n);
  qrfac_(&problem.m, &n, problem.jacobian.first, &problem.jacobian.leading, &pivots, outputs.order,
         &n, diagonal.data(), norms.data(), nullptr);
  Vector rotated(problem.residuals, problem.residuals + problem.m);
  for (int k = 0; k < n; ++k) {
    reflect(problem.jacobian, problem.m, k, rotated.data());
    problem.jacobian(k, k) = diagonal[k];
    outputs.rotated_residuals[k] = rotated[k];
    if (outputs.scales != nullptr) outputs.scales[k] = norms[k] > 0 ? norms[k] : 1;
  }
}

// Returns INFO.
int run_fit(const MinpackProblem& problem, const FitOutputs& outputs) try {
  MinpackRun run(problem);
  const weir_status status = run.fit();
  *outputs.value_calls = run.value_calls();
  if (outputs.jacobian_calls != nullptr) *outputs.jacobian_calls = run.jacobian_calls();
  if (status < 0) return bad_input;
  factor_for_covariance(problem, outputs);
  if (run.stop_flag() != 0) return run.stop_flag();
  if (status == WEIR_EVALUATION_LIMIT || status == WEIR_ITERATION_LIMIT) return fit_out_of_calls;
  return has_converged(status) ? fit_converged : fit_cannot_improve;
} catch (const std::bad_alloc&) {
  return bad_input;
}

}  // namespace
}  // namespace weir::legacy

using namespace weir::legacy;

void lmdif_(FitValues fcn, int* m, int* n, double* x, double* fvec, const double* ftol,
            const double* xtol, const double* gtol, const int* maxfev, const double* /*epsfcn*/,
            double* diag, const int* mode, const double* factor, const int* nprint, int* info,
            int* nfev, double* fjac, const int* ldfjac, int* ipvt, double* qtf, double* /*wa1*/,
            double* /*wa2*/, double* /*wa3*/, double* /*wa4*/) {
  *info = bad_input;
  *nfev = 0;
  if (!are_valid(*n, *xtol, *maxfev, *factor, *mode, diag) || *m < *n || *ldfjac < *m ||
      *ftol < 0 || *gtol < 0)
    return;
  const auto call = [&](double* at, double* values, int* flag) { fcn(m, n, at, values, flag); };
  *info = run_fit(
      {call, *m, *n, x, fvec, {fjac, *ldfjac}, false, std::max(*ftol, *xtol), *maxfev, *nprint},
      {*mode == given_scales ? nullptr : diag, ipvt, qtf, nfev, nullptr});
}

void lmder_(FitSlopes fcn, int* m, int* n, double* x, double* fvec, double* fjac, int* ldfjac,
            const double* ftol, const double* xtol, const double* gtol, const int* maxfev,
            double* diag, const int* mode, const double* factor, const int* nprint, int* info,
            int* nfev, int* njev, int* ipvt, double* qtf, double* /*wa1*/, double* /*wa2*/,
            double* /*wa3*/, double* /*wa4*/) {
  *info = bad_input;
  *nfev = *njev = 0;
  if (!are_valid(*n, *xtol, *maxfev, *factor, *mode, diag) || *m < *n || *ldfjac < *m ||
      *ftol < 0 || *gtol < 0)
    return;
  const auto call = [&](double* at, double* values, int* flag) {
    fcn(m, n, at, values, fjac, ldfjac, flag);
  };
  *info = run_fit(
      {call, *m, *n, x, fvec, {fjac, *ldfjac}, true, std::max(*ftol, *xtol), *maxfev, *nprint},
      {*mode == given_scales ? nullptr : diag, ipvt, qtf, nfev, njev});
}

// The short forms leave their outputs where the originals do in WA, since some callers read them.

void lmdif1_(FitValues fcn, int* m, int* n, double* x, double* fvec, const double* tol, int* info,
             int* iwa, double* wa, const int* lwa) {
  const long size = *n;
  *info = bad_input;
  if (size <= 0 || *m < size || *lwa < *m * size + 5 * size + *m) return;
  const int most_calls = lmdif1_calls * (*n + 1);
  const double zero = 0;
  const int none = 0;
  int calls = 0;
  lmdif_(fcn, m, n, x, fvec, tol, tol, &zero, &most_calls, &zero, wa, &none, &usual_factor, &none,
         info, &calls, wa + *m + 5 * size, m, iwa, wa + size, nullptr, nullptr, nullptr, nullptr);
}

void lmder1_(FitSlopes fcn, int* m, int* n, double* x, double* fvec, double* fjac, int* ldfjac,
             const double* tol, int* info, int* ipvt, double* wa, const int* lwa) {
  const long size = *n;
  *info = bad_input;
  if (size <= 0 || *lwa < 5 * size + *m) return;
  const int most_calls = lmder1_calls * (*n + 1);
  const double zero = 0;
  const int none = 0;
  int calls = 0;
  int jacobians = 0;
  lmder_(fcn, m, n, x, fvec, fjac, ldfjac, tol, tol, &zero, &most_calls, wa, &none, &usual_factor,
         &none, info, &calls, &jacobians, ipvt, wa + size, nullptr, nullptr, nullptr, nullptr);
}
