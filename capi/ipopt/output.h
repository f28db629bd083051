// Printing by Ipopt's levels, to standard output and to an output file.
#pragma once

#include <cstdio>
#include <memory>
#include <string>

namespace weir::ipopt {

class Output {
 public:
  // Throws Refusal if the file cannot be opened.
  void open(const std::string& path);
  // Opens the file that the options name, unless it is open.
  void open_requested();

  bool wants_log() const;
  // A line of Weir's log.
  void write(const char* line) const;
  // The cause of a refusal, which goes to standard error and to the file.
  void complain(const char* cause) const;

  int level = 5;
  int file_level = 5;
  bool suppressed = false;
  bool append = false;
  std::string requested_file;

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  bool to_console(int needed) const { return !suppressed && level >= needed; }
  bool to_file(int needed) const { return !suppressed && file_ && file_level >= needed; }

  std::unique_ptr<std::FILE, Close> file_;
  std::string path_;
};

}  // namespace weir::ipopt
