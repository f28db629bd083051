#include "linalg/riccati.h"

#include "linalg/pack.h"

namespace weir {
namespace riccati {
namespace {

// Stages are small, so wider registers would mostly hold padding.
constexpr int widest = 4;
// The least E of a path row, over its largest squared entry. Less would leave no digit of H in M.
constexpr double least_path_diagonal = 1e-10;
// A deviation that changes its state's curvature by less than this share is left to refinement.
constexpr double negligible_deviation = 1e-8;
// A pivot below this share of the largest diagonal entry so far may be all rounding error.
constexpr double rounded_pivot = 1e-14;

constexpr int stride_of(int size) { return (size + widest - 1) / widest * widest; }

// Entry (i, k) of a matrix, or of its transpose.
struct Factors {
  const double* entries;
  int row_step;
  int term_step;
};
struct Rows {
  double* entries;
  int stride;

  WEIR_INLINE double* operator[](int i) const {
    return entries + static_cast<ptrdiff_t>(i) * stride;
  }
};

template <class Lanes>
WEIR_INLINE inline void add_multiple(double* to, double factor, const double* from, int count) {
  for (int j = 0; j < count; j += Lanes::size)
    Lanes::store(Lanes::load(to + j) + factor * Lanes::load(from + j), to + j);
}

// One of the two must be zero in its padding.
template <class Lanes>
WEIR_INLINE inline double inner_product(const double* a, const double* b, int count) {
  typename Lanes::Pack sum = {};
  for (int j = 0; j < count; j += Lanes::size) sum += Lanes::load(a + j) * Lanes::load(b + j);
  return Lanes::sum(sum);
}

// A tile of the product stays in registers while its terms are summed.
template <class Lanes, int rows, int packs>
WEIR_INLINE inline void multiply_tile(Factors left, Rows right, int terms, Rows result) {
  typename Lanes::Pack sums[rows][packs] = {};
  for (int k = 0; k < terms; ++k) {
#pragma GCC unroll 4
    for (int i = 0; i < rows; ++i) {
      const double factor = left.entries[i * left.row_step + k * left.term_step];
#pragma GCC unroll 4
      for (int p = 0; p < packs; ++p)
        sums[i][p] += factor * Lanes::load(right[k] + p * Lanes::size);
    }
  }
#pragma GCC unroll 4
  for (int i = 0; i < rows; ++i) {
#pragma GCC unroll 4
    for (int p = 0; p < packs; ++p) Lanes::store(sums[i][p], result[i] + p * Lanes::size);
  }
}

template <class Lanes, int rows>
WEIR_INLINE inline void multiply_rows(Factors left, Rows right, int terms, int columns,
                                      Rows result) {
  for (int j = 0; j < columns;) {
    const Rows from{right.entries + j, right.stride};
    const Rows to{result.entries + j, result.stride};
    const bool is_wide = columns - j > Lanes::size;
    is_wide ? multiply_tile<Lanes, rows, 2>(left, from, terms, to)
            : multiply_tile<Lanes, rows, 1>(left, from, terms, to);
    j += (is_wide ? 2 : 1) * Lanes::size;
  }
}

// result = left * right, in all columns or only up to the diagonal.
template <class Lanes>
WEIR_INLINE inline void multiply(Factors left, Rows right, int rows, int terms, bool only_lower,
                                 Rows result) {
  constexpr int tall = 4;
  for (int i = 0; i < rows;) {
    const int count = rows - i >= tall ? tall : 1;
    const Factors part{left.entries + static_cast<ptrdiff_t>(i) * left.row_step, left.row_step,
                       left.term_step};
    const Rows to{result[i], result.stride};
    const int columns = only_lower ? i + count : right.stride;
    count == tall ? multiply_rows<Lanes, tall>(part, right, terms, columns, to)
                  : multiply_rows<Lanes, 1>(part, right, terms, columns, to);
    i += count;
  }
}

}  // namespace
}  // namespace riccati

Riccati::Riccati(const Pattern& pattern, Stages stages, Limits& limits)
    : pattern_(pattern),
      limits_(limits),
      found_(std::move(stages)),
      place_(found_.defining_row.size()),
      path_weights_(found_.path_rows.nonzeros()) {
  lay_out();
  plan_copies();
}

void Riccati::lay_out() {
  size_t entries = 0;
  size_t deviation_entries = 0;
  int first = 0;
  int largest = 0;
  for (int k = 0; k < found_.count(); ++k) {
    const int size = length(found_.variables.row(k));
    const int stride = riccati::stride_of(size);
    const int next_states = k + 1 < found_.count() ? found_.states[k + 1] : 0;
    stages_.push_back(
        {size, found_.states[k], stride, first, entries, entries + size_t{1} * size * stride});
    entries += size_t{1} * (size + next_states) * stride;
    deviation_entries += size_t{1} * found_.states[k] * stride;
    first += stride;
    largest = std::max(largest, stride);
    factor_work_ += 1.0 * next_states * stride * (2 * next_states + size) + size * stride;
    for (int a = 0; a < size; ++a) place_[found_.variables.row(k)[a]] = a;
  }
  entries_.resize(entries);
  product_.resize(size_t{1} * largest * largest);
  links_.resize(first);
  for (Vector* each : {&inverse_pivots_, &slopes_, &offsets_, &steps_}) each->resize(first);
  deviations_.reserve(first);
  deviation_slopes_.reserve(first);
  deviation_entries_.reserve(deviation_entries);
}

void Riccati::plan_copies() {
  copy_ranges_ = {0};
  for (int k = 0; k < found_.count(); ++k) {
    const Stage& stage = stages_[k];
    for (const int j : found_.variables.row(k)) {
      for (int e = pattern_.starts[j]; e < pattern_.starts[j + 1]; ++e) {
        const auto [low, high] = std::minmax(place_[j], place_[pattern_.columns[e]]);
        copies_.push_back({e, high * stage.stride + low});
      }
    }
    copy_ranges_.push_back(length(copies_));
    for (int i = 0; i < stage.states; ++i) {
      const int state = found_.variables.row(k)[i];
      Link& link = links_[stage.first + i];
      link.row = found_.defining_row[state];
      for (int e = pattern_.starts[link.row]; e < pattern_.starts[link.row + 1] - 1; ++e) {
        if (pattern_.columns[e] == state) {
          link.coefficient = e;
        } else {
          copies_.push_back({e, i * stages_[k - 1].stride + place_[pattern_.columns[e]], i});
        }
      }
    }
    copy_ranges_.push_back(length(copies_));
  }
}

template <class Wide>
struct Riccati::Kernels {
  using Narrow = Lanes<std::min(Wide::size, riccati::widest)>;
  using Rows = riccati::Rows;

