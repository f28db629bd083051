// The counts of evaluations so far. Equalities (c) and inequalities (d) are evaluated together.
#ifndef WEIR_IP_ORIG_IPOPT_NLP_HPP
#define WEIR_IP_ORIG_IPOPT_NLP_HPP

#include "IpIpoptData.hpp"

namespace Ipopt {

class IpoptNLP : public ReferencedObject {
 public:
  explicit IpoptNLP(const IpoptData& data) : data_(data) {}

  Index f_evals() const { return count("objective_evaluations"); }
  Index grad_f_evals() const { return count("gradient_evaluations"); }
  Index c_evals() const { return count("constraint_evaluations"); }
  Index d_evals() const { return c_evals(); }
  Index jac_c_evals() const { return count("jacobian_evaluations"); }
  Index jac_d_evals() const { return jac_c_evals(); }
  Index h_evals() const { return count("hessian_evaluations"); }

 private:
  Index count(const char* name) const { return static_cast<Index>(data_.value(name)); }

  const IpoptData& data_;
};

class OrigIpoptNLP : public IpoptNLP {
 public:
  using IpoptNLP::IpoptNLP;
};

}  // namespace Ipopt

#endif
