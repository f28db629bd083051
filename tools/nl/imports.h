// Checks the declarations and the calls of imported functions in an .nl file.
#pragma once

#include <string>
#include <vector>

#include "nl/fields.h"

namespace weir::nl {

// What follows a node of an expression.
struct Operands {
  int count;
  bool may_be_strings = false;
};

class Imports {
 public:
  Imports(Fields& fields, int count) : fields_(fields), functions_(count) {}

  // The rest of an F segment, and of an f node.
  void read_declaration();
  Operands read_call();
  // Throws InputError if one that the header counts was never declared.
  std::vector<std::string> names() const;

 private:
  struct Function {
    std::string name;
    int arguments = 0;  // or, if negative, at least -arguments - 1
    bool takes_strings = false;
  };

  Fields& fields_;
  std::vector<Function> functions_;
};

}  // namespace weir::nl
