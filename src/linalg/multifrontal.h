// The sparse back end: the multifrontal LDL' factorization of Duff and Reid, with delayed pivots.
//
// Each front gathers its columns of the matrix and its children's updates, eliminates what it can,
// and leaves an update for its parent on a stack. Columns that found no stable pivot lead that
// update, and lead the parent's front too, so that every update keeps its order in its parent.
//
// Pairing the rows that have a zero diagonal avoids most delays, but costs fill where there are
// few. So it is a second analysis, which is made only once delays have swollen the fronts.
#pragma once

#include <optional>

#include "linalg/assembly_tree.h"
#include "linalg/front.h"

namespace weir {

class Multifrontal final : public SymmetricBackEnd {
 public:
  Multifrontal(const Pattern& pattern, const std::vector<bool>& zero_diagonal, Limits& limits);

  void reset() override { tree_ = &plain_; }
  Inertia factor(View values, const Pivoting& pivoting) override;
  void solve(Span x) override;

 private:
  // A front's share of the factors, or the update that it leaves. Both are packed by columns.
  struct Block {
    size_t first_index;
    size_t first_value;
    int size;
    int leading;  // the pivots, or the delayed columns
  };

  // A stack that keeps its memory, and does not clear what it grows by.
  struct Pool {
    Span push(size_t count);
    Vector values;
    size_t top = 0;
  };

  std::optional<Inertia> try_to_factor(View values, const Pivoting& pivoting);
  int list_front(int front);
  void assemble(int front, View values);
  void add_update(const Block& update);
  void store(int pivots, int fully_summed);
  void forward(const Block& block);
  void backward(const Block& block);

  const Pattern& pattern_;
  Limits& limits_;
  std::vector<bool> zero_diagonal_;
  AssemblyTree plain_;
  std::unique_ptr<AssemblyTree> paired_;
  const AssemblyTree* tree_ = &plain_;
  Front front_;
  std::vector<int> place_;  // of each column in the present front
  std::vector<int> indices_;
  Pool factors_;
  std::vector<Block> blocks_;
  Pool stack_;
  std::vector<Block> updates_;
  std::vector<int> update_places_;
  struct Pair {
    int first;
    int second;
    double coupling;
  };
  std::vector<Pair> pairs_;
  Vector inverse_diagonal_;
  Vector x_;
  Vector work_;
};

}  // namespace weir
