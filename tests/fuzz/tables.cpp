// A table of weir-bench gives figures under their names, or a refusal that names the file.
#include <cmath>

#include "bench/reference.h"
#include "harness.h"
#include "nl/text.h"

namespace weir::fuzz {
namespace {

std::string describe(const bench::Column& column) {
  std::string text;
  for (const auto& [name, figure] : column) {
    require(!name.empty() && std::isfinite(figure), "a figure is finite and has a name");
    require(bench::look_up(column, upper_case(name)) == figure, "a name is found in either case");
    text += name + '\t' + nl::shortest(figure) + '\n';
  }
  return text;
}

std::string as_reference(const std::filesystem::path& path) {
  const bench::Reference reference = bench::read_reference(path);
  std::string text = describe(reference.best_objective);
  for (const bench::PublishedCounts& counts : reference.counts) {
    require(is_one_line(counts.source), "a heading is fit to print");
    text += counts.source + describe(counts.evaluations);
  }
  return text;
}

std::string as_published(const std::filesystem::path& path) {
  return describe(bench::read_published(path, "sqp").evaluations);
}

// The figures, or the refusal, by each of the two readers.
std::string read(const std::string& bytes) {
  const std::filesystem::path path = write("table.tsv", bytes);
  std::string text;
  for (const auto reader : {as_reference, as_published}) {
    try {
      text += reader(path);
    } catch (const nl::InputError& error) {
      const std::string_view refusal = error.what();
      require(refusal.starts_with(path.string()), "a refusal names the file");
      text += refusal;
    }
  }
  return text;
}

}  // namespace

void check(const std::string& input) {
  const std::string outcome = read(input);
  if (const auto other = saved_otherwise(upper_case(input))) {
    require(read(*other) == outcome, "letter case and the way of saving make no difference");
  }
}

}  // namespace weir::fuzz
