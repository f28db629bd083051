// The sparse back end: the multifrontal LDL' factorization of Duff and Reid.
//
// Delaying a column without a stable pivot is accurate, and cheap while such columns are few. Once
// delays have swollen the work, there are two ways out. A second analysis pairs each row that has a
// zero diagonal with a neighbour, which avoids most delays at the price of more fill. Or those
// pivots are perturbed, which keeps the predicted fill and leaves the error to the caller's
// iterative refinement. Pairs come first where fronts are small, since solves then cost as much as
// the factorization; and they are all that is left where the caller forbids perturbation.
//
// The subtrees of the analysis are factored and solved on as many threads as the options allow. No
// sum depends on which thread makes it, so the results have the same bits for any count.
#pragma once

#include <deque>
#include <optional>

#include "linalg/subtree_factorizer.h"

namespace weir {

class Multifrontal final : public SymmetricBackEnd {
 public:
  Multifrontal(const Pattern& pattern, const std::vector<bool>& zero_diagonal, Limits& limits);

  void reset() override { plain_swelling_ = paired_swelling_ = 0; }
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
  int hire_workers();
  std::optional<Inertia> try_delays(const AssemblyTree& tree, View values, const Pivoting& pivoting,
                                    double allowed_swelling, double& seen_swelling);
  std::optional<Inertia> try_to_factor(View values, const PivotRule& rule, double spare_work);
  FactorTally factor_subtrees(const FactorJob& job, double spare_work);
  void forward_subtrees(int threads);

  const Pattern& pattern_;
  Limits& limits_;
  std::vector<bool> zero_diagonal_;
  AssemblyTree plain_;
  std::unique_ptr<AssemblyTree> paired_;
  const AssemblyTree* tree_ = nullptr;
  // The shares that delays have been seen to add to the work, at least.
  double plain_swelling_ = 0;
  double paired_swelling_ = 0;
  SparseFactors factors_;
  SubtreeFactorizer trunk_;
  Pool<double> trunk_updates_;
  std::deque<Worker> workers_;
  std::vector<FactorTally> tallies_;  // of each subtree
  std::vector<Vector> remainders_;    // what each one's forward solve takes from the trunk's rows
  Vector x_;
  Vector work_;
};

}  // namespace weir
