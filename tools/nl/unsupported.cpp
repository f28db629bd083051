#include "nl/unsupported.h"

#include "nl/text.h"

namespace weir::nl {

void refuse_discrete_items(const Header& header, Integers integers, Annotations& annotations) {
  const Names& names = annotations.names;
  if (header.first_integer_variable) {
    const std::string first = "variable " + label(names.variables, *header.first_integer_variable);
    if (integers == Integers::refused) refuse("integer variables", first);
    annotations.warnings.push_back("integer variables are treated as continuous; the first is " +
                                   first);
  }
  if (header.logical_constraints > 0) {
    refuse("logical constraints", "constraint " + label(names.constraints, header.constraints));
  }
}

void refuse_ordered_sets(const Annotations& annotations) {
  // A modeller sets sosno; AMPL sets sos when it linearizes a piecewise linear term.
  for (const char* name : {"sosno", "sos"}) {
    const auto suffix = annotations.suffixes.find({Items::variables, name});
    if (suffix == annotations.suffixes.end()) continue;
    for (const auto& [variable, set] : suffix->second) {
      if (set == 0) continue;
      refuse("special ordered sets", "variable " + label(annotations.names.variables, variable));
    }
  }
}

void refuse(const std::string& feature, const std::string& example) {
  throw InputError("the problem has " + feature + ", which Weir does not support" +
                   (example.empty() ? "" : "; the first is " + example));
}

}  // namespace weir::nl
