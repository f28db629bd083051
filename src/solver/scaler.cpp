#include "solver/scaler.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace weir {
namespace {

struct Range {
  double low;
  double high;

  bool holds(double size) const { return size >= low && size <= high; }
};

// A variable keeps its unit while its estimated size is in this range.
constexpr Range wide_range = {1e-3, 1e4};
// This range applies instead if rescaling the variables outside it evens out the derivatives,
constexpr Range narrow_range = {0.1, 10};
// which means that it cuts log_slope_spread() to less than this share.
constexpr double spread_reduction = 0.5;
// This range replaces the wide one for a variable at zero whose size comes only from its reach.
constexpr Range reach_range = {1e-3, 1e2};
// Rescaling::everything takes the geometric mean of the lowest and highest estimates of a size, but
// at most this many times the lowest.
constexpr double most_above_low_end = 1e2;
// A function keeps its unit while its size is in this range. A larger one is scaled to the high
// end.
constexpr Range function_range = {1e-2, 1e2};
// A function below that range is scaled up to this size.
constexpr double raised_function_size = 0.1;
// A factor of an earlier solve may replace a new one if their ratio is in these ranges.
constexpr Range variable_factor_ratios = {1e-2, 1e3};
constexpr Range function_factor_ratios = {1e-3, 1e3};
// Sizes spread from variable to variable through at most this many rows.
constexpr int most_sweeps = 5;
// A reach of more than this many times a variable's value may come from a slope that is small by
// chance, and is checked against the Hessian.
constexpr double doubtful_reach_factor = 1e2;
// The objective's value counts towards its size only up to its largest slope divided by this.
constexpr double least_objective_slope_share = 1e-4;
// A row's size may be a rounding error if it is below this share of the largest.
constexpr double rounding_share = 1e-12;
// Arithmetic on ordinary numbers leaves a residue in this range where the result should be 0.
constexpr Range residues = {1e-19, 1e-14};

double power_of_two(double value) {
  constexpr int largest_exponent = 900;  // leaves room below overflow and above underflow
  return two_to_the(std::clamp(exponent(value), -largest_exponent, largest_exponent));
}

double nearest_bound_size(const ScaledProblem& problem, int k, double value) {
  const double lower = problem.lower()[k];
  const double upper = problem.upper()[k];
  const double bound = value - lower < upper - value ? lower : upper;
  return std::isfinite(bound) ? std::abs(bound) : 0;
}

double box_size(const ScaledProblem& problem, int j) {
  return std::max(std::abs(problem.lower()[j]), std::abs(problem.upper()[j]));
}

// The squared deviations of the logarithms of the slopes from each function's own mean, when the
// variables have these units.
double log_slope_spread(const Point& point, auto unit) {
  double total = 0;
  const auto add = [&](View slopes, auto column) {
    double count = 0;
    double sum = 0;
    double squares = 0;
    for (int e = 0; e < length(slopes); ++e) {
      if (slopes[e] == 0) continue;
      const double logarithm = exponent(std::abs(slopes[e] * unit(column(e))));
      ++count;
      sum += logarithm;
      squares += logarithm * logarithm;
    }
    if (count > 0) total += squares - sum * sum / count;
  };
  add(point.gradient, std::identity());
  for (int i = 0; i < point.jacobian.rows(); ++i) {
    const SparseRow row = point.jacobian.row(i);
    add(row.values, [&](int e) { return row.columns[e]; });
  }
  return total;
}

}  // namespace

Scaler::Scaler(const Oracles& oracles)
    : problem_(oracles.problem),
      hessians_(oracles.hessians),
      scaling_{1, Vector(oracles.problem.size())},
      sizes_(oracles.problem.size()),
      shortest_reaches_(oracles.problem.n()),
      longest_reaches_(oracles.problem.n()),
      weights_(oracles.problem.size()) {}

void Scaler::measure_functions(const Point& point) {
  double terms = 0;
  for (int j = 0; j < problem_.n(); ++j) terms += std::abs(point.gradient[j]) * sizes_[j];
  objective_magnitude_ = std::max(terms, std::abs(point.objective));
  for (int k = problem_.n(); k < problem_.size(); ++k) {
    const double value = point.values[k];
    sizes_[k] = std::max({std::abs(value), nearest_bound_size(problem_, k, value),
                          point.jacobian.row(k - problem_.n()).absolute_dot(sizes_)});
  }
  if (!keeps_units_) return;
  drop_rounded_zeros(point);
  if (residues.holds(objective_magnitude_) &&
      residues.holds(objective_magnitude_ / max_norm(point.gradient)))
    objective_magnitude_ = 0;
}

