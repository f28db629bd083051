// A problem from an AMPL .nl file, text or binary, evaluated by the AMPL Solver Library. Indices
// count from 0. Of several objectives the first is taken, and with none the objective is 0.
//
// The library has global state, so all models belong to one thread.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "nl/annotations.h"

struct ASL;

namespace weir::nl {

struct Bounds {
  std::vector<double> lower;
  std::vector<double> upper;
};

struct Pattern {
  std::vector<int> rows;
  std::vector<int> columns;

  int size() const { return static_cast<int>(rows.size()); }
  // Answers a solver's request for the pattern, with the 1 that means success.
  int copy_to(int* row_array, int* column_array) const;
};

// Everything about a problem but its functions.
struct Shape {
  int variables = 0;
  int constraints = 0;
  bool maximize = false;
  Bounds variable_bounds;
  Bounds constraint_bounds;
  std::vector<double> start;
  Pattern jacobian;
  Pattern hessian;               // The lower triangle.
  std::vector<int> linear = {};  // 1 for each row that the file states as linear, else 0
  bool has_objective = true;
};

class Model {
 public:
  // Imported functions come from the libraries that AMPLFUNC lists, and from nowhere else.
  // Throws InputError with one line that names the file and the fault.
  explicit Model(const std::filesystem::path& path, Integers integers = Integers::refused);

  const Shape& shape() const { return shape_; }
  const Annotations& annotations() const { return annotations_; }
  // All doubts about the files on one line, or nothing.
  std::string warning() const;

  // Turns the maximization of f into the minimization of -f.
  void pose_as_minimization();

  // Each returns false where the function is not defined at x. They may be called in any order.
  bool objective(const double* x, double* value);
  bool gradient(const double* x, double* values);
  bool constraints(const double* x, double* values);
  bool jacobian(const double* x, double* values);
  bool hessian(const double* x, double objective_factor, const double* multipliers, double* values);

  // For a point where those fail: these go row by row, and give NaN for the rows that fail.
  void constraints_where_defined(const double* x, double* values);
  void jacobian_where_defined(const double* x, double* values);

  // The operation that failed last, with its argument and its function; or nothing.
  std::string last_failure();

  // Drops what is remembered of the last point, so that the next evaluation is a fresh one.
  void forget_point();

 private:
  struct Release {
    void operator()(ASL* asl) const;
  };

  void load(const std::string& clean_copy);
  void read_shape();
  void move_to(const double* x);
  bool need_objective(const double* x);
  bool need_constraints(const double* x);
  bool succeeded(bool success);

  std::unique_ptr<ASL, Release> asl_;
  Shape shape_;
  Annotations annotations_;
  double sign_ = 1;
  std::vector<double> point_;
  std::vector<double> failed_point_;
  bool has_objective_ = false;
  bool has_constraints_ = false;
  std::vector<double> constraint_values_;
  std::vector<double> objective_weights_;
};

}  // namespace weir::nl
