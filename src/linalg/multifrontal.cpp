#include "linalg/multifrontal.h"

#include "linalg/pack.h"

namespace weir {
namespace {

// A small matrix gets room for the worst that delayed pivots can do, so that it never allocates.
constexpr int small_order = 64;
// Delays have swollen the work markedly, or severely, once they add these shares to it.
constexpr double marked_swelling = 0.5;
constexpr double severe_swelling = 4;
// A perturbed pivot is this share of its column. Refinement must undo both the perturbation and the
// rounding errors of the growth, and the Schur complement of a fine grid bears little of the first.
constexpr double perturbation = 1e-10;
// A front may take this many delayed columns beyond the size of the largest that was foreseen.
constexpr int most_delays = 1000;

}  // namespace

Multifrontal::Multifrontal(const Pattern& pattern, const std::vector<bool>& zero_diagonal,
                           Limits& limits)
    : pattern_(pattern),
      limits_(limits),
      zero_diagonal_(zero_diagonal),
      plain_(pattern, {}, limits),
      front_(std::min(pattern.rows(), small_order), std::min(pattern.rows(), small_order), limits),
      x_(pattern.rows()),
      work_(pattern.rows() + most_lanes) {}

void Multifrontal::use_tree(const AssemblyTree& tree) {
  const size_t n = pattern_.rows();
  const size_t small = std::min<size_t>(n, small_order);
  tree_ = &tree;
  factors_.values.clear();
  factors_.indices.clear();
  // Memory that is reserved and never written costs nothing.
  factors_.values.reserve(2 * (tree.factor_size + n) + small * small * small);
  factors_.indices.reserve(4 * n + small * small);
  factors_.blocks.resize(tree.fronts());
  updates_.reserve(tree.update_room);
}

Inertia Multifrontal::factor(View values, const Pivoting& pivoting) {
  const bool may_perturb = pivoting.may_perturb;
  const Swelling limit = may_perturb ? Swelling::marked : Swelling::severe;
  if (swelling_ < limit) {
    use_tree(plain_);
    const double spare_work = (may_perturb ? marked_swelling : severe_swelling) * plain_.work;
    if (const auto inertia = try_to_factor(values, {pivoting, false, plain_.original}, spare_work))
      return *inertia;
    swelling_ = limit;
  }
  if (!may_perturb && !paired_)
    paired_ = std::make_unique<AssemblyTree>(pattern_, zero_diagonal_, limits_);
  use_tree(may_perturb ? plain_ : *paired_);
  PivotRule rule{pivoting, may_perturb, tree_->original};
  if (may_perturb) rule.pivoting.threshold = perturbation;
  return try_to_factor(values, rule, infinity).value_or(Inertia{.abandoned = true});
}

// Gives up once delays have added more than the spare work, or have made a front nearly dense.
std::optional<Inertia> Multifrontal::try_to_factor(View values, const PivotRule& rule,
                                                   double spare_work) {
  const AssemblyTree& tree = *tree_;
  Inertia inertia;
  for (int front = 0; front < tree.fronts(); ++front) {
    if (inertia.negative > rule.pivoting.most_negative) break;
    const int below = length(tree.below.row(front));
    if (tree.is_leaf(front)) {
      factor_leaf(front, values, rule, inertia);
    } else {
      list_columns(front);
      if (const int summed = front_.summed(); summed > tree.width(front)) {
        spare_work -= front_work(summed, below) - front_work(tree.width(front), below);
        if (spare_work < 0 || summed + below > 2 * tree.largest_front + most_delays)
          return std::nullopt;
      }
      assemble_columns(front, values);
      store(front, front_.eliminate(rule, inertia));
      finish_update(front);
    }
    // Only an overflow leaves columns at a root.
    if (below == 0) inertia.zero += factors_.blocks[front].delayed();
  }
  return inertia;
}

// A single column without children needs no front. Its parent forms its update from L.
void Multifrontal::factor_leaf(int front, View values, const PivotRule& rule, Inertia& inertia) {
  const int j = tree_->first_column[front];
  const int* source = &tree_->source[tree_->entries.starts[j]];
  const int below = length(tree_->below.row(front));
  limits_.checkpoint(leaf_work(below));
  Block& block = factors_.blocks[front];
  block = {factors_.values.size(), length(factors_.indices), 1, 1};
  *factors_.indices.extend(1) = j;
  double* column = factors_.values.extend(below + 1, most_lanes);
  std::fill_n(column + below + 1, most_lanes, 0.0);

  double pivot = values[source[0]];
  double largest = 0;
  for (int i = 1; i <= below; ++i) largest = std::max(largest, std::abs(values[source[i]]));
  const Pivoting& pivoting = rule.pivoting;
  if (std::max(std::abs(pivot), largest) <= pivoting.zero) {
    std::fill_n(column, below + 1, 0.0);
    ++inertia.zero;
    return;
  }
  if (std::abs(pivot) <= pivoting.zero || std::abs(pivot) < pivoting.threshold * largest) {
    if (!rule.perturbs) {
      for (int i = 0; i <= below; ++i) column[i] = values[source[i]];
      block.pivots = 0;
      return;
    }
    pivot = rule.perturbed_pivot(j, largest);
    ++inertia.perturbed;
  }
  inertia.negative += pivot < 0 ? 1 : 0;
  const double inverse = column[below] = 1 / pivot;
  for (int i = 0; i < below; ++i) column[i] = inverse * values[source[i + 1]];
}

void Multifrontal::list_columns(int front) {
  std::vector<int>& listed = front_.indices;
  listed.clear();
  for (const int child : tree_->children.row(front)) {
    const Block& block = factors_.blocks[child];
    for (int k = block.pivots; k < block.summed; ++k)
      listed.push_back(*factors_.indices.at(block.first_index + k));
  }
  for (int j = tree_->first_column[front]; j < tree_->first_column[front + 1]; ++j)
    listed.push_back(j);
}

// Adds these columns of a child's update to the parent. column_at(place) points to where the
// parent's column of this place would have its first own row.
void Multifrontal::add_update(int child, int first_column, int end_column, auto column_at) {
  const int* places = tree_->places.data() + tree_->below.starts[child];
  const int order = length(tree_->below.row(child));
  if (tree_->is_leaf(child)) {
    const Block& block = factors_.blocks[child];
    const double* factor = factors_.values.at(block.first_value);
    if (block.pivots == 0 || first_column == end_column || factor[order] == 0) return;
    const double pivot = 1 / factor[order];
    for (int j = first_column; j < end_column; ++j) {
      double* target = column_at(places[j]);
      const double scaled = pivot * factor[j];
      for (int i = j; i < order; ++i) target[places[i]] -= scaled * factor[i];
    }
    return;
  }
  const size_t stride = padded(order);
  const double* source = updates_.at(tree_->update_offsets[child] + first_column * stride);
  for (int j = first_column; j < end_column; ++j, source += stride) {
    double* target = column_at(places[j]);
    for (int i = j; i < order; ++i) target[places[i]] += source[i];
  }
}

// The child's delayed columns become the front's columns from `first` on. The front's own columns
// begin at `shift`.
void Multifrontal::add_delayed_columns(int child, int first, int shift) {
  const Block& block = factors_.blocks[child];
  const int below = length(tree_->below.row(child));
  const int* places = tree_->places.data() + tree_->below.starts[child];
  const double* source = factors_.values.at(block.first_value + block.before_delayed(below));
  const int end = first + block.delayed();
  for (int j = first; j < end; ++j) {
    double* target = front_.column(j);
    for (int i = j; i < end; ++i) target[i] = *source++;
    for (int i = 0; i < below; ++i) target[shift + places[i]] = *source++;
  }
}

void Multifrontal::assemble_columns(int front, View values) {
  const AssemblyTree& tree = *tree_;
  front_.clear(length(tree.below.row(front)));
  limits_.checkpoint(front_overhead + 1.0 * front_.size() * front_.size());
  const int shift = front_.summed() - tree.width(front);
  const auto column_at = [&](int place) { return front_.column(shift + place) + shift; };
  for (int j = tree.first_column[front]; j < tree.first_column[front + 1]; ++j) {
    double* target = column_at(j - tree.first_column[front]);
    for (int k = tree.entries.starts[j]; k < tree.entries.starts[j + 1]; ++k)
      target[tree.entries.columns[k]] = values[tree.source[k]];
  }
  int first_delayed = 0;
  for (const int child : tree.children.row(front)) {
    add_update(child, 0, tree.summed_in_parent[child], column_at);
    if (factors_.blocks[child].delayed() == 0) continue;
    add_delayed_columns(child, first_delayed, shift);
    first_delayed += factors_.blocks[child].delayed();
  }
}

void Multifrontal::finish_update(int front) {
  const AssemblyTree& tree = *tree_;
  if (tree.below.row(front).empty()) return;
  const size_t stride = padded(length(tree.below.row(front)));
  const int width = tree.width(front);
  double* update = updates_.at(tree.update_offsets[front]);
  front_.write_update(update, stride);
  for (const int child : tree.children.row(front)) {
    add_update(child, tree.summed_in_parent[child], length(tree.below.row(child)),
               [&](int place) { return update + (place - width) * stride - width; });
  }
}

void Multifrontal::store(int front, int pivots) {
  const int size = front_.size();
  const int summed = front_.summed();
  factors_.blocks[front] = {factors_.values.size(), length(factors_.indices), summed, pivots};
  std::ranges::copy(front_.indices, factors_.indices.extend(summed));
  const size_t trapezoid = size_t{1} * summed * size - summed * (summed - size_t{1}) / 2;
  double* target = factors_.values.extend(trapezoid + std::max(pivots - 1, 0), most_lanes);
  with_widest_lanes([&](auto lanes) WEIR_INLINE {
    using Lanes = decltype(lanes);
    const auto append = [&](int j, int first_row) WEIR_INLINE {
      const double* source = front_.column(j) + first_row;
      for (int i = 0; i < size - first_row; i += Lanes::size)
        Lanes::store(Lanes::load(source + i), target + i);
      target += size - first_row;
    };
    for (int j = 0; j < pivots; ++j) append(j, j + 1);
    for (int j = 0; j < pivots; ++j) *target++ = front_.inverse_diagonal(j);
    for (int j = 0; j + 1 < pivots; ++j) *target++ = front_.inverse_coupling(j);
    for (int j = pivots; j < summed; ++j) append(j, j);
    std::fill_n(target, most_lanes, 0.0);
  });
}

void Multifrontal::solve(Span x) {
  limits_.checkpoint(4.0 * static_cast<double>(factors_.values.size() + factors_.indices.size()));
  for (int k = 0; k < length(x); ++k) x_[k] = x[tree_->original[k]];
  factors_.solve(*tree_, x_, work_);
  for (int k = 0; k < length(x); ++k) x[tree_->original[k]] = x_[k];
}

}  // namespace weir
