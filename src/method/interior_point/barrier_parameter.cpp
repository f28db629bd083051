#include "method/interior_point/barrier_parameter.h"

namespace weir::interior_point {
namespace {

// This many steps in a row, each cut below this size by the boundary, raise mu by this factor.
constexpr int blocked_steps = 3;
constexpr double blocked_size = 0.1;
constexpr double boost = 10;
// It is raised only while it is below this many times max(1, the first mean product).
constexpr double largest_boost = 1e4;
// After that the adaptive rule waits for a step of this size.
constexpr double recovered_size = 0.5;

// The fraction to the boundary is 1 - mu, within these.
constexpr double least_fraction = 0.99;
constexpr double largest_fraction = 1 - 1e-10;

// The adaptive rule goes on while the KKT error is below this share of the largest recent one.
constexpr double required_error_share = 0.9999;
// The monotone rule then starts at this share of the mean product.
constexpr double fixed_share = 0.8;
// It cuts mu to at most this share, once the barrier problem's error is within this factor of mu.
constexpr double monotone_share = 0.2;
constexpr double barrier_tolerance_factor = 100;

// The least centering parameter of probing, mu over the mean product. It is larger where the
// Hessian had to be regularized, since a solution is then still far off, however good the step
// looks.
constexpr double least_probed_centering = 1e-6;
constexpr double least_nonconvex_centering = 0.3;

// The least mu falls by a factor between these at a time.
constexpr double deepest_drop = 1e-4;
constexpr double slightest_drop = 0.03;
constexpr double lowest_floor = 1e-100;

}  // namespace

void BarrierParameter::reset(double first, double least, bool adaptive) {
  mu_ = std::max(first, least);
  least_ = least;
  first_product_ = 0;
  adaptive_ = free_ = adaptive;
  boosted_ = false;
  recent_errors_.fill(infinity);
  errors_seen_ = short_steps_ = 0;
}

double BarrierParameter::fraction() const {
  return std::clamp(1 - mu_, least_fraction, largest_fraction);
}

double BarrierParameter::limited(double wanted) const {
  return std::max(std::min(wanted, std::max(mu_, first_product_)), least_);
}

void BarrierParameter::review(double error, double mean_product, double boundary_size,
                              bool was_convex) {
  if (first_product_ == 0) first_product_ = mean_product;
  short_steps_ = boundary_size < blocked_size ? short_steps_ + 1 : 0;
  if (short_steps_ >= blocked_steps && mu_ < largest_boost * std::max(first_product_, 1.0)) {
    mu_ = boost * std::max(mu_, mean_product);
    short_steps_ = 0;
    free_ = false;
    boosted_ = true;
    return;
  }
  if (!adaptive_ || (boosted_ && boundary_size < recovered_size)) return;
  const bool has_fallen = error <= required_error_share * std::ranges::max(recent_errors_);
  if (has_fallen) {
    recent_errors_[errors_seen_++ % recent_errors_.size()] = error;
    free_ = true;
    boosted_ = false;
  }
  // A regularized step promises a progress towards the bounds that is not the problem's.
  if (free_ && !(has_fallen && was_convex)) fix(mean_product);
}

void BarrierParameter::fix(double mean_product) {
  free_ = false;
  mu_ = limited(fixed_share * mean_product);
}

bool BarrierParameter::is_reached(double barrier_error) const {
  return barrier_error <= barrier_tolerance_factor * mu_;
}

bool BarrierParameter::lower() {
  const double before = mu_;
  mu_ = std::max(std::min(monotone_share * mu_, mu_ * std::sqrt(mu_)), least_);
  boosted_ = false;
  return mu_ < before;
}

bool BarrierParameter::is_at_floor(double mean_product) const {
  return mu_ <= least_ && mean_product <= 2 * least_;
}

void BarrierParameter::lower_floor(double wanted) {
  least_ =
      std::max(std::clamp(wanted, deepest_drop * least_, slightest_drop * least_), lowest_floor);
}

void BarrierParameter::probe(double mean_product, double affine_product, bool convex) {
  const double share = std::min(affine_product / mean_product, 1.0);
  const double least = convex ? least_probed_centering : least_nonconvex_centering;
  mu_ = limited(std::max(share * share * share, least) * mean_product);
}

}  // namespace weir::interior_point
