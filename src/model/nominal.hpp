// Uncertain variables with a nominal value, which are the numbers that a user knows, and the deviations behind them.
#pragma once

#include "model/model_data.hpp"

namespace seawall {

/// The scenario, and the nominal value of each variable that it leaves out, where there is one.
Values with_nominal_values(const ModelData& model, Values scenario);

/// Those of these variables that a linear equation of the set gives in terms of deviations. A deviation is an uncertain
/// variable that has no nominal value, and that neither the recourse nor the objective holds.
class DefinedValues {
 public:
  /// The model must outlast it.
  explicit DefinedValues(const ModelData& model);

  [[nodiscard]] bool empty() const { return definitions_.empty(); }
  [[nodiscard]] NameSet deviations() const;
  /// The same problem, with the same columns, in which the deviations stand for the values. Those are held at 0.
  [[nodiscard]] ModelData substituted() const;
  /// Works out the values in a scenario of that problem, which may be empty.
  void complete(Values& scenario) const;

  /// Whether a planner who sees the values can work out deviations that lie in the set: each value has one of its own,
  /// or one for each direction, and none has another period than its value.
  [[nodiscard]] bool reveal_deviations() const;
  /// The model's periods, and for each deviation that of its value.
  [[nodiscard]] std::map<int, int> periods_with_deviations() const;
  /// Where they reveal them: adds the least deviations that give the values of a history.
  void add_deviations(Values& history) const;

 private:
  struct Definition {
    std::size_t row;
    Linear value;
  };

  const ModelData* model_;
  std::map<int, Definition> definitions_;
};

}  // namespace seawall
