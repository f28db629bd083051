// Householder reflectors, as QRFAC leaves them in the columns of a matrix.
#pragma once

#include "legacy/common.h"

namespace weir::legacy {

// Multiplies a vector by I - u u' / u_k, where u is column k from the diagonal to row m.
void reflect(Matrix reflectors, int m, int k, double* vector);

}  // namespace weir::legacy
