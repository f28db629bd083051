#include "analysis/kink.h"

#include <numeric>
#include <utility>

namespace weir {
namespace {

// A jump counts from this share of the function's largest slope.
constexpr double least_jump_share = 1e-4;
// And from this size in the scaled units, below which all slopes may be rounding errors.
constexpr double least_jump = 1e-8;
// A variable is named if its slope jumps by this share of the largest jump.
constexpr double named_jump_share = 1e-2;
// A bend in the values must be above this share of their size, to be more than rounding.
constexpr double least_bend_share = 1e3 * epsilon;
// Without derivatives, the search for a variable ends after this many halvings.
constexpr int most_halvings = 10;
// The search for a kink nearby starts from a segment of this reach, and halves it in two rounds.
// The first isolates one kink, and the second shows that its jump persists.
constexpr double nearby_reach = 0.05;
constexpr int isolating_halvings = 8;
constexpr int confirming_halvings = 4;
constexpr int most_kink_variables = 5;
constexpr int kink_position_digits = 4;

using Variables = std::vector<int>;

// Whether the function is no row, or a row that reaches a bound within the segment's reach.
bool can_block(const ScaledProblem& problem, const Segment& longest, int function) {
  if (function >= problem.m()) return true;
  const int k = problem.n() + function;
  const double from = longest.from.values[k];
  const double to = longest.to.values[k];
  const double margin = std::abs(to - from) + longest.reach * std::max(1.0, std::abs(from));
  return from - margin <= problem.lower()[k] || from + margin >= problem.upper()[k];
}

// The variables whose slopes jump alike on both segments, if the largest jump is one of them.
Variables jumping_variables(const Segment& longer, const Segment& shorter, int function) {
  Vector wide_jumps;
  double largest_slope = 0;
  for_each_slope(longer.from, longer.to, function, [&](int, double first, double second) {
    wide_jumps.push_back(second - first);
    largest_slope = std::max({largest_slope, std::abs(first), std::abs(second)});
  });
  Variables variables;
  Vector jumps;
  for_each_slope(shorter.from, shorter.to, function, [&](int j, double first, double second) {
    variables.push_back(j);
    jumps.push_back(second - first);
  });
  const double largest = max_norm(jumps);
  if (largest < std::max(least_jump, least_jump_share * largest_slope)) return {};
  Variables jumping;
  for (int e = 0; e < length(jumps); ++e) {
    if (std::abs(jumps[e]) < named_jump_share * largest) continue;
    if (persists(wide_jumps[e], jumps[e])) {
      jumping.push_back(variables[e]);
    } else if (std::abs(jumps[e]) == largest) {
      return {};
    }
  }
  return jumping;
}

// The difference of the one-sided slopes, or 0 if rounding could explain it.
double bend(const Point& centre, const Segment& segment, int function) {
  const double value = function_value(centre, function);
  const double difference =
      function_value(segment.from, function) - 2 * value + function_value(segment.to, function);
  const double least = std::max(least_bend_share * std::abs(value), least_jump * segment.reach);
  return std::abs(difference) > least ? difference / segment.reach : 0;
}

// One variable along which the function bends, or none if the halvings do not get that far.
Variables bending_variable(Evaluator& evaluator, const Point& centre, Segment segment,
                           int function) {
  if (centre.n() > 1 << most_halvings) return {};
  int first = 0;
  for (int end = centre.n(); end - first > 1;) {
    const int half = first + (end - first) / 2;
    Segment part = segment;
    copy(centre.x().subspan(half), part.from.x().subspan(half));
    copy(centre.x().subspan(half), part.to.x().subspan(half));
    if (!evaluator.evaluate(part.from) || !evaluator.evaluate(part.to)) return {};
    if (std::abs(bend(centre, part, function)) >=
        named_jump_share * std::abs(bend(centre, segment, function))) {
      segment = std::move(part);
      end = half;
    } else {
      copy(centre.x().first(half), segment.from.x());
      copy(centre.x().first(half), segment.to.x());
      first = half;
    }
  }
  return {first};
}

double largest_jump(const Point& from, const Point& to, int function) {
  double largest = 0;
  for_each_slope(from, to, function, [&](int, double first, double second) {
    largest = std::max(largest, std::abs(second - first));
  });
  return largest;
}

// How much the gradient's changes over the two halves differ, as a share of both. It is near 0 for
// a smooth function, and large if a half holds a kink.
double unevenness(const Point& centre, const Segment& segment, int function) {
  Vector differences;
  for_each_slope(segment.from, centre, function,
                 [&](int, double first, double second) { differences.push_back(second - first); });
  int entry = 0;
  for_each_slope(centre, segment.to, function,
                 [&](int, double first, double second) { differences[entry++] -= second - first; });
  return max_norm(differences) / (largest_jump(segment.from, centre, function) +
                                  largest_jump(centre, segment.to, function) + least_jump);
}

// Keeps the half with the larger jump, so many times. Returns false if an evaluation fails.
bool close_in(Evaluator& evaluator, Segment& segment, int function, int halvings) {
  for (int halving = 0; halving < halvings; ++halving) {
    Point middle = segment.from;
    for (int j = 0; j < middle.n(); ++j)
      middle.values[j] = std::midpoint(segment.from.values[j], segment.to.values[j]);
    if (!evaluator.evaluate_with_derivatives(middle)) return false;
    const bool is_in_first =
        largest_jump(segment.from, middle, function) > largest_jump(middle, segment.to, function);
    (is_in_first ? segment.to : segment.from) = std::move(middle);
    segment.reach /= 2;
  }
  return true;
}

Line describe_kink(const ScaledProblem& problem, const Point& point, int function,
                   const Variables& variables, std::string_view place = "here") {
  Line line;
  line << function_label(problem, function).view() << " has a kink " << place;
  for (int named = 0; named < std::min(length(variables), most_kink_variables); ++named) {
    const int j = variables[named];
    line << (named == 0 ? ", where its slope jumps in " : ", ")
         << problem.stated().label(problem.caller_index(j)).view() << " (at "
         << Scientific{point.values[j] * problem.units()[j], kink_position_digits} << ")";
  }
  if (length(variables) > most_kink_variables)
    line << ", and " << length(variables) - most_kink_variables << " more";
  return line;
}

}  // namespace

// Noise in the values can make two bends alike by chance, so three must be.
Line find_kink(Evaluator& evaluator, const Point& centre, const std::vector<Segment>& segments) {
  const ScaledProblem& problem = evaluator.problem();
  for (int s = 1; s < length(segments); ++s) {
    for (int function = 0; function < function_count(centre); ++function) {
      if (!can_block(problem, segments.front(), function)) continue;
      const auto bend_on = [&](int index) { return bend(centre, segments[index], function); };
      if (!problem.uses_differences()) {
        const Variables variables = jumping_variables(segments[s - 1], segments[s], function);
        if (!variables.empty()) return describe_kink(problem, centre, function, variables);
      } else if (s > 1 && persists(bend_on(s - 2), bend_on(s - 1)) &&
                 persists(bend_on(s - 1), bend_on(s))) {
        return describe_kink(problem, centre, function,
                             bending_variable(evaluator, centre, segments[s], function));
      }
    }
  }
  return {};
}

Line find_kink_nearby(Evaluator& evaluator, const Point& centre) {
  const ScaledProblem& problem = evaluator.problem();
  std::optional<Segment> longer = segment_through(evaluator, centre, nearby_reach);
  if (!longer) return {};
  int suspect = -1;
  double most_uneven = 0;
  for (int function = 0; function < function_count(centre); ++function) {
    const double share = unevenness(centre, *longer, function);
    if (share <= most_uneven || !can_block(problem, *longer, function)) continue;
    most_uneven = share;
    suspect = function;
  }
  if (suspect < 0 || !close_in(evaluator, *longer, suspect, isolating_halvings)) return {};
  Segment shorter = *longer;
  if (!close_in(evaluator, shorter, suspect, confirming_halvings)) return {};
  const Variables variables = jumping_variables(*longer, shorter, suspect);
  if (variables.empty()) return {};
  return describe_kink(problem, shorter.from, suspect, variables, "nearby");
}

}  // namespace weir
