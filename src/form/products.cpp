#include "form/products.hpp"

#include <fmt/format.h>

#include "form/classify.hpp"
#include "form/prices.hpp"
#include "model/model_data.hpp"

namespace seawall {
namespace {

enum class Place : std::uint8_t { set, row, cost };

// `cure_for` gets each product with its earlier stage on the left, and says what would make it work, or nothing.
void refuse_products(const Form& form, const ModelData& model,
                     const std::function<std::string(const Product&, Place)>& cure_for) {
  const auto check = [&](const Bilinear& body, const ModelRow& source, Place place) {
    for (const Product& term : body.products) {
      Product ordered = term;
      if (form.stage[term.left] > form.stage[term.right]) std::swap(ordered.left, ordered.right);
      const std::string cure = cure_for(ordered, place);
      if (cure.empty()) continue;
      model.refuse(source.line, fmt::format("{} holds the product {} * {} ({} times {}): {}",
                                            place == Place::cost ? "the objective" : "row " + source.name,
                                            model.name(term.left), model.name(term.right),
                                            to_string(form.stage[term.left]), to_string(form.stage[term.right]), cure));
    }
  };
  for (const auto* rows : {&form.first_stage, &form.set, &form.recourse}) {
    for (const Row& row : *rows) {
      if (row.source >= 0) check(row.body, model.rows[row.source], rows == &form.set ? Place::set : Place::row);
    }
  }
  check(form.cost, model.objective, Place::cost);
}

std::string cure_for_price(const Form& form, const ModelData& model) {
  if (has_integer_recourse(form)) {
    return fmt::format(
        "both factors are continuous and the recourse has the integer {}, so max and min cannot be swapped. That works "
        "only where the set is a fixed polytope, u is in no row, and only bounded integer decisions are in the "
        "recourse's rows; otherwise make one factor a bounded integer (for vary, give a count in place of a budget)",
        model.name(form.integers(form.y).front()));
  }
  if (const std::optional<int> column = price_in_rows(form)) {
    return fmt::format(
        "both factors are continuous, and {} is in a recourse row although it is such a price, or the set ties it to "
        "one; give the prices rows of the set of their own, or make {} a bounded integer",
        model.name(*column), model.name(*column));
  }
  if (set_depends_on_decision(form)) {
    return "both factors are continuous and the set depends on the decision. That works only with integer decisions on "
           "the right-hand sides of the prices' rows, and with bounds on what the prices multiply";
  }
  return "both factors are continuous, which this method cannot take; use the exact method";
}

}  // namespace

void check_products(const Form& form, const ModelData& model) {
  refuse_products(form, model, [&](const Product& term, Place place) -> std::string {
    if ((form.stage[term.left] == Stage::uncertain) == (form.stage[term.right] == Stage::uncertain)) {
      if (place == Place::cost)
        return "this task takes no quadratic cost; use solve or evaluate, which take a convex one";
      if (place == Place::row)
        return "this task takes no quadratic row; use solve or evaluate, which take a convex one";
      return "a product in a row of the set needs an uncertain factor";
    }
    if (has_integer_factor(form, term) || place == Place::cost || form.stage[term.right] != Stage::recourse) return "";
    // A response that comes before its factor is as good as a decision.
    const bool has_periods = model.periods.contains(term.left) && model.periods.contains(term.right);
    if (has_periods && model.periods.at(term.right) < model.periods.at(term.left)) return "";
    return "both factors are continuous, which works only in the objective; make one of them a bounded integer (for "
           "vary, give a count in place of a budget)";
  });
}

void check_products_for_ccg(const Form& form, const ModelData& model) {
  const bool depends = set_depends_on_decision(form);
  refuse_products(form, model, [&](const Product& term, Place place) -> std::string {
    if (has_integer_factor(form, term) || place == Place::set) return "";
    if (form.stage[term.right] == Stage::recourse) return cure_for_price(form, model);
    if (!depends) return "";
    return "both factors are continuous and the set depends on the decision; make one of them a bounded integer, or "
           "the set independent of the first stage";
  });
}

}  // namespace seawall
