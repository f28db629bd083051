#include "support/units.h"

#include <algorithm>

#include "stress/rounds.h"

namespace weir::test {

Units random_units(const Problem& problem, double decades, std::mt19937& engine) {
  const auto factor = [&] { return std::pow(10, decades * draw(engine)); };
  Units units{factor(), Numbers(problem.n()), Numbers(problem.m()), Numbers(problem.n())};
  std::ranges::generate(units.variables, factor);
  std::ranges::generate(units.rows, factor);
  return units;
}

Problem restated(Problem problem, const Units& units) {
  const auto convert = [&](const Formula& formula, double factor, double constant) -> Formula {
    return [=, variables = units.variables, origins = units.origins](X x) {
      x.units = variables.data();
      x.origins = origins.data();
      return factor * (formula(x) + constant);
    };
  };
  problem.objective = convert(problem.objective, units.objective, units.constant);
  problem.optimum = not_a_number;
  for (int i = 0; i < problem.m(); ++i) {
    Row& row = problem.rows[i];
    row = {row.lower * units.rows[i], convert(row.formula, units.rows[i], 0),
           row.upper * units.rows[i]};
  }
  for (Numbers* each : {&problem.lower, &problem.upper, &problem.start}) {
    for (size_t j = 0; j < each->size(); ++j)
      (*each)[j] = ((*each)[j] + units.origins[j]) * units.variables[j];
  }
  return problem;
}

}  // namespace weir::test
