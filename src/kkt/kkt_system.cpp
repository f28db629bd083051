#include "kkt/kkt_system.h"

#include <limits>

namespace weir {
namespace {

// The inertia correction of Waechter and Biegler (2006), section 3.1. A finer growth than their 8
// gives longer steps, and the decay speeds up while each first try succeeds.
constexpr double first_delta = 1e-4;        // the first try, if no earlier matrix needed a delta
constexpr double least_delta = 1e-20;       // the floor of the decay
constexpr double largest_delta = 1e150;     // beyond this, the correction fails
constexpr double delta_growth = 4;          // after a wrong inertia
constexpr double first_delta_growth = 100;  // the same, with no earlier delta as a guide
constexpr double first_decay = 3;           // the first try is the last delta over the decay
constexpr double fastest_decay = 100;       // the cap on the decay
// Once delta is this many times the last one, that is no guide, and delta grows at the fast rate.
constexpr double stale_delta_factor = 1e5;
// A line search that accepts less than this share of the step shows that delta was too small.
constexpr double poor_accepted_share = 0.1;
// The next nonzero delta then starts at this multiple of the present one.
constexpr double growth_after_poor_step = 3;
// W_j = (large_variable / |x_j|)^2 beyond this size, so that the relative change is regularized.
constexpr double large_variable = 10;
constexpr double least_delta_weight = 1e-6;  // the floor on W_j

// delta_c, once the rows have proved dependent.
constexpr double first_delta_c = 1e-10;

// A low pivot threshold delays few pivots. It is raised if the inertia or a residual is bad.
constexpr double first_threshold = 1e-7;
constexpr double threshold_growth = 100;
constexpr double largest_threshold = 1e-2;
// Barrier terms make tiny pivots legitimate, so only a column within this counts as zero.
constexpr double kkt_zero_pivot = 1e-18;

// A convex problem's wrong inertia comes from rounding, and is cured by a diagonal shift of the
// equilibrated matrix.
constexpr double least_shift = 1e-16;   // always applied
constexpr double largest_shift = 1e-6;  // beyond this, the factorization fails
constexpr double shift_growth = 100;    // after a wrong inertia or an unusable solve
constexpr double shift_decay = 10;      // from one matrix to the next
// If this shift is not enough, pivots are likely unstable, and the threshold is raised too.
constexpr double suspicious_shift = 1e-13;

// Leaves headroom in the int indices of the analysis.
constexpr size_t most_kkt_entries = std::numeric_limits<int>::max() / 4;

Pattern kkt_pattern(const ScaledProblem& problem, const Pattern& hessian) {
  const Structure& structure = problem.structure();

  const size_t size =
      size_t{1} * hessian.nonzeros() + structure.jacobian.pattern.nonzeros() + problem.size();
  if (size > most_kkt_entries) {
    throw Error(Status::too_large,
                concat("the KKT matrix has ", size, " entries; the limit is 2^29"));
  }
  Pattern pattern{{0}, {}};
  pattern.starts.reserve(problem.size() + 1);
  pattern.columns.reserve(size);
  for (int k = 0; k < problem.size(); ++k) {
    const auto row =
        k < problem.n() ? hessian.row(k) : structure.jacobian.pattern.row(k - problem.n());
    pattern.columns.insert(pattern.columns.end(), row.begin(), row.end());
    if (row.empty() || row.back() != k) pattern.columns.push_back(k);
    pattern.starts.push_back(pattern.nonzeros());
  }
  return pattern;
}

}  // namespace

KktSystem::KktSystem(const Oracles& oracles)
    : problem_(oracles.problem),
      curvature_(oracles, Curvature::Form::sparse),
      pattern_(kkt_pattern(oracles.problem, oracles.hessians.pattern())),
      matrix_(pattern_),
      solver_(pattern_, oracles.problem.limits(), oracles.problem.structure().equality),
      hessian_diagonal_(oracles.problem.n()),
      proximal_diagonal_(oracles.problem.n()),
      delta_weights_(oracles.problem.n()),
      right_side_(oracles.problem.size()),
      residual_(oracles.problem.size()),
      correction_(oracles.problem.size()),
      previous_residual_(oracles.problem.size()),
      images_(oracles.problem.size(), curvature_.most_terms()),
      coupling_(images_.columns(), images_.columns()),
      coupling_eigen_(images_.columns(), oracles.problem.limits()),
      weights_(2 * images_.columns()) {}

void KktSystem::reset(bool warm) {
  pivoting_ = {.threshold = first_threshold,
               .zero = kkt_zero_pivot,
               .most_negative = problem_.m(),
               .first_negative = problem_.n(),
               .shift = 0,
               .may_perturb = true,
               .may_fix_order = true};
  if (!warm) solver_.reset();
  forget_delta();
  curvature_.reset(warm);
}

void KktSystem::pivot_stably() {
  pivoting_.threshold = largest_threshold;
  pivoting_.may_perturb = pivoting_.may_fix_order = false;
}

bool KktSystem::forbid_perturbation() {
  if (has_fixed_order_) return std::exchange(pivoting_.may_fix_order, false);
  return is_perturbed_ && std::exchange(pivoting_.may_perturb, false);
}

double KktSystem::decayed_delta() const { return std::max(last_delta_ / decay_, least_delta); }

void KktSystem::forget_delta() {
  last_delta_ = 0;
  regularized_in_a_row_ = 0;
  decay_ = first_decay;
}

void KktSystem::load_without_hessian(const Point& point) {
  const int n = problem_.n();
  fill(Span(matrix_.values).first(pattern_.starts[n]), 0);
  fill(hessian_diagonal_, 0);
  fill(proximal_diagonal_, 0);
  rank_ = 0;
  for (int j = 0; j < n; ++j) {
    const double share = large_variable / std::max(std::abs(point.values[j]), large_variable);
    delta_weights_[j] = std::max(share * share, least_delta_weight);
  }
  load_jacobian(point);
}

void KktSystem::load_jacobian(const Point& point) {
  for (int i = 0, k = problem_.n(); i < problem_.m(); ++i, ++k)
    copy(point.jacobian.row(i).values, Span(matrix_.values).subspan(pattern_.starts[k]));
}

void KktSystem::load_hessian(const SparseMatrix& lower) {
  for (int j = 0; j < problem_.n(); ++j) {
    copy(lower.row(j).values, Span(matrix_.values).subspan(pattern_.starts[j]));
    hessian_diagonal_[j] = matrix_.values[diagonal_entry(j)];
  }
}

bool KktSystem::load(Iterate& iterate, View multipliers, double objective_weight) {
  load_without_hessian(iterate);
  const bool is_usable = curvature_.update(iterate, multipliers, objective_weight);
  if (curvature_.is_identity()) fill(hessian_diagonal_, 1);
  if (const SparseMatrix* lower = curvature_.sparse_part()) load_hessian(*lower);
  if (const LimitedMemory* remainder = curvature_.remainder()) {
    for (int j = 0; j < problem_.n(); ++j) hessian_diagonal_[j] += remainder->diagonal(j);
    rank_ = remainder->terms().columns();
  }
  return is_usable;
}

void KktSystem::set_proximal_weight(double weight, View x) {
  for (int j = 0; j < problem_.n(); ++j)
    proximal_diagonal_[j] = weight / std::max(1.0, x[j] * x[j]);
}

void KktSystem::multiply_hessian(View x, Span result) const {
  const int n = problem_.n();
  problem_.limits().checkpoint(symmetric_product_work * (pattern_.starts[n] + 1.0 * n * rank_));
  for (int i = 0; i < n; ++i) {
    const double own = x[i];
    double sum = (hessian_diagonal_[i] + proximal_diagonal_[i]) * own;
    for (int k = pattern_.starts[i]; k < diagonal_entry(i); ++k) {
      const int j = pattern_.columns[k];
      sum += matrix_.values[k] * x[j];
      result[j] += matrix_.values[k] * own;
    }
    result[i] = sum;
  }
  for (int k = 0; k < rank_; ++k) {
    const View term = terms().column(k);
    add_scaled(result, LimitedMemory::sign(k) * dot(term, x), term);
  }
}

double KktSystem::hessian_size() const {
  const SparseMatrix* lower = curvature_.sparse_part();
  return std::max(max_norm(hessian_diagonal_), lower == nullptr ? 0 : max_norm(lower->values));
}

Inertia KktSystem::factor_once() {
  for (int k = 0; k < problem_.size(); ++k) {
    matrix_.values[diagonal_entry(k)] =
        k < problem_.n() ? hessian_diagonal_[k] + proximal_diagonal_[k] + diagonal_[k] +
                               delta_ * delta_weights_[k]
                         : -dual_regularization(k) - 1 / floored(diagonal_[k] + delta_);
  }
  const Inertia inertia = solver_.factor(matrix_.values, pivoting_);
  ++factorizations_;
  is_perturbed_ = inertia.perturbed > 0;
  has_fixed_order_ = inertia.has_fixed_order;
  return inertia;
}

// After three regularized matrices in a row, regularize at once and save a factorization. Try
// without it now and then, in case it is no longer needed.
bool KktSystem::factor(View diagonal, double gamma) {
  constexpr int delta_period = 3;
  diagonal_ = diagonal;
  gamma_ = gamma;

  is_convex_ = false;
  pivoting_.shift = 0;
  const bool expect_delta =
      regularized_in_a_row_ >= delta_period && regularized_in_a_row_ % delta_period != 0;
  delta_ = expect_delta ? decayed_delta() : 0;
  delta_c_ = 0;
  if (!correct_inertia()) return false;
  regularized_in_a_row_ = delta_ > 0 ? regularized_in_a_row_ + 1 : 0;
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
  return correct_inertia();
}

bool KktSystem::factor_as_given(View diagonal, double gamma) {
  diagonal_ = diagonal;
  gamma_ = gamma;
  is_convex_ = false;
  delta_ = delta_c_ = pivoting_.shift = 0;
  return correct_inertia(false);
}

bool KktSystem::factor_unregularized(View diagonal) {
  diagonal_ = diagonal;
  gamma_ = delta_ = delta_c_ = pivoting_.shift = 0;
  return factor_once() == Inertia{problem_.m(), 0};
}

// Forbids perturbed pivots, or else raises the threshold. Returns false if neither is left to do.
bool KktSystem::pivot_more_stably() {
  if (is_perturbed_) {
    pivoting_.may_perturb = false;
    return true;
  }
  if (pivoting_.threshold == largest_threshold) return false;
  pivoting_.threshold = std::min(threshold_growth * pivoting_.threshold, largest_threshold);
  return true;
}

// The one rule of regularization. Returns false once nothing is left to raise.
//
// A fixed order of pivots is the first suspect. Beyond that, a convex problem can fail only by
// rounding, so its shift grows. Otherwise unreliable factors come from dependent rows or unstable
// pivots, which are mended in that order; and whatever is left is put down to missing curvature.
bool KktSystem::regularize(Fault fault) {
  if (has_fixed_order_ && (is_convex_ || fault != Fault::negative_curvature)) {
    pivoting_.may_fix_order = false;
    return true;
  }
  if (is_convex_) {
    if (!is_perturbed_ && pivoting_.shift >= suspicious_shift) pivot_more_stably();
    pivoting_.shift *= shift_growth;
    return pivoting_.shift <= largest_shift;
  }
  if (fault == Fault::unreliable && delta_c_ == 0 && problem_.m() > 0) {
    delta_c_ = first_delta_c;
    return true;
  }
  if (fault == Fault::unreliable && pivot_more_stably()) return true;
  if (fault == Fault::too_dense) delta_c_ = std::max(delta_growth * delta_c_, first_delta_c);
  const bool has_guide = last_delta_ > 0 && delta_ <= stale_delta_factor * last_delta_;
  if (delta_ == 0) {
    delta_ = has_guide ? decayed_delta() : first_delta;
  } else {
    delta_ *= has_guide ? delta_growth : first_delta_growth;
  }
  return delta_ <= largest_delta;
}

bool KktSystem::correct_inertia(bool may_add_delta) {
  const Inertia wanted{problem_.m(), 0};
  for (Inertia inertia = factor_once(); inertia != wanted; inertia = factor_once()) {
    if (!regularize(inertia.abandoned                    ? Fault::too_dense
                    : inertia.negative < wanted.negative ? Fault::unreliable
                                                         : Fault::negative_curvature) ||
        (delta_ > 0 && !may_add_delta))
      return false;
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
  images_.reshape(problem_.size(), rank_);
  coupling_.reshape(rank_, rank_);
  fill(images_.entries(), 0);
  for (int j = 0; j < rank_; ++j) {
    copy(terms().column(j), images_.column(j));
    solver_.solve(images_.column(j));
    problem_.limits().checkpoint(2.0 * problem_.n() * j);
    for (int i = 0; i <= j; ++i)
      coupling_(i, j) = coupling_(j, i) = dot(terms().column(i), images_.column(j));
    coupling_(j, j) += LimitedMemory::sign(j);
  }
  if (!coupling_eigen_.decompose(coupling_)) rank_ = 0;
}

void KktSystem::solve_unrefined(Span x) {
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

bool KktSystem::solve(Span x, const Accuracy& accuracy) {
  constexpr int most_attempts = 8;
  copy(x, right_side_);
  for (int attempt = 0; attempt < most_attempts; ++attempt) {
    if (refine(x, accuracy)) return true;
    if (!regularize(Fault::unreliable) || !correct_inertia()) return false;
  }
  return false;
}

}  // namespace weir
