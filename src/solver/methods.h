// The table of methods.
#pragma once

#include <memory>

#include "method/method.h"

namespace weir {

struct MethodEntry {
  std::string_view name;
  std::unique_ptr<Method> (*make)(Model&);
  bool dense;  // whether it stores n by n matrices
};

// The method that the options name. Throws Error if the problem is too large for it.
const MethodEntry& choose_method(const Problem& problem);

}  // namespace weir
