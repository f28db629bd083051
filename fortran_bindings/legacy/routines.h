// The stand-ins as gfortran calls them. docs/legacy.md says how they differ from the originals.
#pragma once

// NOLINTBEGIN(readability-identifier-naming): Fortran's names end with an underscore.
extern "C" {

using FitValues = void (*)(int* m, int* n, double* x, double* fvec, int* iflag);
using FitSlopes = void (*)(int* m, int* n, double* x, double* fvec, double* fjac, int* ldfjac,
                           int* iflag);
using SystemValues = void (*)(int* n, double* x, double* fvec, int* iflag);
using SystemSlopes = void (*)(int* n, double* x, double* fvec, double* fjac, int* ldfjac,
                              int* iflag);

void slsqp_(const int* m, const int* meq, const int* la, const int* n, double* x, const double* xl,
            const double* xu, double* f, double* c, double* g, const double* a, double* acc,
            int* iter, int* mode, double* w, const int* l_w, int* jw, const int* l_jw);

void lmdif_(FitValues fcn, int* m, int* n, double* x, double* fvec, const double* ftol,
            const double* xtol, const double* gtol, const int* maxfev, const double* epsfcn,
            double* diag, const int* mode, const double* factor, const int* nprint, int* info,
            int* nfev, double* fjac, const int* ldfjac, int* ipvt, double* qtf, double* wa1,
            double* wa2, double* wa3, double* wa4);
void lmder_(FitSlopes fcn, int* m, int* n, double* x, double* fvec, double* fjac, int* ldfjac,
            const double* ftol, const double* xtol, const double* gtol, const int* maxfev,
            double* diag, const int* mode, const double* factor, const int* nprint, int* info,
            int* nfev, int* njev, int* ipvt, double* qtf, double* wa1, double* wa2, double* wa3,
            double* wa4);
void lmdif1_(FitValues fcn, int* m, int* n, double* x, double* fvec, const double* tol, int* info,
             int* iwa, double* wa, const int* lwa);
void lmder1_(FitSlopes fcn, int* m, int* n, double* x, double* fvec, double* fjac, int* ldfjac,
             const double* tol, int* info, int* ipvt, double* wa, const int* lwa);

void hybrd_(SystemValues fcn, int* n, double* x, double* fvec, const double* xtol,
            const int* maxfev, const int* ml, const int* mu, const double* epsfcn, double* diag,
            const int* mode, const double* factor, const int* nprint, int* info, int* nfev,
            double* fjac, const int* ldfjac, double* r, const int* lr, double* qtf, double* wa1,
            double* wa2, double* wa3, double* wa4);
void hybrj_(SystemSlopes fcn, int* n, double* x, double* fvec, double* fjac, int* ldfjac,
            const double* xtol, const int* maxfev, double* diag, const int* mode,
            const double* factor, const int* nprint, int* info, int* nfev, int* njev, double* r,
            const int* lr, double* qtf, double* wa1, double* wa2, double* wa3, double* wa4);
void hybrd1_(SystemValues fcn, int* n, double* x, double* fvec, const double* tol, int* info,
             double* wa, const int* lwa);
void hybrj1_(SystemSlopes fcn, int* n, double* x, double* fvec, double* fjac, int* ldfjac,
             const double* tol, int* info, double* wa, const int* lwa);

double enorm_(const int* n, const double* x);
double dpmpar_(const int* i);
void chkder_(const int* m, const int* n, const double* x, const double* fvec, const double* fjac,
             const int* ldfjac, double* xp, const double* fvecp, const int* mode, double* err);
void fdjac2_(FitValues fcn, int* m, int* n, double* x, const double* fvec, double* fjac,
             const int* ldfjac, int* iflag, const double* epsfcn, double* wa);
void qrfac_(const int* m, const int* n, double* a, const int* lda, const int* pivot, int* ipvt,
            const int* lipvt, double* rdiag, double* acnorm, double* wa);
void qrsolv_(const int* n, double* r, const int* ldr, const int* ipvt, const double* diag,
             const double* qtb, double* x, double* sdiag, double* wa);
}
// NOLINTEND(readability-identifier-naming)
