// The two QPs of an iteration of filter SQP, dense or sparse. The predictor solves the QP of
// working_set.h with a convexified Hessian B; the accelerator improves on it with the Hessian H.
#pragma once

#include "evaluation/iterate.h"
#include "subproblem/working_set.h"

namespace weir {

class SqpSubproblems {
 public:
  virtual ~SqpSubproblems() = default;

  struct Run {
    View multipliers;  // a guess, or empty
    bool warm;         // see Start::warm
    // Whether predict() gives up where the last working set is of no help.
    bool stays_near;
  };

  virtual bool is_sparse() const = 0;
  virtual void reset(const Run& run) = 0;
  // Moves to an iterate, and takes H there. Returns false as Curvature::update() does.
  virtual bool move_to(Iterate& iterate, View multipliers) = 0;
  // Moves to the iterate that the last step has led to, with the last H and its factors. Returns
  // false, and does nothing, if they cannot serve.
  virtual bool move_with_last_hessian(Iterate& iterate, View multipliers) = 0;

  // Chooses B, for a trust-region box of this radius.
  virtual void convexify(const Linearization& model, double radius) = 0;
  // An infinite penalty makes the rows hard. Returns false if they cannot be met.
  virtual bool predict(const Linearization& model, double penalty) = 0;
  // After hard rows could not be met: a step that all but minimizes their violation, or nothing.
  virtual View least_violating_step() const = 0;
  // For when the predictor fails: takes this step as the predictor, with no multipliers.
  virtual void replace_predictor(View step) = 0;
  // The accelerator has no multipliers for the box.
  virtual void accelerate(const Linearization& model, double penalty, double radius) = 0;
  virtual const QpSolution& predictor() const = 0;
  virtual const QpSolution& accelerator() const = 0;

  // s'Hs, and s'Bs.
  virtual double curvature(View step) = 0;
  virtual double convex_curvature(View step) = 0;
  // The size of B - H.
  virtual double modification() const = 0;
  // Whether H is known to have no negative curvature on the constraints that are strongly active.
  virtual bool is_convex(const Linearization& model) = 0;
};

}  // namespace weir
