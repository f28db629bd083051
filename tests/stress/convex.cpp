#include "stress/convex.h"

#include <algorithm>
#include <numeric>

#include "stress/degenerate.h"
#include "stress/rounds.h"

namespace weir::test {
namespace {

class ConvexPlanter {
 public:
  ConvexPlanter(int seed, ConvexFamily family, weir_status outcome)
      : family_(family), outcome_(outcome) {
    std::seed_seq sequence{seed, static_cast<int>(family), outcome};
    engine_.seed(sequence);
    n_ = one_of({2, 3, 4, 5, 8, 12});
    degenerate_ = chance(trait_share);
    ray_.assign(n_, 0);
    problem_.name = std::to_string(n_) + " variables" + (degenerate_ ? ", degenerate" : "");
  }

  ConvexProblem build() {
    if (outcome_ == WEIR_UNBOUNDED) choose_ray();
    for (int j = 0; j < n_; ++j) add_variable(j);
    choose_start();
    add_equalities();
    add_inequalities();
    if (outcome_ == WEIR_INFEASIBLE) add_conflict();
    add_objective();
    const Units units = choose_units();
    return {problem_, units, linear_};
  }

 private:
  using enum ConvexFamily;

  // A row or a bound, which says that the formula is at most its value at p, or equal to it.
  struct Active {
    Formula formula;
    bool equality;
  };
  using Terms = std::vector<std::pair<double, Formula>>;

  static constexpr int no_variable = -1;
  // The data are multiples of 1 / grid.
  static constexpr int grid = 16;
  static constexpr double least_coefficient = 0.125;
  static constexpr double largest_coefficient = 2;
  static constexpr double largest_coordinate = 3;
  // The share of the problems that are degenerate, and of those that are in other units.
  static constexpr double trait_share = 0.3;

  bool chance(double probability) { return draw(engine_, 0, 1) < probability; }
  int between(int low, int high) { return draw_integer(engine_, low, high); }
  int one_of(const std::vector<int>& choices) {
    return choices[between(0, static_cast<int>(choices.size()) - 1)];
  }
  int sign() { return one_of({-1, 1}); }
  double on_grid(double low, double high) {
    return between(static_cast<int>(low * grid), static_cast<int>(high * grid)) / (1.0 * grid);
  }
  double positive_up_to(double high) { return on_grid(1.0 / grid, high); }
  double coefficient() { return on_grid(least_coefficient, largest_coefficient); }

  // Up to `count` different numbers below `size`. std::sample varies with the standard library.
  std::vector<int> sample(int size, int count) {
    std::vector<int> all(size);
    std::iota(all.begin(), all.end(), 0);
    count = std::min(count, size);
    for (int k = 0; k < count; ++k) std::swap(all[k], all[between(k, size - 1)]);
    all.resize(count);
    return all;
  }

  bool is_under_logarithm(int j) const { return family_ == entropy && ray_[j] == 0; }
  double at_point(const Formula& formula) const { return formula({point_.data()}).value; }
  double rise(const Numbers& slopes) const {
    return std::inner_product(slopes.begin(), slopes.end(), ray_.begin(), 0.0);
  }

  static Formula combined(Terms terms) {
    return [terms = std::move(terms)](X x) {
      Dual sum;
      for (const auto& [weight, formula] : terms) sum = sum + weight * formula(x);
      return sum;
    };
  }

  void choose_ray() {
    const int most = family_ == entropy ? n_ - 1 : n_;
    const int count = std::min(one_of({1, 2, std::max(2, n_ / 3)}), most);
    for (const int j : sample(n_, count)) ray_[j] = sign();
    if (count == 1) problem_.name += ", ray along an axis";
  }

  void add_variable(int j) {
    constexpr double widest = 5;
    constexpr double lower_share = 0.5;
    constexpr double upper_share = 0.3;
    constexpr double active_share = 0.25;
    const double p = is_under_logarithm(j) ? positive_up_to(largest_coordinate)
                                           : on_grid(-largest_coordinate, largest_coordinate);
    double lower = chance(lower_share) ? p - positive_up_to(widest) : -infinity;
    double upper = chance(upper_share) ? p + positive_up_to(widest) : infinity;
    if (chance(active_share)) (sign() < 0 ? lower : upper) = p;
    if (is_under_logarithm(j)) lower = 0;
    if (ray_[j] > 0) upper = infinity;
    if (ray_[j] < 0) lower = -infinity;
    point_.push_back(p);
    problem_.lower.push_back(lower);
    problem_.upper.push_back(upper);
    if (lower == p) active_.push_back({[j](X x) { return -x(j + 1); }, false});
    if (upper == p) active_.push_back({[j](X x) { return x(j + 1); }, false});
  }

