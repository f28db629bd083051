// The figures of a finished solve. The infeasibilities are Weir's three residuals.
#ifndef WEIR_IP_SOLVE_STATISTICS_HPP
#define WEIR_IP_SOLVE_STATISTICS_HPP

#include "IpIpoptCalculatedQuantities.hpp"

namespace Ipopt {

class SolveStatistics : public ReferencedObject {
 public:
  SolveStatistics(const IpoptData& data, Number objective, Number cpu_seconds)
      : iterations_(data.iter_count()),
        objective_(objective),
        objective_factor_(data.value("objective_scaling")),
        cpu_seconds_(cpu_seconds),
        seconds_(data.value("seconds")),
        residuals_{{data.value("stationarity"), data.value("constraint_violation"),
                    data.value("complementarity")}} {
    const IpoptNLP nlp(data);
    counts_ = {
        {nlp.f_evals(), nlp.c_evals(), nlp.grad_f_evals(), nlp.jac_c_evals(), nlp.h_evals()}};
  }

  Index IterationCount() const { return iterations_; }
  Number FinalObjective() const { return objective_; }
  Number FinalScaledObjective() const { return objective_factor_ * objective_; }
  // The processor time includes the system's.
  Number TotalCpuTime() const { return cpu_seconds_; }
  Number TotalCPUTime() const { return cpu_seconds_; }
  Number TotalWallclockTime() const { return seconds_; }

  void NumberOfEvaluations(Index& objective, Index& constraints, Index& gradient, Index& jacobian,
                           Index& hessian) const {
    objective = counts_[0];
    constraints = counts_[1];
    gradient = counts_[2];
    jacobian = counts_[3];
    hessian = counts_[4];
  }
  void Infeasibilities(Number& dual, Number& primal, Number& complementarity,
                       Number& largest) const {
    dual = residuals_[0];
    primal = residuals_[1];
    complementarity = residuals_[2];
    largest = Max(dual, primal, complementarity);
  }
  void Infeasibilities(Number& dual, Number& primal, Number& of_bounds, Number& complementarity,
                       Number& largest) const {
    of_bounds = 0;
    Infeasibilities(dual, primal, complementarity, largest);
  }

 private:
  Index iterations_;
  Number objective_;
  Number objective_factor_;
  Number cpu_seconds_;
  Number seconds_;
  std::array<Number, 3> residuals_;  // in the order of the arguments above
  std::array<Index, 5> counts_;
};

}  // namespace Ipopt

#endif
