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
  variant.periods = periods_with_deviations();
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

bool DefinedValues::reveal_deviations() const {
  std::set<int> taken;
  std::set<int> paired;
  std::set<std::size_t> defining;
  for (const auto& [column, definition] : definitions_) {
    const std::vector<Term>& terms = definition.value.terms;
    if (terms.size() > 2 || (!model_->periods.empty() && !model_->periods.contains(column))) return false;
    defining.insert(definition.row);
    for (const Term& term : terms) {
      const auto period = model_->periods.find(term.column);
      if (!taken.insert(term.column).second) return false;
      if (period != model_->periods.end() && period->second != model_->periods.at(column)) return false;
      if (terms.size() == 1) continue;
      const Domain domain = model_->variables[term.column].domain();
      const double ratio = terms.front().coefficient / terms.back().coefficient;
      if (domain.lower != 0 || (domain.integer ? ratio != -1 : ratio > 0)) return false;
      paired.insert(term.column);
    }
  }
  // To lower both deviations of a pair must leave the scenario in the set.
  const auto is_paired = [&](int column) { return paired.contains(column); };
  for (std::size_t k = 0; k < model_->rows.size(); ++k) {
    const ModelRow& row = model_->rows[k];
    if (defining.contains(k) || !model_->holds(row, Stage::uncertain)) continue;
    if (row.condition && is_paired(row.condition->column)) return false;
    for (const Product& term : row.body.products) {
      if (is_paired(term.left) || is_paired(term.right)) return false;
    }
    for (const auto& [column, coefficient] : row.body.linear.terms) {
      if (is_paired(column) && std::isfinite(coefficient > 0 ? row.lower : row.upper)) return false;
    }
  }
  return true;
}

std::map<int, int> DefinedValues::periods_with_deviations() const {
  std::map<int, int> periods = model_->periods;
  for (const auto& [column, definition] : definitions_) {
    if (!model_->periods.contains(column)) continue;
    for (const Term& term : definition.value.terms) periods.emplace(term.column, model_->periods.at(column));
  }
  return periods;
}

void DefinedValues::add_deviations(Values& history) const {
  for (const auto& [column, definition] : definitions_) {
    if (!history.contains(model_->name(column))) continue;
    const double excess = history.at(model_->name(column)) - definition.value.constant;
    for (const auto& [deviation, step] : definition.value.terms) {
      const bool is_alone = definition.value.terms.size() == 1;
      history.set(model_->name(deviation), is_alone ? excess / step : std::max(0.0, excess / step));
    }
  }
}

}  // namespace seawall