  void choose_start() {
    constexpr int near = 3;
    constexpr int far = 30;
    const int reach = one_of({0, 0, near, near, far});
    problem_.name += reach == 0 ? ", from zero" : reach == near ? ", from near" : ", from far";
    for (int j = 0; j < n_; ++j) {
      double start = reach == 0 ? 0 : reach * draw(engine_);
      if (is_under_logarithm(j)) start = start == 0 ? 1 : std::abs(start);
      problem_.start.push_back(std::clamp(start, problem_.lower[j], problem_.upper[j]));
    }
  }

  // A sparse linear function that does not rise along the ray, or is level along it.
  Formula form(bool level = false, int included = no_variable) {
    constexpr int most_entries = 6;
    std::vector<int> support = sample(n_, between(2, most_entries));
    if (included != no_variable) support.push_back(included);
    Numbers slopes(n_, 0);
    for (const int j : support) {
      slopes[j] = coefficient();
      slopes[j] *= sign();
    }
    const double excess = rise(slopes);
    if (level && excess != 0) {
      // Another entry remains, since the support has at least two.
      const int j = *std::ranges::find_if(support, [&](int k) { return ray_[k] != 0; });
      slopes[j] -= excess * ray_[j];
    } else if (excess > 0) {
      std::ranges::transform(slopes, slopes.begin(), std::negate());
    }
    return linear_formula(slopes);
  }

  // The same, shifted so that it is at most 1 in size at p.
  Formula centred_form(bool level, int included) {
    const Formula linear = form(level, included);
    return [linear, shift = on_grid(-1, 1) - at_point(linear)](X x) { return linear(x) + shift; };
  }

  Formula squared_form(int included = no_variable) {
    return [linear = centred_form(true, included)](X x) { return square(linear(x)); };
  }

  // One exponent is level along the ray, so the whole tends to a constant there.
  Formula log_sum_exp(int included = no_variable) {
    constexpr int most_terms = 4;
    std::vector<Formula> exponents(between(2, most_terms));
    for (size_t k = 0; k < exponents.size(); ++k) exponents[k] = centred_form(k == 0, included);
    return [exponents](X x) {
      // With the largest exponent taken out, neither the sum nor its derivatives overflow.
      Dual values[most_terms];
      double largest = -infinity;
      for (size_t k = 0; k < exponents.size(); ++k) {
        values[k] = exponents[k](x);
        largest = std::max(largest, values[k].value);
      }
      Dual sum;
      for (size_t k = 0; k < exponents.size(); ++k) sum = sum + exp(values[k] - largest);
      return log(sum) + largest;
    };
  }

  static Formula x_log_x(int j) {
    return [j](X x) { return x(j + 1) * log(x(j + 1)); };
  }

  // A nonlinear function of the family that does not rise along the ray.
  Formula curved() {
    constexpr int most_squares = 4;
    constexpr int most_logarithms = 5;
    if (family_ == gp) return log_sum_exp();
    Terms terms = {{1, form()}};
    if (family_ == qcqp) {
      for (int k = between(1, most_squares); k > 0; --k) {
        const double weight = positive_up_to(1);
        terms.emplace_back(weight, squared_form());
      }
      return combined(terms);
    }
    int left = between(1, most_logarithms);
    for (const int j : sample(n_, n_)) {
      if (is_under_logarithm(j) && left-- > 0) terms.emplace_back(1, x_log_x(j));
    }
    return combined(terms);
  }

  void add_row(const Row& row, bool linear, double repeat_share = 0) {
    for (int copies = degenerate_ && chance(repeat_share) ? 2 : 1; copies > 0; --copies) {
      problem_.rows.push_back(row);
      linear_.push_back(linear ? 1 : 0);
    }
  }

  void add_equalities() {
    constexpr double repeat_share = 0.2;
    for (int i = between(0, n_ / 3); i > 0; --i) {
      const Formula row = form(true);
      add_row({at_point(row), row, at_point(row)}, true, repeat_share);
      active_.push_back({row, true});
    }
  }

