// Where output goes. A journalist hands each line to those of its journals whose level admits it.
#ifndef WEIR_IP_JOURNALIST_HPP
#define WEIR_IP_JOURNALIST_HPP

#include <array>
#include <cstdarg>
#include <cstdio>
#include <ostream>
#include <string>
#include <vector>

#include "IpSmartPtr.hpp"
#include "IpUtils.hpp"

namespace Ipopt {

enum EJournalLevel {
  J_INSUPPRESSIBLE = -1,
  J_NONE = 0,
  J_ERROR,
  J_STRONGWARNING,
  J_SUMMARY,
  J_WARNING,
  J_ITERSUMMARY,
  J_DETAILED,
  J_MOREDETAILED,
  J_VECTOR,
  J_MOREVECTOR,
  J_MATRIX,
  J_MOREMATRIX,
  J_ALL,
  J_LAST_LEVEL
};

// All of Weir's own lines are of J_MAIN.
enum EJournalCategory {
  J_DBG = 0,
  J_STATISTICS,
  J_MAIN,
  J_INITIALIZATION,
  J_BARRIER_UPDATE,
  J_SOLVE_PD_SYSTEM,
  J_FRAC_TO_BOUND,
  J_LINEAR_ALGEBRA,
  J_LINE_SEARCH,
  J_HESSIAN_APPROXIMATION,
  J_SOLUTION,
  J_DOCUMENTATION,
  J_NLP,
  J_TIMING_STATISTICS,
  J_USER_APPLICATION,
  J_USER1,
  J_USER2,
  J_USER3,
  J_USER4,
  J_USER5,
  J_USER6,
  J_USER7,
  J_USER8,
  J_USER9,
  J_USER10,
  J_USER11,
  J_USER12,
  J_USER13,
  J_USER14,
  J_USER15,
  J_USER16,
  J_USER17,
  J_LAST_CATEGORY
};

class Journal : public ReferencedObject {
 public:
  Journal(std::string name, EJournalLevel level) : name_(std::move(name)) { levels_.fill(level); }

  virtual std::string Name() { return name_; }
  virtual void SetPrintLevel(EJournalCategory category, EJournalLevel level) {
    levels_[category] = level;
  }
  virtual void SetAllPrintLevels(EJournalLevel level) { levels_.fill(level); }
  virtual bool IsAccepted(EJournalCategory category, EJournalLevel level) const {
    return level <= levels_[category];
  }

  virtual void Print(EJournalCategory category, EJournalLevel level, const char* text) {
    PrintImpl(category, level, text);
  }
  virtual void Printf(EJournalCategory category, EJournalLevel level, const char* format,
                      va_list arguments) {
    PrintfImpl(category, level, format, arguments);
  }
  virtual void FlushBuffer() { FlushBufferImpl(); }

 protected:
  virtual void PrintImpl(EJournalCategory category, EJournalLevel level, const char* text) = 0;
  virtual void PrintfImpl(EJournalCategory category, EJournalLevel level, const char* format,
                          va_list arguments) = 0;
  virtual void FlushBufferImpl() = 0;

 private:
  std::string name_;
  std::array<EJournalLevel, J_LAST_CATEGORY> levels_;
};

class FileJournal : public Journal {
 public:
  using Journal::Journal;
  FileJournal(const FileJournal&) = delete;
  FileJournal& operator=(const FileJournal&) = delete;
  ~FileJournal() override { close(); }

  // "stdout" and "stderr" name those streams.
  virtual bool Open(const char* path, bool append = false) {
    close();
    const std::string name = path;
    file_ = name == "stdout"   ? stdout
            : name == "stderr" ? stderr
                               : std::fopen(path, append ? "a" : "w");
    return file_ != nullptr;
  }

 protected:
  void PrintImpl(EJournalCategory, EJournalLevel, const char* text) override {
    if (file_ != nullptr) std::fputs(text, file_);
  }
  void PrintfImpl(EJournalCategory, EJournalLevel, const char* format, va_list arguments) override {
    if (file_ != nullptr) std::vfprintf(file_, format, arguments);
  }
  void FlushBufferImpl() override {
    if (file_ != nullptr) std::fflush(file_);
  }

 private:
  void close() {
    if (file_ != nullptr && file_ != stdout && file_ != stderr) std::fclose(file_);
  }

  std::FILE* file_ = nullptr;
};

class StreamJournal : public Journal {
 public:
  using Journal::Journal;

  void SetOutputStream(std::ostream* stream) { stream_ = stream; }

 protected:
  void PrintImpl(EJournalCategory, EJournalLevel, const char* text) override {
    if (stream_ != nullptr) *stream_ << text;
  }
  void PrintfImpl(EJournalCategory category, EJournalLevel level, const char* format,
                  va_list arguments) override {
    va_list measured;
    va_copy(measured, arguments);
    std::vector<char> text(
        static_cast<std::size_t>(Max(std::vsnprintf(nullptr, 0, format, measured), 0)) + 1);
    va_end(measured);
    std::vsnprintf(text.data(), text.size(), format, arguments);
    PrintImpl(category, level, text.data());
  }
  void FlushBufferImpl() override {
    if (stream_ != nullptr) stream_->flush();
  }

 private:
  std::ostream* stream_ = nullptr;
};

class Journalist : public ReferencedObject {
 public:
  virtual void Printf(EJournalLevel level, EJournalCategory category, const char* format,
                      ...) const {
    va_list arguments;
    va_start(arguments, format);
    VPrintf(level, category, format, arguments);
    va_end(arguments);
  }
  virtual void VPrintf(EJournalLevel level, EJournalCategory category, const char* format,
                       va_list arguments) const {
    for (const SmartPtr<Journal>& journal : journals_) {
      if (!journal->IsAccepted(category, level)) continue;
      va_list own;
      va_copy(own, arguments);
      journal->Printf(category, level, format, own);
      va_end(own);
    }
  }
  virtual bool ProduceOutput(EJournalLevel level, EJournalCategory category) const {
    return std::any_of(journals_.begin(), journals_.end(), [=](const SmartPtr<Journal>& journal) {
      return journal->IsAccepted(category, level);
    });
  }
  virtual void FlushBuffer() const {
    for (const SmartPtr<Journal>& journal : journals_) journal->FlushBuffer();
  }

  // Returns false if the name is taken.
  virtual bool AddJournal(const SmartPtr<Journal>& journal) {
    if (IsValid(GetJournal(journal->Name()))) return false;
    journals_.push_back(journal);
    return true;
  }
  // Returns a null pointer if the file cannot be opened, or the name is taken.
  virtual SmartPtr<Journal> AddFileJournal(const std::string& name, const std::string& path,
                                           EJournalLevel level = J_WARNING, bool append = false) {
    const SmartPtr<FileJournal> journal = new FileJournal(name, level);
    if (!journal->Open(path.c_str(), append) || !AddJournal(journal)) return nullptr;
    return journal;
  }
  virtual SmartPtr<Journal> GetJournal(const std::string& name) {
    for (const SmartPtr<Journal>& journal : journals_) {
      if (journal->Name() == name) return journal;
    }
    return nullptr;
  }
  virtual void DeleteAllJournals() { journals_.clear(); }

 private:
  std::vector<SmartPtr<Journal>> journals_;
};

}  // namespace Ipopt

#endif
