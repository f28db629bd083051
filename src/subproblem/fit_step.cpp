#include "subproblem/fit_step.h"

#include <limits>

namespace weir {
namespace {

// A singular value below this share of the largest is rounding error.
constexpr double least_singular_share = 1e-14;
// The step's length may exceed the radius by this share.
constexpr double radius_tolerance = 1e-2;
constexpr int most_damping_rounds = 50;
// A correction is trusted up to this share of its step's length.
constexpr double largest_correction_share = 0.5;
// D_j is at least this * |r| / (the largest |x_j| so far). Without that floor, a variable with a
// tiny column could take a huge step, to where its column vanishes for good.
constexpr double scale_floor_factor = 3;

}  // namespace

FitStep::FitStep(const Oracles& oracles)
    : problem_(oracles.problem),
      evaluator_(oracles.evaluator),
      linear_(oracles.problem.n(), 0),
      factor_(oracles.problem.n() + 1, oracles.problem.limits()),
      norms_(oracles.problem.n()),
      peaks_(oracles.problem.n()),
      scales_(oracles.problem.n()),
      step_(oracles.problem.n()),
      goal_(oracles.problem.n()),
      corrected_(oracles.problem.n()),
      image_(oracles.problem.n()),
      linearization_errors_(oracles.problem.stated().residual_count),
      left_(oracles.problem.n(), oracles.problem.n()),
      right_(oracles.problem.n(), oracles.problem.n()),
      squares_(oracles.problem.n()),
      slopes_(oracles.problem.n()),
      components_(oracles.problem.n()),
      ball_(oracles.problem.n(), oracles.problem.limits()) {
  free_.reserve(oracles.problem.n());
}

void FitStep::move_to(const Point& point) {
  point_ = &point;
  linear_.move_to(evaluator_, point);
  factor_.clear();
  for (int i = 0; i < length(point.residuals); ++i)
    factor_.add_row(point.residual_jacobian.row(i), point.residuals[i]);
  triangle_ = &factor_.triangle();
  for (int j = 0; j < problem_.n(); ++j) {
    norms_[j] = std::max(norms_[j], two_norm(triangle_->column(j)));
    peaks_[j] = std::max(peaks_[j], std::abs(point.values[j]));
    const double least = scale_floor_factor * two_norm(triangle_->column(problem_.n())) /
                         (peaks_[j] > 0 ? peaks_[j] : 1);
    scales_[j] = std::max({norms_[j], least, std::numeric_limits<double>::min()});
  }
}

void FitStep::drop_scale_floors() {
  for (int j = 0; j < problem_.n(); ++j) {
    if (norms_[j] > 0) scales_[j] = norms_[j];
  }
}

bool FitStep::is_damped() const {
  return damping_ > 0 || std::ranges::count(View(squares_).first(free_.size()), 0) > 0;
}

double FitStep::norm(View step) const {
  double squares = 0;
  for (int j = 0; j < problem_.n(); ++j) squares += std::pow(scales_[j] * step[j], 2);
  return std::sqrt(squares);
}

// image_ = R step
void FitStep::multiply_triangle(View step) {
  fill(image_, 0);
  for (int j = 0; j < problem_.n(); ++j) add_scaled(image_, step[j], triangle_->column(j));
}

double FitStep::decrease(View step, const Matrix* hessian) {
  if (hessian != nullptr) {
    hessian->multiply(step, image_);
    return -dot(point_->gradient, step) - dot(step, image_) / 2;
  }
  multiply_triangle(step);
  return -problem_.scaling().objective *
         (dot(image_, triangle_->column(problem_.n())) + dot(image_, image_) / 2);
}

void FitStep::compute(double radius, const Matrix* hessian) {
  free_.clear();
  for (int j = 0; j < problem_.n(); ++j) {
    if ((point_->gradient[j] > 0 ? linear_.lower[j] : linear_.upper[j]) != 0 ||
        point_->gradient[j] == 0)
      free_.push_back(j);
  }
  fill(step_, 0);
  while (!free_.empty()) {
    Vector& held = corrected_ = step_;
    for (const int j : free_) held[j] = 0;
    const double room = std::sqrt(radius * radius - std::pow(norm(held), 2));
    if (!(room > 0)) return;
    hessian == nullptr ? solve_gauss_newton(room) : solve_with(*hessian, room);
    if (advance_to_goal()) return;
  }
}

// Returns |D s| for this damping, and stores the components of D s along V.
double FitStep::damped_length(double damping) {
  const int size = length(free_);
  for (int k = 0; k < size; ++k)
    components_[k] = squares_[k] == 0 ? 0 : -slopes_[k] / (squares_[k] + damping);
  return two_norm(View(components_).first(size));
}

// Newton's method on 1 / |D s| = 1 / radius converges to the damping from below.
void FitStep::solve_gauss_newton(double radius) {
  const int n = problem_.n();
  const int size = length(free_);
  multiply_triangle(corrected_);
  add_scaled(image_, 1, triangle_->column(n));
  left_.reshape(n, size);
  for (int k = 0; k < size; ++k) {
    copy(triangle_->column(free_[k]).first(n), left_.column(k));
    scale(left_.column(k), 1 / scales_[free_[k]]);
  }
  decompose_singular(left_, right_, problem_.limits());
  for (int k = 0; k < size; ++k) squares_[k] = dot(left_.column(k), left_.column(k));
  const double least = std::pow(least_singular_share, 2) * max_norm(View(squares_).first(size));
  for (int k = 0; k < size; ++k) squares_[k] = squares_[k] > least ? squares_[k] : 0;
  left_.multiply_transposed(image_, slopes_);

  damping_ = 0;
  double reach = damped_length(0);
  for (int round = 0; round < most_damping_rounds && reach > (1 + radius_tolerance) * radius;
       ++round) {
    double rate = 0;
    for (int k = 0; k < size; ++k)
      rate += squares_[k] == 0 ? 0 : components_[k] * components_[k] / (squares_[k] + damping_);
    damping_ += (reach / radius - 1) * reach * reach / rate;
    reach = damped_length(damping_);
  }
  right_.multiply(components_, Span(goal_).first(size));
}

void FitStep::solve_with(const Matrix& hessian, double radius) {
  const int size = length(free_);
  hessian.multiply(corrected_, image_);
  ball_.matrix.reshape(size, size);
  for (int k = 0; k < size; ++k) {
    const int j = free_[k];
    slopes_[k] = (point_->gradient[j] + image_[j]) / scales_[j];
    for (int l = 0; l < size; ++l)
      ball_.matrix(l, k) = hessian(free_[l], j) / scales_[free_[l]] / scales_[j];
  }
  if (!ball_.decompose()) return solve_gauss_newton(radius);
  ball_.solve(View(slopes_).first(size), radius, Span(goal_).first(size));
}

// Moves the step towards the goal. If a bound blocks it, fixes that variable and returns false.
bool FitStep::advance_to_goal() {
  double share = 1;
  int blocked = -1;
  for (int k = 0; k < length(free_); ++k) {
    const int j = free_[k];
    goal_[k] /= scales_[j];
    const double allowed = std::clamp(goal_[k], linear_.lower[j], linear_.upper[j]);
    if (allowed == goal_[k] || !std::isfinite(allowed)) continue;
    if (const double own = (allowed - step_[j]) / (goal_[k] - step_[j]); own <= share) {
      share = own;
      blocked = k;
    }
  }
  for (int k = 0; k < length(free_); ++k) {
    const int j = free_[k];
    step_[j] = std::clamp(k == blocked ? goal_[k] : std::lerp(step_[j], goal_[k], share),
                          linear_.lower[j], linear_.upper[j]);
  }
  if (blocked >= 0) free_.erase(free_.begin() + blocked);
  return blocked < 0;
}

// The correction solves the same damped problem for the linearization error of r. It needs few
// digits, so the normal equations serve.
double FitStep::correct(const Point& trial) {
  const SparseMatrix& jacobian = point_->residual_jacobian;
  const int size = length(free_);
  if (size == 0 || size != right_.columns()) return infinity;
  for (int i = 0; i < length(linearization_errors_); ++i)
    linearization_errors_[i] =
        trial.residuals[i] - point_->residuals[i] - jacobian.row(i).dot(step_);
  fill(image_, 0);
  jacobian.add_transposed_product(linearization_errors_, image_);
  for (int k = 0; k < size; ++k) goal_[k] = image_[free_[k]] / scales_[free_[k]];
  right_.multiply_transposed(goal_, slopes_);
  if (!(damped_length(damping_) <= largest_correction_share * norm(step_))) return infinity;
  right_.multiply(components_, Span(goal_).first(size));

  corrected_ = step_;
  for (int k = 0; k < size; ++k) {
    const int j = free_[k];
    corrected_[j] =
        std::clamp(step_[j] + goal_[k] / scales_[j], linear_.lower[j], linear_.upper[j]);
  }
  for (int i = 0; i < length(linearization_errors_); ++i)
    linearization_errors_[i] += point_->residuals[i] + jacobian.row(i).dot(corrected_);
  return problem_.scaling().objective * dot(linearization_errors_, linearization_errors_) / 2;
}

}  // namespace weir
