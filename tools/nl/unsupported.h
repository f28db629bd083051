// Refuses the discrete parts of a problem, since a solve without them would answer another
// question. Each function throws an InputError that names the feature and the first item with it.
#pragma once

#include <string>

#include "nl/annotations.h"
#include "nl/header.h"

namespace weir::nl {

// Refuses logical constraints. Integer variables are refused too, or relaxed with a warning.
void refuse_discrete_items(const Header& header, Integers integers, Annotations& annotations);

// Special ordered sets, if the suffixes declare any.
void refuse_ordered_sets(const Annotations& annotations);

// `example` is an item with the feature, such as "variable 3", or empty.
[[noreturn]] void refuse(const std::string& feature, const std::string& example);

}  // namespace weir::nl
