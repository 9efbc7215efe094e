#include "model/nominal.hpp"

#include "model/digits.hpp"
#include "model/model_parts.hpp"

namespace seawall {

Values with_nominal_values(const ModelData& model, Values scenario) {
  for (const auto& [column, value] : model.nominal) {
    if (!scenario.contains(model.name(column))) scenario.set(model.name(column), value);
  }
  return scenario;
}

DefinedValues::DefinedValues(const ModelData& model) : model_(&model) {
  if (model.nominal.empty()) return;
  const NameSet observed = observed_name_set(model);
  const auto is_deviation = [&](const Term& term) {
    return model.stage(term.column) == Stage::uncertain && !model.nominal.contains(term.column) &&
           !observed.contains(model.name(term.column));
  };
  for (std::size_t k = 0; k < model.rows.size(); ++k) {
    const ModelRow& row = model.rows[k];
    if (is_planners(row) || row.lower != row.upper || row.condition || !row.body.products.empty()) continue;
    std::vector<Term> others = row.body.linear.terms;
    std::erase_if(others, is_deviation);
    if (others.size() != 1) continue;
    const auto [column, coefficient] = others.front();
    if (!model.nominal.contains(column) || model.variables[column].domain().integer) continue;
    Linear value = (1 / coefficient) * (row.lower - row.body.linear);
    std::erase_if(value.terms, std::not_fn(is_deviation));
    definitions_.emplace(column, Definition{.row = k, .value = std::move(value)});
  }
}

NameSet DefinedValues::deviations() const {
  NameSet names;
  for (const auto& [column, definition] : definitions_) {
    for (const Term& term : definition.value.terms) names.insert(model_->name(term.column));
  }
  return names;
}

ModelData DefinedValues::substituted() const {
  ModelData variant = *model_;
  Box box;
  for (const Variable& variable : variant.variables) box.push_back(variable.domain());
  Binding binding = identity(box.size());
  std::vector<bool> is_spent(variant.rows.size());
  for (const auto& [column, definition] : definitions_) {
    binding[column] = definition.value;
    is_spent[definition.row] = true;
    variant.set_domain(column, {.upper = 0});
    variant.determined.erase(column);
  }
  variant.rows.clear();
  for (std::size_t k = 0; k < is_spent.size(); ++k) {
    if (is_spent[k]) continue;
    ModelRow row = model_->rows[k];
    row.substitute(binding);
    variant.add_row(std::move(row));
  }
  for (const auto& [column, definition] : definitions_) {
    const auto [lower, upper, integer] = box[column];
    const Interval reach = range(definition.value, box);
    const double rounding = reach.finite() ? rounding_of_sums * reach.magnitude() : 0;
    if (reach.lower >= lower - rounding && reach.upper <= upper + rounding) continue;
    ModelRow bounds = model_->rows[definition.row];
    std::tie(bounds.body, bounds.lower, bounds.upper) = std::tuple(definition.value, lower, upper);
    variant.add_row(std::move(bounds));
  }
  variant.objective.substitute(binding);
  variant.nominal.clear();
  return variant;
}

void DefinedValues::complete(Values& scenario) const {
  if (scenario.empty()) return;
  for (const auto& [column, definition] : definitions_) {
    double value = definition.value.constant;
    for (const Term& term : definition.value.terms) value += term.coefficient * scenario.at(model_->name(term.column));
    // So that 40 and a tenth reads 44.
    scenario.set(model_->name(column), with_digits(15, value));
  }
}

}  // namespace seawall
