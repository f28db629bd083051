#include "subproblem/convexified_kkt.h"

namespace weir {
namespace convexifying {
namespace {

// The first try is the last QP's delta over `decay`, or first_delta if none has needed one.
constexpr double first_delta = 1e-4;
constexpr double decay = 8;
constexpr double least_delta = 1e-8;
constexpr double growth = 10;
constexpr double largest_delta = 1e40;
// As in sqp_step.cpp, these keep the box's curvature moderate in a tiny box, and above zero.
constexpr double least_radius = 1e-2;
constexpr double least_gradient_size = 1e-10;

// The diagonal of a variable that is held, and of a free one, over the curvature's size. The latter
// keeps the matrix regular where the QP has many solutions.
constexpr double holding_weight = 1e9;
constexpr double free_weight = 1e-15;
// The dual regularization, over the inverse of that size. Any more would keep ill-conditioned rows
// from being met; dependent ones get theirs from KktSystem.
constexpr double dual_share = 1e-20;

}  // namespace
}  // namespace convexifying

ConvexifiedKkt::ConvexifiedKkt(KktSystem& system, int n, int m)
    : system_(system), n_(n), diagonal_(n + m) {
  weights_.reserve(n);
  added_.reserve(n);
  factored_places_.reserve(n + m);
}

void ConvexifiedKkt::reset(bool warm) {
  system_.reset(warm);
  last_delta_ = delta_ = 0;
}

bool ConvexifiedKkt::load(Iterate& iterate, View multipliers) {
  point_ = &iterate;
  is_stale_ = false;
  factored_places_.clear();
  const bool is_usable = system_.load(iterate, multipliers);
  hessian_size_ = system_.hessian_size();
  return is_usable;
}

void ConvexifiedKkt::keep_hessian(const Point& point) {
  point_ = &point;
  is_stale_ = true;
}

void ConvexifiedKkt::begin_qp(const Linearization& model, double radius) {
  model_ = &model;
  box_curvature_ = std::max(max_norm(model.gradient), convexifying::least_gradient_size) /
                   std::max(radius, convexifying::least_radius);
  weights_.clear();
  added_.clear();
  if (delta_ == 0) return;
  last_delta_ = delta_;
  set_delta(0);
}

// Gershgorin's circles are taken in the norm of the box.
void ConvexifiedKkt::find_weights() {
  const Vector& sizes = model_->weights;
  weights_.resize(n_);
  for (int j = 0; j < n_; ++j) weights_[j] = box_curvature_ / (sizes[j] * sizes[j]);
  const SparseMatrix* lower = system_.sparse_hessian();
  if (lower == nullptr) return;
  lower->for_each([&](int i, int j, double value) {
    if (i == j) {
      weights_[i] += std::max(-value, 0.0);
    } else {
      weights_[i] += std::abs(value) * sizes[j] / sizes[i];
      weights_[j] += std::abs(value) * sizes[i] / sizes[j];
    }
  });
}

void ConvexifiedKkt::set_delta(double delta) {
  delta_ = delta;
  factored_places_.clear();
  added_.clear();
  if (delta > 0) {
    if (weights_.empty()) find_weights();
    added_ = weights_;
    scale(added_, delta);
  }
  system_.set_proximal_diagonal(added_);
}

bool ConvexifiedKkt::raise_delta() {
  using namespace convexifying;
  set_delta(delta_ > 0        ? growth * delta_
            : last_delta_ > 0 ? std::max(last_delta_ / decay, least_delta)
                              : first_delta);
  return delta_ <= largest_delta;
}

bool ConvexifiedKkt::factor(View diagonal, Delta rule) {
  factored_places_.clear();
  if (std::exchange(is_stale_, false)) system_.load_jacobian(*point_);
  const double gamma = convexifying::dual_share / std::max(1.0, curvature_size());
  while (!system_.factor_as_given(diagonal, gamma)) {
    if (rule == Delta::fixed || !raise_delta()) return false;
  }
  return true;
}

bool ConvexifiedKkt::factor_working_set(std::span<const Place> places, Delta rule) {
  const double held = convexifying::holding_weight * std::max(1.0, curvature_size());
  const double free = convexifying::free_weight * curvature_size();
  for (int j = 0; j < n_; ++j) diagonal_[j] = is_active(places[j]) ? held : free;
  for (int k = n_; k < length(places); ++k) diagonal_[k] = is_active(places[k]) ? infinity : 0;
  if (!factor(diagonal_, rule)) return false;
  factored_places_.assign(places.begin(), places.end());
  return true;
}

bool ConvexifiedKkt::has_factors_of(std::span<const Place> places) const {
  return places.size() == factored_places_.size() &&
         (places.empty() ||
          std::memcmp(places.data(), factored_places_.data(), places.size_bytes()) == 0);
}

bool ConvexifiedKkt::forbid_perturbation() {
  if (!system_.forbid_perturbation()) return false;
  factored_places_.clear();
  return true;
}

double ConvexifiedKkt::added_curvature(View step) const {
  double sum = 0;
  for (int j = 0; j < length(added_); ++j) sum += added_[j] * step[j] * step[j];
  return sum;
}

}  // namespace weir
