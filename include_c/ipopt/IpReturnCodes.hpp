// ApplicationReturnStatus and AlgorithmMode, for C++.
#ifndef WEIR_IP_RETURN_CODES_HPP
#define WEIR_IP_RETURN_CODES_HPP

namespace Ipopt {

#include "IpReturnCodes_inc.h"

}  // namespace Ipopt

#endif
