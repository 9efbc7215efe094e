#include "form/lifting.hpp"

#include <deque>
#include <numbers>

#include "form/balls.hpp"
#include "form/propagate.hpp"
#include "form/variants.hpp"

namespace seawall {
namespace {

// At its least, it is the gauge of a regular polygon: one around the unit circle, or one with its corners on it.
Linear norm_of_pair(const Lifting& lifting, Linear along, Linear across) {
  double angle = std::numbers::pi / 2;
  for (int fold = 1; fold <= lifting.folds; ++fold) {
    angle /= 2;
    const Linear turned = std::cos(angle) * across - std::sin(angle) * along;
    along = std::cos(angle) * along + std::sin(angle) * across;
    if (fold < lifting.folds) across = lifting.at_least({turned, -turned});
  }
  return (lifting.is_inside ? 1 / std::cos(angle) : 1) * along;
}

}  // namespace

void Lifting::add(const std::vector<Linear>& axes, const Linear& radius, const Box& box) const {
  std::deque<Linear> sizes;
  for (const Linear& axis : axes) sizes.push_back(range(axis, box).lower >= 0 ? axis : at_least({axis, -axis}));
  while (sizes.size() > 1) {
    const Linear norm = norm_of_pair(*this, sizes[0], sizes[1]);
    sizes.erase(sizes.begin(), sizes.begin() + 2);
    sizes.push_back(sizes.empty() ? norm : at_least({norm}));
  }
  require(sizes.empty() ? radius : radius - sizes.front());
}

Linear Lifting::at_least(std::initializer_list<Linear> floors) const {
  Linear variable = add_column(*variant, source->name + "_fold", stage, {.upper = largest}, source->line);
  for (const Linear& floor : floors) require(variable - floor);
  return variable;
}

void Lifting::require(const Bilinear& body) const {
  variant->add_row({.name = source->name, .body = body, .lower = 0, .owner = source->owner, .line = source->line});
}

ModelData with_polytopes(const ModelData& model, Fit fit, int folds) {
  const Form form = standard_form(model);
  const Box box = implied_box(form);
  ModelData variant = with_columns_of(model, form);
  std::erase_if(variant.rows, [&](const ModelRow& row) { return is_ball(model, row); });
  for (const Ball& ball : form.balls) {
    std::vector<Linear> axes;
    for (const Bilinear& axis : ball.axes) axes.push_back(axis.linear);
    const Lifting lifting{.variant = &variant,
                          .source = &model.rows[ball.source],
                          .stage = Stage::uncertain,
                          .largest = std::max(0.0, range(ball.radius, box).upper),
                          .is_inside = fit == Fit::relaxation,
                          .folds = folds};
    lifting.add(axes, ball.radius.linear, box);
  }
  return variant;
}

}  // namespace seawall
