#include "evaluation/constant_hessian.h"

namespace weir {
namespace {

// The error in g(x) = g(x0) + H (x - x0) may be this share of the largest sum of absolute terms.
constexpr double gradient_tolerance = 1e-9;

}  // namespace

// The check needs exact first derivatives: the error of finite differences would fail it.
void ConstantHessian::begin_solve() {
  const bool applies = problem_.options.hessian_constant && !problem_.is_fit() &&
                       problem_.uses_gradient() && problem_.uses_jacobian();
  state_ = applies ? State::unread : State::off;
}

// The point has just been differentiated, so the callbacks answer from memory.
const Vector* ConstantHessian::values_at(View x, const Triplets& positions) {
  if (state_ == State::off || state_ == State::refuted) return nullptr;
  const Vector* gradient = callbacks_.gradient(x);
  const Vector* jacobian = linear_.constant_jacobian();
  if (jacobian == nullptr) jacobian = callbacks_.jacobian(x);
  if (gradient == nullptr || jacobian == nullptr) return nullptr;
  if (state_ == State::unread) {
    if (read(x, *gradient, *jacobian)) state_ = State::assumed;
  } else if (*jacobian != jacobian_ || !predicts_gradient(x, *gradient, positions)) {
    state_ = State::refuted;
  }
  return state_ == State::assumed ? &values_ : nullptr;
}

bool ConstantHessian::read(View x, View gradient, View jacobian) {
  errors_.assign(problem_.m, 0);  // serves as zero multipliers
  const Vector* values = callbacks_.hessian(x, 1, errors_);
  if (values == nullptr || !all_finite(*values)) return false;
  values_ = *values;
  x_.assign(x.begin(), x.end());
  gradient_.assign(gradient.begin(), gradient.end());
  jacobian_.assign(jacobian.begin(), jacobian.end());
  return true;
}

bool ConstantHessian::predicts_gradient(View x, View gradient, const Triplets& positions) {
  errors_.resize(problem_.n);
  terms_.resize(problem_.n);
  for (int j = 0; j < problem_.n; ++j) {
    errors_[j] = gradient[j] - gradient_[j];
    terms_[j] = std::abs(gradient[j]) + std::abs(gradient_[j]);
  }
  const auto subtract = [&](int i, int j, double value) {
    errors_[i] -= value * (x[j] - x_[j]);
    terms_[i] += std::abs(value) * (std::abs(x[j]) + std::abs(x_[j]));
  };
  for (int k = 0; k < positions.size(); ++k) {
    const int i = positions.rows[k];
    const int j = positions.columns[k];
    if (i >= 0) subtract(i, j, values_[k]);
    if (i >= 0 && i != j) subtract(j, i, values_[k]);
  }
  for (int j = 0; j < problem_.n; ++j) {
    if (problem_.lower[j] == problem_.upper[j]) errors_[j] = terms_[j] = 0;
  }
  return max_norm(errors_) <= gradient_tolerance * max_norm(terms_);
}

}  // namespace weir
