// The BLAS and LAPACK routines that Weir calls. Each character argument has a hidden length at the
// end of the list.
#pragma once

#include <cstddef>

extern "C" {
void dpotrf_(const char* uplo, const int* n, double* a, const int* lda, int* info, size_t);
void dtrtri_(const char* uplo, const char* diag, const int* n, double* a, const int* lda, int* info,
             size_t, size_t);
void dsyevd_(const char* jobz, const char* uplo, const int* n, double* a, const int* lda, double* w,
             double* work, const int* lwork, int* iwork, const int* liwork, int* info, size_t,
             size_t);
}

namespace weir {

// Up to this order a call into LAPACK costs more than its arithmetic, and inline kernels run.
inline constexpr int largest_inline_order = 32;

}  // namespace weir
