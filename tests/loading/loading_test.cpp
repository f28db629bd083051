// The library as a plug-in: loaded privately, used and unloaded, again and again.
#include <dlfcn.h>
#include <gtest/gtest.h>
#include <malloc.h>
#include <weir.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <memory>
#include <thread>

namespace {

struct Unload {
  void operator()(void* library) const { EXPECT_EQ(dlclose(library), 0); }
};
using Library = std::unique_ptr<void, Unload>;

Library load(int flags = 0) { return Library(dlopen(WEIR_LIBRARY, RTLD_NOW | RTLD_LOCAL | flags)); }

#define FIND(library, name) reinterpret_cast<decltype(&(name))>(dlsym((library).get(), #name))

int sum(int, const double* x, int, double* value, void*) {
  *value = x[0] + x[1];
  return 1;
}

int squared_radius(int, const double* x, int, int, double* values, void*) {
  values[0] = x[0] * x[0] + x[1] * x[1];
  return 1;
}

// Minimizes x + y on a circle, within the box [-2, 2]^2.
void solve(const Library& library, double radius_squared, weir_status expected, double corner) {
  const double lower[] = {-2, -2};
  const double upper[] = {2, 2};
  double x[] = {0.5, 0.25};
  weir_problem* problem = FIND(library, weir_create)(2, 1);
  FIND(library, weir_set_variable_bounds)(problem, lower, upper);
  FIND(library, weir_set_constraint_bounds)(problem, &radius_squared, &radius_squared);
  FIND(library, weir_set_objective)(problem, sum, nullptr);
  FIND(library, weir_set_constraints)(problem, squared_radius, nullptr, 0);
  EXPECT_EQ(FIND(library, weir_solve)(problem, x, nullptr), expected);
  EXPECT_NEAR(x[0], corner, 1e-6);
  EXPECT_NEAR(x[1], corner, 1e-6);
  FIND(library, weir_free)(problem);
}

void load_solve_unload() {
  const Library library = load();
  ASSERT_TRUE(library) << dlerror();
  solve(library, 2, WEIR_OK, -1);
  solve(library, 100, WEIR_INFEASIBLE, 2);
}

long entries_in(const char* folder) {
  return std::distance(std::filesystem::directory_iterator(folder), {});
}

long mapped_pages() {
  long pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  return pages;
}

TEST(Loading, APrivateLoadSolvesAndShowsTheHostNoSymbol) {
  const Library library = load();
  ASSERT_TRUE(library) << dlerror();
  solve(library, 2, WEIR_OK, -1);
  for (const char* name : {"weir_solve", "glp_simplex", "dpotrf_"}) {
    EXPECT_NE(dlsym(library.get(), name), nullptr) << name;
    EXPECT_EQ(dlsym(RTLD_DEFAULT, name), nullptr) << name;
  }
}

TEST(Loading, ClosingRemovesTheLibraryFromTheProcess) {
  load_solve_unload();
  EXPECT_FALSE(load(RTLD_NOLOAD));
}

TEST(Loading, AThreadThatSolvedMayEndAfterTheUnload) {
  std::thread(load_solve_unload).join();
  EXPECT_FALSE(load(RTLD_NOLOAD));
}

// With AddressSanitizer, which replaces the heap, its own leak check judges this loop.
TEST(Loading, LoadSolveUnloadInALoopLeaksNothing) {
  if (std::getenv("GLIBC_TUNABLES") == nullptr) {
    GTEST_SKIP() << "Run it by ctest, which turns off malloc's thread cache.";
  }
  // The loader's tables fill during the first rounds.
  constexpr int rounds = 40;
  for (int round = 0; round < rounds; ++round) load_solve_unload();
  const long files = entries_in("/proc/self/fd");
  [[maybe_unused]] const long pages = mapped_pages();
  const size_t bytes = mallinfo2().uordblks;

  for (int round = 0; round < rounds; ++round) load_solve_unload();

  // A leak would cost each round at least one block of the heap, or one page.
  constexpr size_t smallest_block = 4 * sizeof(size_t);
  EXPECT_LT(mallinfo2().uordblks, bytes + rounds * smallest_block);
#ifndef __SANITIZE_ADDRESS__
  EXPECT_LT(mapped_pages(), pages + rounds);
#endif
  EXPECT_EQ(entries_in("/proc/self/fd"), files);
}

}  // namespace
