#include "analysis/fit_statistics.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "analysis/derivative_accuracy.h"
#include "linalg/least_squares.h"

namespace weir {
namespace {

// The work is dense, O(n^3). Up to this many free variables it is done after every converged fit.
constexpr int most_cheap_variables = 100;
// Beyond this many variables it is refused.
constexpr int most_covariance_variables = 1000;

// A bound or constraint is active within this share of its terms.
constexpr double active_share = 1e-7;
// A parameter is undetermined if its component in a unit null vector is above this.
constexpr double least_null_component = 1e-3;

// A residual is clearly not zero above this multiple of tol, times max(1, sum_j |J_ij x_j|). That
// sum estimates the size of its terms, and so of their rounding errors.
constexpr double nonzero_residual_tols = 100;

// The most undetermined parameters that a message names.
constexpr int most_named_parameters = 8;

double largest_column(const Matrix& matrix) {
  double largest = 0;
  for (int k = 0; k < matrix.columns(); ++k)
    largest = std::max(largest, two_norm(matrix.column(k)));
  return largest;
}

Matrix matrix_product(const Matrix& a, const Matrix& b) {
  Matrix result(a.rows(), b.columns());
  for (int k = 0; k < b.columns(); ++k) a.multiply(b.column(k), result.column(k));
  return result;
}

}  // namespace

void FitStatistics::Rows::add(SparseRow row) {
  pattern.columns.insert(pattern.columns.end(), row.columns.begin(), row.columns.end());
  pattern.starts.push_back(pattern.nonzeros());
  values.insert(values.end(), row.values.begin(), row.values.end());
}

Matrix FitStatistics::Rows::triangle(View scales, Limits& limits) const {
  TriangularFactor factor(length(scales), limits);
  for (int i = 0; i < pattern.rows(); ++i)
    factor.add_row(
        {pattern.row(i), View(values).subspan(pattern.starts[i], pattern.row(i).size())});
  Matrix result = factor.triangle();
  for (int j = 0; j < length(scales); ++j) scale(result.column(j), 1 / scales[j]);
  return result;
}

FitStatistics::FitStatistics(const ScaledProblem& problem, bool is_noisy, const Solution& solution)
    : variables_(problem.stated().n),
      free_(problem.structure().free),
      residuals_{problem.structure().residual_jacobian.pattern, solution.residual_slopes},
      squares_(dot(solution.residuals, solution.residuals)),
      slope_accuracy_(problem.stated().uses_gradient() ? derivative_accuracy::given
                      : is_noisy && solution.noise > derivative_accuracy::given * squares_
                          ? derivative_accuracy::noisy
                          : derivative_accuracy::differenced) {
  const Pattern& rows = problem.structure().jacobian.pattern;
  const Reduction& bounds = problem.presolve().reduction();
  const double one = 1;
  for (int k = 0; k < problem.size(); ++k) {
    const int i = k - problem.n();
    const SparseRow normal =
        i < 0 ? SparseRow{{&k, 1}, {&one, 1}}
              : SparseRow{rows.row(i),
                          View(solution.row_slopes).subspan(rows.starts[i], rows.row(i).size())};
    double terms = 0;
    for (int e = 0; e < normal.size(); ++e) {
      const int j = normal.columns[e];
      terms += std::abs(normal.values[e]) *
               std::max(std::abs(solution.values[free_[j]]), 1 / problem.scaling().factors[j]);
    }
    const int index = problem.caller_index(k);
    const double value = solution.values[index];
    if (std::min(value - bounds.lower[index], bounds.upper[index] - value) <=
            active_share * terms ||
        problem.is_equality(k))
      active_normals_.add(normal);
  }
}

bool FitStatistics::is_cheap() const {
  return length(free_) <= most_cheap_variables && variables_ <= most_covariance_variables;
}

// An orthonormal basis of the null space of the active normals, in the scaled variables. Each
// normal is given length 1 first, so that their units do not decide the rank.
Matrix FitStatistics::free_directions(View scales, Limits& limits) const {
  const int n = length(free_);
  Rows normals = active_normals_;
  for (int i = 0; i < normals.pattern.rows(); ++i) {
    const std::span<const int> columns = normals.pattern.row(i);
    const Span row = Span(normals.values).subspan(normals.pattern.starts[i], columns.size());
    for (int e = 0; e < length(row); ++e) row[e] /= scales[columns[e]];
    if (const double norm = two_norm(row); norm > 0) scale(row, 1 / norm);
  }
  Matrix images = normals.triangle(Vector(n, 1), limits);
  Matrix directions;
  decompose_singular(images, directions, limits);
  int count = 0;
  for (int k = 0; k < n; ++k) {
    if (two_norm(images.column(k)) > derivative_accuracy::differenced) continue;
    if (count < k) copy(directions.column(k), directions.column(count));
    ++count;
  }
  directions.reshape(n, count);
  return directions;
}

FitStatistics& FitStatistics::computed() {
  if (is_computed_) return *this;
  if (variables_ > most_covariance_variables) {
    throw Error(Status::too_large, concat("the fit has ", variables_,
                                          " variables, but the covariance is computed for at most ",
                                          most_covariance_variables));
  }
  const int n = length(free_);
  Limits limits;
  Vector scales(n, 0);
  for (int k = 0; k < residuals_.pattern.nonzeros(); ++k)
    scales[residuals_.pattern.columns[k]] += residuals_.values[k] * residuals_.values[k];
  for (double& each : scales) each = each > 0 ? std::sqrt(each) : 1;

  const Matrix allowed = free_directions(scales, limits);
  Matrix images = matrix_product(residuals_.triangle(scales, limits), allowed);
  Matrix rotation;
  decompose_singular(images, rotation, limits);
  const Matrix directions = matrix_product(allowed, rotation);

  const double least = slope_accuracy_ * std::max(largest_column(images), 1.0);
  std::vector<bool> is_undetermined(n);
  covariance_ = Matrix(variables_, variables_);
  degrees_of_freedom_ = residuals_.pattern.rows();
  Vector spread(variables_);
  for (int k = 0; k < directions.columns(); ++k) {
    const double value = two_norm(images.column(k));
    for (int j = 0; j < n; ++j) {
      if (value <= least && std::abs(directions(j, k)) > least_null_component)
        is_undetermined[j] = true;
      spread[free_[j]] =
          std::abs(directions(j, k)) > epsilon ? directions(j, k) / (scales[j] * value) : 0;
    }
    if (value <= least) continue;
    --degrees_of_freedom_;
    for (const int j : free_) add_scaled(covariance_.column(j), spread[j], spread);
  }
  scale(covariance_.entries(), squares_ / std::max(degrees_of_freedom_, 1));

  for (int j = 0; j < n; ++j) {
    const int index = free_[j];
    if (!is_undetermined[j] && degrees_of_freedom_ > 0) continue;
    for (int other = 0; other < variables_; ++other)
      covariance_(index, other) = covariance_(other, index) =
          std::numeric_limits<double>::quiet_NaN();
    covariance_(index, index) = infinity;
  }
  errors_.resize(variables_);
  for (int j = 0; j < variables_; ++j) errors_[j] = std::sqrt(covariance_(j, j));
  is_computed_ = true;
  return *this;
}

void FitStatistics::tell_if_no_root(Line& line, const Problem& problem,
                                    const Solution& solution) const {
  if (problem.residual_count > problem.free_variables()) return;
  const Pattern& pattern = residuals_.pattern;
  for (int i = 0; i < pattern.rows(); ++i) {
    double terms = 0;
    for (int e = pattern.starts[i]; e < pattern.starts[i + 1]; ++e)
      terms += std::abs(residuals_.values[e] * solution.values[free_[pattern.columns[e]]]);
    const double negligible = nonzero_residual_tols * problem.options.tol * std::max(1.0, terms);
    if (std::abs(solution.residuals[i]) <= negligible) continue;
    constexpr int digits = 2;
    line << (line.empty() ? "" : "; ") << "the residuals are not zero (largest "
         << Scientific{max_norm(solution.residuals), digits} << "): this is a best fit, not a root";
    return;
  }
}

void FitStatistics::describe(Line& line, const Problem& problem) {
  const View errors = standard_errors();
  const char* separator = line.empty() ? "" : "; ";
  if (degrees_of_freedom_ <= 0 && !free_.empty()) {
    line << separator << "there are no more residuals (" << residuals_.pattern.rows()
         << ") than parameters to fit, so no standard error can be given";
    return;
  }
  int count = 0;
  for (int j = 0; j < variables_; ++j) {
    if (errors[j] < infinity || ++count > most_named_parameters) continue;
    count == 1 ? line << separator << "the data do not determine " : line << ", ";
    line << problem.label(j).view();
  }
  if (count > most_named_parameters) line << ", and " << count - most_named_parameters << " more";
}

}  // namespace weir
