#include "command/suffixes.h"

#include <algorithm>

namespace weir::command {
namespace {

std::vector<double> dense(const nl::Entries& entries, int count) {
  std::vector<double> values(count);
  for (const auto& [index, value] : entries) {
    // Objectives after the first are not solved.
    if (index < count) values[index] = value;
  }
  return values;
}

bool all_zero(const std::vector<double>& values) {
  return std::ranges::all_of(values, [](double value) { return value == 0; });
}

}  // namespace

std::vector<double> suffix(const nl::Model& model, nl::Items items, const std::string& name,
                           int count) {
  const auto& suffixes = model.annotations().suffixes;
  const auto found = suffixes.find({items, name});
  return dense(found == suffixes.end() ? nl::Entries{} : found->second, count);
}

Multipliers switch_signs(Multipliers multipliers) {
  for (double& value : multipliers.constraints) value = -value;
  for (double& value : multipliers.upper) value = -value;
  return multipliers;
}

weir_status pass_names(weir_problem* problem, const nl::Model& model) {
  const nl::Names& names = model.annotations().names;
  weir_status status = WEIR_OK;
  for (int j = 0; j < std::ssize(names.variables) && status == WEIR_OK; ++j) {
    status = weir_set_variable_name(problem, j, names.variables[j].c_str());
  }
  for (int i = 0; i < std::ssize(names.constraints) && status == WEIR_OK; ++i) {
    status = weir_set_constraint_name(problem, i, names.constraints[i].c_str());
  }
  return status;
}

ScalingFactors scaling_factors(const nl::Model& model) {
  const auto given = [&](nl::Items items, int count) {
    std::vector<double> factors = suffix(model, items, "scaling_factor", count);
    return all_zero(factors) ? std::vector<double>() : factors;
  };
  return {suffix(model, nl::Items::objectives, "scaling_factor", 1)[0],
          given(nl::Items::variables, model.shape().variables),
          given(nl::Items::constraints, model.shape().constraints)};
}

weir_status pass_multipliers(weir_problem* problem, const nl::Model& model) {
  const nl::Shape& shape = model.shape();
  const Multipliers guess =
      switch_signs({dense(model.annotations().duals, shape.constraints),
                    suffix(model, nl::Items::variables, "ipopt_zL_in", shape.variables),
                    suffix(model, nl::Items::variables, "ipopt_zU_in", shape.variables)});
  if (all_zero(guess.constraints) && all_zero(guess.lower) && all_zero(guess.upper)) return WEIR_OK;
  return weir_set_multipliers(problem, guess.constraints.data(), guess.lower.data(),
                              guess.upper.data());
}

}  // namespace weir::command
