#include "engine/policy_json.hpp"

#include <nlohmann/json.hpp>

#include "model/model_parts.hpp"
#include "seawall/error.hpp"

namespace seawall {
namespace {

// The parser sorts the keys, so this puts them in the model's order again.
std::map<int, const nlohmann::json*> by_column(const nlohmann::json& object, const ModelData& model) {
  std::map<int, const nlohmann::json*> entries;
  for (const auto& [name, value] : object.get_ref<const nlohmann::json::object_t&>())
    entries[column_in_policy(name, model)] = &value;
  return entries;
}

Values named_values(const nlohmann::json& object, const ModelData& model) {
  Values values;
  for (const auto& [column, value] : by_column(object, model)) values.set(model.name(column), *value);
  return values;
}

[[noreturn]] void refuse_damaged() { throw InputError("the policy is damaged; solve the model again"); }

}  // namespace

nlohmann::ordered_json values_json(const Values& values) {
  // Names are unique already, and inserting them one by one would take quadratic time.
  nlohmann::ordered_json::object_t object;
  for (const auto& [name, value] : values) object.emplace_back(name, value);
  return object;
}

nlohmann::ordered_json cost_to_go_json(const CostToGo& cost_to_go) {
  nlohmann::ordered_json states = nlohmann::ordered_json::array();
  for (const Values& state : cost_to_go.states) states.push_back(values_json(state));
  return {{"period", cost_to_go.period},
          {"prices", values_json(cost_to_go.prices)},
          {"states", states},
          {"points", cost_to_go.points},
          {"costs", cost_to_go.costs}};
}

nlohmann::ordered_json policy_json(const Policy& policy) {
  nlohmann::ordered_json json{{"guarantee", policy.guarantee},
                              {"fingerprint", policy.fingerprint},
                              {"first_stage", values_json(policy.first_stage)}};
  nlohmann::ordered_json::object_t rules;
  for (const auto& [variable, intercept, gains] : policy.rules)
    rules.emplace_back(variable, nlohmann::ordered_json{{"intercept", intercept}, {"gains", values_json(gains)}});
  if (policy.is_affine()) json["rules"] = std::move(rules);
  for (const CostToGo& one : policy.cost_to_go) json["cost_to_go"].push_back(cost_to_go_json(one));
  if (!policy.tree.rows.empty()) json["tree"] = {{"names", policy.tree.names}, {"rows", policy.tree.rows}};
  return json;
}

CostToGo cost_to_go_in(const nlohmann::json& json, const ModelData& model) try {
  if (!json.at("period").is_number_integer()) refuse_damaged();
  CostToGo found{.period = json.at("period"), .prices = named_values(json.at("prices"), model)};
  for (const nlohmann::json& state : json.at("states")) found.states.push_back(named_values(state, model));
  json.at("points").get_to(found.points);
  json.at("costs").get_to(found.costs);
  if (std::ranges::any_of(found.points, [&](const Point& point) { return point.size() != found.states.size(); }))
    refuse_damaged();
  return found;
} catch (const nlohmann::json::exception&) {
  refuse_damaged();
}

Policy policy_in(const nlohmann::json& json, const ModelData& model) try {
  Policy policy{.first_stage = named_values(json.at("first_stage"), model),
                .guarantee = json.at("guarantee"),
                .fingerprint = json.at("fingerprint")};
  if (json.contains("tree")) {
    json.at("tree").at("names").get_to(policy.tree.names);
    json.at("tree").at("rows").get_to(policy.tree.rows);
  } else if (json.contains("cost_to_go")) {
    for (const nlohmann::json& one : json.at("cost_to_go")) policy.cost_to_go.push_back(cost_to_go_in(one, model));
  } else {
    for (const auto& [column, rule] : by_column(json.at("rules"), model)) {
      policy.rules.push_back({.variable = model.name(column),
                              .intercept = rule->at("intercept"),
                              .gains = named_values(rule->at("gains"), model)});
    }
  }
  return policy;
} catch (const nlohmann::json::exception&) {
  refuse_damaged();
}

std::string policy_text(const Policy& policy) {
  return policy_json(policy).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

Policy policy_from_text(std::string_view text, const ModelData& model) {
  return policy_in(nlohmann::json::parse(text, nullptr, false), model);
}

}  // namespace seawall
