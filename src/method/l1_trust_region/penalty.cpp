#include "method/l1_trust_region/penalty.h"

namespace weir::l1_trust_region {
namespace {

constexpr double target_contraction = 0.5;  // epsilon_c and eta_c
constexpr double first_feasibility_target = 0.1;
constexpr double least_tolerance = 1e-4;

}  // namespace

void CriticalPointRule::reset() {
  feasibility_target_ = first_feasibility_target;
  tolerance_ = target_contraction * feasibility_target_;
}

// (3.1)
bool CriticalPointRule::is_critical(const Point& point, View multipliers, double penalty) {
  point.lagrangian_gradient(multipliers, residual_);
  const double dual_tolerance = std::max(tolerance_, least_tolerance);
  if (max_norm(residual_) > dual_tolerance * (1 + max_norm(point.gradient))) return false;
  for (int k = problem_.n(); k < problem_.size(); ++k) {
    const double below = problem_.lower()[k] - point.values[k];
    const double above = point.values[k] - problem_.upper()[k];
    const double least = above > tolerance_ ? penalty : below > -tolerance_ ? -penalty : 0;
    const double most = below > tolerance_ ? -penalty : above > -tolerance_ ? penalty : 0;
    if (excess(multipliers[k], least, most) >
        dual_tolerance * (multipliers[k] * (least + most) > 0 ? penalty : 1))
      return false;
  }
  return true;
}

bool CriticalPointRule::demands_more(const Point& point, View multipliers, double penalty) {
  if (!is_critical(point, multipliers, penalty)) return false;
  double largest = 0;
  for (int k = problem_.n(); k < problem_.size(); ++k)
    largest = std::max(largest, excess(point.values[k], problem_.lower()[k], problem_.upper()[k]));
  const bool is_met = largest <= feasibility_target_;
  if (is_met) feasibility_target_ *= target_contraction;
  tolerance_ = target_contraction * (is_met ? feasibility_target_ : tolerance_);
  return !is_met;
}

}  // namespace weir::l1_trust_region
