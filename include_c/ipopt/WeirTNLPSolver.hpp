// Solves a TNLP through weir_ipopt.h, for IpoptApplication. It keeps Weir's handle, and with it the
// analysis of the problem, for as long as the sizes and the options stay the same.
#ifndef WEIR_WEIR_TNLPSOLVER_HPP
#define WEIR_WEIR_TNLPSOLVER_HPP

#include <exception>
#include <memory>

#include "IpSolveStatistics.hpp"
#include "IpTNLP.hpp"

namespace Ipopt {

class WeirTNLPSolver {
 public:
  // What one of the problem's functions throws ends the solve, and is thrown again from here.
  ApplicationReturnStatus solve(TNLP& nlp, const OptionsList& options, const Journalist& journalist,
                                SmartPtr<SolveStatistics>& statistics) {
    Sizes sizes{};
    TNLP::IndexStyleEnum style = TNLP::C_STYLE;
    ASSERT_EXCEPTION(nlp.get_nlp_info(sizes[0], sizes[1], sizes[2], sizes[3], style), INVALID_TNLP,
                     "the problem gives no sizes")
    sizes[4] = style;
    if (!create(sizes, options)) return Invalid_Problem_Definition;
    Run run(nlp, journalist, problem_.get(), sizes[0], sizes[1]);
    if (!run.send_options(options)) return Invalid_Option;
    if (!run.send_problem(options)) return Invalid_Problem_Definition;
    return run.solve(options, statistics);
  }

 private:
  // n, m, the nonzeros of the Jacobian and of the Hessian, and the first index.
  using Sizes = std::array<Index, 5>;

  struct Free {
    void operator()(weir_ipopt_problem problem) const { weir_ipopt_free(problem); }
  };

  struct Metadata {
    TNLP::StringMetaDataMapType strings;
    TNLP::IntegerMetaDataMapType integers;
    TNLP::NumericMetaDataMapType numbers;
  };

  class Run {
   public:
    Run(TNLP& nlp, const Journalist& journalist, weir_ipopt_problem problem, Index n, Index m)
        : nlp_(nlp),
          journalist_(journalist),
          problem_(problem),
          n_(n),
          m_(m),
          data_(problem),
          quantities_(data_) {}

    // The journals decide what is printed, and the application has read the option file.
    bool send_options(const OptionsList& options) {
      int level = J_ITERSUMMARY;
      while (level > J_NONE &&
             !journalist_.ProduceOutput(static_cast<EJournalLevel>(level), J_MAIN))
        --level;
      weir_ipopt_set_log_callback(problem_, level, log, this);
      for (const auto& setting : options.settings()) {
        const std::string& name = setting.first;
        if (name != "print_level" && name != "option_file_name" &&
            weir_ipopt_set_option(problem_, name.c_str(), setting.second.value.c_str()) == 0)
          return false;
      }
      return true;
    }

    bool send_problem(const OptionsList& options) {
      std::vector<Number> lower = stacked(0);
      std::vector<Number> upper = stacked(0);
      ASSERT_EXCEPTION(nlp_.get_bounds_info(n_, lower.data(), upper.data(), m_, lower.data() + n_,
                                            upper.data() + n_),
                       INVALID_TNLP, "the problem gives no bounds")
      std::vector<TNLP::LinearityType> types(static_cast<std::size_t>(m_), TNLP::NON_LINEAR);
      std::vector<int> linear;
      if (m_ > 0 && nlp_.get_constraints_linearity(m_, types.data())) {
        for (const TNLP::LinearityType type : types) linear.push_back(type == TNLP::LINEAR ? 1 : 0);
      }
      return weir_ipopt_set_bounds(problem_, lower.data(), upper.data()) != 0 &&
             weir_ipopt_set_linear_constraints(problem_,
                                               linear.empty() ? nullptr : linear.data()) != 0 &&
             (!options.has_word("nlp_scaling_method", "user-scaling") || send_scaling());
    }

    ApplicationReturnStatus solve(const OptionsList& options,
                                  SmartPtr<SolveStatistics>& statistics) {
      // x and then g; z_lower and then lambda.
      std::vector<Number> values = stacked(0);
      std::vector<Number> multipliers = stacked(0);
      std::vector<Number> z_upper = stacked(0);
      Number* const g = values.data() + n_;
      Number* const lambda = multipliers.data() + n_;
      const bool warm = options.has_word("warm_start_init_point", "yes");
      ASSERT_EXCEPTION(nlp_.get_starting_point(n_, true, values.data(), warm, multipliers.data(),
                                               z_upper.data(), m_, warm, lambda),
                       INVALID_TNLP, "the problem gives no start")
      Metadata of_x;
      Metadata of_g;
      nlp_.get_var_con_metadata(n_, of_x.strings, of_x.integers, of_x.numbers, m_, of_g.strings,
                                of_g.integers, of_g.numbers);

      const Number cpu_start = CpuTime();
      Number objective = 0;
      const auto status = static_cast<ApplicationReturnStatus>(
          weir_ipopt_solve(problem_, values.data(), g, &objective, lambda, multipliers.data(),
                           z_upper.data(), this));
      if (thrown_) std::rethrow_exception(thrown_);
      const SolverReturn ending = ending_of(status);
      if (ending == UNASSIGNED) return status;
      statistics = new SolveStatistics(data_, objective, CpuTime() - cpu_start);
      nlp_.finalize_metadata(n_, of_x.strings, of_x.integers, of_x.numbers, m_, of_g.strings,
                             of_g.integers, of_g.numbers);
      nlp_.finalize_solution(ending, n_, values.data(), multipliers.data(), z_upper.data(), m_, g,
                             lambda, objective, &data_, &quantities_);
      return status;
    }

