// The decisions, scenarios and tables that the arguments name.
#pragma once

#include "cli/answer.hpp"

namespace seawall::cli {

class Given {
 public:
  Given(const Arguments& arguments, const Model& model);

  Values decision(const std::string& path);
  /// With `is_nominal` there need be none, and what has a nominal value may be left out.
  Values scenario(bool is_nominal = false);
  /// A scenario that may end after any period.
  Values history();
  /// The policy is that of a result file, if it belongs to the decision.
  std::pair<Values, std::optional<Policy>> decision_and_policy(const std::string& path);
  ScenarioTable table();
  /// The variables of `--keep`.
  [[nodiscard]] std::vector<std::pair<std::string, Expression>> kept() const;

  /// About the files that were read.
  std::vector<std::string> notes;

 private:
  const Arguments* arguments_;
  const Model* model_;
  /// What `--rest` gives each uncertain variable.
  Values rest_;
};

}  // namespace seawall::cli
