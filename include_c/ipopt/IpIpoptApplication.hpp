// The entry to Ipopt's C++ interface, for programs that are compiled against Weir. It is a layer of
// headers over C functions, valid from C++11 on. Link with -lweir_ipopt, or as ipopt.pc says.
#ifndef WEIR_IP_IPOPT_APPLICATION_HPP
#define WEIR_IP_IPOPT_APPLICATION_HPP

#include <fstream>
#include <iostream>
#include <new>
#include <string>

#include "WeirTNLPSolver.hpp"

namespace Ipopt {

class IpoptApplication : public ReferencedObject {
 public:
  explicit IpoptApplication(bool prints_to_console = true, bool /*create_empty*/ = false)
      : registry_(new RegisteredOptions),
        journalist_(new Journalist),
        options_(new OptionsList(registry_, journalist_)) {
    if (prints_to_console) journalist_->AddFileJournal("console", "stdout", J_ITERSUMMARY);
  }
  IpoptApplication(const SmartPtr<RegisteredOptions>& registry,
                   const SmartPtr<OptionsList>& options, const SmartPtr<Journalist>& journalist)
      : registry_(registry), journalist_(journalist), options_(options) {}

  // With the same journalist, and a copy of the options.
  virtual SmartPtr<IpoptApplication> clone() {
    const SmartPtr<IpoptApplication> copy =
        new IpoptApplication(registry_, new OptionsList(*options_), journalist_);
    copy->rethrows_ = rethrows_;
    return copy;
  }

  virtual SmartPtr<Journalist> Jnlst() { return journalist_; }
  virtual SmartPtr<RegisteredOptions> RegOptions() { return registry_; }
  virtual SmartPtr<OptionsList> Options() { return options_; }
  virtual SmartPtr<const OptionsList> Options() const { return options_; }
  // Of the last solve; a null pointer if that was refused.
  virtual SmartPtr<SolveStatistics> Statistics() { return statistics_; }

  // These read options: by default from the file that option_file_name names, if it exists. Later
  // calls cannot change what they set, unless `may_be_replaced`.
  virtual ApplicationReturnStatus Initialize(std::istream& stream, bool may_be_replaced = false) {
    if (stream.good() && !options_->ReadFromStream(*journalist_, stream, may_be_replaced))
      return Invalid_Option;
    set_console_level();
    return Solve_Succeeded;
  }
  virtual ApplicationReturnStatus Initialize(const std::string& path,
                                             bool may_be_replaced = false) {
    std::ifstream file(path, std::ios::binary);
    const ApplicationReturnStatus status = Initialize(file, may_be_replaced);
    if (status != Solve_Succeeded)
      journalist_->Printf(J_INSUPPRESSIBLE, J_MAIN, "Weir: those options are in %s\n",
                          path.c_str());
    return status;
  }
  virtual ApplicationReturnStatus Initialize(const char* path, bool may_be_replaced = false) {
    return Initialize(std::string(path), may_be_replaced);
  }
  virtual ApplicationReturnStatus Initialize(bool may_be_replaced = false) {
    std::string path;
    options_->GetStringValue("option_file_name", path, "");
    return Initialize(path, may_be_replaced);
  }

  virtual ApplicationReturnStatus OptimizeTNLP(const SmartPtr<TNLP>& nlp) {
    solver_ = WeirTNLPSolver();
    return ReOptimizeTNLP(nlp);
  }
  // Keeps the last solve's workspace and analysis. With warm_start_init_point it also keeps its
  // scaling and its quasi-Newton model.
  virtual ApplicationReturnStatus ReOptimizeTNLP(const SmartPtr<TNLP>& nlp) {
    statistics_ = nullptr;
    try {
      set_console_level();
      return solver_.solve(*nlp, *options_, *journalist_, statistics_);
    } catch (const IpoptException& exception) {
      exception.ReportException(*journalist_);
      return Unrecoverable_Exception;
    } catch (const std::bad_alloc&) {
      return Insufficient_Memory;
    } catch (...) {
      if (rethrows_) throw;
      journalist_->Printf(J_ERROR, J_MAIN,
                          "Weir: a function of the problem has thrown an exception\n");
      return NonIpopt_Exception_Thrown;
    }
  }

  virtual bool OpenOutputFile(const std::string& path, EJournalLevel level, bool append = false) {
    const std::string name = "OutputFile:" + path;
    SmartPtr<Journal> journal = journalist_->GetJournal(name);
    if (IsNull(journal)) journal = journalist_->AddFileJournal(name, path, level, append);
    if (IsValid(journal)) journal->SetAllPrintLevels(level);
    return IsValid(journal);
  }

  // Whether other exceptions than Ipopt's come out of a solve. Returns the setting before.
  bool RethrowNonIpoptException(bool rethrows) {
    std::swap(rethrows, rethrows_);
    return rethrows;
  }

  void PrintCopyrightMessage() {}
  static void Version(int& major, int& minor, int& release) {
    major = IPOPT_VERSION_MAJOR;
    minor = IPOPT_VERSION_MINOR;
    release = IPOPT_VERSION_RELEASE;
  }

 private:
  void set_console_level() {
    const SmartPtr<Journal> console = journalist_->GetJournal("console");
    Index level = J_ITERSUMMARY;
    options_->GetIntegerValue("print_level", level, "");
    if (IsValid(console)) console->SetAllPrintLevels(static_cast<EJournalLevel>(level));
  }

  SmartPtr<RegisteredOptions> registry_;
  SmartPtr<Journalist> journalist_;
  SmartPtr<OptionsList> options_;
  SmartPtr<SolveStatistics> statistics_;
  WeirTNLPSolver solver_;
  bool rethrows_ = false;
};

}  // namespace Ipopt

inline Ipopt::IpoptApplication* IpoptApplicationFactory() { return new Ipopt::IpoptApplication; }

#endif
