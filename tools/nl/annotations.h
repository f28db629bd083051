// What an .nl file and its companions say beside the problem itself. Values keep AMPL's signs.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "nl/header.h"
#include "nl/names.h"

namespace weir::nl {

// In the order of the format's codes.
enum class Items { variables, constraints, objectives, problem };
// A suffix's kind is the code of its Items, plus this if its values are real.
inline constexpr int real_suffix_flag = 4;

// Indices and values; an item that is left out has the value 0.
using Entries = std::vector<std::pair<int, double>>;

// What to do with integer variables.
enum class Integers { refused, relaxed };

struct Annotations {
  Request request;
  Names names;
  Entries duals;
  std::map<std::pair<Items, std::string>, Entries> suffixes;
  std::vector<std::string> imported_functions;
  // Doubts about the files that did not keep the problem from loading, one line each.
  std::vector<std::string> warnings;
};

}  // namespace weir::nl
