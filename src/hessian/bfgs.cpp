#include "hessian/bfgs.h"

namespace weir {
namespace {

// One step may shrink the whole model by this much at most.
constexpr double least_shrink = 0.01;
// The rank-one update needs its vector at more than this angle to the plane normal to the step.
constexpr double least_cosine = 1e-2;
// In multiples of a variable's size, where differences show no curvature.
constexpr double longest_first_step = 10;

}  // namespace

Bfgs::Bfgs(const Model& model)
    : model_(model),
      matrix_(model.n(), model.n()),
      secant_(model, Secant::Scope::remainder),
      image_(model.n()),
      missed_(model.n()) {}

void Bfgs::start_from(double curvature) {
  fill(matrix_.entries(), 0);
  for (int j = 0; j < matrix_.columns(); ++j) matrix_(j, j) = curvature * secant_.mask(j);
}

// Noise hides the curvature along short steps, but the differences have seen it along each
// variable.
void Bfgs::start_from_differences(const Point& point) {
  for (int j = 0; j < model_.n(); ++j) {
    const double size = std::max(1.0, std::abs(point.values[j]));
    const double least = std::abs(point.gradient[j]) / (longest_first_step * size) + epsilon;
    matrix_(j, j) = secant_.mask(j) * std::max(model_.differenced_curvature(j), least);
  }
  sized_ = true;
}

void Bfgs::reset(bool warm) {
  secant_.reset();
  if (warm && sized_) return;
  start_from(1);
  sized_ = false;
}

bool Bfgs::update(const Point& point, View multipliers) {
  if (!sized_ && model_.noise().is_significant() && model_.uses_differences())
    start_from_differences(point);
  if (!secant_.advance(point, multipliers)) return true;
  const Vector& step = secant_.step;
  const double measured = dot(step, secant_.change);
  if (!sized_ && measured > 0) start_from(measured / dot(step, step));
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
