// Scenarios that a user gives, in a table or one by one.
#pragma once

#include "model/model_data.hpp"

namespace seawall {

/// How the note on such a scenario begins.
inline constexpr const char* outside_the_set = "the scenario lies outside the set";

/// What `respond` says of the decision against the first stage's own rows, which is the same in every scenario.
Result admission(const ModelData& model, const Values& decision, const Options& options);

/// Throws InputError unless each row has a finite value for each uncertain variable that the planner sees.
void check_table(const ModelData& model, const ScenarioTable& table);
/// For a back-test of a policy, whose guarantee is only what its file says.
void hold_guarantee_against_rows(const ModelData& model, Result& result);
ScenarioTable as_table(const Values& scenario);

/// As `Model::respond`, for a scenario that leaves out variables which only shape the set.
Result respond_to_part(const ModelData& model, const Values& decision, const Values& scenario, const Options& options);

}  // namespace seawall
