// An objective that is the difference of far larger terms is known only as well as they are.
#pragma once

#include <optional>

#include "engine/board.hpp"

namespace seawall {

/// The values of a decision with its worst case and response, and what cancels in their cost.
class Cancellation {
 public:
  /// In the units of the form that gave the values.
  Cancellation(const ModelData& model, const Units& units, const Candidate& values);

  /// The sum of the form's negative terms, in the model's units. Those that vanish at these values may cancel in
  /// another scenario, so it is at least their typical sum.
  [[nodiscard]] double terms() const { return in_any_scenario_; }
  /// Whether the solver's tolerances on those could matter beside an objective of this size.
  [[nodiscard]] bool matters_beside(double size) const;
  /// The care that takes those terms out of the cost.
  [[nodiscard]] Care remedy(Care care) const;
  /// Whether rounding stays within the gap, for values that were found with this care.
  [[nodiscard]] bool is_held(double gap, const Care& care) const;
  /// Why the gap is out of reach, with the largest term and the cure.
  [[nodiscard]] std::string in_words() const;

 private:
  const ModelData* model_;
  Point point_;
  double size_;
  double in_form_;
  double in_any_scenario_;
  double in_model_ = 0;
};

/// For the best decision on the board, proven or not. Empty if there is none, or no form yet.
std::optional<Cancellation> cancellation_in(const ModelData& model, const Board& board);

}  // namespace seawall
