#include "solver/runaway.h"

#include <algorithm>
#include <utility>

namespace weir {
namespace {

// The ray is followed anew whenever far iterates have grown by this factor.
constexpr double ray_repeat_growth = 100;
// A poor model of the Hessian lets them run away only slowly. So after this many iterations, the
// next factor is enough, however near they still are.
constexpr int slow_runaway_iterations = 100;
constexpr double slow_runaway_growth = 30;

}  // namespace

void Runaway::begin_solve(const Point& start) {
  moderate_.begin_solve(start);
  divergence_.begin_solve();
  origin_cost_ = cost_of(start);
  followed_growth_ = 0;
  largest_growth_ = 1;
  since_followed_ = 0;
  suspect_.clear();
  is_suspect_due_ = has_been_feasible_ = false;
}

bool Runaway::is_inflated(const Point& point) const {
  if (can_show_feasibility(growth(point))) return false;
  const double unit = moderate_.objective_size() / std::abs(oracles_.problem.scaling().objective);
  const double fall = (origin_cost_ - cost_of(point)) / unit;
  return !can_show_feasibility(std::max(moderate_.growth_of_rows(terms_), fall));
}

bool Runaway::has_come_back(const Point& iterate) {
  const double grown = growth(iterate);
  const bool is_back = largest_growth_ > far_growth * grown;
  largest_growth_ = is_back ? grown : std::max(largest_growth_, grown);
  return is_back;
}

void Runaway::take_first_feasible(const Point& point) {
  if (!can_show_feasibility(growth(point))) moderate_.include(point);
  moderate_.set_origin(point);
  origin_cost_ = cost_of(point);
  followed_growth_ = 0;
  is_suspect_due_ = !suspect_.empty();
  has_been_feasible_ = true;
}

void Runaway::suspect(View far) {
  suspect_.assign(far.begin(), far.end());
  for (int j = 0; j < length(far); ++j) suspect_[j] *= oracles_.problem.units()[j];
  is_suspect_due_ = true;
}

std::optional<Ending> Runaway::follow_if_due(const Point& iterate) {
  if (std::exchange(is_suspect_due_, false)) {
    Vector far = suspect_;
    for (int j = 0; j < length(far); ++j) far[j] *= oracles_.problem.scaling().factors[j];
    if (search().follow(far) == RayRuling::unbounded) return Ending::unbounded;
  }
  const double grown = growth(iterate);
  const bool is_far = grown >= std::max(far_growth, ray_repeat_growth * followed_growth_);
  const bool is_slow = ++since_followed_ >= slow_runaway_iterations &&
                       grown >= slow_runaway_growth * std::max(followed_growth_, 1.0);
  if ((!is_far && !is_slow) || cost_of(iterate) >= origin_cost_) return std::nullopt;
  if (follow(iterate) == RayRuling::unbounded) return Ending::unbounded;
  if (has_been_feasible_ || !search().lacks_feasible_point()) return std::nullopt;
  suspect(iterate.x());
  is_suspect_due_ = false;
  return Ending::ran_away;
}

RayRuling Runaway::follow(const Point& point) {
  followed_growth_ = growth(point);
  since_followed_ = 0;
  return search().follow(point.x());
}

}  // namespace weir
