// Keeps the AMPL Solver Library from ending the process and from printing.
#pragma once

#include <functional>
#include <string>

struct ASL;

namespace weir::nl {

// Faults are reported by exceptions and results, so the library's own lines go nowhere.
void silence_library();

// Runs `call`, and returns false if the library tried to end the process. That return is a longjmp,
// so `call` must own nothing that has a destructor.
bool guarded(ASL* asl, const std::function<void()>& call);
// The same, and returns on one line what the library had to say.
std::string complaint_of(ASL* asl, const std::function<void()>& call);

// The library reads only from a named file that ends in ".nl". One at a time.
class TemporaryFile {
 public:
  explicit TemporaryFile(const std::string& bytes);
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile();

  const std::string& path() const { return path_; }

 private:
  [[noreturn]] void fail() const;

  std::string path_;
};

}  // namespace weir::nl
