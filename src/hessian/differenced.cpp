#include "hessian/differenced.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "linalg/coloring.h"

namespace weir {
namespace {

// The step for exact derivatives is relative to |x_j|, but to at least this, in the scaled units.
constexpr double least_size = 0.1;

}  // namespace

DifferencedHessian::DifferencedHessian(const Oracles& oracles, const Couplings& couplings)
    : problem_(oracles.problem),
      evaluator_(oracles.evaluator),
      probe_(make_point(oracles.problem)),
      change_(oracles.problem.n()) {
  find_groups(couplings);
  find_readings(couplings);
}

std::unique_ptr<DifferencedHessian> DifferencedHessian::find(const Oracles& oracles,
                                                             const Point& point, int most_probes) {
  const std::optional<Couplings> couplings = find_couplings(oracles, point, most_probes);
  if (!couplings || std::ranges::count(couplings->is_dense, true) > most_probes) return nullptr;
  auto source = std::make_unique<DifferencedHessian>(oracles, *couplings);
  return source->groups_.rows() <= most_probes ? std::move(source) : nullptr;
}

void DifferencedHessian::install(const Oracles& oracles,
                                 std::unique_ptr<DifferencedHessian> source) {
  HessianPlan plan{HessianPlan::Source::differences, HessianPlan::Remainder::none,
                   std::move(source->pattern_)};
  oracles.hessians.adopt(std::move(plan), std::move(source));
}

// Groups the variables that are probed together. A dense variable changes too many entries of the
// gradient to share its probe.
void DifferencedHessian::find_groups(const Couplings& couplings) {
  const int n = problem_.n();
  Pattern sparse{{0}, {}};
  for (int j = 0; j < n; ++j) {
    for (const int i : couplings.pattern.row(j)) {
      if (!couplings.is_dense[i]) sparse.columns.push_back(i);
    }
    sparse.starts.push_back(sparse.nonzeros());
  }
  const Pattern shared = group_columns(sparse, n, problem_.limits());
  groups_.starts = {0};
  for (int k = 0; k < shared.rows(); ++k) {
    for (const int j : shared.row(k)) {
      if (!sparse.row(j).empty()) groups_.columns.push_back(j);
    }
    if (groups_.nonzeros() > groups_.starts.back()) groups_.starts.push_back(groups_.nonzeros());
  }
  for (int j = 0; j < n; ++j) {
    if (!couplings.is_dense[j]) continue;
    groups_.columns.push_back(j);
    groups_.starts.push_back(groups_.nonzeros());
  }
}

void DifferencedHessian::find_readings(const Couplings& couplings) {
  const int n = problem_.n();
  Triplets read;  // (variable that moves, slope that is read)
  std::vector<int> dense;
  for (int i = 0; i < n; ++i) {
    for (const int j : couplings.pattern.row(i)) {
      if (j <= i || couplings.is_dense[j]) read.add(j, i);
    }
    if (!couplings.is_dense[i]) continue;
    dense.push_back(i);
    for (const int j : dense) read.add(j, i);
  }
  std::vector<int> reading_of;
  readings_ = compress(read, n, n, reading_of);
  for (int k = 0; k < read.size(); ++k) {
    if (read.rows[k] < read.columns[k]) std::swap(read.rows[k], read.columns[k]);
  }
  std::vector<int> entry_of;
  pattern_ = compress(read, n, n, entry_of);
  entry_at_.resize(read.size());
  for (int k = 0; k < read.size(); ++k) entry_at_[reading_of[k]] = entry_of[k];
}

// With a positive sign, each variable moves away from its nearer bound. Slopes that are differences
// themselves need a longer step.
void DifferencedHessian::place_probe(const Point& point, std::span<const int> group, double sign) {
  probe_.values = point.values;
  for (const int j : group) {
    const double x = point.values[j];
    const bool is_differenced = problem_.uses_differences();
    const double usual = relative_step(is_differenced ? Formula::wide : Formula::forward);
    const double step =
        std::max(step_share_, usual) * std::max(is_differenced ? 1 : least_size, std::abs(x));
    probe_.values[j] += sign * (problem_.upper()[j] - x >= x - problem_.lower()[j] ? step : -step);
  }
}

bool DifferencedHessian::probe(const Point& point, std::span<const int> group, double sign) {
  place_probe(point, group, sign);
  return evaluator_.probe(probe_);
}

// Sends the probes from this group on, if it begins a batch.
void DifferencedHessian::send_batch(const Point& point, int first) {
  const int batch = evaluator_.probes_per_batch();
  if (batch == 1 || first % batch != 0) return;
  for (int k = first; k < std::min(first + batch, groups_.rows()); ++k) {
    place_probe(point, groups_.row(k), 1);
    evaluator_.announce_probe(probe_);
  }
  evaluator_.send_probes();
}

bool DifferencedHessian::add_to(SparseMatrix& hessian, const Point& point, View multipliers,
                                double objective_weight) {
  const int n = problem_.n();
  for (int k = 0; k < groups_.rows(); ++k) {
    send_batch(point, k);
    if (!probe(point, groups_.row(k), 1) && !probe(point, groups_.row(k), -1)) return false;
    for (int j = 0; j < n; ++j)
      change_[j] = objective_weight * (probe_.gradient[j] - point.gradient[j]);
    add_scaled(probe_.jacobian.values, -1, point.jacobian.values);
    probe_.jacobian.add_transposed_product(multipliers.subspan(n), change_);
    for (const int j : groups_.row(k)) {
      const double step = probe_.values[j] - point.values[j];
      for (int e = readings_.starts[j]; step != 0 && e < readings_.starts[j + 1]; ++e)
        hessian.values[entry_at_[e]] = change_[readings_.columns[e]] / step;
    }
  }
  return true;
}

}  // namespace weir
