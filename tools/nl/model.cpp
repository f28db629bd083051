#include "nl/model.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <new>

#include "nl/check.h"
#include "nl/library.h"
#include "nl/text.h"

// Last, because its macros take over common names.
#define NO_STDIO1
#include "asl.h"
#undef getenv

namespace weir::nl {
namespace {

// The congrd_mode in which a row's gradient is stored at its positions in the sparse Jacobian.
constexpr int in_jacobian_order = 2;
// The value of want_xpi0 that asks for both the primal and the dual start.
constexpr int primal_and_dual_start = 3;

Bounds split_bounds(const double* pairs, int count) {
  Bounds bounds;
  for (int k = 0; k < count; ++k) {
    bounds.lower.push_back(pairs[2 * k]);
    bounds.upper.push_back(pairs[2 * k + 1]);
  }
  return bounds;
}

// The library's inputs are not declared const, but it does not write to them.
double* input(const double* values) { return const_cast<double*>(values); }

}  // namespace

int Pattern::copy_to(int* row_array, int* column_array) const {
  std::ranges::copy(rows, row_array);
  std::ranges::copy(columns, column_array);
  return 1;
}

void Model::Release::operator()(ASL* asl) const { ASL_free(&asl); }

Model::Model(const std::filesystem::path& path, Integers integers) {
  try {
    CheckedFile file = check_file(path, integers);
    annotations_ = std::move(file.annotations);
    load(file.clean_copy);
  } catch (const InputError& error) {
    throw InputError(printable(path.string() + ": " + error.what()));
  }
  read_shape();
}

std::string Model::warning() const {
  std::string line;
  for (const std::string& doubt : annotations_.warnings) line += (line.empty() ? "" : "; ") + doubt;
  return line;
}

void Model::load(const std::string& clean_copy) {
  asl_.reset(ASL_alloc(ASL_read_pfgh));
  ASL* asl = asl_.get();
  silence_library();
  return_nofile = 1;
  want_xpi0 = primal_and_dual_start;
  // Without a list of libraries it would load an amplfunc.dll from the working folder.
  const std::vector<std::string>& imports = annotations_.imported_functions;
  i_option_ASL = std::getenv("AMPLFUNC");
  need_funcadd = imports.empty() ? 0 : 1;
  if (need_funcadd != 0 && (i_option_ASL == nullptr || *i_option_ASL == 0)) {
    throw InputError("the problem imports the function " + imports.front() +
                     ", but AMPLFUNC names no library");
  }
  const TemporaryFile copy(clean_copy);
  bool loaded = false;
  const std::string complaint = complaint_of(asl, [&] {
    std::FILE* file = jac0dim(copy.path().c_str(), static_cast<ftnlen>(copy.path().size()));
    if (file == nullptr || pfgh_read(file, ASL_findgroups | ASL_return_read_err) != 0) return;
    sphsetup(-1, n_obj > 0, n_con > 0, 1);
    loaded = true;
  });
  if (loaded) return;
  if (errno == ENOMEM) throw std::bad_alloc();
  throw InputError("the AMPL Solver Library cannot read this file" +
                   (imports.empty() ? "" : " with the libraries in AMPLFUNC: " + complaint));
}

void Model::read_shape() {
  ASL* asl = asl_.get();
  shape_.variables = n_var;
  shape_.constraints = n_con;
  shape_.has_objective = n_obj > 0;
  shape_.maximize = n_obj > 0 && objtype[0] != 0;
  shape_.variable_bounds = split_bounds(LUv, n_var);
  shape_.constraint_bounds = split_bounds(LUrhs, n_con);
  shape_.start.resize(n_var);
  if (X0 != nullptr) std::copy_n(X0, n_var, shape_.start.begin());
  // The format puts the nonlinear rows first: the general ones, then those of a network.
  shape_.linear.resize(n_con);
  for (int row = 0; row < n_con; ++row) shape_.linear[row] = row >= nlc + nlnc ? 1 : 0;
  shape_.jacobian.rows.resize(nzc);
  shape_.jacobian.columns.resize(nzc);
  for (int row = 0; row < n_con; ++row) {
    for (const cgrad* entry = Cgrad[row]; entry != nullptr; entry = entry->next) {
      shape_.jacobian.rows[entry->goff] = row;
      shape_.jacobian.columns[entry->goff] = entry->varno;
    }
  }
  // The upper triangle by columns is the lower one by rows.
  for (int row = 0; row < n_var; ++row) {
    for (auto k = sputinfo->hcolstarts[row]; k < sputinfo->hcolstarts[row + 1]; ++k) {
      shape_.hessian.rows.push_back(row);
      shape_.hessian.columns.push_back(sputinfo->hrownos[k]);
    }
  }
  point_.resize(n_var);
  constraint_values_.resize(n_con);
  objective_weights_.resize(n_obj);
}

void Model::pose_as_minimization() {
  if (shape_.maximize) sign_ = -1;
  shape_.maximize = false;
}

void Model::forget_point() {
  ASL* asl = asl_.get();
  has_objective_ = has_constraints_ = false;
  x0kind = ASL_first_x;
  xunknown();
}

void Model::move_to(const double* x) {
  const std::size_t bytes = point_.size() * sizeof(double);
  if (std::memcmp(point_.data(), x, bytes) == 0) return;
  std::memcpy(point_.data(), x, bytes);
  has_objective_ = has_constraints_ = false;
}

// Forgets a point that failed, or the library would reuse its half-written values there.
bool Model::succeeded(bool success) {
  if (success) return true;
  failed_point_ = point_;
  forget_point();
  return false;
}

// Repeats the failed evaluation without an error argument, since only then does the library print
// the cause. Its own prefix counts rows from 1, and is replaced.
std::string Model::last_failure() {
  if (failed_point_.empty()) return "";
  ASL* asl = asl_.get();
  double* x = failed_point_.data();
  std::vector<double> slopes(std::max({n_var, nzc, shape_.hessian.size()}));
  const std::vector<double> ones(std::max(n_con, n_obj), 1);
  const auto find = [&](const std::string& item, const std::function<void()>& evaluate) {
    forget_point();
    const std::string complaint = complaint_of(asl, evaluate);
    const std::size_t colon = complaint.find(": ");
    return complaint.empty() ? ""
                             : item + complaint.substr(colon == std::string::npos ? 0 : colon + 2);
  };
  std::string found = find("in the objective: ", [&] {
    if (n_obj > 0) objval(0, x, nullptr);
    if (n_obj > 0) objgrd(0, x, slopes.data(), nullptr);
  });
  asl->i.congrd_mode = in_jacobian_order;
  for (int row = 0; row < nlc + nlnc && found.empty(); ++row) {
    fint error = 0;
    conival(row, x, &error);
    if (error == 0) congrd(row, x, slopes.data(), &error);
    if (error == 0) continue;
    found = find("in constraint " + label(annotations_.names.constraints, row) + ": ", [&] {
      conival(row, x, nullptr);
      congrd(row, x, slopes.data(), nullptr);
    });
  }
  if (found.empty() && need_objective(x) && need_constraints(x)) {
    found = complaint_of(asl, [&] {
      sphes(slopes.data(), -1, n_obj > 0 ? input(ones.data()) : nullptr,
            n_con > 0 ? input(ones.data()) : nullptr);
    });
  }
  forget_point();
  return found;
}

// The library computes derivatives from intermediate values of the function, so the function must
// be evaluated at x first.
bool Model::need_objective(const double* x) {
  move_to(x);
  double value = 0;
  return has_objective_ || objective(x, &value);
}

bool Model::need_constraints(const double* x) {
  move_to(x);
  return has_constraints_ || constraints(x, constraint_values_.data());
}

bool Model::objective(const double* x, double* value) {
  ASL* asl = asl_.get();
  move_to(x);
  fint error = 0;
  *value = n_obj > 0 ? sign_ * objval(0, input(x), &error) : 0;
  has_objective_ = true;
  return succeeded(error == 0);
}

bool Model::gradient(const double* x, double* values) {
  ASL* asl = asl_.get();
  if (n_obj == 0) {
    std::fill_n(values, n_var, 0.0);
    return true;
  }
  if (!need_objective(x)) return false;
  fint error = 0;
  objgrd(0, input(x), values, &error);
  if (sign_ < 0) std::for_each_n(values, n_var, [](double& value) { value = -value; });
  return succeeded(error == 0);
}

bool Model::constraints(const double* x, double* values) {
  ASL* asl = asl_.get();
  move_to(x);
  fint error = 0;
  if (n_con > 0) conval(input(x), values, &error);
  has_constraints_ = true;
  return succeeded(error == 0);
}

bool Model::jacobian(const double* x, double* values) {
  ASL* asl = asl_.get();
  if (!need_constraints(x)) return false;
  fint error = 0;
  if (nzc > 0) jacval(input(x), values, &error);
  return succeeded(error == 0);
}

void Model::constraints_where_defined(const double* x, double* values) {
  ASL* asl = asl_.get();
  for (int row = 0; row < n_con; ++row) {
    fint error = 0;
    const double value = conival(row, input(x), &error);
    values[row] = error == 0 ? value : std::numeric_limits<double>::quiet_NaN();
  }
  forget_point();
}

void Model::jacobian_where_defined(const double* x, double* values) {
  ASL* asl = asl_.get();
  asl->i.congrd_mode = in_jacobian_order;
  for (int row = 0; row < n_con; ++row) {
    fint error = 0;
    conival(row, input(x), &error);
    if (error == 0) congrd(row, input(x), values, &error);
    for (const cgrad* entry = Cgrad[row]; error != 0 && entry != nullptr; entry = entry->next)
      values[entry->goff] = std::numeric_limits<double>::quiet_NaN();
  }
  forget_point();
}

bool Model::hessian(const double* x, double objective_factor, const double* multipliers,
                    double* values) {
  ASL* asl = asl_.get();
  if (shape_.hessian.size() == 0) return true;
  if (!need_objective(x) || !need_constraints(x)) return false;
  if (n_obj > 0) objective_weights_[0] = sign_ * objective_factor;
  return succeeded(guarded(asl, [&] {
    sphes(values, -1, n_obj > 0 ? objective_weights_.data() : nullptr,
          n_con > 0 ? input(multipliers) : nullptr);
  }));
}

}  // namespace weir::nl