  Riccati& own;
  double largest_diagonal = 0;

  WEIR_INLINE Rows matrix_of(const Stage& stage) const {
    return {own.entries_.data() + stage.matrix, stage.stride};
  }
  WEIR_INLINE Rows dynamics_of(const Stage& stage) const {
    return {own.entries_.data() + stage.dynamics, stage.stride};
  }
  WEIR_INLINE double diagonal_of(int row) const {
    return -own.values_[own.pattern_.starts[row + 1] - 1];
  }
  WEIR_INLINE std::span<const Copy> copies(int range) const {
    return {own.copies_.data() + own.copy_ranges_[range],
            own.copies_.data() + own.copy_ranges_[range + 1]};
  }
  WEIR_INLINE SparseRow path_row(int index) const {
    const int row = own.found_.path_rows.columns[index];
    const int first = own.pattern_.starts[row];
    const size_t size = own.pattern_.starts[row + 1] - 1 - first;
    return {{own.pattern_.columns.data() + first, size}, own.values_.subspan(first, size)};
  }

  WEIR_INLINE Outcome factor() {
    for (int k = length(own.stages_) - 1; k >= 0; --k) {
      Stage& stage = own.stages_[k];
      take_later_cost(k);
      double* matrix = matrix_of(stage).entries;
      for (const Copy& copy : copies(2 * k)) matrix[copy.to] += own.values_[copy.from];
      add_path_rows(k);
      Outcome outcome = eliminate_controls(stage);
      if (outcome == Outcome::positive) outcome = eliminate_deviations(stage);
      if (outcome != Outcome::positive) return outcome;
    }
    return Outcome::positive;
  }

  // M = G' P+ G, up to the diagonal.
  WEIR_INLINE void take_later_cost(int k) {
    const Stage& stage = own.stages_[k];
    const bool is_last = k + 1 == length(own.stages_);
    const Stage& next = own.stages_[is_last ? k : k + 1];
    const int terms = is_last ? 0 : next.states;
    const Rows dynamics = dynamics_of(stage);
    const Rows product{own.product_.data(), stage.stride};
    if (!is_last) {
      for (const Copy& copy : copies(2 * k + 3))
        dynamics.entries[copy.to] =
            -own.values_[copy.from] * own.links_[next.first + copy.state].inverse;
    }
    riccati::multiply<Narrow>({matrix_of(next).entries, next.stride, 1}, dynamics, terms, terms,
                              false, product);
    riccati::multiply<Narrow>({dynamics.entries, 1, stage.stride}, product, stage.size, terms, true,
                              matrix_of(stage));
  }

