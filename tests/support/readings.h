// All that the getters say of a handle's result, to compare before and after a call.
#pragma once

#include <map>

#include "support/client.h"

namespace weir::test {

// By the name of the result: the status of its getter, and what it stored.
using Readings = std::map<std::string, std::pair<weir_status, Numbers>>;

// A fit is taken to have this many residuals, and a dense Jacobian. Sensitivities are left out,
// since reading them evaluates the functions.
Readings read_all(const Client& client, int residual_count);

}  // namespace weir::test
