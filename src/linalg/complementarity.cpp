#include "linalg/complementarity.h"

#include <utility>

namespace weir {
namespace complementarity {
namespace {

constexpr int most_products = 5000;
// A round's conjugate gradients cut the residual to this share.
constexpr double round_accuracy = 1e-3;
// They take at most this many steps after the first that leaves z >= 0.
constexpr int most_steps_outside = 10;
// Their projected sum is halved this many times at most.
constexpr int most_halvings = 8;
// A step that leaves this share of an entry has taken it to zero.
constexpr double rounded_zero = 1e-12;

class Solver {
 public:
  Solver(const ComplementarityProblem& problem, Span z)
      : problem_(problem),
        z_(z),
        residual_(problem.right_side.begin(), problem.right_side.end()),
        step_(z.size()),
        direction_(z.size()),
        image_(z.size()),
        is_free_(z.size()) {}

  std::optional<int> run() {
    fill(z_, 0);
    while (true) {
      Vector misses = residual_;
      for (int i = 0; i < length(z_); ++i) {
        is_free_[i] = z_[i] > 0 || residual_[i] > problem_.tolerance;
        if (!is_free_[i]) misses[i] = 0;
      }
      if (max_norm(misses) <= problem_.tolerance) return std::nullopt;
      const auto worst = std::ranges::max_element(misses, {}, absolute) - misses.begin();
      if (products_ > most_products || !find_step(std::move(misses)))
        return static_cast<int>(worst);
      take_better_step();
    }
  }

 private:
  void multiply(View vector) {
    ++products_;
    problem_.multiply(vector, image_);
  }

  // The multiple of the direction at which the step first takes an entry below zero.
  double room() const {
    double size = infinity;
    for (int i = 0; i < length(z_); ++i) {
      if (direction_[i] < 0) size = std::min(size, (z_[i] + step_[i]) / -direction_[i]);
    }
    return size;
  }

  // Leaves in cut_step_ the part of the path that stays feasible, if that is not all of it. Returns
  // false if the QP is unbounded.
  bool find_step(Vector rest) {
    const double goal = std::max(round_accuracy * max_norm(rest), problem_.tolerance / 2);
    fill(step_, 0);
    cut_step_.clear();
    direction_ = rest;
    double square = dot(rest, rest);
    for (int outside = 0;
         max_norm(rest) > goal && outside < most_steps_outside && products_ <= most_products;) {
      multiply(direction_);
      const double curvature = dot(direction_, image_);
      const bool is_flat = !(curvature > problem_.least_curvature * dot(direction_, direction_));
      const double size = is_flat ? infinity : square / curvature;
      if (cut_step_.empty() && room() < size) {
        cut_step_ = step_;
        add_scaled(cut_step_, room(), direction_);
      }
      if (is_flat) return !cut_step_.empty();
      outside += cut_step_.empty() ? 0 : 1;
      add_scaled(step_, size, direction_);
      for (int i = 0; i < length(z_); ++i) rest[i] -= is_free_[i] ? size * image_[i] : 0;
      const double before = std::exchange(square, dot(rest, rest));
      scale(direction_, square / before);
      add_scaled(direction_, 1, rest);
    }
    return true;
  }

  // Projects the step, and returns what that gains.
  double gain_of(Vector& step) {
    for (int i = 0; i < length(z_); ++i) {
      if (z_[i] + step[i] <= rounded_zero * z_[i]) step[i] = -z_[i];
    }
    multiply(step);
    return dot(step, residual_) - dot(step, image_) / 2;
  }

  void take_better_step() {
    const double of_cut = cut_step_.empty() ? -infinity : gain_of(cut_step_);
    const Vector cut_image = image_;
    for (int halvings = 0; halvings < most_halvings; ++halvings) {
      direction_ = step_;
      if (gain_of(direction_) > of_cut || cut_step_.empty()) return move_by(direction_, image_);
      scale(step_, 0.5);
    }
    move_by(cut_step_, cut_image);
  }

  void move_by(View step, View image) {
    add_scaled(z_, 1, step);
    add_scaled(residual_, -1, image);
  }

  const ComplementarityProblem& problem_;
  Span z_;
  Vector residual_;  // b - M z
  Vector step_;
  Vector cut_step_;
  Vector direction_;
  Vector image_;
  std::vector<bool> is_free_;

  int products_ = 0;
};

}  // namespace
}  // namespace complementarity

std::optional<int> solve_complementarity(const ComplementarityProblem& problem, Span z) {
  return complementarity::Solver(problem, z).run();
}

}  // namespace weir
