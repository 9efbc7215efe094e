#include "form/scale.hpp"

#include "form/big_m.hpp"
#include "form/typical_values.hpp"
#include "mip/tolerances.hpp"

namespace seawall {
namespace {

double power_of_two_near(double value) { return std::exp2(std::round(std::log2(value))); }

// In a demand of 100,000 plus or minus 1, it is the 1 that the tolerances must be small beside.
void shift_far_ranges(Form& form) {
  constexpr double far = 16;
  Point offsets;
  for (const Domain& domain : form.box) {
    const double nearest = std::clamp(0.0, domain.lower, domain.upper);
    const double width = range(domain).width();
    offsets.push_back(std::abs(nearest) > far * width && width > 1e-12 * std::abs(nearest) ? nearest : 0);
  }
  shift(form, offsets);
}

// Once the objective's size is known, a column with a steep cost is known to stay small. In the units that its rows
// suggest, a value that is below its bound by the tolerance would earn more than the gap.
void shrink_steep_columns(const Form& form, std::vector<double>& factors) {
  constexpr double most = 8192;
  for (const auto& [column, price] : form.cost.linear.terms) {
    if (form.box[column].integer || form.stage[column] == Stage::uncertain) continue;
    const double affordable = form.care.largest_cost_unit / (form.cost_unit * std::abs(price));
    factors[column] = power_of_two_near(std::clamp(affordable, factors[column] / most, factors[column]));
  }
}

std::vector<double> coefficients_of(const Bilinear& body) {
  std::vector<double> sizes;
  for (const Term& term : body.linear.terms) sizes.push_back(std::abs(term.coefficient));
  for (const Product& term : body.products) sizes.push_back(std::abs(term.coefficient));
  return sizes;
}

// Midway between the largest and the smallest, but so that the MIP solver sees all that are more than noise.
double middle_of(const std::vector<double>& sizes) {
  if (sizes.empty()) return 1;
  const double largest = std::ranges::max(sizes);
  const auto least_from = [&](double floor) {
    return std::ranges::min(sizes, {}, [&](double size) { return size < floor * largest ? infinity : size; });
  };
  return std::min(std::sqrt(largest) * std::sqrt(least_from(tolerance::rounding)),
                  least_from(1e-13) / tolerance::solver);
}

// A big-M must not widen the tolerance of its row.
double divisor_of(const Row& row, const Box& box) {
  const double usual = middle_of(coefficients_of(row.body));
  Bilinear rest = row.body;
  std::erase_if(rest.linear.terms, [&](const Term& term) { return box[term.column].integer; });
  const std::vector<double> sizes = coefficients_of(rest);
  if (row.equation || sizes.empty()) return usual;
  const double when_on = std::max(std::ranges::max(sizes), -constant_when_on(row.body.linear, box));
  constexpr double finest_unit = 1e-3;
  return std::min(usual, std::max(32 * when_on, finest_unit / row.unit));
}

void normalize(Row& row, const Form& form) {
  double divisor = divisor_of(row, form.box);
  const double with_care = divisor / std::pow(128, form.care.level);
  divisor = power_of_two_near(std::min(divisor, std::max(with_care, 1 / row.unit)));
  row.body = (1 / divisor) * row.body;
  row.unit *= divisor;
}

}  // namespace

void change_units(Form& form, const Point& offsets, const std::vector<double>& factors) {
  Binding old_in_new = identity(form.box.size());
  for (const auto* columns : {&form.x, &form.u, &form.y}) {
    for (const int column : *columns) {
      const double offset = offsets[column];
      const double factor = factors[column];
      old_in_new[column] = offset + factor * old_in_new[column];
      form.origin[column] += form.unit[column] * offset;
      form.unit[column] *= factor;
      form.box[column].lower = (form.box[column].lower - offset) / factor;
      form.box[column].upper = (form.box[column].upper - offset) / factor;
    }
  }
  for (Definition& definition : form.definitions) definition.value = compose(definition.value, old_in_new);
  form.each_body([&](Bilinear& body) { body = compose(body, old_in_new); });
}

void shift(Form& form, const Point& offsets) {
  if (std::ranges::any_of(offsets, [](double offset) { return offset != 0; })) {
    change_units(form, offsets, std::vector<double>(offsets.size(), 1));
  }
}

void scale(Form& form, const Solver& solver) {
  shift_far_ranges(form);
  std::vector<double> factors = typical_values(form, solver);
  for (double& factor : factors) factor = std::exp2(std::round(factor));
  shrink_steep_columns(form, factors);
  change_units(form, Point(factors.size()), factors);
  for (auto* rows : {&form.first_stage, &form.set, &form.recourse}) {
    for (Row& row : *rows) normalize(row, form);
  }
  const double divisor =
      power_of_two_near(std::min(middle_of(coefficients_of(form.cost)), form.care.largest_cost_unit / form.cost_unit));
  form.cost = (1 / divisor) * form.cost;
  form.cost_unit *= divisor;
}

double typical_gains(const Form& form) {
  const auto typical = [&](int column) {
    return Interval{.lower = std::clamp(form.box[column].lower, -1.0, 0.0),
                    .upper = std::clamp(form.box[column].upper, 0.0, 1.0)};
  };
  const auto gain = [](double price, Interval values) { return -price * (price > 0 ? values.lower : values.upper); };
  double sum = 0;
  for (const auto& [column, price] : form.cost.linear.terms) sum += gain(price, typical(column));
  for (const auto& [left, right, price] : form.cost.products) sum += gain(price, typical(left) * typical(right));
  return form.cost_unit * sum;
}

Interval cost_sizes(const Form& form) {
  const std::vector<double> sizes = coefficients_of(form.cost);
  if (sizes.empty()) return {.lower = infinity};
  const auto [least, most] = std::ranges::minmax(sizes);
  return {.lower = form.cost_unit * least, .upper = form.cost_unit * most};
}

}  // namespace seawall
