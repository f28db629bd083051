// The general sparse back end: the multifrontal LDL' factorization of Duff and Reid.
//
// Delaying a column without a stable pivot is accurate, and cheap while such columns are few. Once
// delays add too much work, there are two remedies. A second analysis pairs each row that has a
// zero diagonal with a neighbour, which avoids most delays at the price of more fill. Or unstable
// pivots are perturbed (static pivoting), which keeps the predicted fill and leaves the error to
// the caller's iterative refinement. Pairing is tried first where fronts are small, since solves
// then cost as much as the factorization. It is the only remedy if the caller forbids perturbation.
//
// The subtrees of the analysis are factored and solved on as many threads as the options allow. No
// sum depends on which thread makes it, so the results have the same bits for any count.
#pragma once

#include <deque>
#include <memory>
#include <optional>

#include "linalg/subtree_factorizer.h"

namespace weir {

class Multifrontal final : public SymmetricBackEnd {
 public:
  Multifrontal(const Pattern& pattern, const Ordering& ordering,
               const std::vector<bool>& zero_diagonal, Limits& limits);

  void reset() override { plain_overhead_ = paired_overhead_ = 0; }
  Inertia factor(View values, const Pivoting& pivoting) override;
  void solve(Span x) override;

 private:
  struct Worker {
    explicit Worker(const Limits& whole) : limits(&whole), factorizer(limits) {}

    Limits limits;
    SubtreeFactorizer factorizer;
    Vector x;
    Vector work;
  };

  const AssemblyTree& paired();
  void use_tree(const AssemblyTree& tree);
  int prepare_workers();
  std::optional<Inertia> try_delays(const AssemblyTree& tree, View values, const Pivoting& pivoting,
                                    double allowed_overhead, double& seen_overhead);
  std::optional<Inertia> try_to_factor(View values, const PivotRule& rule, double spare_work);
  FactorTally factor_subtrees(const FactorJob& job, double spare_work);
  void forward_subtrees(int threads);

  const Pattern& pattern_;
  Limits& limits_;
  std::vector<bool> zero_diagonal_;
  AssemblyTree plain_;
  std::unique_ptr<AssemblyTree> paired_;
  const AssemblyTree* tree_ = nullptr;
  // The overhead of delays is the work that they add, over the predicted work. These are lower
  // bounds on it for each tree, from earlier factorizations.
  double plain_overhead_ = 0;
  double paired_overhead_ = 0;
  SparseFactors factors_;
  SubtreeFactorizer trunk_;
  Pool<double> trunk_updates_;
  std::deque<Worker> workers_;
  std::vector<FactorTally> tallies_;  // of each subtree
  std::vector<Vector> remainders_;    // each one's forward-solve update of the trunk's rows
  Vector x_;
  Vector work_;
};

}  // namespace weir
