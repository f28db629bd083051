// The sparse back end: the multifrontal LDL' factorization of Duff and Reid.
//
// Each front gathers its columns of the matrix and its children's updates, eliminates what it can,
// and leaves an update for its parent. The analysis has fixed where every entry goes.
//
// A column without a stable pivot is delayed: it joins the parent's front, ahead of that front's
// own columns. That is accurate, and cheap while such columns are few. Once delays have swollen the
// work, those pivots are perturbed instead, which keeps the predicted fill and leaves the error to
// the caller's iterative refinement. Where the caller forbids that, a second analysis pairs each
// row that has a zero diagonal with a neighbour, which avoids most delays at the price of more
// fill.
#pragma once

#include <optional>

#include "linalg/front.h"
#include "linalg/sparse_factors.h"

namespace weir {

class Multifrontal final : public SymmetricBackEnd {
 public:
  Multifrontal(const Pattern& pattern, const std::vector<bool>& zero_diagonal, Limits& limits);

  void reset() override { swelling_ = Swelling::none; }
  Inertia factor(View values, const Pivoting& pivoting) override;
  void solve(Span x) override;

 private:
  // How far delays have been seen to swell the work on the first analysis.
  enum class Swelling { none, marked, severe };
  using Block = SparseFactors::Block;

  void use_tree(const AssemblyTree& tree);
  std::optional<Inertia> try_to_factor(View values, const PivotRule& rule, double spare_work);
  void factor_leaf(int front, View values, const PivotRule& rule, Inertia& inertia);
  void list_columns(int front);
  void assemble_columns(int front, View values);
  void add_delayed_columns(int child, int first, int shift);
  void add_update(int child, int first_column, int end_column, auto column_at);
  void finish_update(int front);
  void store(int front, int pivots);

  const Pattern& pattern_;
  Limits& limits_;
  std::vector<bool> zero_diagonal_;
  AssemblyTree plain_;
  std::unique_ptr<AssemblyTree> paired_;
  const AssemblyTree* tree_ = &plain_;
  Swelling swelling_ = Swelling::none;
  Front front_;
  SparseFactors factors_;
  Pool<double> updates_;
  Vector x_;
  Vector work_;
};

}  // namespace weir