// Computed data often have 1e-16 where 0 is meant, which says nothing of any size. Such a row is
// a residue, or negligible beside the largest; and so is the move that would change it by its size.
void Scaler::drop_rounded_zeros(const Point& point) {
  const Span rows = Span(sizes_).subspan(problem_.n());
  const auto reach = [&](int i) {
    const double slope = max_norm(point.jacobian.row(i).values);
    return slope > 0 ? rows[i] / slope : 0;
  };
  for (int i = 0; i < problem_.m(); ++i) {
    if (residues.holds(rows[i]) && residues.holds(reach(i))) rows[i] = 0;
  }
  const double largest = max_norm(rows);
  const auto is_negligible = [&](double size) {
    return size > 0 && size < rounding_share * largest;
  };
  if (std::ranges::none_of(rows, is_negligible)) return;
  double longest = 0;
  for (int i = 0; i < problem_.m(); ++i) longest = std::max(longest, reach(i));
  for (int i = 0; i < problem_.m(); ++i) {
    if (is_negligible(rows[i]) && reach(i) < rounding_share * longest) rows[i] = 0;
  }
}

// A constant term inflates the objective's magnitude, and with it each reach. So for a variable at
// zero that appears in a row, a very long reach from the objective is ignored: the rows will give
// its size, if only in a later sweep.
void Scaler::find_variables_of_rows(const Point& point) {
  defers_to_rows_.assign(problem_.n(), false);
  if (!keeps_units_ || max_norm(View(sizes_).subspan(problem_.n())) == 0) return;
  point.jacobian.for_each([&](int, int j, double value) {
    if (value != 0 && point.values[j] == 0) defers_to_rows_[j] = true;
  });
}

// After the first sweep the magnitudes rest on estimates, and their errors would compound. So those
// sweeps only serve variables that are still unknown, and give them the whole range of reaches.
void Scaler::find_first_order_reaches(const Point& point, int sweep) {
  const auto take = [&](int j, double magnitude, double slope) {
    if (magnitude == 0 || slope == 0 || (sweep > 0 && sizes_[j] > 0)) return;
    const double reach = magnitude / std::abs(slope);
    shortest_reaches_[j] = std::min(shortest_reaches_[j], reach);
    if (sweep > 0) longest_reaches_[j] = std::max(longest_reaches_[j], reach);
  };
  const auto is_residue = [&](double slope, double largest) {
    return keeps_units_ && residues.holds(std::abs(slope) / largest);
  };
  const double steepest = max_norm(point.gradient);
  for (int j = 0; j < problem_.n(); ++j) {
    if (sweep > 0 && sizes_[j] > 0) continue;
    shortest_reaches_[j] = box_size(problem_, j);
    longest_reaches_[j] = 0;
    const bool is_far = objective_magnitude_ > wide_range.high * std::abs(point.gradient[j]);
    if ((!is_far || !defers_to_rows_[j]) && !is_residue(point.gradient[j], steepest))
      take(j, objective_magnitude_, point.gradient[j]);
  }
  for (int i = 0; i < problem_.m(); ++i) {
    const SparseRow row = point.jacobian.row(i);
    const double largest = max_norm(row.values);
    for (int e = 0; e < row.size(); ++e) {
      if (!is_residue(row.values[e], largest))
        take(row.columns[e], sizes_[problem_.n() + i], row.values[e]);
    }
  }
}

