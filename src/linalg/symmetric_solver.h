// Solves sparse symmetric indefinite systems, and gives their inertia. The matrix is equilibrated,
// and then factored by one of two back ends.
#pragma once

#include <limits>
#include <memory>

#include "core/limits.h"
#include "linalg/sparse.h"

namespace weir {

// The numbers of negative and of zero eigenvalues.
struct Inertia {
  int negative = 0;
  int zero = 0;
  // Whether the factorization gave up, because delayed pivots would have made the factors dense.
  // The counts then mean nothing; more regularization helps.
  bool abandoned = false;
  // The pivots that were perturbed. The counts above, and solves, are of the perturbed matrix.
  int perturbed = 0;

  bool operator==(const Inertia& other) const {
    return negative == other.negative && zero == other.zero && abandoned == other.abandoned;
  }
};

// All sizes are relative to the equilibrated matrix, whose largest entries are near 1.
struct Pivoting {
  double threshold = 0.01;  // entries of L stay below its reciprocal
  double zero = 1e-11;      // a pivot column within this is zero
  // The factorization may stop, and be of no use, once it has more negative eigenvalues than this.
  int most_negative = std::numeric_limits<int>::max();
  // Pivots are expected to be positive before this index, and negative from it on.
  int first_negative = std::numeric_limits<int>::max();
  double shift = 0;  // added to each diagonal entry, with the expected sign
  // Whether unstable pivots may be replaced by ones of the expected sign, if that saves much work.
  bool may_perturb = false;
};

class SymmetricBackEnd {
 public:
  virtual ~SymmetricBackEnd() = default;
  // Forgets the strategy chosen for earlier matrices, so that a solve can be repeated bit for bit.
  virtual void reset() {}
  // `values` are those of the pattern that the back end was made for.
  virtual Inertia factor(View values, const Pivoting& pivoting) = 0;
  virtual void solve(Span x) = 0;
};

class SymmetricSolver {
 public:
  enum class Storage { automatic, dense, sparse };

  // The pattern is a lower triangle with its whole diagonal. It is analysed once, here, with a hint
  // of the rows whose diagonal will be zero.
  SymmetricSolver(const Pattern& pattern, Limits& limits,
                  const std::vector<bool>& zero_diagonal = {},
                  Storage storage = Storage::automatic);

  void reset() { back_end_->reset(); }
  Inertia factor(View values, const Pivoting& pivoting = {});
  // Overwrites the right-hand side. Meaningful only if the inertia had no zero.
  void solve(Span x);

 private:
  void equilibrate(View values, const Pivoting& pivoting);

  const Pattern& pattern_;
  Limits& limits_;
  std::unique_ptr<SymmetricBackEnd> back_end_;
  Vector factors_;
  Vector scaled_;
};

}  // namespace weir
