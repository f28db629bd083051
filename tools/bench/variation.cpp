#include "bench/variation.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>

#include "bench/judge.h"
#include "nl/text.h"

namespace weir::bench {
namespace {

constexpr double start_move = 0.5;
constexpr double bound_shift = 1e-3;

std::mt19937_64 seeded_engine(const std::string& name, int seed) {
  std::vector<std::uint32_t> words{static_cast<std::uint32_t>(seed)};
  for (const char c : nl::lower_case(name)) words.push_back(static_cast<unsigned char>(c));
  std::seed_seq sequence(words.begin(), words.end());
  return std::mt19937_64(sequence);
}

// Uniform in [-1, 1]. The standard fixes an engine's numbers, but not a distribution's.
double draw(std::mt19937_64& engine) {
  return std::ldexp(static_cast<double>(engine() >> 11), -52) - 1;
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
      if (std::abs(*bound) < infinite_bound) *bound = moved(*bound, share);
    }
  }
}

}  // namespace

Variation parse_variation(const std::string& name) {
  if (name == "no-hessian") return Variation::no_hessian;
  if (name == "moved-start") return Variation::moved_start;
  if (name == "re-solve") return Variation::re_solve;
  throw nl::InputError("--variation takes no-hessian, moved-start or re-solve, not \"" + name +
                       '"');
}

bool is_random(Variation variation) {
  return variation == Variation::moved_start || variation == Variation::re_solve;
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

}  // namespace weir::bench
