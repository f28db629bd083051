// The QP of working_set.h, hard or elastic, by Newton steps on the sparse KKT system: the
// primal-dual active-set method of Hintermueller, Ito and Kunisch (2002).
//
// A round solves the equality QP of the working set. It then releases each member whose multiplier
// is out of its range, and adds each index whose value is, all at once. From a good guess that
// takes one round or a few, however many indices change; from a poor one it may cycle, and so gives
// up early.
//
// Each solve is for a correction, from residuals that are computed with the QP's own data. So
// factors of a nearby matrix serve too, as in iterative refinement.
#pragma once

#include "subproblem/convexified_kkt.h"

namespace weir {

class ActiveSetNewton {
 public:
  struct Effort {
    int rounds;
    ConvexifiedKkt::Delta delta = ConvexifiedKkt::Delta::may_grow;
  };

  ActiveSetNewton(ConvexifiedKkt& kkt, int n, int m, Limits& limits);

  // Starts from the places and the rows' multipliers in `solution`. Returns false if it gives up.
  bool solve(const Linearization& model, double penalty, const Effort& effort,
             QpSolution& solution);
  // s'Bs for the latest solution.
  double curvature() const { return curvature_; }

 private:
  // Of the gradient of the Lagrangian, and of the members among the rows.
  struct Errors {
    double variables = 0;
    double rows = 0;
  };

  void adopt_places();
  double target(int k) const;
  bool factor();
  void measure();
  void correct(bool refined);
  double relative_error() const;
  bool solve_equality_qp();
  Place next_place(int k) const;
  int change_places();
  void round_off();

  ConvexifiedKkt& kkt_;
  Limits& limits_;
  int n_;
  const Linearization* model_ = nullptr;
  QpSolution* solution_ = nullptr;
  double penalty_ = 0;
  Effort effort_ = {};

  Vector row_changes_;  // J s
  Vector residual_;     // stacked and negated; zero where the equation does not apply
  std::optional<Errors> first_errors_;
  Errors errors_;
  Errors goal_;
  double curvature_ = 0;
};

}  // namespace weir
