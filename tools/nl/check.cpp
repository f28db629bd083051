#include "nl/check.h"

#include <algorithm>
#include <numeric>
#include <vector>

#include "nl/fields.h"
#include "nl/header.h"
#include "nl/imports.h"
#include "nl/text.h"
#include "nl/unsupported.h"

namespace weir::nl {
namespace {

// The library walks expressions by recursion, and this depth fits the usual 8 MiB stack.
constexpr std::size_t deepest_expression = 20000;

// The numbers that follow the letter o in an expression (D. M. Gay, "Writing .nl Files", 2005).
namespace opcode {
constexpr int plus = 0, less = 6;  // with minus, times, divide, remainder and power between
constexpr int minimum = 11, maximum = 12;
constexpr int floor = 13, negate = 16;        // with ceil and abs between
constexpr int logical_or = 20, equal = 24;    // with and, < and <= between
constexpr int at_least = 28, not_equal = 30;  // with > between
constexpr int logical_not = 34;
constexpr int if_then_else = 35;
constexpr int tanh = 37, acos = 53;  // with the other elementary functions between
constexpr int atan2 = 48;
constexpr int sum = 54;
constexpr int piecewise_linear = 64;
}  // namespace opcode

// A constraint, an objective or a defined variable.
struct Function {
  bool has_expression = false;
  bool has_pattern = false;
  std::vector<int> uses;     // Variables and defined variables in the expression.
  std::vector<int> pattern;  // Variables that its J or G segment lists.
};

[[noreturn]] void fail_as_missing(const std::string& what) {
  throw InputError("the file is cut short or damaged: it lacks " + what);
}

class Checker {
 public:
  Checker(Fields& fields, const Header& header, Annotations& annotations)
      : fields_(fields),
        header_(header),
        annotations_(annotations),
        constraints_(header_.constraints),
        objectives_(header_.objectives),
        defined_(header_.defined_variables),
        imports_(fields, header.imported_functions),
        marks_(header_.variables + header_.defined_variables) {}

  void run() {
    while (fields_.has_record()) read_segment();
    if (header_.has_complementarity) refuse("complementarity constraints", "");
    require_expressions(constraints_, "constraint");
    require_expressions(objectives_, "objective");
    require_expressions(defined_, "defined variable");
    if (!has_seen('b')) fail_as_missing("the variable bounds");
    if (!has_seen('r') && header_.constraints > 0) fail_as_missing("the constraint bounds");
    require_patterns(constraints_, header_.jacobian_nonzeros, "constraint");
    require_patterns(objectives_, header_.gradient_nonzeros, "objective");
    require_column_ends();
    annotations_.imported_functions = imports_.names();
  }

 private:
  void read_segment() {
    fields_.start_record();
    const char key = fields_.letter();
    if (std::string_view("brkxd").find(key) != std::string_view::npos) {
      if (has_seen(key)) fields_.fail(std::string("a second ") + key + " segment");
      seen_ += key;
    }
    switch (key) {
      case 'C':
        return read_function(constraints_, header_.nonlinear_constraints, false);
      case 'O':
        return read_function(objectives_, header_.nonlinear_objectives, true);
      case 'V':
        return read_defined_variable();
      case 'J':
        if (!has_seen('k')) fields_.fail("a J segment comes before the k segment");
        return read_pattern(constraints_);
      case 'G':
        return read_pattern(objectives_);
      case 'b':
        return read_bounds(header_.variables, false);
      case 'r':
        return read_bounds(header_.constraints, true);
      case 'k':
        return read_column_ends();
      case 'x':
        read_pairs(read_count(header_.variables), header_.variables);
        return;
      case 'd':
        annotations_.duals = read_pairs(read_count(header_.constraints), header_.constraints);
        return;
      case 'F':
        return imports_.read_declaration();
      case 'S':
        return read_suffix();
      default:
        fields_.fail("no segment starts with \"" + printable({&key, 1}) + '"');
    }
  }

  bool has_seen(char key) const { return seen_.find(key) != std::string::npos; }

  int read_count(std::int64_t most) { return fields_.index(most + 1, "the number of entries"); }

  int read_positive_count(int most) {
    const int count = read_count(most);
    if (count == 0) fields_.fail("this segment has no entries");
    return count;
  }

  Entries read_pairs(int count, int end, bool real = true) {
    Entries entries;
    for (int k = 0; k < count; ++k) {
      fields_.start_record();
      const int index = fields_.index(end, "an index");
      entries.emplace_back(index, real ? fields_.real() : fields_.integer());
    }
    return entries;
  }

