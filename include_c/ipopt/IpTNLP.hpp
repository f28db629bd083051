// The problem that a program poses through Ipopt's C++ interface. The functions follow the
// callbacks of weir.h, with sparse matrices, and each returns false where it fails.
#ifndef WEIR_IP_TNLP_HPP
#define WEIR_IP_TNLP_HPP

#include <map>
#include <string>
#include <vector>

#include "IpAlgTypes.hpp"
#include "IpIpoptCalculatedQuantities.hpp"
#include "IpReturnCodes.hpp"

namespace Ipopt {

class TNLP : public ReferencedObject {
 public:
  enum LinearityType { LINEAR, NON_LINEAR };
  enum IndexStyleEnum { C_STYLE = 0, FORTRAN_STYLE = 1 };
  using StringMetaDataMapType = std::map<std::string, std::vector<std::string>>;
  using IntegerMetaDataMapType = std::map<std::string, std::vector<Index>>;
  using NumericMetaDataMapType = std::map<std::string, std::vector<Number>>;

  virtual bool get_nlp_info(Index& n, Index& m, Index& jacobian_nonzeros, Index& hessian_nonzeros,
                            IndexStyleEnum& index_style) = 0;
  virtual bool get_bounds_info(Index n, Number* x_lower, Number* x_upper, Index m, Number* g_lower,
                               Number* g_upper) = 0;
  // The multipliers are asked for if warm_start_init_point is "yes".
  virtual bool get_starting_point(Index n, bool init_x, Number* x, bool init_z, Number* z_lower,
                                  Number* z_upper, Index m, bool init_lambda, Number* lambda) = 0;

  virtual bool eval_f(Index n, const Number* x, bool new_x, Number& value) = 0;
  virtual bool eval_grad_f(Index n, const Number* x, bool new_x, Number* gradient) = 0;
  virtual bool eval_g(Index n, const Number* x, bool new_x, Index m, Number* values) = 0;
  virtual bool eval_jac_g(Index n, const Number* x, bool new_x, Index m, Index nonzeros,
                          Index* rows, Index* columns, Number* values) = 0;
  // Without it, hessian_approximation must be "limited-memory".
  virtual bool eval_h(Index /*n*/, const Number* /*x*/, bool /*new_x*/, Number /*objective_factor*/,
                      Index /*m*/, const Number* /*lambda*/, bool /*new_lambda*/,
                      Index /*nonzeros*/, Index* /*rows*/, Index* /*columns*/, Number* /*values*/) {
    return false;
  }

  virtual void finalize_solution(SolverReturn status, Index n, const Number* x,
                                 const Number* z_lower, const Number* z_upper, Index m,
                                 const Number* g, const Number* lambda, Number objective,
                                 const IpoptData* data, IpoptCalculatedQuantities* quantities) = 0;

  // As Intermediate_CB in IpStdCInterface.h.
  virtual bool intermediate_callback(AlgorithmMode /*mode*/, Index /*iteration*/,
                                     Number /*objective*/, Number /*feasibility*/,
                                     Number /*stationarity*/, Number /*complementarity*/,
                                     Number /*step_norm*/, Number /*regularization*/,
                                     Number /*dual_step_size*/, Number /*primal_step_size*/,
                                     Index /*trials*/, const IpoptData* /*data*/,
                                     IpoptCalculatedQuantities* /*quantities*/) {
    return true;
  }

  // Is asked if nlp_scaling_method is "user-scaling".
  virtual bool get_scaling_parameters(Number& /*objective*/, bool& /*uses_x*/, Index /*n*/,
                                      Number* /*x_factors*/, bool& /*uses_g*/, Index /*m*/,
                                      Number* /*g_factors*/) {
    return false;
  }
  // Linear rows are presolved, as after weir_set_linear_constraints.
  virtual bool get_constraints_linearity(Index /*m*/, LinearityType* /*types*/) { return false; }

  // What the first gives before a solve, the second gets back after it.
  virtual bool get_var_con_metadata(Index /*n*/, StringMetaDataMapType&, IntegerMetaDataMapType&,
                                    NumericMetaDataMapType&, Index /*m*/, StringMetaDataMapType&,
                                    IntegerMetaDataMapType&, NumericMetaDataMapType&) {
    return false;
  }
  virtual void finalize_metadata(Index /*n*/, const StringMetaDataMapType&,
                                 const IntegerMetaDataMapType&, const NumericMetaDataMapType&,
                                 Index /*m*/, const StringMetaDataMapType&,
                                 const IntegerMetaDataMapType&, const NumericMetaDataMapType&) {}

  // Weir has no use for these three, and does not call them.
  virtual bool get_variables_linearity(Index /*n*/, LinearityType* /*types*/) { return false; }
  virtual Index get_number_of_nonlinear_variables() { return -1; }
  virtual bool get_list_of_nonlinear_variables(Index /*count*/, Index* /*positions*/) {
    return false;
  }

  // For intermediate_callback, as GetIpoptCurrentIterate and GetIpoptCurrentViolations.
  bool get_curr_iterate(const IpoptData* data, IpoptCalculatedQuantities*, bool scaled, Index n,
                        Number* x, Number* z_lower, Number* z_upper, Index m, Number* g,
                        Number* lambda) const {
    return data != nullptr && weir_ipopt_get_iterate(data->problem(), scaled, n, x, z_lower,
                                                     z_upper, m, g, lambda) != 0;
  }
  bool get_curr_violations(const IpoptData* data, IpoptCalculatedQuantities*, bool scaled, Index n,
                           Number* lower_violation, Number* upper_violation, Number* lower_products,
                           Number* upper_products, Number* lagrangian_gradient, Index m,
                           Number* g_violation, Number* g_products) const {
    return data != nullptr &&
           weir_ipopt_get_violations(data->problem(), scaled, n, lower_violation, upper_violation,
                                     lower_products, upper_products, lagrangian_gradient, m,
                                     g_violation, g_products) != 0;
  }
};

}  // namespace Ipopt

#endif
