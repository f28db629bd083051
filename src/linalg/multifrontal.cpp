#include "linalg/multifrontal.h"

#include <atomic>

#include "core/parallel.h"
#include "linalg/pack.h"

namespace weir {
namespace {

// A small matrix gets room for the worst that delayed pivots can do, so that it never allocates.
constexpr int largest_preallocated_order = 64;
// The overhead of delays that is allowed where pivots may be perturbed instead.
constexpr double overhead_before_perturbing = 0.5;
// The overhead of delays that is allowed where pairing is the only remedy.
constexpr double overhead_before_pairing = 4;
// The overhead is relative to at least this much work, some tens of microseconds.
constexpr double least_reference_work = 4e5;
// Pairing is tried before perturbation if no front is larger than this.
constexpr int largest_small_front = 100;
// A perturbed pivot is this share of its column's largest entry. A smaller one lets rounding errors
// grow; a larger one changes the Schur complement of a fine grid more than refinement can undo.
constexpr double perturbation = 1e-10;
// A solve with fewer entries in the factors is over before a thread has started.
constexpr size_t least_parallel_solve = 500'000;
// A product and a sum, in both the forward and the backward solve.
constexpr double solve_work_per_entry = 4;

}  // namespace

Multifrontal::Multifrontal(const Pattern& pattern, const Ordering& ordering,
                           const std::vector<bool>& zero_diagonal, Limits& limits)
    : pattern_(pattern),
      limits_(limits),
      zero_diagonal_(zero_diagonal),
      plain_(pattern, ordering, limits),
      trunk_(limits),
      x_(pattern.rows()),
      work_(pattern.rows() + most_lanes) {
  trunk_.reserve(std::min(pattern.rows(), largest_preallocated_order), 0);
  use_tree(plain_);
}

const AssemblyTree& Multifrontal::paired() {
  if (!paired_)
    paired_ = std::make_unique<AssemblyTree>(
        pattern_, find_ordering(pattern_, zero_diagonal_, limits_), limits_);
  return *paired_;
}

void Multifrontal::use_tree(const AssemblyTree& tree) {
  factors_.clear(tree, std::min(pattern_.rows(), largest_preallocated_order));
  if (tree_ == &tree) return;
  for (const int front : tree.trunk)
    trunk_.reserve(tree.width(front), length(tree.below.row(front)));
  trunk_updates_.reserve(tree.trunk_update_room);
  tallies_.resize(tree.subtrees.size());
  remainders_.resize(tree.subtrees.size());
  tree_ = &tree;
}

// Creates any missing workers, and returns the number of threads to use.
int Multifrontal::prepare_workers() {
  const int wanted = std::min(limits_.threads(), length(tree_->subtrees));
  while (length(workers_) < wanted) workers_.emplace_back(limits_);
  return wanted;
}

Inertia Multifrontal::factor(View values, const Pivoting& pivoting) {
  const double allowed =
      pivoting.may_perturb ? overhead_before_perturbing : overhead_before_pairing;
  std::optional<Inertia> inertia = try_delays(plain_, values, pivoting, allowed, plain_overhead_);
  if (inertia) return *inertia;
  if (!pivoting.may_perturb) {
    use_tree(paired());
    inertia = try_to_factor(values, {pivoting, false, tree_->original}, infinity);
  } else if (plain_.largest_front <= largest_small_front) {
    inertia = try_delays(paired(), values, pivoting, allowed, paired_overhead_);
  }
  if (!inertia && pivoting.may_perturb) {
    use_tree(plain_);
    PivotRule rule{pivoting, true, plain_.original};
    rule.pivoting.threshold = perturbation;
    inertia = try_to_factor(values, rule, infinity);
  }
  return inertia.value_or(Inertia{.abandoned = true});
}

// Factors with delayed pivots, unless this tree has exceeded the allowed overhead before.
std::optional<Inertia> Multifrontal::try_delays(const AssemblyTree& tree, View values,
                                                const Pivoting& pivoting, double allowed_overhead,
                                                double& seen_overhead) {
  if (seen_overhead >= allowed_overhead) return std::nullopt;
  use_tree(tree);
  const std::optional<Inertia> inertia =
      try_to_factor(values, {pivoting, false, tree.original},
                    allowed_overhead * std::max(tree.work, least_reference_work));
  if (!inertia) seen_overhead = allowed_overhead;
  return inertia;
}

// Gives up once delays have added more than the spare work, or have made a front nearly dense.
std::optional<Inertia> Multifrontal::try_to_factor(View values, const PivotRule& rule,
                                                   double spare_work) {
  const FactorJob job{*tree_, values, rule, factors_, trunk_updates_.at(0)};
  FactorTally tally = factor_subtrees(job, spare_work);
  if (tally.added_work < spare_work) trunk_.factor_trunk(job, spare_work, tally);
  return tally.added_work < spare_work ? std::optional(tally.inertia) : std::nullopt;
}

// Once a subtree gives up, timing decides which others are skipped. No work is counted in that
// case, so that the count stays reproducible.
FactorTally Multifrontal::factor_subtrees(const FactorJob& job, double spare_work) {
  if (tallies_.empty()) return {};
  const int threads = prepare_workers();
  for (Worker& worker : workers_) worker.limits.begin_solve();
  std::atomic<bool> has_given_up = false;
  for_each_task(length(tallies_), threads, [&](int subtree, int worker) {
    if (has_given_up) return;
    FactorTally tally;
    workers_[worker].factorizer.factor_subtree(job, subtree, spare_work, tally);
    tallies_[subtree] = tally;
    if (tally.added_work == infinity) has_given_up = true;
  });
  if (has_given_up) return {.inertia = {}, .added_work = infinity};
  double work = 0;
  for (const Worker& worker : workers_) work += worker.limits.work();
  limits_.checkpoint(work);
  FactorTally sum;
  for (const FactorTally& tally : tallies_) {
    sum.inertia.negative += tally.inertia.negative;
    sum.inertia.zero += tally.inertia.zero;
    sum.inertia.perturbed += tally.inertia.perturbed;
    sum.added_work += tally.added_work;
  }
  return sum;
}

// Subtrees share the rows below their roots. So each works on a copy in which those are zero, and
// what it leaves there is added afterwards, in a fixed order.
void Multifrontal::forward_subtrees(int threads) {
  const AssemblyTree& tree = *tree_;
  for_each_task(length(tree.subtrees), threads, [&](int subtree, int index) {
    Worker& worker = workers_[index];
    worker.x.resize(x_.size());
    worker.work.resize(work_.size());
    const Subtree& fronts = tree.subtrees[subtree];
    const int first = tree.first_column[fronts.first];
    const int count = tree.first_column[fronts.root + 1] - first;
    const std::span<const int> shared = tree.below.row(fronts.root);
    copy(View(x_).subspan(first, count), Span(worker.x).subspan(first));
    for (const int i : shared) worker.x[i] = 0;
    factors_.forward(tree, subtree, worker.x, worker.work);
    copy(View(worker.x).subspan(first, count), Span(x_).subspan(first));
    remainders_[subtree].clear();
    for (const int i : shared) remainders_[subtree].push_back(worker.x[i]);
  });
  for (int subtree = 0; subtree < length(tree.subtrees); ++subtree) {
    const double* remainder = remainders_[subtree].data();
    for (const int i : tree.below.row(tree.subtrees[subtree].root)) x_[i] += *remainder++;
  }
}

void Multifrontal::solve(Span x) {
  const AssemblyTree& tree = *tree_;
  const int trunk = length(tree.subtrees);
  limits_.checkpoint(solve_work_per_entry * static_cast<double>(factors_.size()));
  const int threads = tree.factor_size < least_parallel_solve ? 1 : prepare_workers();
  for (int k = 0; k < length(x); ++k) x_[k] = x[tree.original[k]];
  forward_subtrees(threads);
  factors_.forward(tree, trunk, x_, work_);
  factors_.backward(tree, trunk, x_, work_);
  for_each_task(trunk, threads, [&](int subtree, int worker) {
    workers_[worker].work.resize(work_.size());
    factors_.backward(tree, subtree, x_, workers_[worker].work);
  });
  for (int k = 0; k < length(x); ++k) x[tree.original[k]] = x_[k];
}

}  // namespace weir
