// Ipopt's Fortran 77 routines, over its C functions. Arguments come by reference, a string has its
// length at the end of the list, and 0 means success.
#include <array>
#include <climits>
#include <memory>
#include <utility>

#include "problem.h"

namespace {

using In = const int*;
using Real = const double*;
using FunctionRoutine = void (*)(In n, double* x, In new_x, double* values, int*, double*, int*);
using ConstraintsRoutine = void (*)(In n, double* x, In new_x, In m, double* values, int*, double*,
                                    int*);
using JacobianRoutine = void (*)(In task, In n, double* x, In new_x, In m, In nonzeros, int* rows,
                                 int* columns, double* values, int*, double*, int*);
using HessianRoutine = void (*)(In task, In n, double* x, In new_x, Real factor, In m,
                                double* multipliers, In new_multipliers, In nonzeros, int* rows,
                                int* columns, double* values, int*, double*, int*);
using IterationRoutine = void (*)(In mode, In iteration, Real, Real, Real, Real, Real, Real, Real,
                                  Real, In trials, int*, double*, int* stop);

// The INTEGER*8 handle points to this, and the C callbacks get it as their user data.
struct Fortran {
  FunctionRoutine objective;
  ConstraintsRoutine constraints;
  FunctionRoutine gradient;
  JacobianRoutine jacobian;
  HessianRoutine hessian;
  IterationRoutine iteration = nullptr;
  IpoptProblem problem = nullptr;
  int* integers = nullptr;  // IDAT
  double* reals = nullptr;  // DDAT
};

Bool call(void* data, auto Fortran::*routine, auto... arguments) {
  const Fortran& fortran = *static_cast<Fortran*>(data);
  int error = 0;
  (fortran.*routine)(arguments..., fortran.integers, fortran.reals, &error);
  return error == 0 ? TRUE : FALSE;
}

template <FunctionRoutine Fortran::*routine>
Bool call_function(int n, double* x, Bool new_x, double* values, void* data) {
  return call(data, routine, &n, x, &new_x, values);
}

Bool call_constraints(int n, double* x, Bool new_x, int m, double* values, void* data) {
  return call(data, &Fortran::constraints, &n, x, &new_x, &m, values);
}

Bool call_jacobian(int n, double* x, Bool new_x, int m, int nonzeros, int* rows, int* columns,
                   double* values, void* data) {
  const int task = values == nullptr ? 0 : 1;
  return call(data, &Fortran::jacobian, &task, &n, x, &new_x, &m, &nonzeros, rows, columns, values);
}

Bool call_hessian(int n, double* x, Bool new_x, double factor, int m, double* multipliers,
                  Bool new_multipliers, int nonzeros, int* rows, int* columns, double* values,
                  void* data) {
  const int task = values == nullptr ? 0 : 1;
  return call(data, &Fortran::hessian, &task, &n, x, &new_x, &factor, &m, multipliers,
              &new_multipliers, &nonzeros, rows, columns, values);
}

Bool call_iteration(int mode, int number, double objective, double feasibility, double stationarity,
                    double barrier, double step_norm, double regularization, double dual_size,
                    double primal_size, int trials, void* data) {
  return call(data, &Fortran::iteration, &mode, &number, &objective, &feasibility, &stationarity,
              &barrier, &step_norm, &regularization, &dual_size, &primal_size, &trials);
}

// A Fortran string as a C string, without its trailing blanks. If it is longer than any path, get()
// returns NULL, which the C functions refuse.
class Trimmed {
 public:
  Trimmed(const char* text, int length) {
    std::string_view view(text, std::max(length, 0));
    view = view.substr(0, view.find_last_not_of(' ') + 1);
    fits_ = view.size() < buffer_.size();
    if (fits_) buffer_[view.copy(buffer_.data(), view.size())] = '\0';
  }
  const char* get() const { return fits_ ? buffer_.data() : nullptr; }

 private:
  std::array<char, PATH_MAX> buffer_;
  bool fits_;
};

IpoptProblem problem_of(void** handle) {
  return *handle == nullptr ? nullptr : static_cast<Fortran*>(*handle)->problem;
}
int result(Bool done) { return done != FALSE ? 0 : 1; }
double* wanted(In flag, double* array) { return *flag != 0 ? array : nullptr; }

}  // namespace

