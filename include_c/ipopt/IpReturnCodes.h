/* ApplicationReturnStatus and AlgorithmMode, for C. */
#ifndef WEIR_IPOPT_RETURN_CODES_H
#define WEIR_IPOPT_RETURN_CODES_H

#include "IpReturnCodes_inc.h"

#endif
