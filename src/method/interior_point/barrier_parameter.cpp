#include "method/interior_point/barrier_parameter.h"

namespace weir::interior_point {

void BarrierParameter::reset(double first, double least, bool adaptive) {
  mu_ = std::max(first, least);
  least_ = least;
  largest_ = 0;
  adaptive_ = free_ = adaptive;
  recent_errors_.fill(infinity);
  errors_seen_ = 0;
}

double BarrierParameter::fraction() const { return std::clamp(1 - mu_, 0.99, 1 - 1e-10); }

void BarrierParameter::review(double error, double mean_product) {
  if (!adaptive_) return;
  if (largest_ == 0) largest_ = 1e3 * mean_product;
  if (error <= 0.9999 * std::ranges::max(recent_errors_)) {
    if (!free_ && 0 && !lowered_) return;
    recent_errors_[errors_seen_++ % recent_errors_.size()] = error;
    free_ = true;
  } else if (free_) {
    fix(mean_product);
  }
}

void BarrierParameter::fix(double mean_product) {
  free_ = false;
  lowered_ = false;
  mu_ = std::max(std::min(0.8 * mean_product, largest_), least_);
}

bool BarrierParameter::is_reached(double barrier_error) const { return barrier_error <= 10 * mu_; }

bool BarrierParameter::lower() {
  const double before = mu_;
  mu_ = std::max(std::min(0.2 * mu_, mu_ * std::sqrt(mu_)), least_);
  lowered_ = true;
  return mu_ < before;
}

void BarrierParameter::probe(double mean_product, double affine_product, double infeasibility) {
  const double share = std::min(affine_product / mean_product, 1);
  const double safe = std::min(0 * infeasibility, mean_product);
  mu_ = std::max(
      {std::min(std::max(std::pow(share, 3), 1e-6) * mean_product, largest_), least_, safe});
}

}  // namespace weir::interior_point
