#include "solver/noise_progress.h"

#include <cmath>

#include "verdict/judge.h"

namespace weir {
namespace {

// A gain below this many standard deviations is too small for forward differences to resolve.
constexpr double coarse_deviations = 1e3;

// This many iterates in a row end a run that differences noisy values.
constexpr int lost_with_noisy_differences = 2;
// Any other run needs more, since its gradient is accurate enough to improve still.
constexpr int lost_otherwise = 5;
// Without significant noise, differences are refined after this many iterates without progress.
constexpr int most_coarse_without_progress = 2;
// A run on differences has stalled after this many iterates without progress.
constexpr int most_without_progress = 8;
// The noise of the rows may have been underestimated where they are violated by less than this.
constexpr double near_feasible = 1e-3;

}  // namespace

void NoiseProgress::record(const Iteration& latest) {
  const NoiseEvidence& evidence = latest.evidence;
  is_noisy_ = latest.precision.is_noisy;
  // The KKT error shows progress unless it comes from differences of noisy values.
  const bool watches_error = !is_noisy_ || !uses_differences_;
  // With inexact derivatives the values are still exact, and keep falling by amounts of no worth.
  const bool has_fallen =
      latest.objective < objective_at_progress_ - 2 * gain_lost_in(evidence.deviation) &&
      latest.precision.derivative_error == 0;
  const double coarse_gain = coarse_deviations * evidence.deviation;
  const bool is_near =
      evidence.is_feasible || (is_noisy_ && latest.error.feasibility() <= near_feasible &&
                               std::abs(latest.objective - objective_at_progress_) <= coarse_gain);
  if (!is_near || has_fallen ||
      (watches_error && latest.error.largest() < kkt_error_at_progress_ / 2)) {
    objective_at_progress_ = latest.objective;
    kkt_error_at_progress_ = latest.error.largest();
    since_progress_ = lost_in_a_row_ = 0;
  }
  ++since_progress_;
  wants_finer_differences_ = is_noisy_ ? evidence.gain_of_step <= coarse_gain || since_progress_ > 1
                                       : since_progress_ > most_coarse_without_progress;
  lost_in_a_row_ = is_lost_in_noise(evidence) ? lost_in_a_row_ + 1 : 0;
}

bool NoiseProgress::is_lost_for_good() const {
  return lost_in_a_row_ >=
         (is_noisy_ && uses_differences_ ? lost_with_noisy_differences : lost_otherwise);
}

bool NoiseProgress::has_stalled() const {
  return uses_differences_ && since_progress_ > most_without_progress;
}

}  // namespace weir
