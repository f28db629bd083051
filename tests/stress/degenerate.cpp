#include "stress/degenerate.h"

#include <numeric>

#include "stress/rounds.h"

namespace weir::test {
namespace {

class Planter {
 public:
  explicit Planter(int seed) : engine_(seed), n_(5 + seed % 9), solution_(n_), costs_(n_) {
    problem_.lower.assign(n_, 0);
    problem_.upper.assign(n_, infinity);
    for (int j = 0; j < n_; ++j) {
      solution_[j] = j < split || chance(0.5) ? draw(engine_, 0.5, 5) : 0;
      if (solution_[j] == 0 && chance(0.7)) costs_[j] = draw(engine_, 0, 2);
      if (j >= split && chance(0.3)) problem_.upper[j] = solution_[j] + 1;
      problem_.start.push_back(seed % 2 == 0 ? 0 : draw(engine_, 0, 10));
    }
    for (int block = 0; block < n_ / 2; ++block) add_rows();
  }

  Problem finish(Objective kind) {
    const Numbers bend = random_slopes();
    const Formula linear = linear_formula(costs_);
    const Formula offset = linear_formula(bend, -value_of(bend));
    problem_.objective = [=](X x) {
      const Dual square_term = square(offset(x));
      return kind == Objective::linear      ? linear(x)
             : kind == Objective::quadratic ? linear(x) + square_term
                                            : linear(x) + square_term + square(square_term);
    };
    problem_.optimum = value_of(costs_);
    return problem_;
  }

 private:
  // The first two variables are the positive and negative parts of one.
  static constexpr int split = 2;

  bool chance(double probability) { return draw(engine_, 0, 1) < probability; }
  double value_of(const Numbers& slopes) const {
    return std::inner_product(slopes.begin(), slopes.end(), solution_.begin(), 0.0);
  }

  Numbers random_slopes() {
    Numbers slopes(n_);
    for (double& slope : slopes) slope = chance(0.5) ? draw(engine_, -2, 2) : 0;
    slopes[1] = -slopes[0];
    return slopes;
  }

  static Numbers combine(double a, Numbers first, double b, const Numbers& second) {
    for (size_t j = 0; j < first.size(); ++j) first[j] = a * first[j] + b * second[j];
    return first;
  }

  // The row may be this much below and above its value at the solution.
  void add(const Numbers& slopes, double below, double above) {
    const double constant = chance(0.3) ? draw(engine_) : 0;
    const double value = value_of(slopes) + constant;
    problem_.rows.push_back({value - below, linear_formula(slopes, constant), value + above});
    const double multiplier = draw(engine_, below == 0 ? -2 : 0, above == 0 ? 2 : 0);
    if (chance(0.7)) costs_ = combine(1, costs_, -multiplier, slopes);
  }

  void add_rows() {
    Numbers slopes = random_slopes();
    const Numbers other = random_slopes();
    switch (engine_() % 6) {
      case 0:  // forcing
        for (int j = 0; j < n_; ++j) slopes[j] = solution_[j] == 0 ? std::abs(slopes[j]) : 0;
        return add(slopes, chance(0.5) ? 0 : infinity, 0);
      case 1:  // dependent
        for (const Numbers& row : {slopes, other, combine(2, slopes, -0.5, other)}) add(row, 0, 0);
        return;
      case 2:  // two inequalities
        add(slopes, infinity, 0);
        return add(combine(-3, slopes, 0, other), infinity, 0);
      case 3:  // singletons
        slopes.assign(n_, 0);
        slopes[split + engine_() % (n_ - split)] = draw(engine_, -2, 2);
        add(slopes, 0, chance(0.5) ? 0 : infinity);
        return add(slopes, 1, 2);
      case 4:  // redundant, and a duplicate
        add(slopes, 1e3, infinity);
        return add(combine(0.1, slopes, 0, other), 0, 1);
      default:  // a degenerate vertex
        for (int row = 0; row < 3; ++row) add(random_slopes(), 0, infinity);
    }
  }

  std::mt19937 engine_;
  int n_;
  Numbers solution_;
  Numbers costs_;
  Problem problem_;
};

}  // namespace

Problem degenerate_problem(int seed, Objective objective) {
  return Planter(seed).finish(objective);
}

Formula linear_formula(Numbers slopes, double constant) {
  return [slopes = std::move(slopes), constant](X x) {
    Dual sum(constant);
    for (int j = 0; j < static_cast<int>(slopes.size()); ++j) {
      if (slopes[j] != 0) sum = sum + slopes[j] * x(j + 1);
    }
    return sum;
  };
}

}  // namespace weir::test
