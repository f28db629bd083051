// Classic problems with at most bounds on their variables.
#include <numbers>

#include "problems/library.h"

namespace weir::test {
namespace {

Problem rosenbrock() {
  return {.name = "rosenbrock",
          .objective = [](X x) { return 100 * square(x(2) - square(x(1))) + square(1 - x(1)); },
          .start = {-1.2, 1},
          .optimum = 0};
}

Problem beale() {
  return {.name = "beale",
          .objective =
              [](X x) {
                return square(1.5 - x(1) * (1 - x(2))) + square(2.25 - x(1) * (1 - square(x(2)))) +
                       square(2.625 - x(1) * (1 - pow(x(2), 3)));
              },
          .start = {1, 1},
          .optimum = 0};
}

Problem powell_singular() {
  return {.name = "powell_singular",
          .objective =
              [](X x) {
                return square(x(1) + 10 * x(2)) + 5 * square(x(3) - x(4)) +
                       pow(x(2) - 2 * x(3), 4) + 10 * pow(x(1) - x(4), 4);
              },
          .start = {3, -1, 0, 1},
          .optimum = 0};
}

Problem hs003() {
  return {.name = "hs003",
          .objective = [](X x) { return x(2) + 1e-5 * square(x(2) - x(1)); },
          .lower = {-infinity, 0},
          .start = {10, 1},
          .optimum = 0};
}

Problem hs004() {
  return {.name = "hs004",
          .objective = [](X x) { return pow(x(1) + 1, 3) / 3 + x(2); },
          .lower = {1, 0},
          .start = {1.125, 0.125},
          .optimum = 8.0 / 3};
}

Problem hs005() {
  return {
      .name = "hs005",
      .objective =
          [](X x) { return sin(x(1) + x(2)) + square(x(1) - x(2)) - 1.5 * x(1) + 2.5 * x(2) + 1; },
      .lower = {-1.5, -3},
      .upper = {4, 3},
      .start = {0, 0},
      .optimum = -std::sqrt(3.0) / 2 - std::numbers::pi / 3};
}

Problem hs038() {
  return {.name = "hs038",
          .objective =
              [](X x) {
                return 100 * square(x(2) - square(x(1))) + square(1 - x(1)) +
                       90 * square(x(4) - square(x(3))) + square(1 - x(3)) +
                       10.1 * (square(x(2) - 1) + square(x(4) - 1)) +
                       19.8 * (x(2) - 1) * (x(4) - 1);
              },
          .lower = {-10, -10, -10, -10},
          .upper = {10, 10, 10, 10},
          .start = {-3, -1, -3, -1},
          .optimum = 0};
}

}  // namespace

std::vector<Problem> problems_without_rows() {
  return {rosenbrock(), beale(), powell_singular(), hs003(), hs004(), hs005(), hs038()};
}

}  // namespace weir::test
