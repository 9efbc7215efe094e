// The extensive form: the decision once, and the recourse once for each scenario of a table. With periods, scenarios
// share their responses as far as their pasts agree.
#include <fmt/format.h>

#include "form/quadratic_cost.hpp"
#include "model/model_parts.hpp"
#include "model/periods.hpp"
#include "seawall/error.hpp"
#include "tasks/ambiguity.hpp"
#include "tasks/multistage.hpp"
#include "tasks/scenarios.hpp"
#include "transforms/transform.hpp"

namespace seawall {
namespace {

class ExtensiveWriter {
 public:
  /// Without periods for its columns, each scenario has responses of its own.
  ExtensiveWriter(const ModelData& model, std::vector<int> periods)
      : model_(&model), periods_(std::move(periods)), binding_(model.variables.size()) {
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
    share_past();
    add_columns(Stage::recourse, ending);
    add_rows(true, ending);
    if (!periods_.empty()) earlier_.push_back(binding_);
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

  // With the earlier scenario that agrees with this one for longest.
  void share_past() {
    first_own_period_ = 0;
    for (const Binding& other : earlier_) {
      int parting = never_seen;
      for (int column = 0; std::cmp_less(column, binding_.size()); ++column) {
        if (model_->stage(column) == Stage::uncertain && other[column].constant != binding_[column].constant)
          parting = std::min(parting, periods_[column]);
      }
      for (int column = 0; parting > first_own_period_ && std::cmp_less(column, binding_.size()); ++column) {
        if (model_->stage(column) == Stage::recourse) binding_[column] = other[column];
      }
      first_own_period_ = std::max(first_own_period_, parting);
    }
  }

  [[nodiscard]] bool is_own(int column) const {
    return first_own_period_ == 0 || periods_[column] >= first_own_period_;
  }

  void add_columns(Stage stage, const std::string& ending) {
    for (int column = 0; std::cmp_less(column, binding_.size()); ++column) {
      const Variable& variable = model_->variables[column];
      if (variable.stage() == stage && is_own(column))
        binding_[column] = add_column(variable.name() + ending, variable.domain());
    }
  }

  void add_rows(bool of_scenario, const std::string& ending) {
    for (const ModelRow& own : model_->rows) {
      const bool varies = is_of_scenario(*model_, own);
      if (!is_planners(own) || varies != of_scenario) continue;
      const bool is_new = own.body.holds([&](int column) { return is_own(column); });
      if (first_own_period_ > 0 && !is_new && !(own.condition && is_own(own.condition->column))) continue;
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
  std::vector<int> periods_;
  Binding binding_;
  std::vector<Binding> earlier_;
  int first_own_period_ = 0;
  ModelData written_;
  Linear worst_;
};

// Scenarios that differ only in what the table leaves out would share responses that may differ.
std::vector<int> periods_in(const ModelData& model, const ScenarioTable& table) {
  check_fit_for_policy(model);
  const NameSet given(table.names.begin(), table.names.end());
  for (const auto& [column, period] : model.periods) {
    if (model.stage(column) != Stage::uncertain || given.contains(model.name(column))) continue;
    throw InputError(
        fmt::format("the scenarios have no column {}, which the planner sees; give it one", model.name(column)));
  }
  return periods_of(model);
}

}  // namespace

Model Model::extensive(const ScenarioTable& table) const {
  demand_worst_case(*this, "an extensive form");
  check_table(*data_, table);
  const std::vector<int> periods = needs_policy(*data_, {}) ? periods_in(*data_, table) : std::vector<int>();
  const std::optional<Transform> linear = linearise_products(*data_);
  const ModelData& model = linear ? linear->variant : *data_;
  if (has_quadratic_cost(model))
    model.refuse(0,
                 "the cost is quadratic, so the extensive form is no LP or MIP; replace its squares by linear pieces");
  ExtensiveWriter writer(model, periods);
  for (std::size_t k = 0; k < table.rows.size(); ++k) writer.add_scenario(table, k);
  return Model(writer.take());
}

}  // namespace seawall
