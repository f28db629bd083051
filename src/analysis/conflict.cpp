#include "analysis/conflict.h"

#include <numeric>
#include <utility>

#include "analysis/basic_weights.h"

namespace weir {
namespace {

// A weight counts as zero below this share of the largest, and a sum below this share of its terms.
constexpr double negligible_weight_share = 1e-6;
// A row or variable is on a bound within this share of max(1, |value|), in the scaled units.
constexpr double on_bound_share = 1e-4;
// The minimum is not exact, so an entry of J'y may keep this share of its terms.
constexpr double balanced_share = 1e-3;
// Entries that keep more, as where a gradient vanishes, may close this share of the gap when each
// variable moves by max(1, |x_j|).
constexpr double closable_gap_share = 1e-2;
// The search for a vertex may take as much work as the solve has, or this much if that is more.
constexpr double least_vertex_work = 1e8;
// Its dense matrix may have this many entries.
constexpr double most_vertex_entries = 4e6;

// Weights y of the scaled rows, with what follows from them.
struct Certificate {
  Vector weights;  // stacked (z, y)
  Vector slopes;   // J'y
  Vector terms;    // |J|'|y|
  double gap = 0;
  bool holds = false;
};

class ConflictReducer {
 public:
  ConflictReducer(const ScaledProblem& problem, const Point& point, View multipliers)
      : problem_(problem), point_(point), n_(problem.n()), best_(certify(multipliers)) {}

  const Vector& weights() const { return best_.weights; }

  void reduce() {
    consider(without_negligible_rows());
    if (!best_.holds) return;
    consider(smallest_group());
    consider(vertex());
    consider(without_negligible_rows());
  }

 private:
  // How far index k lies beyond the bound that a weight of this sign belongs to.
  double overshoot(int k, double weight) const {
    return weight > 0 ? point_.values[k] - problem_.upper()[k]
                      : problem_.lower()[k] - point_.values[k];
  }
  double size(int k) const { return std::max(1.0, std::abs(point_.values[k])); }
  bool reaches_bound(int k, double weight) const {
    return overshoot(k, weight) >= -on_bound_share * size(k);
  }
  // The part of the gap that is due to row k, or 0 if the row is met within tol.
  double gap_of(int k, double weight) const {
    const double terms = point_.jacobian.row(k - n_).absolute_dot(point_.x());
    const double violation = overshoot(k, weight);
    return violation > problem_.options().tol * terms ? std::abs(weight) * violation : 0;
  }

  Certificate certify(View weights) const;
  void consider(View weights) {
    if (Certificate next = certify(weights); next.holds) best_ = std::move(next);
  }
  Vector without_negligible_rows() const;
  Vector smallest_group() const;
  Vector vertex() const;
  Vector column_of(int k, const std::vector<int>& place, int height) const;

