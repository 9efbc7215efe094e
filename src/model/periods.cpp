#include "model/periods.hpp"

#include <fmt/format.h>

#include "model/model_parts.hpp"

namespace seawall {

void declare_period(ModelData& model, int column, int period, int line) {
  const auto refuse = [&](std::string_view why) {
    model.refuse(line, fmt::format("{} cannot be of period {}, since {}", model.name(column), period, why));
  };
  const Stage stage = model.stage(column);
  if (period < 0 || period == never_seen) refuse("periods are counted from 0; give it 0, 1, 2 and so on");
  if (stage == Stage::first_stage && period > 0)
    refuse("it is first-stage, and so decided at the start; declare it recourse, or give it no period");
  if (stage == Stage::uncertain && period == 0)
    refuse("nothing uncertain is seen before the first decision; count its periods from 1");
  if (stage == Stage::first_stage) return;
  const int known = model.periods.emplace(column, period).first->second;
  if (known != period) refuse(fmt::format("it is already of period {}; give it only one", known));
}

void check_periods(const ModelData& model) {
  if (model.periods.empty()) return;
  const NameSet observed = observed_name_set(model);
  for (int column = 0; const Variable& variable : model.variables) {
    const bool needs_one = variable.stage() == Stage::recourse || observed.contains(variable.name());
    if (needs_one && !model.periods.contains(column)) {
      model.refuse(model.variable_lines[column],
                   fmt::format("the {} variable {} has no period, although {} has one; give each uncertain and "
                               "recourse variable its period",
                               to_string(variable.stage()), variable.name(), model.name(model.periods.begin()->first)));
    }
    ++column;
  }
}

std::vector<int> periods_of(const ModelData& model) {
  check_periods(model);
  std::vector<int> periods;
  for (const Variable& variable : model.variables)
    periods.push_back(variable.stage() == Stage::first_stage ? 0 : (model.periods.empty() ? 1 : never_seen));
  for (const auto& [column, period] : model.periods) periods[column] = period;
  return periods;
}

bool is_multistage(const ModelData& model) {
  int first_response = never_seen;
  int last_seen = 0;
  for (const auto& [column, period] : model.periods) {
    if (model.stage(column) == Stage::recourse) first_response = std::min(first_response, period);
    if (model.stage(column) == Stage::uncertain) last_seen = std::max(last_seen, period);
  }
  return first_response < last_seen;
}

void demand_two_stages(const ModelData& model, std::string_view task, std::string_view instead) {
  check_periods(model);
  if (is_multistage(model))
    model.refuse(0, fmt::format("{} is only for two stages, and this model has more; {}", task, instead));
}

}  // namespace seawall