    static int objective(int n, double* x, int new_x, double* value, void* run) {
      return guard(run, [=](Run& self) { return self.nlp_.eval_f(n, x, new_x != 0, *value); });
    }
    static int gradient(int n, double* x, int new_x, double* values, void* run) {
      return guard(run, [=](Run& self) { return self.nlp_.eval_grad_f(n, x, new_x != 0, values); });
    }
    static int constraints(int n, double* x, int new_x, int m, double* values, void* run) {
      return guard(run, [=](Run& self) { return self.nlp_.eval_g(n, x, new_x != 0, m, values); });
    }
    static int jacobian(int n, double* x, int new_x, int m, int nonzeros, int* rows, int* columns,
                        double* values, void* run) {
      return guard(run, [=](Run& self) {
        return self.nlp_.eval_jac_g(n, x, new_x != 0, m, nonzeros, rows, columns, values);
      });
    }
    static int hessian(int n, double* x, int new_x, double factor, int m, double* lambda,
                       int new_lambda, int nonzeros, int* rows, int* columns, double* values,
                       void* run) {
      return guard(run, [=](Run& self) {
        return self.nlp_.eval_h(n, x, new_x != 0, factor, m, lambda, new_lambda != 0, nonzeros,
                                rows, columns, values);
      });
    }
    static int intermediate(int mode, int iteration, double objective, double primal, double dual,
                            double products, double norm, double regularization, double dual_size,
                            double primal_size, int trials, void* run) {
      return guard(run, [=](Run& self) {
        return self.nlp_.intermediate_callback(
            static_cast<AlgorithmMode>(mode), iteration, objective, primal, dual, products, norm,
            regularization, dual_size, primal_size, trials, &self.data_, &self.quantities_);
      });
    }

   private:
    // No exception may cross the library.
    template <typename Call>
    static int guard(void* run, Call call) {
      Run& self = *static_cast<Run*>(run);
      try {
        return !self.thrown_ && call(self) ? 1 : 0;
      } catch (...) {
        self.thrown_ = std::current_exception();
        weir_ipopt_stop(self.problem_);
        return 0;
      }
    }

    static void log(int level, const char* line, void* run) {
      guard(run, [=](Run& self) {
        self.journalist_.Printf(static_cast<EJournalLevel>(level), J_MAIN, "%s%s\n",
                                level == J_ERROR ? "Weir: " : "", line);
        self.journalist_.FlushBuffer();
        return true;
      });
    }

    // UNASSIGNED for a solve that was refused, which has no solution to finalize.
    static SolverReturn ending_of(ApplicationReturnStatus status) {
      switch (status) {
        case Solve_Succeeded:
          return SUCCESS;
        case Solved_To_Acceptable_Level:
          return STOP_AT_ACCEPTABLE_POINT;
        case Infeasible_Problem_Detected:
          return LOCAL_INFEASIBILITY;
        case Search_Direction_Becomes_Too_Small:
          return STOP_AT_TINY_STEP;
        case Diverging_Iterates:
          return DIVERGING_ITERATES;
        case User_Requested_Stop:
          return USER_REQUESTED_STOP;
        case Maximum_Iterations_Exceeded:
          return MAXITER_EXCEEDED;
        case Maximum_CpuTime_Exceeded:
          return CPUTIME_EXCEEDED;
        case Maximum_WallTime_Exceeded:
          return WALLTIME_EXCEEDED;
        case Invalid_Number_Detected:
          return INVALID_NUMBER_DETECTED;
        default:
          return UNASSIGNED;
      }
    }

    std::vector<Number> stacked(Number value) const {
      return std::vector<Number>(static_cast<std::size_t>(n_) + static_cast<std::size_t>(m_),
                                 value);
    }

    bool send_scaling() {
      std::vector<Number> factors = stacked(1);
      Number of_objective = 1;
      bool uses_x = false;
      bool uses_g = false;
      ASSERT_EXCEPTION(nlp_.get_scaling_parameters(of_objective, uses_x, n_, factors.data(), uses_g,
                                                   m_, factors.data() + n_),
                       INVALID_TNLP, "the problem gives no scaling")
      return weir_ipopt_set_scaling(problem_, of_objective, uses_x ? factors.data() : nullptr,
                                    uses_g ? factors.data() + n_ : nullptr) != 0;
    }

    TNLP& nlp_;
    const Journalist& journalist_;
    weir_ipopt_problem problem_;
    Index n_;
    Index m_;
    IpoptData data_;
    IpoptCalculatedQuantities quantities_;
    std::exception_ptr thrown_;
  };

  // A handle cannot forget an option, so one that has been unset calls for a new handle too.
  bool create(const Sizes& sizes, const OptionsList& options) {
    const bool has_lost_option =
        std::any_of(names_.begin(), names_.end(),
                    [&](const std::string& name) { return options.settings().count(name) == 0; });
    if (!problem_ || sizes != sizes_ || has_lost_option) {
      problem_.reset(weir_ipopt_create(sizes[0], sizes[1], sizes[2], sizes[3], sizes[4],
                                       Run::objective, Run::gradient, Run::constraints,
                                       Run::jacobian, Run::hessian, Run::intermediate));
    }
    sizes_ = sizes;
    names_.clear();
    for (const auto& setting : options.settings()) names_.push_back(setting.first);
    return problem_ != nullptr;
  }

  std::unique_ptr<IpoptProblemInfo, Free> problem_;
  Sizes sizes_{};
  std::vector<std::string> names_;  // of the options that the handle was given
};

}  // namespace Ipopt

#endif
