#include "problems/library.h"

#include <stdexcept>

namespace weir::test {

const std::vector<Problem>& classic_problems() {
  static const std::vector<Problem> all = [] {
    std::vector<Problem> problems;
    for (const auto part :
         {problems_without_rows, problems_with_equalities, problems_with_inequalities}) {
      for (Problem& problem : part()) problems.push_back(std::move(problem));
    }
    return problems;
  }();
  return all;
}

const Problem& classic(const std::string& name) {
  for (const Problem& problem : classic_problems()) {
    if (problem.name == name) return problem;
  }
  throw std::invalid_argument("no classic problem is named " + name);
}

Problem conflicting_rows() {
  return {
      .name = "conflicting_rows",
      .objective = [](X x) { return square(x(1)) + square(x(2)); },
      .rows = {{1, [](X x) { return x(1) + x(2); }, 1}, {2, [](X x) { return x(1); }, infinity}},
      .lower = {0, 0},
      .start = {1, 2}};
}

Problem needs_steering() {
  return {.name = "needs_steering",
          .objective = [](X x) { return x(1); },
          .rows = {{4, [](X x) { return square(x(1)); }, infinity}},
          .lower = {0},
          .upper = {3},
          .start = {0.1},
          .optimum = 2};
}

Problem unbounded_line() {
  return {.name = "unbounded_line", .objective = [](X x) { return x(1); }, .start = {0}};
}

Problem coupled(int n) {
  const auto objective = [n](X x) {
    Dual separate;
    Dual sum;
    for (int j = 1; j <= n; ++j) {
      const Dual error = x(j) - 1.0 / j;
      separate = separate + exp(error) - error;
      sum = sum + error;
    }
    return separate + square(sum);
  };
  return {.name = "coupled", .objective = objective, .start = Numbers(n, 1), .optimum = 1.0 * n};
}

}  // namespace weir::test
