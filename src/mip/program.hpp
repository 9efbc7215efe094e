// A plain mixed-integer linear program, always minimised.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "model/algebra.hpp"

namespace seawall {

/// By how much a row is missed, given the value of its body.
inline double violation(double body, bool equation) { return equation ? std::abs(body) : -body; }

/// `body >= 0`, or `body == 0`.
struct Relation {
  [[nodiscard]] double violation(const Point& point) const { return seawall::violation(body.at(point), equation); }

  Linear body;
  bool equation = false;
};

inline Relation operator>=(const Linear& left, const Linear& right) { return {.body = left - right}; }
inline Relation operator<=(const Linear& left, const Linear& right) { return {.body = right - left}; }
inline Relation operator==(const Linear& left, const Linear& right) { return {.body = left - right, .equation = true}; }

inline constexpr Domain free_domain{.lower = -infinity, .upper = infinity};

/// `product == left * right`, where both factors are continuous.
struct Nonconvex {
  int product;
  int left;
  int right;
};

struct Program {
  /// A variable with only one possible value comes back as that constant.
  Linear add_variable(Domain domain);
  Linear add_variable(Interval bounds) { return add_variable(Domain{.lower = bounds.lower, .upper = bounds.upper}); }
  /// Returns the row's number, under which a solution has its dual value.
  int require(Relation row);
  void minimize(Linear expression);
  void maximize(const Linear& expression) { minimize(-expression); }

  /// Bounds on an expression that follow from the bounds of its variables.
  [[nodiscard]] Interval range(Linear expression) const;
  [[nodiscard]] int integers() const;
  /// The number of rows, columns and coefficients.
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] bool is_lp() const { return nonconvex.empty() && integers() == 0; }
  /// The program that remains when the integers take their rounded values in `point`.
  [[nodiscard]] Program with_integers_at(const Point& point) const;
  [[nodiscard]] Point reduced_costs(const std::vector<double>& duals) const;
  /// To an LP.
  void relax();
  [[nodiscard]] Program relaxed() const;
  /// The directions in which the relaxation goes on for ever, within a unit box.
  [[nodiscard]] Program rays() const;

  Box columns;
  std::vector<Relation> rows;
  Linear objective;
  std::vector<Nonconvex> nonconvex;
  /// The products and binary expansions made so far, so that each is made once.
  std::map<std::pair<int, int>, Linear> products;
  std::map<int, Linear> digits;
};

}  // namespace seawall
