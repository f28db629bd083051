#include "linalg/front.h"

#include "linalg/blas_buffer.h"
#include "linalg/lapack.h"
#include "linalg/vectorized.h"

namespace weir {
namespace {

constexpr int panel_width = 24;
// Up to this size, updating a whole front at each pivot is quicker than calling dgemm.
constexpr int largest_unblocked = 24;
// The lower triangle is updated in strips of this many columns.
constexpr int strip_width = 48;
// A 1 by 1 pivot with no more growth than this is taken without a look at a 2 by 2.
constexpr double harmless_growth = 100;

}  // namespace

Front::Front(int expected_size, Limits& limits)
    : matrix(expected_size, expected_size),
      limits_(limits),
      coupling_(expected_size),
      unscaled_(expected_size, 2 * panel_width) {
  indices.reserve(expected_size);
}

void Front::clear() {
  const int size = length(indices);
  matrix.reshape(size, size);
  if (length(coupling_) < size) coupling_.resize(size);
  if (size <= largest_unblocked) return fill(matrix.entries(), 0);
  for (int j = 0; j < size; ++j) fill(matrix.column(j).subspan(j), 0);
}

// Columns that fail stay in the panel, which then takes in more; so a panel is tried again with
// new partners, until there are no more.
int Front::eliminate(int fully_summed, const Pivoting& pivoting, Inertia& inertia) {
  return vectorized([&] {
    const int size = matrix.rows();
    done_ = panel_end_ = 0;
    while (panel_end_ < fully_summed) {
      panel_start_ = done_;
      panel_end_ = std::min(fully_summed, panel_end_ + panel_width);
      update_end_ = size <= largest_unblocked || fully_summed == 1 ? size : panel_end_;
      unscaled_.reshape(size - update_end_, panel_end_ - panel_start_);
      for (int before = -1; before < done_ && done_ < panel_end_;) {
        before = done_;
        for (int j = done_; j < panel_end_; j = std::max(j + 1, done_))
          try_pivot(j, pivoting, inertia);
      }
      update_beyond_panel();
    }
    return done_;
  });
}

Front::Scan Front::scan(int j, int skipped) const {
  Scan found;
  for (int i = done_; i < panel_end_; ++i) {
    const double size = std::abs(entry(i, j));
    if (size > found.largest && i != j && i != skipped) found = {size, i};
  }
  found.largest = std::max(found.largest, max_norm(matrix.column(j).subspan(panel_end_)));
  return found;
}

// A bound on the entries of L that this 2 by 2 pivot gives; infinite if its determinant cancels.
double Front::pair_growth(int j, int partner) const {
  const double a = matrix(j, j);
  const double b = std::abs(entry(j, partner));
  const double c = matrix(partner, partner);
  const double determinant = std::abs(a * c - b * b);
  if (!(determinant > 0.1 * b * b)) return infinity;
  const double first = scan(j, partner).largest;
  const double second = scan(partner, j).largest;
  return std::max(std::abs(c) * first + b * second, b * first + std::abs(a) * second) / determinant;
}

void Front::try_pivot(int j, const Pivoting& pivoting, Inertia& inertia) {
  limits_.checkpoint(2.0 * (matrix.rows() - done_) * (update_end_ - done_));
  const Scan found = scan(j, j);
  const double diagonal = std::abs(matrix(j, j));
  if (std::max(diagonal, found.largest) <= pivoting.zero) {
    move_to(done_, j);
    fill(matrix.column(done_).subspan(done_), 0);
    fill(unscaled_.column(done_ - panel_start_), 0);
    coupling_[done_++] = 0;
    ++inertia.zero;
    return;
  }
  const double single = diagonal > pivoting.zero ? found.largest / diagonal : infinity;
  const bool look_further = single > harmless_growth && found.partner >= 0 &&
                            std::abs(entry(j, found.partner)) > pivoting.zero;
  const double pair = look_further ? pair_growth(j, found.partner) : infinity;
  if (!(std::min(single, pair) * pivoting.threshold <= 1)) return;
  move_to(done_, j);
  if (single <= pair) return pivot_single(inertia);
  move_to(done_ + 1, found.partner == done_ ? j : found.partner);
  pivot_pair(inertia);
}

// Swaps rows and columns `target` and j, where target <= j.
void Front::move_to(int target, int j) {
  if (target == j) return;
  std::swap(indices[target], indices[j]);
  std::swap(matrix(target, target), matrix(j, j));
  for (int k = 0; k < target; ++k) std::swap(matrix(target, k), matrix(j, k));
  for (int k = target + 1; k < j; ++k) std::swap(matrix(k, target), matrix(j, k));
  std::ranges::swap_ranges(matrix.column(target).subspan(j + 1), matrix.column(j).subspan(j + 1));
}

void Front::pivot_single(Inertia& inertia) {
  const int k = done_++;
  const Span column = matrix.column(k);
  const double inverse = 1 / column[k];
  if (inverse < 0) ++inertia.negative;
  for (int j = k + 1; j < update_end_; ++j) {
    if (column[j] != 0)
      add_scaled(matrix.column(j).subspan(j), -inverse * column[j], column.subspan(j));
  }
  copy(column.subspan(update_end_), unscaled_.column(k - panel_start_));
  scale(column.subspan(k + 1), inverse);
  column[k] = inverse;
  coupling_[k] = 0;
}

void Front::pivot_pair(Inertia& inertia) {
  const int k = done_;
  done_ += 2;
  const Span first = matrix.column(k);
  const Span second = matrix.column(k + 1);
  const double determinant = first[k] * second[k + 1] - first[k + 1] * first[k + 1];
  inertia.negative += determinant < 0 ? 1 : first[k] < 0 ? 2 : 0;
  const double a = second[k + 1] / determinant;
  const double b = -first[k + 1] / determinant;
  const double c = first[k] / determinant;
  for (int j = k + 2; j < update_end_; ++j) {
    const double by_first = a * first[j] + b * second[j];
    const double by_second = b * first[j] + c * second[j];
    const Span target = matrix.column(j);
    for (int i = j; i < matrix.rows(); ++i)
      target[i] -= by_first * first[i] + by_second * second[i];
  }
  copy(first.subspan(update_end_), unscaled_.column(k - panel_start_));
  copy(second.subspan(update_end_), unscaled_.column(k + 1 - panel_start_));
  for (int i = k + 2; i < matrix.rows(); ++i) {
    const double kept = first[i];
    first[i] = a * kept + b * second[i];
    second[i] = b * kept + c * second[i];
  }
  first[k] = a;
  first[k + 1] = 0;
  second[k + 1] = c;
  coupling_[k] = b;
  coupling_[k + 1] = 0;
}

void Front::update_beyond_panel() {
  const int size = matrix.rows();
  const int pivots = done_ - panel_start_;
  const int stride = unscaled_.rows();
  const double minus_one = -1;
  const double one = 1;
  for (int j = update_end_; j < size && pivots > 0; j += strip_width) {
    const int height = size - j;
    const int width = std::min(strip_width, height);
    limits_.checkpoint(2.0 * height * width * pivots);
    claim_blas_buffer(limits_);
    dgemm_("N", "T", &height, &width, &pivots, &minus_one, &matrix(j, panel_start_), &size,
           &unscaled_(j - update_end_, 0), &stride, &one, &matrix(j, j), &size, 1, 1);
  }
}

}  // namespace weir
