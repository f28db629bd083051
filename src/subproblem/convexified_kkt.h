// The KKT system of a sparse QP, whose Hessian is convexified by inertia:
//
//     B = H + delta W.
//
// Each QP starts with delta = 0. Whenever a factorization shows negative curvature on the
// constraints that it holds, delta grows. So B is positive definite where the QP's solver has
// looked, and not necessarily everywhere.
//
// The diagonal W is Gershgorin's bound on the negative curvature in each row of H, plus the
// curvature that would end a step at the box. So delta = 1 always suffices, and a variable whose
// own curvature is mild is not held back because another's is steep.
#pragma once

#include "kkt/kkt_system.h"
#include "subproblem/working_set.h"

namespace weir {

class ConvexifiedKkt {
 public:
  ConvexifiedKkt(KktSystem& system, int n, int m);

  void reset(bool warm);
  // Evaluates H at the iterate, and takes J there. Returns false as Curvature::update() does.
  bool load(Iterate& iterate, View multipliers);
  // Goes on with the last H and the last factors. J is taken at the next factorization.
  void keep_hessian(const Point& point);
  // Sets delta to zero, for a trust-region box of this radius.
  void begin_qp(const Linearization& model, double radius);

  double delta() const { return delta_; }
  void set_delta(double delta);
  // Returns false once delta is beyond all reason.
  bool raise_delta();

  // These raise delta as needed, if they may, and return whether the inertia is right. `diagonal`
  // is KktSystem's D; the members of a working set are held by a large one.
  enum class Delta { may_grow, fixed };
  bool factor(View diagonal, Delta rule = Delta::may_grow);
  bool factor_working_set(std::span<const Place> places, Delta rule = Delta::may_grow);
  bool has_factors_of(std::span<const Place> places) const;
  // Whether the factors are of an earlier point's Jacobian.
  bool is_stale() const { return is_stale_; }
  // As in KktSystem.
  bool forbid_perturbation();
  void solve_unrefined(Span x) { system_.solve_unrefined(x); }
  bool solve(Span x) { return system_.solve(x, {}); }

  // The size of the curvature that matters: that of H, or that which ends a step at the box.
  double curvature_size() const { return std::max(hessian_size_, box_curvature_); }
  // result = B step
  void multiply(View step, Span result) const { system_.multiply_hessian(step, result); }
  // The diagonal of B - H, or nothing if that is zero; and s'(B - H)s.
  View added() const { return added_; }
  double added_curvature(View step) const;

 private:
  void find_weights();

  KktSystem& system_;
  int n_;
  const Point* point_ = nullptr;
  const Linearization* model_ = nullptr;
  double hessian_size_ = 0;
  double box_curvature_ = 0;
  double delta_ = 0;
  double last_delta_ = 0;  // of the latest QP that needed one
  Vector weights_;         // W, or empty until it is needed
  Vector added_;
  Vector diagonal_;
  std::vector<Place> factored_places_;  // empty unless the factors are of a working set
  bool is_stale_ = false;
};

}  // namespace weir
