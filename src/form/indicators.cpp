#include "form/indicators.hpp"

#include <fmt/format.h>

#include "form/propagate.hpp"
#include "model/model_data.hpp"

namespace seawall {
namespace {

[[noreturn]] void refuse_unbounded_term(const ModelData& model, const ModelRow& row, const Bilinear& side,
                                        const Box& box) {
  int loose = 0;
  std::string wanted;
  side.differentiate([&](int column, const Linear& slope) {
    const Interval slopes = range(slope, box);
    const bool needs_lower = slopes.upper > 0 && std::isinf(box[column].lower);
    const bool needs_upper = slopes.lower < 0 && std::isinf(box[column].upper);
    if (!needs_lower && !needs_upper) return;
    loose = column;
    wanted = !needs_upper ? "a lower" : (needs_lower ? "a lower and an upper" : "an upper");
  });
  model.refuse(row.line, fmt::format("row {} is an indicator, and nothing bounds its variable {}; give {} {} bound",
                                     row.name, model.name(loose), model.name(loose), wanted));
}

}  // namespace

void add_indicator_rows(Form& form, const ModelData& model) {
  if (std::ranges::none_of(model.rows, [](const ModelRow& row) { return row.condition.has_value(); })) return;
  const Box box = implied_box(form);
  for (int source = 0; std::cmp_less(source, model.rows.size()); ++source) {
    const ModelRow& row = model.rows[source];
    if (!row.condition) continue;
    const Linear switched = Linear::of(row.condition->column);
    for (Row side : inequalities(sides_of(row, source))) {
      const double least = range(side.body, box).lower;
      if (least >= 0) continue;
      if (least == -infinity) refuse_unbounded_term(model, row, side.body, box);
      side.body.linear.add(row.condition->value ? 1 - switched : switched, -least);
      side.body.compact();
      home_of(form, model, row).push_back(std::move(side));
    }
  }
}

}  // namespace seawall
