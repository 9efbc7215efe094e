#include "io/rule_table.hpp"

#include <fmt/format.h>

#include "io/scenario_file.hpp"
#include "model/model_parts.hpp"

namespace seawall {

std::string rule_table(const Policy& policy, const ModelData& model) {
  const std::vector<std::string> causes = causes_of(policy, model);
  std::string text = "variable,intercept";
  for (const std::string& cause : causes) text += "," + quoted_cell(cause);
  for (const auto& [variable, intercept, gains] : policy.rules) {
    text += fmt::format("\n{},{}", quoted_cell(variable), intercept);
    for (const std::string& cause : causes) text += fmt::format(",{}", gains.contains(cause) ? gains.at(cause) : 0);
  }
  return text + '\n';
}

}  // namespace seawall
