/* Programs include this header, though they need nothing from it. Weir has one linear solver. */
#ifndef WEIR_IP_LINEAR_SOLVERS_H
#define WEIR_IP_LINEAR_SOLVERS_H

#include "IpTypes.h"

#endif
