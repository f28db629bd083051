#include "subproblem/kkt_system.h"

namespace weir {
namespace {

// The inertia correction of Waechter and Biegler (2006), section 3.1.
constexpr double first_delta = 1e-4;
constexpr double least_delta = 1e-20;
constexpr double largest_delta = 1e150;
constexpr double delta_growth = 8;
constexpr double first_delta_growth = 100;
constexpr double delta_decay = 3;

// A lax threshold delays few pivots. It is raised when refinement cannot make up for it.
constexpr double first_threshold = 1e-7;
constexpr double largest_threshold = 1e-2;
constexpr double zero_pivot = 1e-18;

// Residuals, as a share of the terms that make them up.
constexpr double good_residual = 1e-9;
constexpr double usable_residual = 1e-5;
constexpr int most_refinements = 6;

int memory_of(const Model& model) {
  return model.has_hessian() ? 0 : model.options().limited_memory_max_history;
}

Pattern kkt_pattern(const Model& model) {
  const Structure& structure = model.structure();
  const size_t size = size_t{1} * structure.hessian.pattern.nonzeros() +
                      structure.jacobian.pattern.nonzeros() + model.size();
  if (size > std::numeric_limits<int>::max() / 4) {
    throw Error(Status::too_large,
                concat("the KKT matrix has ", size, " entries; the limit is 2^29"));
  }
  Pattern pattern{{0}, {}};
  pattern.starts.reserve(model.size() + 1);
  pattern.columns.reserve(size);
  for (int k = 0; k < model.size(); ++k) {
    const auto row = k < model.n() ? structure.hessian.pattern.row(k)
                                   : structure.jacobian.pattern.row(k - model.n());
    pattern.columns.insert(pattern.columns.end(), row.begin(), row.end());
    if (row.empty() || row.back() != k) pattern.columns.push_back(k);
    pattern.starts.push_back(pattern.nonzeros());
  }
  return pattern;
}

}  // namespace

KktSystem::KktSystem(Model& model)
    : model_(model),
      pattern_(kkt_pattern(model)),
      matrix_(pattern_),
      solver_(pattern_, model.limits(), model.structure().equality),
      hessian_diagonal_(model.n()),
      right_side_(model.size()),
      residual_(model.size()),
      term_sizes_(model.size()),
      images_(model.size(), 2 * memory_of(model)),
      coupling_(images_.columns(), images_.columns()),
      coupling_eigen_(images_.columns(), model.limits()),
      weights_(2 * images_.columns()) {
  if (!model.has_hessian()) quasi_newton_.emplace(model, memory_of(model));
}

void KktSystem::reset(bool warm) {
  pivoting_ = {first_threshold, zero_pivot, model_.m()};
  if (!warm) solver_.reset();
  last_delta_ = 0;
  regularized_in_a_row_ = dependent_in_a_row_ = 0;
  if (quasi_newton_) quasi_newton_->reset(warm);
}

void KktSystem::load_without_hessian(const Point& point) {
  const int n = model_.n();
  fill(Span(matrix_.values).first(pattern_.starts[n]), 0);
  fill(hessian_diagonal_, 0);
  rank_ = 0;
  for (int i = 0; i < model_.m(); ++i)
    copy(point.jacobian.row(i).values, Span(matrix_.values).subspan(pattern_.starts[n + i]));
}

bool KktSystem::load(const Point& point, View multipliers, double objective_weight) {
  load_without_hessian(point);
  if (quasi_newton_) {
    if (objective_weight == 0) return true;
    quasi_newton_->update(point, multipliers);
    fill(hessian_diagonal_, quasi_newton_->diagonal());
    rank_ = quasi_newton_->terms().columns();
  } else if (model_.evaluate_hessian(point, multipliers, objective_weight)) {
    for (int j = 0; j < model_.n(); ++j) {
      copy(model_.hessian().row(j).values, Span(matrix_.values).subspan(pattern_.starts[j]));
      hessian_diagonal_[j] = matrix_.values[diagonal_entry(j)];
    }
  } else {
    fill(hessian_diagonal_, 1);
    return !model_.hessian_keeps_failing();
  }
  return true;
}

void KktSystem::add_to_hessian(double weight, View x) {
  for (int j = 0; j < model_.n(); ++j) hessian_diagonal_[j] += weight / std::max(1.0, x[j] * x[j]);
}

Inertia KktSystem::factor_once() {
  for (int k = 0; k < model_.size(); ++k) {
    const double diagonal = diagonal_[k] + delta_;
    matrix_.values[diagonal_entry(k)] =
        k < model_.n() ? hessian_diagonal_[k] + diagonal : -softness() - 1 / floored(diagonal);
  }
  return solver_.factor(matrix_.values, pivoting_);
}

// What has been needed several times in a row is assumed at once, but for every few iterations.
bool KktSystem::factor(View diagonal, double softness, double dependence_softness) {
  diagonal_ = diagonal;
  softness_ = softness;
  dependence_softness_ = dependence_softness;
  const bool expect_delta = regularized_in_a_row_ >= 3 && regularized_in_a_row_ % 3 != 0;
  delta_ = expect_delta ? std::max(last_delta_ / delta_decay, least_delta) : 0;
  delta_c_ = dependent_in_a_row_ % 8 >= 2 ? dependence_softness : 0;
  if (!correct_inertia()) return false;
  regularized_in_a_row_ = delta_ > 0 ? regularized_in_a_row_ + 1 : 0;
  dependent_in_a_row_ = delta_c_ > 0 ? dependent_in_a_row_ + 1 : 0;
  return true;
}

bool KktSystem::factor_as_it_is(View diagonal) {
  diagonal_ = diagonal;
  softness_ = delta_ = delta_c_ = 0;
  return factor_once() == Inertia{model_.m(), 0};
}

// Too few negative eigenvalues can only come from dependent rows.
bool KktSystem::correct_inertia() {
  const Inertia wanted{model_.m(), 0};
  for (Inertia inertia = factor_once(); inertia != wanted; inertia = factor_once()) {
    if (inertia.abandoned) {
      delta_ = std::max(delta_growth * delta_, first_delta);
      delta_c_ = std::max({delta_growth * delta_c_, dependence_softness_, least_delta});
      if (delta_ > largest_delta) return false;
    } else if (inertia.negative < wanted.negative && delta_c_ == 0 && dependence_softness_ > 0) {
      delta_c_ = dependence_softness_;
    } else if (inertia.negative < wanted.negative && pivoting_.threshold < largest_threshold) {
      pivoting_.threshold = std::min(100 * pivoting_.threshold, largest_threshold);
    } else if (delta_ == 0) {
      delta_ = last_delta_ == 0 ? first_delta : std::max(last_delta_ / delta_decay, least_delta);
    } else {
      delta_ *= last_delta_ == 0 || delta_ > 1e5 * last_delta_ ? first_delta_growth : delta_growth;
      if (delta_ > largest_delta) return false;
    }
  }
  if (delta_ > 0) last_delta_ = delta_;
  prepare_low_rank();
  return true;
}

void KktSystem::prepare_low_rank() {
  if (rank_ == 0 || !quasi_newton_) return;
  const Matrix& terms = quasi_newton_->terms();
  images_.reshape(model_.size(), rank_);
  coupling_.reshape(rank_, rank_);
  fill(images_.entries(), 0);
  for (int j = 0; j < rank_; ++j) {
    copy(terms.column(j), images_.column(j));
    solver_.solve(images_.column(j));
    model_.limits().checkpoint(2.0 * model_.n() * j);
    for (int i = 0; i <= j; ++i)
      coupling_(i, j) = coupling_(j, i) = dot(terms.column(i), images_.column(j));
    coupling_(j, j) += LimitedMemory::sign(j);
  }
  if (!coupling_eigen_.decompose(coupling_)) rank_ = 0;
}

void KktSystem::solve_roughly(Span x) {
  solver_.solve(x);
  if (rank_ == 0 || !quasi_newton_) return;
  const Span projection = Span(weights_).first(rank_);
  const Span spectral = Span(weights_).subspan(rank_, rank_);
  quasi_newton_->terms().multiply_transposed(x, projection);
  coupling_.multiply_transposed(projection, spectral);
  for (int k = 0; k < rank_; ++k) spectral[k] /= -coupling_eigen_.values()[k];
  coupling_.multiply(spectral, projection);
  images_.add_product(projection, x);
}

// Leaves b - K x in residual_, and returns its size beside the terms, block by block.
double KktSystem::residual(View right_side, View x) {
  const int n = model_.n();
  model_.limits().checkpoint(8.0 * pattern_.nonzeros() + 4.0 * n * rank_);
  for (int i = 0; i < model_.size(); ++i) {
    const int diagonal = diagonal_entry(i);
    const double own = x[i];
    double sum = matrix_.values[diagonal] * own;
    double size = std::abs(right_side[i]) + std::abs(sum);
    for (int k = pattern_.starts[i]; k < diagonal; ++k) {
      const int j = pattern_.columns[k];
      const double value = matrix_.values[k];
      sum += value * x[j];
      size += std::abs(value * x[j]);
      residual_[j] -= value * own;
      term_sizes_[j] += std::abs(value * own);
    }
    residual_[i] = right_side[i] - sum;
    term_sizes_[i] = size;
  }
  for (int k = 0; k < rank_ && quasi_newton_; ++k) {
    const View term = quasi_newton_->terms().column(k);
    add_scaled(Span(residual_).first(n), -LimitedMemory::sign(k) * dot(term, x), term);
  }
  if (!all_finite(residual_)) return infinity;
  const double scale = max_norm(right_side) + 1e-4 * max_norm(term_sizes_);
  return scale == 0 ? 0 : max_norm(residual_) / scale;
}

double KktSystem::refine(Span x) {
  copy(right_side_, x);
  solve_roughly(x);
  double error = residual(right_side_, x);
  for (int round = 0; round < most_refinements && error > good_residual && error < infinity;
       ++round) {
    solve_roughly(residual_);
    add_scaled(x, 1, residual_);
    const double before = error;
    error = residual(right_side_, x);
    if (error > 0.5 * before) break;
  }
  return error;
}

// A residual that stays large calls for stabler pivots, and then for a less singular matrix.
bool KktSystem::solve(Span x) {
  copy(x, right_side_);
  for (int attempt = 0; attempt < 8; ++attempt) {
    if (refine(x) <= usable_residual) return true;
    if (pivoting_.threshold < largest_threshold) {
      pivoting_.threshold = std::min(100 * pivoting_.threshold, largest_threshold);
    } else if (delta_c_ == 0 && dependence_softness_ > 0 && model_.m() > 0) {
      delta_c_ = dependence_softness_;
      ++dependent_in_a_row_;
    } else {
      delta_ = std::max(first_delta_growth * delta_, 1e-10);
    }
    if (!correct_inertia()) return false;
  }
  return false;
}

}  // namespace weir
