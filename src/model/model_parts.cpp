#include "model/model_parts.hpp"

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

}  // namespace seawall
