// Factors fronts of an assembly tree one after another, as one thread does.
//
// Each front gathers its columns of the matrix and its children's updates, eliminates what it can,
// and leaves an update for its parent. The analysis has fixed where every entry goes. A column
// without a stable pivot is delayed: it joins the parent's front, ahead of that front's own
// columns.
#pragma once

#include "linalg/front.h"
#include "linalg/sparse_factors.h"

namespace weir {

// What all threads of one factorization share.
struct FactorJob {
  const AssemblyTree& tree;
  View values;
  PivotRule rule;
  SparseFactors& factors;
  double* trunk_updates;
};

// The totals over a sequence of fronts.
struct FactorTally {
  Inertia inertia;
  double added_work = 0;  // by delayed columns; infinite if they have made a front nearly dense
};

class SubtreeFactorizer {
 public:
  explicit SubtreeFactorizer(Limits& limits) : limits_(limits), front_(limits) {}

  // Makes room for a front of this many columns, and rows below them.
  void reserve(int columns, int below) { front_.reserve(columns, columns + below); }
  // These two stop once the added work exceeds `spare_work`. The trunk comes after all subtrees,
  // and goes on with the sum of their tallies.
  void factor_subtree(const FactorJob& job, int subtree, double spare_work, FactorTally& tally);
  void factor_trunk(const FactorJob& job, double spare_work, FactorTally& tally);

 private:
  using Block = SparseFactors::Block;

  void begin(const FactorJob& job, int store, double* updates);
  bool factor_front(int front, double* own_updates, double spare_work, FactorTally& tally);
  void factor_leaf(int front, Inertia& inertia);
  void list_columns(int front);
  void assemble_columns(int front);
  void add_delayed_columns(int child, int first, int shift);
  void add_update(int child, int first_column, int end_column, auto column_at);
  void finish_update(int front, double* update);
  void store(int front, int pivots);

  Limits& limits_;
  Front front_;
  Pool<double> subtree_updates_;
  const FactorJob* job_ = nullptr;
  const AssemblyTree* tree_ = nullptr;
  SparseFactors* factors_ = nullptr;
  SparseFactors::Store* store_ = nullptr;
  int store_index_ = 0;
  double* updates_ = nullptr;  // the workspace that holds the children's update matrices
};

}  // namespace weir
