#include "mip/gadgets.hpp"

#include <stdexcept>

#include "mip/tolerances.hpp"

namespace seawall {
namespace {

// A missing bound here is a fault in the caller; a guessed one would be a wrong answer.
double derived(double bound) {
  if (!std::isfinite(bound)) throw std::logic_error("a formulation needs a bound that was not derived");
  return bound;
}

Linear mccormick(Program& program, const Linear& first, const Linear& second, double sign = 0) {
  Linear product = program.add_variable(program.range(first) * program.range(second));
  add_envelope(program, product, first, second, sign);
  return product;
}

Linear exact_product(Program& program, int first, int second) {
  const auto steps = [&](int column) {
    return program.columns[column].integer ? range(program.columns[column]).width() : infinity;
  };
  if (steps(second) < steps(first)) std::swap(first, second);
  const Linear other = Linear::of(second);
  derived(program.range(other).width());
  if (!program.columns[first].integer) {
    derived(range(program.columns[first]).width());
    Linear product = mccormick(program, Linear::of(first), other);
    if (!product.terms.empty())
      program.nonconvex.push_back({.product = product.terms[0].column, .left = first, .right = second});
    return product;
  }
  if (derived(steps(first)) <= 1) return mccormick(program, Linear::of(first), other);
  const Linear digits = in_binary_digits(program, first);
  Linear product = digits.constant * other;
  for (const auto& [digit, weight] : digits.terms) product += weight * mccormick(program, Linear::of(digit), other);
  return product;
}

}  // namespace

void add_envelope(Program& program, const Linear& product, const Linear& first, const Linear& second, double sign) {
  const Interval a = program.range(first);
  const Interval b = program.range(second);
  const auto corner = [&](double at_first, double at_second, double side) {
    if (!std::isfinite(at_first) || !std::isfinite(at_second) || side * sign > 0) return;
    program.require(side * (product - at_first * second - at_second * first + at_first * at_second) >= 0);
  };
  corner(a.lower, b.lower, 1);
  corner(a.upper, b.upper, 1);
  corner(a.lower, b.upper, -1);
  corner(a.upper, b.lower, -1);
}

Linear in_binary_digits(Program& program, int column) {
  const auto [entry, is_new] = program.digits.try_emplace(column);
  Linear& total = entry->second;
  if (!is_new) return total;
  const Domain domain = program.columns[column];
  const int digits = std::ilogb(derived(domain.upper - domain.lower)) + 1;
  total = domain.lower;
  for (int digit = 0; digit < digits; ++digit) total += std::ldexp(1, digit) * program.add_variable(binary);
  program.require(total == Linear::of(column));
  return total;
}

Linear linearize(Program& program, const Bilinear& expression) {
  Linear result = expression.linear;
  for (const Product& term : expression.products) {
    const auto [entry, is_new] = program.products.try_emplace(std::minmax(term.left, term.right));
    if (is_new) entry->second = exact_product(program, term.left, term.right);
    result.add(entry->second, term.coefficient);
  }
  return result;
}

Linear at_most(Program& program, const Bilinear& expression) {
  const auto is_binary = [&](int column) {
    return program.columns[column].integer && range(program.columns[column]).width() <= 1;
  };
  Bilinear rest = expression.linear;
  for (const Product& term : expression.products) {
    const auto& [left, right, coefficient] = term;
    derived(range(program.columns[left]).width() + range(program.columns[right]).width());
    if (is_binary(left) || is_binary(right)) {
      rest.linear.add(mccormick(program, Linear::of(left), Linear::of(right), coefficient), coefficient);
    } else {
      rest.products.push_back(term);
    }
  }
  return linearize(program, rest);
}

Linear envelop(Program& program, const Bilinear& expression) {
  Linear result = expression.linear;
  for (const Product& term : expression.products) {
    result.add(mccormick(program, Linear::of(term.left), Linear::of(term.right)), term.coefficient);
  }
  return result;
}

Linear add_complementarity(Program& program, const Linear& first, const Linear& second) {
  const Interval a = program.range(first);
  const Interval b = program.range(second);
  if (a.upper <= tolerance::rounding) return 0;
  if (b.upper <= tolerance::rounding) return 1;
  Domain choice = binary;
  if (a.lower > tolerance::solver) {
    choice.lower = 1;
  } else if (b.lower > tolerance::solver) {
    choice.upper = 0;
  }
  const Linear chosen = program.add_variable(choice);
  if (choice.lower == 0) program.require(first <= (choice.upper == 0 ? 0 : derived(a.upper)) * chosen);
  if (choice.upper == 1) program.require(second <= (choice.lower == 1 ? 0 : derived(b.upper)) * (1 - chosen));
  return chosen;
}

Linear add_switch(Program& program, const Linear& expression, double threshold) {
  const Interval reach = program.range(expression);
  if (reach.upper < threshold - tolerance::rounding) return 0;
  const Linear on = program.add_variable(binary);
  if (reach.lower < threshold) program.require(expression >= threshold * on + derived(reach.lower) * (1 - on));
  return on;
}

}  // namespace seawall
