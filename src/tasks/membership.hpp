// Whether the rows of a table lie in the uncertainty set of a decision.
#pragma once

#include "tasks/curved_set.hpp"
#include "tasks/responder.hpp"

namespace seawall {

/// Where the table leaves out variables of the set, a row lies in it if some values of those complete the row.
class Membership {
 public:
  Membership(const ModelData& model, const Values& decision, const ScenarioTable& table, Solver& solver, Steps& steps);

  Membership(const Membership&) = delete;
  Membership& operator=(const Membership&) = delete;
  ~Membership() = default;

  /// For a row of the table. Throws Stopped.
  bool contains(const std::vector<double>& row);

 private:
  void take_curved_part(Solver& solver);
  [[nodiscard]] bool lies_in_curved_part() const;

  const ModelData* model_;
  Point point_;
  std::vector<int> columns_;
  /// The rows of the set that the table's values settle.
  std::vector<const ModelRow*> settled_;
  /// Finds the missing values, as the recourse of a model that has the other rows.
  std::optional<Responder> completion_;
  /// Where a ball holds missing values: the set at the decision, and its part that is tied to balls.
  std::optional<ModelData> at_decision_;
  std::optional<CurvedSet> curved_;
};

}  // namespace seawall
