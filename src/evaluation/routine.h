// Gets quantities from the caller's one routine or, in reverse communication, from the caller's own
// loop. A call gives several quantities, and a batch several points, so its results are kept until
// each has been asked for.
#pragma once

#include "core/host.h"
#include "core/limits.h"
#include "problem/problem.h"

namespace weir {

// What a quantity is asked for at.
struct Question {
  Quantity quantity;
  View x;
  // Only for the Hessian.
  double objective_factor = 0;
  View multipliers = {};
};

// One call. Each array holds its points one after another.
struct RoutineCall {
  int wanted = 0;
  int points = 0;
  Vector x;
  double objective_factor = 0;
  View multipliers;
  ForEachQuantity<Vector> results;
  int stored = 0;  // the flags of the results, or 0 after a failure
};

class Routine {
 public:
  Routine(const Problem& problem, Limits& limits) : problem_(problem), limits_(limits) {}

  void begin_solve(const Host& host, void* user_data);

  // Returns false if the routine has failed there.
  bool obtain(const Question& question, Span values);

  // The points of a batch are added, and then asked for in one call.
  void add_to_batch(View x);
  void ask_for_batch(int wanted);

  // The call that waits for the caller's loop, or nullptr.
  RoutineCall* waiting_call() const { return waiting_; }
  // The points of all calls so far.
  long points() const { return points_; }

 private:
  int find(const RoutineCall& call, const Question& question) const;
  void make(RoutineCall& call, int wanted);
  int size_of(Quantity quantity) const;
  int leading_dimension(Quantity quantity) const;
  void copy_out(Quantity quantity, View stored, Span values) const;

  const Problem& problem_;
  Limits& limits_;
  const Host* host_ = nullptr;
  void* user_data_ = nullptr;
  RoutineCall single_;
  RoutineCall batch_;
  Vector gathered_;  // the points of the next batch
  RoutineCall* waiting_ = nullptr;
  long points_ = 0;
  long value_points_ = 0;  // those at which the values were wanted
};

}  // namespace weir
