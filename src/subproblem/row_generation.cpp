#include "subproblem/row_generation.h"

#include <functional>
#include <limits>

namespace weir {
namespace {

// Row generation pays only with at least this many rows, in all and per variable.
constexpr int fewest_rows = 1000;
constexpr int fewest_rows_per_variable = 20;
// The groups are dense rows, which cost too much with more variables than this.
constexpr int most_variables = 1000;
// A round includes up to this * (n + 1) rows.
constexpr int rows_per_variable = 4;
// A round splits about this * (n + 1) groups.
constexpr int splits_per_variable = 1;
// The small problem may underestimate the violation by this share of the step's decrease of it.
constexpr double underestimate_share = 0.05;
// That is allowed only if the small problem itself has more than this share of the violation.
// Otherwise all rows may yet be feasible, and the violation must be exact.
constexpr double certain_share = 0.01;

}  // namespace

bool RowGeneration::pays(int variables, int rows) {
  return variables <= most_variables &&
         rows >= std::max(fewest_rows, fewest_rows_per_variable * variables);
}

void RowGeneration::begin(const Linearization& model, bool elastic, const QpSolution& solution) {
  model_ = &model;
  elastic_ = elastic;
  const int n = model.n;
  group_of_.assign(2 * (model.size() - n), left_out);
  beyond_.resize(group_of_.size());
  groups_.clear();
  included_.clear();
  part_.places.assign(solution.places.begin(), solution.places.begin() + n);
  first_violation_ = model.violation();
  for (int k = n; k < model.size(); ++k) {
    if (is_active(solution.places[k]) && length(included_) < rows_per_variable * (n + 1))
      include(k - n, solution.places[k]);
  }
  part_.step = solution.step;
  measure(part_.step);
  refine();
}

void RowGeneration::include(int i, Place place) {
  part_.places.resize(model_->n + included_.size());
  part_.places.push_back(place);
  included_.push_back(i);
  group_of_[2 * i] = group_of_[2 * i + 1] = included;
}

bool RowGeneration::is_violated(int side) const {
  const int k = model_->n + side / 2;
  return beyond_[side] > model_->value_error(k, step_error_);
}

RowGeneration::Fit RowGeneration::measure(View step) {
  const Linearization& model = *model_;
  limits_.checkpoint(model.search_work());
  step_error_ = qp_step_accuracy * max_norm(step);
  std::ranges::fill(groups_, Balance());
  double violation = 0;
  double underestimate = 0;
  bool violates_hard_rows = false;
  for (int k = model.n, side = 0; k < model.size(); ++k) {
    const double value = model.normal(k).dot(step);
    for (const double beyond : {model.lower[k] - value, value - model.upper[k]}) {
      beyond_[side] = beyond;
      const bool violated = is_violated(side);
      if (violated) violation += beyond;
      if (const int group = group_of_[side]; group >= 0) {
        (violated ? groups_[group].beyond : groups_[group].within) += std::abs(beyond);
        ++groups_[group].members;
      } else if (violated && group == left_out) {
        underestimate += beyond;
        violates_hard_rows = violates_hard_rows || is_hard(side);
      }
      ++side;
    }
  }
  if (violates_hard_rows) return Fit::violates_hard_rows;
  for (const Balance& group : groups_) underestimate += group.error();
  const bool stays_violated = violation - underestimate > certain_share * violation;
  const double decrease = stays_violated ? first_violation_ - violation : 0;
  return underestimate <= underestimate_share * std::max(decrease, 0.0) ? Fit::good : Fit::rough;
}

// The violated members of the groups with the largest errors form new groups, as do the violated
// rows that were left out.
void RowGeneration::refine() {
  include_most_violated();
  if (!elastic_) return;
  errors_.clear();
  for (const Balance& group : groups_) errors_.push_back(group.error());
  const int splits = splits_per_variable * (model_->n + 1);
  double least_error = 0;
  if (length(errors_) > splits) {
    std::ranges::nth_element(errors_, errors_.begin() + splits, std::greater());
    least_error = errors_[splits];
  }
  new_groups_.assign(groups_.size() + 1, left_out);
  for (int side = 0; side < length(group_of_); ++side) {
    const int group = group_of_[side];
    if (group == included || !is_violated(side) || is_hard(side)) continue;
    if (group >= 0 && (groups_[group].error() == 0 || groups_[group].error() < least_error))
      continue;
    int& target = new_groups_[group - left_out];
    if (target == left_out) {
      target = length(groups_);
      groups_.push_back({.beyond = 1});
    }
    group_of_[side] = target;
  }
  for (int group = 0; group + 1 < length(new_groups_); ++group) {
    if (new_groups_[group - left_out] != left_out) groups_[group].beyond = 0;
  }
}

// Neighbouring rows tend to be alike, as on a grid, so take only the most violated of each stretch.
void RowGeneration::include_most_violated() {
  const int sides = length(group_of_);
  const int stretch = sides / (rows_per_variable * (model_->n + 1)) + 1;
  for (int first = 0; first < sides; first += stretch) {
    int worst = -1;
    double largest = 0;
    for (int side = first; side < std::min(first + stretch, sides); ++side) {
      if (group_of_[side] != left_out || !is_violated(side)) continue;
      const double slope = model_->slopes[model_->n + side / 2];
      if (beyond_[side] <= largest * slope) continue;
      largest = beyond_[side] / std::max(slope, std::numeric_limits<double>::min());
      worst = side;
    }
    if (worst >= 0) include(worst / 2, Place::inside);
  }
}

void RowGeneration::build() {
  const Linearization& model = *model_;
  small_.take_variables(model);
  pattern_.starts.assign(1, 0);
  pattern_.columns.clear();
  jacobian_.pattern = &pattern_;
  jacobian_.values.clear();
  small_.jacobian = &jacobian_;
  for (const int i : included_) {
    const int k = model.n + i;
    const SparseRow row = model.normal(k);
    pattern_.columns.insert(pattern_.columns.end(), row.columns.begin(), row.columns.end());
    jacobian_.values.insert(jacobian_.values.end(), row.values.begin(), row.values.end());
    add_row(model.lower[k], model.upper[k], model.noise[k], model.is_hard(k));
  }
  if (!groups_.empty()) add_groups();
  part_.places.resize(model.n + included_.size());
  for (const Balance& group : groups_)
    part_.places.push_back(group.beyond > group.within ? Place::above : Place::inside);
  part_.multipliers.assign(small_.size(), 0);
}

void RowGeneration::add_row(double lower, double upper, double noise, bool hard) {
  pattern_.starts.push_back(pattern_.nonzeros());
  small_.lower.push_back(lower);
  small_.upper.push_back(upper);
  small_.noise.push_back(noise);
  small_.slopes.push_back(max_norm(jacobian_.row(pattern_.rows() - 1).values));
  small_.hard.push_back(hard);
}

// A group's column of sums has its normal, then its upper bound, then its noise.
void RowGeneration::add_groups() {
  const Linearization& model = *model_;
  const int n = model.n;
  limits_.checkpoint(model.search_work());
  sums_.reshape(n + 2, length(groups_));
  fill(sums_.entries(), 0);
  for (int side = 0; side < length(group_of_); ++side) {
    if (group_of_[side] < 0) continue;
    const int k = n + side / 2;
    const Span sum = sums_.column(group_of_[side]);
    model.normal(k).add_to(sum, side % 2 == 0 ? -1 : 1);
    sum[n] += side % 2 == 0 ? -model.lower[k] : model.upper[k];
    sum[n + 1] += model.noise[k];
  }
  for (int group = 0; group < length(groups_); ++group) {
    const View sum = sums_.column(group);
    for (int j = 0; j < n; ++j) pattern_.columns.push_back(j);
    jacobian_.values.insert(jacobian_.values.end(), sum.begin(), sum.begin() + n);
    add_row(-infinity, sum[n], sum[n + 1], false);
  }
}

// Each member has its group's multiplier. It is marked active only if it is the sole member.
void RowGeneration::expand(QpSolution& solution) const {
  const int n = model_->n;
  solution.step = part_.step;
  fill(solution.multipliers, 0);
  std::ranges::fill(solution.places, Place::inside);
  for (int k = 0; k < n + length(included_); ++k) {
    const int index = k < n ? k : n + included_[k - n];
    solution.multipliers[index] = part_.multipliers[k];
    solution.places[index] = part_.places[k];
  }
  for (int side = 0; side < length(group_of_); ++side) {
    const int group = group_of_[side];
    if (group == included) continue;
    const int k = n + side / 2;
    const bool is_upper = side % 2 != 0;
    if (is_violated(side)) solution.places[k] = is_upper ? Place::above : Place::below;
    if (group == left_out) continue;
    const int row = n + length(included_) + group;
    solution.multipliers[k] += is_upper ? part_.multipliers[row] : -part_.multipliers[row];
    if (groups_[group].members == 1 && is_active(part_.places[row]))
      solution.places[k] = is_upper ? Place::at_upper : Place::at_lower;
  }
}

}  // namespace weir