  WEIR_INLINE void add_path_rows(int k) {
    const Rows matrix = matrix_of(own.stages_[k]);
    const Pattern& rows = own.found_.path_rows;
    for (int index = rows.starts[k]; index < rows.starts[k + 1]; ++index) {
      const SparseRow row = path_row(index);
      const double slope = max_norm(row.values);
      const double weight = own.path_weights_[index] =
          1 /
          std::max(diagonal_of(rows.columns[index]), riccati::least_path_diagonal * slope * slope);
      for (int e = 0; e < row.size(); ++e) {
        for (int f = 0; f <= e; ++f) {
          const auto [low, high] =
              std::minmax(own.place_[row.columns[e]], own.place_[row.columns[f]]);
          matrix[high][low] += weight * row.values[e] * row.values[f];
        }
      }
    }
  }

  WEIR_INLINE Outcome classify(double pivot) const {
    if (!(std::abs(pivot) > riccati::rounded_pivot * largest_diagonal))
      return Outcome::lost_in_rounding;
    return pivot > 0 ? Outcome::positive : Outcome::not_positive;
  }

  // Leaves in each control's row its multipliers, with zeros from the diagonal on; and in the
  // states' rows all of P.
  WEIR_INLINE Outcome eliminate_controls(const Stage& stage) {
    const Rows matrix = matrix_of(stage);
    for (int i = 0; i < stage.states; ++i)
      largest_diagonal = std::max(largest_diagonal, std::abs(matrix[i][i]));
    for (int c = stage.size - 1; c >= stage.states; --c) {
      double* row = matrix[c];
      if (const Outcome outcome = classify(row[c]); outcome != Outcome::positive) return outcome;
      const double inverse = own.inverse_pivots_[stage.first + c] = 1 / row[c];
      for (int a = 0; a < c; ++a)
        riccati::add_multiple<Narrow>(matrix[a], -inverse * row[a], row, a + 1);
      for (int a = 0; a < stage.stride; ++a) row[a] = a < c ? inverse * row[a] : 0;
    }
    for (int i = 0; i < stage.states; ++i) {
      for (int j = i + 1; j < stage.stride; ++j) matrix[i][j] = j < stage.states ? matrix[j][i] : 0;
    }
    return Outcome::positive;
  }

  // A deviation v of state i costs price * v^2 / 2, with price = d^2 / E.
  WEIR_INLINE Outcome eliminate_deviations(Stage& stage) {
    const Rows matrix = matrix_of(stage);
    stage.deviations = 0;
    for (int i = 0; i < stage.states; ++i) {
      Link& link = own.links_[stage.first + i];
      link.inverse = 1 / own.values_[link.coefficient];
      if (!std::isfinite(link.inverse)) return Outcome::lost_in_rounding;
      const double softness = diagonal_of(link.row) * link.inverse * link.inverse;
      if (softness * std::abs(matrix[i][i]) <= riccati::negligible_deviation) continue;
      const double pivot = 1 / softness + matrix[i][i];
      if (!(pivot > 0)) return Outcome::not_positive;
      const size_t offset = own.deviation_entries_.size();
      own.deviation_entries_.insert(own.deviation_entries_.end(), matrix[i], matrix[i + 1]);
      const double* row = own.deviation_entries_.data() + offset;
      own.deviations_.push_back({i, 1 / pivot, offset});
      ++stage.deviations;
      for (int a = 0; a < stage.states; ++a)
        riccati::add_multiple<Narrow>(matrix[a], -row[a] / pivot, row, stage.states);
      // Row i would lose all its digits in that subtraction if the price is low.
      for (int a = 0; a < stage.states; ++a)
        matrix[a][i] = matrix[i][a] = row[a] / (softness * pivot);
    }
    return Outcome::positive;
  }

