// A policy, as result files and checkpoints keep it.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "model/model_data.hpp"

namespace seawall {

/// An object that keeps the order of the names.
nlohmann::ordered_json values_json(const Values& values);
nlohmann::ordered_json policy_json(const Policy& policy);
nlohmann::ordered_json cost_to_go_json(const CostToGo& cost_to_go);

/// These throw InputError for what is damaged, or names a variable that the model lacks.
Policy policy_in(const nlohmann::json& json, const ModelData& model);
CostToGo cost_to_go_in(const nlohmann::json& json, const ModelData& model);

std::string policy_text(const Policy& policy);
Policy policy_from_text(std::string_view text, const ModelData& model);

}  // namespace seawall
