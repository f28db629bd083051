// Solves a model through weir.h. The log goes to standard output, and the result comes back as
// plain data, apart from any way of reporting it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "command/options.h"
#include "command/suffixes.h"
#include "nl/model.h"
#include "weir.h"

namespace weir::command {

// With the signs of weir_get_multipliers.
struct Point {
  double objective = 0;
  std::vector<double> x;
  std::vector<double> constraints;
  Multipliers multipliers;
};

struct Result {
  weir_status status = WEIR_OK;
  std::string cause;
  std::optional<Point> point;
  // The log has given the status and the objective.
  bool summarized = false;
};

// A refused option throws UsageError. A refused problem comes back as a negative status.
Result solve(nl::Model& model, const std::vector<Option>& options);

}  // namespace weir::command
