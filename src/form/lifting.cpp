#include "form/lifting.hpp"

#include <deque>
#include <numbers>

#include "form/balls.hpp"
#include "form/propagate.hpp"
#include "form/variants.hpp"

namespace seawall {
namespace {

class Lifting {
 public:
  Lifting(ModelData& variant, const ModelRow& source, Fit fit, int folds)
      : variant_(&variant), source_(&source), fit_(fit), folds_(folds) {}

  void add(const Ball& ball, const Box& box) {
    largest_ = std::max(0.0, range(ball.radius, box).upper);
    std::deque<Linear> sizes;
    for (const Bilinear& axis : ball.axes) {
      sizes.push_back(range(axis, box).lower >= 0 ? axis.linear : at_least({axis.linear, -axis.linear}));
    }
    while (sizes.size() > 1) {
      const Linear norm = norm_of(sizes[0], sizes[1]);
      sizes.erase(sizes.begin(), sizes.begin() + 2);
      sizes.push_back(sizes.empty() ? norm : at_least({norm}));
    }
    require(ball.radius.linear - sizes.front());
  }

 private:
  // At its least, it is the gauge of a regular polygon: one around the unit circle, or one with its corners on it.
  Linear norm_of(Linear along, Linear across) {
    double angle = std::numbers::pi / 2;
    for (int fold = 1; fold <= folds_; ++fold) {
      angle /= 2;
      const Linear turned = std::cos(angle) * across - std::sin(angle) * along;
      along = std::cos(angle) * along + std::sin(angle) * across;
      if (fold < folds_) across = at_least({turned, -turned});
    }
    return (fit_ == Fit::relaxation ? 1 / std::cos(angle) : 1) * along;
  }

  Linear at_least(std::initializer_list<Linear> floors) {
    Linear variable =
        add_column(*variant_, source_->name + "_fold", Stage::uncertain, {.upper = largest_}, source_->line);
    for (const Linear& floor : floors) require(variable - floor);
    return variable;
  }

  void require(const Linear& body) {
    variant_->add_row(
        {.name = source_->name, .body = body, .lower = 0, .owner = Owner::adversary, .line = source_->line});
  }

  ModelData* variant_;
  const ModelRow* source_;
  Fit fit_;
  int folds_;
  double largest_ = 0;
};

}  // namespace

ModelData with_polytopes(const ModelData& model, Fit fit, int folds) {
  const Form form = standard_form(model);
  const Box box = implied_box(form);
  ModelData variant = with_columns_of(model, form);
  std::erase_if(variant.rows, [&](const ModelRow& row) { return is_ball(model, row); });
  for (const Ball& ball : form.balls) Lifting(variant, model.rows[ball.source], fit, folds).add(ball, box);
  return variant;
}

}  // namespace seawall
