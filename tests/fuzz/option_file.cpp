// Ipopt's option file gives its settings, or a refusal that names the file.
#include "option_file.h"

#include "harness.h"
#include "options.h"

// These stand in for the rest of the drop-in. The first records each setting in the file's syntax.
void weir::ipopt::set_option(Settings& settings, const std::string& name,
                             const std::string& value) {
  for (const std::string& word : {name, value}) {
    fuzz::require(word.find_first_of({"\0\r\n", 3}) == std::string::npos,
                  "a word has no zero byte or line end");
    settings.ignored_options.push_back(word.find('"') == std::string::npos ? '"' + word + '"'
                                                                           : word);
  }
}

void weir::ipopt::Output::complain(const char* cause) const {
  fuzz::require(fuzz::is_one_line(cause), "a warning is one line");
}

namespace weir::fuzz {
namespace {

struct Outcome {
  bool operator==(const Outcome&) const = default;
  std::vector<std::string> words;
  std::string refusal;
};

Outcome read(const std::string& bytes) {
  ipopt::Settings settings;
  settings.option_file = write("ipopt.opt", bytes);
  try {
    ipopt::read_option_file(settings);
    return {settings.ignored_options, ""};
  } catch (const ipopt::Refusal& refusal) {
    require(is_one_line(refusal.cause) && refusal.cause.find("ipopt.opt") != std::string::npos,
            "a refusal is one line that names the file");
    return {{}, refusal.cause};
  }
}

}  // namespace

void check(const std::string& input) {
  const Outcome outcome = read(input);
  if (const auto other = saved_otherwise(input)) {
    require(read(*other) == outcome, "the way of saving makes no difference");
  }
  std::string written = "# again\n";
  for (const std::string& word : outcome.words) written += word + ' ';
  require(read(written).words == outcome.words, "settings that are written out read back the same");
}

}  // namespace weir::fuzz