  // Finds the slope of each stage's cost.
  WEIR_INLINE void solve_backwards(View x) {
    const Deviation* deviation = own.deviations_.data();
    for (int k = length(own.stages_) - 1; k >= 0; --k) {
      const Stage& stage = own.stages_[k];
      double* slope = own.slopes_.data() + stage.first;
      const int* variables = own.found_.variables.row(k).data();
      for (int a = 0; a < stage.size; ++a) slope[a] = x[variables[a]];
      for (int i = 0; i < stage.states; ++i) {
        const Link& link = own.links_[stage.first + i];
        own.offsets_[stage.first + i] = x[link.row] * link.inverse;
      }
      const Pattern& rows = own.found_.path_rows;
      for (int index = rows.starts[k]; index < rows.starts[k + 1]; ++index) {
        const SparseRow row = path_row(index);
        const double pull = own.path_weights_[index] * x[rows.columns[index]];
        for (int e = 0; e < row.size(); ++e)
          slope[own.place_[row.columns[e]]] += pull * row.values[e];
      }
      if (k + 1 < length(own.stages_)) {
        const Stage& next = own.stages_[k + 1];
        for (int i = 0; i < next.states; ++i)
          riccati::add_multiple<Narrow>(slope, pull_on(next, i, own.offsets_),
                                        dynamics_of(stage)[i], stage.size);
      }
      for (int c = stage.size - 1; c >= stage.states; --c)
        riccati::add_multiple<Narrow>(slope, -slope[c], matrix_of(stage)[c], c);
      for (int count = 0; count < stage.deviations; ++count, ++deviation) {
        own.deviation_slopes_.push_back(slope[deviation->state]);
        riccati::add_multiple<Narrow>(slope, -slope[deviation->state] * deviation->inverse_pivot,
                                      own.deviation_entries_.data() + deviation->row, stage.states);
      }
    }
  }

  // Entry i of (slope - P states).
  WEIR_INLINE double pull_on(const Stage& stage, int i, const Vector& states) const {
    return own.slopes_[stage.first + i] -
           riccati::inner_product<Narrow>(matrix_of(stage)[i], states.data() + stage.first,
                                          stage.states);
  }

  WEIR_INLINE void solve_forwards(Span x) {
    int deviations_left = length(own.deviations_);
    for (int k = 0; k < length(own.stages_); ++k) {
      const Stage& stage = own.stages_[k];
      const Stage& before = own.stages_[std::max(k - 1, 0)];
      double* step = own.steps_.data() + stage.first;
      std::copy_n(own.offsets_.data() + stage.first, stage.stride, step);
      for (int i = 0; k > 0 && i < stage.states; ++i)
        step[i] += riccati::inner_product<Narrow>(dynamics_of(before)[i],
                                                  own.steps_.data() + before.first, before.size);
      for (int i = 0; i < stage.states; ++i) {
        const Link& link = own.links_[stage.first + i];
        x[link.row] = pull_on(stage, i, own.steps_) * link.inverse;
      }
      for (int count = 0; count < stage.deviations; ++count) {
        const Deviation& deviation = own.deviations_[--deviations_left];
        const double* row = own.deviation_entries_.data() + deviation.row;
        step[deviation.state] +=
            deviation.inverse_pivot * (own.deviation_slopes_[deviations_left] -
                                       riccati::inner_product<Narrow>(row, step, stage.states));
      }
      for (int c = stage.states; c < stage.size; ++c)
        step[c] = own.slopes_[stage.first + c] * own.inverse_pivots_[stage.first + c] -
                  riccati::inner_product<Narrow>(matrix_of(stage)[c], step, c);
      const int* variables = own.found_.variables.row(k).data();
      for (int a = 0; a < stage.size; ++a) x[variables[a]] = step[a];
    }
    for (int index = 0; index < length(own.path_weights_); ++index) {
      double& entry = x[own.found_.path_rows.columns[index]];
      entry = own.path_weights_[index] * (path_row(index).dot(x) - entry);
    }
  }
};

Inertia Riccati::factor(View values, const Pivoting& /*pivoting*/) {
  limits_.checkpoint(factor_work_);
  values_ = values;
  deviations_.clear();
  deviation_entries_.clear();
  const Outcome outcome = with_widest_lanes(
      [&](auto lanes) WEIR_INLINE { return Kernels<decltype(lanes)>{*this}.factor(); });
  const int rows = pattern_.rows() - length(place_);
  return {.negative = outcome == Outcome::positive ? rows : rows + 1,
          .abandoned = outcome == Outcome::lost_in_rounding};
}

void Riccati::solve(Span x) {
  constexpr double work_per_entry = 4;
  limits_.checkpoint(work_per_entry * static_cast<double>(entries_.size()));
  deviation_slopes_.clear();
  with_widest_lanes([&](auto lanes) WEIR_INLINE {
    Kernels<decltype(lanes)> kernels{*this};
    kernels.solve_backwards(x);
    kernels.solve_forwards(x);
  });
}

}  // namespace weir
