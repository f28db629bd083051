// MINPACK's solvers for square systems: HYBRD, HYBRJ and their short forms.
#include <algorithm>

#include "legacy/minpack_run.h"
#include "legacy/qr.h"
#include "legacy/routines.h"

namespace weir::legacy {
namespace {

// The values of INFO.
enum { root_found = 1, root_out_of_calls = 2, root_cannot_improve = 3, no_progress = 4 };
// MAXFEV of the short forms, for each variable and one more.
constexpr int hybrd1_calls = 200;
constexpr int hybrj1_calls = 100;

struct SystemOutputs {
  double* scales;    // null if they are an input
  double* triangle;  // packed by rows
  double* rotated_residuals;
  int* value_calls;
  int* jacobian_calls;
};

long triangle_size(long n) { return n * (n + 1) / 2; }

// Replaces the Jacobian by Q of its factorization Q R, and stores R and Q' r.
void factor_into_q_and_r(const MinpackProblem& problem, const SystemOutputs& outputs) {
  const int n = problem.n;
  const int pivots = 0;
  Vector storage(size_t{1} * n * n);
  const Matrix factors{storage.data(), n};
  for (int j = 0; j < n; ++j) std::copy_n(&problem.jacobian(0, j), n, &factors(0, j));
  Vector diagonal(n);
  Vector norms(n);
  qrfac_(&n, &n, factors.first, &n, &pivots, nullptr, &n, diagonal.data(), norms.data(), nullptr);
  std::copy_n(problem.residuals, n, outputs.rotated_residuals);
  double* packed = outputs.triangle;
  for (int k = 0; k < n; ++k) {
    reflect(factors, n, k, outputs.rotated_residuals);
    for (int j = k; j < n; ++j) *packed++ = j == k ? diagonal[k] : factors(k, j);
    double* column = &problem.jacobian(0, k);
    std::fill_n(column, n, 0.0);
    column[k] = 1;
    for (int j = k; j >= 0; --j) reflect(factors, n, j, column);
    if (outputs.scales != nullptr) outputs.scales[k] = norms[k] > 0 ? norms[k] : 1;
  }
}

// Returns INFO. `is_noisy` is whether the caller has said so.
int run_system(const MinpackProblem& problem, int below, int above, bool is_noisy,
               const SystemOutputs& outputs) try {
  MinpackRun run(problem);
  const weir_status status = run.find_root(below, above);
  *outputs.value_calls = run.value_calls();
  if (outputs.jacobian_calls != nullptr) *outputs.jacobian_calls = run.jacobian_calls();
  if (status < 0) return bad_input;
  factor_into_q_and_r(problem, outputs);
  if (run.stop_flag() != 0) return run.stop_flag();
  if (status == WEIR_EVALUATION_LIMIT || status == WEIR_ITERATION_LIMIT) return root_out_of_calls;
  if (!has_converged(status)) return no_progress;
  return status == WEIR_OK || is_noisy ? root_found : root_cannot_improve;
} catch (const std::bad_alloc&) {
  return bad_input;
}

}  // namespace
}  // namespace weir::legacy

using namespace weir::legacy;

void hybrd_(SystemValues fcn, int* n, double* x, double* fvec, const double* xtol,
            const int* maxfev, const int* ml, const int* mu, const double* epsfcn, double* diag,
            const int* mode, const double* factor, const int* nprint, int* info, int* nfev,
            double* fjac, const int* ldfjac, double* r, const int* lr, double* qtf, double* /*wa1*/,
            double* /*wa2*/, double* /*wa3*/, double* /*wa4*/) {
  *info = bad_input;
  *nfev = 0;
  if (!are_valid(*n, *xtol, *maxfev, *factor, *mode, diag) || *ml < 0 || *mu < 0 || *ldfjac < *n ||
      *lr < triangle_size(*n))
    return;
  const auto call = [&](double* at, double* values, int* flag) { fcn(n, at, values, flag); };
  *info = run_system({call, *n, *n, x, fvec, {fjac, *ldfjac}, false, *xtol, *maxfev, *nprint}, *ml,
                     *mu, *epsfcn > epsilon,
                     {*mode == given_scales ? nullptr : diag, r, qtf, nfev, nullptr});
}

void hybrj_(SystemSlopes fcn, int* n, double* x, double* fvec, double* fjac, int* ldfjac,
            const double* xtol, const int* maxfev, double* diag, const int* mode,
            const double* factor, const int* nprint, int* info, int* nfev, int* njev, double* r,
            const int* lr, double* qtf, double* /*wa1*/, double* /*wa2*/, double* /*wa3*/,
            double* /*wa4*/) {
  *info = bad_input;
  *nfev = *njev = 0;
  if (!are_valid(*n, *xtol, *maxfev, *factor, *mode, diag) || *ldfjac < *n ||
      *lr < triangle_size(*n))
    return;
  const auto call = [&](double* at, double* values, int* flag) {
    fcn(n, at, values, fjac, ldfjac, flag);
  };
  *info = run_system({call, *n, *n, x, fvec, {fjac, *ldfjac}, true, *xtol, *maxfev, *nprint}, *n,
                     *n, false, {*mode == given_scales ? nullptr : diag, r, qtf, nfev, njev});
}

// The short forms leave their outputs where the originals do in WA, since some callers read them.

void hybrd1_(SystemValues fcn, int* n, double* x, double* fvec, const double* tol, int* info,
             double* wa, const int* lwa) {
  const long size = *n;
  *info = bad_input;
  if (size <= 0 || *lwa < 6 * size + triangle_size(size) + size * size) return;
  const int most_calls = hybrd1_calls * (*n + 1);
  const auto packed = static_cast<int>(triangle_size(size));
  const double zero = 0;
  const int none = 0;
  int calls = 0;
  double* triangle = wa + 6 * size;
  std::fill_n(wa, size, 1.0);
  const int mode = given_scales;
  hybrd_(fcn, n, x, fvec, tol, &most_calls, n, n, &zero, wa, &mode, &usual_factor, &none, info,
         &calls, triangle + packed, n, triangle, &packed, wa + size, nullptr, nullptr, nullptr,
         nullptr);
}

void hybrj1_(SystemSlopes fcn, int* n, double* x, double* fvec, double* fjac, int* ldfjac,
             const double* tol, int* info, double* wa, const int* lwa) {
  const long size = *n;
  *info = bad_input;
  if (size <= 0 || *lwa < 6 * size + triangle_size(size)) return;
  const int most_calls = hybrj1_calls * (*n + 1);
  const auto packed = static_cast<int>(triangle_size(size));
  const int none = 0;
  int calls = 0;
  int jacobians = 0;
  std::fill_n(wa, size, 1.0);
  const int mode = given_scales;
  hybrj_(fcn, n, x, fvec, fjac, ldfjac, tol, &most_calls, wa, &mode, &usual_factor, &none, info,
         &calls, &jacobians, wa + 6 * size, &packed, wa + size, nullptr, nullptr, nullptr, nullptr);
}
