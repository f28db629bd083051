// The barrier parameter mu. A "product" is that of a bound's gap and its dual, which is mu on the
// central path.
//
// The monotone rule of Fiacco and McCormick lowers it whenever the barrier problem is nearly
// solved. The adaptive rule chooses it anew in each iteration, by Mehrotra's probing, for as long
// as the KKT error keeps falling; when it does not, the monotone rule takes over until it has
// (Nocedal, Waechter and Waltz, 2009).
//
// Under either rule mu is raised when the boundary keeps cutting steps short. That happens where
// the multipliers must grow by orders of magnitude, which they do only slowly under a small mu.
#pragma once

#include <array>

#include "linalg/vector.h"

namespace weir::interior_point {

class BarrierParameter {
 public:
  void reset(double first, double least, bool adaptive);

  double value() const { return mu_; }
  double least() const { return least_; }
  // Whether the adaptive rule is in force.
  bool is_free() const { return free_; }
  // tau of the fraction-to-the-boundary rule
  double fraction() const;

  // Decides between the rules, from the KKT error of the original problem and the share of the
  // latest step that the boundary allowed.
  void review(double error, double mean_product, double boundary_size, bool was_convex);
  // Goes over to the monotone rule.
  void fix(double mean_product);

  // Monotone: whether the error of the barrier problem is small enough to go on; and the next mu.
  bool is_reached(double barrier_error) const;
  bool lower();
  // Whether mu and the mean product have come down to the least mu; and a lower least mu, as near
  // to the wanted one as one move allows.
  bool is_at_floor(double mean_product) const;
  void lower_floor(double wanted);
  // Adaptive: from the mean product now, and after a step that aims at zero.
  void probe(double mean_product, double affine_product, bool convex);

 private:
  double limited(double wanted) const;

  double mu_ = 0;
  double least_ = 0;
  double first_product_ = 0;
  bool adaptive_ = false;
  bool free_ = false;
  std::array<double, 4> recent_errors_ = {};
  int errors_seen_ = 0;
  int short_steps_ = 0;  // in a row
  bool boosted_ = false;
};

}  // namespace weir::interior_point
