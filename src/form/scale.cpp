#include "form/scale.hpp"

#include <optional>
#include <utility>

#include "mip/tolerances.hpp"

namespace seawall {
namespace {

constexpr int none = -1;

// The logarithm of a coefficient, and up to two columns that it multiplies.
struct Entry {
  double size;
  int left = none;
  int right = none;
};

std::vector<Entry> entries_of(const Bilinear& body) {
  std::vector<Entry> entries;
  const auto size = [](double coefficient) { return std::log2(std::abs(coefficient)); };
  for (const Term& term : body.linear.terms) entries.push_back({.size = size(term.coefficient), .left = term.column});
  for (const Product& term : body.products) {
    entries.push_back({.size = size(term.coefficient), .left = term.left, .right = term.right});
  }
  if (entries.empty()) return entries;
  entries.push_back({.size = size(body.linear.constant)});
  // Rounding noise, such as a right-hand side of 1e-17, says nothing about sizes.
  const double floor = std::ranges::max(entries, {}, &Entry::size).size + size(tolerance::rounding / 1000);
  std::erase_if(entries, [&](const Entry& entry) { return entry.size < floor; });
  return entries;
}

// The adversary goes to the ends of its ranges, so those are the sizes of u.
std::optional<double> known_size(const Form& form, int column) {
  if (form.box[column].integer) return 0;
  const Interval bounds = range(form.box[column]);
  if (form.stage[column] != Stage::uncertain || !bounds.finite() || bounds.magnitude() == 0) return std::nullopt;
  return std::log2(std::max(bounds.width(), bounds.magnitude() / 1024));
}

// The logarithm of each column's typical value: a least-squares fit that makes the terms of each row alike in size.
std::vector<double> fit_sizes(const Form& form, const Solver& solver) {
  std::vector<std::vector<Entry>> rows;
  for (const auto* group : {&form.first_stage, &form.set, &form.recourse}) {
    for (const Row& row : *group) rows.push_back(entries_of(row.body));
  }
  std::vector<double> sizes(form.box.size());
  const auto total = [&](const Entry& entry) {
    return entry.size + (entry.left == none ? 0 : sizes[entry.left]) + (entry.right == none ? 0 : sizes[entry.right]);
  };
  constexpr int most_sweeps = 500;
  double change = infinity;
  for (int sweep = 0; sweep < most_sweeps && change > 1e-3; ++sweep) {
    solver.stop_if_due();
    std::vector<double> excess(sizes.size());
    std::vector<int> count(sizes.size());
    for (const std::vector<Entry>& row : rows) {
      if (row.size() < 2) continue;
      double mean = 0;
      for (const Entry& entry : row) mean += total(entry) / static_cast<double>(row.size());
      for (const Entry& entry : row) {
        for (const int column : {entry.left, entry.right}) {
          if (column == none) continue;
          excess[column] += total(entry) - mean;
          ++count[column];
        }
      }
    }
    change = 0;
    for (int column = 0; std::cmp_less(column, sizes.size()); ++column) {
      const double fitted = sizes[column] - excess[column] / std::max(count[column], 1);
      const double largest = range(form.box[column]).magnitude();
      double size = known_size(form, column).value_or(std::min(fitted, std::log2(largest)));
      // A range that is all but a point is rounding, not a size.
      if (!form.box[column].integer) size = std::max(size, count[column] > 0 && largest > 0 ? fitted - 10 : size);
      // Nor is a bound far beyond all that the rows suggest.
      if (!form.box[column].integer && count[column] > 0) size = std::min(size, fitted + 10);
      if (largest == 0) size = 0;
      change = std::max(change, std::abs(size - sizes[column]));
      sizes[column] = size;
    }
  }
  return sizes;
}

// Divides by the power of two midway between the largest and the smallest coefficient, and returns it.
double normalize(Bilinear& body) {
  std::vector<double> sizes;
  for (const Term& term : body.linear.terms) sizes.push_back(std::abs(term.coefficient));
  for (const Product& term : body.products) sizes.push_back(std::abs(term.coefficient));
  if (sizes.empty()) return 1;
  const double largest = std::ranges::max(sizes);
  std::erase_if(sizes, [&](double size) { return size < tolerance::rounding * largest; });
  const double divisor = std::exp2(std::round((std::log2(largest) + std::log2(std::ranges::min(sizes))) / 2));
  body = (1 / divisor) * body;
  return divisor;
}

}  // namespace

void scale(Form& form, const Solver& solver) {
  const std::vector<double> sizes = fit_sizes(form, solver);
  Binding old_in_new = identity(form.box.size());
  for (const auto* columns : {&form.x, &form.u, &form.y}) {
    for (const int column : *columns) {
      const double factor = std::exp2(std::round(sizes[column]));
      old_in_new[column] = factor * old_in_new[column];
      form.unit[column] *= factor;
      form.box[column].lower /= factor;
      form.box[column].upper /= factor;
    }
  }
  for (Definition& definition : form.definitions) definition.value = compose(definition.value, old_in_new);
  form.each_body([&](Bilinear& body) { body = compose(body, old_in_new); });
  for (auto* rows : {&form.first_stage, &form.set, &form.recourse}) {
    for (Row& row : *rows) normalize(row.body);
  }
  form.cost_offset += form.cost_unit * std::exchange(form.cost.linear.constant, 0);
  form.cost_unit *= normalize(form.cost);
}

}  // namespace seawall
