// MINPACK's helpers for derivatives and the machine: CHKDER, FDJAC2 and DPMPAR.
#include <algorithm>
#include <cmath>

#include "legacy/minpack_run.h"
#include "legacy/routines.h"

using namespace weir::legacy;

double dpmpar_(const int* i) {
  using Limits = std::numeric_limits<double>;
  return *i == 1 ? epsilon : *i == 2 ? Limits::min() : Limits::max();
}

void fdjac2_(FitValues fcn, int* m, int* n, double* x, const double* fvec, double* fjac,
             const int* ldfjac, int* iflag, const double* epsfcn, double* wa) {
  for (int j = 0; j < *n; ++j) {
    const double base = x[j];
    const double step = forward_step(base, *epsfcn);
    x[j] = base + step;
    fcn(m, n, x, wa, iflag);
    x[j] = base;
    if (*iflag < 0) return;
    for (int i = 0; i < *m; ++i) Matrix{fjac, *ldfjac}(i, j) = (wa[i] - fvec[i]) / step;
  }
}

void chkder_(const int* m, const int* n, const double* x, const double* fvec, const double* fjac,
             const int* ldfjac, double* xp, const double* fvecp, const int* mode, double* err) {
  if (*mode != 2) {
    for (int j = 0; j < *n; ++j) xp[j] = x[j] + forward_step(x[j], 0);
    return;
  }
  // A change of fewer rounding errors than this cannot show a derivative to be right.
  constexpr double least_change = 100 * epsilon;
  const Columns<const double> jacobian{fjac, *ldfjac};
  for (int i = 0; i < *m; ++i) {
    double predicted = 0;
    for (int j = 0; j < *n; ++j) predicted += jacobian(i, j) * forward_step(x[j], 0);
    const double change = fvecp[i] - fvec[i];
    const bool is_telling =
        fvec[i] != 0 && fvecp[i] != 0 && std::abs(change) >= least_change * std::abs(fvec[i]);
    const double mismatch = std::abs(change - predicted) / (std::abs(fvec[i]) + std::abs(fvecp[i]));
    // The grade is 1 for a mismatch of epsilon, and 0 for one of its square root.
    err[i] = is_telling ? std::clamp(2 * std::log(mismatch) / std::log(epsilon) - 1, 0.0, 1.0) : 0;
  }
}
