// Weir's figures in the layout of Ipopt's log, with the captions and outcomes that Pyomo's drivers
// and users' scripts search for. Only a row of the table may start with a digit.
#pragma once

#include "command/solution_file.h"

namespace weir::command {

class IpoptLog {
 public:
  // Redirects the handle's log here, so that the report of a derivative check is printed.
  explicit IpoptLog(ipopt::Settings& settings);

  void write_opening(const nl::Shape& shape);
  // The handle's latest iterate.
  void write_iteration();
  // Returns what the .sol file is to say.
  Answer write_summary(const Result& result);

 private:
  void write(int level, const std::string& line) const;
  double value(const char* name) const { return settings_.value(name); }

  ipopt::Settings& settings_;
  int rows_ = 0;
};

}  // namespace weir::command
