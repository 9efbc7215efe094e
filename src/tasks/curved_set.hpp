// The balls of a model's set, with the rows that are tied to them. None of it may depend on the decision.
#pragma once

#include "engine/units.hpp"
#include "model/model_data.hpp"

namespace seawall {

class CurvedSet {
 public:
  /// Throws InputError if it is empty.
  CurvedSet(const ModelData& model, Solver& solver);

  /// The scenario, with the u of this part moved into it by as little as can be. It may leave some out.
  [[nodiscard]] Values nearest(Values scenario) const;
  [[nodiscard]] bool holds(int column) const { return std::ranges::binary_search(form_.u, column); }
  /// Whether anything is left of this part in a variant that has polytopes for the balls.
  [[nodiscard]] bool has_member_in(const ModelData& variant) const;
  /// Throws InputError, which names the rows before `fault`.
  [[noreturn]] void refuse(const std::string& fault) const;

 private:
  const ModelData* model_;
  Solver* solver_;
  std::vector<int> columns_;
  Form form_;
};

}  // namespace seawall
