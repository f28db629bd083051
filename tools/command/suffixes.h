// Translates between AMPL's duals and suffixes and Weir's multipliers and scaling.
//
// AMPL's values are the derivatives of the optimal objective by a bound. With the signs of weir.h
// these are -y, z_L and -z_U, whether the objective is minimized or maximized.
#pragma once

#include <vector>

#include "nl/model.h"
#include "weir.h"

namespace weir::command {

struct Multipliers {
  std::vector<double> constraints;
  std::vector<double> lower;
  std::vector<double> upper;
};

// The values of a suffix on `count` items, which are 0 where the file has none.
std::vector<double> suffix(const nl::Model& model, nl::Items items, const std::string& name,
                           int count);

// From Weir's signs to AMPL's, or back.
Multipliers switch_signs(Multipliers multipliers);

// The suffix scaling_factor: 0 or empty where it is absent.
struct ScalingFactors {
  double objective = 0;
  std::vector<double> variables;
  std::vector<double> constraints;
};
ScalingFactors scaling_factors(const nl::Model& model);

// Each passes on what the files give, if anything.
weir_status pass_names(weir_problem* problem, const nl::Model& model);
weir_status pass_multipliers(weir_problem* problem, const nl::Model& model);

}  // namespace weir::command
