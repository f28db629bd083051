// Classic problems with at least one inequality among their rows.
#include "problems/library.h"

namespace weir::test {
namespace {

Problem hs010() {
  return {.name = "hs010",
          .objective = [](X x) { return x(1) - x(2); },
          .rows = {nonnegative(
              [](X x) { return -3 * square(x(1)) + 2 * x(1) * x(2) - square(x(2)) + 1; })},
          .start = {-10, 10},
          .optimum = -1};
}

Problem hs011() {
  return {.name = "hs011",
          .objective = [](X x) { return square(x(1) - 5) + square(x(2)) - 25; },
          .rows = {nonnegative([](X x) { return x(2) - square(x(1)); })},
          .start = {4.9, 0.1},
          .optimum = -8.498464223};
}

Problem hs014() {
  return {.name = "hs014",
          .objective = [](X x) { return square(x(1) - 2) + square(x(2) - 1); },
          .rows = {nonnegative([](X x) { return 1 - 0.25 * square(x(1)) - square(x(2)); }),
                   zero([](X x) { return x(1) - 2 * x(2) + 1; })},
          .start = {2, 2},
          .optimum = 9 - 2.875 * std::sqrt(7.0)};
}

Problem hs018() {
  return {.name = "hs018",
          .objective = [](X x) { return 0.01 * square(x(1)) + square(x(2)); },
          .rows = {nonnegative([](X x) { return x(1) * x(2) - 25; }),
                   nonnegative([](X x) { return square(x(1)) + square(x(2)) - 25; })},
          .lower = {2, 0},
          .upper = {50, 50},
          .start = {2, 2},
          .optimum = 5};
}

Problem hs021() {
  return {.name = "hs021",
          .objective = [](X x) { return 0.01 * square(x(1)) + square(x(2)) - 100; },
          .rows = {nonnegative([](X x) { return 10 * x(1) - x(2) - 10; })},
          .lower = {2, -50},
          .upper = {50, 50},
          .start = {-1, -1},
          .optimum = -99.96};
}

Problem hs035() {
  return {.name = "hs035",
          .objective =
              [](X x) {
                return 9 - 8 * x(1) - 6 * x(2) - 4 * x(3) + 2 * square(x(1)) + 2 * square(x(2)) +
                       square(x(3)) + 2 * x(1) * x(2) + 2 * x(1) * x(3);
              },
          .rows = {nonnegative([](X x) { return 3 - x(1) - x(2) - 2 * x(3); })},
          .lower = {0, 0, 0},
          .start = {0.5, 0.5, 0.5},
          .optimum = 1.0 / 9};
}

Problem hs036() {
  return {.name = "hs036",
          .objective = [](X x) { return -x(1) * x(2) * x(3); },
          .rows = {nonnegative([](X x) { return 72 - x(1) - 2 * x(2) - 2 * x(3); })},
          .lower = {0, 0, 0},
          .upper = {20, 11, 42},
          .start = {10, 10, 10},
          .optimum = -3300};
}

Problem hs043() {
  return {.name = "hs043",
          .objective =
              [](X x) {
                return square(x(1)) + square(x(2)) + 2 * square(x(3)) + square(x(4)) - 5 * x(1) -
                       5 * x(2) - 21 * x(3) + 7 * x(4);
              },
          .rows = {nonnegative([](X x) {
                     return 8 - square(x(1)) - square(x(2)) - square(x(3)) - square(x(4)) - x(1) +
                            x(2) - x(3) + x(4);
                   }),
                   nonnegative([](X x) {
                     return 10 - square(x(1)) - 2 * square(x(2)) - square(x(3)) - 2 * square(x(4)) +
                            x(1) + x(4);
                   }),
                   nonnegative([](X x) {
                     return 5 - 2 * square(x(1)) - square(x(2)) - square(x(3)) - 2 * x(1) + x(2) +
                            x(4);
                   })},
          .start = {0, 0, 0, 0},
          .optimum = -44};
}

Problem hs064() {
  return {.name = "hs064",
          .objective =
              [](X x) {
                return 5 * x(1) + 50000 / x(1) + 20 * x(2) + 72000 / x(2) + 10 * x(3) +
                       144000 / x(3);
              },
          .rows = {nonnegative([](X x) { return 1 - 4 / x(1) - 32 / x(2) - 120 / x(3); })},
          .lower = {1e-5, 1e-5, 1e-5},
          .start = {1, 1, 1},
          .optimum = 6299.842428};
}

Problem hs065() {
  return {
      .name = "hs065",
      .objective =
          [](X x) { return square(x(1) - x(2)) + square(x(1) + x(2) - 10) / 9 + square(x(3) - 5); },
      .rows = {nonnegative([](X x) { return 48 - square(x(1)) - square(x(2)) - square(x(3)); })},
      .lower = {-4.5, -4.5, -5},
      .upper = {4.5, 4.5, 5},
      .start = {-5, 5, 0},
      .optimum = 0.9535288567};
}

Problem hs071() {
  return {.name = "hs071",
          .objective = [](X x) { return x(1) * x(4) * (x(1) + x(2) + x(3)) + x(3); },
          .rows = {nonnegative([](X x) { return x(1) * x(2) * x(3) * x(4) - 25; }), zero([](X x) {
                     return square(x(1)) + square(x(2)) + square(x(3)) + square(x(4)) - 40;
                   })},
          .lower = {1, 1, 1, 1},
          .upper = {5, 5, 5, 5},
          .start = {1, 5, 5, 1},
          .optimum = 17.0140173};
}

Problem hs100() {
  return {.name = "hs100",
          .objective =
              [](X x) {
                return square(x(1) - 10) + 5 * square(x(2) - 12) + pow(x(3), 4) +
                       3 * square(x(4) - 11) + 10 * pow(x(5), 6) + 7 * square(x(6)) + pow(x(7), 4) -
                       4 * x(6) * x(7) - 10 * x(6) - 8 * x(7);
              },
          .rows = {nonnegative([](X x) {
                     return 127 - 2 * square(x(1)) - 3 * pow(x(2), 4) - x(3) - 4 * square(x(4)) -
                            5 * x(5);
                   }),
                   nonnegative([](X x) {
                     return 282 - 7 * x(1) - 3 * x(2) - 10 * square(x(3)) - x(4) + x(5);
                   }),
                   nonnegative([](X x) {
                     return 196 - 23 * x(1) - square(x(2)) - 6 * square(x(6)) + 8 * x(7);
                   }),
                   nonnegative([](X x) {
                     return -4 * square(x(1)) - square(x(2)) + 3 * x(1) * x(2) - 2 * square(x(3)) -
                            5 * x(6) + 11 * x(7);
                   })},
          .start = {1, 2, 0, 4, 0, 1, 1},
          .optimum = 680.6300573};
}

}  // namespace

std::vector<Problem> problems_with_inequalities() {
  return {hs010(), hs011(), hs014(), hs018(), hs021(), hs035(),
          hs036(), hs043(), hs064(), hs065(), hs071(), hs100()};
}

}  // namespace weir::test
