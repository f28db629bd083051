// The options that exist: Ipopt's and Weir's. A program can read this registry, but not add to it.
#ifndef WEIR_IP_REG_OPTIONS_HPP
#define WEIR_IP_REG_OPTIONS_HPP

#include <locale>
#include <map>
#include <sstream>
#include <string>

#include "IpException.hpp"
#include "weir_ipopt.h"

namespace Ipopt {

enum RegisteredOptionType { OT_Number, OT_Integer, OT_String, OT_Unknown };

class RegisteredOption : public ReferencedObject {
 public:
  explicit RegisteredOption(std::string name) : name_(std::move(name)) {}

  const std::string& Name() const { return name_; }
  RegisteredOptionType Type() const {
    const std::string type = info("type");
    if (type.empty()) return OT_Unknown;
    return type == "real" ? OT_Number : type == "integer" ? OT_Integer : OT_String;
  }
  std::string ShortDescription() const { return info("description"); }
  std::string LongDescription() const { return ""; }
  std::string RegisteringCategory() const { return ""; }
  // Empty or 0 for an option that is ignored.
  std::string DefaultString() const { return info("default"); }
  Number DefaultNumber() const { return to_number(DefaultString()); }
  Index DefaultInteger() const { return static_cast<Index>(DefaultNumber()); }

  // In any locale, and in Fortran's spelling too.
  static Number to_number(std::string text) {
    // A stream costs as much as a tenth of a small solve, and print_level is read before each.
    if (text.size() == 1 && text[0] >= '0' && text[0] <= '9') return text[0] - '0';
    if (text.find_first_of("iI") != std::string::npos) return text[0] == '-' ? -HUGE_VAL : HUGE_VAL;
    std::replace_if(
        text.begin(), text.end(), [](char c) { return c == 'd' || c == 'D'; }, 'e');
    std::istringstream stream(text);
    stream.imbue(std::locale::classic());
    Number value = 0;
    stream >> value;
    return value;
  }

 private:
  std::string info(const char* field) const {
    const char* text = weir_ipopt_option_info(name_.c_str(), field);
    return text != nullptr ? text : "";
  }

  std::string name_;
};

class RegisteredOptions : public ReferencedObject {
 public:
  using RegOptionsList = std::map<std::string, SmartPtr<RegisteredOption>>;

  // A null pointer if there is none.
  SmartPtr<const RegisteredOption> GetOption(const std::string& name) const {
    if (weir_ipopt_option_info(name.c_str(), "type") == nullptr) return nullptr;
    return new RegisteredOption(name);
  }

  const RegOptionsList& RegisteredOptionsList() const {
    const auto add = [](const char* name, const char*, void* list) {
      (*static_cast<RegOptionsList*>(list))[name] = new RegisteredOption(name);
      return 1;
    };
    if (list_.empty()) weir_ipopt_list_options(add, &list_);
    return list_;
  }

 private:
  mutable RegOptionsList list_;  // made when it is first asked for
};

}  // namespace Ipopt

#endif
