// Problems and ways of posing them that between them take every path of a method.
#pragma once

#include "problems/library.h"
#include "support/methods.h"

namespace weir::test {

// Ten points on the unit circle, each as near as it can be to (3, 4), which is 4 away. Its KKT
// matrix is large and empty enough for the sparse factorization.
inline Problem circles() {
  constexpr int count = 10;
  const auto distances = [](X x) {
    Dual sum;
    for (int k = 1; k <= count; ++k) sum = sum + square(x(2 * k - 1) - 3) + square(x(2 * k) - 4);
    return sum;
  };
  Problem problem{.name = "circles",
                  .objective = distances,
                  .start = Numbers(2 * count, 1),
                  .optimum = 16 * count};
  for (int k = 1; k <= count; ++k) {
    problem.rows.push_back(zero([k](X x) { return square(x(2 * k - 1)) + square(x(2 * k)) - 1; }));
  }
  return problem;
}

// Those that the method takes.
inline std::vector<Problem> taken_by(const std::string& method, std::vector<Problem> problems) {
  std::erase_if(problems, [&](const Problem& problem) { return !takes(method, problem); });
  return problems;
}

// The highest derivatives that the callbacks give.
enum class Order { second, first, values };
inline constexpr Order all_orders[] = {Order::second, Order::first, Order::values};

inline void limit_to(Order order, Client& client) {
  if (order != Order::second) client.set("hessian_approximation", "limited-memory");
  if (order != Order::values) return;
  client.set("gradient_approximation", "finite-difference-values");
  client.set("jacobian_approximation", "finite-difference-values");
  client.set("tol", "1e-6");
}

// What true derivatives then confirm.
inline double tolerance_of(Order order) { return order == Order::values ? 1e-5 : 1e-8; }

}  // namespace weir::test
