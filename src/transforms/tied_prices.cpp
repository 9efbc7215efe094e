#include "transforms/tied_prices.hpp"

#include "form/classify.hpp"
#include "form/curved.hpp"
#include "form/prices.hpp"
#include "form/propagate.hpp"
#include "form/variants.hpp"

namespace seawall {

std::optional<TiedPrices> TiedPrices::of(const ModelData& model) {
  const auto is_conditional = [](const ModelRow& row) { return row.owner == Owner::adversary && row.condition; };
  if (model.objective.body.products.empty() || is_curved(model) || std::ranges::any_of(model.rows, is_conditional)) {
    return std::nullopt;
  }
  Form form = standard_form(model);
  remove_fixed(form);
  if (has_integer_recourse(form) || set_depends_on_decision(form) || !price_in_rows(form)) return std::nullopt;
  Form untied = form;
  std::erase_if(untied.set, [](const Row& row) { return !row.equation; });
  if (price_in_rows(untied)) return std::nullopt;
  std::vector<bool> is_price(form.box.size());
  for (const int column : price_columns(untied)) is_price[column] = true;

  TiedPrices tied(model);
  const Box box = implied_box(form);
  for (const Row& row : form.set) {
    const auto is_other = [&](int column) { return !is_price[column] && !form.box[column].integer; };
    if (!row.body.holds(is_other) || !row.body.holds([&](int column) -> bool { return is_price[column]; })) continue;
    if (!tied.share(row, is_price, box)) return std::nullopt;
  }
  return tied;
}

// False if a part of the row has no bounds.
bool TiedPrices::share(const Row& row, const std::vector<bool>& is_price, const Box& box) {
  SharedRow shared{
      .source = row.source, .prices = {}, .others = {}, .limit = row.body.linear.constant, .allowance = {}};
  for (const auto& [column, coefficient] : row.body.linear.terms)
    (is_price[column] ? shared.prices : shared.others).add(Linear::of(column), -coefficient);
  const Interval prices = range(shared.prices, box);
  const Interval others = range(shared.others, box);
  const double most = std::min(others.upper, shared.limit - prices.lower);
  shared.allowance = {.lower = std::min(most, std::max(others.lower, shared.limit - prices.upper)), .upper = most};
  shared_.push_back(shared);
  return shared.allowance.finite();
}

ModelData TiedPrices::in_steps(int steps, Fit fit) const {
  ModelData variant = *model_;
  for (const auto& [source, prices, others, limit, allowance] : shared_) {
    // A row with no sides is passed over.
    ModelRow& row = variant.rows[source];
    std::tie(row.lower, row.upper) = std::pair(-infinity, infinity);
    const int line = row.line;
    const std::string name = row.name;

    // Halves of a whole deviation, so that the steps meet the vertices of a budget.
    const double unit = std::abs(
        std::ranges::max(others.terms, {}, [](const Term& term) { return std::abs(term.coefficient); }).coefficient);
    const double step =
        allowance.width() > 0 ? unit * std::exp2(std::ceil(std::log2(allowance.width() / unit / steps))) : 0;
    const double count = step > 0 ? std::ceil(allowance.width() / step) : 0;
    const double extra = fit == Fit::restriction && count > 0 ? 1 : 0;
    const Linear given =
        step * add_column(variant, name + ".steps", Stage::uncertain, {.upper = count - extra, .integer = true}, line);
    const auto add = [&](const Linear& body, double most) {
      variant.add_row({.name = name, .body = body, .upper = most, .owner = Owner::adversary, .line = line});
    };
    add(others + given, allowance.upper);
    add(prices - given, limit - allowance.upper + extra * step);
  }
  return variant;
}

}  // namespace seawall