  const ScaledProblem& problem_;
  const Point& point_;
  int n_;
  Certificate best_;
};

// Reads only the weights of rows that reach their bounds. A variable on a bound gets z = -J'y.
Certificate ConflictReducer::certify(View weights) const {
  Certificate result{.weights = Vector(problem_.size()), .slopes = Vector(n_), .terms = Vector(n_)};
  for (int k = n_; k < problem_.size(); ++k) {
    if (weights[k] == 0 || !reaches_bound(k, weights[k])) continue;
    result.weights[k] = weights[k];
    result.gap += gap_of(k, weights[k]);
  }
  point_.jacobian.for_each([&](int i, int j, double value) {
    result.slopes[j] += value * result.weights[n_ + i];
    result.terms[j] += std::abs(value * result.weights[n_ + i]);
  });
  double closable = 0;
  for (int j = 0; j < n_; ++j) {
    const double slope = std::abs(result.slopes[j]);
    if (slope <= negligible_weight_share * result.terms[j]) continue;
    if (reaches_bound(j, -result.slopes[j])) {
      result.weights[j] = -result.slopes[j];
    } else if (slope > balanced_share * result.terms[j]) {
      closable += slope * size(j);
    }
  }
  result.holds = closable < closable_gap_share * result.gap;
  return result;
}

Vector ConflictReducer::without_negligible_rows() const {
  Vector weights = best_.weights;
  const Span rows = Span(weights).subspan(n_);
  const double negligible = negligible_weight_share * max_norm(rows);
  for (double& weight : rows) weight = std::abs(weight) > negligible ? weight : 0;
  return weights;
}

// Of equally small groups, the one with the largest gap is taken.
Vector ConflictReducer::smallest_group() const {
  Vector weights = best_.weights;
  std::vector<int> parent(problem_.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto group_of = [&](int k) {
    while (parent[k] != k) k = parent[k] = parent[parent[k]];
    return k;
  };
  point_.jacobian.for_each([&](int i, int j, double value) {
    if (value * weights[n_ + i] == 0) return;
    const int group = group_of(n_ + i);
    parent[group_of(j)] = group;
  });
  std::vector<int> members(problem_.size());
  Vector gaps(problem_.size());
  for (int k = 0; k < problem_.size(); ++k) {
    if (weights[k] == 0) continue;
    ++members[group_of(k)];
    if (k >= n_) gaps[group_of(k)] += gap_of(k, weights[k]);
  }
  const double negligible_gap = negligible_weight_share * max_norm(gaps);
  const auto rank = [&](int k) { return std::pair(members[k], -gaps[k]); };
  int chosen = -1;
  for (int k = 0; k < problem_.size(); ++k) {
    if (gaps[k] > negligible_gap && (chosen < 0 || rank(k) < rank(chosen))) chosen = k;
  }
  for (int k = 0; k < problem_.size(); ++k) {
    if (group_of(k) != chosen) weights[k] = 0;
  }
  return weights;
}

// Member k's share of each equation J'y + z = 0, and last of the gap. What is left of an equation
// is taken out of its terms in proportion, so that the columns balance exactly.
Vector ConflictReducer::column_of(int k, const std::vector<int>& place, int height) const {
  Vector column(height);
  const double weight = best_.weights[k];
  if (k < n_) {
    column[place[k]] = weight / best_.terms[k];
    return column;
  }
  const SparseRow row = point_.jacobian.row(k - n_);
  for (int e = 0; e < row.size(); ++e) {
    const int j = row.columns[e];
    if (best_.terms[j] == 0) continue;
    const double share = weight * row.values[e] / best_.terms[j];
    const double left = (best_.slopes[j] + best_.weights[j]) / best_.terms[j];
    column[place[j]] = share - std::abs(share) * left;
  }
  column.back() = gap_of(k, weight) / best_.gap;
  return column;
}

// Bounds come first, since they are the likeliest to complete a short conflict.
Vector ConflictReducer::vertex() const {
  Vector weights = best_.weights;
  std::vector<int> members;
  for (int k = 0; k < problem_.size(); ++k) {
    if (weights[k] != 0) members.push_back(k);
  }
  std::vector<int> place(n_);
  int equations = 0;
  for (int j = 0; j < n_; ++j) {
    if (best_.terms[j] > 0) place[j] = equations++;
  }
  const int height = equations + 1;
  const double entries = static_cast<double>(height) * length(members);
  Limits& limits = problem_.limits();
  if (entries > most_vertex_entries ||
      entries * std::min(height, length(members)) > std::max(limits.work(), least_vertex_work))
    return weights;

  std::vector<Vector> columns;
  columns.reserve(members.size());
  for (const int k : members) columns.push_back(column_of(k, place, height));
  const Vector factors = basic_weights(std::move(columns), limits);
  for (int c = 0; c < length(members); ++c) weights[members[c]] *= factors[c];
  return weights;
}

// Undoes the scaling and the presolve, as for multipliers. The point's gradient must be zero.
Vector in_callers_terms(const ScaledProblem& problem, const Point& point, View weights) {
  Solution unfolded;
  unfolded.assign(problem, point, weights);
  Vector result = std::move(unfolded.multipliers);
  const std::vector<int>& fixed = problem.structure().fixed;
  Vector terms(fixed.size());
  point.fixed_jacobian.for_each([&](int i, int j, double value) {
    terms[j] += std::abs(value * result[problem.stated().n + i]);
  });
  for (int j = 0; j < length(fixed); ++j) {
    if (std::abs(result[fixed[j]]) <= negligible_weight_share * terms[j]) result[fixed[j]] = 0;
  }
  return result;
}

}  // namespace

Vector find_conflict(Evaluator& evaluator, const Solution& minimum) {
  const ScaledProblem& problem = evaluator.problem();
  Vector weights = minimum.multipliers;
  Point point = make_point(problem);
  problem.load(minimum.values, point.x());
  try {
    if (evaluator.evaluate_rows(point)) {
      // A derivative by a fixed variable need not exist.
      for (double& value : point.fixed_jacobian.values) value = std::isfinite(value) ? value : 0;
      Vector multipliers(problem.size());
      evaluator.load_multipliers(minimum.multipliers, multipliers);
      ConflictReducer reducer(problem, point, multipliers);
      reducer.reduce();
      weights = in_callers_terms(problem, point, reducer.weights());
    }
  } catch (const Interruption&) {
    // The multipliers are a certificate too, if a larger one.
  }
  if (minimum.objective_scaling < 0) scale(weights, -1);
  return weights;
}

}  // namespace weir
