// What callbacks may ask about the latest iterate. TNLP::get_curr_violations gives more.
#ifndef WEIR_IP_IPOPT_CALCULATED_QUANTITIES_HPP
#define WEIR_IP_IPOPT_CALCULATED_QUANTITIES_HPP

#include "IpOrigIpoptNLP.hpp"

namespace Ipopt {

class IpoptCalculatedQuantities : public ReferencedObject {
 public:
  explicit IpoptCalculatedQuantities(const IpoptData& data)
      : data_(data), nlp_(new OrigIpoptNLP(data)) {}

  SmartPtr<IpoptNLP>& GetIpoptNLP() { return nlp_; }
  // The largest of Weir's three residuals.
  Number curr_nlp_error() const {
    return Max(data_.value("feasibility"), data_.value("stationarity"),
               data_.value("complementarity"));
  }
  Number unscaled_curr_nlp_error() const { return curr_nlp_error(); }

 private:
  const IpoptData& data_;
  SmartPtr<IpoptNLP> nlp_;
};

}  // namespace Ipopt

#endif
