// The judge's rules on tables of evidence. Each table starts from evidence that is complete for a
// verdict, and each row changes what one clause looks at, to a value far from any threshold.
#include "verdict/judge.h"

#include <gtest/gtest.h>

#include <cmath>
#include <initializer_list>
#include <utility>

namespace weir::test::rulings {
namespace {

// Errors, beside the default tol of 1e-8 and acceptable_tol of 1e-6.
constexpr double optimal_error = 1e-10;
constexpr double acceptable_error = 1e-7;
constexpr double large_error = 1e-3;

// Growths: the rounding of a term is epsilon times the growth, of its size at the start.
constexpr double moderate_growth = 10;
constexpr double distant_growth = 1e8;
constexpr double blurred_growth = 1e13;  // x'Qx has lost a linear term
constexpr double extreme_growth = 1e18;  // x has lost the start

template <class Evidence, class Ruling>
struct Clause {
  const char* name;
  void (*change)(Evidence&);
  Ruling ruling;
};

template <class Evidence, class Ruling>
void expect_rulings(const Evidence& base, auto rule,
                    std::initializer_list<Clause<Evidence, Ruling>> table) {
  for (const auto& row : table) {
    Evidence evidence = base;
    row.change(evidence);
    EXPECT_EQ(rule(evidence), row.ruling) << row.name;
  }
}

auto by_default(auto rule) {
  return [rule](const auto& evidence) { return rule(evidence, default_options()); };
}

constexpr Finding all_findings[] = {std::nullopt, false, true};

TEST(Judge, TakesNoFeasibilityFromWhereRoundingHidesAConflict) {
  EXPECT_TRUE(can_show_feasibility(1));
  EXPECT_TRUE(can_show_feasibility(moderate_growth));
  EXPECT_FALSE(can_show_feasibility(blurred_growth));
  EXPECT_FALSE(can_show_feasibility(infinity));
  EXPECT_FALSE(can_show_feasibility(std::nan("")));
}

TEST(Judge, FindsAPointLostInNoiseOnlyIfNoStepGainsMore) {
  constexpr double deviation = 1e-4;
  const NoiseEvidence lost{.is_feasible = true,
                           .deviation = deviation,
                           .gain_of_step = deviation / 2,
                           .gain_of_one_variable = deviation / 2,
                           .exact_slope = 1e-5,
                           .multiplier_ratio = 1};
  expect_rulings<NoiseEvidence, bool>(
      lost, is_lost_in_noise,
      {
          {"no gain beyond the noise", [](auto&) {}, true},
          {"the same in other units",
           [](auto& e) { e.deviation = e.gain_of_step = e.gain_of_one_variable = 1e9; }, true},
          {"infeasible", [](auto& e) { e.is_feasible = false; }, false},
          {"no noise was measured", [](auto& e) { e.deviation = 0; }, false},
          {"the step gains", [](auto& e) { e.gain_of_step = 100 * deviation; }, false},
          {"one variable gains", [](auto& e) { e.gain_of_one_variable = 100 * deviation; }, false},
          {"the gain is not a number", [](auto& e) { e.gain_of_step = std::nan(""); }, false},
          {"wrong derivatives", [](auto& e) { e.has_wrong_slopes = true; }, false},
          {"exact derivatives show a slope", [](auto& e) { e.exact_slope = 0.5; }, false},
          {"huge multipliers cancel", [](auto& e) { e.multiplier_ratio = 1e8; }, false},
      });
}

// ---- Minima.

PointEvidence at_minimum() {
  const Residuals small{optimal_error, optimal_error, optimal_error};
  return {.error = {.caller = small, .relative = small, .step = optimal_error},
          .falls_along_curvature = false};
}

void make_noisy(PointEvidence& evidence) {
  evidence.error.relative.stationarity = large_error;
  evidence.is_lost_in_noise = true;
}

// As for x^4, where each of Newton's steps is 2/3 of the last.
void flatten(PointEvidence& evidence) {
  evidence.step_ratio = 2.0 / 3;
  evidence.curvature_share = 1e-6;
}

TEST(Judge, HoldsEveryResidualAndTheNextStepToTheTolerances) {
  PointEvidence evidence = at_minimum();
  KktError& error = evidence.error;
  for (double* each :
       {&error.caller.feasibility, &error.caller.stationarity, &error.caller.complementarity,
        &error.relative.feasibility, &error.relative.stationarity, &error.relative.complementarity,
        &error.step}) {
    for (const auto& [value, ruling] : {std::pair{infinity, PointRuling::unconverged},
                                        {large_error, PointRuling::unconverged},
                                        {acceptable_error, PointRuling::acceptable},
                                        {optimal_error, PointRuling::optimal}}) {
      *each = value;
      EXPECT_EQ(judge_first_order(evidence, default_options()), ruling) << value;
      EXPECT_EQ(judge_point(evidence, default_options()), ruling) << value;
    }
  }
}

TEST(Judge, RulesToFirstOrderWithoutProbes) {
  using enum PointRuling;
  expect_rulings<PointEvidence, PointRuling>(
      at_minimum(), by_default(judge_first_order),
      {
          {"no finding is needed", [](auto& e) { e.falls_along_curvature = {}; }, optimal},
          {"an absolute tolerance is missed",
           [](auto& e) { e.error.meets_absolute_tolerances = false; }, acceptable},
          {"noise does not lower an optimum", [](auto& e) { e.is_lost_in_noise = true; }, optimal},
          {"noise explains the error", make_noisy, noise_limited},
          {"a lower point was seen", [](auto& e) { e.is_undercut = true; }, undercut},
          {"noise does not excuse that", [](auto& e) { make_noisy(e), e.is_undercut = true; },
           undercut},
      });
}

TEST(Judge, TakesATolThatIsLooserThanAcceptableTol) {
  Options options = default_options();
  options.tol = 10 * large_error;
  PointEvidence evidence = at_minimum();
  evidence.error.step = large_error;
  EXPECT_EQ(judge_point(evidence, options), PointRuling::optimal);
}

TEST(Judge, AsksForEachMissingFindingOnAPointAndHeedsIt) {
  using enum PointRuling;
  expect_rulings<PointEvidence, PointRuling>(
      at_minimum(), by_default(judge_point),
      {
          {"complete", [](auto&) {}, optimal},
          {"curvature unknown", [](auto& e) { e.falls_along_curvature = {}; }, needs_curvature},
          {"a saddle", [](auto& e) { e.falls_along_curvature = true; }, not_minimal},
          {"no probe of an unconverged point",
           [](auto& e) { e.falls_along_curvature = {}, e.error.step = large_error; }, unconverged},
          {"no probe of an undercut point",
           [](auto& e) { e.falls_along_curvature = {}, e.is_undercut = true; }, undercut},
          {"not far out", [](auto& e) { e.growth = moderate_growth; }, optimal},
          {"far out", [](auto& e) { e.growth = distant_growth; }, needs_ray},
          {"far out, and lower beyond",
           [](auto& e) { e.growth = distant_growth, e.falls_along_ray = true; }, not_minimal},
          {"far out, and no lower beyond",
           [](auto& e) { e.growth = distant_growth, e.falls_along_ray = false; }, optimal},
          {"flat", flatten, needs_point_further_along},
          {"flat, and lower further along",
           [](auto& e) { flatten(e), e.falls_further_along = true; }, not_minimal},
          {"flat, and no lower further along",
           [](auto& e) { flatten(e), e.falls_further_along = false; }, optimal},
          {"slow steps, but curved", [](auto& e) { flatten(e), e.curvature_share = 1; }, optimal},
          {"little curvature, but fast steps", [](auto& e) { flatten(e), e.step_ratio = 1e-6; },
           optimal},
          {"noisy", make_noisy, noise_limited},
          {"noisy, and curvature unknown",
           [](auto& e) { make_noisy(e), e.falls_along_curvature = {}; }, needs_curvature},
          {"noisy, and perhaps running away", [](auto& e) { make_noisy(e), e.ray_is_lost = true; },
           unconverged},
      });
}

TEST(Judge, GivesNoVerdictWhereAProbeHasFoundALowerPoint) {
  PointEvidence evidence;
  evidence.is_lost_in_noise = true;
  const auto expect_no_verdict = [&] {
    for (const double error : {optimal_error, acceptable_error, large_error}) {
      for (const double growth : {moderate_growth, distant_growth}) {
        evidence.error.step = error;
        evidence.growth = growth;
        const PointRuling ruling = judge_point(evidence, default_options());
        for (const PointRuling verdict :
             {PointRuling::optimal, PointRuling::acceptable, PointRuling::noise_limited})
          EXPECT_NE(ruling, verdict);
      }
    }
  };
  for (const Finding ray : all_findings) {
    for (const Finding curvature : all_findings) {
      for (const Finding further : all_findings) {
        evidence.falls_along_ray = ray;
        evidence.falls_along_curvature = curvature;
        evidence.falls_further_along = further;
        if (ray == true || curvature == true || further == true) expect_no_verdict();
      }
    }
  }
}

// ---- Minima of the violation.

constexpr double tiny_unit = 1e-12;
constexpr ViolationEvidence at_least_violation{.callers_violation = 0.5,
                                               .relative_violation = 0.25,
                                               .remaining_share = 0.5,
                                               .promised_share = 1e-10,
                                               .slope_share = 1e-6,
                                               .falls_along_long_step = false,
                                               .falls_along_curvature = false};

void shrink_units(ViolationEvidence& evidence) { evidence.callers_violation *= tiny_unit; }

// As for x^2 = 0 near its solution, where the violation is as large as the terms.
void let_terms_vanish(ViolationEvidence& evidence) {
  evidence.callers_violation = evidence.remaining_share = optimal_error;
}

TEST(Judge, CallsAViolationClearInAnyUnits) {
  expect_rulings<ViolationEvidence, bool>(
      at_least_violation, by_default(is_clearly_violated),
      {
          {"large by both measures", [](auto&) {}, true},
          {"in tiny units", shrink_units, true},
          {"small beside large terms, but no rounding error",
           [](auto& e) { e.relative_violation = 1e-9; }, true},
          {"a rounding error of huge terms", [](auto& e) { e.relative_violation = epsilon; },
           false},
          {"all but removed, with the terms", let_terms_vanish, false},
          {"within the tolerance",
           [](auto& e) { e.callers_violation = e.relative_violation = acceptable_error; }, false},
          {"within it in tiny units",
           [](auto& e) { shrink_units(e), e.relative_violation = acceptable_error; }, false},
      });
}

TEST(Judge, CallsNoViolationClearThatALooseToleranceAllows) {
  ViolationEvidence evidence = at_least_violation;
  evidence.callers_violation = evidence.relative_violation = large_error;
  EXPECT_TRUE(is_clearly_violated(evidence, default_options()));
  for (double Options::*tolerance : {&Options::tol, &Options::acceptable_tol}) {
    Options options = default_options();
    options.*tolerance = 2 * large_error;
    EXPECT_FALSE(is_clearly_violated(evidence, options));
    EXPECT_EQ(judge_violation(evidence, options), ViolationRuling::no_evidence);
  }
}

TEST(Judge, SaysInfeasibleOnlyAtAClearConvergedMinimumOfTheViolation) {
  using enum ViolationRuling;
  expect_rulings<ViolationEvidence, ViolationRuling>(
      at_least_violation, by_default(judge_violation),
      {
          {"complete", [](auto&) {}, infeasible},
          {"in tiny units", shrink_units, infeasible},
          {"a feasible point was seen", [](auto& e) { e.has_been_feasible = true; }, no_evidence},
          {"within the tolerance",
           [](auto& e) {
             e = {.callers_violation = acceptable_error, .relative_violation = acceptable_error};
           },
           no_evidence},
          {"all but removed", let_terms_vanish, no_evidence},
          {"a rounding error", [](auto& e) { e.relative_violation = epsilon; }, no_evidence},
          {"the next step promises more", [](auto& e) { e.promised_share = 0.01; }, no_evidence},
          {"a slope is left", [](auto& e) { e.slope_share = 1; }, no_evidence},
          {"the slope is not a number", [](auto& e) { e.slope_share = std::nan(""); }, no_evidence},
          {"long step untried", [](auto& e) { e.falls_along_long_step = {}; }, needs_long_step},
          {"a long step helps", [](auto& e) { e.falls_along_long_step = true; }, reducible},
          {"it helps before convergence too",
           [](auto& e) { e.falls_along_long_step = true, e.slope_share = 1; }, reducible},
          {"curvature unknown", [](auto& e) { e.falls_along_curvature = {}; }, needs_curvature},
          {"a saddle of the violation", [](auto& e) { e.falls_along_curvature = true; }, saddle},
      });
}

// ---- Rays.

// As for a linear objective, with each probe ten times as far out as the last.
constexpr RayEvidence falling{.is_evaluated = true,
                              .is_feasible = true,
                              .growth = moderate_growth,
                              .decrease = 90,
                              .total_decrease = 100};

void rise_at(double growth, RayEvidence& evidence) {
  evidence.growth = growth;
  evidence.decrease = -1;
}

void fail_at(double growth, RayEvidence& evidence) { evidence = {.growth = growth}; }

void leave_rows_at(double growth, RayEvidence& evidence) {
  evidence.growth = growth;
  evidence.is_feasible = false;
}

TEST(Judge, SeesARayKeepFallingOnlyAtFeasibleProbesThatDoNotLevelOff) {
  expect_rulings<RayEvidence, bool>(
      falling, keeps_falling,
      {
          {"linear", [](auto&) {}, true},
          {"in tiny units", [](auto& e) { e.decrease *= tiny_unit, e.total_decrease *= tiny_unit; },
           true},
          {"-log x, after twenty equal decreases",
           [](auto& e) { e.decrease = e.total_decrease / 20; }, true},
          {"1 / x, from 1e6 to 1e7", [](auto& e) { e.decrease = 9e-7, e.total_decrease = 1; },
           false},
          {"constant", [](auto& e) { e.decrease = e.total_decrease = 0; }, false},
          {"rising", [](auto& e) { e.decrease = e.total_decrease = -1; }, false},
          {"not evaluated", [](auto& e) { e.is_evaluated = false; }, false},
          {"infeasible", [](auto& e) { e.is_feasible = false; }, false},
      });
}

TEST(Judge, SaysUnboundedOnlyOfARayThatNothingLimits) {
  using enum RayRuling;
  expect_rulings<RayEvidence, RayRuling>(
      falling, judge_ray,
      {
          {"falling", [](auto&) {}, needs_next_probe},
          {"falling far out", [](auto& e) { e.growth = extreme_growth; }, needs_next_probe},
          {"falling beyond infinity", [](auto& e) { e.is_beyond_infinity = true; }, unbounded},
          {"the same towards a bound",
           [](auto& e) { e.is_beyond_infinity = e.has_bound_ahead = true; }, limited},
          {"level beyond infinity", [](auto& e) { e.is_beyond_infinity = true, e.decrease = 0; },
           limited},
          {"rising", [](auto& e) { rise_at(moderate_growth, e); }, limited},
          {"ended by a row", [](auto& e) { leave_rows_at(moderate_growth, e); }, limited},
          {"ended by a row far out", [](auto& e) { leave_rows_at(extreme_growth, e); }, limited},
      });
}

TEST(Judge, FollowsARayAsFarAsDoublesCan) {
  using enum RayRuling;
  expect_rulings<RayEvidence, RayRuling>(
      falling, judge_ray,
      {
          {"a callback fails nearby", [](auto& e) { fail_at(moderate_growth, e); }, lost},
          {"it fails where x has lost the start", [](auto& e) { fail_at(extreme_growth, e); },
           unbounded},
          {"the same towards a bound",
           [](auto& e) { fail_at(extreme_growth, e), e.has_bound_ahead = true; }, limited},
          {"terms cancel nearby",
           [](auto& e) { rise_at(moderate_growth, e), e.terms_cancel = true; }, lost},
          {"they cancel where x has lost the start",
           [](auto& e) { rise_at(extreme_growth, e), e.terms_cancel = true; }, unbounded},
          {"a row's terms cancel nearby",
           [](auto& e) { leave_rows_at(moderate_growth, e), e.row_terms_cancel = true; }, lost},
          {"they cancel far out",
           [](auto& e) { leave_rows_at(blurred_growth, e), e.row_terms_cancel = true; }, unbounded},
          {"rising far out", [](auto& e) { rise_at(blurred_growth, e); }, needs_rounding},
          {"by rounding", [](auto& e) { rise_at(blurred_growth, e), e.is_lost_in_rounding = true; },
           unbounded},
          {"by more than rounding",
           [](auto& e) { rise_at(blurred_growth, e), e.is_lost_in_rounding = false; }, limited},
      });
}

// ---- Solves.

TEST(Judge, GivesASolveTheStrongestVerdictThatItHasEvidenceFor) {
  using enum Status;
  expect_rulings<SolveEvidence, Status>(
      {}, judge_solve,
      {
          {"no evidence", [](auto&) {}, stalled},
          {"failing callbacks", [](auto& e) { e.evaluations_fail = true; }, evaluation_failed},
          {"a minimum of the violation too",
           [](auto& e) { e.evaluations_fail = e.has_minimum_of_violation = true; }, infeasible},
          {"a noisy point too",
           [](auto& e) { e.has_minimum_of_violation = e.has_noise_limited_point = true; },
           noise_limited},
          {"an acceptable point too",
           [](auto& e) { e.has_noise_limited_point = e.has_acceptable_point = true; }, acceptable},
          {"an optimum too", [](auto& e) { e.has_acceptable_point = e.has_optimum = true; },
           optimal},
          {"a ray below the optimum", [](auto& e) { e.has_optimum = e.is_unbounded = true; },
           unbounded},
          {"a limit after an optimum", [](auto& e) { e.has_optimum = true, e.limit = time_limit; },
           optimal},
          {"a limit after a ray", [](auto& e) { e.is_unbounded = true, e.limit = time_limit; },
           unbounded},
          {"a stop is always reported",
           [](auto& e) { e.has_optimum = e.is_unbounded = true, e.limit = stopped; }, stopped},
      });
}

TEST(Judge, NeverReplacesALimitByInfeasibleOrAnotherVerdictThatNoMoreCanBeGained) {
  for (const Status limit :
       {Status::iteration_limit, Status::time_limit, Status::evaluation_limit, Status::stopped}) {
    for (bool SolveEvidence::*lesser :
         {&SolveEvidence::has_minimum_of_violation, &SolveEvidence::has_acceptable_point,
          &SolveEvidence::has_noise_limited_point, &SolveEvidence::evaluations_fail}) {
      SolveEvidence evidence{.limit = limit};
      evidence.*lesser = true;
      EXPECT_EQ(judge_solve(evidence), limit);
    }
  }
}

TEST(Judge, TakesAnErrorThatIsNotANumberForUnconverged) {
  PointEvidence evidence;
  evidence.error.step = std::nan("");
  EXPECT_EQ(judge_point(evidence, Options()), PointRuling::unconverged);
}

}  // namespace
}  // namespace weir::test::rulings
