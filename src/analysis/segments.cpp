#include "analysis/segments.h"

#include <array>
#include <random>
#include <utility>

namespace weir {
namespace {

// The longest reaches a kink that a method has stopped short of. On the shortest, a kink stands out
// from all but extreme curvature.
constexpr std::array segment_reaches = {1e-3, 1e-4, 1e-5, 1e-6, 1e-7};
// Two measurements are the same if they differ by less than this share.
constexpr double persistent_share = 0.1;

// Entries of irregular sign and size, so that the effects of several variables do not cancel.
Vector irregular_direction(View x) {
  constexpr double least_share = 0.5;
  std::minstd_rand random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): solves must be repeatable
  const auto draw = [&] { return static_cast<double>(random()) / std::minstd_rand::max(); };
  Vector direction(x.size());
  for (int j = 0; j < length(x); ++j) {
    const double share = least_share + (1 - least_share) * draw();
    direction[j] = (random() % 2 == 0 ? share : -share) * std::max(1.0, std::abs(x[j]));
  }
  return direction;
}

}  // namespace

std::optional<Segment> segment_through(Evaluator& evaluator, const Point& centre, double reach) {
  const ScaledProblem& problem = evaluator.problem();
  const bool has_slopes = !problem.uses_differences();
  Vector direction = irregular_direction(centre.x());
  for (int j = 0; j < problem.n() && !has_slopes; ++j) {
    const double x = centre.values[j];
    const double room = std::min(x - problem.lower()[j], problem.upper()[j] - x);
    if (room < segment_reaches.front() * std::abs(direction[j])) direction[j] = 0;
  }
  const auto evaluate = [&](Point& end, double step) {
    add_scaled(end.x(), step, direction);
    return has_slopes ? evaluator.evaluate_with_derivatives(end) : evaluator.evaluate(end);
  };
  Segment segment{centre, centre, reach};
  if (!evaluate(segment.from, -reach) || !evaluate(segment.to, reach)) return std::nullopt;
  return segment;
}

std::vector<Segment> segments_through(Evaluator& evaluator, const Point& centre) {
  std::vector<Segment> segments;
  for (const double reach : segment_reaches) {
    if (auto segment = segment_through(evaluator, centre, reach))
      segments.push_back(std::move(*segment));
  }
  return segments;
}

bool persists(double on_longer, double on_shorter) {
  return std::abs(on_longer - on_shorter) < persistent_share * std::abs(on_shorter);
}

int function_count(const Point& point) {
  return point.objective_function() + (point.residuals.empty() ? 1 : 0);
}

double function_value(const Point& point, int function) {
  const int m = point.jacobian.rows();
  if (function < m) return point.constraints()[function];
  return function == point.objective_function() ? point.objective : point.residuals[function - m];
}

Line function_label(const ScaledProblem& problem, int function) {
  if (function < problem.m())
    return problem.stated().label(problem.caller_index(problem.n() + function));
  if (!problem.stated().is_fit()) return Line() << "the objective";
  return Line() << "residual " << function - problem.m() + problem.options().index_base;
}

}  // namespace weir
