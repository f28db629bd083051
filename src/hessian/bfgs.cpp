#include "hessian/bfgs.h"

namespace weir {
namespace {

// One step may shrink the whole model by this much at most.
constexpr double least_shrink = 0.01;
// The rank-one update needs its vector at more than this angle to the plane normal to the step.
constexpr double least_cosine = 1e-2;

}  // namespace

Bfgs::Bfgs(const Model& model)
    : matrix_(model.n(), model.n()), secant_(model), image_(model.n()), missed_(model.n()) {}

void Bfgs::reset(bool warm) {
  secant_.reset();
  if (warm && sized_) return;
  matrix_.set_diagonal_matrix(1);
  sized_ = false;
}

bool Bfgs::update(const Point& point, View multipliers) {
  if (!secant_.advance(point, multipliers)) return true;
  const Vector& step = secant_.step;
  const double measured = dot(step, secant_.change);
  if (!sized_ && measured > 0) matrix_.set_diagonal_matrix(measured / dot(step, step));
  sized_ = true;
  matrix_.multiply(step, image_);
  const double ratio = measured / dot(step, image_);
  if (ratio > 1.0001 && add_rank_one()) return true;
  if (ratio > 0 && ratio < 1) {
    scale(matrix_.entries(), std::max(ratio, least_shrink));
    scale(image_, std::max(ratio, least_shrink));
  }
  add_rank_two();
  return true;
}

bool Bfgs::add_rank_one() {
  for (int j = 0; j < length(missed_); ++j) missed_[j] = secant_.change[j] - image_[j];
  const double curvature = dot(missed_, secant_.step);
  if (!(curvature > least_cosine * two_norm(missed_) * two_norm(secant_.step))) return false;
  scale(missed_, 1 / std::sqrt(curvature));
  for (int j = 0; j < matrix_.columns(); ++j) add_scaled(matrix_.column(j), missed_[j], missed_);
  return true;
}

void Bfgs::add_rank_two() {
  Vector& change = secant_.change;
  secant_.damp(image_);
  scale(change, 1 / std::sqrt(dot(secant_.step, change)));
  scale(image_, 1 / std::sqrt(dot(secant_.step, image_)));
  if (!std::isfinite(dot(change, change) + dot(image_, image_))) return;
  for (int j = 0; j < matrix_.columns(); ++j) {
    const Span column = matrix_.column(j);
    for (int i = 0; i < length(column); ++i)
      column[i] += change[i] * change[j] - image_[i] * image_[j];
  }
}

}  // namespace weir
