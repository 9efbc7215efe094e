#include "io/result_file.hpp"

#include <nlohmann/json.hpp>

#include "seawall/files.hpp"

namespace seawall {
namespace {

using Json = nlohmann::ordered_json;

constexpr int result_format = 1;

Json number(const std::optional<double>& value) { return value ? Json(*value) : Json(); }

Json table(const Values& values) {
  // Names are unique already, and inserting them one by one would take quadratic time.
  Json::object_t object;
  for (const auto& [name, value] : values) object.emplace_back(name, value);
  return object;
}

Json candidate_json(const std::optional<Candidate>& candidate) {
  if (!candidate) return {};
  return {{"value", candidate->value},
          {"first_stage", table(candidate->first_stage)},
          {"worst_case", table(candidate->worst_case)},
          {"recourse", table(candidate->recourse)}};
}

std::optional<double> optional(const nlohmann::json& value) {
  return value.is_null() ? std::nullopt : std::optional(value.get<double>());
}

}  // namespace

Result result_from_json(std::string_view text, const Model& model) {
  const nlohmann::json json = nlohmann::json::parse(text);
  const auto in_order = [&](const nlohmann::json& object) {
    Values values;
    for (const Variable& variable : model.variables()) {
      if (const auto value = object.find(variable.name()); value != object.end()) values.set(variable.name(), *value);
    }
    return values;
  };
  Result result;
  for (std::uint8_t code = 0; code <= static_cast<std::uint8_t>(Status::stalled); ++code) {
    if (json.at("status") == to_string(static_cast<Status>(code))) result.status = static_cast<Status>(code);
  }
  json.at("algorithm").get_to(result.algorithm);
  result.objective = optional(json.at("objective"));
  result.bound = optional(json.at("bound"));
  result.gap = optional(json.at("gap"));
  json.at("assumptions").get_to(result.assumptions);
  json.at("notes").get_to(result.notes);
  result.first_stage = in_order(json.at("first_stage"));
  result.worst_case = in_order(json.at("worst_case"));
  result.recourse = in_order(json.at("recourse"));
  // Stored results may lack these three keys.
  result.violation = optional(json.value("violation", nlohmann::json()));
  if (const auto candidate = json.find("candidate"); candidate != json.end() && !candidate->is_null()) {
    result.candidate = Candidate{.value = candidate->at("value"),
                                 .first_stage = in_order(candidate->at("first_stage")),
                                 .worst_case = in_order(candidate->at("worst_case")),
                                 .recourse = in_order(candidate->at("recourse"))};
  }
  for (const nlohmann::json& defeat : json.value("defeats", nlohmann::json::array())) {
    result.defeats.push_back(
        {.scenario = in_order(defeat.at("scenario")), .decision = in_order(defeat.at("decision"))});
  }
  for (const nlohmann::json& step : json.at("iterations")) {
    result.iterations.push_back({.bound = optional(step.at("bound")),
                                 .objective = optional(step.at("objective")),
                                 .seconds = step.at("seconds")});
  }
  result.seconds = json.at("seconds");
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
    defeats.push_back({{"scenario", table(scenario)}, {"decision", table(decision)}});
  }
  const Json json{{"format", result_format},
                  {"status", to_string(result.status)},
                  {"algorithm", result.algorithm},
                  {"objective", number(result.objective)},
                  {"bound", number(result.bound)},
                  {"gap", number(result.gap)},
                  {"violation", number(result.violation)},
                  {"assumptions", result.assumptions},
                  {"notes", result.notes},
                  {"first_stage", table(result.first_stage)},
                  {"worst_case", table(result.worst_case)},
                  {"recourse", table(result.recourse)},
                  {"candidate", candidate_json(result.candidate)},
                  {"defeats", defeats},
                  {"iterations", iterations},
                  {"statistics", table(result.statistics)},
                  {"seconds", result.seconds}};
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace seawall