extern "C" {

void* ipcreate_(In n, Real x_lower, Real x_upper, In m, Real g_lower, Real g_upper,
                In jacobian_nonzeros, In hessian_nonzeros, In index_base, FunctionRoutine ev_f,
                ConstraintsRoutine ev_g, FunctionRoutine ev_grad_f, JacobianRoutine ev_jac_g,
                HessianRoutine ev_hess) try {
  auto fortran = std::make_unique<Fortran>(Fortran{ev_f, ev_g, ev_grad_f, ev_jac_g, ev_hess});
  fortran->problem = CreateIpoptProblem(
      *n, x_lower, x_upper, *m, g_lower, g_upper, *jacobian_nonzeros, *hessian_nonzeros,
      *index_base, call_function<&Fortran::objective>, call_constraints,
      call_function<&Fortran::gradient>, call_jacobian, call_hessian);
  return fortran->problem == nullptr ? nullptr : fortran.release();
} catch (const std::bad_alloc&) {
  return nullptr;
}

void ipfree_(void** handle) {
  if (*handle == nullptr || problem_of(handle)->solving()) return;
  const std::unique_ptr<Fortran> fortran(static_cast<Fortran*>(std::exchange(*handle, nullptr)));
  FreeIpoptProblem(fortran->problem);
}

int ipsolve_(void** handle, double* x, double* g, double* objective, double* g_multipliers,
             double* lower_multipliers, double* upper_multipliers, int* integers, double* reals) {
  if (*handle == nullptr || problem_of(handle)->solving()) return Invalid_Problem_Definition;
  auto* fortran = static_cast<Fortran*>(*handle);
  fortran->integers = integers;
  fortran->reals = reals;
  return IpoptSolve(fortran->problem, x, g, objective, g_multipliers, lower_multipliers,
                    upper_multipliers, fortran);
}

int ipaddstroption_(void** handle, const char* name, const char* value, int name_length,
                    int value_length) {
  return result(AddIpoptStrOption(problem_of(handle), Trimmed(name, name_length).get(),
                                  Trimmed(value, value_length).get()));
}

int ipaddnumoption_(void** handle, const char* name, Real value, int name_length) {
  return result(AddIpoptNumOption(problem_of(handle), Trimmed(name, name_length).get(), *value));
}

int ipaddintoption_(void** handle, const char* name, In value, int name_length) {
  return result(AddIpoptIntOption(problem_of(handle), Trimmed(name, name_length).get(), *value));
}

int ipopenoutputfile_(void** handle, const char* path, In print_level, int path_length) {
  return result(
      OpenIpoptOutputFile(problem_of(handle), Trimmed(path, path_length).get(), *print_level));
}

void ipsetcallback_(void** handle, IterationRoutine routine) {
  if (SetIntermediateCallback(problem_of(handle), call_iteration) != FALSE)
    static_cast<Fortran*>(*handle)->iteration = routine;
}

void ipunsetcallback_(void** handle) { SetIntermediateCallback(problem_of(handle), nullptr); }

int ipgetcurriterate_(void** handle, In scaled, In get_x, In get_z, In get_g, In get_y, In n,
                      double* x, double* z_lower, double* z_upper, In m, double* g, double* y) {
  return result(GetIpoptCurrentIterate(problem_of(handle), *scaled != 0, *n, wanted(get_x, x),
                                       wanted(get_z, z_lower), wanted(get_z, z_upper), *m,
                                       wanted(get_g, g), wanted(get_y, y)));
}

int ipgetcurrviolations_(void** handle, In scaled, In get_bounds, In get_products, In get_gradient,
                         In get_rows, In n, double* lower_violation, double* upper_violation,
                         double* lower_products, double* upper_products, double* gradient, In m,
                         double* g_violation, double* g_products) {
  return result(GetIpoptCurrentViolations(
      problem_of(handle), *scaled != 0, *n, wanted(get_bounds, lower_violation),
      wanted(get_bounds, upper_violation), wanted(get_products, lower_products),
      wanted(get_products, upper_products), wanted(get_gradient, gradient), *m,
      wanted(get_rows, g_violation), wanted(get_products, g_products)));
}

int ipsetproblemscaling_(void** handle, Real objective, Real variables, Real rows) {
  return result(SetIpoptProblemScaling(problem_of(handle), *objective, variables, rows));
}

}  // extern "C"