// One Hessian serves for all functions, each weighted by the inverse of its magnitude.
void Scaler::find_second_order_reaches(Iterate& point) {
  const bool has_objective = objective_magnitude_ > 0;
  const double magnitude = has_objective ? objective_magnitude_ : 1;
  for (int k = problem_.n(); k < problem_.size(); ++k)
    weights_[k] = sizes_[k] > 0 ? magnitude / sizes_[k] : 0;
  if (!has_objective && max_norm(weights_) == 0) return;
  if (!hessians_.evaluate(point, weights_, has_objective ? 1 : 0)) return;
  const auto take = [&](int j, double reach) {
    shortest_reaches_[j] = std::min(shortest_reaches_[j], reach);
  };
  point.hessian.lower.for_each([&](int i, int j, double value) {
    // The product of the two moves that change the function by its magnitude. With a zero entry or
    // a zero value, a reach is infinite.
    const double area = magnitude / std::abs(value);
    if (i == j) return take(j, std::sqrt(area));
    take(i, area / std::abs(point.values[j]));
    take(j, area / std::abs(point.values[i]));
  });
}

// The value and the reaches give a range of sizes. This takes the one nearest to the present unit
// or, for Rescaling::everything, their geometric mean. Distant bounds often only stand for
// infinity, and a slope may vanish by chance, which only a Hessian shows; so neither alone makes a
// variable large.
double Scaler::variable_size(const Point& point, int j) const {
  const double value = std::abs(point.values[j]);
  const double shortest = shortest_reaches_[j];
  const auto between = [&](double low, double high) {
    return keeps_units_ || high == infinity
               ? std::clamp(1.0, low, high)
               : std::min(std::sqrt(low * high), most_above_low_end * low);
  };
  if (value > 0) return between(value, std::max(value, shortest));
  const double box = box_size(problem_, j);
  const bool is_evidence = shortest == box ? box <= wide_range.high : hessians_.is_exact();
  if (shortest == 0 || (shortest > 1 && !is_evidence)) return 1;
  return between(shortest, std::clamp(longest_reaches_[j], shortest, box));
}

void Scaler::estimate_variables(Iterate& point) {
  const int n = problem_.n();
  for (int j = 0; j < n; ++j) sizes_[j] = std::abs(point.values[j]);
  bool spreading = true;
  for (int sweep = 0; spreading && sweep < most_sweeps; ++sweep) {
    measure_functions(point);
    if (sweep == 0) find_variables_of_rows(point);
    find_first_order_reaches(point, sweep);
    bool found = false;
    bool missing = false;
    for (int j = 0; j < n; ++j) {
      if (sizes_[j] > 0) continue;
      const bool known = shortest_reaches_[j] < box_size(problem_, j);
      if (known) sizes_[j] = variable_size(point, j);
      found = found || known;
      missing = missing || !known;
    }
    spreading = found && missing;
  }
  bool doubtful = !keeps_units_;
  for (int j = 0; j < n && !doubtful; ++j) {
    const double value = std::abs(point.values[j]);
    doubtful = value < wide_range.low &&
               shortest_reaches_[j] > doubtful_reach_factor * (value > 0 ? value : 1);
  }
  if (doubtful && hessians_.is_exact()) find_second_order_reaches(point);
  for (int j = 0; j < n; ++j) sizes_[j] = variable_size(point, j);
}

// Sets the size of each variable that is to keep its unit to 1. A reach is computed from the
// slopes, so scaling by it always evens them out. Only sizes that the caller has stated, as values
// or bounds, can therefore show that the units are poor.
void Scaler::keep_plausible_units(const Point& point) {
  const Span sizes = Span(sizes_).first(problem_.n());
  const auto is_stated = [&](int j) {
    return point.values[j] != 0 || sizes[j] == box_size(problem_, j);
  };
  const auto stated_unit = [&](int j) {
    return is_stated(j) && !narrow_range.holds(sizes[j]) ? sizes[j] : 1;
  };
  const bool ranges_differ =
      std::ranges::any_of(sizes, [](double size) { return !narrow_range.holds(size); });
  const double before = ranges_differ ? log_slope_spread(point, [](int) { return 1; }) : 0;
  const bool evens_out =
      before > 0 && log_slope_spread(point, stated_unit) < spread_reduction * before;
  for (int j = 0; j < problem_.n(); ++j) {
    const bool narrow = evens_out || (is_stated(j) && before == 0);
    const Range range = narrow ? narrow_range : is_stated(j) ? wide_range : reach_range;
    if (range.holds(sizes[j])) sizes[j] = 1;
  }
}

