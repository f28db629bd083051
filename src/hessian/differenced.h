// The Hessian of the Lagrangian by forward differences of the first derivatives. Variables
// that share no row of the Hessian are probed together. A dense variable has a probe of its own,
// which by symmetry gives its row too.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "hessian/pattern_search.h"

namespace weir {

class DifferencedHessian final : public HessianSource {
 public:
  DifferencedHessian(const Oracles& oracles, const Couplings& couplings);

  // Searches for the pattern near a differentiated point. Gives nothing if a Hessian would take
  // more than this many probes.
  static std::unique_ptr<DifferencedHessian> find(const Oracles& oracles, const Point& point,
                                                  int most_probes);
  // Makes it the only source of the Hessian.
  static void install(const Oracles& oracles, std::unique_ptr<DifferencedHessian> source);

  // Sets the step, relative to each variable's size, in place of the one that suits any function.
  void set_step_share(double share) { step_share_ = share; }

  bool add_to(SparseMatrix& hessian, const Point& point, View multipliers,
              double objective_weight) override;

 private:
  void find_groups(const Couplings& couplings);
  void find_readings(const Couplings& couplings);
  void place_probe(const Point& point, std::span<const int> group, double sign);
  void send_batch(const Point& point, int first);
  bool probe(const Point& point, std::span<const int> group, double sign);

  const ScaledProblem& problem_;
  Evaluator& evaluator_;
  Pattern pattern_;  // the lower triangle
  Pattern groups_;
  // Row j lists the entries of the gradient that are read when x_j moves.
  Pattern readings_;
  std::vector<int> entry_at_;  // the place in pattern_ of each entry of readings_
  double step_share_ = 0;
  Point probe_;
  Vector change_;  // of the Lagrangian's gradient
};

}  // namespace weir
