#include "model/algebra.hpp"

#include <utility>

namespace seawall {
namespace {

// A constant may be what a big-M leaves, as in M + b - M z at z = 1, so it is given up less readily.
constexpr double cancellation_of_constants = 4e-15;

template <class Entry, class Key>
void merge_repeats(std::vector<Entry>& entries, const Key& key) {
  if (!std::ranges::is_sorted(entries, {}, key)) std::ranges::stable_sort(entries, {}, key);
  std::size_t kept = 0;
  for (std::size_t next = 0; next < entries.size();) {
    Entry merged = entries[next++];
    double largest = std::abs(merged.coefficient);
    for (; next < entries.size() && key(entries[next]) == key(merged); ++next) {
      merged.coefficient += entries[next].coefficient;
      largest = std::max(largest, std::abs(entries[next].coefficient));
    }
    if (!std::isfinite(merged.coefficient) || std::abs(merged.coefficient) > rounding_of_sums * largest) {
      entries[kept++] = merged;
    }
  }
  entries.resize(kept);
}

// Zero times an infinite bound is zero: the variable itself is finite.
double times(double left, double right) { return left == 0 || right == 0 ? 0 : left * right; }

// Adds `factor * left * right`.
void add_product(Bilinear& sum, const Linear& left, const Linear& right, double factor) {
  if (factor == 0) return;
  const auto add_terms = [&](const Linear& part, double constant) {
    if (constant == 0) return;
    for (const auto& [column, coefficient] : part.terms)
      sum.linear.terms.push_back({.column = column, .coefficient = factor * (constant * coefficient)});
  };
  sum.linear.constant += factor * times(left.constant, right.constant);
  add_terms(right, left.constant);
  add_terms(left, right.constant);
  for (const Term& first : left.terms) {
    for (const Term& second : right.terms) {
      sum.products.push_back({.left = first.column,
                              .right = second.column,
                              .coefficient = factor * (first.coefficient * second.coefficient)});
    }
  }
}

Interval exactly(double value) { return {.lower = value, .upper = value}; }

}  // namespace

Interval operator+(Interval left, Interval right) {
  return {.lower = left.lower + right.lower, .upper = left.upper + right.upper};
}

Interval operator*(Interval left, Interval right) {
  const auto [lower, upper] = std::minmax({times(left.lower, right.lower), times(left.lower, right.upper),
                                           times(left.upper, right.lower), times(left.upper, right.upper)});
  return {.lower = lower, .upper = upper};
}

Domain within(Domain domain, double radius) {
  domain.lower = std::max(domain.lower, std::min(domain.upper, 0.0) - radius);
  domain.upper = std::min(domain.upper, std::max(domain.lower, 0.0) + radius);
  return domain;
}

Linear Linear::of(int column) {
  Linear result;
  result.terms.push_back({.column = column, .coefficient = 1});
  return result;
}

Linear& Linear::add(const Linear& other, double factor) {
  if (factor == 0) return *this;
  constant += factor * other.constant;
  // By index, since `other` may be this very object.
  for (std::size_t k = 0, count = other.terms.size(); k < count; ++k) {
    terms.push_back({.column = other.terms[k].column, .coefficient = factor * other.terms[k].coefficient});
  }
  return *this;
}

void Linear::compact() {
  merge_repeats(terms, [](const Term& term) { return term.column; });
}

double Linear::at(const Point& point) const {
  double value = constant;
  for (const Term& term : terms) value += term.coefficient * point[term.column];
  return value;
}

double Linear::coefficient(int column) const {
  double value = 0;
  for (const Term& term : terms) value += term.column == column ? term.coefficient : 0;
  return value;
}

Linear operator+(Linear left, const Linear& right) { return std::move(left += right); }
Linear operator-(Linear left, const Linear& right) { return std::move(left -= right); }
Linear operator-(const Linear& operand) { return -1 * operand; }
Linear operator*(double factor, const Linear& operand) { return std::move(Linear().add(operand, factor)); }

Bilinear& Bilinear::add(const Bilinear& other, double factor) {
  if (factor == 0) return *this;
  linear.add(other.linear, factor);
  for (std::size_t k = 0, count = other.products.size(); k < count; ++k) {
    Product term = other.products[k];
    term.coefficient *= factor;
    products.push_back(term);
  }
  return *this;
}

void Bilinear::compact() {
  linear.compact();
  for (Product& term : products) {
    if (term.left > term.right) std::swap(term.left, term.right);
  }
  merge_repeats(products, [](const Product& term) { return std::pair(term.left, term.right); });
}

double Bilinear::at(const Point& point) const {
  double value = linear.at(point);
  for (const Product& term : products) value += term.coefficient * point[term.left] * point[term.right];
  return value;
}

Bilinear operator*(double factor, const Bilinear& operand) { return std::move(Bilinear().add(operand, factor)); }

Bilinear operator*(const Linear& left, const Linear& right) {
  Bilinear result;
  add_product(result, left, right, 1);
  return result;
}

Binding constants(const Point& point) { return {point.begin(), point.end()}; }

Binding identity(std::size_t columns) {
  Binding binding(columns);
  for (std::size_t column = 0; column < columns; ++column) binding[column] = Linear::of(static_cast<int>(column));
  return binding;
}

Linear compose(const Linear& expression, const Binding& binding) {
  Linear result(expression.constant);
  double largest = std::abs(expression.constant);
  for (const Term& term : expression.terms) {
    result.add(binding[term.column], term.coefficient);
    largest = std::max(largest, std::abs(term.coefficient * binding[term.column].constant));
  }
  if (std::abs(result.constant) < cancellation_of_constants * largest) result.constant = 0;
  result.compact();
  return result;
}

Bilinear compose(const Bilinear& expression, const Binding& binding) {
  Bilinear result(compose(expression.linear, binding));
  if (expression.products.empty()) return result;
  double largest = std::max(std::abs(expression.linear.constant), std::abs(result.linear.constant));
  for (const Product& term : expression.products) {
    const Linear& left = binding[term.left];
    const Linear& right = binding[term.right];
    add_product(result, left, right, term.coefficient);
    largest = std::max(largest, std::abs(term.coefficient * (left.constant * right.constant)));
  }
  if (std::abs(result.linear.constant) < cancellation_of_constants * largest) result.linear.constant = 0;
  result.compact();
  return result;
}

Point values_of(const Binding& binding, const Point& point) {
  Point values;
  values.reserve(binding.size());
  for (const Linear& expression : binding) values.push_back(expression.at(point));
  return values;
}

Interval range(const Linear& expression, const Box& box) {
  Interval result = exactly(expression.constant);
  for (const Term& term : expression.terms) result = result + exactly(term.coefficient) * range(box[term.column]);
  return result;
}

Interval range(const Bilinear& expression, const Box& box) {
  Interval result = range(expression.linear, box);
  for (const Product& term : expression.products) {
    result = result + exactly(term.coefficient) * range(box[term.left]) * range(box[term.right]);
  }
  return result;
}

}  // namespace seawall
