#include "evaluation/derivative_check.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "evaluation/column_check.h"
#include "problem/structure.h"

namespace weir {
namespace {

constexpr size_t most_listed = 20;    // wrong entries in the log
constexpr int derivative_digits = 6;  // after the point, in a message
// A row whose derivatives are all below this is not normalized, since its weight could overflow.
constexpr double least_normalized_slope = 1e-100;

// The transpose of a matrix that the caller gives as triplets.
struct Columns {
  Columns(const Triplets& positions, View values, int rows, int columns) {
    Triplets transposed{positions.columns, positions.rows};
    for (int k = 0; k < positions.size(); ++k) {
      if (positions.rows[k] < 0) transposed.rows[k] = -1;
    }
    assembly.pattern = compress(transposed, columns, rows, assembly.entry_of);
    matrix = SparseMatrix(assembly.pattern);
    assembly.gather(values, matrix.values);
  }
  Columns(const Columns&) = delete;
  Columns& operator=(const Columns&) = delete;

  Assembly assembly;
  SparseMatrix matrix;
};

enum class Part { gradient, residual_jacobian, jacobian, objective_hessian, constraints_hessian };

const char* name_of(Part part) {
  constexpr const char* names[] = {"gradient", "residual Jacobian", "Jacobian",
                                   "objective's Hessian", "constraints' Hessian"};
  return names[static_cast<int>(part)];
}

class Checker {
 public:
  Checker(const CheckContext& context, View x)
      : context_(context),
        problem_(context.problem),
        callbacks_(context.callbacks),
        x_(x.begin(), x.end()) {
    for (int j = 0; j < problem_.n; ++j)
      x_[j] = std::clamp(x_[j], problem_.lower[j], problem_.upper[j]);
    callbacks_.jacobian_pattern(jacobian_positions_);
    callbacks_.hessian_pattern(hessian_positions_);
    callbacks_.residual_pattern(gradient_positions_);
    for (int j = 0; j < problem_.n && !problem_.is_fit(); ++j) gradient_positions_.add(0, j);
  }

  void check_gradient() {
    part_ = problem_.is_fit() ? Part::residual_jacobian : Part::gradient;
    compare(gradient_positions_, callbacks_.gradient(x_), problem_.objective_outputs(),
            [&](View x, Span values) { return take(callbacks_.objective(x), values); });
  }

  void check_jacobian() {
    part_ = Part::jacobian;
    compare(jacobian_positions_, callbacks_.jacobian(x_), problem_.m,
            [&](View x, Span values) { return take(callbacks_.constraints(x), values); });
  }

  // The constraints are checked together, under weights that make their gradients alike in size.
  void check_hessian(Part part) {
    part_ = part;
    const double factor = part == Part::objective_hessian ? 1 : 0;
    const Vector weights =
        part == Part::objective_hessian ? Vector(problem_.m, 0) : balancing_weights();
    const Vector* lower = callbacks_.hessian(x_, factor, weights);
    Triplets positions = hessian_positions_;
    Vector values = lower == nullptr ? Vector() : *lower;
    for (int k = 0; lower != nullptr && k < hessian_positions_.size(); ++k) {
      if (positions.rows[k] < 0 || positions.rows[k] == positions.columns[k]) continue;
      positions.add(positions.columns[k], positions.rows[k]);
      values.push_back((*lower)[k]);
    }
    compare(positions, lower == nullptr ? nullptr : &values, problem_.n, [&](View x, Span sum) {
      return factor == 1 ? objective_gradient(x, sum) : weighted_rows(x, weights, sum);
    });
  }

  void interrupt(Status status, const auto&... cause) {
    if (interruption_ != Status::optimal) return;  // The first cause explains the later ones.
    interruption_ = status;
    ((cause_ << "the " << name_of(part_) << " was not checked in full: ") << ... << cause);
  }

  Status report(Line& message);

 private:
  struct Finding {
    Part part;
    Mismatch mismatch;
  };

  static bool take(const Vector* answer, Span values) {
    if (answer != nullptr) copy(*answer, values);
    return answer != nullptr;
  }

  // The reciprocal of each row's largest derivative, times an irregular factor in [0.5, 1.5] so
  // that the errors of two rows do not cancel.
  Vector balancing_weights() {
    Vector weights(problem_.m, 0);
    const Vector* jacobian = callbacks_.jacobian(x_);
    for (int k = 0; jacobian != nullptr && k < jacobian_positions_.size(); ++k) {
      double& largest = weights[jacobian_positions_.rows[k]];
      largest = std::max(largest, std::abs((*jacobian)[k]));
    }
    for (int i = 0; i < problem_.m; ++i)
      weights[i] =
          (1 + 0.5 * std::sin(i + 1.0)) / (weights[i] > least_normalized_slope ? weights[i] : 1);
    return weights;
  }

