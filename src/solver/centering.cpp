#include "solver/centering.h"

namespace weir {
namespace {

constexpr double first_push = 1e-2;
// The linearized rows are met to this share of the tolerance.
constexpr double tolerance_share = 1e-2;
constexpr int most_linearizations = 20;
constexpr int most_halvings = 12;

}  // namespace

Centering::Centering(Model& model)
    : model_(model),
      barrier_(model),
      expansion_(model),
      program_(model, barrier_, expansion_),
      at_(barrier_.make_point()),
      center_(model.make_point()),
      trial_(center_) {}

// The second solution makes up for what the first has lost to the rounding of a far start.
bool Centering::move_inside_linear_rows(Point& point) {
  for (int round = 0; round < 2; ++round) {
    model_.evaluate_linear_rows(point);
    if (!find_center(point)) return false;
    point.values = center_.values;
    if (model_.meets_linear_rows(point)) return true;
  }
  return false;
}

bool Centering::move_until_evaluated(Point& point) {
  if (!model_.keeps_linear_rows()) barrier_.push_inside(point.values, 0, model_.n(), first_push);
  if (!model_.evaluate_rows(point)) return false;
  for (int round = 0; round < most_linearizations; ++round) {
    trial_.values = point.values;
    if (model_.evaluate_with_derivatives(trial_)) {
      point = trial_;
      return true;
    }
    if (!find_center(point) || !step_towards_center(point)) break;
  }
  return false;
}

// A row without slopes can be neither met nor missed by a step, and is left out.
bool Centering::find_center(const Point& point) {
  center_ = point;
  for (int k = model_.n(); k < model_.size(); ++k) {
    if (max_norm(point.jacobian.row(k - model_.n()).values) == 0)
      center_.values[k] = std::clamp(point.values[k], model_.lower()[k], model_.upper()[k]);
  }
  barrier_.reset();
  barrier_.system.load_without_hessian(center_);
  expansion_.center_without_hessian(center_);
  at_.values = center_.values;
  barrier_.center(at_, 1);
  const auto error_of = [&](const Point& iterate, View, View) {
    return KktError{.caller = {.feasibility = infeasibility(iterate) / tolerance_share},
                    .relative = {}};
  };
  return program_.solve(center_, at_, error_of) ==
         interior_point::QuadraticProgram::Outcome::solved;
}

// Goes as far as the rows stay defined, and get no worse.
bool Centering::step_towards_center(Point& point) {
  double share = 1;
  for (int halvings = 0; halvings <= most_halvings; ++halvings, share /= 2) {
    for (int j = 0; j < model_.n(); ++j)
      trial_.values[j] = std::lerp(point.values[j], center_.values[j], share);
    if (std::ranges::equal(trial_.x(), point.x())) return false;
    if (!model_.evaluate_rows(trial_)) continue;
    if (trial_.violation < point.violation || infeasibility(trial_) <= model_.options().tol) {
      std::swap(point, trial_);
      return true;
    }
  }
  return false;
}

double Centering::infeasibility(const Point& point) const {
  double largest = 0;
  for (int k = model_.n(); k < model_.size(); ++k) {
    const SparseRow row = point.jacobian.row(k - model_.n());
    const double violation = excess(point.values[k], model_.lower()[k], model_.upper()[k]);
    const double size = row.absolute_dot(point.x()) + max_norm(row.values);
    if (size > 0) largest = std::max(largest, violation / size);
  }
  return largest;
}

}  // namespace weir
