// The columns of branch and price. Each is a decision with one response, and its cost is linear in the scenario.
#pragma once

#include <deque>
#include <memory>

#include "form/form.hpp"
#include "mip/kept_mip.hpp"

namespace seawall {

struct Column {
  /// Holds x and y.
  Point point;
  /// In u.
  Linear cost;
};

using Columns = std::vector<std::shared_ptr<const Column>>;

/// Thrown when some scenario has no cheapest column.
struct NoCheapestColumn : std::exception {};

class Pricing {
 public:
  Pricing(const Form& form, Solver& solver);

  /// From now on the integer x stay in this box. Returns the known columns that fit it, or can be moved into it.
  Columns restrict_to(const Box& box);
  /// Solves the model at this scenario. Adds the cheapest column if it beats the request's cutoff, and returns a bound
  /// on the cost of all.
  double price(const Point& scenario, const Request& request, Columns& columns);
  void add(const Point& point) { remember(column_at(point)); }
  /// The points of the columns, with the most recently useful first.
  [[nodiscard]] std::vector<Point> known() const;
  /// Keeps the column from being forgotten.
  void remember(const std::shared_ptr<const Column>& column);

 private:
  [[nodiscard]] std::shared_ptr<const Column> column_at(Point point) const;

  const Form* form_;
  Solver* solver_;
  std::vector<int> integers_;
  Subproblem deterministic_;
  KeptMip oracle_;
  /// For each x, the rows that hold it.
  std::vector<std::vector<const Row*>> rows_of_;
  /// The most recently useful come first.
  std::deque<std::shared_ptr<const Column>> pool_;
};

}  // namespace seawall
