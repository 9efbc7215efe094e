// The best responses of one decision to the rows of a table.
#pragma once

#include <optional>

#include "engine/units.hpp"
#include "model/model_data.hpp"
#include "search/recourse.hpp"
#include "tasks/steps.hpp"

namespace seawall {

/// Most rows share one scaled recourse problem, which stays in the solver. A row for which that scaling may be wrong,
/// or whose answer is in any doubt, goes to `Model::respond`.
class Responder {
 public:
  /// The model has no set, and the table names all of its uncertain variables. The decision must be admissible.
  Responder(ModelData model, Values decision, const ScenarioTable& table, Solver& solver, Steps& steps);
  Responder(const Responder&) = delete;
  Responder& operator=(const Responder&) = delete;
  ~Responder() = default;

  /// To a row of the table. Only the status, the objective and the assumptions are sure to be set. Throws Stopped.
  Result respond(const std::vector<double>& row);

 private:
  [[nodiscard]] bool is_usual(const std::vector<double>& row) const;
  void share_recourse();
  std::optional<Result> shared_response(const Values& scenario);

  Model model_;
  Values decision_;
  const ScenarioTable* table_;
  Solver* solver_;
  Steps* steps_;
  /// For each column of the table, the values that the shared problem is scaled for.
  Box usual_;
  Care care_;
  Form form_;
  Units units_;
  std::optional<Recourse> recourse_;
};

}  // namespace seawall
