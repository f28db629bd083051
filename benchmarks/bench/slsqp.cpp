// NLopt's SLSQP, the peer where first derivatives are given and no Hessian.
#include "bench/nlopt_peer.h"

namespace weir::bench {

// ftol_abs ends a solve whose minimum is 0, where the relative change stays large.
PeerMethod peer_method() {
  return {.algorithm = NLOPT_LD_SLSQP,
          .needs_derivatives = true,
          .ftol_rel = 1e-10,
          .ftol_abs = 1e-14,
          .maxeval = 10000};
}

}  // namespace weir::bench