// The gradient may be small by chance, as near a stationary point. The objective's value and
// curvature then keep it from being scaled up.
double Scaler::objective_size(Iterate& point) {
  double size = 0;
  for (int j = 0; j < problem_.n(); ++j)
    size = std::max(size, std::abs(point.gradient[j]) * sizes_[j]);
  double other = std::min(std::abs(point.objective), size / least_objective_slope_share);
  fill(weights_, 0);
  if (std::max(size, other) < function_range.low && hessians_.is_exact() &&
      hessians_.evaluate(point, weights_)) {
    point.hessian.lower.for_each([&](int i, int j, double value) {
      other = std::max(other, std::abs(value) * sizes_[i] * sizes_[j]);
    });
  }
  return std::max(size, std::min(other, 1.0));
}

double Scaler::row_size(const Point& point, int k) const {
  const SparseRow row = point.jacobian.row(k - problem_.n());
  double size = 0;
  for (int e = 0; e < row.size(); ++e)
    size = std::max(size, std::abs(row.values[e]) * sizes_[row.columns[e]]);
  const double value = point.values[k];
  const double other = std::max(std::abs(value), nearest_bound_size(problem_, k, value));
  if (keeps_units_ && size == 0 && residues.holds(other)) return 0;
  return std::max(size, std::min(other, 1.0));
}

const Scaling& Scaler::choose(Iterate& point, Rescaling rescaling) {
  const Problem& stated = problem_.stated();
  const Scaling& present = problem_.scaling();
  const bool automatic = problem_.options().nlp_scaling_method != "none";
  const auto given = [&](int k) {
    return stated.scaling.empty() ? 0 : stated.scaling[problem_.caller_index(k)];
  };
  const auto factor = [&](double given_factor, double present_factor, double change) {
    if (given_factor > 0) return power_of_two(given_factor);
    return automatic ? power_of_two(present_factor * change) : 1;
  };
  const auto change_for_function = [&](double size) {
    if (!(size > 0 && size < infinity)) return 1.0;
    if (rescaling == Rescaling::everything) return 1 / size;
    if (size < function_range.low) return raised_function_size / size;
    return std::min(1.0, function_range.high / size);
  };

  keeps_units_ = rescaling != Rescaling::everything;
  if (automatic) estimate_variables(point);
  if (automatic && keeps_units_) keep_plausible_units(point);
  // From here on, sizes_ has the variables' new units.
  for (int j = 0; j < problem_.n(); ++j) {
    scaling_.factors[j] = factor(given(j), present.factors[j], automatic ? 1 / sizes_[j] : 1);
    sizes_[j] = present.factors[j] / scaling_.factors[j];
  }
  const double objective_change =
      automatic && stated.objective_scaling == 0 ? change_for_function(objective_size(point)) : 1;
  scaling_.objective =
      std::copysign(factor(stated.objective_scaling, std::abs(present.objective), objective_change),
                    present.objective);
  for (int k = problem_.n(); k < problem_.size(); ++k) {
    scaling_.factors[k] = factor(given(k), present.factors[k],
                                 automatic ? change_for_function(row_size(point, k)) : 1);
  }
  return scaling_;
}

double Scaler::largest_change() const {
  const auto change = [](double a, double b) { return std::max(a / b, b / a); };
  double largest = change(scaling_.objective, problem_.scaling().objective);
  for (int k = 0; k < problem_.size(); ++k)
    largest = std::max(largest, change(scaling_.factors[k], problem_.scaling().factors[k]));
  return largest;
}

// A variable's unit sets the steps of differences and of probes, so it must not be much too large.
// Factors that the caller has given, or has ruled out, must be the same.
bool Scaler::can_replace_choice(const Scaling& other) const {
  const Problem& stated = problem_.stated();
  const bool automatic = stated.options.nlp_scaling_method != "none";
  const auto fits = [&](double ratio, bool is_given, Range range) {
    return automatic && !is_given ? range.holds(ratio) : ratio == 1;
  };
  for (int k = 0; k < problem_.size(); ++k) {
    const bool is_given = !stated.scaling.empty() && stated.scaling[problem_.caller_index(k)] > 0;
    if (!fits(other.factors[k] / scaling_.factors[k], is_given,
              k < problem_.n() ? variable_factor_ratios : function_factor_ratios))
      return false;
  }
  return fits(other.objective / scaling_.objective, stated.objective_scaling > 0,
              function_factor_ratios);
}

}  // namespace weir
