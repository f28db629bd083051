// The other tests are only as good as these derivatives and this check.
#include "support/answer.h"

namespace weir::test {
namespace {

TEST(Dual, GivesTheDerivativesOfCalculus) {
  const double a = 0.7;
  const double b = 1.9;
  const double point[] = {a, b};
  const Formula f = [](X x) { return sin(x(1)) * log(x(2)) + exp(x(1)) / x(2) - pow(x(1), 3); };
  EXPECT_NEAR(f({point, 0}).first, std::cos(a) * std::log(b) + std::exp(a) / b - 3 * a * a, 1e-14);
  EXPECT_NEAR(f({point, 0, 1}).both, std::cos(a) / b - std::exp(a) / (b * b), 1e-14);
  EXPECT_NEAR(f({point, 0, 0}).both, -std::sin(a) * std::log(b) + std::exp(a) / b - 6 * a, 1e-14);
  EXPECT_NEAR(f({point, 1, 1}).both, (2 * std::exp(a) / b - std::sin(a)) / (b * b), 1e-14);
}

TEST(KktCheck, RejectsEachKindOfWrongAnswer) {
  const Problem problem{.objective = [](X x) { return square(x(1)); },
                        .rows = {{1, [](X x) { return x(1); }, 3}},
                        .start = {0}};
  const auto passes = [&](double x, double y) {
    Answer answer(problem);
    answer.x = answer.g = {x};
    answer.objective = x * x;
    answer.y = {y};
    return static_cast<bool>(is_kkt_point(problem, answer));
  };
  EXPECT_TRUE(passes(1, -2));
  EXPECT_FALSE(passes(0, 0)) << "infeasible";
  EXPECT_FALSE(passes(1, -1)) << "not stationary";
  EXPECT_FALSE(passes(2, -4)) << "not complementary";
  EXPECT_FALSE(passes(3, -6)) << "the multiplier of the other bound";
  EXPECT_FALSE(passes(1, not_a_number));
}

}  // namespace
}  // namespace weir::test
