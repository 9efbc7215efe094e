// The program of one period, once its past and its u are known. Those only move the sides of its rows.
#pragma once

#include "mip/kept_lp.hpp"
#include "multistage/multistage_form.hpp"

namespace seawall {

class PeriodLp {
 public:
  /// The sums are the states at the period's end. No product may hold a y of the period.
  PeriodLp(const MultistageForm& stages, int period, const std::vector<Linear>& sums, Solver& solver);

  /// The caller may add rows, columns and costs.
  Program& extend();
  [[nodiscard]] const Program& program() const { return lp_.program; }

  /// The point holds the past and the period's u.
  Solution solve(const Point& known);
  /// After a solve that found none: the solution that misses the rows by least in sum. That sum is its objective.
  Solution solve_for_least_miss();
  /// How the objective of such a solution rises with each known column.
  [[nodiscard]] Linear slopes(const Point& known, const Solution& solution, bool with_cost) const;
  /// Puts the period's responses in the point.
  void respond(const Solution& solution, Point& point) const;

  /// In the program's columns.
  std::vector<Linear> states;

 private:
  /// Returns the part in the period's own columns, and keeps the rest.
  Linear split(const Bilinear& body, Bilinear& known) const;

  int period_;
  Solver* solver_;
  std::map<int, Linear> responses_;
  /// For each of the first rows, and for the cost.
  std::vector<Bilinear> known_parts_;
  Bilinear known_cost_;
  KeptLp lp_;
  bool has_grown_ = true;
};

}  // namespace seawall
