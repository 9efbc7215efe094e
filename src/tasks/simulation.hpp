// A policy at work on a history, in the terms of the model as its author wrote it.
#pragma once

#include "model/nominal.hpp"
#include "multistage/policy_run.hpp"
#include "tasks/audit.hpp"

namespace seawall {

class Simulation {
 public:
  /// All three must outlast it.
  Simulation(const ModelData& model, const Policy& policy, Solver& solver);

  /// Throws InputError unless a scenario with these names covers all periods.
  void demand_all(const std::vector<std::string>& names) const;
  /// For the periods that the history covers, and with an objective if those are all. The status is `infeasible`, with
  /// a note, where the policy has no response or its response breaks a row.
  Result run(const Values& history);
  /// What is wrong with the policy in a member of the set. The response is left in `response`.
  std::optional<Audit::Fault> fault_in(const Values& scenario, Values& response);

 private:
  [[nodiscard]] Values with_deviations(Values history) const;
  /// Of the u that are needed, the earliest that the history lacks.
  [[nodiscard]] std::optional<int> first_missing(const Values& history) const;

  const ModelData* model_;
  const Policy* policy_;
  DefinedValues defined_;
  bool reveals_deviations_;
  /// The model with the periods of those deviations. Then only its planner's rows, with no bounds on u.
  ModelData timed_;
  ModelData planner_;
  Point decision_;
  std::unique_ptr<PolicyRun> run_;
  std::vector<int> periods_;
  /// The u that the rows or the policy hold, in the order of their periods.
  std::vector<int> needed_;
};

/// For a decision that comes with no policy: finds the best one, and runs it.
Result respond_by_best_policy(const Model& model, const Values& decision, const Values& history,
                              const Options& options);

}  // namespace seawall
