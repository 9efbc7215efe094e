#include "form/gathered_products.hpp"

#include <map>
#include <utility>

namespace seawall {
namespace {

int add_uncertain_column(Form& form, Interval bounds) {
  form.u.push_back(static_cast<int>(form.box.size()));
  form.box.push_back({.lower = bounds.lower, .upper = bounds.upper});
  form.stage.push_back(Stage::uncertain);
  form.origin.push_back(0);
  form.unit.push_back(1);
  return form.u.back();
}

}  // namespace

Form with_products_gathered(Form form) {
  constexpr std::size_t many_products = 16;
  form.each_body([&](Bilinear& body) {
    std::map<int, Linear> slopes;
    for (const auto& [left, right, coefficient] : std::exchange(body.products, {})) {
      const auto [u, other] = form.stage[left] == Stage::uncertain ? std::pair(left, right) : std::pair(right, left);
      slopes[other].terms.push_back({.column = u, .coefficient = coefficient});
    }
    for (auto& [column, slope] : slopes) {
      if (slope.terms.size() > many_products) slope = Linear::of(add_uncertain_column(form, range(slope, form.box)));
      body.add(slope * Linear::of(column), 1);
    }
    body.compact();
  });
  return form;
}

}  // namespace seawall
