// An ellipsoid whose centre and radius follow the decision is a fixed one, moved and stretched: u = centre(x) +
// radius(x) * u'. In terms of u' the set is fixed, and the decision multiplies u' in the rows instead.
#pragma once

#include <map>

#include "form/balls.hpp"
#include "seawall/result.hpp"

namespace seawall {

/// The model in terms of u', which takes the name and the column of u. It has the same optimum.
class FixedBalls {
 public:
  /// Empty if no ball, and no row that is tied to one, holds a decision. Throws InputError where one does in any other
  /// way.
  static std::optional<FixedBalls> of(const ModelData& model);

  [[nodiscard]] const ModelData& variant() const { return variant_; }
  /// With the variant's own decisions. It must name all of the model's.
  [[nodiscard]] Values decision_in_variant(Values decision) const;
  [[nodiscard]] Values scenario_in_model(const Values& variant_decision, const Values& variant_scenario) const;

 private:
  /// Both are in the variant's decisions.
  struct Move {
    Linear centre;
    Linear radius;
  };
  class Group;

  explicit FixedBalls(const ModelData& model);
  [[nodiscard]] bool is_binary(int column) const;
  /// Exact, by a new column for each product.
  Linear times(const Linear& factor, int column, const ModelRow& source);
  void substitute(ModelRow& row);

  const ModelData* model_;
  ModelData variant_;
  /// What the rows imply.
  Box box_;
  std::map<int, Move> moves_;
  std::map<int, Domain> domains_;
  /// The new columns, by their factors.
  std::map<std::pair<int, int>, int> products_;
};

}  // namespace seawall
