// A default solve reaches GLPK and LAPACK, and copes with what can happen inside GLPK. The program
// defines some of their routines, which the dynamic linker prefers to the real ones, and which
// watch the call and pass it on.
#include <dlfcn.h>
#include <glpk.h>
#include <pthread.h>

#include <atomic>
#include <climits>
#include <thread>

#include "problems/library.h"
#include "support/client.h"

namespace {

std::atomic<int> simplex_calls;
std::atomic<int> simplex_returns;
std::atomic<int> cholesky_calls;
std::function<void()> before_simplex;
bool hide_thread_local_storage = false;

template <typename Function>
Function* real(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

int glp_simplex(glp_prob* lp, const glp_smcp* parameters) {
  ++simplex_calls;
  if (before_simplex) before_simplex();
  const int result = real<decltype(glp_simplex)>("glp_simplex")(lp, parameters);
  ++simplex_returns;
  return result;
}

const char* glp_config(const char* option) {
  return hide_thread_local_storage ? nullptr : real<decltype(glp_config)>("glp_config")(option);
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

// The parameter tells whether the host has an environment on the thread that solves.
class InsideGlpk : public testing::TestWithParam<bool> {
 protected:
  void SetUp() override {
    simplex_calls = 0;
    if (GetParam()) glp_init_env();
  }
  void TearDown() override {
    before_simplex = nullptr;
    hide_thread_local_storage = false;
    EXPECT_EQ(glp_free_env() == 0, GetParam()) << "only the host's environment is to be left";
  }
};
INSTANTIATE_TEST_SUITE_P(, InsideGlpk, testing::Bool());

TEST_P(InsideGlpk, AStopIsNoticedAtTheNextLineOfProgress) {
  // Enough rows for an LP that is watched.
  Problem problem = needs_steering();
  problem.rows.resize(300, problem.rows.front());
  Client client(problem, {}, "filter-sqp");
  before_simplex = [&] { weir_stop(client.handle()); };
  simplex_returns = 0;
  EXPECT_EQ(client.solve(), WEIR_STOPPED);
  EXPECT_EQ(simplex_calls, 1);
  EXPECT_EQ(simplex_returns, 0);
  EXPECT_TRUE(client.ended_early_in_good_order());
  before_simplex = nullptr;
  EXPECT_TRUE(client.solves());
}

TEST_P(InsideGlpk, ALackOfMemoryIsReported) {
  Client client(needs_steering());
  before_simplex = [] { glp_alloc(INT_MAX, INT_MAX); };
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  GTEST_SKIP() << "a sanitizer ends the process on so large a request";
#endif
  EXPECT_TRUE(client.said(client.solve(), WEIR_OUT_OF_MEMORY, {"GLPK"}));
  EXPECT_EQ(client.x, client.problem.start);
  before_simplex = nullptr;
  EXPECT_TRUE(client.solves());
}

TEST_P(InsideGlpk, AThreadThatCannotStartIsReportedIfOneIsNeeded) {
  constexpr size_t impossible_stack = size_t{1} << 60;
  pthread_attr_t usual;
  pthread_attr_t impossible;
  ASSERT_EQ(pthread_getattr_default_np(&usual), 0);
  pthread_attr_init(&impossible);
  pthread_attr_setstacksize(&impossible, impossible_stack);
  ASSERT_EQ(pthread_setattr_default_np(&impossible), 0);
  Client client(needs_steering());
  EXPECT_EQ(client.solve(), GetParam() ? WEIR_OUT_OF_MEMORY : WEIR_OK);
  pthread_setattr_default_np(&usual);
  pthread_attr_destroy(&impossible);
  pthread_attr_destroy(&usual);
  EXPECT_TRUE(client.solves());
}

TEST_P(InsideGlpk, WithoutThreadLocalStorageTheHostsEnvironmentIsNotEntered) {
  hide_thread_local_storage = true;
  EXPECT_TRUE(Client(needs_steering()).solves());
  EXPECT_EQ(simplex_calls == 0, GetParam());
}

TEST_P(InsideGlpk, WithoutThreadLocalStorageSolvesTakeTurns) {
  constexpr int threads = 4;
  hide_thread_local_storage = true;
  std::atomic<int> inside = 0;
  before_simplex = [&] {
    EXPECT_EQ(++inside, 1);
    std::this_thread::sleep_for(std::chrono::milliseconds(5));  // Gives the others their chance.
    --inside;
  };
  std::vector<std::jthread> solves;
  solves.reserve(threads);
  for (int k = 0; k < threads; ++k)
    solves.emplace_back([] { EXPECT_TRUE(Client(needs_steering()).solves()); });
  solves.clear();
  EXPECT_GE(simplex_calls, threads);
}

}  // namespace
}  // namespace weir::test
