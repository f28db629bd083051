// What sets one NLopt peer of weir-bench apart from another. Each peer is a module made of
// nlopt_peer.cpp and one file that defines peer_method.
#pragma once

#include <nlopt.h>

namespace weir::bench {

// The numbers are the defaults of the peer's options. A tolerance of 0 never ends a solve.
struct PeerMethod {
  nlopt_algorithm algorithm;
  bool needs_derivatives;
  double ftol_rel = 0;
  double ftol_abs = 0;
  double xtol_rel = 0;
  double constraint_tol = 1e-8;
  int maxeval;
};

// Hidden, so that each module keeps its own if two are loaded into one process.
[[gnu::visibility("hidden")]] PeerMethod peer_method();

}  // namespace weir::bench
