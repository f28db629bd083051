// Classic problems whose rows are all equalities.
#include "problems/library.h"

namespace weir::test {
namespace {

Problem hs006() {
  return {.name = "hs006",
          .objective = [](X x) { return square(1 - x(1)); },
          .rows = {zero([](X x) { return 10 * (x(2) - square(x(1))); })},
          .start = {-1.2, 1},
          .optimum = 0};
}

Problem hs007() {
  return {.name = "hs007",
          .objective = [](X x) { return log(1 + square(x(1))) - x(2); },
          .rows = {zero([](X x) { return square(1 + square(x(1))) + square(x(2)) - 4; })},
          .start = {2, 2},
          .optimum = -std::sqrt(3.0)};
}

Problem hs026() {
  return {.name = "hs026",
          .objective = [](X x) { return square(x(1) - x(2)) + pow(x(2) - x(3), 4); },
          .rows = {zero([](X x) { return (1 + square(x(2))) * x(1) + pow(x(3), 4) - 3; })},
          .start = {-2.6, 2, 2},
          .optimum = 0};
}

Problem hs027() {
  return {.name = "hs027",
          .objective = [](X x) { return 0.01 * square(x(1) - 1) + square(x(2) - square(x(1))); },
          .rows = {zero([](X x) { return x(1) + square(x(3)) + 1; })},
          .start = {2, 2, 2},
          .optimum = 0.04};
}

Problem hs028() {
  return {.name = "hs028",
          .objective = [](X x) { return square(x(1) + x(2)) + square(x(2) + x(3)); },
          .rows = {zero([](X x) { return x(1) + 2 * x(2) + 3 * x(3) - 1; })},
          .start = {-4, 1, 1},
          .optimum = 0};
}

Problem hs039() {
  return {.name = "hs039",
          .objective = [](X x) { return -x(1); },
          .rows = {zero([](X x) { return x(2) - pow(x(1), 3) - square(x(3)); }),
                   zero([](X x) { return square(x(1)) - x(2) - square(x(4)); })},
          .start = {2, 2, 2, 2},
          .optimum = -1};
}

Problem hs040() {
  return {.name = "hs040",
          .objective = [](X x) { return -x(1) * x(2) * x(3) * x(4); },
          .rows = {zero([](X x) { return pow(x(1), 3) + square(x(2)) - 1; }),
                   zero([](X x) { return square(x(1)) * x(4) - x(3); }),
                   zero([](X x) { return square(x(4)) - x(2); })},
          .start = {0.8, 0.8, 0.8, 0.8},
          .optimum = -0.25};
}

Problem hs060() {
  return {
      .name = "hs060",
      .objective = [](X x) { return square(x(1) - 1) + square(x(1) - x(2)) + pow(x(2) - x(3), 4); },
      .rows = {zero(
          [](X x) { return x(1) * (1 + square(x(2))) + pow(x(3), 4) - 4 - 3 * std::sqrt(2.0); })},
      .lower = {-10, -10, -10},
      .upper = {10, 10, 10},
      .start = {2, 2, 2},
      .optimum = 0.03256820025};
}

Problem hs063() {
  return {.name = "hs063",
          .objective =
              [](X x) {
                return 1000 - square(x(1)) - 2 * square(x(2)) - square(x(3)) - x(1) * x(2) -
                       x(1) * x(3);
              },
          .rows = {zero([](X x) { return 8 * x(1) + 14 * x(2) + 7 * x(3) - 56; }),
                   zero([](X x) { return square(x(1)) + square(x(2)) + square(x(3)) - 25; })},
          .lower = {0, 0, 0},
          .start = {2, 2, 2},
          .optimum = 961.7151721};
}

Problem hs077() {
  return {
      .name = "hs077",
      .objective =
          [](X x) {
            return square(x(1) - 1) + square(x(1) - x(2)) + square(x(3) - 1) + pow(x(4) - 1, 4) +
                   pow(x(5) - 1, 6);
          },
      .rows = {zero(
                   [](X x) { return square(x(1)) * x(4) + sin(x(4) - x(5)) - 2 * std::sqrt(2.0); }),
               zero([](X x) { return x(2) + pow(x(3), 4) * square(x(4)) - 8 - std::sqrt(2.0); })},
      .start = {2, 2, 2, 2, 2},
      .optimum = 0.24150513};
}

Problem hs078() {
  return {.name = "hs078",
          .objective = [](X x) { return x(1) * x(2) * x(3) * x(4) * x(5); },
          .rows = {zero([](X x) {
                     return square(x(1)) + square(x(2)) + square(x(3)) + square(x(4)) +
                            square(x(5)) - 10;
                   }),
                   zero([](X x) { return x(2) * x(3) - 5 * x(4) * x(5); }),
                   zero([](X x) { return pow(x(1), 3) + pow(x(2), 3) + 1; })},
          .start = {-2, 1.5, 2, -1, -1},
          .optimum = -2.91970041};
}

}  // namespace

std::vector<Problem> problems_with_equalities() {
  return {hs006(), hs007(), hs026(), hs027(), hs028(), hs039(),
          hs040(), hs060(), hs063(), hs077(), hs078()};
}

}  // namespace weir::test
