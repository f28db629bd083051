#include "evaluation/trial_region.h"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

// The radius is this many times the trusted size, the maximum norm of the iterates so far.
constexpr double radius_factor = 1e2;
// An iterate that is not clear progress raises the trusted size by at most this factor.
constexpr double slow_growth = 1.1;
// A step that would leave the region goes this share of the way to its edge.
constexpr double fraction_to_edge = 0.5;
// The fraction to the boundary for a variable on whose bound an evaluation has failed.
constexpr double fraction_to_singular_bounds = 0.99;

}  // namespace

void TrialRegion::begin_solve() {
  std::ranges::fill(bounds_, Bounds::harmless);
  has_singular_bounds_ = false;
}

void TrialRegion::begin_run(View x) { trusted_size_ = std::max(1.0, max_norm(x)); }

void TrialRegion::extend(View x, bool is_progress) {
  const double most = is_progress ? infinity : slow_growth * trusted_size_;
  trusted_size_ = std::clamp(max_norm(x), trusted_size_, most);
}

double TrialRegion::radius() const { return radius_factor * trusted_size_; }

double TrialRegion::longest_size(View x, View step, double size) const {
  if (max_norm(x) + size * max_norm(step) <= radius()) return size;
  for (int j = 0; j < length(x); ++j) {
    const double room = radius() - (step[j] > 0 ? x[j] : -x[j]);
    if (size * std::abs(step[j]) > room) size = fraction_to_edge * room / std::abs(step[j]);
  }
  return size;
}

void TrialRegion::note_trial(View origin, View trial, View lower, View upper) {
  for (int j = 0; j < length(bounds_); ++j) {
    if (bounds_[j] == Bounds::singular) continue;
    const bool reached = trial[j] != origin[j] && (trial[j] <= lower[j] || trial[j] >= upper[j]);
    bounds_[j] = reached ? Bounds::just_reached : Bounds::harmless;
  }
}

void TrialRegion::note_failure() {
  std::ranges::replace(bounds_, Bounds::just_reached, Bounds::singular);
  has_singular_bounds_ = std::ranges::count(bounds_, Bounds::singular) > 0;
}

double TrialRegion::fraction_to_bounds(int j) const {
  return bounds_[j] == Bounds::singular ? fraction_to_singular_bounds : 1;
}

}  // namespace weir
