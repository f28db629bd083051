#include "bench/units.h"

namespace weir::bench {
namespace {

void divide(nl::Bounds& bounds, const std::vector<double>& units) {
  for (std::size_t k = 0; k < units.size(); ++k) {
    for (double* bound : {&bounds.lower[k], &bounds.upper[k]}) {
      if (is_finite_bound(*bound)) *bound /= units[k];
    }
  }
}

}  // namespace

nl::Shape in_units(nl::Shape shape, const Units& units) {
  divide(shape.variable_bounds, units.variables);
  divide(shape.constraint_bounds, units.constraints);
  for (int j = 0; j < shape.variables; ++j) shape.start[j] /= units.variables[j];
  return shape;
}

// A multiplier has the objective's unit over the unit of what it bounds.
Answer in_file_units(Answer answer, const Units& units) {
  for (std::size_t j = 0; j < answer.x.size(); ++j) {
    answer.x[j] *= units.variables[j];
    answer.z_lower[j] *= units.objective / units.variables[j];
    answer.z_upper[j] *= units.objective / units.variables[j];
  }
  for (std::size_t i = 0; i < answer.y.size(); ++i) {
    answer.y[i] *= units.objective / units.constraints[i];
  }
  return answer;
}

}  // namespace weir::bench
