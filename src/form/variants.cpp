#include "form/variants.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "form/classify.hpp"
#include "model/patterns.hpp"

namespace seawall {
namespace {

Linear add_twin(ModelData& model, const Variable& variable, Stage stage) {
  std::string name = variable.name();
  while (model.knows(name)) name += '\'';
  model.add_variable(name, stage, variable.domain());
  return Linear::of(static_cast<int>(model.variables.size()) - 1);
}

}  // namespace

ModelData with_columns_of(const ModelData& model, const Form& form) {
  ModelData variant = model;
  variant.variables.clear();
  variant.variable_lines.clear();
  variant.column_by_name.clear();
  variant.warnings.clear();
  for (int column = 0; std::cmp_less(column, form.box.size()); ++column) {
    variant.add_variable(model.name(column), form.stage[column], form.box[column], model.variable_lines[column]);
  }
  return variant;
}

Linear add_column(ModelData& model, const std::string& stem, Stage stage, Domain domain, int line) {
  const int column = static_cast<int>(model.variables.size());
  std::string name = stem + std::to_string(column);
  while (model.knows(name)) name += '_';
  model.add_variable(name, stage, domain, line);
  return Linear::of(column);
}

void append_program(ModelData& model, Program& program, Stage stage, const std::string& stem, std::string_view kind) {
  for (int count = 1; model.variables.size() < program.columns.size(); ++count) {
    std::string name = fmt::format("{}_{}{}", stem, kind, count);
    while (model.knows(name)) name += '_';
    model.add_variable(name, stage, program.columns[model.variables.size()]);
  }
  for (int count = 0; Relation& row : std::exchange(program.rows, {})) {
    model.add_row({.name = fmt::format("{}_{}{}", stem, kind == "dual" ? "set" : kind, ++count),
                   .body = std::move(row.body),
                   .lower = 0,
                   .upper = row.equation ? 0 : infinity});
  }
}

std::vector<int> split_columns(const ModelData& model, const std::vector<std::string>& patterns) {
  std::set<int> columns(model.determined.begin(), model.determined.end());
  for (const std::string& pattern : patterns) {
    bool found = false;
    const auto take = [&](int column) {
      if (model.stage(column) != Stage::uncertain) return;
      columns.insert(column);
      found = true;
    };
    if (model.column_by_name.contains(pattern)) take(model.column_by_name.at(pattern));
    if (found) continue;
    for (const auto& [name, column] : model.column_by_name) {
      if (matches(pattern, name)) take(column);
    }
    if (!found)
      model.refuse(0,
                   fmt::format("the split names {}, which matches no uncertain variable; check its spelling", pattern));
  }
  return {columns.begin(), columns.end()};
}

ModelData split_model(const ModelData& model, const std::vector<int>& columns) {
  Form form = standard_form(model);
  const std::vector<bool> factor = factors_of(form);
  for (const int column : columns) form.stage[column] = factor[column] ? Stage::uncertain : Stage::first_stage;
  ModelData variant = with_columns_of(model, form);
  variant.determined.clear();
  // A product needs its uncertain factor, so that one stays, tied to a decision.
  for (const int column : columns) {
    if (!factor[column]) continue;
    const Linear chosen = add_twin(variant, model.variables[column], Stage::first_stage);
    variant.add_row(
        {.name = "", .body = Linear::of(column) - chosen, .lower = 0, .upper = 0, .owner = Owner::adversary});
  }
  return variant;
}

ModelData relaxed_model(const ModelData& model, std::initializer_list<Stage> stages) {
  Form form = standard_form(model);
  std::set<int> columns;
  for (int column = 0; std::cmp_less(column, form.box.size()); ++column) {
    if (std::ranges::count(stages, form.stage[column]) > 0) columns.insert(column);
  }
  for (const ModelRow& row : model.rows) {
    if (row.condition) columns.erase(row.condition->column);
  }
  relax_integers(form, {columns.begin(), columns.end()});
  ModelData variant = with_columns_of(model, form);
  // What x determines among whole numbers, it need not determine among all.
  if (std::ranges::count(stages, Stage::uncertain) > 0) variant.determined.clear();
  return variant;
}

ModelData static_model(const ModelData& model) {
  Form form = standard_form(model);
  for (const int column : form.y) form.stage[column] = Stage::first_stage;
  return with_columns_of(model, form);
}

void add_copy_of_set(ModelData& model, const ModelData& original) {
  Binding binding = identity(original.variables.size());
  for (int column = 0; std::cmp_less(column, binding.size()); ++column) {
    if (original.stage(column) == Stage::uncertain)
      binding[column] = add_twin(model, original.variables[column], Stage::uncertain);
  }
  for (ModelRow row : original.rows) {
    if (row.owner != Owner::adversary) continue;
    row.substitute(binding);
    model.add_row(std::move(row));
  }
}

}  // namespace seawall
