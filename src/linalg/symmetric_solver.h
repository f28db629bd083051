// Solves sparse symmetric indefinite systems, and gives their inertia.
//
// Two back ends choose their pivots by value, and serve any matrix: LAPACK for a dense one, and the
// multifrontal method. Two faster ones have a fixed order of pivots, and serve a KKT matrix whose
// pattern suits them: a Riccati recursion for stages, and a schedule for small fronts. Their
// factors may be inaccurate, so a caller that allows them must check its residuals.
#pragma once

#include <limits>
#include <memory>

#include "core/limits.h"
#include "linalg/ordering.h"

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
  // Whether the order of the pivots was fixed in advance.
  bool has_fixed_order = false;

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
  // Whether a back end with a fixed order may be used.
  bool may_fix_order = false;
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

  // The pattern is a lower triangle with its whole diagonal. It is analysed once for each back end
  // that is used, with a hint of the rows whose diagonal will be zero.
  SymmetricSolver(const Pattern& pattern, Limits& limits,
                  const std::vector<bool>& zero_diagonal = {},
                  Storage storage = Storage::automatic);

  void reset();
  // These make now what factor() would otherwise make when it first needs it: the first choice of
  // back end for a KKT matrix with so many variables, and the one that chooses its pivots.
  void prepare(int variables);
  void prepare_pivoting() { pivoting_back_end(); }
  // The values must stay as they are for as long as the factors are used.
  Inertia factor(View values, const Pivoting& pivoting = {});
  // Overwrites the right-hand side. Meaningful only if the inertia had no zero.
  void solve(Span x);

 private:
  void choose_fixed_order(int variables);
  SymmetricBackEnd& pivoting_back_end();
  const Ordering& ordering();
  void equilibrate(View values, const Pivoting& pivoting);

  const Pattern& pattern_;
  Limits& limits_;
  std::vector<bool> zero_diagonal_;
  bool is_dense_;
  Ordering ordering_;  // until the multifrontal method has taken it
  bool has_sought_fixed_order_ = false;
  std::unique_ptr<SymmetricBackEnd> riccati_;
  std::unique_ptr<SymmetricBackEnd> schedule_;
  std::unique_ptr<SymmetricBackEnd> pivoting_;
  SymmetricBackEnd* factored_ = nullptr;  // the one that holds the factors
  Vector factors_;
  Vector scaled_;
};

}  // namespace weir
