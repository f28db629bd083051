// A default solve reaches GLPK and LAPACK. The program defines one routine of each, which the
// dynamic linker prefers to the real one, and which counts the call and passes it on.
#include <dlfcn.h>
#include <glpk.h>

#include <atomic>

#include "problems/library.h"
#include "support/client.h"

namespace {

std::atomic<int> simplex_calls;
std::atomic<int> cholesky_calls;

template <typename Function>
Function* real(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

int glp_simplex(glp_prob* lp, const glp_smcp* parameters) {
  ++simplex_calls;
  return real<decltype(glp_simplex)>("glp_simplex")(lp, parameters);
}

extern "C" void dpotrf_(const char* uplo, const int* n, double* a, const int* lda, int* info,
                        size_t uplo_length) {
  ++cholesky_calls;
  real<decltype(dpotrf_)>("dpotrf_")(uplo, n, a, lda, info, uplo_length);
}

namespace weir::test {
namespace {

TEST(DefaultSolve, ReachesGlpk) {
  Client client(needs_steering());
  simplex_calls = 0;
  EXPECT_TRUE(client.solves());
  EXPECT_GT(simplex_calls, 0);
  EXPECT_EQ(client.value("linear_programs"), simplex_calls);
}

TEST(DefaultSolve, ReachesLapack) {
  Client client(coupled(40), {.dense = true});
  cholesky_calls = 0;
  EXPECT_TRUE(client.solves());
  EXPECT_GT(cholesky_calls, 0);
}

}  // namespace
}  // namespace weir::test
