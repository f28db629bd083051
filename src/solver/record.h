// What the caller can read of a solve, during it and afterwards.
#pragma once

#include "evaluation/callbacks.h"
#include "verdict/solution.h"

namespace weir {

struct Record {
  // Makes room, so that assigning the other allocates nothing and so cannot fail.
  void reserve_for(const Record& other) {
    solution.reserve_for(other.solution);
    for (const auto member : {&Record::scaling, &Record::conflict, &Record::minima_objectives,
                              &Record::minima_variables})
      (this->*member).reserve((other.*member).size());
  }

  Status status = Status::no_result;
  bool has_solution = false;
  Solution solution;  // the latest iterate, and in the end the result
  Vector scaling;     // stacked in the caller's order
  // If the linear rows contradict each other, the stacked weights that prove it; else empty.
  // Once any other solve has ended as infeasible, the weights of its local conflict.
  Vector conflict;
  // Of a solve from several starts: the distinct minima, the lowest first.
  Vector minima_objectives;
  Vector minima_variables;
  int starts = 0;
  int iterations = 0;
  EvaluationCounts counts;  // once the solve has ended
  long linear_programs = 0;
  double seconds = 0;
};

}  // namespace weir
