// Solves a model through weir.h. The result comes back as plain data, apart from any way of
// reporting it.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "command/suffixes.h"
#include "ipopt/settings.h"
#include "nl/model.h"
#include "weir.h"

namespace weir::command {

// With the signs of weir_get_multipliers.
struct Point {
  double objective = 0;
  std::vector<double> x;
  std::vector<double> constraints;
  Multipliers multipliers;
};

struct Result {
  weir_status status = WEIR_OK;
  std::string cause;
  std::string failed_operation = {};  // such as log(-2), if the cause is a failed evaluation
  std::optional<Point> point = {};
  std::vector<Point> estimates = {};  // of x and the multipliers, by sensitivities
};

// Which of the file's suffixes and duals to use.
struct Hints {
  enum class Scaling { ignored, positive, of_any_sign };

  Scaling scaling;
  bool multipliers;
};

// One handle, for one model.
class Job {
 public:
  explicit Job(nl::Model& model);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job() { weir_free(settings.handle); }

  // Sets an option as libweir_ipopt does. Throws ipopt::Refusal.
  void set_ipopt_option(const std::string& name, const std::string& value);
  // A refused problem comes back as a negative status.
  Result solve(
      const Hints& hints, const std::function<void()>& on_iteration = [] {});

  // Overwrites the x and the multipliers of `change`, which has the right sizes.
  weir_status find_sensitivity(const std::vector<double>& constraint_changes, Point& change);

  ipopt::Settings settings;

 private:
  void set_up(const Hints& hints);
  void send_scaling(Hints::Scaling scaling);

  nl::Model& model_;
  bool maximizes_;  // by the file or the option; a negative objective scaling reverses it
};

}  // namespace weir::command
