// Polynomials of degree one and two over numbered columns: the currency of models, forms and programs alike.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "seawall/expression.hpp"

namespace seawall {

/// A sum this much smaller than its parts is their rounding error.
inline constexpr double rounding_of_sums = 1e-13;

/// A value for each column.
using Point = std::vector<double>;

struct Interval {
  double lower = 0;
  double upper = 0;

  [[nodiscard]] double width() const { return upper - lower; }
  [[nodiscard]] double magnitude() const { return std::max(std::abs(lower), std::abs(upper)); }
  [[nodiscard]] bool finite() const { return std::isfinite(lower) && std::isfinite(upper); }
};

Interval operator+(Interval left, Interval right);
Interval operator*(Interval left, Interval right);

/// A domain for each column.
using Box = std::vector<Domain>;

inline Interval range(const Domain& domain) { return {.lower = domain.lower, .upper = domain.upper}; }

/// The part of the domain within `radius` of its value nearest to zero.
Domain within(Domain domain, double radius);

struct Term {
  int column;
  double coefficient;
};

/// The bound at which the term is least.
inline double lowest_end(const Term& term, const Box& box) {
  return term.coefficient > 0 ? box[term.column].lower : box[term.column].upper;
}

struct Linear {
  Linear(double value = 0) : constant(value) {}
  static Linear of(int column);

  /// Adds `factor * other`.
  Linear& add(const Linear& other, double factor);
  Linear& operator+=(const Linear& other) { return add(other, 1); }
  Linear& operator-=(const Linear& other) { return add(other, -1); }

  /// Sorts the terms, merges repeats, and drops those that cancel.
  void compact();
  [[nodiscard]] double at(const Point& point) const;
  [[nodiscard]] double coefficient(int column) const;

  std::vector<Term> terms;
  double constant;
};

Linear operator+(Linear left, const Linear& right);
Linear operator-(Linear left, const Linear& right);
Linear operator-(const Linear& operand);
Linear operator*(double factor, const Linear& operand);

struct Product {
  int left;
  int right;
  double coefficient;
};

struct Bilinear {
  Bilinear(Linear part = {}) : linear(std::move(part)) {}

  /// Adds `factor * other`.
  Bilinear& add(const Bilinear& other, double factor);
  void compact();
  [[nodiscard]] double at(const Point& point) const;

  /// Whether any column of a term or a product passes the test.
  template <class Test>
  [[nodiscard]] bool holds(const Test& test) const {
    return std::ranges::any_of(linear.terms, [&](const Term& term) { return test(term.column); }) ||
           std::ranges::any_of(products, [&](const Product& term) { return test(term.left) || test(term.right); });
  }

  [[nodiscard]] bool is_constant() const { return linear.terms.empty() && products.empty(); }

  /// Calls `visit(column, slope)` for each term and for both factors of each product. Slopes of a column add up.
  template <class Visit>
  void differentiate(const Visit& visit) const {
    for (const Term& term : linear.terms) visit(term.column, Linear(term.coefficient));
    for (const Product& term : products) {
      visit(term.left, term.coefficient * Linear::of(term.right));
      visit(term.right, term.coefficient * Linear::of(term.left));
    }
  }

  Linear linear;
  std::vector<Product> products;
};

Bilinear operator*(double factor, const Bilinear& operand);
Bilinear operator*(const Linear& left, const Linear& right);

/// What each column stands for: a constant, or an expression in other columns.
using Binding = std::vector<Linear>;

Binding constants(const Point& point);
Binding identity(std::size_t columns);
/// What is left of parts that cancel but for rounding is taken out.
Linear compose(const Linear& expression, const Binding& binding);
Bilinear compose(const Bilinear& expression, const Binding& binding);
Point values_of(const Binding& binding, const Point& point);

/// Holds every value of the expression over the box. Exact for a compact Linear.
Interval range(const Linear& expression, const Box& box);
Interval range(const Bilinear& expression, const Box& box);

}  // namespace seawall
