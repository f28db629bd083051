// How a method reports to the supervisor (solver/supervisor.h). A method only takes steps: it
// cannot declare a result, and does not measure its own progress.
#pragma once

#include "evaluation/iterate.h"
#include "verdict/ending.h"
#include "verdict/solution.h"

namespace weir {

class Monitor {
 public:
  // Takes an iterate, and returns true if the run must end; ending() then says why. No point is
  // optimal before its next step is known, so a method must follow this with finished_before().
  virtual bool finished(const Iterate& iterate, View multipliers, const StepReport& step) = 0;
  // The same, given the step that the method would take from that iterate, and the step's
  // multipliers. The iterate holds its own Hessian by now. The step may be empty.
  virtual bool finished_before(const Iterate& iterate, View step, View multipliers) = 0;
  // Whether that call could end the run. A method that has to compute the step for it can ask.
  virtual bool wants_next_step() const = 0;
  virtual bool has_ended() const = 0;
  virtual Ending ending() const = 0;
  // Whether a method that has a restoration phase should turn to it, because the violation has
  // stopped falling.
  virtual bool advises_restoration() const = 0;

  // The error of the latest iterate; and of a point that is no iterate, with its next step unless
  // that is empty.
  virtual const KktError& error() const = 0;
  virtual KktError preview(const Iterate& point, View step, View multipliers) = 0;
  virtual bool is_feasible() const = 0;
  virtual bool has_been_feasible() const = 0;
  // What a change of the objective is compared with, in the scaled units.
  virtual double objective_size() const = 0;

  // Takes a point at which the violation seems stationary, with the multipliers that show which
  // constraints conflict, and the share of the violation that the method's step promises to remove.
  virtual void note_stationary_violation(const Iterate& point, View multipliers,
                                         double promised_share) = 0;
  // Takes the far point to which the iterates of an exact model have run off.
  virtual void note_ray(View far) = 0;
  // Takes the best point of a model whose solve has been interrupted.
  virtual void note_unevaluated(View x, View multipliers) = 0;
  virtual void count_linear_program() = 0;

 protected:
  ~Monitor() = default;
};

}  // namespace weir
