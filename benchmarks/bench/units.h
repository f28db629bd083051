// A change of units: the objective, each variable and each constraint is divided by a unit of its
// own. Units are powers of two, so that the change and its inverse round nothing.
#pragma once

#include <vector>

#include "bench/judge.h"
#include "nl/model.h"

namespace weir::bench {

struct Units {
  double objective = 1;
  std::vector<double> variables;
  std::vector<double> constraints;
};

// The shape with its start and its finite bounds divided. An infinite bound stays as it is, since
// a division could bring it below infinite_bound.
nl::Shape in_units(nl::Shape shape, const Units& units);

// The answer to the original problem, from an answer to the divided one.
Answer in_file_units(Answer answer, const Units& units);

}  // namespace weir::bench
