// The only caller of the user's callbacks. It counts the calls, sets their argument new_x, and
// caches each callback's last answer so that none is asked the same thing twice in a row.
// Everything here is in the caller's units and order.
#pragma once

#include "core/host.h"
#include "core/limits.h"
#include "model/structure.h"

namespace weir {

struct EvaluationCounts {
  long objective = 0;
  long gradient = 0;
  long constraints = 0;
  long jacobian = 0;
  long hessian = 0;
};

class Callbacks {
 public:
  Callbacks(const Problem& problem, Limits& limits) : problem_(problem), limits_(limits) {}

  // Forgets the last solve, whose answers may no longer hold.
  void begin_solve(const Host& host, void* user_data);

  // The positions of the values, counted from 0. In a dense Hessian's upper triangle the row is -1.
  // These throw Error on a pattern that cannot be had or is out of range.
  void jacobian_pattern(Triplets& triplets);
  void hessian_pattern(Triplets& triplets);
  void residual_pattern(Triplets& triplets);
  void read_patterns(Positions& positions) {
    jacobian_pattern(positions.jacobian);
    hessian_pattern(positions.hessian);
    residual_pattern(positions.residuals);
  }

  // Each gives the callback's output, which may hold NaN, or nullptr if the callback refused.
  // They throw an Interruption in place of a call that a limit forbids.
  // For a fit, objective() and gradient() give the residuals and their Jacobian.
  const Vector* objective(View x);
  const Vector* gradient(View x);
  const Vector* constraints(View x);
  const Vector* jacobian(View x);
  const Vector* hessian(View x, double objective_factor, View multipliers);

  const EvaluationCounts& counts() const { return counts_; }
  Limits& limits() const { return limits_; }

 private:
  struct Answer {
    Vector x;
    Vector values;
    bool known = false;
    bool refused = false;
  };

  const Vector* ask(Answer& answer, const char* name, long& count, View x, auto call);
  void dense_pattern(int rows, Triplets& triplets) const;
  void sparse_pattern(const char* name, int rows, int nonzeros, Triplets& triplets, auto call);

  const Problem& problem_;
  Limits& limits_;
  const Host* host_ = nullptr;
  void* user_data_ = nullptr;
  EvaluationCounts counts_;
  Answer objective_, gradient_, constraints_, jacobian_, hessian_;
  const Answer* latest_ = nullptr;  // of the most recent call, whose x decides new_x
  double hessian_factor_ = 0;
  Vector hessian_multipliers_;
};

}  // namespace weir
