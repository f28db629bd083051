#include "analysis/stall_cause.h"

#include "analysis/dependent_rows.h"
#include "analysis/kink.h"
#include "analysis/wrong_derivative.h"

namespace weir {
namespace {

constexpr std::string_view general_advice = "try another start, or other units";
constexpr std::string_view kink_advice =
    "; pose a term such as abs or max with a further variable and inequalities";

StallCause test_for_causes(Evaluator& evaluator, const Solution& solution) {
  const ScaledProblem& problem = evaluator.problem();
  // Differences would take n evaluations for each gradient.
  const bool has_slopes = !problem.uses_differences();
  Point centre = make_point(problem);
  problem.load(solution.values, centre.x());
  if (!(has_slopes ? evaluator.evaluate_with_derivatives(centre) : evaluator.evaluate(centre)))
    return {Line() << general_advice};
  const std::vector<Segment> segments = segments_through(evaluator, centre);

  Line cause;
  if (has_slopes) cause = find_wrong_derivative(evaluator, segments);
  if (!cause.empty()) return {cause << "; the option derivative_test checks every entry", true};

  cause = find_kink(evaluator, centre, segments);
  if (!cause.empty()) return {cause << kink_advice, true};

  if (has_slopes) {
    Vector multipliers(problem.size());
    evaluator.load_multipliers(solution.multipliers, multipliers);
    cause = find_dependent_rows(problem, centre, multipliers);
    if (!cause.empty()) return {cause << "; remove a constraint, or pose it in another way", true};
    cause = find_kink_nearby(evaluator, centre);
    if (!cause.empty()) return {cause << kink_advice, true};
  }

  if (has_slopes && length(segments) >= derivative_test_segments) {
    cause << "a test here found no wrong first derivative and no kink; ";
  } else if ((problem.stated().has_objective() && problem.has_gradient()) ||
             (problem.m() > 0 && problem.has_jacobian())) {
    cause << "the derivatives were not tested, which the option derivative_test does; ";
  }
  return {cause << general_advice};
}

}  // namespace

StallCause find_stall_cause(Evaluator& evaluator, const Solution& solution) {
  try {
    return test_for_causes(evaluator, solution);
  } catch (const Interruption&) {
    return {Line() << "a limit or a stop cut short the search for the cause"};
  }
}

}  // namespace weir
