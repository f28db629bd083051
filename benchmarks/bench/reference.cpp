#include "bench/reference.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "bench/judge.h"
#include "nl/text.h"

namespace weir::bench {
namespace {

using nl::InputError;

struct Row {
  int line;
  std::vector<std::string> cells;
};

// Refuses a cell like "1.000", which would be read as 1 but means a thousand in much of Europe.
bool is_count(std::string_view cell, double value) {
  constexpr std::size_t group = std::string_view(".000").size();
  const bool grouped = cell.size() > group && cell[cell.size() - group] == '.';
  return value >= 0 && value == std::floor(value) && !grouped;
}

// Every cell is kept in lower case, and without spaces or quotes around it.
class Table {
 public:
  explicit Table(const std::filesystem::path& path) : path_(path.string()) {
    std::string bytes;
    try {
      bytes = nl::read_file(path);
    } catch (const InputError& error) {
      fail(error.what());
    }
    std::string_view rest = bytes;
    for (int line = 1; !rest.empty(); ++line) add_line(line, nl::take_line(rest));
    if (rows_.empty()) fail("the table has no rows");
  }

  const std::vector<std::string>& headings() const { return headings_; }

  bool has(const std::string& heading) const { return std::ranges::count(headings_, heading) > 0; }

  std::size_t position(const std::string& heading) const {
    if (!has(heading)) fail("the table has no column \"" + heading + '"');
    return std::ranges::find(headings_, heading) - headings_.begin();
  }

  const std::vector<Row>& rows() const { return rows_; }

  // The numbers under `heading`; with a `key`, only in the rows whose cell under it is `wanted`.
  Column column(const std::string& heading, const std::string& key = "",
                const std::string& wanted = "") const {
    const std::size_t names = position("name");
    const std::size_t values = position(heading);
    Column result;
    for (const Row& row : rows_) {
      const std::string& cell = row.cells[values];
      if (cell.empty() || cell == "failed") continue;
      if (!key.empty() && row.cells[position(key)] != wanted) continue;
      const std::string& name = row.cells[names];
      if (name.empty()) fail(row.line, "the row has no name");
      if (nl::printable(name) != name) {
        fail(row.line, "the name has control characters or is not UTF-8");
      }
      if (!result.emplace(name, figure(row.line, heading, cell)).second) {
        fail(row.line, name + " is listed twice");
      }
    }
    return result;
  }

  [[noreturn]] void fail(const std::string& message) const {
    throw InputError(path_ + ": " + message);
  }

 private:
  [[noreturn]] void fail(int line, const std::string& message) const {
    fail("line " + std::to_string(line) + ": " + message);
  }

  double figure(int line, const std::string& heading, const std::string& cell) const {
    const std::optional<double> value = nl::parse_real(cell);
    if (!value || std::isinf(*value)) {
      fail(line, '"' + cell + "\" is not a number like -1234.5; leave empty what is not known");
    }
    if (heading.ends_with("evaluations") && !is_count(cell, *value)) {
      fail(line, '"' + cell + "\" is not a count like 1200");
    }
    return *value;
  }

  void add_line(int line, std::string_view text) {
    std::vector<std::string> cells = nl::split(nl::lower_case(text), '\t');
    for (std::string& cell : cells) {
      if (cell.starts_with('"') && std::ranges::count(cell, '"') % 2 == 1) {
        fail(line, "a quote is not closed; a cell cannot hold a tab or a line break");
      }
      cell = std::string(nl::trim(cell, " \""));
    }
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    if (cells.empty()) return;
    if (headings_.empty()) return set_headings(line, cells);
    if (cells.size() > headings_.size()) fail(line, "there are more cells than headings");
    cells.resize(headings_.size());
    rows_.push_back({line, cells});
  }

  void set_headings(int line, const std::vector<std::string>& cells) {
    for (const std::string& cell : cells) {
      if (!cell.empty() && has(cell)) fail(line, "two columns have the heading \"" + cell + '"');
      headings_.push_back(cell);
    }
    if (!has("name")) fail(line, "expected headings between tabs, one of them \"name\"");
  }

  std::string path_;
  std::vector<std::string> headings_;
  std::vector<Row> rows_;
};

}  // namespace

double look_up(const Column& column, const std::string& name) {
  const auto entry = column.find(nl::lower_case(name));
  return entry == column.end() ? not_known : entry->second;
}

Reference read_reference(const std::filesystem::path& path) {
  const Table table(path);
  Reference reference{table.column("best_objective"), {}};
  for (const std::string& heading : table.headings()) {
    if (!heading.ends_with("_evaluations")) continue;
    const std::string solved = heading.substr(0, heading.rfind('_')) + "_solved";
    reference.counts.push_back(
        {nl::printable(heading), table.column(heading, table.has(solved) ? solved : "", "yes")});
  }
  return reference;
}

PublishedCounts read_published(const std::filesystem::path& path, const std::string& method) {
  const Table table(path);
  const Column evaluations = table.column("evaluations", "method", nl::lower_case(method));
  if (evaluations.empty()) {
    std::set<std::string> methods;
    for (const Row& row : table.rows()) methods.insert(row.cells[table.position("method")]);
    std::string message = "no row has the method \"" + method + "\"; there are:";
    for (const std::string& known : methods) message += " " + known;
    table.fail(message);
  }
  return {"published " + nl::printable(method), evaluations};
}

}  // namespace weir::bench
