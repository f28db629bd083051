#include "hessian/hessian_model.h"

#include "hessian/bfgs.h"

namespace weir {
namespace {

// A Hessian often fails only at special points, such as on a bound, and one step with the identity
// leaves them. One that keeps failing is reported.
class ExactHessian final : public HessianModel {
 public:
  explicit ExactHessian(Model& model) : model_(model), matrix_(model.n(), model.n()) {}

  void reset() override { failures_ = 0; }

  bool update(const Point& point, View multipliers) override {
    if (!model_.evaluate_hessian(point, multipliers)) {
      matrix_.set_diagonal_matrix(1);
      return ++failures_ < most_failures_in_a_row;
    }
    failures_ = 0;
    fill(matrix_.entries(), 0);
    model_.hessian().for_each(
        [&](int i, int j, double value) { matrix_(i, j) = matrix_(j, i) = value; });
    return true;
  }

  const Matrix& matrix() const override { return matrix_; }

 private:
  static constexpr int most_failures_in_a_row = 10;

  Model& model_;
  Matrix matrix_;
  int failures_ = 0;
};

}  // namespace

std::unique_ptr<HessianModel> make_hessian_model(Model& model) {
  if (model.has_hessian()) return std::make_unique<ExactHessian>(model);
  return std::make_unique<Bfgs>(model);
}

}  // namespace weir
