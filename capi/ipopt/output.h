// Printing by Ipopt's levels, to standard output and to an output file.
#pragma once

#include <cstdio>
#include <memory>
#include <string>

namespace weir::ipopt {

class Output {
 public:
  static constexpr int error_level = 1;
  static constexpr int summary_level = 3;
  static constexpr int table_level = 5;

  // Throws Refusal if the file cannot be opened.
  void open(const std::string& path);
  // Opens the file that the options name, unless it is open.
  void open_requested();

  bool wants_log() const;
  // Prints a line of Weir's log, at table_level or summary_level.
  void write(const char* line) const;
  // Prints a line wherever the print level is at least `needed`.
  void write(int needed, const char* line) const;
  // The cause of a refusal, which goes to standard error and to the file.
  void complain(const char* cause) const;
  // The same even at print level 0, for a mistake of the program's user, as in an option file.
  void complain_at_any_level(const char* cause) const;

  int level = table_level;
  int file_level = table_level;
  bool suppressed = false;
  bool append = false;
  std::string requested_file;
  // If set, this takes the place of standard output and standard error.
  void (*console)(int level, const char* line, void* data) = nullptr;
  void* console_data = nullptr;

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  void show(int needed, const char* line) const;
  bool to_console(int needed) const { return !suppressed && level >= needed; }
  bool to_file(int needed) const { return !suppressed && file_ && file_level >= needed; }

  std::unique_ptr<std::FILE, Close> file_;
  std::string path_;
};

}  // namespace weir::ipopt
