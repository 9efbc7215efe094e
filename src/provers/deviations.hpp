// A set in which each scenario that matters takes some u away from their nominal values, and what those deviations can
// add to the cost of a given response. A continuous u deviates to its far bound, and an integer by one step at a time.
// For all of this, x is fixed.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "search/search.hpp"

namespace seawall {

class Deviations {
 public:
  /// How one more u may go a part of its way, with the budget that whole deviations leave.
  enum class Remainder : std::uint8_t {
    none,
    /// Whichever they are, they leave the same fraction.
    fixed,
    /// That depends on their weights.
    weighted,
  };

  /// Empty unless the set has a nominal scenario, and either 0-1 vertices with at most one fractional budget, or a
  /// single row.
  static std::optional<Deviations> of(Search& search);

  /// With up to `most` whole deviations, whatever else the set asks.
  [[nodiscard]] double most_scenarios() const;
  /// Takes the u this share of one deviation further.
  void deviate(Point& point, int column, double share) const { point[column] += share * ways_[column]; }
  /// For a point of the set.
  [[nodiscard]] bool has_room(const Point& point, int column, double share) const;
  /// For each of the open deviations, a loss: whichever of them deviate, the point's response can be kept or cut back
  /// for no more than the sum of their losses. Infinite for those that call for another response.
  [[nodiscard]] std::vector<double> losses(const Point& point, const std::vector<int>& open) const;

  Point nominal;
  /// Each u, as often as it can deviate.
  std::vector<int> columns;
  /// In every scenario that matters, the weights of the deviations sum to at most the budget.
  Point weights;
  double budget = 0;
  double lightest = 1;
  /// No scenario has more whole deviations.
  int most = 0;
  Remainder remainder = Remainder::none;

 private:
  struct Entry {
    int row;
    /// What a whole deviation adds to the row, in terms of y.
    Linear change;
  };

  Deviations(const Form& at_x, const std::vector<std::optional<double>>& nominal_values);
  bool weigh_by_only_row();
  void find_forbidden();

  const Form* form_;
  Point ways_;
  std::vector<Row> sides_;
  /// For each u.
  std::vector<std::vector<Entry>> in_set_;
  std::vector<std::vector<Entry>> in_recourse_;
  std::vector<Linear> in_cost_;
  /// For each side, the y that it may forbid and that no other row would miss, with its cost.
  std::vector<std::optional<Term>> forbidden_;
};

}  // namespace seawall
