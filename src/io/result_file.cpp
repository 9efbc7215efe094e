#include "io/result_file.hpp"

#include <nlohmann/json.hpp>
#include <tuple>

#include "engine/policy_json.hpp"
#include "model/model_data.hpp"
#include "seawall/files.hpp"

namespace seawall {
namespace {

using Json = nlohmann::ordered_json;

constexpr int result_format = 1;

Json number(const std::optional<double>& value) { return value ? Json(*value) : Json(); }

Json candidate_json(const std::optional<Candidate>& candidate) {
  if (!candidate) return {};
  return {{"value", candidate->value},
          {"first_stage", values_json(candidate->first_stage)},
          {"worst_case", values_json(candidate->worst_case)},
          {"recourse", values_json(candidate->recourse)}};
}

Json summary_json(const ScenarioSummary& summary) {
  return {{"count", summary.count},
          {"infeasible", summary.infeasible},
          {"unbounded", summary.unbounded},
          {"unsolved", summary.unsolved},
          {"outside_set", summary.outside_set},
          {"mean", number(summary.mean)},
          {"best", number(summary.best)},
          {"worst", number(summary.worst)},
          {"quantiles", values_json(summary.quantiles)}};
}

Json scenarios_json(const std::vector<ScenarioResult>& scenarios) {
  Json rows = Json::array();
  for (const auto& [label, status, objective, in_set, kept] : scenarios) {
    // A list in braces would be copied several times, and a table may have a million rows.
    Json::object_t row;
    row.reserve(4);
    row.emplace_back("label", label);
    row.emplace_back("status", to_string(status));
    row.emplace_back("objective", number(objective));
    row.emplace_back("in_set", in_set ? Json(*in_set) : Json());
    if (!kept.empty()) row.emplace_back("kept", values_json(kept));
    rows.emplace_back(std::move(row));
  }
  return rows;
}

// Of a result or of a plan.
template <class Tried>
void add_backtest(const Tried& tried, Json& json) {
  if (tried.summary) json["summary"] = summary_json(*tried.summary);
  if (!tried.scenarios.empty()) json["scenarios"] = scenarios_json(tried.scenarios);
}

Json plan_json(const Plan& plan) {
  Json json{{"status", to_string(plan.status)},
            {"first_stage", values_json(plan.first_stage)},
            {"nominal_cost", number(plan.nominal_cost)},
            {"worst_cost", number(plan.worst_cost)},
            {"defeated", plan.defeated},
            {"worst_case", values_json(plan.worst_case)},
            {"worst_found", number(plan.worst_found)}};
  if (plan.policy) json["policy"] = policy_json(*plan.policy);
  add_backtest(plan, json);
  return json;
}

void add_explanation(const Result& result, Json& json) {
  for (const auto& [worst_case, objective] : result.critical)
    json["critical"].push_back({{"worst_case", values_json(worst_case)}, {"objective", number(objective)}});
  json["duals"] = values_json(result.duals);
  json["binding"] = result.binding;
  json["drivers"] = values_json(result.drivers);
  json["nominal_scenario"] = values_json(result.nominal_scenario);
}

Json certificate_json(const Certificate& certificate) {
  const auto& [scenarios, bound] = certificate;
  return {{"bound", number(bound)}, {"names", scenarios.names}, {"rows", scenarios.rows}};
}

Json distribution_json(const Distribution& distribution) {
  const auto& [tail, points, weights, objectives] = distribution;
  return {{"tail", tail},       {"names", points.names},   {"rows", points.rows}, {"labels", points.labels},
          {"weights", weights}, {"objectives", objectives}};
}

Distribution distribution_in(const nlohmann::json& object) {
  return {.tail = object.at("tail"),
          .points = {.names = object.at("names"), .rows = object.at("rows"), .labels = object.at("labels")},
          .weights = object.at("weights"),
          .objectives = object.at("objectives")};
}

std::optional<double> optional(const nlohmann::json& value) {
  return value.is_null() ? std::nullopt : std::optional(value.get<double>());
}

Status status_of(const nlohmann::json& object) { return status_named(object.at("status").get<std::string>()); }

// The parser sorts the keys of an object, and the one that keeps their order takes quadratic time.
class ValuesInOrder {
 public:
  ValuesInOrder(std::string_view text, const ModelData& model) : text_(text), model_(&model) {}

  Values variables(const nlohmann::json& object, Values values = {}) const {
    for (const Variable& variable : model_->variables) {
      if (const auto value = object.find(variable.name()); value != object.end()) values.set(variable.name(), *value);
    }
    return values;
  }

  /// Names that the model lacks come first, as the text has them. They are values that derive from its variables.
  Values scenario(const nlohmann::json& object) const {
    return variables(object, as_written(object, [&](const std::string& name) { return !model_->knows(name); }));
  }

