// Random subproblems, and the KKT conditions that define their solutions.
#pragma once

#include <gtest/gtest.h>

#include "linalg/random.h"
#include "subproblem/working_set.h"

namespace weir::test {

// Rows are equalities, ranges or one-sided. Some repeat an earlier one and some are zero, and many
// meet in one planted point, which is feasible unless `conflicting`.
struct RandomQp {
  RandomQp(Random& random, int n, int m, bool conflicting)
      : gradient(random.vector(n)), planted(random.vector(n)), model(n, m) {
    Triplets triplets;
    for (int k = 0; k < m * n; ++k) triplets.add(k / n, k % n);
    std::vector<int> entry_of;
    pattern = compress(triplets, m, n, entry_of);
    jacobian = SparseMatrix(pattern);
    for (int i = 0; i < m; ++i) {
      const bool repeats = i > 0 && random.chance(0.2);
      for (int j = 0; j < n; ++j) {
        const double fresh = random.chance(0.3) ? 0 : random.uniform();
        jacobian.values[i * n + j] = repeats ? -2 * jacobian.values[(i - 1) * n + j] : fresh;
      }
    }
    model.gradient = gradient;
    model.jacobian = &jacobian;
    for (int k = 0; k < n + m; ++k) bound(random, k, conflicting);
    model.set_radius(radius);
  }
  RandomQp(const RandomQp&) = delete;
  RandomQp& operator=(const RandomQp&) = delete;

  void bound(Random& random, int k, bool conflicting) {
    const double value = model.normal(k).dot(planted);
    const auto gap = [&] { return random.chance(0.4) ? 0 : random.chance(0.5) ? infinity : 1; };
    if (k < model.n) {
      model.room_below[k] = std::min(value - gap(), 0.0);
      model.room_above[k] = std::max(value + gap(), 0.0);
    } else {
      const double shift = conflicting ? random.uniform(-3, 3) : 0;
      model.lower[k] = value + shift - gap();
      model.upper[k] = value + shift + gap();
    }
    model.slopes[k] = max_norm(model.normal(k).values);
    model.noise[k] = 1e-14;
  }

  double objective(const Matrix& hessian, double penalty, View step) const {
    Vector image(step.size());
    hessian.multiply(step, image);
    return dot(gradient, step) + 0.5 * dot(step, image) - penalty * model.violation_decrease(step);
  }

  void expect_kkt(const Matrix& hessian, double penalty, const QpSolution& solution,
                  double tolerance = 1e-8) const {
    Vector residual = gradient;
    hessian.add_product(solution.step, residual);
    for (int k = 0; k < model.size(); ++k) {
      const double value = model.normal(k).dot(solution.step);
      const double multiplier = solution.multipliers[k];
      const double cap = k < model.n ? infinity : penalty;
      model.normal(k).add_to(residual, multiplier);
      const double most = value < model.lower[k] - tolerance   ? -cap
                          : value < model.upper[k] - tolerance ? 0
                                                               : cap;
      const double least = value > model.upper[k] + tolerance   ? cap
                           : value > model.lower[k] + tolerance ? 0
                                                                : -cap;
      EXPECT_LE(multiplier, most + tolerance) << "index " << k;
      EXPECT_GE(multiplier, least - tolerance) << "index " << k;
    }
    EXPECT_LT(max_norm(residual), tolerance * std::max(1.0, max_norm(solution.multipliers)));
  }

  static constexpr double radius = 5;
  Vector gradient;
  Vector planted;
  Pattern pattern;
  SparseMatrix jacobian;
  Linearization model;
};

}  // namespace weir::test
