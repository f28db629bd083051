// The ten lines that open an .nl file (D. M. Gay, "Writing .nl Files", 2005). They give the sizes
// that the rest of the file must agree with, and show features that Weir does not solve.
#pragma once

#include <optional>
#include <vector>

#include "nl/fields.h"

namespace weir::nl {

// What the modelling system that wrote the file expects back in the .sol file.
struct Request {
  std::vector<int> options;
  std::optional<double> bound_tolerance;
  bool wants_suffixes = false;
};

struct Header {
  int variables = 0;
  int constraints = 0;
  int objectives = 0;
  // The nonlinear ones of each kind come first.
  int nonlinear_variables = 0;
  int nonlinear_constraints = 0;
  int nonlinear_objectives = 0;
  int jacobian_nonzeros = 0;
  int gradient_nonzeros = 0;
  // Named subexpressions, numbered after the variables.
  int defined_variables = 0;
  int logical_constraints = 0;
  std::optional<int> first_integer_variable;
  bool has_complementarity = false;
  int imported_functions = 0;
  Request request;
};

// Leaves `fields` at the first segment, in the file's encoding.
Header read_header(Fields& fields);

}  // namespace weir::nl
