#include "hessian/pattern_search.h"

#include <algorithm>
#include <bit>
#include <span>
#include <utility>

#include "linalg/coloring.h"
#include "problem/perturb.h"

namespace weir {
namespace {

// The search starts from a point that is perturbed by this share, since a variable at zero would
// hide the couplings of the products that it is in.
constexpr double origin_share = 1e-2;
// A variable that depends on more blocks than this is dense.
constexpr int most_blocks = 48;
// Blocks are coupled more widely than their variables, and may take this many times the probes.
constexpr int block_probes_factor = 2;

class PatternSearch {
 public:
  PatternSearch(const Oracles& oracles, const Point& point)
      : problem_(oracles.problem),
        evaluator_(oracles.evaluator),
        origin_(point),
        probe_(point),
        has_changed_(oracles.problem.n()),
        is_dense_(oracles.problem.n()) {
    perturb(oracles.problem.lower(), oracles.problem.upper(), origin_share, first_mixed_seed,
            origin_.x());
    if (!oracles.evaluator.probe(origin_)) origin_ = point;
    moved_.assign(origin_.x().begin(), origin_.x().end());
    perturb(oracles.problem.lower(), oracles.problem.upper(), derivative_probe_share,
            first_mixed_seed + 1, moved_);
  }

  std::optional<Couplings> run(int most_probes) {
    const int n = problem_.n();
    int shift = static_cast<int>(std::bit_width(static_cast<unsigned>(n - 1)));
    const int whole = 0;
    probe({&whole, 1}, 0, shift);
    for (int i = 0; i < n; ++i) {
      if (has_changed_[i]) found_.add(whole, i);
    }
    for (; shift > 0; --shift) {
      const Pattern dependants = take_found(((n - 1) >> shift) + 1);
      const Pattern groups = group_columns(dependants, n, problem_.limits());
      if (groups.rows() / block_probes_factor > most_probes || dense_count_ > most_probes)
        return std::nullopt;
      for (int k = 0; k < groups.rows(); ++k) halve(groups.row(k), dependants, shift - 1);
    }
    return symmetrized(take_found(n));
  }

 private:
  // Moves one half of each block, and notes the variables whose slopes change. The halves have
  // 2^shift variables. After a failure, all may have changed.
  void probe(std::span<const int> blocks, int half, int shift) {
    probe_.values = origin_.values;
    for (const int block : blocks) {
      const long first = (2L * block + half) << shift;
      for (long j = first; j < std::min<long>(first + (1L << shift), problem_.n()); ++j)
        probe_.values[j] = moved_[j];
    }
    const bool has_failed = !evaluator_.probe(probe_);
    for (int j = 0; j < problem_.n(); ++j)
      has_changed_[j] = has_failed || probe_.gradient[j] != origin_.gradient[j];
    const double* before = origin_.jacobian.values.data();
    probe_.jacobian.for_each([&](int, int j, double value) {
      if (value != *before++) has_changed_[j] = true;
    });
  }

  void halve(std::span<const int> blocks, const Pattern& dependants, int shift) {
    const auto has_dependants = [&](int block) { return !dependants.row(block).empty(); };
    if (std::ranges::none_of(blocks, has_dependants)) return;
    for (const int half : {0, 1}) {
      probe(blocks, half, shift);
      for (const int block : blocks) {
        if ((2L * block + half) << shift >= problem_.n()) continue;
        for (const int i : dependants.row(block)) {
          if (has_changed_[i]) found_.add(2 * block + half, i);
        }
      }
    }
  }

  // Row b of the result lists the variables that depend on block b, and are not dense.
  Pattern take_found(int blocks) {
    std::vector<int> counts(problem_.n());
    for (const int i : found_.columns) {
      if (++counts[i] != most_blocks + 1) continue;
      is_dense_[i] = true;
      ++dense_count_;
    }
    for (int k = 0; k < found_.size(); ++k) {
      if (is_dense_[found_.columns[k]]) found_.rows[k] = -1;
    }
    return compress(std::exchange(found_, {}), blocks, problem_.n(), counts);
  }

  Couplings symmetrized(const Pattern& dependants) const {
    Triplets both;
    for (int j = 0; j < problem_.n(); ++j) {
      for (const int i : dependants.row(j)) {
        both.add(i, j);
        if (!is_dense_[j]) both.add(j, i);
      }
    }
    std::vector<int> unused;
    return {compress(both, problem_.n(), problem_.n(), unused), is_dense_};
  }

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  Point origin_;
  Point probe_;
  Vector moved_;
  std::vector<bool> has_changed_;
  std::vector<bool> is_dense_;
  int dense_count_ = 0;
  Triplets found_;  // (block, variable that depends on it)
};

}  // namespace

std::optional<Couplings> find_couplings(const Oracles& oracles, const Point& point,
                                        int most_probes) {
  return PatternSearch(oracles, point).run(most_probes);
}

}  // namespace weir
