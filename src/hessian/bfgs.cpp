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
  if (const double measured = dot(step, change); !sized_ && measured > 0) {
    matrix_.set_diagonal_matrix(measured / dot(step, step));
  }
  sized_ = true;
  matrix_.multiply(step, image_);
  secant_.damp(image_);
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
