#include "hessian/hessian_model.h"

#include "hessian/bfgs.h"

namespace weir {
namespace {

// Where the Hessian fails, the identity stands in.
class ExactHessian final : public HessianModel {
 public:
  explicit ExactHessian(Model& model) : model_(model), matrix_(model.n(), model.n()) {}

  void reset(bool /*warm*/) override {}

  bool update(const Point& point, View multipliers) override {
    if (!model_.evaluate_hessian(point, multipliers)) {
      matrix_.set_diagonal_matrix(1);
      return !model_.hessian_keeps_failing();
    }
    fill(matrix_.entries(), 0);
    model_.hessian().for_each(
        [&](int i, int j, double value) { matrix_(i, j) = matrix_(j, i) = value; });
    return true;
  }

  const Matrix& matrix() const override { return matrix_; }

 private:
  Model& model_;
  Matrix matrix_;
};

}  // namespace

std::unique_ptr<HessianModel> make_hessian_model(Model& model) {
  if (model.has_hessian()) return std::make_unique<ExactHessian>(model);
  return std::make_unique<Bfgs>(model);
}

}  // namespace weir
