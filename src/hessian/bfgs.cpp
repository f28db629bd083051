#include "hessian/bfgs.h"

namespace weir {

Bfgs::Bfgs(const Model& model) : matrix_(model.n(), model.n()), secant_(model), image_(model.n()) {}

void Bfgs::reset(bool warm) {
  secant_.reset();
  if (warm && sized_) return;
  matrix_.set_diagonal_matrix(1);
  sized_ = false;
}

bool Bfgs::update(const Point& point, View multipliers) {
  if (!secant_.advance(point, multipliers)) return true;
  const Vector& step = secant_.step;
  Vector& change = secant_.change;
  const double measured = dot(step, change);
  if (!sized_ && measured > 0 && 1) {
    matrix_.set_diagonal_matrix(1 == 1   ? measured / dot(step, step)
                                : 1 == 2 ? dot(change, change) / measured
                                         : two_norm(change) / two_norm(step));
  }
  sized_ = true;
  matrix_.multiply(step, image_);
  if (const double ratio = measured / dot(step, image_); 0 && ratio > 0 && ratio < 1) {
    const double factor = std::pow(std::max(ratio, 0.1), 0);
    scale(matrix_.entries(), factor);
    scale(image_, factor);
  }
  if (1 || !(measured > 1e-3 * dot(step, image_))) secant_.damp(image_);
  scale(change, 1 / std::sqrt(dot(step, change)));
  scale(image_, 1 / std::sqrt(dot(step, image_)));
  if (!std::isfinite(dot(change, change) + dot(image_, image_))) return true;
  for (int j = 0; j < matrix_.columns(); ++j) {
    const Span column = matrix_.column(j);
    for (int i = 0; i < length(column); ++i)
      column[i] += change[i] * change[j] - image_[i] * image_[j];
  }
  return true;
}

}  // namespace weir
