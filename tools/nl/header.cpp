#include "nl/header.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "nl/text.h"

namespace weir::nl {
namespace {

using Counts = std::array<int, 6>;

// Older writers leave out the last counts of a line, which are then 0.
Counts read_counts(Fields& fields, int required) {
  fields.start_record();
  Counts counts{};
  for (int k = 0; k < std::ssize(counts) && (k < required || fields.has_field()); ++k) {
    counts[k] = fields.index(std::int64_t{1} << 28, "a count in the header");
  }
  return counts;
}

int sum(const Counts& counts) { return std::accumulate(counts.begin(), counts.end(), 0); }

void refuse(int count, const std::string& feature) {
  if (count == 0) return;
  throw InputError("the problem has " + feature + " (" + std::to_string(count) +
                   "), which Weir does not support");
}

// Returns whether the segments are binary.
bool read_first_line(Fields& fields) {
  if (!fields.has_record()) throw InputError("the file is empty");
  fields.start_record();
  const char encoding = fields.letter();
  try {
    if (std::string_view("gGbB").find(encoding) != std::string_view::npos) {
      if (fields.has_field()) fields.index(10, "the number of options");
      while (fields.has_field()) fields.real();
      return encoding == 'b' || encoding == 'B';
    }
  } catch (const InputError&) {
    // Other text that starts with one of these letters gets the same message.
  }
  throw InputError("not an .nl file, whose first line is like \"g3 1 1 0\" or \"b3 1 1 0\"");
}

std::endian byte_order(int arithmetic) {
  if (arithmetic > 2) throw InputError("the file's binary numbers are not IEEE 754");
  if (arithmetic == 0) return std::endian::native;
  return arithmetic == 1 ? std::endian::little : std::endian::big;
}

}  // namespace

Header read_header(Fields& fields) {
  const bool binary = read_first_line(fields);
  const Counts sizes = read_counts(fields, 3);
  const Counts nonlinear = read_counts(fields, 2);
  const Counts network = read_counts(fields, 2);
  const Counts nonlinear_variables = read_counts(fields, 2);
  const Counts functions = read_counts(fields, 2);
  const Counts discrete = read_counts(fields, 2);
  const Counts nonzeros = read_counts(fields, 2);
  read_counts(fields, 2);  // The lengths of names.
  const Counts defined = read_counts(fields, 5);
  refuse(sum(discrete), "integer variables");
  refuse(nonlinear[2] + nonlinear[3], "complementarity constraints");
  refuse(sizes[5], "logical constraints");
  refuse(functions[1], "imported functions");

  const Header header{.variables = sizes[0],
                      .constraints = sizes[1],
                      .objectives = sizes[2],
                      .nonlinear_variables = std::ranges::max(nonlinear_variables),
                      .nonlinear_constraints = nonlinear[0] + network[0],
                      .nonlinear_objectives = nonlinear[1],
                      .jacobian_nonzeros = nonzeros[0],
                      .gradient_nonzeros = nonzeros[1],
                      .defined_variables = sum(defined)};
  if (header.variables == 0) throw InputError("the problem has no variables");
  if (header.nonlinear_variables > header.variables ||
      header.nonlinear_constraints > header.constraints ||
      header.nonlinear_objectives > header.objectives) {
    throw InputError("the header counts more nonlinear items than there are items");
  }
  // Each item takes a byte at least, so nothing is allocated for sizes that cannot be true.
  if (std::max({header.variables, header.constraints, header.objectives,
                header.defined_variables}) > static_cast<std::int64_t>(fields.size())) {
    throw InputError("the file is cut short: it is too small for the sizes in its header");
  }
  if (binary) fields.switch_to_binary(byte_order(functions[2]));
  return header;
}

}  // namespace weir::nl
