// The restoration phase as a run of its own, which ignores the objective. It ends at a feasible
// point, or at a minimum of the violation. Its least-norm steps go no further than the rows demand.
#pragma once

#include <memory>

#include "method/method.h"

namespace weir {

std::unique_ptr<Method> make_feasibility(const Oracles& oracles, SharedKktSystem& kkt);

}  // namespace weir