  void read_function(std::vector<Function>& functions, int nonlinear, bool has_sense) {
    const int number = fields_.index(std::ssize(functions), "the segment's number");
    if (has_sense) fields_.index(2, "the objective's sense");
    read_expression(functions[number]);
    if (number >= nonlinear && !functions[number].uses.empty()) {
      fields_.fail("a nonlinear expression where the header promises a linear one");
    }
  }

  void read_defined_variable() {
    const int number = fields_.index(std::ssize(marks_), "the segment's number");
    if (number < header_.variables) fields_.fail("a V segment redefines a variable");
    const int terms = read_count(std::ssize(marks_));
    fields_.integer();
    Function& function = defined_[number - header_.variables];
    for (const auto& term : read_pairs(terms, std::ssize(marks_))) use(term.first, function);
    read_expression(function);
  }

  void use(int variable, Function& function) {
    if (variable >= header_.variables && !defined_[variable - header_.variables].has_expression) {
      fields_.fail("v" + std::to_string(variable) + " is used before it is defined");
    }
    function.uses.push_back(variable);
  }

  void read_expression(Function& function) {
    if (function.has_expression) fields_.fail("this segment appears twice");
    std::vector<Operands> unread{{1}};  // at each depth
    while (!unread.empty()) {
      if (unread.back().count-- == 0) {
        unread.pop_back();
      } else if (unread.size() > deepest_expression) {
        fields_.fail("an expression is nested deeper than the limit of " +
                     std::to_string(deepest_expression));
      } else {
        unread.push_back(read_node(function, unread.back().may_be_strings));
      }
    }
    function.has_expression = true;
  }

  Operands read_node(Function& function, bool may_be_string) {
    fields_.start_record();
    const char key = fields_.letter();
    if (key == 'o') return {read_operator(function)};
    if (key == 'f') return imports_.read_call();
    if (key == 'v') {
      read_variable(function);
    } else if (key == 'h' && may_be_string) {
      fields_.string();
    } else {
      read_constant(key);
    }
    return {0};
  }

  void read_variable(Function& function) {
    const int variable = fields_.index(std::ssize(marks_), "a variable's number");
    if (variable >= header_.nonlinear_variables && variable < header_.variables) {
      fields_.fail("v" + std::to_string(variable) + " is linear by the header, but is not");
    }
    use(variable, function);
  }

  void read_constant(char key) {
    if (key == 'n') {
      fields_.real();
    } else if (key == 'l') {
      fields_.integer();
    } else if (key == 's') {
      fields_.short_integer();
    } else {
      fields_.fail("expected part of an expression, found \"" + printable({&key, 1}) + '"');
    }
  }

  // Returns the number of operands that follow.
  int read_operator(Function& function) {
    const int code = fields_.integer();
    const auto in = [code](int first, int last) { return first <= code && code <= last; };
    constexpr int condition_and_branches = 3;
    constexpr int shortest_sum = 3;
    // div and the roundings (55 to 58) are refused, since the library crashes on their Hessians.
    if (in(opcode::plus, opcode::less) || in(opcode::logical_or, opcode::equal) ||
        in(opcode::at_least, opcode::not_equal) || code == opcode::atan2)
      return 2;
    if (in(opcode::floor, opcode::negate) || code == opcode::logical_not ||
        in(opcode::tanh, opcode::acos))
      return 1;
    if (code == opcode::if_then_else) return condition_and_branches;
    if (in(opcode::minimum, opcode::maximum)) return read_list_length(1, "a minimum or maximum");
    if (code == opcode::sum) return read_list_length(shortest_sum, "a sum");
    if (code != opcode::piecewise_linear)
      fields_.fail("operator o" + std::to_string(code) + " is not supported");
    // A piecewise linear term: slopes with breakpoints between them, then its variable.
    for (int k = 2 * read_list_length(2, "a piecewise linear term") - 1; k > 0; --k) {
      fields_.start_record();
      read_constant(fields_.letter());
    }
    fields_.start_record();
    if (fields_.letter() != 'v') fields_.fail("a piecewise linear term lacks its variable");
    read_variable(function);
    return 0;
  }

  int read_list_length(int least, const char* what) {
    fields_.start_record();
    const int length = read_count(fields_.size() / 2);
    if (length < least) {
      fields_.fail(what + (" has " + std::to_string(length)) + " parts, and needs at least " +
                   std::to_string(least));
    }
    return length;
  }

  void read_pattern(std::vector<Function>& functions) {
    Function& function = functions[fields_.index(std::ssize(functions), "the segment's number")];
    if (function.has_pattern) fields_.fail("this segment appears twice");
    function.has_pattern = true;
    const int count = read_positive_count(header_.variables);
    for (const auto& term : read_pairs(count, header_.variables)) {
      function.pattern.push_back(term.first);
    }
  }

