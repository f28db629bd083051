// Judges a solver's answer from fresh evaluations of the problem, by the three residuals of
// docs/weir-bench.md. It shares no code with Weir's own check, so that each can catch the other.
#pragma once

#include <cmath>
#include <limits>
#include <string_view>
#include <vector>

#include "nl/model.h"

namespace weir::bench {

inline constexpr double not_known = std::numeric_limits<double>::quiet_NaN();
inline constexpr double infinite_bound = 1e19;

// The results of IpoptSolve that make a claim about the problem.
inline constexpr int status_solved = 0;
inline constexpr int status_acceptable = 1;
inline constexpr int status_infeasible = 2;
inline constexpr int status_feasible_point = 6;

inline bool is_finite_bound(double bound) { return std::abs(bound) < infinite_bound; }

// With Ipopt's signs: grad f + J' y - z_L + z_U = 0.
struct Answer {
  std::vector<double> x;
  std::vector<double> y;
  std::vector<double> z_lower;
  std::vector<double> z_upper;
};

// A residual is infinite where the answer is not finite or the problem cannot be evaluated there.
struct Assessment {
  double objective = not_known;
  double feasibility = not_known;
  double stationarity = not_known;
  double complementarity = not_known;
  double largest_multiplier = not_known;
};

enum class Verdict {
  solved,
  acceptable,  // Solved, though the solver claimed only its looser tolerance.
  inaccurate,
  false_success,  // Also "infeasible" at a feasible point.
  failed,
  time_out,
  crash,
  bad_file,
};

// The model must be posed as a minimization. The bounds are those of `shape`.
Assessment assess(nl::Model& model, const nl::Shape& shape, const Answer& answer);

// `status` is what IpoptSolve returned.
Verdict verdict_on(int status, const Assessment& assessment);

// For a solver that returns no multipliers: solved means feasible and no worse than best_objective.
// If that is NaN, nothing counts as solved.
Verdict verdict_by_objective(int status, const Assessment& assessment, double best_objective);

// For a solver that saw rounded values, from which only a rough answer can be expected. A residual
// that is not known does not count against it.
Verdict verdict_on_rounded(int status, const Assessment& assessment, double best_objective);

// For a problem that has no feasible point, given one of the verdicts above. Solved then means that
// the solver says so, at a point that is not feasible. A claimed success is at best inaccurate.
Verdict verdict_if_infeasible(int status, Verdict usual);

// Whether the objective is above the other by more than two solves of one minimum would differ.
bool is_above(double objective, double other);

bool is_solved(Verdict verdict);
std::string_view verdict_name(Verdict verdict);

}  // namespace weir::bench
