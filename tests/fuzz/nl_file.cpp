// An .nl file is refused on one line, or the AMPL Solver Library loads and evaluates it unharmed.
#include <algorithm>
#include <random>
#include <vector>

#include "harness.h"
#include "nl/check.h"
#include "nl/model.h"
#include "nl/text.h"

namespace weir::fuzz {
namespace {

struct Outcome {
  bool operator==(const Outcome&) const = default;
  std::string clean_copy;
  std::string refusal;
};

Outcome read(const std::string& bytes) {
  try {
    return {nl::check_file(write("problem.nl", bytes)).clean_copy, ""};
  } catch (const nl::InputError& error) {
    require(is_one_line(error.what()), "a refusal is one line");
    return {"", error.what()};
  }
}

bool lies_within(const std::vector<int>& indices, int end) {
  return std::ranges::all_of(indices, [&](int index) { return index >= 0 && index < end; });
}

// Each array has its exact size, so that the address sanitizer guards its end.
void evaluate(nl::Model& model) {
  const nl::Shape& shape = model.shape();
  require(lies_within(shape.jacobian.rows, shape.constraints) &&
              lies_within(shape.jacobian.columns, shape.variables) &&
              lies_within(shape.hessian.columns, shape.variables),
          "the patterns lie within their matrices");
  const double* x = shape.start.data();
  const std::vector<double> multipliers(shape.constraints, 1);
  double objective = 0;
  model.objective(x, &objective);
  model.gradient(x, std::vector<double>(shape.variables).data());
  model.constraints(x, std::vector<double>(shape.constraints).data());
  model.jacobian(x, std::vector<double>(shape.jacobian.size()).data());
  model.hessian(x, 1, multipliers.data(), std::vector<double>(shape.hessian.size()).data());
}

}  // namespace

void check(const std::string& input) {
  const Outcome outcome = read(input);
  if (const auto other = saved_otherwise(input); other && input.starts_with('g')) {
    // A file that is too small for its header may, with longer line ends, be refused further on.
    const bool too_small = outcome.refusal.find("too small") != std::string::npos;
    const Outcome resaved = read(*other);
    require(too_small ? !resaved.refusal.empty() : resaved == outcome,
            "the way of saving a text file makes no difference");
  }
  if (!outcome.refusal.empty()) return;
  require(read(outcome.clean_copy) == outcome, "a clean copy is its own clean copy");
  try {
    nl::Model model(write("problem.nl", input));
    evaluate(model);
  } catch (const nl::InputError& error) {
    require(false, std::string("what passes the check loads: ") + error.what());
  }
}

}  // namespace weir::fuzz

extern "C" std::size_t LLVMFuzzerMutate(char* data, std::size_t size, std::size_t capacity);

// Few changes of bytes get past the check, so half of the changes replace a whole number.
extern "C" std::size_t LLVMFuzzerCustomMutator(char* data, std::size_t size, std::size_t capacity,
                                               unsigned seed) {
  constexpr const char* digits = "0123456789";
  constexpr unsigned operator_codes = 83;
  std::mt19937 random(seed);
  std::string text(data, size);
  const std::size_t first = text.find_first_of(digits, random() % (size + 1));
  if (first == std::string::npos || random() % 2 == 0)
    return LLVMFuzzerMutate(data, size, capacity);
  const bool is_operator = first > 0 && text[first - 1] == 'o';
  text.replace(first, text.find_first_not_of(digits, first) - first,
               std::to_string(random() % (is_operator ? operator_codes : 5)));
  return text.copy(data, capacity);
}
