#include "hessian/bfgs.h"

namespace weir {
namespace {

// Powell's bound: an update leaves at least this share of the curvature along the step.
constexpr double least_curvature_share = 0.2;

}  // namespace

Bfgs::Bfgs(const Model& model)
    : matrix_(model.n(), model.n()),
      previous_(model.make_point()),
      step_(model.n()),
      change_(model.n()),
      image_(model.n()) {}

void Bfgs::reset() {
  matrix_.set_diagonal_matrix(1);
  points_seen_ = 0;
}

bool Bfgs::update(const Point& point, View multipliers) {
  if (points_seen_ > 0) {
    copy(point.x(), step_);
    add_scaled(step_, -1, previous_.x());
    if (max_norm(step_) == 0) return true;
    point.lagrangian_gradient(multipliers, change_);
    previous_.lagrangian_gradient(multipliers, image_);
    add_scaled(change_, -1, image_);
    add_pair();
  }
  previous_ = point;
  ++points_seen_;
  return true;
}

void Bfgs::add_pair() {
  double measured = dot(step_, change_);
  if (points_seen_ == 1 && measured > 0) matrix_.set_diagonal_matrix(measured / dot(step_, step_));
  matrix_.multiply(step_, image_);
  const double modelled = dot(step_, image_);
  if (measured < least_curvature_share * modelled) {
    const double weight = (1 - least_curvature_share) * modelled / (modelled - measured);
    scale(change_, weight);
    add_scaled(change_, 1 - weight, image_);
    measured = least_curvature_share * modelled;
  }
  scale(change_, 1 / std::sqrt(measured));
  scale(image_, 1 / std::sqrt(modelled));
  if (!std::isfinite(dot(change_, change_) + dot(image_, image_))) return;
  for (int j = 0; j < matrix_.columns(); ++j) {
    const Span column = matrix_.column(j);
    for (int i = 0; i < length(column); ++i) {
      column[i] += change_[i] * change_[j] - image_[i] * image_[j];
    }
  }
}

}  // namespace weir
