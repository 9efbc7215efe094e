#include "model/model_parts.hpp"

#include <fmt/format.h>

#include "seawall/error.hpp"

namespace seawall {

ModelData recast(const ModelData& model, const std::function<Role(const Variable&)>& role_of,
                 const std::function<bool(const ModelRow&)>& keeps) {
  ModelData part;
  part.file = model.file;
  part.folded = model.folded;
  for (std::size_t column = 0; const Variable& variable : model.variables) {
    const auto [stage, domain] = role_of(variable);
    part.add_variable(variable.name(), stage, domain, model.variable_lines[column++]);
  }
  for (const ModelRow& row : model.rows) {
    if (keeps(row)) part.rows.emplace_back(row).owner = Owner::planner;
  }
  part.objective = model.objective;
  part.maximizes = model.maximizes;
  return part;
}

ModelData without_set(const ModelData& model, const std::vector<std::string>& given) {
  const NameSet names(given.begin(), given.end());
  const auto role_of = [&](const Variable& variable) {
    const bool is_missing = variable.stage() == Stage::uncertain && !names.contains(variable.name());
    return is_missing ? Role{.stage = Stage::recourse, .domain = held_at(variable, 0)}
                      : Role{.stage = variable.stage(), .domain = variable.domain()};
  };
  return recast(model, role_of, is_planners);
}

std::vector<Product> take_quadratic_part(const ModelData& model, std::vector<Product>& products) {
  std::set<int> squared;
  for (const Product& term : products) {
    if (term.left == term.right && model.stage(term.left) == Stage::uncertain) squared.insert(term.left);
  }
  const auto is_quadratic = [&](const Product& term) {
    return has_like_factors(model, term) || squared.contains(term.left) || squared.contains(term.right);
  };
  std::vector<Product> taken;
  std::ranges::copy_if(products, std::back_inserter(taken), is_quadratic);
  std::erase_if(products, is_quadratic);
  return taken;
}

ObjectiveParts::ObjectiveParts(const ModelData& model) : decided(model.objective.body.linear.constant) {
  const auto is_decided = [&](int column) { return model.stage(column) == Stage::first_stage; };
  for (const Term& term : model.objective.body.linear.terms)
    (is_decided(term.column) ? decided : later).linear.terms.push_back(term);
  for (const Product& term : model.objective.body.products)
    (is_decided(term.left) && is_decided(term.right) ? decided : later).products.push_back(term);
}

std::string indexed_by(std::string name, const std::string& label) {
  const std::size_t bracket = name.find('[');
  return bracket == std::string::npos ? name + "[" + label + "]" : name.insert(bracket + 1, label + ",");
}

void make_distinct(const std::vector<std::string*>& names) {
  NameMap<int> repeats;
  for (const std::string* name : names) repeats[*name] = 0;
  for (std::string* name : names) {
    int& count = repeats[*name];
    if (count++ == 0) continue;
    while (!repeats.emplace(fmt::format("{}_{}", *name, count), 1).second) ++count;
    *name = fmt::format("{}_{}", *name, count);
  }
}

std::vector<std::string> distinct_row_names(const ModelData& model) {
  std::vector<std::string> names;
  names.reserve(model.rows.size());
  std::vector<std::string*> places;
  for (const ModelRow& row : model.rows) places.push_back(&names.emplace_back(row.name));
  make_distinct(places);
  return names;
}

Point point_from(const ModelData& model, std::initializer_list<const Values*> stages) {
  Point point(model.variables.size());
  for (const Values* values : stages) {
    for (const auto& [name, value] : *values) {
      if (const auto column = model.column_by_name.find(name); column != model.column_by_name.end())
        point[column->second] = value;
    }
  }
  return point;
}

Values own_values(const ModelData& model, const Values& values, std::optional<Stage> only) {
  Values own;
  for (const auto& [name, value] : values) {
    const auto column = model.column_by_name.find(name);
    if (column != model.column_by_name.end() && (!only || model.stage(column->second) == only)) own.set(name, value);
  }
  return own;
}

std::vector<std::string> observed_names(const ModelData& model) {
  std::set<int> held;
  const auto see = [&](const ModelRow& row) {
    row.body.differentiate([&](int column, const Linear&) { held.insert(column); });
    if (row.condition) held.insert(row.condition->column);
  };
  see(model.objective);
  for (const ModelRow& row : model.rows) {
    if (is_planners(row)) see(row);
  }
  std::vector<std::string> names;
  for (const int column : held) {
    if (model.stage(column) == Stage::uncertain) names.push_back(model.name(column));
  }
  return names;
}

int column_in_policy(const std::string& name, const ModelData& model) {
  const auto column = model.column_by_name.find(name);
  if (column != model.column_by_name.end()) return column->second;
  throw InputError("the policy holds " + name + ", which the model lacks; give the model that it was found for");
}

std::vector<std::string> causes_of(const Policy& policy, const ModelData& model) {
  std::set<int> columns;
  for (const DecisionRule& rule : policy.rules) {
    for (const auto& [name, gain] : rule.gains) columns.insert(model.column_by_name.at(name));
  }
  std::vector<std::string> names;
  names.reserve(columns.size());
  for (const int column : columns) names.push_back(model.name(column));
  return names;
}

NameSet observed_name_set(const ModelData& model) {
  const std::vector<std::string> names = observed_names(model);
  return {names.begin(), names.end()};
}

}  // namespace seawall
