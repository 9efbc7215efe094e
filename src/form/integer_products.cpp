#include "form/integer_products.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "form/propagate.hpp"
#include "form/variants.hpp"
#include "mip/gadgets.hpp"

namespace seawall {
namespace {

bool is_integer_decision(const ModelData& model, int column) {
  return model.stage(column) == Stage::first_stage && model.variables[column].domain().integer;
}

void check_factors(const ModelData& model, const Box& box, const Product& term) {
  for (const int column : {term.left, term.right}) {
    if (range(box[column]).finite()) continue;
    model.refuse(model.objective.line,
                 fmt::format("the objective holds the product {} * {}, and no row bounds {}; give it {} bound",
                             model.name(term.left), model.name(term.right), model.name(column),
                             std::isinf(box[column].upper) ? "an upper" : "a lower"));
  }
}

}  // namespace

std::vector<Product> take_integer_products(const ModelData& model, std::vector<Product>& products) {
  std::set<int> squared;
  for (const Product& term : products) {
    if (term.left == term.right) squared.insert(term.left);
  }
  std::vector<Product> taken;
  std::erase_if(products, [&](const Product& term) {
    const bool is_certain = model.stage(term.left) != Stage::uncertain && model.stage(term.right) != Stage::uncertain;
    const bool has_integer = is_integer_decision(model, term.left) || is_integer_decision(model, term.right);
    if (!is_certain || !has_integer || (squared.contains(term.left) && squared.contains(term.right))) return false;
    taken.push_back(term);
    return true;
  });
  return taken;
}

std::optional<IntegerProducts> IntegerProducts::of(const ModelData& model) {
  if (model.objective.body.products.empty()) return std::nullopt;
  ModelRow objective = model.objective;
  const std::vector<Product> products = take_integer_products(model, objective.body.products);
  if (products.empty()) return std::nullopt;
  IntegerProducts found;
  found.variant_ = model;
  Program program;
  program.columns = implied_box(standard_form(model));
  const auto steps = [&](int column) {
    return is_integer_decision(model, column) ? range(program.columns[column]).width() : infinity;
  };

  Bilinear gain;
  const double sign = model.maximizes ? 1 : -1;
  for (const Product& term : products) {
    check_factors(model, program.columns, term);
    const auto [integer, other] =
        steps(term.left) <= steps(term.right) ? std::pair(term.left, term.right) : std::pair(term.right, term.left);
    Linear digits = Linear::of(integer);
    if (steps(integer) > 1) digits = found.expansions_[integer] = in_binary_digits(program, integer);
    gain.add(digits * Linear::of(other), sign * term.coefficient);
  }
  append_program(found.variant_, program, Stage::first_stage, objective.name, "digit");
  // A product of two decisions joins the recourse too, so that a decision needs no value for it.
  objective.body.linear.add(at_most(program, gain), sign);
  append_program(found.variant_, program, Stage::recourse, objective.name, "product");
  found.variant_.set_objective(std::move(objective), model.maximizes);
  return found;
}

Values IntegerProducts::decision_in_variant(Values decision) const {
  for (const auto& [column, digits] : expansions_) {
    double rest = std::round(decision.at(variant_.name(column))) - digits.constant;
    for (auto digit = digits.terms.rbegin(); digit != digits.terms.rend(); ++digit) {
      const double value = rest >= digit->coefficient ? 1 : 0;
      rest -= value * digit->coefficient;
      decision.set(variant_.name(digit->column), value);
    }
  }
  return decision;
}

}  // namespace seawall
