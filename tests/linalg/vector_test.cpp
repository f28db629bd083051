#include <gtest/gtest.h>

#include "linalg/random.h"
#include "linalg/vectorized.h"

namespace weir::test {
namespace {

constexpr int longest = 40;  // several times the number of lanes

TEST(Dot, SumsTheSquaresOfTheFirstIntegersAtEveryLength) {
  Vector integers;
  for (int n = 0; n <= longest; integers.push_back(++n))
    EXPECT_EQ(dot(integers, integers), n * (n + 1) * (2 * n + 1) / 6.0);
}

TEST(MaxNorm, FindsTheLargestEntryInEveryPlace) {
  Random random(1);
  for (int n = 1; n <= longest; ++n) {
    for (int place = 0; place < n; ++place) {
      Vector x = random.vector(n);
      x[place] = place % 2 == 0 ? -7 : 7;
      EXPECT_EQ(max_norm(x), 7);
    }
  }
}

TEST(Vectorized, GivesTheBitsOfThePlainKernel) {
  Random random(2);
  for (int n = 0; n <= longest; ++n) {
    const Vector x = random.vector(n);
    const Vector y = random.vector(n);
    const auto kernel = [&] {
      Vector first = x;
      Vector second = y;
      add_scaled(first, dot(x, y), y);
      rotate(first, second, 0.6, 0.8);
      return std::pair(first, second);
    };
    EXPECT_EQ(vectorized(kernel), kernel());
  }
}

}  // namespace
}  // namespace weir::test
