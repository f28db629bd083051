#include "solver/probes/ray_search.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace weir {
namespace {

constexpr double first_ray_growth = 1e3;
// Each probe is this many times as far out as the last, which is within the trial region's growth.
constexpr double ray_growth_factor = 30;
// A correction that takes a probe back to this share of its distance has met a limit.
constexpr double least_kept_distance = 0.5;
// The rounding error of a row, relative to its terms.
constexpr double ray_tolerance = 1e-13;
// It can change the objective by this share of its terms.
constexpr double drift_share = 1e-10;
// A drift off the floor of a valley shrinks only by half in each correction.
constexpr int most_ray_corrections = 20;
constexpr int poor_ray_corrections = 3;
// The objective's terms cancel along the ray if their sum is below this share of them.
constexpr double cancelled_ray_share = 1e-3;
// A violated row's do so if its violation is below this share of them.
constexpr double cancelled_row_share = 1e-10;
// Over this share of its distance, a smooth objective hardly changes. One that changes by the next
// share of its last rise or fall is lost in rounding.
constexpr double neighbour_share = 1e-6;
constexpr double rough_share = 1e-2;
constexpr int neighbours = 3;
// An objective below minus this counts as infinite: its square is close to overflow.
constexpr double lowest_ray_objective = 1e150;

}  // namespace

RaySearch::RaySearch(const Oracles& oracles, const ModerateSizes& moderate)
    : problem_(oracles.problem),
      evaluator_(oracles.evaluator),
      moderate_(moderate),
      correction_(oracles),
      recession_(oracles, moderate),
      sizes_(problem_.n()),
      origin_(problem_.n()),
      direction_(problem_.n()),
      probe_(make_point(problem_)),
      furthest_(probe_) {}

RayRuling RaySearch::follow(View far) {
  has_furthest_ = lacks_feasible_point_ = false;
  if (!aim_at(far)) return RayRuling::limited;
  const bool is_rough = passing_growth_ < far_growth;
  const RayRuling rough = is_rough ? RayRuling::lost : walk();
  if (rough == RayRuling::unbounded || (rough == RayRuling::limited && is_last_probe_feasible_))
    return rough;
  if (!aim_at(far) || !refine_direction(far)) return rough;
  has_furthest_ = false;
  const RayRuling refined = walk();
  lacks_feasible_point_ = !has_furthest_ && falls_at_level_violation();
  return refined;
}

// Whether the objective falls between two points far apart, and the violation does not grow.
bool RaySearch::falls_at_level_violation() {
  place_probe(first_ray_growth);
  if (!evaluator_.evaluate(probe_)) return false;
  const double objective = probe_.objective;
  const double violation = probe_.violation;
  place_probe(ray_growth_factor * first_ray_growth);
  return evaluator_.evaluate(probe_) && probe_.objective < objective &&
         probe_.violation <= 2 * violation;
}

void RaySearch::place_probe(double growth) {
  copy(origin_, probe_.x());
  add_scaled(probe_.x(), growth, direction_);
}

// All variables take part again, since those that have grown little may still belong to the ray.
bool RaySearch::refine_direction(View far) {
  for (int j = 0; j < problem_.n(); ++j) direction_[j] = (far[j] - origin_[j]) / passing_growth_;
  place_probe(std::min(first_ray_growth, passing_growth_));
  passing_growth_ = infinity;
  return evaluator_.evaluate_with_derivatives(probe_) && recession_.refine(probe_, direction_);
}

RayRuling RaySearch::walk() {
  RayEvidence evidence;
  // The first probe only shows feasibility, and gives the objective to compare the second with.
  double growth = std::min(std::max(first_ray_growth, moderate_.growth(origin_)), passing_growth_);
  probe_at(growth, evidence);
  if (!evidence.is_feasible || moderate_.growth(probe_.x()) > first_ray_growth * growth)
    return RayRuling::lost;
  first_objective_ = probe_.objective;
  first_gradient_ = probe_.gradient;
  go_on_from_probe(growth);

  RayRuling ruling = RayRuling::needs_next_probe;
  while (ruling == RayRuling::needs_next_probe || ruling == RayRuling::needs_rounding) {
    if (ruling == RayRuling::needs_rounding) {
      evidence.is_lost_in_rounding = is_lost_in_rounding();
    } else {
      probe_at(growth *= ray_growth_factor, evidence);
      if (keeps_falling(evidence)) {
        describe_probe(evidence);
        go_on_from_probe(growth);
      }
    }
    ruling = judge_ray(evidence);
  }
  is_last_probe_feasible_ = evidence.is_feasible;
  return ruling;
}

// On a logarithmic scale, a variable of the ray has grown at least half as much as any other. The
// rest stay where they are at the origin, and so do those that head for a bound.
bool RaySearch::aim_at(View far) {
  passing_growth_ = 0;
  for (int j = 0; j < problem_.n(); ++j) {
    sizes_[j] = moderate_.size(j);
    direction_[j] = far[j] - moderate_.origin(j);
    passing_growth_ = std::max(passing_growth_, std::abs(direction_[j]) / sizes_[j]);
  }
  if (!(passing_growth_ > 1 && passing_growth_ < infinity)) return false;
  for (int j = 0; j < problem_.n(); ++j) {
    const double bound = (direction_[j] > 0 ? problem_.upper() : problem_.lower())[j];
    const bool diverges =
        std::isinf(bound) && std::abs(direction_[j]) >= std::sqrt(passing_growth_) * sizes_[j];
    origin_[j] = moderate_.origin(j);
    direction_[j] = diverges ? direction_[j] / passing_growth_ : 0;
  }
  return max_norm(direction_) > 0;
}