  void read_bounds(int count, bool of_constraints) {
    for (int k = 0; k < count; ++k) {
      fields_.start_record();
      // The kinds are a range, an upper bound, a lower bound, none, and an equality.
      const char kind = fields_.letter();
      if (kind == '5' && of_constraints) {
        refuse("complementarity constraints",
               "constraint " + label(annotations_.names.constraints, k));
      }
      if (kind < '0' || kind > '4') fields_.fail("expected a kind of bound, from 0 to 4");
      if (kind != '3') fields_.real();
      if (kind == '0') fields_.real();
    }
  }

  void read_column_ends() {
    if (fields_.integer() != header_.variables - 1) {
      fields_.fail("the k segment does not fit the number of variables");
    }
    for (int k = 1; k < header_.variables; ++k) {
      fields_.start_record();
      column_ends_.push_back(fields_.integer());
    }
  }

  void read_suffix() {
    constexpr int kinds = 16;
    const int kind = fields_.index(kinds, "the suffix's kind");
    const int items = std::vector{header_.variables, header_.constraints, header_.objectives,
                                  1}[kind % real_suffix_flag];
    const int count = read_positive_count(items);
    const std::string name(fields_.name());
    const bool real = (kind & real_suffix_flag) != 0;
    annotations_.suffixes[{static_cast<Items>(kind % real_suffix_flag), name}] =
        read_pairs(count, items, real);
  }

  static void require_expressions(const std::vector<Function>& functions, const std::string& kind) {
    const auto missing = std::ranges::find(functions, false, &Function::has_expression);
    if (missing == functions.end()) return;
    fail_as_missing(kind + " " + std::to_string(missing - functions.begin()));
  }

  void require_patterns(const std::vector<Function>& functions, int nonzeros,
                        const std::string& kind) {
    std::int64_t found = 0;
    for (const Function& function : functions) found += std::ssize(function.pattern);
    if (found != nonzeros) {
      throw InputError("the file is cut short or damaged: it has " + std::to_string(found) + " " +
                       kind + " coefficients, and its header says " + std::to_string(nonzeros));
    }
    for (std::size_t number = 0; number < functions.size(); ++number) {
      if (!pattern_covers_uses(functions[number])) {
        throw InputError(kind + " " + std::to_string(number) +
                         " does not list each of its variables once");
      }
    }
  }

  // A variable that the pattern omits would silently lose its derivative.
  bool pattern_covers_uses(const Function& function) {
    ++mark_;
    for (const int variable : function.pattern) {
      if (marks_[variable] == mark_) return false;
      marks_[variable] = mark_;
    }
    std::vector<int> pending = function.uses;
    while (!pending.empty()) {
      const int variable = pending.back();
      pending.pop_back();
      if (marks_[variable] == mark_) continue;
      if (variable < header_.variables) return false;
      marks_[variable] = mark_;
      const std::vector<int>& inner = defined_[variable - header_.variables].uses;
      pending.insert(pending.end(), inner.begin(), inner.end());
    }
    return true;
  }

  void require_column_ends() const {
    std::vector<int> ends(header_.variables);
    for (const Function& constraint : constraints_) {
      for (const int variable : constraint.pattern) ++ends[variable];
    }
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    if (!std::equal(column_ends_.begin(), column_ends_.end(), ends.begin())) {
      throw InputError("the k segment disagrees with the J segments");
    }
  }

  Fields& fields_;
  const Header& header_;
  Annotations& annotations_;
  std::vector<Function> constraints_;
  std::vector<Function> objectives_;
  std::vector<Function> defined_;
  Imports imports_;
  std::vector<int> column_ends_;
  std::string seen_;
  // One per variable and defined variable; equal to mark_ once the current function has met it.
  std::vector<int> marks_;
  int mark_ = 0;
};

}  // namespace

CheckedFile check_file(const std::filesystem::path& path, Integers integers) {
  const std::string bytes = read_file(path);
  Fields fields(bytes);
  const Header header = read_header(fields);
  Annotations annotations;
  annotations.request = header.request;
  annotations.names = read_names(path, header, annotations.warnings);
  refuse_discrete_items(header, integers, annotations);
  Checker(fields, header, annotations).run();
  refuse_ordered_sets(annotations);
  if (fields.ends_inside_line()) {
    annotations.warnings.push_back(
        printable(path.string()) +
        ": the last line has no line end; if the file was cut, its last number is wrong");
  }
  return {fields.take_clean_copy(), std::move(annotations)};
}

}  // namespace weir::nl
