// The state of a solve, as its callbacks may read it.
#ifndef WEIR_IP_IPOPT_DATA_HPP
#define WEIR_IP_IPOPT_DATA_HPP

#include "IpOptionsList.hpp"

namespace Ipopt {

class IpoptData : public ReferencedObject {
 public:
  explicit IpoptData(weir_ipopt_problem problem) : problem_(problem) {}

  Index iter_count() const { return static_cast<Index>(value("iterations")); }
  // The complementarity residual stands in for the barrier parameter.
  Number curr_mu() const { return value("complementarity"); }

  weir_ipopt_problem problem() const { return problem_; }
  // A result of weir_get_value.
  Number value(const char* name) const { return weir_ipopt_get_value(problem_, name); }

 private:
  weir_ipopt_problem problem_;
};

}  // namespace Ipopt

#endif
