// Asks the callbacks for the rows that the caller has declared linear.
#pragma once

#include "evaluation/callbacks.h"
#include "problem/linear_rows.h"

namespace weir {

class LinearReader {
 public:
  LinearReader(const Problem& problem, Callbacks& callbacks, LinearRows& linear)
      : problem_(problem), callbacks_(callbacks), linear_(linear) {}

  // Reads the rows at x or, if the callbacks fail there, ever further from it. If they fail
  // everywhere, no row counts as linear.
  void read(View x, const Triplets& jacobian_positions);

  // These throw Error, naming the row, if one turns out not to be linear: by the callbacks' answers
  // at x, or by an answer of the Jacobian callback.
  void check_at(View x);
  void check_jacobian(View values) { linear_.check_jacobian(values, entries_); }

 private:
  bool read_at_point();
  bool read_by_differences();

  const Problem& problem_;
  Callbacks& callbacks_;
  LinearRows& linear_;
  Vector x_;
  Vector values_;
  Vector entries_;
};

}  // namespace weir
