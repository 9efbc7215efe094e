// A set in which each scenario that matters takes some u from their nominal values to their far bounds, and what those
// deviations can add to the cost of a given response. For all of this, x is fixed.
#pragma once

#include <optional>
#include <vector>

#include "search/search.hpp"

namespace seawall {

class Deviations {
 public:
  /// Empty unless the set has 0-1 vertices and a nominal scenario, and at most one fractional budget.
  static std::optional<Deviations> of(Search& search);

  /// With up to `most` whole deviations, whatever else the set asks.
  [[nodiscard]] double most_scenarios() const;
  /// Takes the u this share of its way.
  void deviate(Point& point, int column, double share) const {
    point[column] = nominal[column] + share * ways_[column];
  }
  /// For a point of the set in which the u is nominal.
  [[nodiscard]] bool has_room(const Point& point, int column, double share) const;
  /// For each of the columns, a loss: whichever of them deviate, the point's response can be kept or cut back for no
  /// more than the sum of their losses. Infinite for those that call for another response.
  [[nodiscard]] std::vector<double> losses(const Point& point, const std::vector<int>& columns) const;

  Point nominal;
  /// The u, with those last that deviate in the worst scenarios of the search.
  std::vector<int> by_harm;
  /// No scenario has more whole deviations. One more may go a fraction of its way.
  int most = 0;
  double fraction = 0;

 private:
  struct Entry {
    int row;
    /// What the whole deviation adds to the row, in terms of y.
    Linear change;
  };

  Deviations(const Form& at_x, const std::vector<std::optional<double>>& nominal_values);
  void sort_by_harm(const std::vector<Scenario>& scenarios);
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
