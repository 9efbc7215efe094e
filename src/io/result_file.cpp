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

}  // namespace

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
                  {"assumptions", result.assumptions},
                  {"notes", result.notes},
                  {"first_stage", table(result.first_stage)},
                  {"worst_case", table(result.worst_case)},
                  {"recourse", table(result.recourse)},
                  {"defeats", defeats},
                  {"iterations", iterations},
                  {"statistics", table(result.statistics)},
                  {"seconds", result.seconds}};
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace seawall
