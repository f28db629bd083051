#include "hessian/bfgs.h"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

// Self-scaling multiplies B by s'y / s'Bs, but by at least this.
constexpr double least_shrink = 0.01;
// A step that finds B too small counts this many times against those that find it too large, and
// this share of that is remembered from one step to the next.
constexpr double shortfall_weight = 2;
constexpr double shortfall_memory = 0.9;
// SR1 is tried if s'y / s'Bs is above this. The margin keeps its denominator clear of rounding.
constexpr double least_sr1_ratio = 1.0001;
// Where differences show no curvature, the initial diagonal limits the step to this many times
// max(1, |x_j|).
constexpr double longest_first_step = 10;

}  // namespace

Bfgs::Bfgs(const Oracles& oracles)
    : problem_(oracles.problem),
      matrix_(oracles.problem.n(), oracles.problem.n()),
      secant_(problem_, &oracles.hessians.plan()),
      predicted_change_(oracles.problem.n()),
      secant_residual_(oracles.problem.n()) {}

void Bfgs::start_from(double curvature) {
  fill(matrix_.entries(), 0);
  for (int j = 0; j < matrix_.columns(); ++j) matrix_(j, j) = curvature * secant_.mask(j);
}

// Noise spoils the secant pairs of short steps. So B starts as the diagonal of second derivatives
// that the finite differences have measured.
void Bfgs::start_from_differences(const Point& point) {
  for (int j = 0; j < problem_.n(); ++j) {
    const double size = std::max(1.0, std::abs(point.values[j]));
    const double least = std::abs(point.gradient[j]) / (longest_first_step * size) + epsilon;
    matrix_(j, j) = secant_.mask(j) * std::max(point.differenced_curvatures[j], least);
  }
  is_scaled_ = true;
}

void Bfgs::reset(bool warm) {
  secant_.reset();
  shortfall_ = 0;
  if (warm && is_scaled_) return;
  start_from(1);
  is_scaled_ = false;
}

bool Bfgs::update(Iterate& iterate, View multipliers) {
  if (!is_scaled_ && !iterate.differenced_curvatures.empty()) start_from_differences(iterate);
  if (!secant_.advance(iterate, multipliers)) return true;
  const Vector& step = secant_.step;
  const double measured = dot(step, secant_.change);
  if (!is_scaled_ && measured > 0) start_from(measured / dot(step, step));
  is_scaled_ = true;
  matrix_.multiply(step, predicted_change_);
  const double ratio = measured / dot(step, predicted_change_);
  if (ratio > 0) scale_itself(ratio);
  if (!(ratio > least_sr1_ratio && add_rank_one())) add_rank_two();
  return true;
}

// Curvature below the model's along one step suggests that all of B is too large, unless recent
// steps have found it too small. Shrinking it at each such step would undo what they have taught.
void Bfgs::scale_itself(double ratio) {
  const double log_ratio = std::log(std::clamp(ratio, least_shrink, 1 / least_shrink));
  const double balance = shortfall_ + (log_ratio > 0 ? shortfall_weight : 1) * log_ratio;
  shortfall_ = shortfall_memory * std::max(balance, 0.0);
  if (balance >= 0) return;
  scale(matrix_.entries(), std::exp(balance));
  scale(predicted_change_, std::exp(balance));
}

// SR1: B += r r' / r's, with r = y - Bs.
bool Bfgs::add_rank_one() {
  for (int j = 0; j < length(secant_residual_); ++j)
    secant_residual_[j] = secant_.change[j] - predicted_change_[j];
  const double curvature = dot(secant_residual_, secant_.step);
  if (!(curvature > least_sr1_cosine * two_norm(secant_residual_) * two_norm(secant_.step)))
    return false;
  scale(secant_residual_, 1 / std::sqrt(curvature));
  for (int j = 0; j < matrix_.columns(); ++j)
    add_scaled(matrix_.column(j), secant_residual_[j], secant_residual_);
  return true;
}

// BFGS: B += y y' / s'y - Bs (Bs)' / s'Bs, with y damped.
void Bfgs::add_rank_two() {
  Vector& change = secant_.change;
  secant_.damp(predicted_change_);
  scale(change, 1 / std::sqrt(dot(secant_.step, change)));
  scale(predicted_change_, 1 / std::sqrt(dot(secant_.step, predicted_change_)));
  if (!std::isfinite(dot(change, change) + dot(predicted_change_, predicted_change_))) return;
  for (int j = 0; j < matrix_.columns(); ++j) {
    const Span column = matrix_.column(j);
    for (int i = 0; i < length(column); ++i)
      column[i] += change[i] * change[j] - predicted_change_[i] * predicted_change_[j];
  }
}

}  // namespace weir
