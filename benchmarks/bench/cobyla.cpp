// NLopt's COBYLA, the peer where only the values of the functions are given.
#include "bench/nlopt_peer.h"

namespace weir::bench {

PeerMethod peer_method() {
  return {
      .algorithm = NLOPT_LN_COBYLA, .needs_derivatives = false, .xtol_rel = 1e-6, .maxeval = 20000};
}

}  // namespace weir::bench
