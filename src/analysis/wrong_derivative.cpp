#include "analysis/wrong_derivative.h"

#include <utility>

namespace weir {
namespace {

// An error counts from this share of the terms of the predicted change.
constexpr double least_error_share = 1e-6;
// A value may be off by this share of its size from rounding.
constexpr double value_rounding = 100 * epsilon;
// A value that does not change at all may have been rounded to single precision.
constexpr double single_rounding = 1e-6;
// Digits after the point, enough to show the least error.
constexpr int slope_digits = 6;

struct Change {
  double actual;
  double predicted = 0;
  double doubt = 0;  // the error that curvature, a kink or rounding could explain

  double error() const { return actual - predicted; }
  double unexplained() const { return std::abs(error()) - doubt; }
};

Change change_between(const Point& from, const Point& to, int function) {
  const double value = function_value(from, function);
  Change change{.actual = function_value(to, function) - value};
  change.doubt = (change.actual == 0 ? single_rounding : value_rounding) * std::abs(value);
  for_each_slope(from, to, function, [&](int j, double first, double second) {
    const double step = to.values[j] - from.values[j];
    change.predicted += (first + second) / 2 * step;
    change.doubt += std::abs((second - first) * step) + least_error_share * std::abs(first * step) +
                    value_rounding * std::abs(first * from.values[j]);
  });
  return change;
}

// Whether the error per length is the same on all these segments, and beyond doubt on the last.
bool is_wrong_on(std::span<const Segment> segments, int function) {
  const Segment& last = segments.back();
  const Change change = change_between(last.from, last.to, function);
  return change.unexplained() > 0 && std::ranges::all_of(segments, [&](const Segment& segment) {
           return persists(
               change_between(segment.from, segment.to, function).error() / segment.reach,
               change.error() / last.reach);
         });
}

// Moves the ends together until they differ in one variable. Returns it, or -1 if the error is
// lost.
int narrow_to_variable(Evaluator& evaluator, Segment& segment, int function) {
  int first = 0;
  for (int end = segment.from.n(); end - first > 1;) {
    const int half = first + (end - first) / 2;
    Point middle = segment.from;
    copy(segment.to.x().first(half), middle.x());
    if (!evaluator.evaluate_with_derivatives(middle)) return -1;
    if (change_between(segment.from, middle, function).unexplained() >
        change_between(middle, segment.to, function).unexplained()) {
      segment.to = std::move(middle);
      end = half;
    } else {
      segment.from = std::move(middle);
      first = half;
    }
  }
  return change_between(segment.from, segment.to, function).unexplained() > 0 ? first : -1;
}

double factor_of(const ScaledProblem& problem, int function) {
  if (function < problem.m()) return problem.scaling().factors[problem.n() + function];
  return problem.stated().is_fit() ? 1 : problem.scaling().objective;
}

Line describe_error(Evaluator& evaluator, Segment segment, int function) {
  const ScaledProblem& problem = evaluator.problem();
  const int j = narrow_to_variable(evaluator, segment, function);
  Line line;
  line << "the derivative of " << function_label(problem, function).view();
  if (j < 0) return line << " disagrees with its values";
  const Change change = change_between(segment.from, segment.to, function);
  const double step = (segment.to.values[j] - segment.from.values[j]) * problem.units()[j] *
                      factor_of(problem, function);
  // Adding to 0 turns -0 into 0.
  return line << " by " << problem.stated().label(problem.caller_index(j)).view()
              << " is wrong: the callback gives "
              << Scientific{0 + change.predicted / step, slope_digits} << ", and differences give "
              << Scientific{0 + change.actual / step, slope_digits};
}

}  // namespace

Line find_wrong_derivative(Evaluator& evaluator, const std::vector<Segment>& segments) {
  for (int first = 0; first + derivative_test_segments <= length(segments); ++first) {
    const auto tested = std::span(segments).subspan(first, derivative_test_segments);
    for (int function = 0; function < function_count(tested.back().from); ++function) {
      if (is_wrong_on(tested, function)) return describe_error(evaluator, tested.back(), function);
    }
  }
  return {};
}

}  // namespace weir
