// A good guest: the host's output, locale, traps, signals, GLPK and BLAS are left as they were.
#include <glpk.h>
#include <pthread.h>
#include <cfenv>
#include <clocale>
#include <csignal>
#include <filesystem>

#include "stress/paths.h"

extern "C" int openblas_get_num_threads();
extern "C" void openblas_set_num_threads(int count);

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(Guest);

// Solves that between them reach GLPK, LAPACK and several outcomes, with a check of the host's
// state in every callback and after every solve.
void solve_several(const std::string& method, const std::function<void()>& check) {
  for (const auto& [problem, status] : {std::pair{needs_steering(), WEIR_OK},
                                        {coupled(34), WEIR_OK},
                                        {classic("hs071"), WEIR_OK},
                                        {conflicting_rows(), WEIR_INFEASIBLE},
                                        {unbounded_line(), WEIR_UNBOUNDED}}) {
    if (!takes(method, problem)) continue;
    SCOPED_TRACE(problem.name);
    Client client(problem, {}, method);
    client.intercept = [&](Callback, const double*, std::span<double>) {
      check();
      return true;
    };
    client.on_iteration([&] { return client.intercept({}, nullptr, {}); });
    client.capture_log();
    EXPECT_EQ(client.solve(), status);
    check();
  }
}

std::string output_of(const std::function<void()>& action) {
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  action();
  const std::string errors = testing::internal::GetCapturedStderr();
  return testing::internal::GetCapturedStdout() + errors;
}

TEST_P(Guest, PrintsNothingUnlessAsked) {
  EXPECT_EQ(output_of([] {
              for (const Problem& problem :
                   taken_by(GetParam(), {typical(), conflicting_rows(), coupled(34)})) {
                Client client = client_for(problem);
                client.solve();
                weir_set_option_int(client.handle(), "colour", 1);
                weir_solve(client.handle(), nullptr, nullptr);
              }
            }),
            "");
}

TEST_P(Guest, PrintsToTheLogCallbackOrElseToStandardOutput) {
  Client client = client_for(needs_steering());
  client.capture_log();
  EXPECT_EQ(output_of([&] { client.solve(); }), "");
  ASSERT_EQ(weir_set_log_callback(client.handle(), nullptr, nullptr), WEIR_OK);
  testing::internal::CaptureStdout();
  client.solve();
  const std::string printed = testing::internal::GetCapturedStdout();
  const size_t untimed = client.log.find("seconds");
  ASSERT_NE(untimed, std::string::npos);
  EXPECT_EQ(printed.substr(0, untimed), client.log.substr(0, untimed));
}

// Both have a decimal comma. German groups digits with points, and in Turkish the lower case of I
// is not i.
TEST_P(Guest, IgnoresTheLocale) {
  if (!std::filesystem::exists(LOCALE_DIR "/test-de")) GTEST_SKIP() << "no locale definitions";
  const auto texts = [] {
    Client client = client_for(typical());
    client.capture_log();
    client.set("TOL", "0.5e-6");
    client.set("MAXIMIZE", "NO");
    EXPECT_EQ(weir_set_option_string(client.handle(), "tol", "0,5"), WEIR_INVALID_OPTION);
    EXPECT_EQ(weir_set_option_double(client.handle(), "tol", -1234.5), WEIR_INVALID_OPTION);
    const std::string message = client.error();
    EXPECT_EQ(client.solve(), WEIR_OK);
    return message + client.log.substr(0, client.log.find("seconds"));
  };
  const std::string plain = texts();
  setenv("LOCPATH", LOCALE_DIR, 1);
  for (const char* name : {"test-de", "test-tr"}) {
    ASSERT_NE(std::setlocale(LC_ALL, name), nullptr);
    EXPECT_EQ(texts(), plain) << name;
    EXPECT_STREQ(std::localeconv()->decimal_point, ",");
  }
  std::setlocale(LC_ALL, "C");
  unsetenv("LOCPATH");
}

// The traps are those of gfortran's -ffpe-trap=invalid,zero,overflow.
TEST_P(Guest, MasksTrapsInItsOwnCodeOnly) {
  constexpr int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
  std::feclearexcept(FE_ALL_EXCEPT);
  if (feenableexcept(traps) == -1) GTEST_SKIP() << "this processor has no floating-point traps";
  solve_several(GetParam(), [&] { EXPECT_EQ(fegetexcept(), traps); });

  Client client = client_for(typical());
  client.intercept = [&](Callback kind, const double*, std::span<double> values) {
    if (client.count(kind) == 2) values[0] = kind == Callback::objective ? not_a_number : infinity;
    return true;
  };
  EXPECT_EQ(weir_set_option_double(client.handle(), "tol", not_a_number), WEIR_INVALID_OPTION);
  EXPECT_EQ(weir_set_option_string(client.handle(), "tol", "1e999"), WEIR_INVALID_OPTION);
  const double bounds[] = {not_a_number, 0, 0};
  EXPECT_EQ(weir_set_constraint_bounds(client.handle(), bounds, bounds), WEIR_INVALID_ARGUMENT);
  EXPECT_EQ(client.solve(), WEIR_OK);
  EXPECT_EQ(fedisableexcept(traps), traps);
}

