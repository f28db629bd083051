#include "bench/measure.h"

#include "tools/support/fixture.h"

namespace weir::testing {
namespace {

double limit(const std::string& file, int variables, int constraints) {
  nl::Shape shape;
  shape.variables = variables;
  shape.constraints = constraints;
  return bench::default_seconds(file, shape);
}

TEST(TimeLimit, FollowsTheLargerOfTheTwoSizes) {
  EXPECT_EQ(limit("set/a.nl", 100, 100), 10);
  EXPECT_EQ(limit("set/a.nl", 1, 101), 60);
  EXPECT_EQ(limit("set/a.nl", 1000, 0), 60);
  EXPECT_EQ(limit("set/a.nl", 1001, 0), 120);
}

TEST(TimeLimit, IsFixedInTheFolderOfASetThatHasItsOwn) {
  for (const int size : {2, 50000}) {
    EXPECT_EQ(limit("process/a.nl", size, 0), 30);
    EXPECT_EQ(limit("applied/a.nl", size, 0), 20);
    EXPECT_EQ(limit("infeasible/a.nl", size, 0), 20);
    EXPECT_EQ(limit("complementarity/a.nl", size, 0), 20);
  }
  EXPECT_EQ(limit("sets/quadratic/a.nl", 2, 0), 60);
  EXPECT_EQ(limit("sets/quadratic/a.nl", 50000, 0), 60);
  EXPECT_EQ(limit("huge/./a.nl", 600, 200), 120);
  EXPECT_EQ(limit("huge/others/a.nl", 2, 0), 10);
}

}  // namespace
}  // namespace weir::testing
