#include "bench/posed_problem.h"

#include <array>
#include <charconv>
#include <cmath>

#include "nl/text.h"

namespace weir::bench {
namespace {

constexpr int significant_digits = 6;

// The value as it is read back from a printout.
double rounded(double value) {
  if (!std::isfinite(value)) return value;
  std::array<char, nl::longest_number> text{};
  const std::to_chars_result printed =
      std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::general,
                    significant_digits);
  std::from_chars(text.data(), printed.ptr, value);
  return value;
}

}  // namespace

PosedProblem::PosedProblem(nl::Model& model, Variation variation, const std::string& name, int seed)
    : model_(model),
      shape_(varied_shape(model.shape(), variation, name, seed)),
      is_rounded_(variation == Variation::rounded_values) {
  if (variation != Variation::other_units) return;
  units_ = draw_units(shape_, name, seed);
  shape_ = in_units(std::move(shape_), *units_);
  point_.resize(shape_.variables);
  multipliers_.resize(shape_.constraints);
}

bool PosedProblem::objective(const double* x, double* value) {
  if (!model_.objective(file_point(x), value)) return false;
  if (units_) *value /= units_->objective;
  if (is_rounded_) *value = rounded(*value);
  return true;
}

bool PosedProblem::constraints(const double* x, double* values) {
  if (!model_.constraints(file_point(x), values)) return false;
  if (units_) {
    for (int i = 0; i < shape_.constraints; ++i) values[i] /= units_->constraints[i];
  }
  if (is_rounded_) {
    for (int i = 0; i < shape_.constraints; ++i) values[i] = rounded(values[i]);
  }
  return true;
}

bool PosedProblem::gradient(const double* x, double* values) {
  if (is_rounded_ || !model_.gradient(file_point(x), values)) return false;
  if (!units_) return true;
  for (int j = 0; j < shape_.variables; ++j) values[j] *= units_->variables[j] / units_->objective;
  return true;
}

bool PosedProblem::jacobian(const double* x, double* values) {
  if (is_rounded_ || !model_.jacobian(file_point(x), values)) return false;
  if (!units_) return true;
  const nl::Pattern& pattern = shape_.jacobian;
  for (int k = 0; k < pattern.size(); ++k) {
    values[k] *= units_->variables[pattern.columns[k]] / units_->constraints[pattern.rows[k]];
  }
  return true;
}

bool PosedProblem::hessian(const double* x, double objective_factor, const double* multipliers,
                           double* values) {
  if (is_rounded_) return false;
  if (!units_) return model_.hessian(x, objective_factor, multipliers, values);
  for (int i = 0; i < shape_.constraints; ++i) {
    multipliers_[i] = multipliers[i] / units_->constraints[i];
  }
  if (!model_.hessian(file_point(x), objective_factor / units_->objective, multipliers_.data(),
                      values)) {
    return false;
  }
  const nl::Pattern& pattern = shape_.hessian;
  for (int k = 0; k < pattern.size(); ++k) {
    values[k] *= units_->variables[pattern.rows[k]] * units_->variables[pattern.columns[k]];
  }
  return true;
}

Assessment PosedProblem::assess(const Answer& answer) {
  if (units_) return bench::assess(model_, model_.shape(), in_file_units(answer, *units_));
  return bench::assess(model_, shape_, answer);
}

const double* PosedProblem::file_point(const double* x) {
  if (!units_) return x;
  for (int j = 0; j < shape_.variables; ++j) point_[j] = x[j] * units_->variables[j];
  return point_.data();
}

}  // namespace weir::bench
