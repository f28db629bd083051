#include "stress/generator.h"

#include <algorithm>
#include <numeric>

namespace weir::test {
namespace {

// In d = x - solution: slopes . d + bend |d|^2, times a factor.
Formula bowl(const Numbers& solution, const Numbers& slopes, double bend, double factor) {
  return [=](X x) {
    Dual sum;
    for (size_t j = 0; j < solution.size(); ++j) {
      const Dual d = x(static_cast<int>(j) + 1) - solution[j];
      sum = sum + d * (slopes[j] + bend * d);
    }
    return factor * sum;
  };
}

// Concave, rising, and singular at 0.
Dual steep(unsigned kind, const Dual& t) {
  return kind == 0 ? log(t) : kind == 1 ? 2 * pow(t, 0.5) : -exp(-log(t));
}

Formula sum_of(const Formula& first, const Formula& second) {
  return [=](X x) { return first(x) + second(x); };
}

}  // namespace

Generator::Generator(int seed, bool equalities)
    : engine(seed),
      n(2 + static_cast<int>(engine() % 5)),
      equalities_only_(equalities),
      linear_(chance(0.5)) {
  solution = vector(3);
}

Numbers Generator::vector(double size) {
  Numbers result(n);
  for (double& entry : result) entry = size * draw(engine);
  return result;
}

Problem Generator::solvable(double decades) {
  Problem problem{.start = vector(5)};
  Numbers gradient(n, 0);
  Numbers slopes = vector(1);
  const Numbers inward = vector(1);
  for (int i = static_cast<int>(engine() % (n + 3)); i > 0; --i) {
    if (!chance(0.25)) slopes = vector(1);
    const bool equality = equalities_only_ || chance(0.2);
    // With an equality there may be no interior, where only linear rows are sure of multipliers.
    const double bend = equalities_only_ || linear_ ? 0 : draw(engine, 0, 1);
    if (equality && !equalities_only_ && !linear_) continue;
    if (std::inner_product(slopes.begin(), slopes.end(), inward.begin(), 0.0) > 0)
      std::ranges::transform(slopes, slopes.begin(), std::negate());
    const double multiplier = chance(0.3) ? 0 : draw(engine, 0, 2);
    for (int j = 0; j < n; ++j) gradient[j] -= multiplier * slopes[j];
    problem.rows.push_back({equality ? 0 : -infinity,
                            bowl(solution, slopes, bend, power_of_ten(-decades, decades)), 0});
  }
  problem.objective = bowl(solution, gradient, 1, power_of_ten(-decades, decades));
  return problem;
}

Problem Generator::infeasible() {
  Problem problem = solvable(0);
  const Formula row = bowl(solution, vector(1), 0, 1);
  problem.rows.push_back({1, row, 1});
  problem.rows.push_back({2, row, 2});
  return problem;
}

Problem Generator::unbounded() {
  Problem problem = solvable(0);
  problem.start.push_back(0);
  problem.objective = sum_of(problem.objective, [last = problem.n()](X x) { return -x(last); });
  return problem;
}

// In t = x / solution, steep(t) has the slope 1 at t = 1. So t - steep(t) is least there, and so is
// t under steep(t) >= steep(1).
Problem Generator::singular() {
  constexpr double nearest = 1e-15;
  Problem problem{.objective = [](X) { return Dual(); }};
  for (int j = 0; j < n; ++j) {
    const double size = solution[j] = power_of_ten(-6, 0);
    const unsigned kind = engine() % 3;
    const Formula curve = [=](X x) { return steep(kind, x(j + 1) / size); };
    problem.objective = sum_of(problem.objective, [=](X x) { return x(j + 1) / size; });
    if (chance(0.5)) {
      const double level = steep(kind, 1).value;
      problem.rows.push_back({level, curve, equalities_only_ ? level : infinity});
    } else {
      problem.objective = sum_of(problem.objective, [=](X x) { return -curve(x); });
    }
    if (!equalities_only_) problem.lower.push_back(nearest);
    problem.start.push_back(chance(0.3) ? nearest : size * power_of_ten(-3, 3));
  }
  return problem;
}

// The penalty is zero at the solution of the problem without it, which therefore stays.
Problem Generator::penalized() {
  Problem problem = solvable(0);
  const double weight = power_of_ten(0, 12);
  const Formula plane = bowl(solution, vector(1), 0, 1);
  if (equalities_only_ || chance(0.5)) {
    problem.objective = sum_of(problem.objective, [=](X x) { return weight * square(plane(x)); });
    return problem;
  }
  const int excess = n + 1;
  problem.objective = sum_of(problem.objective, [=](X x) { return weight * x(excess); });
  problem.rows.push_back(nonnegative([=](X x) { return x(excess) - plane(x); }));
  problem.lower.assign(n, -infinity);
  problem.lower.push_back(0);
  problem.start.push_back(0);
  return problem;
}

void Generator::add_bounds(Problem& problem) {
  if (!equalities_only_) {
    problem.lower.resize(problem.n(), -infinity);
    problem.upper.resize(problem.n(), infinity);
  }
  for (int j = 0; j < n; ++j) {
    if (chance(0.3)) problem.start[j] = 0;
    if (equalities_only_) continue;
    problem.upper[j] = solution[j] + power_of_ten(0, 15);
    const bool starts_on_bound = chance(0.3);
    problem.lower[j] = solution[j] - power_of_ten(0, starts_on_bound ? 2 : 15);
    if (starts_on_bound) problem.start[j] = problem.lower[j];
  }
}

}  // namespace weir::test
