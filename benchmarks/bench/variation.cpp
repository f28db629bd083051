#include "bench/variation.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <random>

#include "bench/judge.h"
#include "nl/text.h"

namespace weir::bench {
namespace {

// moved_start moves each x_j by up to this times max(1, |x_j|).
constexpr double start_move = 0.5;
// re_solve shifts each bound b of a constraint by up to this times max(1, |b|).
constexpr double bound_shift = 1e-3;
// other_units draws units 2^k with |k| up to this.
constexpr double largest_unit_exponent = 13;

std::mt19937_64 seeded_engine(const std::string& name, int seed) {
  std::vector<std::uint32_t> words{static_cast<std::uint32_t>(seed)};
  for (const char c : nl::lower_case(name)) words.push_back(static_cast<unsigned char>(c));
  std::seed_seq sequence(words.begin(), words.end());
  return std::mt19937_64(sequence);
}

// Uniform in [-1, 1). std::uniform_real_distribution would differ between standard libraries.
double draw(std::mt19937_64& engine) {
  constexpr int bits = std::numeric_limits<double>::digits;
  return std::ldexp(static_cast<double>(engine() >> (std::mt19937_64::word_size - bits)),
                    1 - bits) -
         1;
}

double moved(double value, double share) { return value + share * std::max(1.0, std::abs(value)); }

void move_start(nl::Shape& shape, std::mt19937_64 engine) {
  const nl::Bounds& bounds = shape.variable_bounds;
  for (int j = 0; j < shape.variables; ++j) {
    const double start = moved(shape.start[j], start_move * draw(engine));
    shape.start[j] = std::min(std::max(start, bounds.lower[j]), bounds.upper[j]);
  }
}

// A constraint's two bounds share a draw, so that an equality stays one and a range does not cross.
void shift_bounds(nl::Bounds& bounds, std::mt19937_64 engine) {
  for (std::size_t i = 0; i < bounds.lower.size(); ++i) {
    const double share = bound_shift * draw(engine);
    for (double* bound : {&bounds.lower[i], &bounds.upper[i]}) {
      if (is_finite_bound(*bound)) *bound = moved(*bound, share);
    }
  }
}

double draw_unit(std::mt19937_64& engine) {
  return std::ldexp(1.0, static_cast<int>(std::round(largest_unit_exponent * draw(engine))));
}

// A unit is doubled until no finite bound, divided by it, reaches infinite_bound and so vanishes.
std::vector<double> draw_units_within(const nl::Bounds& bounds, std::mt19937_64& engine) {
  std::vector<double> units(bounds.lower.size());
  for (std::size_t k = 0; k < units.size(); ++k) {
    units[k] = draw_unit(engine);
    for (const double bound : {bounds.lower[k], bounds.upper[k]}) {
      while (is_finite_bound(bound) && !is_finite_bound(bound / units[k])) units[k] *= 2;
    }
  }
  return units;
}

}  // namespace

Variation parse_variation(const std::string& name) {
  if (name == "no-hessian") return Variation::no_hessian;
  if (name == "moved-start") return Variation::moved_start;
  if (name == "re-solve") return Variation::re_solve;
  if (name == "other-units") return Variation::other_units;
  if (name == "rounded-values") return Variation::rounded_values;
  throw nl::InputError(
      "--variation takes no-hessian, moved-start, re-solve, other-units or rounded-values, not \"" +
      name + '"');
}

bool is_random(Variation variation) {
  return variation == Variation::moved_start || variation == Variation::re_solve ||
         variation == Variation::other_units;
}

Solver varied_solver(Solver solver, Variation variation) {
  std::vector<Option>& options = solver.options;
  if (variation == Variation::no_hessian) {
    options.insert(options.begin(), {"hessian_approximation", "limited-memory"});
  } else if (variation == Variation::re_solve) {
    options.insert(options.begin(), {{"warm_start_init_point", "yes"},
                                     {"mu_init", "1e-6"},
                                     {"warm_start_bound_push", "1e-9"},
                                     {"warm_start_slack_bound_push", "1e-9"},
                                     {"warm_start_mult_bound_push", "1e-9"}});
  } else if (variation == Variation::rounded_values) {
    options.insert(options.begin(), {{"gradient_approximation", "finite-difference-values"},
                                     {"jacobian_approximation", "finite-difference-values"},
                                     {"hessian_approximation", "limited-memory"}});
  }
  return solver;
}

nl::Shape varied_shape(nl::Shape shape, Variation variation, const std::string& name, int seed) {
  if (variation == Variation::moved_start) {
    move_start(shape, seeded_engine(name, seed));
  } else if (variation == Variation::re_solve) {
    shift_bounds(shape.constraint_bounds, seeded_engine(name, seed));
  }
  return shape;
}

Units draw_units(const nl::Shape& shape, const std::string& name, int seed) {
  std::mt19937_64 engine = seeded_engine(name, seed);
  Units units;
  units.objective = draw_unit(engine);
  units.variables = draw_units_within(shape.variable_bounds, engine);
  units.constraints = draw_units_within(shape.constraint_bounds, engine);
  return units;
}

}  // namespace weir::bench
