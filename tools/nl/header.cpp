#include "nl/header.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "nl/text.h"

namespace weir::nl {
namespace {

constexpr int most_counts_per_line = 6;
// Counts stay below this, so that the sum of a line's counts fits an int.
constexpr std::int64_t count_limit = std::int64_t{1} << 28;
constexpr int most_options = 9;
// If the second option has this value, a bound tolerance follows the options.
constexpr int bound_tolerance_follows = 3;
// Variables, constraints and objectives.
constexpr int required_sizes = 3;
// Binary and integer among the linear variables, and integer in each of three nonlinear groups.
constexpr int kinds_of_discrete_variable = 5;
// Defined variables are counted by where they are used.
constexpr int kinds_of_defined_variable = 5;

// The numbers on one line of the header.
struct Counts : std::array<int, most_counts_per_line> {
  int given = 0;
};

// Older writers leave out the last counts of a line, which are then 0.
Counts read_counts(Fields& fields, int required) {
  fields.start_record();
  Counts counts{};
  while (counts.given < std::ssize(counts) && (counts.given < required || fields.has_field())) {
    counts[counts.given++] = fields.index(count_limit, "a count in the header");
  }
  return counts;
}

int sum(const Counts& counts) { return std::accumulate(counts.begin(), counts.end(), 0); }

// The format orders the variables in groups: nonlinear in constraints and objectives, in
// constraints only, in objectives only, and linear. The integer variables come last in each group.
std::optional<int> first_integer(const Counts& discrete, const Counts& nonlinear, int variables) {
  if (discrete[2] > 0) return nonlinear[2] - discrete[2];
  if (discrete[3] > 0) return nonlinear[0] - discrete[3];
  if (discrete[4] > 0) return nonlinear[1] - discrete[4];
  if (sum(discrete) > 0) return variables - sum(discrete);
  return std::nullopt;
}

void read_options(Fields& fields, Request& request) {
  request.options.resize(
      fields.has_field() ? fields.index(most_options + 1, "the number of options") : 0);
  for (int& option : request.options) option = fields.has_field() ? fields.integer() : 0;
  if (request.options.size() >= 2 && request.options[1] == bound_tolerance_follows) {
    request.bound_tolerance = fields.has_field() ? fields.real() : 0;
  }
  while (fields.has_field()) fields.real();
}

// Returns whether the segments are binary.
bool read_first_line(Fields& fields, Request& request) {
  if (!fields.has_record()) throw InputError("the file is empty");
  fields.start_record();
  const char encoding = fields.letter();
  try {
    if (std::string_view("gGbB").find(encoding) != std::string_view::npos) {
      read_options(fields, request);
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
  Request request;
  const bool binary = read_first_line(fields, request);
  const Counts sizes = read_counts(fields, required_sizes);
  const Counts nonlinear = read_counts(fields, 2);
  const Counts network = read_counts(fields, 2);
  const Counts nonlinear_variables = read_counts(fields, 2);
  const Counts functions = read_counts(fields, 2);
  const std::endian order = byte_order(functions[2]);
  const Counts discrete =
      read_counts(fields, nonlinear_variables.given > 2 ? kinds_of_discrete_variable : 2);
  const Counts nonzeros = read_counts(fields, 2);
  read_counts(fields, 2);  // The lengths of names.
  const Counts defined = read_counts(fields, kinds_of_defined_variable);
  request.wants_suffixes = functions[3] % 2 == 1;

  Header header{.variables = sizes[0],
                .constraints = sizes[1],
                .objectives = sizes[2],
                .nonlinear_variables = std::ranges::max(nonlinear_variables),
                .nonlinear_constraints = nonlinear[0] + network[0],
                .nonlinear_objectives = nonlinear[1],
                .jacobian_nonzeros = nonzeros[0],
                .gradient_nonzeros = nonzeros[1],
                .defined_variables = sum(defined),
                .logical_constraints = sizes[5],
                .first_integer_variable = first_integer(discrete, nonlinear_variables, sizes[0]),
                .has_complementarity = nonlinear[2] + nonlinear[3] > 0,
                .imported_functions = functions[1],
                .request = request};
  if (header.variables == 0) throw InputError("the problem has no variables");
  if (header.nonlinear_variables > header.variables ||
      header.nonlinear_constraints > header.constraints ||
      header.nonlinear_objectives > header.objectives) {
    throw InputError("the header counts more nonlinear items than there are items");
  }
  // Each item takes a byte at least, so nothing is allocated for sizes that cannot be true.
  if (std::max({header.variables, header.constraints, header.objectives, header.defined_variables,
                header.imported_functions}) > static_cast<std::int64_t>(fields.size())) {
    throw InputError("the file is cut short: it is too small for the sizes in its header");
  }
  if (binary) fields.switch_to_binary(order);
  return header;
}

}  // namespace weir::nl
