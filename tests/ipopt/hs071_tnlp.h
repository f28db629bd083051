// Problem 71 of Hock and Schittkowski as a TNLP, in C++11, with only what Ipopt 3.11 has too.
#pragma once

#include <algorithm>
#include <array>
#include <functional>

#include "IpTNLP.hpp"

namespace weir {
namespace test {

class Hs071 : public Ipopt::TNLP {
 public:
  explicit Hs071(int base = 0) : base_(base) {}

  bool get_nlp_info(int& n, int& m, int& jacobian_nonzeros, int& hessian_nonzeros,
                    IndexStyleEnum& style) override {
    n = 4;
    m = 2;
    jacobian_nonzeros = 8;
    hessian_nonzeros = 10;
    style = base_ == 0 ? C_STYLE : FORTRAN_STYLE;
    return true;
  }

  bool get_bounds_info(int n, double* x_lower, double* x_upper, int, double* g_lower,
                       double* g_upper) override {
    std::fill_n(x_lower, n, 1);
    std::fill_n(x_upper, n, 5);
    g_lower[0] = least_product;
    g_upper[0] = 2e19;
    g_lower[1] = g_upper[1] = 40;
    return true;
  }

  bool get_starting_point(int, bool, double* start, bool init_z, double* lower, double* upper, int,
                          bool init_lambda, double* of_rows) override {
    const std::array<double, 4> cold = {{1, 5, 5, 1}};
    std::copy_n((init_z ? x : cold).begin(), 4, start);
    if (init_z) std::copy_n(z_lower.begin(), 4, lower);
    if (init_z) std::copy_n(z_upper.begin(), 4, upper);
    if (init_lambda) std::copy_n(lambda.begin(), 2, of_rows);
    return true;
  }

  bool get_scaling_parameters(double& of_objective, bool& uses_x, int, double*, bool& uses_g, int,
                              double* of_rows) override {
    of_objective = 4;
    uses_x = false;
    uses_g = true;
    of_rows[0] = 0.5;
    of_rows[1] = 8;
    return true;
  }

  bool eval_f(int, const double* at, bool, double& value) override {
    value = at[0] * at[3] * (at[0] + at[1] + at[2]) + at[2];
    return true;
  }

  bool eval_grad_f(int, const double* at, bool, double* gradient) override {
    gradient[0] = at[3] * (2 * at[0] + at[1] + at[2]);
    gradient[1] = at[0] * at[3];
    gradient[2] = at[0] * at[3] + 1;
    gradient[3] = at[0] * (at[0] + at[1] + at[2]);
    return true;
  }

  bool eval_g(int, const double* at, bool, int, double* values) override {
    values[0] = product_without(at, -1, -1);
    values[1] = at[0] * at[0] + at[1] * at[1] + at[2] * at[2] + at[3] * at[3];
    return true;
  }

  bool eval_jac_g(int n, const double* at, bool, int, int nonzeros, int* rows, int* columns,
                  double* values) override {
    for (int k = 0; k < nonzeros; ++k) {
      if (values != nullptr) {
        values[k] = k < n ? product_without(at, k, k) : 2 * at[k - n];
      } else {
        rows[k] = base_ + k / n;
        columns[k] = base_ + k % n;
      }
    }
    return true;
  }

  bool eval_h(int n, const double* at, bool, double factor, int, const double* y, bool, int,
              int* rows, int* columns, double* values) override {
    for (int i = 0, k = 0; i < n; ++i) {
      for (int j = 0; j <= i; ++j, ++k) {
        if (values != nullptr) {
          values[k] = factor * objective_curvature(at, i, j) +
                      (i == j ? 2 * y[1] : y[0] * product_without(at, i, j));
        } else {
          rows[k] = base_ + i;
          columns[k] = base_ + j;
        }
      }
    }
    return true;
  }

  bool intermediate_callback(Ipopt::AlgorithmMode, int iteration, double, double, double, double,
                             double, double, double, double, int, const Ipopt::IpoptData* data,
                             Ipopt::IpoptCalculatedQuantities*) override {
    return !on_iteration || on_iteration(iteration, data);
  }

  void finalize_solution(Ipopt::SolverReturn status, int, const double* at, const double* lower,
                         const double* upper, int, const double*, const double* of_rows,
                         double value, const Ipopt::IpoptData*,
                         Ipopt::IpoptCalculatedQuantities*) override {
    ending = status;
    objective = value;
    std::copy_n(at, 4, x.begin());
    std::copy_n(lower, 4, z_lower.begin());
    std::copy_n(upper, 4, z_upper.begin());
    std::copy_n(of_rows, 2, lambda.begin());
  }

  double least_product = 25;
  std::function<bool(int, const Ipopt::IpoptData*)> on_iteration;

  Ipopt::SolverReturn ending = Ipopt::UNASSIGNED;
  double objective = 0;
  std::array<double, 4> x{};
  std::array<double, 4> z_lower{};
  std::array<double, 4> z_upper{};
  std::array<double, 2> lambda{};

 private:
  static double product_without(const double* at, int i, int j) {
    double product = 1;
    for (int k = 0; k < 4; ++k) product *= k == i || k == j ? 1 : at[k];
    return product;
  }

  static double objective_curvature(const double* at, int i, int j) {
    if (j == 0) return i == 0 ? 2 * at[3] : i < 3 ? at[3] : 2 * at[0] + at[1] + at[2];
    return i == 3 && j < 3 ? at[0] : 0;
  }

  int base_;
};

}  // namespace test
}  // namespace weir
