// Under any limit on its address space that lets it start, the command solves or reports a lack of
// memory.
#include <sysexits.h>

#include <sstream>

#include "tools/support/fixture.h"

namespace weir::testing {
namespace {

constexpr int mebibyte = 1024;  // in the unit of ulimit
constexpr int ample = 1024 * mebibyte;

class AddressSpace : public ToolTest {
 protected:
  // A limit on processor time ends a program that spins.
  Outcome weir(int limit, const std::string& arguments) const {
    return run("/bin/sh", {"-c",
                           "ulimit -c 0; ulimit -t 10; ulimit -v " + std::to_string(limit) +
                               "; OPENBLAS_NUM_THREADS=1 TMPDIR=. exec \"$0\" " + arguments,
                           WEIR_COMMAND});
  }

  // The least limit, to a mebibyte, at which the command succeeds.
  int least_limit(const std::string& arguments) const {
    int too_low = 0;
    int enough = ample;
    while (enough - too_low > mebibyte) {
      const int middle = (too_low + enough) / 2;
      (weir(middle, arguments).code == 0 ? enough : too_low) = middle;
    }
    return enough;
  }

  // The sum of (x_i + x_j)^4 over all pairs. Its Hessian is dense, and takes the AMPL Solver
  // Library a few mebibytes to set up.
  void write_problem() const {
    constexpr int n = 100;
    std::ostringstream sum;
    sum << "o54\n" << n * (n - 1) / 2 << '\n';
    for (int i = 0; i < n; ++i) {
      for (int j = 0; j < i; ++j) sum << "o5\no0\nv" << i << "\nv" << j << "\nn4\n";
    }
    write("pairs.nl", unconstrained(n, sum.str(), 1));
  }
};

TEST_F(AddressSpace, ALimitEndsInASolutionOrInOneLineAboutMemory) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  GTEST_SKIP() << "a sanitizer needs terabytes of address space";
#endif
  constexpr int fine_step = mebibyte / 4;
  write_problem();
  const int least = least_limit("--version");
  for (const std::string method : {"filter-sqp", "interior-point"}) {
    SCOPED_TRACE(method);
    // Fine steps while the file is read, and ever longer ones up to where the BLAS has its buffer.
    int room = fine_step;
    for (; room < ample; room += std::max(fine_step, room / 8)) {
      const Outcome outcome = weir(least + room, "pairs.nl print_level=0 method=" + method);
      if (outcome.code == 0) break;
      ASSERT_TRUE(refuses(outcome, EX_OSERR, "out of memory")) << "at " << least + room << " KiB";
    }
    EXPECT_GT(room, fine_step);
    EXPECT_LT(room, ample);
    EXPECT_EQ(weir(least + mebibyte, disc_file + (" method=" + method)).code, 0)
        << "a small problem needs no buffer";
  }
  for (const auto& entry : std::filesystem::directory_iterator(path("")))
    EXPECT_FALSE(entry.path().filename().string().starts_with("weir-")) << "is left behind";
}

}  // namespace
}  // namespace weir::testing
