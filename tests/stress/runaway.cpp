#include "stress/runaway.h"

#include <algorithm>
#include <numeric>

#include "stress/degenerate.h"
#include "stress/rounds.h"

namespace weir::test {
namespace {

// Draws the parts of one problem.
class IntegerData {
 public:
  explicit IntegerData(std::mt19937& engine)
      : n(draw_integer(engine, fewest, most)), engine_(engine) {}

  bool chance(double probability) { return draw(engine_, 0, 1) < probability; }
  int between(int low, int high) { return draw_integer(engine_, low, high); }
  int sign() { return chance(0.5) ? 1 : -1; }

  // Never all zero.
  Numbers vector(int size = largest) {
    Numbers result(n);
    while (is_zero(result)) std::ranges::generate(result, [&] { return between(-size, size); });
    return result;
  }

  // The row a'x <= bound, or its equality. Half are written as -a'x >= -bound.
  Row row(Numbers slopes, double bound, bool equality) {
    const double lower = equality ? bound : -infinity;
    if (chance(0.5)) return {lower, linear_formula(slopes), bound};
    std::ranges::transform(slopes, slopes.begin(), std::negate());
    return {-bound, linear_formula(slopes), -lower};
  }

  static bool is_zero(const Numbers& v) {
    return std::ranges::all_of(v, [](double entry) { return entry == 0; });
  }
  static double dot(const Numbers& a, const Numbers& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  }

  static constexpr int largest = 5;
  static constexpr int most_rows = 3;
  static constexpr double equality_share = 0.3;
  static constexpr double bounded_share = 0.4;
  int n;

 private:
  static constexpr int fewest = 2;
  static constexpr int most = 6;

  std::mt19937& engine_;
};

// sum_k (a_k'x)^2 + costs'x.
Formula quadratic_of_squares(const std::vector<Numbers>& factors, const Numbers& costs) {
  std::vector<Formula> forms;
  forms.reserve(factors.size());
  for (const Numbers& factor : factors) forms.push_back(linear_formula(factor));
  return [forms, linear = linear_formula(costs)](X x) {
    Dual sum;
    for (const Formula& form : forms) sum = sum + square(form(x));
    return sum + linear(x);
  };
}

// The same as x'Qx + costs'x, term by term.
Formula quadratic_expanded(const std::vector<Numbers>& factors, const Numbers& costs) {
  const int n = static_cast<int>(costs.size());
  Numbers q(n * n);
  for (const Numbers& factor : factors) {
    for (int k = 0; k < n * n; ++k) q[k] += factor[k / n] * factor[k % n];
  }
  return [n, q, linear = linear_formula(costs)](X x) {
    Dual sum;
    for (int k = 0; k < n * n; ++k) sum = sum + q[k] * x(k / n + 1) * x(k % n + 1);
    return sum + linear(x);
  };
}

// A direction with an entry of size 1, by which any vector's slope along it can be set in integers.
class IntegerRay {
 public:
  explicit IntegerRay(IntegerData& data)
      : direction(data.vector(longest)), pivot_(data.between(0, data.n - 1)) {
    direction[pivot_] = data.sign();
  }

  // A vector that is not zero, and whose product with the direction is `rise`.
  Numbers rising_by(double rise, IntegerData& data) const {
    Numbers slopes(data.n);
    while (IntegerData::is_zero(slopes)) {
      slopes = data.vector();
      slopes[pivot_] += (rise - IntegerData::dot(slopes, direction)) * direction[pivot_];
    }
    return slopes;
  }

  Numbers direction;

 private:
  static constexpr int longest = 2;

  int pivot_;
};

// Adds bounds at 0 and rows, at least one in all. They hold at an integer point and along the ray
// from it.
void constrain_beside(const IntegerRay& ray, IntegerData& data, Problem& problem) {
  constexpr int most_slack = 2;
  Numbers point = data.vector();
  problem.lower.assign(data.n, -infinity);
  problem.upper.assign(data.n, infinity);
  int fewest_rows = 1;
  for (int j = 0; j < data.n; ++j) {
    if (!data.chance(IntegerData::bounded_share)) continue;
    const bool falls = ray.direction[j] < 0;
    (falls ? problem.upper : problem.lower)[j] = 0;
    point[j] = (falls ? -1 : 1) * std::abs(point[j]);
    fewest_rows = 0;
  }
  for (int i = data.between(fewest_rows, IntegerData::most_rows); i > 0; --i) {
    const bool equality = data.chance(IntegerData::equality_share);
    const bool level = equality || data.chance(0.5);
    const Numbers slopes = ray.rising_by(level ? 0 : -data.between(1, IntegerData::largest), data);
    const int slack = equality ? 0 : data.between(0, most_slack);
    problem.rows.push_back(data.row(slopes, IntegerData::dot(slopes, point) + slack, equality));
  }
}

}  // namespace

Problem clashing_rows(std::mt19937& engine, ClashObjective objective) {
  constexpr int widest_gap = 3;
  IntegerData data(engine);
  Problem problem{.start = Numbers(data.n, 0)};
  for (int j = 0; j < data.n; ++j)
    problem.lower.push_back(data.chance(IntegerData::bounded_share) ? 0 : -infinity);

  // The rows a_i'x <= b_i and the last, -sum a_i'x <= -sum b_i - gap, add up to 0 <= -gap.
  Numbers last(data.n, 0);
  double last_bound = -data.between(1, widest_gap);
  const int count = data.between(1, IntegerData::most_rows);
  while (problem.m() < count || IntegerData::is_zero(last)) {
    const Numbers slopes = data.vector();
    const int bound = data.between(-IntegerData::largest, IntegerData::largest);
    problem.rows.push_back(data.row(slopes, bound, data.chance(IntegerData::equality_share)));
    std::ranges::transform(last, slopes, last.begin(), std::minus());
    last_bound -= bound;
  }
  problem.rows.push_back(data.row(last, last_bound, data.chance(IntegerData::equality_share)));

  if (objective == ClashObjective::parallel) {
    const Formula row = problem.rows[data.between(0, problem.m() - 1)].formula;
    problem.objective = [row, sign = data.sign()](X x) { return sign * row(x); };
    return problem;
  }
  std::vector<Numbers> factors(objective == ClashObjective::singular ? data.between(1, data.n - 1)
                                                                     : 0);
  std::ranges::generate(factors, [&] { return data.vector(); });
  problem.objective =
      quadratic_of_squares(factors, objective == ClashObjective::zero ? Numbers() : data.vector());
  return problem;
}

Problem falling_trough(std::mt19937& engine, QuadraticForm form, bool constrained) {
  IntegerData data(engine);
  const IntegerRay ray(data);
  std::vector<Numbers> factors(data.between(1, data.n - 1));
  std::ranges::generate(factors, [&] { return ray.rising_by(0, data); });
  const Numbers costs = ray.rising_by(-data.between(1, IntegerData::largest), data);
  Problem problem{.objective = form == QuadraticForm::squares ? quadratic_of_squares(factors, costs)
                                                              : quadratic_expanded(factors, costs),
                  .start = Numbers(data.n, 0)};
  if (constrained) constrain_beside(ray, data, problem);
  return problem;
}

}  // namespace weir::test
