// The same problem, stated in other units and from other origins.
#pragma once

#include <random>

#include "support/problem.h"

namespace weir::test {

// A restated variable is variables[j] (x_j + origins[j]), a restated row is rows[i] g_i, and the
// restated objective is objective (f + constant).
struct Units {
  // The original variable that this value of a restated one stands for.
  double original(int j, double value) const { return value / variables[j] - origins[j]; }

  double objective;
  Numbers variables;
  Numbers rows;
  Numbers origins;
  double constant = 0;
};

// Each factor is between 10^-decades and 10^decades. The origins and the constant are zero.
Units random_units(const Problem& problem, double decades, std::mt19937& engine);

Problem restated(Problem problem, const Units& units);

}  // namespace weir::test
