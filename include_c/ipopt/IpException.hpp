// The exceptions that a program may throw through a solve, which then returns
// Unrecoverable_Exception.
#ifndef WEIR_IP_EXCEPTION_HPP
#define WEIR_IP_EXCEPTION_HPP

#include <string>

#include "IpJournalist.hpp"

namespace Ipopt {

class IpoptException {
 public:
  IpoptException(std::string message, std::string file, Index line,
                 std::string type = "IpoptException")
      : message_(std::move(message)), file_(std::move(file)), line_(line), type_(std::move(type)) {}
  IpoptException(const IpoptException&) = default;
  virtual ~IpoptException() = default;

  const std::string& Message() const { return message_; }
  void ReportException(const Journalist& journalist, EJournalLevel level = J_ERROR) const {
    journalist.Printf(level, J_MAIN, "%s at %s:%d: %s\n", type_.c_str(), file_.c_str(), line_,
                      message_.c_str());
  }

 private:
  std::string message_;
  std::string file_;
  Index line_;
  std::string type_;
};

}  // namespace Ipopt

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define DECLARE_STD_EXCEPTION(type)                                                  \
  class type : public Ipopt::IpoptException {                                        \
   public:                                                                           \
    type(std::string message, std::string file, Ipopt::Index line)                   \
        : Ipopt::IpoptException(std::move(message), std::move(file), line, #type) {} \
  }

#define THROW_EXCEPTION(type, message) throw type((message), __FILE__, __LINE__);

#define ASSERT_EXCEPTION(condition, type, message)                           \
  if (!(condition)) {                                                        \
    THROW_EXCEPTION(type, std::string(#condition " is false: ") + (message)) \
  }
// NOLINTEND(bugprone-macro-parentheses)

#endif
