#include "seawall/expression.hpp"

#include <fmt/format.h>

#include <utility>

#include "seawall/error.hpp"

namespace seawall {

void Expression::add(const Expression& other, double factor) {
  if (factor == 0) return;
  constant_ += factor * other.constant_;
  // By index, since `other` may be this very object.
  for (std::size_t k = 0, count = other.terms_.size(); k < count; ++k) {
    terms_.push_back(other.terms_[k]);
    terms_.back().coefficient *= factor;
  }
  for (std::size_t k = 0, count = other.products_.size(); k < count; ++k) {
    products_.push_back(other.products_[k]);
    products_.back().coefficient *= factor;
  }
}

Expression& Expression::operator+=(const Expression& other) {
  add(other, 1);
  return *this;
}

Expression& Expression::operator-=(const Expression& other) {
  add(other, -1);
  return *this;
}

Expression& Expression::operator*=(const Expression& other) {
  const auto varies = [](const Expression& factor) { return !factor.terms_.empty() || !factor.products_.empty(); };
  if ((!products_.empty() && varies(other)) || (!other.products_.empty() && varies(*this))) {
    throw InputError("a term may multiply at most two variables; give part of the product a variable of its own");
  }
  Expression result;
  result.add(*this, other.constant_);
  result.add(other, constant_);
  result.constant_ = constant_ * other.constant_;
  for (const Term& left : terms_) {
    for (const Term& right : other.terms_) {
      result.products_.push_back(
          {.left = left.variable, .right = right.variable, .coefficient = left.coefficient * right.coefficient});
    }
  }
  return *this = std::move(result);
}

Expression operator+(Expression left, const Expression& right) { return std::move(left += right); }
Expression operator-(Expression left, const Expression& right) { return std::move(left -= right); }
Expression operator-(const Expression& operand) { return 0 - operand; }
Expression operator*(Expression left, const Expression& right) { return std::move(left *= right); }
Expression operator/(Expression left, double right) { return std::move(left *= 1 / right); }

Constraint operator<=(const Expression& left, const Expression& right) {
  return {.lower = -infinity, .body = left - right, .upper = 0};
}

Constraint operator>=(const Expression& left, const Expression& right) {
  return {.lower = 0, .body = left - right, .upper = infinity};
}

Constraint operator==(const Expression& left, const Expression& right) {
  return {.lower = 0, .body = left - right, .upper = 0};
}

Expression sum(const std::vector<Variable>& variables) {
  Expression total;
  for (const Variable& variable : variables) total += variable;
  return total;
}

Expression dot(const std::vector<double>& coefficients, const std::vector<Variable>& variables) {
  if (coefficients.size() != variables.size()) {
    throw InputError(fmt::format("dot has {} coefficients for {} variables; give one for each", coefficients.size(),
                                 variables.size()));
  }
  Expression total;
  for (std::size_t k = 0; k < variables.size(); ++k) total += coefficients[k] * variables[k];
  return total;
}

}  // namespace seawall
