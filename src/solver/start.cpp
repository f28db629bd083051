#include "solver/start.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "model/perturb.h"
#include "solver/centering.h"

namespace weir {
namespace {

bool find_start_inside_rows(Model& model, View caller_x, Point& point) {
  Centering centering(model);
  model.load(caller_x, point);
  if (model.linear_rows().any()) {
    model.keep_linear_rows(centering.move_inside_linear_rows(point));
    if (!model.keeps_linear_rows()) return false;
    if (model.evaluate_with_derivatives(point)) return true;
  }
  if (model.m() > 0 && centering.move_until_evaluated(point)) return true;
  model.keep_linear_rows(false);
  return false;
}

}  // namespace

void move_downhill(const Model& model, double share, Point& point) {
  for (int j = 0; j < model.n(); ++j) {
    double& x = point.values[j];
    const double slope = point.gradient[j];
    if (slope == 0) continue;
    const double room = slope > 0 ? x - model.lower()[j] : model.upper()[j] - x;
    x -= std::copysign(std::min(share * std::max(1.0, std::abs(x)), room / 2), slope);
  }
}

bool find_start(Model& model, View caller_x, Point& point) {
  model.load(caller_x, point);
  if (model.evaluate_with_derivatives(point)) return true;
  if (model.problem().m > 0 && model.n() > 0 && find_start_inside_rows(model, caller_x, point))
    return true;
  for (int seed = 0; seed < length(std::span(search_distances)); ++seed) {
    model.load(caller_x, point);
    perturb(model.lower(), model.upper(), search_distances[seed], seed, point.x());
    if (model.evaluate_with_derivatives(point)) return true;
  }
  return false;
}

}  // namespace weir