  /// The names that pass the test, in the order in which the text first has them.
  template <class Test>
  Values as_written(const nlohmann::json& object, const Test& test) const {
    std::vector<std::pair<std::size_t, std::string>> ranked;
    for (const auto& [name, value] : object.items()) {
      if (test(name)) ranked.emplace_back(rank_of(name), name);
    }
    std::ranges::sort(ranked);
    Values values;
    for (const auto& [rank, name] : ranked) values.set(name, object.at(name));
    return values;
  }
  Values as_written(const nlohmann::json& object) const {
    return as_written(object, [](const std::string&) { return true; });
  }

 private:
  std::size_t rank_of(const std::string& key) const {
    using Event = nlohmann::json::parse_event_t;
    const auto note = [&](int, Event event, const nlohmann::json& parsed) {
      if (event == Event::key) ranks_.try_emplace(parsed.get<std::string>(), ranks_.size());
      return event != Event::array_start;
    };
    if (ranks_.empty()) std::ignore = nlohmann::json::parse(text_, note);
    return ranks_.try_emplace(key, ranks_.size()).first->second;
  }

  std::string_view text_;
  const ModelData* model_;
  mutable NameMap<std::size_t> ranks_;
};

template <class Tried>
void read_backtest(const nlohmann::json& json, bool maximizes, Tried& tried) {
  if (!json.contains("scenarios") || json.at("scenarios").empty()) return;
  for (const nlohmann::json& row : json.at("scenarios")) {
    const nlohmann::json& in_set = row.at("in_set");
    tried.scenarios.push_back({.label = row.value("label", ""),
                               .status = status_of(row),
                               .objective = optional(row.at("objective")),
                               .in_set = in_set.is_null() ? std::nullopt : std::optional(in_set.get<bool>())});
    if (!row.contains("kept")) continue;
    for (const auto& [name, value] : row.at("kept").items()) tried.scenarios.back().kept.set(name, value);
  }
  tried.summary = summarize(tried.scenarios, maximizes);
}

void read_comparison(const nlohmann::json& json, const ValuesInOrder& in_order, const ModelData& model,
                     Result& result) {
  const auto plan = [&](const nlohmann::json& object) {
    Plan found{.status = status_of(object),
               .first_stage = in_order.variables(object.at("first_stage")),
               .nominal_cost = optional(object.at("nominal_cost")),
               .worst_cost = optional(object.at("worst_cost")),
               .defeated = object.at("defeated"),
               .worst_case = in_order.scenario(object.at("worst_case")),
               .worst_found = optional(object.value("worst_found", nlohmann::json()))};
    if (object.contains("policy")) found.policy = policy_in(object.at("policy"), model);
    read_backtest(object, model.maximizes, found);
    return found;
  };
  result.nominal_plan = plan(json.at("nominal_plan"));
  result.robust_plan = plan(json.at("robust_plan"));
  result.nominal_scenario = in_order.scenario(json.at("nominal_scenario"));
  result.price_of_robustness = optional(json.at("price_of_robustness"));
  result.value_of_robustness = optional(json.at("value_of_robustness"));
}

void read_explanation(const nlohmann::json& json, const ValuesInOrder& in_order, Result& result) {
  for (const nlohmann::json& one : json.at("critical")) {
    result.critical.push_back(
        {.worst_case = in_order.scenario(one.at("worst_case")), .objective = optional(one.at("objective"))});
  }
  result.duals = in_order.as_written(json.at("duals"));
  json.at("binding").get_to(result.binding);
  const Values drivers = in_order.as_written(json.at("drivers"));
  std::vector<Values::Entry> gains(drivers.begin(), drivers.end());
  std::ranges::stable_sort(gains, std::greater(), &Values::Entry::second);
  for (const auto& [name, gain] : gains) result.drivers.set(name, gain);
  result.nominal_scenario = in_order.scenario(json.at("nominal_scenario"));
}

Certificate certificate_in(const nlohmann::json& object) {
  Certificate certificate{.bound = optional(object.at("bound"))};
  object.at("names").get_to(certificate.scenarios.names);
  object.at("rows").get_to(certificate.scenarios.rows);
  return certificate;
}

}  // namespace

Status status_named(std::string_view word) {
  for (std::uint8_t code = 0; code <= static_cast<std::uint8_t>(Status::unproven); ++code) {
    if (word == to_string(static_cast<Status>(code))) return static_cast<Status>(code);
  }
  return Status::stalled;
}

Result result_from_json(std::string_view text, const Model& model) {
  const nlohmann::json json = nlohmann::json::parse(text);
  const ValuesInOrder in_order(text, ModelData::of(model));
  Result result{.status = status_of(json)};
  json.at("algorithm").get_to(result.algorithm);
  result.objective = optional(json.at("objective"));
  result.bound = optional(json.at("bound"));
  result.gap = optional(json.at("gap"));
  json.at("assumptions").get_to(result.assumptions);
  json.at("notes").get_to(result.notes);
  result.first_stage = in_order.variables(json.at("first_stage"));
  result.worst_case = in_order.scenario(json.at("worst_case"));
  result.recourse = in_order.variables(json.at("recourse"));
  // Stored results may lack these four keys.
  result.worst_found = optional(json.value("worst_found", nlohmann::json()));
  result.violation = optional(json.value("violation", nlohmann::json()));
  if (const auto candidate = json.find("candidate"); candidate != json.end() && !candidate->is_null()) {
    result.candidate = Candidate{.value = candidate->at("value"),
                                 .first_stage = in_order.variables(candidate->at("first_stage")),
                                 .worst_case = in_order.scenario(candidate->at("worst_case")),
                                 .recourse = in_order.variables(candidate->at("recourse"))};
  }
  for (const nlohmann::json& defeat : json.value("defeats", nlohmann::json::array())) {
    result.defeats.push_back(
        {.scenario = in_order.scenario(defeat.at("scenario")), .decision = in_order.variables(defeat.at("decision"))});
  }
  for (const nlohmann::json& step : json.at("iterations")) {
    result.iterations.push_back({.bound = optional(step.at("bound")),
                                 .objective = optional(step.at("objective")),
                                 .seconds = step.at("seconds")});
  }
  result.seconds = json.at("seconds");
  const auto has = [&](const char* key) { return json.contains(key) && !json.at(key).empty(); };
  const bool maximizes = ModelData::of(model).maximizes;
  if (has("nominal_plan")) read_comparison(json, in_order, ModelData::of(model), result);
  if (has("critical")) read_explanation(json, in_order, result);
  if (has("certificate")) result.certificate = certificate_in(json.at("certificate"));
  if (has("policy")) result.policy = policy_in(json.at("policy"), ModelData::of(model));
  if (has("distribution")) result.distribution = distribution_in(json.at("distribution"));
  read_backtest(json, maximizes, result);
  return result;
}

std::string bounds_to_json(const std::vector<Bound>& bounds) {
  Json json{{"format", result_format},
            {"lower", Json::object()},
            {"upper", Json::object()},
            {"seconds", Json::object()},
            {"notes", Json::object()}};
  for (const Bound& bound : bounds) {
    json[bound.side == Side::lower ? "lower" : "upper"][bound.name] = number(bound.value);
    json["seconds"][bound.name] = bound.seconds;
    if (!bound.note.empty()) json["notes"][bound.name] = bound.note;
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string to_json(const Result& result) {
  Json iterations = Json::array();
  for (const Iteration& iteration : result.iterations) {
    iterations.push_back({{"bound", number(iteration.bound)},
                          {"objective", number(iteration.objective)},
                          {"seconds", iteration.seconds}});
  }
  Json defeats = Json::array();
  for (const auto& [scenario, decision] : result.defeats) {
    defeats.push_back({{"scenario", values_json(scenario)}, {"decision", values_json(decision)}});
  }
  Json json{{"format", result_format},
            {"status", to_string(result.status)},
            {"algorithm", result.algorithm},
            {"objective", number(result.objective)},
            {"bound", number(result.bound)},
            {"gap", number(result.gap)},
            {"worst_found", number(result.worst_found)},
            {"violation", number(result.violation)},
            {"assumptions", result.assumptions},
            {"notes", result.notes},
            {"first_stage", values_json(result.first_stage)},
            {"worst_case", values_json(result.worst_case)},
            {"recourse", values_json(result.recourse)},
            {"candidate", candidate_json(result.candidate)},
            {"defeats", defeats},
            {"iterations", iterations},
            {"statistics", values_json(result.statistics)},
            {"seconds", result.seconds}};
  if (result.nominal_plan && result.robust_plan) {
    json["nominal_plan"] = plan_json(*result.nominal_plan);
    json["robust_plan"] = plan_json(*result.robust_plan);
    json["nominal_scenario"] = values_json(result.nominal_scenario);
    json["price_of_robustness"] = number(result.price_of_robustness);
    json["value_of_robustness"] = number(result.value_of_robustness);
  }
  if (!result.critical.empty()) add_explanation(result, json);
  if (result.certificate) json["certificate"] = certificate_json(*result.certificate);
  if (result.policy) json["policy"] = policy_json(*result.policy);
  if (result.distribution) json["distribution"] = distribution_json(*result.distribution);
  add_backtest(result, json);
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace seawall
