// Chooses the units of the scaled problem from what is known at one point.
//
// A variable's size lies between its value and its reach: the move that changes some function by
// that function's own size, to first or second order, or that ends at its bounds. A function's size
// is max_j |derivative by x_j| * size of x_j.
//
// A modeller's units usually say more than such estimates do. So a unit is kept unless the estimate
// is far from it, or other units clearly even out the slopes.
#pragma once

#include <vector>

#include "hessian/second_derivatives.h"

namespace weir {

enum class Rescaling {
  where_far_off,
  everything,  // even where the present unit is plausible
};

class Scaler {
 public:
  explicit Scaler(const Oracles& oracles);

  // Uses the point's Hessian as workspace.
  // `point` has been evaluated and differentiated in the present scaled units. Factors that the
  // caller has given are taken as they are, whatever `rescaling` is.
  const Scaling& choose(Iterate& point, Rescaling rescaling);
  // The largest ratio, either way round, between a factor of that choice and the present
  // one.
  double largest_change() const;
  // Whether another scaling would serve as well as that choice.
  bool can_replace_choice(const Scaling& other) const;

 private:
  void estimate_variables(Iterate& point);
  void measure_functions(const Point& point);
  void drop_rounded_zeros(const Point& point);
  void find_variables_of_rows(const Point& point);
  void find_first_order_reaches(const Point& point, int sweep);
  void find_second_order_reaches(Iterate& point);
  double variable_size(const Point& point, int j) const;
  void keep_plausible_units(const Point& point);
  double objective_size(Iterate& point);
  double row_size(const Point& point, int k) const;

  const ScaledProblem& problem_;
  SecondDerivatives& hessians_;
  bool keeps_units_ = true;  // where they are plausible
  Scaling scaling_;
  // Of the variables and then the rows, in the present scaled units; 0 where nothing is known.
  Vector sizes_;
  double objective_magnitude_ = 0;
  std::vector<bool> defers_to_rows_;  // see find_variables_of_rows()
  Vector shortest_reaches_;
  Vector longest_reaches_;
  Vector weights_;  // stacked multipliers for the Hessian
};

}  // namespace weir
