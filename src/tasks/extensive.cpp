// The extensive form: the decision once, and the recourse once for each scenario of a table.
#include <fmt/format.h>

#include "form/quadratic_cost.hpp"
#include "model/model_parts.hpp"
#include "tasks/scenarios.hpp"
#include "transforms/transform.hpp"

namespace seawall {
namespace {

class ExtensiveWriter {
 public:
  explicit ExtensiveWriter(const ModelData& model) : model_(&model), binding_(model.variables.size()) {
    add_columns(Stage::first_stage, "");
    std::string name = "worst_objective";
    while (model.knows(name)) name += '_';
    worst_ = add_column(name, {.lower = -infinity});
    written_.set_objective({.name = model.objective.name, .body = worst_}, model.maximizes);
    add_rows(false, "");
  }

  void add_scenario(const ScenarioTable& table, std::size_t k) {
    const std::string ending = fmt::format("@{}", k + 1);
    for (std::size_t place = 0; const std::string& name : table.names)
      binding_[model_->column_by_name.at(name)] = table.rows[k][place++];
    add_columns(Stage::recourse, ending);
    add_rows(true, ending);
    const Bilinear excess = compose(model_->objective.body, binding_).add(worst_, -1);
    written_.add_row(
        {.name = model_->objective.name + ending, .body = (model_->maximizes ? -1 : 1) * excess, .upper = 0});
  }

  ModelData take() { return std::move(written_); }

 private:
  Linear add_column(const std::string& name, Domain domain) {
    written_.add_variable(name, Stage::first_stage, domain);
    return Linear::of(static_cast<int>(written_.variables.size()) - 1);
  }

  void add_columns(Stage stage, const std::string& ending) {
    for (std::size_t column = 0; column < binding_.size(); ++column) {
      const Variable& variable = model_->variables[column];
      if (variable.stage() == stage) binding_[column] = add_column(variable.name() + ending, variable.domain());
    }
  }

  void add_rows(bool of_scenario, const std::string& ending) {
    for (const ModelRow& own : model_->rows) {
      const bool varies = model_->holds(own, Stage::uncertain) || model_->holds(own, Stage::recourse);
      if (!is_planners(own) || varies != of_scenario) continue;
      ModelRow row = own;
      if (row.condition && model_->stage(row.condition->column) == Stage::uncertain) {
        if (!row.condition->is_met_by(binding_[row.condition->column].constant)) continue;
        row.condition.reset();
      }
      row.substitute(binding_);
      if (!row.body.products.empty())
        model_->refuse(row.line, fmt::format("row {} is not linear, even in one scenario; make it so", row.name));
      row.name += ending;
      written_.add_row(std::move(row));
    }
  }

  const ModelData* model_;
  Binding binding_;
  ModelData written_;
  Linear worst_;
};

}  // namespace

Model Model::extensive(const ScenarioTable& table) const {
  check_table(*data_, table);
  const std::optional<Transform> linear = linearise_products(*data_);
  const ModelData& model = linear ? linear->variant : *data_;
  if (has_quadratic_cost(model))
    model.refuse(0,
                 "the cost is quadratic, so the extensive form is no LP or MIP; replace its squares by linear pieces");
  ExtensiveWriter writer(model);
  for (std::size_t k = 0; k < table.rows.size(); ++k) writer.add_scenario(table, k);
  return Model(writer.take());
}

}  // namespace seawall