  bool objective_gradient(View x, Span sum) {
    const Vector* slopes = callbacks_.gradient(x);
    if (!problem_.is_fit() || slopes == nullptr) return take(slopes, sum);
    const Vector* residuals = callbacks_.objective(x);
    fill(sum, 0);
    for (int k = 0; residuals != nullptr && k < gradient_positions_.size(); ++k)
      sum[gradient_positions_.columns[k]] +=
          (*residuals)[gradient_positions_.rows[k]] * (*slopes)[k];
    return residuals != nullptr;
  }

  // sum = J' weights
  bool weighted_rows(View x, View weights, Span sum) {
    const Vector* jacobian = callbacks_.jacobian(x);
    fill(sum, 0);
    for (int k = 0; jacobian != nullptr && k < jacobian_positions_.size(); ++k) {
      sum[jacobian_positions_.columns[k]] += weights[jacobian_positions_.rows[k]] * (*jacobian)[k];
    }
    return jacobian != nullptr;
  }

  void compare(const Triplets& positions, const Vector* given, int rows,
               const ColumnCheck::Function& function);
  void keep_worst(const std::vector<Mismatch>& mismatches);
  Line describe(const Finding& finding) const;

  const CheckContext& context_;
  const Problem& problem_;
  Callbacks& callbacks_;
  Vector x_;
  Triplets gradient_positions_;
  Triplets jacobian_positions_;
  Triplets hessian_positions_;
  Part part_ = Part::gradient;  // the one that is being checked
  std::vector<Finding> worst_;
  long wrong_ = 0;
  Status interruption_ = Status::optimal;
  Line cause_;
};

void Checker::compare(const Triplets& positions, const Vector* given, int rows,
                      const ColumnCheck::Function& function) {
  if (given == nullptr) return interrupt(Status::evaluation_failed, "its callback returned 0");
  const Columns columns(positions, *given, rows, problem_.n);
  Vector values(rows);
  if (!function(x_, values) || !all_finite(values))
    return interrupt(Status::evaluation_failed, "an evaluation fails at x");
  ColumnCheck check(problem_, function, columns.matrix, x_, values);
  std::vector<Mismatch> mismatches;
  for (int j = 0; j < problem_.n; ++j) {
    if (problem_.lower[j] == problem_.upper[j]) continue;
    mismatches.clear();
    if (!check.check(j, mismatches))
      interrupt(Status::evaluation_failed, "evaluations fail along ", problem_.label(j).view());
    keep_worst(mismatches);
  }
}

// An entry that is not a number is the worst of all.
void Checker::keep_worst(const std::vector<Mismatch>& mismatches) {
  const auto rank = [](const Finding& finding) {
    const double error = finding.mismatch.relative_error();
    return std::isnan(error) ? -infinity : -error;
  };
  for (const Mismatch& mismatch : mismatches) {
    if (part_ >= Part::objective_hessian && mismatch.row < mismatch.column) continue;
    ++wrong_;
    const Finding finding{part_, mismatch};
    worst_.insert(std::ranges::upper_bound(worst_, rank(finding), {}, rank), finding);
    if (worst_.size() > most_listed) worst_.pop_back();
  }
}

Line Checker::describe(const Finding& finding) const {
  const Mismatch& entry = finding.mismatch;
  Line line;
  line << "the " << name_of(finding.part) << " at ";
  if (finding.part == Part::residual_jacobian) {
    line << "residual " << entry.row + problem_.options.index_base << " and ";
  } else if (finding.part != Part::gradient) {
    line << problem_.label(entry.row + (finding.part == Part::jacobian ? problem_.n : 0)).view()
         << " and ";
  }
  line << problem_.label(entry.column).view();
  entry.missing ? line << " is missing from the pattern"
                : line << " is " << Scientific{entry.given, derivative_digits};
  return line << ", but differences give " << Scientific{entry.estimate, derivative_digits};
}

Status Checker::report(Line& message) {
  const Log& log = context_.log;
  log.write("Derivative check: ", wrong_, wrong_ == 1 ? " entry is" : " entries are", " wrong.");
  for (const Finding& finding : worst_) log.write("- ", describe(finding).view());
  if (!cause_.empty()) log.write("- ", cause_.view());
  message = wrong_ > 0 ? describe(worst_.front()) : cause_;
  return wrong_ > 0 ? Status::wrong_derivative : interruption_;
}

}  // namespace

Status check_derivatives(const CheckContext& context, View x, Orders orders, Line& message) {
  const Problem& problem = context.problem;
  const bool has_gradient = problem.has_objective() && problem.uses_gradient();
  const bool has_jacobian = problem.m > 0 && problem.uses_jacobian();
  const bool second = orders.second && problem.uses_hessian();
  Checker checker(context, x);
  try {
    if (orders.first && has_gradient) checker.check_gradient();
    if (orders.first && has_jacobian) checker.check_jacobian();
    if (second && has_gradient) checker.check_hessian(Part::objective_hessian);
    if (second && has_jacobian) checker.check_hessian(Part::constraints_hessian);
  } catch (const Interruption& interruption) {
    checker.interrupt(interruption.status(), interruption.what());
  }
  return checker.report(message);
}

}  // namespace weir
