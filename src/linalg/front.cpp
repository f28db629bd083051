#include "linalg/front.h"

#include <utility>

#include "linalg/pack.h"

namespace weir {
namespace {

// The pivot window grows by this many columns at a time.
constexpr int window_growth = 8;
// Up to this many fully summed columns form a single window.
constexpr int largest_single_window = 16;
// The columns beyond the window are updated once this many pivots have gathered.
constexpr int pivots_per_update = 96;
// Where pivots may be perturbed, at most this many columns wait in the window for a partner.
constexpr int most_waiting = 16;
// A 1 by 1 pivot with no more growth than this is taken without a look at a 2 by 2.
constexpr double harmless_growth = 100;
// A 2 by 2 pivot [a b; b c] needs |ac - b^2| > this * b^2, or its determinant has cancelled.
constexpr double least_determinant_share = 0.1;
// Keeps a perturbed pivot away from zero where its whole column is tiny.
constexpr double least_perturbed_pivot = 1e-12;

}  // namespace

double PivotRule::perturbed_pivot(int column, double largest) const {
  const double size = std::max(pivoting.threshold * largest, least_perturbed_pivot);
  return original[column] < pivoting.first_negative ? size : -size;
}

void Front::reserve(int columns, int rows) {
  const size_t size = size_t{1} * columns * padded(rows + most_lanes - 1);
  if (entries_.size() < size) entries_.resize(size);
  if (length(couplings_) > columns) return;
  indices.reserve(columns);
  for (Vector* each : {&diagonal_, &couplings_, &inverse_couplings_}) each->resize(columns + 1);
}

void Front::clear(int rows_below) {
  size_ = summed() + rows_below;
  stride_ = padded(size_ + most_lanes - 1);
  reserve(summed(), size_);
  if (summed() <= largest_single_window) return std::fill(column(0), column(summed()), 0.0);
  for (int j = 0; j < summed(); ++j) std::fill(column(j) + j, column(j + 1), 0.0);
}

PivotColumns Front::pivot_columns(int first, int first_row) const {
  return {column(first) + first_row, stride_, done_ - first, diagonal_.data() + first,
          couplings_.data() + first + 1};
}

void Front::update_columns(int first, int end) {
  if (done_ == applied_) return;
  subtract_products(pivot_columns(applied_, first),
                    {column(first) + first, stride_, size_ - first, end - first}, limits_, threads);
}

void Front::write_update(double* update, size_t stride) const {
  const int order = size_ - summed();
  subtract_products(pivot_columns(0, summed()), {update, stride, order, order, true}, limits_,
                    threads);
}

// Columns that fail stay in the window, and are tried again with its new columns as partners.
int Front::eliminate(const PivotRule& rule, Inertia& inertia) {
  done_ = window_end_ = applied_ = 0;
  while (window_end_ < summed()) {
    if (done_ - applied_ >= pivots_per_update) {
      update_columns(window_end_, summed());
      applied_ = done_;
    }
    const int end = summed() <= largest_single_window
                        ? summed()
                        : std::min(summed(), window_end_ + window_growth);
    update_columns(window_end_, end);
    window_end_ = end;
    eliminate_window(rule, inertia);
  }
  return done_;
}

void Front::eliminate_window(const PivotRule& rule, Inertia& inertia) {
  const auto count_pivot = [&] {
    limits_.checkpoint(2.0 * (size_ - done_) * (window_end_ - done_));
  };
  count_pivot();
  take_diagonal_pivots(rule.pivoting, inertia, 0);
  for (int j = done_, failures = 0; done_ < window_end_; j = j + 1 < window_end_ ? j + 1 : done_) {
    j = std::max(j, done_);
    count_pivot();
    failures = try_pivot(j, rule, inertia) ? 0 : failures + 1;
    if (failures == 0 || failures < window_end_ - done_) continue;
    if (!rule.perturbs || (window_end_ < summed() && failures <= most_waiting)) return;
    column(done_)[done_] = rule.perturbed_pivot(indices[done_], scan(done_, done_).largest);
    ++inertia.perturbed;
    take_diagonal_pivots(rule.pivoting, inertia, 1);
    failures = 0;
  }
}

// Takes 1 by 1 pivots in order: `at_least` of them untested, and then as long as the 2-norm of the
// column is within the harmless growth of its pivot.
void Front::take_diagonal_pivots(const Pivoting& pivoting, Inertia& inertia, int at_least) {
  const double growth = std::min(harmless_growth, 1 / pivoting.threshold);
  with_widest_lanes([&](auto lanes) WEIR_INLINE {
    using Lanes = decltype(lanes);
    const int size = size_;
    const int end = window_end_;
    const size_t stride = stride_;
    int k = done_;
    for (double* source = column(k); k < end; ++k, source += stride) {
      const double pivot = source[k];
      if (--at_least < 0) {
        typename Lanes::Pack squares = {};
        for (int i = k; i < size; i += Lanes::size)
          squares += Lanes::load(source + i) * Lanes::load(source + i);
        const bool is_stable = Lanes::sum(squares) <= growth * growth * pivot * pivot &&
                               std::abs(pivot) > pivoting.zero;
        if (!is_stable) break;
      }
      const double inverse = 1 / pivot;
      double* target = source + stride;
      for (int j = k + 1; j < end; ++j, target += stride) {
        const double factor = inverse * source[j];
        for (int i = j; i < size; i += Lanes::size)
          Lanes::store(Lanes::load(target + i) - factor * Lanes::load(source + i), target + i);
      }
      for (int i = k; i < size; i += Lanes::size)
        Lanes::store(inverse * Lanes::load(source + i), source + i);
      source[k] = inverse;
      diagonal_[k] = pivot;
      couplings_[k + 1] = inverse_couplings_[k] = 0;
      inertia.negative += pivot < 0 ? 1 : 0;
    }
    done_ = k;
  });
}

Front::Scan Front::scan(int j, int skipped) const {
  Scan found;
  for (int i = done_; i < window_end_; ++i) {
    const double size = std::abs(entry(i, j));
    if (size > found.largest && i != j && i != skipped) found = {size, i};
  }
  found.largest = std::max(found.largest, max_norm({column(j) + window_end_, column(j) + size_}));
  return found;
}

// A bound on the entries of L that this 2 by 2 pivot gives; infinite if its determinant cancels.
double Front::pair_growth(int j, int partner) const {
  const double a = entry(j, j);
  const double b = std::abs(entry(j, partner));
  const double c = entry(partner, partner);
  const double determinant = std::abs(a * c - b * b);
  if (!(determinant > least_determinant_share * b * b)) return infinity;
  const double first = scan(j, partner).largest;
  const double second = scan(partner, j).largest;
  return std::max(std::abs(c) * first + b * second, b * first + std::abs(a) * second) / determinant;
}

bool Front::try_pivot(int j, const PivotRule& rule, Inertia& inertia) {
  const Pivoting& pivoting = rule.pivoting;
  const Scan found = scan(j, j);
  const double diagonal = std::abs(entry(j, j));
  if (std::max(diagonal, found.largest) <= pivoting.zero) {
    move_to(done_, j);
    std::fill(column(done_) + done_, column(done_) + size_, 0.0);
    diagonal_[done_] = couplings_[done_ + 1] = inverse_couplings_[done_] = 0;
    ++done_;
    ++inertia.zero;
    return true;
  }
  const double single = diagonal > pivoting.zero ? found.largest / diagonal : infinity;
  const bool look_further = single > std::min(harmless_growth, 1 / pivoting.threshold) &&
                            found.partner >= 0 && std::abs(entry(j, found.partner)) > pivoting.zero;
  const double pair = look_further ? pair_growth(j, found.partner) : infinity;
  if (!(std::min(single, pair) * pivoting.threshold <= 1)) return false;
  move_to(done_, j);
  if (pair < single) {
    move_to(done_ + 1, found.partner == done_ ? j : found.partner);
    pivot_pair(inertia);
  }
  take_diagonal_pivots(pivoting, inertia, pair < single ? 0 : 1);
  return true;
}

// Swaps rows and columns `target` and j, where target <= j.
void Front::move_to(int target, int j) {
  if (target == j) return;
  std::swap(indices[target], indices[j]);
  std::swap(column(target)[target], column(j)[j]);
  for (int k = 0; k < target; ++k) std::swap(column(k)[target], column(k)[j]);
  for (int k = target + 1; k < j; ++k) std::swap(column(target)[k], column(k)[j]);
  std::swap_ranges(column(target) + j + 1, column(target) + size_, column(j) + j + 1);
}

void Front::pivot_pair(Inertia& inertia) {
  const int k = done_;
  done_ += 2;
  double* first = column(k);
  double* second = column(k + 1);
  const double determinant = first[k] * second[k + 1] - first[k + 1] * first[k + 1];
  inertia.negative += determinant < 0 ? 1 : first[k] < 0 ? 2 : 0;
  const double a = second[k + 1] / determinant;
  const double b = -first[k + 1] / determinant;
  const double c = first[k] / determinant;
  with_widest_lanes([&](auto lanes) WEIR_INLINE {
    using Lanes = decltype(lanes);
    const int size = size_;
    for (int j = k + 2; j < window_end_; ++j) {
      const double by_first = a * first[j] + b * second[j];
      const double by_second = b * first[j] + c * second[j];
      double* target = column(j);
      for (int i = j; i < size; i += Lanes::size) {
        const auto change = by_first * Lanes::load(first + i) + by_second * Lanes::load(second + i);
        Lanes::store(Lanes::load(target + i) - change, target + i);
      }
    }
    for (int i = k + 2; i < size; i += Lanes::size) {
      const auto of_first = Lanes::load(first + i);
      const auto of_second = Lanes::load(second + i);
      Lanes::store(a * of_first + b * of_second, first + i);
      Lanes::store(b * of_first + c * of_second, second + i);
    }
  });
  diagonal_[k] = first[k];
  diagonal_[k + 1] = second[k + 1];
  couplings_[k + 1] = first[k + 1];
  inverse_couplings_[k] = b;
  couplings_[k + 2] = inverse_couplings_[k + 1] = 0;
  first[k] = a;
  first[k + 1] = 0;
  second[k + 1] = c;
}

}  // namespace weir
