#include "legacy/hessian_estimate.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace weir::legacy {

HessianEstimate::HessianEstimate(int n) : n_(n), entries_(size_t{1} * n * n) {
  for (int j = 0; j < n; ++j) Matrix{entries_.data(), n}(j, j) = 1;
}

void HessianEstimate::update(const Vector& step, Vector gradient_change) {
  // One update lowers the curvature along its step to no less than this share.
  constexpr double least_share = 0.2;
  const Matrix b{entries_.data(), n_};
  const auto along_step = [&](const double* v) {
    return std::inner_product(step.begin(), step.end(), v, 0.0);
  };
  Vector predicted(n_);
  for (int j = 0; j < n_; ++j) predicted[j] = along_step(&b(0, j));
  const double old_curvature = along_step(predicted.data());
  double curvature = along_step(gradient_change.data());
  if (!(old_curvature > 0) || !std::isfinite(curvature)) return;
  if (curvature < least_share * old_curvature) {
    const double weight = (1 - least_share) * old_curvature / (old_curvature - curvature);
    for (int j = 0; j < n_; ++j)
      gradient_change[j] = std::lerp(predicted[j], gradient_change[j], weight);
    curvature = least_share * old_curvature;
  }
  for (int j = 0; j < n_; ++j) {
    for (int i = 0; i < n_; ++i) {
      b(i, j) += gradient_change[i] * gradient_change[j] / curvature -
                 predicted[i] * predicted[j] / old_curvature;
    }
  }
}

void HessianEstimate::store_factors(double* packed) const {
  Vector storage = entries_;
  const Matrix rest{storage.data(), n_};
  const Columns<const double> whole{entries_.data(), n_};
  for (int k = 0; k < n_; ++k) {
    const double pivot = std::max(rest(k, k), epsilon * whole(k, k));
    *packed++ = pivot;
    for (int j = k + 1; j < n_; ++j) {
      const double multiplier = rest(j, k) / pivot;
      *packed++ = multiplier;
      for (int i = j; i < n_; ++i) rest(i, j) -= multiplier * rest(i, k);
    }
  }
}

}  // namespace weir::legacy
