#include "subproblem/kkt_system.h"

#include <utility>

namespace weir {
namespace {

// The inertia correction of Waechter and Biegler (2006), section 3.1. A finer growth than their 8
// gives longer steps, and the decay speeds up while each first try succeeds.
constexpr double first_delta = 1e-4;
constexpr double least_delta = 1e-20;
constexpr double largest_delta = 1e150;
constexpr double delta_growth = 4;
constexpr double first_delta_growth = 100;
constexpr double first_decay = 3;
constexpr double fastest_decay = 100;
// Beyond this many times the last delta, that says nothing of the present matrix.
constexpr double stale_delta_factor = 1e5;
// After a line search that accepts less than this share, delta starts higher by the second number.
constexpr double poor_accepted_share = 0.1;
constexpr double growth_after_poor_step = 3;
// A variable beyond this size is regularized by its relative change, down to the least weight.
constexpr double large_variable = 10;
constexpr double least_delta_weight = 1e-6;

// A lax threshold delays few pivots. It is raised when refinement cannot make up for it.
constexpr double first_threshold = 1e-7;
constexpr double largest_threshold = 1e-2;
constexpr double zero_pivot = 1e-18;

// A convex problem's wrong inertia comes from rounding. The equilibrated matrix is then shifted,
// from the first size up to the last by the growth. The next matrix starts lower by the decay.
constexpr double least_shift = 1e-16;
constexpr double largest_shift = 1e-6;
// That this shift was not enough points to unstable pivots.
constexpr double suspicious_shift = 1e-13;
constexpr double shift_growth = 100;
constexpr double shift_decay = 10;
constexpr double threshold_growth = 100;

// Residuals as a share of the right-hand side, to which its terms add the third share.
constexpr double good_residual = 1e-7;
constexpr double usable_residual = 1e-5;
constexpr double terms_share = 1e-4;
// For a convex problem a solve is usable within this many times the accuracy asked for; or in any
// case, once the shift is so large that more would only spoil it.
constexpr double usable_error = 100;
constexpr double largest_helpful_shift = 1e-10;
// A residual within this share of its terms is their rounding error.
constexpr double residual_roundings = 4 * epsilon;
// Refinement goes on for so many rounds, while each leaves at most this share of the error.
constexpr int most_refinements = 6;
constexpr double least_refinement_gain = 0.5;
constexpr double longest_correction = 100;

Pattern kkt_pattern(const Model& model) {
  const Structure& structure = model.structure();
  const Pattern& hessian = *model.hessian().pattern;
  const size_t size =
      size_t{1} * hessian.nonzeros() + structure.jacobian.pattern.nonzeros() + model.size();
  if (size > std::numeric_limits<int>::max() / 4) {
    throw Error(Status::too_large,
                concat("the KKT matrix has ", size, " entries; the limit is 2^29"));
  }
  Pattern pattern{{0}, {}};
  pattern.starts.reserve(model.size() + 1);
  pattern.columns.reserve(size);
  for (int k = 0; k < model.size(); ++k) {
    const auto row = k < model.n() ? hessian.row(k) : structure.jacobian.pattern.row(k - model.n());
    pattern.columns.insert(pattern.columns.end(), row.begin(), row.end());
    if (row.empty() || row.back() != k) pattern.columns.push_back(k);
    pattern.starts.push_back(pattern.nonzeros());
  }
  return pattern;
}

}  // namespace

KktSystem::KktSystem(Model& model)
    : model_(model),
      curvature_(model, Curvature::Form::sparse),
      pattern_(kkt_pattern(model)),
      matrix_(pattern_),
      solver_(pattern_, model.limits(), model.structure().equality),
      hessian_diagonal_(model.n()),
      proximal_diagonal_(model.n()),
      delta_weights_(model.n()),
      right_side_(model.size()),
      residual_(model.size()),
      correction_(model.size()),
      previous_residual_(model.size()),
      images_(model.size(), curvature_.most_terms()),
      coupling_(images_.columns(), images_.columns()),
      coupling_eigen_(images_.columns(), model.limits()),
      weights_(2 * images_.columns()) {}

void KktSystem::reset(bool warm) {
  pivoting_ = {first_threshold, zero_pivot, model_.m(), model_.n(), 0, true};
  if (!warm) solver_.reset();
  forget_delta();
  dependent_in_a_row_ = 0;
  curvature_.reset(warm);
}

double KktSystem::decayed_delta() const { return std::max(last_delta_ / decay_, least_delta); }

void KktSystem::forget_delta() {
  last_delta_ = 0;
  regularized_in_a_row_ = 0;
  decay_ = first_decay;
}

void KktSystem::load_without_hessian(const Point& point) {
  const int n = model_.n();
  fill(Span(matrix_.values).first(pattern_.starts[n]), 0);
  fill(hessian_diagonal_, 0);
  fill(proximal_diagonal_, 0);
  rank_ = 0;
  for (int j = 0; j < n; ++j) {
    const double share = large_variable / std::max(std::abs(point.values[j]), large_variable);
    delta_weights_[j] = std::max(share * share, least_delta_weight);
  }
  for (int i = 0; i < model_.m(); ++i)
    copy(point.jacobian.row(i).values, Span(matrix_.values).subspan(pattern_.starts[n + i]));
}

bool KktSystem::load(const Point& point, View multipliers, double objective_weight) {
  load_without_hessian(point);
  const bool is_usable = curvature_.update(point, multipliers, objective_weight);
  if (curvature_.is_identity()) fill(hessian_diagonal_, 1);
  if (const SparseMatrix* lower = curvature_.sparse_part()) {
    for (int j = 0; j < model_.n(); ++j) {
      copy(lower->row(j).values, Span(matrix_.values).subspan(pattern_.starts[j]));
      hessian_diagonal_[j] = matrix_.values[diagonal_entry(j)];
    }
  }
  if (const LimitedMemory* remainder = curvature_.remainder()) {
    for (int j = 0; j < model_.n(); ++j) hessian_diagonal_[j] += remainder->diagonal(j);
    rank_ = remainder->terms().columns();
  }
  return is_usable;
}

void KktSystem::set_proximal_weight(double weight, View x) {
  for (int j = 0; j < model_.n(); ++j) proximal_diagonal_[j] = weight / std::max(1.0, x[j] * x[j]);
}

Inertia KktSystem::factor_once() {
  for (int k = 0; k < model_.size(); ++k) {
    matrix_.values[diagonal_entry(k)] =
        k < model_.n() ? hessian_diagonal_[k] + proximal_diagonal_[k] + diagonal_[k] +
                             delta_ * delta_weights_[k]
                       : -dual_regularization(k) - 1 / floored(diagonal_[k] + delta_);
  }
  const Inertia inertia = solver_.factor(matrix_.values, pivoting_);
  ++factorizations_;
  is_perturbed_ = inertia.perturbed > 0;
  return inertia;
}

// After three regularized matrices in a row, or two singular ones, regularize at once and save a
// factorization. Try without it now and then, in case it is no longer needed.
bool KktSystem::factor(View diagonal, double gamma, double dependence) {
  constexpr int delta_period = 3;
  constexpr int dependence_period = 8;
  constexpr int singular_matrices = 2;
  diagonal_ = diagonal;
  gamma_ = gamma;
  dependence_ = dependence;
  is_convex_ = false;
  pivoting_.shift = 0;
  const bool expect_delta =
      regularized_in_a_row_ >= delta_period && regularized_in_a_row_ % delta_period != 0;
  delta_ = expect_delta ? decayed_delta() : 0;
  delta_c_ = dependent_in_a_row_ % dependence_period >= singular_matrices ? dependence : 0;
  if (!correct_inertia()) return false;
  regularized_in_a_row_ = delta_ > 0 ? regularized_in_a_row_ + 1 : 0;
  dependent_in_a_row_ = delta_c_ > 0 ? dependent_in_a_row_ + 1 : 0;
  return true;
}

void KktSystem::note_accepted_share(double share) {
  if (delta_ > 0 && share < poor_accepted_share)
    last_delta_ = growth_after_poor_step * delta_ * decay_;
}

bool KktSystem::factor_convex(View diagonal, double gamma) {
  diagonal_ = diagonal;
  gamma_ = gamma;
  delta_ = delta_c_ = 0;
  is_convex_ = true;
  pivoting_.shift = std::max(pivoting_.shift / shift_decay, least_shift);
  return factor_with_shift();
}

bool KktSystem::factor_with_shift() {
  while (factor_once() != Inertia{model_.m(), 0}) {
    if (!stabilize_convex()) return false;
  }
  return true;
}

// Returns false if the shift would no longer be negligible.
bool KktSystem::stabilize_convex() {
  if (!is_perturbed_ && pivoting_.shift >= suspicious_shift) pivot_more_stably();
  pivoting_.shift *= shift_growth;
  return pivoting_.shift <= largest_shift;
}

bool KktSystem::factor_as_it_is(View diagonal) {
  diagonal_ = diagonal;
  gamma_ = delta_ = delta_c_ = pivoting_.shift = 0;
  return factor_once() == Inertia{model_.m(), 0};
}

// Returns false if pivots are as stable as they get.
bool KktSystem::pivot_more_stably() {
  if (is_perturbed_) {
    pivoting_.may_perturb = false;
    return true;
  }
  if (pivoting_.threshold == largest_threshold) return false;
  pivoting_.threshold = std::min(threshold_growth * pivoting_.threshold, largest_threshold);
  return true;
}

// Too few negative eigenvalues can only come from dependent rows, or from unstable pivots.
bool KktSystem::correct_inertia() {
  const Inertia wanted{model_.m(), 0};
  for (Inertia inertia = factor_once(); inertia != wanted; inertia = factor_once()) {
    const bool too_few = inertia.negative < wanted.negative;
    if (inertia.abandoned) {
      delta_ = std::max(delta_growth * delta_, first_delta);
      delta_c_ = std::max({delta_growth * delta_c_, dependence_, least_delta});
    } else if (too_few && delta_c_ == 0 && dependence_ > 0) {
      delta_c_ = dependence_;
    } else if (too_few && pivot_more_stably()) {
      continue;
    } else if (delta_ == 0) {
      delta_ = last_delta_ == 0 ? first_delta : decayed_delta();
    } else {
      delta_ *= last_delta_ == 0 || delta_ > stale_delta_factor * last_delta_ ? first_delta_growth
                                                                              : delta_growth;
    }
    if (delta_ > largest_delta) return false;
  }
  if (delta_ > 0) {
    decay_ =
        delta_ == decayed_delta() ? std::min(decay_ * first_decay, fastest_decay) : first_decay;
    last_delta_ = delta_;
  }
  prepare_low_rank();
  return true;
}

void KktSystem::prepare_low_rank() {
  if (rank_ == 0) return;
  images_.reshape(model_.size(), rank_);
  coupling_.reshape(rank_, rank_);
  fill(images_.entries(), 0);
  for (int j = 0; j < rank_; ++j) {
    copy(terms().column(j), images_.column(j));
    solver_.solve(images_.column(j));
    model_.limits().checkpoint(2.0 * model_.n() * j);
    for (int i = 0; i <= j; ++i)
      coupling_(i, j) = coupling_(j, i) = dot(terms().column(i), images_.column(j));
    coupling_(j, j) += LimitedMemory::sign(j);
  }
  if (!coupling_eigen_.decompose(coupling_)) rank_ = 0;
}

void KktSystem::solve_roughly(Span x) {
  solver_.solve(x);
  if (rank_ == 0) return;
  const Span projection = Span(weights_).first(rank_);
  const Span spectral = Span(weights_).subspan(rank_, rank_);
  terms().multiply_transposed(x, projection);
  coupling_.multiply_transposed(projection, spectral);
  for (int k = 0; k < rank_; ++k) spectral[k] /= -coupling_eigen_.values()[k];
  coupling_.multiply(spectral, projection);
  images_.add_product(projection, x);
}

// The largest terms of b - K x, in the rows of the variables and in the others.
KktSystem::Accuracy KktSystem::largest_terms(View x) {
  Vector& sizes = correction_;
  model_.limits().checkpoint(4.0 * pattern_.nonzeros());
  for (int i = 0; i < model_.size(); ++i) sizes[i] = std::abs(right_side_[i]);
  matrix_.for_each([&](int i, int j, double value) {
    sizes[i] += std::abs(value * x[j]);
    if (i != j) sizes[j] += std::abs(value * x[i]);
  });
  return {max_norm(View(sizes).first(model_.n())), max_norm(View(sizes).subspan(model_.n()))};
}

// Leaves b - K x in residual_.
void KktSystem::find_residual(View x) {
  const int n = model_.n();
  const int size = model_.size();
  model_.limits().checkpoint(4.0 * pattern_.nonzeros() + 4.0 * n * rank_);
  for (int i = 0; i < size; ++i) {
    const int diagonal = diagonal_entry(i);
    const double own = x[i];
    double sum = matrix_.values[diagonal] * own;
    for (int k = pattern_.starts[i]; k < diagonal; ++k) {
      const int j = pattern_.columns[k];
      const double value = matrix_.values[k];
      sum += value * x[j];
      residual_[j] -= value * own;
    }
    residual_[i] = right_side_[i] - sum;
  }
  for (int k = 0; k < rank_; ++k) {
    const View term = terms().column(k);
    add_scaled(Span(residual_).first(n), -LimitedMemory::sign(k) * dot(term, x), term);
  }
}

double KktSystem::error_beside(const Accuracy& accuracy) const {
  const View residual = residual_;
  if (!std::isfinite(dot(residual, residual))) return infinity;
  return std::max(max_norm(residual.first(model_.n())) / accuracy.variables,
                  max_norm(residual.subspan(model_.n())) / accuracy.rows);
}

// One round of refinement, stretched to where the weighted residual is least. That undoes at once a
// regularization that holds back a single direction.
void KktSystem::improve(Span x, const Accuracy& accuracy) {
  previous_residual_ = correction_ = residual_;
  solve_roughly(correction_);
  add_scaled(x, 1, correction_);
  find_residual(x);
  Vector& image = previous_residual_;
  add_scaled(image, -1, residual_);
  const auto product = [&](View a, View b) {
    const int n = model_.n();
    const double weight = accuracy.variables / accuracy.rows;
    return dot(a.first(n), b.first(n)) + weight * weight * dot(a.subspan(n), b.subspan(n));
  };
  const double further = product(image, residual_) / product(image, image);
  if (!std::isfinite(further)) return;
  add_scaled(x, std::clamp(further, -1.0, longest_correction), correction_);
  add_scaled(residual_, -std::clamp(further, -1.0, longest_correction), image);
}

// Returns whether the result is usable.
bool KktSystem::refine(Span x, const Accuracy& accuracy) {
  copy(right_side_, x);
  solve_roughly(x);
  find_residual(x);
  double size = max_norm(right_side_);
  const auto goal_beside = [&](const Accuracy& terms) {
    const auto allowed = [&](double wanted, double own_terms) {
      return std::max({wanted > 0 ? wanted : good_residual * size, residual_roundings * own_terms,
                       std::numeric_limits<double>::min()});
    };
    return Accuracy{allowed(accuracy.variables, terms.variables),
                    allowed(accuracy.rows, terms.rows)};
  };
  if (error_beside(goal_beside({})) <= 1) return true;
  const Accuracy largest = largest_terms(x);
  size += terms_share * std::max(largest.variables, largest.rows);
  const Accuracy goal = goal_beside(largest);
  double error = error_beside(goal);
  for (int round = 0; round < most_refinements && error > 1 && error < infinity; ++round) {
    improve(x, goal);
    const double before = std::exchange(error, error_beside(goal));
    if (error > least_refinement_gain * before) break;
  }
  if (is_convex_)
    return error <= usable_error || (error < infinity && pivoting_.shift > largest_helpful_shift);
  return error <= 1 || (error < infinity && max_norm(residual_) <= usable_residual * size);
}

// A residual that stays large calls for stabler pivots, and then for a less singular matrix.
bool KktSystem::solve(Span x, const Accuracy& accuracy) {
  constexpr int most_attempts = 8;
  constexpr double least_stabilizing_delta = 1e-10;
  copy(x, right_side_);
  for (int attempt = 0; attempt < most_attempts; ++attempt) {
    if (refine(x, accuracy)) return true;
    if (is_convex_) {
      if (!stabilize_convex() || !factor_with_shift()) return false;
      continue;
    }
    if (!pivot_more_stably()) {
      if (delta_c_ == 0 && dependence_ > 0 && model_.m() > 0) {
        delta_c_ = dependence_;
        ++dependent_in_a_row_;
      } else {
        delta_ = std::max(first_delta_growth * delta_, least_stabilizing_delta);
      }
    }
    if (!correct_inertia()) return false;
  }
  return false;
}

}  // namespace weir
