#include "hessian/partition.h"

#include <algorithm>
#include <cstdint>
#include <memory>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "hessian/gauss_newton.h"
#include "problem/perturb.h"

namespace weir {
namespace {

// Each of these probes moves about half of the variables, and finds a coupled pair with even odds.
constexpr int separability_probes = 4;

constexpr int largest_element = 100;  // in variables
// A residual with more variables than this is left out of the Gauss-Newton matrix.
constexpr int longest_residual = 1000;
// The elements, and likewise the blocks of J'J, may have this many entries in all for each Jacobian
// entry and each variable.
constexpr double entries_per_slope = 20;
// That budget is never below this many entries.
constexpr double least_entries = 4e6;
// With up to this many variables, J'J is affordable even if it is dense.
constexpr int largest_dense_fit = 2000;

// A pseudo-random bit, from a multiplicative hash of j, whose high bits are the best mixed.
bool is_moved_by(int probe, int j) {
  constexpr std::uint64_t hash_multiplier = 0x9e3779b97f4a7c15;
  constexpr int first_bit = 40;
  const std::uint64_t hash = (j + 1) * hash_multiplier;
  return ((hash ^ hash >> first_bit / 2) * hash_multiplier >> (first_bit + probe) & 1) != 0;
}

// The largest size, up to `most`, such that all blocks of at most that size fit the budget.
int largest_affordable(const Pattern& blocks, int most, double budget) {
  Vector entries(most + 1);
  for (int k = 0; k < blocks.rows(); ++k) {
    const int size = length(blocks.row(k));
    if (size <= most) entries[size] += size * (size + 1) / 2.0;
  }
  for (int size = 1; size <= most; ++size) {
    budget -= entries[size];
    if (budget < 0) return size - 1;
  }
  return most;
}

void append_row(Pattern& pattern, std::span<const int> columns) {
  pattern.columns.insert(pattern.columns.end(), columns.begin(), columns.end());
  pattern.starts.push_back(pattern.nonzeros());
}

class Partitioner {
 public:
  Partitioner(const Oracles& oracles, const Point& point)
      : problem_(oracles.problem),
        evaluator_(oracles.evaluator),
        hessians_(oracles.hessians),
        point_(point),
        probe_(point),
        all_variables_(oracles.problem.n()) {
    std::iota(all_variables_.begin(), all_variables_.end(), 0);
  }

  void adopt() {
    const bool is_fit = problem_.stated().is_fit();
    const bool has_probed = !is_fit && probe([](int) { return true; });
    if (!is_fit && !has_probed) return;
    find_nonlinear_variables(has_probed);
    const double slopes = length(point_.jacobian.values) + length(point_.residual_jacobian.values);
    const double budget = std::max(least_entries, entries_per_slope * (slopes + problem_.n()));
    largest_element_ = largest_affordable(nonlinear_variables_, largest_element, budget);
    longest_residual_ = largest_affordable(*point_.residual_jacobian.pattern, longest_residual,
                                           problem_.n() <= largest_dense_fit ? infinity : budget);
    is_separable_.assign(nonlinear_variables_.rows(), has_probed);
    if (has_probed) test_separability();

    plan_.remainder = HessianPlan::Remainder::none;
    for (int function = 0; function < nonlinear_variables_.rows(); ++function) place(function);
    plan_.pattern = pattern_of_cliques(cliques_, problem_.n(), problem_.limits());
    if (is_fit) plan_.source = HessianPlan::Source::gauss_newton;
    hessians_.adopt(std::move(plan_),
                    is_fit ? std::make_unique<GaussNewton>(problem_, longest_residual_) : nullptr);
  }

 private:
  SparseRow slopes(const Point& point, int function) const {
    return function == point.objective_function() ? SparseRow{all_variables_, point.gradient}
                                                  : point.slopes(function);
  }

  bool probe(auto moves) {
    probe_.values = point_.values;
    perturb(problem_.lower(), problem_.upper(), derivative_probe_share, first_mixed_seed,
            probe_.x());
    for (int j = 0; j < problem_.n(); ++j) {
      if (!moves(j)) probe_.values[j] = point_.values[j];
    }
    return evaluator_.probe(probe_);
  }

  // Without a probe, a function may be nonlinear in all of its variables, unless it is declared
  // linear.
  void find_nonlinear_variables(bool has_probed) {
    const int functions = point_.objective_function() + (problem_.stated().is_fit() ? 0 : 1);
    for (int function = 0; function < functions; ++function) {
      const SparseRow before = slopes(point_, function);
      const View after = slopes(probe_, function).values;
      const bool is_linear = function < problem_.m() &&
                             problem_.linear_rows().contains(problem_.structure().rows[function]);
      for (int e = 0; e < before.size() && !is_linear; ++e) {
        if (!has_probed || before.values[e] != after[e])
          nonlinear_variables_.columns.push_back(before.columns[e]);
      }
      nonlinear_variables_.starts.push_back(nonlinear_variables_.nonzeros());
    }
  }

  // In a separable function, a slope changes only when its own variable moves.
  void test_separability() {
    for (int round = 0; round < separability_probes; ++round) {
      bool is_needed = false;
      for (int function = 0; function < nonlinear_variables_.rows(); ++function)
        is_needed = is_needed || (is_separable_[function] && is_large(function));
      if (!is_needed) return;
      const bool has_answer = probe([&](int j) { return is_moved_by(round, j); });
      for (int function = 0; function < nonlinear_variables_.rows(); ++function) {
        const SparseRow before = slopes(point_, function);
        const View after = slopes(probe_, function).values;
        for (int e = 0; e < before.size() && is_separable_[function]; ++e) {
          is_separable_[function] =
              has_answer && (before.values[e] == after[e] || is_moved_by(round, before.columns[e]));
        }
      }
    }
  }

  bool is_large(int function) const {
    return length(nonlinear_variables_.row(function)) > largest_element_;
  }

  void place(int function) {
    const std::span<const int> members = nonlinear_variables_.row(function);
    const bool is_residual = problem_.stated().is_fit() && function >= problem_.m();
    if (members.empty()) return;
    if (is_residual && length(members) > longest_residual_) return add_to_remainder(function);
    if (!is_large(function)) return add_element(function, members);
    if (is_residual) return append_row(cliques_, members);
    if (!is_separable_[function]) return add_to_remainder(function);
    for (const int& j : slopes(point_, function).columns) add_element(function, {&j, 1});
  }

  void add_element(int function, std::span<const int> members) {
    append_row(plan_.elements, members);
    append_row(cliques_, members);
    plan_.element_functions.push_back(function);
  }

  void add_to_remainder(int function) {
    plan_.remainder = HessianPlan::Remainder::listed;
    plan_.remainder_functions.push_back(function);
    plan_.remainder_variables.resize(problem_.n());
    for (const int j : nonlinear_variables_.row(function)) plan_.remainder_variables[j] = 1;
  }

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  SecondDerivatives& hessians_;
  const Point& point_;
  Point probe_;
  std::vector<int> all_variables_;
  Pattern nonlinear_variables_ = {{0}, {}};  // row f lists those of function f
  std::vector<bool> is_separable_;
  int largest_element_ = 0;
  int longest_residual_ = 0;
  Pattern cliques_ = {{0}, {}};
  HessianPlan plan_;
};

}  // namespace

void adopt_partition(const Oracles& oracles, const Point& point) {
  Partitioner(oracles, point).adopt();
}

}  // namespace weir
