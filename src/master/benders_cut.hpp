// What one scenario says of binary decisions, in one row and with no copy of the recourse.
#pragma once

#include "master/cardinalities.hpp"
#include "search/recourse.hpp"

namespace seawall {

class BendersCut {
 public:
  /// From the duals at the scenario's own decision.
  BendersCut(const Form& form, const Scenario& scenario);

  /// Of a cardinality: how many more x may be 1, and what the last one gained if none may.
  struct Room {
    int left = 0;
    double last = 0;
  };

  /// The most and the least by which a decision with these fixings can break the cut, if it is to beat the cutoff.
  /// An open x that would break it by being 1 becomes 0. It uses up the rooms.
  Interval propagate(Fixings& fixings, double cutoff, const Cardinalities& cardinalities,
                     std::vector<Room>& rooms) const;
  /// That excess as a share of `most`, in the open x, which have the form's order. A change that mends the cut on its
  /// own is counted as doing no more than that, which makes the row far tighter.
  [[nodiscard]] Linear row(const Fixings& fixings, double most) const;
  [[nodiscard]] double row_at(const Fixings& fixings, double most, const Point& values) const;

 private:
  [[nodiscard]] double term(std::size_t k, double most, double value) const;

  /// Of the cost, or of the violation if the scenario leaves no response.
  double value_;
  bool is_of_cost_;
  Fixings decision_;
  /// What it gains if an x is changed. Minus infinity where that may take the scenario out of the set.
  std::vector<double> changes_;
  /// What each x adds to it by being 1 and not 0, from the least.
  std::vector<Term> slopes_;
};

}  // namespace seawall
