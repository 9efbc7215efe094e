#include "form/prices.hpp"

#include "form/classify.hpp"
#include "form/counterpart.hpp"
#include "form/curved.hpp"
#include "form/propagate.hpp"
#include "form/variants.hpp"
#include "mip/gadgets.hpp"

namespace seawall {
namespace {

std::vector<bool> price_flags(const Form& form) {
  std::vector<bool> is_price(form.box.size());
  for (const int column : price_columns(form)) is_price[column] = true;
  return is_price;
}

// Takes out of `whole` the terms with such a column, and returns them.
template <class Test>
Bilinear take_terms(Bilinear& whole, const Test& test) {
  const auto in_term = [&](const Term& term) { return test(term.column); };
  const auto in_product = [&](const Product& term) { return test(term.left) || test(term.right); };
  Bilinear part;
  std::ranges::copy_if(whole.linear.terms, std::back_inserter(part.linear.terms), in_term);
  std::ranges::copy_if(whole.products, std::back_inserter(part.products), in_product);
  std::erase_if(whole.linear.terms, in_term);
  std::erase_if(whole.products, in_product);
  return part;
}

Form unfixed_form(const ModelData& model) {
  Form form = standard_form(model);
  remove_fixed(form);
  return form;
}

}  // namespace

std::vector<int> price_columns(const Form& form) {
  std::vector<int> prices;
  for (const Product& term : form.cost.products) {
    const auto [first, second] =
        std::minmax(term.left, term.right, [&](int a, int b) { return form.stage[a] < form.stage[b]; });
    if (form.stage[second] == Stage::recourse && !form.box[second].integer) prices.push_back(first);
  }
  return tied_to(form, prices, [&](int column) { return !form.box[column].integer; });
}

std::optional<int> price_in_rows(const Form& form) {
  const std::vector<bool> is_price = price_flags(form);
  std::optional<int> found;
  for (const Row& row : form.recourse) {
    if (is_robust_row(form, row)) continue;
    row.body.differentiate([&](int column, const Linear&) { found = is_price[column] ? column : found; });
  }
  return found;
}

std::optional<ModelData> with_prices_dualised(const ModelData& model) {
  const auto on_y = [&](const Product& term) {
    return std::max(model.stage(term.left), model.stage(term.right)) == Stage::recourse;
  };
  if (std::ranges::none_of(model.objective.body.products, on_y)) return std::nullopt;
  if (is_curved(model)) return std::nullopt;
  Form form = unfixed_form(model);
  if (price_columns(form).empty() || is_static(form) || has_integer_recourse(form) || price_in_rows(form))
    return std::nullopt;
  const std::vector<bool> flags = price_flags(form);
  const auto is_price = [&](int column) -> bool { return flags[column]; };
  // To the prices, the other u are as good as decided.
  form.box = implied_box(form);
  for (const int column : form.u) form.stage[column] = is_price(column) ? Stage::uncertain : Stage::first_stage;
  std::erase_if(form.u, std::not_fn(is_price));
  std::erase_if(form.set, [&](const Row& row) { return !row.body.holds(is_price); });
  if (std::ranges::any_of(form.set, [](const Row& row) { return !row.body.products.empty(); })) return std::nullopt;

  const Counterpart counterpart(UncertaintySet(form), -1 * take_terms(form.cost, is_price));
  Program program;
  program.columns = form.box;
  Bilinear least = counterpart.add_dual(program, identity(form.box.size())).objective;
  const Bilinear with_x = take_terms(least, [&](int column) {
    return std::cmp_less(column, flags.size()) && model.stage(column) == Stage::first_stage;
  });
  if (!with_x.products.empty() && !counterpart.is_linear()) return std::nullopt;
  form.cost.add(least, -1).add(at_most(program, with_x), -1);

  ModelData variant = model;
  append_program(variant, program, Stage::recourse, model.objective.name);
  variant.set_objective(
      {.name = model.objective.name, .body = (model.maximizes ? -1 : 1) * form.cost, .line = model.objective.line},
      model.maximizes);
  return variant;
}

ModelData with_only_prices(const ModelData& model, const Values& scenario) {
  const std::vector<bool> is_price = price_flags(unfixed_form(model));
  Form form = standard_form(model);
  for (const int column : form.u) {
    if (!is_price[column]) form.box[column].lower = form.box[column].upper = scenario.at(model.name(column));
  }
  ModelData variant = with_columns_of(model, form);
  std::erase_if(variant.rows, [&](const ModelRow& row) {
    if (row.owner == Owner::planner) return !model.holds(row, Stage::recourse);
    return !row.body.holds([&](int column) -> bool { return is_price[column]; });
  });
  return variant;
}

}  // namespace seawall
