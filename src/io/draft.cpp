#include "io/draft.hpp"

#include <fmt/format.h>

#include <utility>

#include "io/declarations.hpp"
#include "io/period_text.hpp"
#include "io/pseudo_variables.hpp"
#include "io/text.hpp"
#include "io/variation_text.hpp"

namespace seawall {
namespace {

Owner owner_of(const ModelData& model, const DraftRow& row) {
  if (row.owner_is_declared) return row.owner;
  if (!model.holds(row, Stage::uncertain) || model.holds(row, Stage::recourse)) return Owner::planner;
  if (!model.holds(row, Stage::first_stage)) return Owner::adversary;
  model.refuse(row.line,
               fmt::format("row {0} holds first-stage and uncertain variables but no recourse, so it could "
                           "mean two things; declare `@set {0}` in a comment if it limits which scenarios can "
                           "happen, or `@robust {0}` if the decision must satisfy it in every scenario (the "
                           "flags --set and --robust do the same)",
                           row.name));
}

}  // namespace

void DraftVariable::make_binary() {
  domain = {.lower = std::max(domain.lower, 0.0), .upper = std::min(domain.upper, 1.0), .integer = true};
  has_lower = has_upper = true;
}

void Draft::bound(int column, std::optional<double> lower, std::optional<double> upper, int line) {
  DraftVariable& variable = variables[column];
  const auto set = [&](double& side, bool& given, double value, double outward) {
    if (given && outward * value > outward * side && outward * side < as_good_as_infinite) {
      const std::string earlier =
          fmt::format("the earlier {} bound of {} on {}", outward < 0 ? "lower" : "upper", side, variable.name);
      if (outward * value >= as_good_as_infinite) {
        refuse_at(file, line,
                  fmt::format("this line wipes out {}; keep one, or put this line first if both are meant", earlier));
      }
      warn(line, fmt::format("this line replaces {}; keep one", earlier));
    }
    side = value;
    given = true;
  };
  if (lower) set(variable.domain.lower, variable.has_lower, *lower, -1);
  if (upper) set(variable.domain.upper, variable.has_upper, *upper, 1);
  variable.line = line;
}

int Draft::column(std::string_view name, int line) {
  if (const auto known = column_by_name.find(name); known != column_by_name.end()) return known->second;
  variables.push_back({.name = std::string(name), .line = line});
  return column_by_name[variables.back().name] = static_cast<int>(variables.size()) - 1;
}

void Draft::comment(std::string_view text, int line) {
  if (trimmed(text).starts_with('@')) comments.push_back({.text = std::string(text), .line = line});
}

Model declare_stages(Draft draft, const Declarations& given, const Declarations& exact) {
  for (DraftRow& row : draft.rows) row.body.compact();
  draft.objective.body.compact();
  apply_declarations(draft, given, exact);
  fold_pseudo_variables(draft);
  undo_escapes(draft);

  ModelData model;
  model.file = draft.file;
  model.warnings = std::move(draft.warnings);
  model.folded = std::move(draft.folded);
  for (const DraftVariable& variable : draft.variables) {
    const int column = static_cast<int>(model.variables.size());
    model.add_variable(variable.name, variable.stage, variable.domain, variable.line);
    if (variable.determined) model.declare_determined(column);
    if (variable.nominal) model.nominal[column] = *variable.nominal;
  }
  for (DraftRow& row : draft.rows) {
    row.owner = owner_of(model, row);
    model.add_row(std::move(static_cast<ModelRow&>(row)));
  }
  model.set_objective(std::move(draft.objective), draft.maximizes);
  const auto has = [&](Stage stage) { return std::ranges::count(draft.variables, stage, &DraftVariable::stage) > 0; };
  if (!has(Stage::uncertain)) {
    model.warnings.push_back(fmt::format(
        "no {} declared, {}", has(Stage::recourse) ? "uncertain variable was" : "stages were", nothing_is_uncertain));
  }
  for (const Comment& comment : draft.comments) {
    if (const auto text = text_after("@vary", comment)) vary_by_text(model, *text, comment.line);
  }
  for (const std::string& text : given.vary) vary_by_text(model, text, 0);
  declare_periods(model, draft, given.period);
  return Model(std::move(model));
}

}  // namespace seawall