void RaySearch::probe_at(double growth, RayEvidence& evidence) {
  place_probe(growth);
  evidence.is_evaluated = evaluator_.evaluate(probe_);
  const Correction::Effort effort{ray_tolerance, problem_.options().tol, most_ray_corrections,
                                  poor_ray_corrections};

  const bool is_near = evidence.is_evaluated && probe_.violation > 0 &&
                       evaluator_.differentiate(probe_) && row_terms_cancel();
  const bool is_corrected = evidence.is_evaluated && correction_.correct(probe_, sizes_, effort);
  evidence.is_feasible = is_corrected && has_kept_distance(growth);
  evidence.row_terms_cancel = is_near && !is_corrected;
  evidence.terms_cancel = evidence.is_feasible && has_furthest_ && terms_cancel();
  evidence.decrease = furthest_.objective - probe_.objective;
  if (evidence.is_feasible && has_furthest_) evidence.decrease -= gain_of_drift();
  evidence.total_decrease = first_objective_ - probe_.objective;
}

// What the objective can gain along a level ray, where the rows hold only up to their rounding. A
// slope counts as far as it has lasted since the first probe.
double RaySearch::gain_of_drift() const {
  double terms = 0;
  for (int j = 0; j < problem_.n(); ++j) {
    terms += std::min(std::abs(first_gradient_[j]), std::abs(probe_.gradient[j])) *
             std::abs(probe_.values[j] - origin_[j]);
  }
  return drift_share * terms;
}

bool RaySearch::has_kept_distance(double growth) const {
  double along = 0;
  double whole = 0;
  for (int j = 0; j < problem_.n(); ++j) {
    const double weight = direction_[j] / (sizes_[j] * sizes_[j]);
    along += weight * (probe_.values[j] - origin_[j]);
    whole += weight * direction_[j] * growth;
  }
  return along >= least_kept_distance * whole;
}

void RaySearch::describe_probe(RayEvidence& evidence) const {
  evidence.growth = moderate_.growth(probe_.x());
  evidence.has_bound_ahead = has_bound_ahead();
  evidence.is_beyond_infinity =
      probe_.objective < -lowest_ray_objective * std::abs(problem_.scaling().objective);
  for (int j = 0; j < problem_.n(); ++j) {
    const double value = std::abs(probe_.values[j]) * problem_.units()[j];
    if (direction_[j] != 0 && value > problem_.options().diverging_iterates_tol)
      evidence.is_beyond_infinity = true;
  }
}

// The ray is moved so that it passes through the corrected probe. Beyond the far point it is
// turned, since that probe gives a better direction.
void RaySearch::go_on_from_probe(double growth) {
  std::swap(furthest_, probe_);
  has_furthest_ = true;
  for (int j = 0; j < problem_.n(); ++j) {
    const double miss = furthest_.values[j] - (origin_[j] + growth * direction_[j]);
    if (growth > passing_growth_ && direction_[j] != 0) {
      direction_[j] += miss / growth;
    } else {
      origin_[j] += miss;
    }
  }
}

// Terms that have faded, as on a plateau, cannot outweigh the decrease so far.
bool RaySearch::terms_cancel() const {
  double sum = 0;
  double terms = 0;
  for (int j = 0; j < problem_.n(); ++j) {
    const double term = probe_.gradient[j] * (probe_.values[j] - origin_[j]);
    sum += term;
    terms += std::abs(term);
  }
  return sum <= cancelled_ray_share * terms && terms >= first_objective_ - furthest_.objective;
}

// Whether they do so in each row that the probe violates.
bool RaySearch::row_terms_cancel() const {
  for (int k = problem_.n(); k < problem_.size(); ++k) {
    const double violation = excess(probe_.values[k], problem_.lower()[k], problem_.upper()[k]);
    const double terms = probe_.jacobian.row(k - problem_.n()).absolute_dot(probe_.x());
    if (violation > cancelled_row_share * terms + problem_.options().tol * moderate_.size(k))
      return false;
  }
  return true;
}

bool RaySearch::is_lost_in_rounding() {
  const double objective = probe_.objective;
  const double change =
      std::max(std::abs(objective - furthest_.objective), first_objective_ - furthest_.objective);
  for (int k = 0; k < neighbours; ++k) {
    for (int j = 0; j < problem_.n(); ++j)
      probe_.values[j] += neighbour_share * (probe_.values[j] - origin_[j]);
    if (evaluator_.evaluate(probe_) &&
        std::abs(probe_.objective - objective) > rough_share * change)
      return true;
  }
  return false;
}

// Whether a row has moved towards a finite bound since the last probe, by more than
// rounding errors and corrections could have moved it.
bool RaySearch::has_bound_ahead() const {
  const double least_share = 1 / std::sqrt(moderate_.growth(probe_.x()));
  for (int k = problem_.n(); k < problem_.size(); ++k) {
    const double change = probe_.values[k] - furthest_.values[k];
    const double bound = (change > 0 ? problem_.upper() : problem_.lower())[k];
    if (std::isinf(bound) || probe_.values[k] == bound) continue;
    const SparseRow row = probe_.jacobian.row(k - problem_.n());
    if (row.absolute_dot(direction_) > 0 &&
        std::abs(change) > least_share * row.absolute_dot(probe_.x()))
      return true;
  }
  return false;
}

}  // namespace weir
