// Makes sure of OpenBLAS's work buffer before the first call that needs it.
//
// OpenBLAS maps that buffer at its first call on more than a small matrix, and keeps it. If the
// process has no address space left for it, it tries again for ever. It cannot be asked whether it
// has the buffer already, so each handle asks for room once.
#pragma once

#include "core/limits.h"

namespace weir {

// Throws Error with Status::out_of_memory if there is no room for the buffer.
void claim_blas_buffer(Limits& limits);

}  // namespace weir