TEST_P(Guest, LeavesTheFloatingPointFlags) {
  Client client = client_for(needs_steering());
  std::feclearexcept(FE_ALL_EXCEPT);
  std::feraiseexcept(FE_DIVBYZERO);
  EXPECT_EQ(client.solve(), WEIR_OK);
  EXPECT_EQ(std::fetestexcept(FE_ALL_EXCEPT & ~FE_INEXACT), FE_DIVBYZERO);
}

TEST_P(Guest, InstallsNoSignalHandler) {
  const auto handlers = [] {
    std::vector<void (*)(int)> all;
    for (int number = 1; number < SIGRTMIN; ++number) {
      struct sigaction action = {};
      sigaction(number, nullptr, &action);
      all.push_back(action.sa_handler);
    }
    return all;
  };
  const auto before = handlers();
  solve_several(GetParam(), [&] { EXPECT_TRUE(handlers() == before); });
}

TEST_P(Guest, LeavesTheNumberOfBlasThreads) {
  const int original = openblas_get_num_threads();
  for (const int wanted : {1, 2}) {
    openblas_set_num_threads(wanted);
    const int count = openblas_get_num_threads();
    solve_several(GetParam(), [&] { EXPECT_EQ(openblas_get_num_threads(), count); });
  }
  openblas_set_num_threads(original);
}

TEST_P(Guest, LeavesTheHostsGlpkProblemAndHook) {
  glp_prob* lp = glp_create_prob();
  glp_add_cols(lp, 1);
  glp_set_col_bnds(lp, 1, GLP_LO, 3, 0);
  glp_set_obj_coef(lp, 1, 2);
  std::string heard;
  const auto listen = [](void* text, const char* line) {
    static_cast<std::string*>(text)->append(line);
    return 1;
  };
  glp_term_hook(listen, &heard);
  solve_several(GetParam(), [&] {
    glp_printf("host");
    EXPECT_EQ(std::exchange(heard, ""), "host");
  });
  EXPECT_EQ(glp_simplex(lp, nullptr), 0);
  EXPECT_EQ(glp_get_obj_val(lp), 6);
  glp_delete_prob(lp);
  EXPECT_EQ(glp_free_env(), 0);
}

TEST_P(Guest, LeavesTheHostsGlpkErrorHook) {
  Client client = client_for(needs_steering());
  const auto fail_after_solving = [&] {
    glp_error_hook([](void*) { std::_Exit(42); }, nullptr);
    client.solve();
    glp_add_rows(glp_create_prob(), 0);
  };
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(fail_after_solving(), testing::ExitedWithCode(42), "");
}

TEST_P(Guest, HoldsNoGlpkEnvironmentAcrossACallback) {
  constexpr int there_was_none = 1;
  solve_several(GetParam(), [&] { EXPECT_EQ(glp_free_env(), there_was_none); });
}

TEST_P(Guest, CatchesAnExceptionFromAnyFunction) {
  Client client = client_for(typical());
  for (const NamedCallback& callback : all_callbacks) {
    client.intercept = [&](Callback kind, const double*, std::span<double>) {
      if (kind == callback.kind && client.count(kind) == 2) throw std::runtime_error("no licence");
      return true;
    };
    EXPECT_TRUE(client.said(client.solve(), WEIR_CALLBACK_THREW, {callback.name, "no licence"}));
    EXPECT_EQ(client.x, client.problem.start);
  }
  client.intercept = nullptr;
  EXPECT_TRUE(client.solves());
}

TEST_P(Guest, LetsAThreadEndInsideACallback) {
  Client client = client_for(typical());
  client.on_iteration([&]() -> bool { pthread_exit(&client); });
  const auto solve = [](void* argument) -> void* {
    static_cast<Client*>(argument)->solve();
    return nullptr;
  };
  pthread_t thread = {};
  void* result = nullptr;
  ASSERT_EQ(pthread_create(&thread, nullptr, solve, &client), 0);
  ASSERT_EQ(pthread_join(thread, &result), 0);
  EXPECT_EQ(result, &client);
  client.on_iteration([] { return true; });
  EXPECT_TRUE(client.solves());
}

}  // namespace
}  // namespace weir::test
