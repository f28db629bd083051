#include "nl/model.h"

#include <sysexits.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csetjmp>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <new>

#include "nl/check.h"
#include "nl/text.h"

// Last, because its macros take over common names.
#define NO_STDIO1
#include "asl.h"

namespace weir::nl {
namespace {

// Where the library's attempts to end the process land, while a guarded call runs.
Jmp_buf* landing = nullptr;
// The temporary file that it is reading, if any.
const char* file_in_use = nullptr;

// Runs `call`, which must own nothing that has a destructor. False if the library gave up.
template <typename Call>
bool guarded(ASL* asl, const Call& call) {
  Jmp_buf target;
  if (setjmp(target.jb) != 0) {
    landing = err_jmp = err_jmp1 = nullptr;
    return false;
  }
  landing = err_jmp1 = &target;
  errno = 0;
  call();
  landing = err_jmp1 = nullptr;
  return true;
}

// Faults are reported by exceptions and results, so the library's own lines go nowhere.
void silence_library() {
  static std::FILE* const sink = std::fopen("/dev/null", "w");
  if (sink != nullptr) Stderr = sink;
}

// The library reads only from a named file that ends in ".nl".
class TemporaryFile {
 public:
  explicit TemporaryFile(const std::string& bytes) {
    std::error_code unusable;
    const std::filesystem::path folder = std::filesystem::temp_directory_path(unusable);
    path_ = (unusable ? "/tmp" : folder) / "weir-XXXXXX.nl";
    const int descriptor = mkstemps(path_.data(), 3);
    if (descriptor < 0) fail();
    std::string_view rest = bytes;
    while (!rest.empty()) {
      const ssize_t written = write(descriptor, rest.data(), rest.size());
      if (written <= 0) break;
      rest.remove_prefix(written);
    }
    close(descriptor);
    if (rest.empty()) return;
    unlink(path_.c_str());
    fail();
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() { unlink(path_.c_str()); }

  const std::string& path() const { return path_; }

 private:
  [[noreturn]] void fail() const {
    throw InputError("cannot write the temporary file " + path_ + ": " + std::strerror(errno));
  }

  std::string path_;
};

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

Model::Model(const std::filesystem::path& path) {
  try {
    CheckedFile file = check_file(path);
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
  want_xpi0 = 3;
  need_funcadd = 0;  // Or it would load an amplfunc.dll from the working folder.
  const TemporaryFile copy(clean_copy);
  bool loaded = false;
  file_in_use = copy.path().c_str();
  const bool returned = guarded(asl, [&] {
    std::FILE* file = jac0dim(copy.path().c_str(), static_cast<ftnlen>(copy.path().size()));
    loaded = file != nullptr && pfgh_read(file, ASL_findgroups | ASL_return_read_err) == 0;
    if (loaded) sphsetup(-1, n_obj > 0, n_con > 0, 1);
  });
  file_in_use = nullptr;
  if (returned && loaded) return;
  if (errno == ENOMEM) throw std::bad_alloc();
  throw InputError("the AMPL Solver Library cannot read this file");
}

void Model::read_shape() {
  ASL* asl = asl_.get();
  shape_.variables = n_var;
  shape_.constraints = n_con;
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

// After a failure the library takes the point for evaluated, though its values are half written.
bool Model::succeeded(bool success) {
  if (!success) forget_point();
  return success;
}

// Derivatives are built from what the evaluation of the function leaves behind.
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
  constexpr int in_jacobian_order = 2;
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

// Replaces the function through which the library ends the process. A failed allocation leaves the
// library's lists unfit even to be freed, so there is no way back from that.
extern "C" void mainexit_ASL(int code) {
  if (errno == ENOMEM) {
    if (weir::nl::file_in_use != nullptr) unlink(weir::nl::file_in_use);
    std::fprintf(stderr, "%s: out of memory in the AMPL Solver Library\n",
                 program_invocation_short_name);
    std::_Exit(EX_OSERR);
  }
  if (weir::nl::landing != nullptr) std::longjmp(weir::nl::landing->jb, 1);
  std::fprintf(stderr, "the AMPL Solver Library ended the program with code %d\n", code);
  std::_Exit(EXIT_FAILURE);
}
