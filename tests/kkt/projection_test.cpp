// A step s solves the projection's problem if and only if it makes the wanted changes, and
//
//     (1 / sizes^2 + H) s - g = A'w
//
// for some w, where the rows of A are the normals of all that is held. So the tests choose s and w,
// and derive g and the changes. The solution is unique even if A has dependent rows.
#include "kkt/projection.h"

#include <gtest/gtest.h>

#include "evaluation/evaluated_problem.h"
#include "linalg/random.h"

namespace weir::test::projections {
namespace {

constexpr int seeds = 40;
constexpr int most_variables = 30;
constexpr double held_variable_chance = 0.2;
constexpr double held_row_chance = 0.7;
constexpr double size_decades = 1;  // on either side of 1
constexpr double tolerance = 1e-7;

// Only the patterns are read, so the callbacks are never called.
Problem dense_problem(int n, int m) {
  Problem problem(n, m);
  problem.jacobian = [](int, const double*, int, int, int, int*, int*, double*, void*) {
    return 0;
  };
  problem.hessian = [](int, const double*, int, double, int, const double*, int, int, int*, int*,
                       double*, void*) { return 0; };
  problem.nonzeros[Quantity::jacobian] = problem.nonzeros[Quantity::hessian] = dense_layout;
  return problem;
}

struct Kind {
  bool has_gradient = false;
  bool has_hessian = false;
  bool has_dependent_rows = false;
};

class PlantedStep {
 public:
  PlantedStep(int seed, Kind kind)
      : kind_(kind),
        random_(seed),
        n_(random_.integer(2, most_variables)),
        m_(random_.integer(1, n_ / 2) + (kind.has_dependent_rows ? 2 : 0)),
        model_(dense_problem(n_, m_)),
        point_(model_.hessians.make_iterate()),
        sizes_(n_),
        is_held_(n_ + m_) {
    for (double& size : sizes_) size = std::pow(10, size_decades * random_.uniform());
    for (int k = 0; k < n_ + m_; ++k)
      is_held_[k] = random_.chance(k < n_ ? held_variable_chance : held_row_chance);
    point_.jacobian.values = random_.vector(m_ * n_);
    if (kind.has_dependent_rows) make_rows_dependent();
    if (!kind.has_hessian) return;
    const Matrix convex = random_.symmetric(n_, n_ / 2);
    double* entry = point_.hessian.lower.values.data();
    point_.hessian.lower.for_each([&](int i, int j, double) { *entry++ = convex(i, j); });
  }

  void check() {
    Projection projection({model_.scaled, model_.evaluator, model_.hessians});
    ASSERT_TRUE(projection.factor(point_, sizes_, is_held_,
                                  kind_.has_hessian ? &point_.hessian.lower : nullptr));
    check_solve(projection);
    check_solve(projection);  // The factors serve more than once.
  }

 private:
  // The last row repeats the first, and the one before it is a combination of the rest.
  void make_rows_dependent() {
    const auto row = [&](int i) {
      return Span(point_.jacobian.values).subspan(point_.jacobian.pattern->starts[i], n_);
    };
    copy(row(0), row(m_ - 1));
    fill(row(m_ - 2), 0);
    for (int i = 0; i < m_ - 2; ++i) add_scaled(row(m_ - 2), random_.uniform(), row(i));
    for (int i = 0; i < m_; ++i) is_held_[n_ + i] = true;
  }

  // Returns the step, and sets the gradient and the changes that lead to it.
  Vector plant(Span stacked) {
    Vector weights = random_.vector(m_);
    for (int i = 0; i < m_; ++i) weights[i] *= is_held_[n_ + i] ? 1 : 0;
    Vector normals(n_);
    point_.jacobian.add_transposed_product(weights, normals);
    Vector step = random_.vector(n_);
    for (int j = 0; j < n_; ++j) {
      if (!kind_.has_gradient) step[j] = sizes_[j] * sizes_[j] * normals[j];
      if (is_held_[j]) step[j] = 0;
    }
    if (kind_.has_gradient) {
      point_.hessian.lower.multiply_symmetric(step, stacked.first(n_));
      for (int j = 0; j < n_; ++j)
        stacked[j] +=
            is_held_[j] ? random_.uniform() : step[j] / (sizes_[j] * sizes_[j]) - normals[j];
    }
    for (int i = 0; i < m_; ++i)
      stacked[n_ + i] = is_held_[n_ + i] ? point_.jacobian.row(i).dot(step) : 0;
    return step;
  }

  void check_solve(Projection& projection) {
    Vector wanted(n_ + m_);
    const Vector step = plant(wanted);
    const double allowed = tolerance * std::max(1.0, max_norm(step));
    Vector found = wanted;
    projection.solve(found);
    for (int j = 0; j < n_; ++j)
      EXPECT_NEAR(found[j], step[j], is_held_[j] ? 0 : allowed) << "variable " << j;
    for (int i = 0; i < m_; ++i) {
      if (!is_held_[n_ + i]) continue;
      EXPECT_NEAR(point_.jacobian.row(i).dot(found), wanted[n_ + i], allowed) << "row " << i;
    }
  }

  Kind kind_;
  Random random_;
  int n_;
  int m_;
  EvaluatedProblem model_;
  Iterate point_;
  Vector sizes_;
  std::vector<bool> is_held_;
};

void check_all_seeds(Kind kind) {
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    PlantedStep(seed, kind).check();
  }
}

TEST(Projection, MakesTheWantedChangesWithTheLeastNorm) { check_all_seeds({}); }

TEST(Projection, ProjectsAGradient) { check_all_seeds({.has_gradient = true}); }

TEST(Projection, AddsAConvexHessianToTheNorm) {
  check_all_seeds({.has_gradient = true, .has_hessian = true});
}

TEST(Projection, TakesDependentRows) {
  check_all_seeds({.has_dependent_rows = true});
  check_all_seeds({.has_gradient = true, .has_hessian = true, .has_dependent_rows = true});
}

TEST(Projection, RefusesNegativeCurvatureUnlessItsDirectionIsHeld) {
  EvaluatedProblem model(dense_problem(2, 1));
  Iterate point = model.hessians.make_iterate();
  point.jacobian.values = {1, 0};
  point.hessian.lower.values = {-3, 0, 0};  // With the norm, the curvatures are -2 and 1.
  const Vector sizes{1, 1};
  Projection projection({model.scaled, model.evaluator, model.hessians});
  EXPECT_FALSE(projection.factor(point, sizes, {false, false, false}, &point.hessian.lower));
  EXPECT_TRUE(projection.factor(point, sizes, {true, false, false}, &point.hessian.lower));
  EXPECT_TRUE(projection.factor(point, sizes, {false, false, true}, &point.hessian.lower));
}

}  // namespace
}  // namespace weir::test::projections
