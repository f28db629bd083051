#include "linalg/blas_buffer.h"

#include <sys/mman.h>

#include "core/text.h"
#include "linalg/lapack.h"

namespace weir {
namespace {

// OpenBLAS takes 128 MiB and a page on x86-64, and less on most other processors.
constexpr size_t buffer_mebibytes = 129;
constexpr size_t buffer_bytes = buffer_mebibytes << 20;

}  // namespace

void claim_blas_buffer(Limits& limits) {
  if (limits.blas_has_buffer) return;
  void* room =
      mmap(nullptr, buffer_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (room == MAP_FAILED) {
    throw Error(Status::out_of_memory, concat("out of memory: the BLAS needs ", buffer_mebibytes,
                                              " MiB of address space for its work buffer"));
  }
  munmap(room, buffer_bytes);
  // dtrtri maps the buffer even at order 1. Call it now, while the address space is still free.
  const int order = 1;
  double entry = 1;
  int info = 0;
  dtrtri_("U", "N", &order, &entry, &order, &info, 1, 1);
  limits.blas_has_buffer = true;
}

}  // namespace weir
