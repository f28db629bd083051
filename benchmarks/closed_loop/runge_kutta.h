// Makes a plant from a model in continuous time, by one step of the classical Runge-Kutta method
// for each sampling period. Jets give the exact derivatives of that step.
//
// A model has the sizes `states`, `controls`, `path_rows` (0 or 1) and `horizon`, the sampling
// `period`, and the functions variables(), rates(z, rate) and, with a path row, path(z).
#pragma once

#include <algorithm>
#include <array>

#include "closed_loop/jet.h"
#include "closed_loop/plants.h"

namespace weir::closed_loop {

template <typename Model>
class RungeKutta {
 public:
  static Plant plant(const char* name) {
    return {.name = name,
            .states = Model::states,
            .stage_variables = inputs,
            .stage_rows = outputs,
            .horizon = Model::horizon,
            .variables = Model::variables(),
            .values = values,
            .jacobian = jacobian,
            .hessian = hessian};
  }

 private:
  static constexpr int inputs = Model::states + Model::controls;
  static constexpr int outputs = Model::states + Model::path_rows;

  // One of the method's four slopes: its weight in sixths, and the share of the period that is
  // travelled along it to where the next slope is taken.
  struct Slope {
    double weight;
    double advance;
  };
  static constexpr std::array<Slope, 4> slopes{{{1, 0.5}, {2, 0.5}, {2, 1}, {1, 0}}};
  static constexpr double total_weight = 6;

  template <typename Number>
  static std::array<Number, outputs> stage(const Number* z) {
    std::array<Number, outputs> result;
    std::array<Number, inputs> point;
    std::array<Number, Model::states> rate;
    std::copy_n(z, inputs, point.begin());
    std::copy_n(z, Model::states, result.begin());
    for (const Slope& slope : slopes) {
      Model::rates(point.data(), rate.data());
      for (int i = 0; i < Model::states; ++i) {
        result[i] = result[i] + slope.weight * Model::period / total_weight * rate[i];
        point[i] = z[i] + slope.advance * Model::period * rate[i];
      }
    }
    if constexpr (Model::path_rows > 0) result[Model::states] = Model::path(z);
    return result;
  }

  template <int Order>
  static std::array<Jet<inputs, Order>, outputs> differentiate(const double* z) {
    std::array<Jet<inputs, Order>, inputs> jets;
    for (int j = 0; j < inputs; ++j) jets[j] = Jet<inputs, Order>::input(j, z[j]);
    return stage(jets.data());
  }

  static void values(const double* z, double* result) { std::ranges::copy(stage(z), result); }

  static void jacobian(const double* z, double* matrix) {
    for (const auto& row : differentiate<1>(z)) {
      for (int j = 0; j < inputs; ++j) *matrix++ = row.gradient(j);
    }
  }

  static void hessian(const double* z, const double* y, double* triangle) {
    const auto rows = differentiate<2>(z);
    std::fill_n(triangle, triangle_size(inputs), 0.0);
    for (int i = 0; i < outputs; ++i) {
      for (int e = 0; e < triangle_size(inputs); ++e) triangle[e] += y[i] * rows[i].hessian(e);
    }
  }
};

}  // namespace weir::closed_loop