  // The first is always active.
  void add_inequalities() {
    constexpr double repeat_share = 0.1;
    constexpr double active_share = 0.7;
    constexpr double most_slack = 3;
    const double curved_share = family_ == lp || family_ == qp ? 0 : family_ == entropy ? 0.2 : 0.7;
    const int freedom = n_ - static_cast<int>(active_.size());
    const int most_active = degenerate_ ? freedom : 2 * freedom / 3;
    const int count = between(n_ / 2, 2 * n_);
    for (int i = 0; i < count; ++i) {
      const bool linear = !chance(curved_share);
      const Formula row = linear ? form() : curved();
      const bool active = i == 0 || (i < most_active && chance(active_share));
      const double slack = active ? 0 : positive_up_to(most_slack);
      add_row({-infinity, row, at_point(row) + slack}, linear, repeat_share);
      if (active) active_.push_back({row, false});
    }
  }

  // The curve plus the linear function that makes p stationary, with random multipliers of which
  // this share is zero.
  Formula balanced(const Formula& curve, const std::vector<Active>& active, double zero_share) {
    Terms terms = {{1, curve}};
    for (const Active& each : active) {
      const double multiplier = chance(zero_share) ? 0 : coefficient();
      terms.emplace_back(each.equality ? sign() * multiplier : multiplier, each.formula);
    }
    const Formula lagrangian = combined(terms);
    Numbers slopes(n_);
    for (int j = 0; j < n_; ++j) slopes[j] = -lagrangian({point_.data(), j}).first;
    return combined({{1, curve}, {1, linear_formula(slopes)}});
  }

  void add_conflict() {
    constexpr int most_digits = 3;
    const int digits = between(0, most_digits);
    problem_.name += ", margin 1e-" + std::to_string(digits);
    std::vector<Active> chosen = {active_.back()};
    for (const int k : sample(static_cast<int>(active_.size()) - 1, one_of({0, 1, 3, 10})))
      chosen.push_back(active_[k]);
    const bool linear = (family_ != qcqp && family_ != gp) || chance(0.5);
    const Formula row = balanced(linear ? combined({}) : curved(), chosen, 0);
    add_row({-infinity, row, at_point(row) - std::pow(10, -digits)}, linear);
  }

  // The nonlinear part of the objective.
  Formula objective_curve() {
    constexpr double least_weight = 0.25;
    Terms terms;
    const auto add = [&](const Formula& part) {
      terms.emplace_back(on_grid(least_weight, largest_coefficient), part);
    };
    if (family_ == qp || (family_ == qcqp && chance(0.5))) {
      for (const int j : sample(n_, one_of({n_, n_ / 2}))) add(squared_form(j));
    } else if (family_ == gp) {
      for (const int j : sample(n_, one_of({1, n_ / 2}))) add(log_sum_exp(j));
    }
    for (int j = 0; j < n_; ++j) {
      if (is_under_logarithm(j)) add(x_log_x(j));
    }
    return combined(terms);
  }

  void add_objective() {
    constexpr double zero_multiplier_share = 0.3;
    const Formula curve = objective_curve();
    if (outcome_ != WEIR_UNBOUNDED) {
      problem_.objective = balanced(curve, active_, degenerate_ ? zero_multiplier_share : 0);
      if (outcome_ == WEIR_OK) problem_.optimum = at_point(problem_.objective);
      return;
    }
    Numbers slopes(n_);
    for (double& slope : slopes) slope = on_grid(-largest_coefficient, largest_coefficient);
    const auto j = std::ranges::find_if(ray_, [](double d) { return d != 0; }) - ray_.begin();
    slopes[j] -= (rise(slopes) + coefficient()) * ray_[j];
    problem_.objective = combined({{1, curve}, {1, linear_formula(slopes)}});
  }

  Units choose_units() {
    constexpr int most_doublings = 7;
    const int doublings = chance(trait_share) ? most_doublings : 0;
    if (doublings > 0) problem_.name += ", in other units";
    const auto unit = [&] { return std::ldexp(1.0, between(-doublings, doublings)); };
    Units units{unit(), Numbers(n_), Numbers(problem_.m()), Numbers(n_)};
    std::ranges::generate(units.variables, unit);
    std::ranges::generate(units.rows, unit);
    return units;
  }

  std::mt19937 engine_;
  ConvexFamily family_;
  weir_status outcome_;
  int n_;
  bool degenerate_;
  Numbers ray_;  // Zero unless the problem is unbounded.
  Numbers point_;
  std::vector<Active> active_;
  Problem problem_;
  std::vector<int> linear_;
};

}  // namespace

ConvexProblem convex_problem(int seed, ConvexFamily family, weir_status outcome) {
  return ConvexPlanter(seed, family, outcome).build();
}

}  // namespace weir::test
