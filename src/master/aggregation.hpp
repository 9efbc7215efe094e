// Column aggregation. Of the many y that can supply one row, as all sites can one customer, a copy of the recourse
// keeps only the cheapest. One column stands in for the rest: it costs what the cheapest of them does, and uses up
// nothing. That is a relaxation, and an exact one where no stand-in is used.
#pragma once

#include <map>

#include "form/form.hpp"
#include "mip/solver.hpp"

namespace seawall {

class Aggregation {
 public:
  /// A variable of a program, and the row of the recourse that it supplies.
  struct StandIn {
    int row;
    Linear amount;
  };

  /// It leaves out nothing if the master is small or an LP.
  Aggregation(const Form& form, const Solver& solver);

  /// Those of the columns that a copy keeps.
  [[nodiscard]] std::vector<int> kept(std::vector<int> columns) const;
  /// If the row has lost any y, adds their stand-in to its body, to the cost and to the list.
  void add_stand_in(int row, Linear& body, Linear& cost, Program& program, std::vector<StandIn>& stand_ins) const;
  /// Keeps more y in each row whose stand-in the solution uses. False if there is none.
  bool refine_used(const std::vector<StandIn>& stand_ins, const Point& values);
  /// In all rows. Where capacity is scarce, one stand-in would take the place of another.
  void refine();

 private:
  struct Supply {
    int column;
    double unit_cost;
  };

  struct Supplies {
    /// From the cheapest.
    std::vector<Supply> all;
    /// Of their coefficients.
    double sign;
    std::size_t kept = 0;
  };

  void keep(Supplies& supplies, std::size_t count);
  void keep_more(Supplies& supplies) { keep(supplies, supplies.kept + supplies.kept / 2 + 1); }

  std::map<int, Supplies> of_rows_;
  std::vector<bool> is_left_out_;
};

}  // namespace seawall
