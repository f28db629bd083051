// The options that a program or an option file has set, kept as text until a solve.
#ifndef WEIR_IP_OPTIONS_LIST_HPP
#define WEIR_IP_OPTIONS_LIST_HPP

#include <istream>
#include <iterator>
#include <limits>
#include <map>
#include <string>

#include "IpRegOptions.hpp"

namespace Ipopt {

class OptionsList : public ReferencedObject {
 public:
  struct Setting {
    std::string value;
    bool may_be_replaced;
  };
  using Settings = std::map<std::string, Setting>;

  OptionsList() = default;
  OptionsList(const SmartPtr<RegisteredOptions>&, const SmartPtr<Journalist>& journalist)
      : journalist_(journalist) {}

  void SetJournalist(const SmartPtr<Journalist>& journalist) { journalist_ = journalist; }
  void clear() { settings_.clear(); }
  const Settings& settings() const { return settings_; }

  // These return false, and tell the journalist why, if the name or the value is refused. A setting
  // that may not be replaced stays as it is, without an error.
  bool SetStringValue(const std::string& name, const std::string& value,
                      bool may_be_replaced = true, bool = false) {
    if (weir_ipopt_check_option(name.c_str(), value.c_str(), complain, this) == 0) return false;
    const std::string key = lower_case(name);
    const auto found = settings_.find(key);
    if (found == settings_.end() || found->second.may_be_replaced)
      settings_[key] = Setting{value, may_be_replaced};
    return true;
  }
  bool SetNumericValue(const std::string& name, Number value, bool may_be_replaced = true,
                       bool = false) {
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text.precision(std::numeric_limits<Number>::max_digits10);
    text << value;
    return SetStringValue(name, text.str(), may_be_replaced);
  }
  bool SetIntegerValue(const std::string& name, Index value, bool may_be_replaced = true,
                       bool = false) {
    return SetStringValue(name, std::to_string(value), may_be_replaced);
  }
  bool SetBoolValue(const std::string& name, bool value, bool may_be_replaced = true,
                    bool = false) {
    return SetStringValue(name, value ? "yes" : "no", may_be_replaced);
  }
  bool SetStringValueIfUnset(const std::string& name, const std::string& value,
                             bool may_be_replaced = true, bool = false) {
    return is_set(name) || SetStringValue(name, value, may_be_replaced);
  }
  bool SetNumericValueIfUnset(const std::string& name, Number value, bool may_be_replaced = true,
                              bool = false) {
    return is_set(name) || SetNumericValue(name, value, may_be_replaced);
  }
  bool SetIntegerValueIfUnset(const std::string& name, Index value, bool may_be_replaced = true,
                              bool = false) {
    return is_set(name) || SetIntegerValue(name, value, may_be_replaced);
  }
  bool UnsetValue(const std::string& name) { return settings_.erase(lower_case(name)) > 0; }

  // These look for prefix + name, and then for the name. If neither is set they give the default,
  // and return false.
  bool GetStringValue(const std::string& name, std::string& value,
                      const std::string& prefix) const {
    auto found = settings_.find(lower_case(prefix + name));
    if (found == settings_.end()) found = settings_.find(lower_case(name));
    value = found != settings_.end() ? found->second.value : RegisteredOption(name).DefaultString();
    return found != settings_.end();
  }
  bool GetNumericValue(const std::string& name, Number& value, const std::string& prefix) const {
    std::string text;
    const bool found = GetStringValue(name, text, prefix);
    value = RegisteredOption::to_number(text);
    return found;
  }
  bool GetIntegerValue(const std::string& name, Index& value, const std::string& prefix) const {
    Number number = 0;
    const bool found = GetNumericValue(name, number, prefix);
    value = static_cast<Index>(number);
    return found;
  }
  bool GetBoolValue(const std::string& name, bool& value, const std::string& prefix) const {
    std::string text;
    const bool found = GetStringValue(name, text, prefix);
    value = lower_case(text) == "yes";
    return found;
  }
  bool has_word(const std::string& name, const std::string& word) const {
    const auto found = settings_.find(name);
    return found != settings_.end() && lower_case(found->second.value) == word;
  }

  void PrintList(std::string& list) const {
    list.clear();
    for (const auto& setting : settings_)
      list += setting.first + " = " + setting.second.value + "\n";
  }
  void PrintUserOptions(std::string& list) const { PrintList(list); }

  // Reads the text of an option file. A mistake is reported at any print level.
  bool ReadFromStream(const Journalist&, std::istream& stream, bool may_be_replaced = false) {
    const std::string bytes{std::istreambuf_iterator<char>(stream),
                            std::istreambuf_iterator<char>()};
    const auto set = [](const char* name, const char* value, void* data) {
      auto& self = *static_cast<OptionsList*>(data);
      return self.SetStringValue(name, value, self.file_may_be_replaced_) ? 1 : 0;
    };
    file_may_be_replaced_ = may_be_replaced;
    complaint_level_ = J_INSUPPRESSIBLE;
    const int done = weir_ipopt_read_options(bytes.data(), bytes.size(), set, complain, this);
    complaint_level_ = J_ERROR;
    return done != 0;
  }

 private:
  static std::string lower_case(std::string text) {
    for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    return text;
  }
  static void complain(int, const char* cause, void* data) {
    const auto& self = *static_cast<OptionsList*>(data);
    if (IsValid(self.journalist_))
      self.journalist_->Printf(self.complaint_level_, J_MAIN, "Weir: %s\n", cause);
  }
  bool is_set(const std::string& name) const { return settings_.count(lower_case(name)) > 0; }

  Settings settings_;
  SmartPtr<Journalist> journalist_;
  EJournalLevel complaint_level_ = J_ERROR;
  bool file_may_be_replaced_ = false;
};

}  // namespace Ipopt

#endif
