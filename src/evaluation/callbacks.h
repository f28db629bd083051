// Answers requests from the caller's callbacks, and is their only caller. It counts the calls, sets
// their argument new_x, and caches each callback's last answer so that none is asked the same thing
// twice in a row. Everything here is in the caller's units and order.
#pragma once

#include "core/host.h"
#include "core/limits.h"
#include "evaluation/request.h"
#include "problem/structure.h"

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

  // Hands the answer at each point to take(index of the point, answer), for as long as that returns
  // true, and returns whether it always did. Throws an Interruption in place of a call that a limit
  // forbids.
  bool answer(const Request& request, auto take) {
    for (int k = 0; k < length(request.points); ++k) {
      if (!take(k, answer_at(request.points[k], request))) return false;
    }
    return true;
  }
  // The same for a request of one point, and for one of a single quantity.
  Answer answer(View x, Quantities wanted) { return answer_at(x, {{&x, 1}, wanted}); }
  const Vector* objective(View x) { return answer(x, {.objective = true}).objective; }
  const Vector* constraints(View x) { return answer(x, {.constraints = true}).constraints; }
  const Vector* gradient(View x) { return answer(x, {.gradient = true}).gradient; }
  const Vector* jacobian(View x) { return answer(x, {.jacobian = true}).jacobian; }
  const Vector* hessian(View x, double objective_factor, View multipliers) {
    return answer_at(x, {{&x, 1}, {.hessian = true}, objective_factor, multipliers}).hessian;
  }

  const EvaluationCounts& counts() const { return counts_; }
  Limits& limits() const { return limits_; }

 private:
  struct Cached {
    Vector x;
    Vector values;
    bool known = false;
    bool refused = false;
  };

  Answer answer_at(View x, const Request& request);
  const Vector* call_objective(View x);
  const Vector* call_constraints(View x);
  const Vector* call_gradient(View x);
  const Vector* call_jacobian(View x);
  const Vector* call_hessian(View x, double objective_factor, View multipliers);
  const Vector* ask(Cached& answer, const char* name, long& count, View x, auto call);
  void dense_pattern(int rows, Triplets& triplets) const;
  void sparse_pattern(const char* name, int rows, int nonzeros, Triplets& triplets, auto call);

  const Problem& problem_;
  Limits& limits_;
  const Host* host_ = nullptr;
  void* user_data_ = nullptr;
  EvaluationCounts counts_;
  Cached objective_, gradient_, constraints_, jacobian_, hessian_;
  const Cached* latest_ = nullptr;  // of the most recent call, whose x decides new_x
  double hessian_factor_ = 0;
  Vector hessian_multipliers_;
};

}  // namespace weir
