// The library, the drop-in and the tools each read numbers. All three agree with C's strtod.
#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdlib>

#include "core/text.h"
#include "harness.h"
#include "nl/text.h"
#include "text.h"

namespace weir::fuzz {
namespace {

// Less NaN, hexadecimal and what no double can hold, and with Fortran's letter for the exponent.
std::optional<double> by_strtod(const std::string& word) {
  std::string text = upper_case(word);
  std::ranges::replace(text, 'D', 'E');
  if (text.empty() || text.find_first_of("X \t\n\v\f\r") != std::string::npos) return std::nullopt;
  char* end = nullptr;
  errno = 0;
  const double value = std::strtod(text.c_str(), &end);
  const bool lost = errno == ERANGE && (value == 0 || std::isinf(value));
  if (end != text.data() + text.size() || lost || std::isnan(value)) return std::nullopt;
  return value;
}

}  // namespace

void check(const std::string& input) {
  const std::string word(trim(input));
  const std::optional<double> expected = by_strtod(word);
  require(parse_number(input) == expected, "the library reads what strtod reads");
  require(ipopt::to_number(word) == expected, "the drop-in reads what strtod reads");
  require(nl::parse_real(word) == expected, "the tools read what strtod reads");
  if (const std::optional<int> integer = nl::parse_integer(word)) {
    require(expected == *integer, "an integer has its value");
  }
  if (expected) {
    require(parse_number(concat(*expected)) == expected &&
                nl::parse_real(nl::shortest(*expected)) == expected,
            "a number that is written out reads back the same");
  }
}

}  // namespace weir::fuzz
