// Why a step was taken. The log shows each kind as a letter (docs/log.md).
#pragma once

namespace weir {

enum class StepKind {
  none,  // the first iterate of a run
  // Accepted by a filter, for its decrease of the objective or of the violation; perhaps after a
  // second-order correction.
  objective,
  violation,
  corrected_objective,
  corrected_violation,
  tiny,  // too short for any test to judge
  // The pairs of pairs.h. The last also stands for any step that a penalty function accepts.
  violation_pair,
  objective_pair,
  blocking_pair,
  penalty,
  watchdog,     // has failed its test, and is discarded unless a later step passes
  restoration,  // reduces only the violation, or only renews slacks and multipliers
  model,        // several steps on a quadratic model, evaluated only at their end
};

}  // namespace weir
