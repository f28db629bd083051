#include "linalg/schur_update.h"

#include <algorithm>

#include "core/parallel.h"
#include "linalg/pack.h"

namespace weir {
namespace {

// A tile of the target is summed in registers: this many Packs high, and one strip wide.
constexpr int tile_packs = 3;
// A strip is one Pack wide, but no narrower than this, so that each load of L serves several sums.
constexpr int least_strip_columns = 4;
// A block of L of this size stays in the second-level cache while the strips pass over it.
constexpr int block_pivots = 96;
constexpr int block_rows = 120;
// With more columns than this to update, it pays to copy the block into the order of its use.
constexpr int most_columns_in_place = 64;
// Fewer operations than this do not repay the start of a thread.
constexpr double least_parallel_work = 1e7;

template <typename Lanes>
struct Kernel {
  using Pack = typename Lanes::Pack;
  static constexpr int lanes = Lanes::size;
  static constexpr int strip = std::max(lanes, least_strip_columns);
  static constexpr int tile_rows = tile_packs * lanes;

  // Stores the rows of L D that belong to the strip of columns from j on.
  WEIR_INLINE static void scale_strip(const PivotColumns& pivots, int j, double* scaled) {
    const double* column = pivots.entries + j;
    for (int k = 0; k < pivots.count; ++k, column += pivots.stride) {
      for (int c = 0; c < strip; c += lanes) {
        Pack sum = Lanes::load(column + c) * pivots.diagonal[k];
        if (pivots.couplings[k] != 0)
          sum += Lanes::load(column + pivots.stride + c) * pivots.couplings[k];
        if (pivots.couplings[k - 1] != 0)
          sum += Lanes::load(column - pivots.stride + c) * pivots.couplings[k - 1];
        Lanes::store(sum, scaled + k * strip + c);
      }
    }
  }

  template <int packs>
  WEIR_INLINE static void update_tile(const double* factor, size_t stride, int count,
                                      const double* scaled, const Trapezoid& tile) {
    Pack sums[strip][packs] = {};
    for (int k = 0; k < count; ++k, factor += stride, scaled += strip) {
      Pack rows[packs];
#pragma GCC unroll 8
      for (int r = 0; r < packs; ++r) rows[r] = Lanes::load(factor + r * lanes);
#pragma GCC unroll 8
      for (int c = 0; c < strip; ++c) {
#pragma GCC unroll 8
        for (int r = 0; r < packs; ++r) sums[c][r] -= rows[r] * scaled[c];
      }
    }
#pragma GCC unroll 8
    for (int c = 0; c < strip; ++c) {
      if (c >= tile.columns) break;
#pragma GCC unroll 8
      for (int r = 0; r < packs; ++r) {
        double* place = tile.entries + c * tile.stride + r * lanes;
        Lanes::store(tile.is_blank ? sums[c][r] : sums[c][r] + Lanes::load(place), place);
      }
    }
  }

  WEIR_INLINE static void update_tile(const double* factor, size_t stride, int count,
                                      const double* scaled, const Trapezoid& tile) {
    if (tile.rows > 2 * lanes) return update_tile<tile_packs>(factor, stride, count, scaled, tile);
    if (tile.rows > lanes) return update_tile<2>(factor, stride, count, scaled, tile);
    update_tile<1>(factor, stride, count, scaled, tile);
  }

  WEIR_INLINE static void copy_block(const PivotColumns& pivots, int first, int end, double* copy) {
    for (int k = 0; k < pivots.count; ++k) {
      const double* column = pivots.entries + k * pivots.stride + first;
      for (int i = 0; i < end - first; i += lanes) {
        Lanes::store(Lanes::load(column + i),
                     copy + (i / tile_rows * pivots.count + k) * tile_rows + i % tile_rows);
      }
    }
  }

  // Updates the target's rows from `first` to `end`.
  WEIR_INLINE static void update_block(const PivotColumns& pivots, const Trapezoid& target,
                                       int first, int end, double* copy) {
    alignas(Pack) double scaled[block_pivots * strip];
    if (copy != nullptr) copy_block(pivots, first, end, copy);
    for (int j = 0; j < std::min(target.columns, end); j += strip) {
      scale_strip(pivots, j, scaled);
      const int unit = copy != nullptr ? tile_rows : lanes;
      for (int i = first + std::max(j - first, 0) / unit * unit; i < end; i += tile_rows) {
        const Trapezoid tile{target.entries + j * target.stride + i, target.stride, end - i,
                             target.columns - j, target.is_blank};
        update_tile(copy != nullptr ? copy + (i - first) * pivots.count : pivots.entries + i,
                    copy != nullptr ? tile_rows : pivots.stride, pivots.count, scaled, tile);
      }
    }
  }
};

void update_block(const PivotColumns& pivots, const Trapezoid& target, int first, int end,
                  double* copy) {
  with_widest_lanes([&](auto lanes) WEIR_INLINE {
    Kernel<decltype(lanes)>::update_block(pivots, target, first, end, copy);
  });
}

// Not inlined, so that only wide updates touch the stack space of the copy.
[[gnu::noinline]] void update_copied_block(const PivotColumns& pivots, const Trapezoid& target,
                                           int first, int end) {
  alignas(most_lanes * sizeof(double)) double copy[block_rows * block_pivots];
  update_block(pivots, target, first, end, copy);
}

void update_rows(const PivotColumns& pivots, Trapezoid target, int first) {
  const int end = std::min(first + block_rows, target.rows);
  for (int k = 0; k < pivots.count || target.is_blank; k += block_pivots) {
    const PivotColumns some{pivots.entries + k * pivots.stride, pivots.stride,
                            std::min(pivots.count - k, block_pivots), pivots.diagonal + k,
                            pivots.couplings + k};
    target.columns > most_columns_in_place ? update_copied_block(some, target, first, end)
                                           : update_block(some, target, first, end, nullptr);
    target.is_blank = false;
  }
}

}  // namespace

// The lowest blocks of rows are the widest, so they go first.
void subtract_products(const PivotColumns& pivots, const Trapezoid& target, Limits& limits,
                       int threads) {
  const double work = 1.0 * pivots.count * target.columns * (2 * target.rows - target.columns);
  limits.checkpoint(work);
  const bool is_large = work >= least_parallel_work;
  const int blocks = (target.rows + block_rows - 1) / block_rows;
  for_each_task(blocks, is_large ? threads : 1, [&](int block, int) {
    if (is_large) limits.throw_if_expired();
    update_rows(pivots, target, (blocks - 1 - block) * block_rows);
  });
}

}  // namespace weir
