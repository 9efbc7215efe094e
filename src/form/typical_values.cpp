#include "form/typical_values.hpp"

#include <map>
#include <optional>
#include <utility>

#include "form/big_m.hpp"
#include "mip/tolerances.hpp"

namespace seawall {
namespace {

constexpr int none = -1;

using Sizes = std::vector<double>;

// The logarithm of a coefficient, and up to two columns that it multiplies.
struct Entry {
  [[nodiscard]] double at(const Sizes& sizes) const {
    return size + (left == none ? 0 : sizes[left]) + (right == none ? 0 : sizes[right]);
  }
  [[nodiscard]] bool may_be_big() const { return big_from < infinity; }

  double size;
  int left = none;
  int right = none;
  /// If it may only be there to leave the row slack: by how much it must exceed the others to be taken for that.
  double big_from = infinity;
};

using Entries = std::vector<Entry>;

Entries entries_of(const Row& row, const Box& box) {
  constexpr double big_m_from = 10;
  constexpr double no_limit_from = 17;
  const bool may_be_slack = !row.equation && row.body.holds([&](int column) { return !box[column].integer; });
  const auto size = [](double coefficient) { return std::log2(std::abs(coefficient)); };
  Entries entries;
  for (const auto& [column, coefficient] : row.body.linear.terms) {
    const bool switches = may_be_slack && box[column].integer;
    entries.push_back({.size = size(coefficient), .left = column, .big_from = switches ? big_m_from : infinity});
  }
  for (const Product& term : row.body.products) {
    entries.push_back({.size = size(term.coefficient), .left = term.left, .right = term.right});
  }
  if (entries.empty()) return entries;
  // Rounding noise, such as a right-hand side of 1e-17, says nothing about sizes.
  double largest = -infinity;
  for (const Entry& entry : entries) largest = std::max(largest, entry.may_be_big() ? -infinity : entry.size);
  const double own = row.body.linear.constant;
  const double when_on = may_be_slack ? constant_when_on(row.body.linear, box) : own;
  const double constant = std::abs(own) > 1024 * std::abs(when_on) ? when_on : own;
  entries.push_back({.size = size(constant), .big_from = may_be_slack && constant > 0 ? no_limit_from : infinity});
  if (!entries.back().may_be_big()) largest = std::max(largest, entries.back().size);
  std::erase_if(entries, [&](const Entry& entry) { return entry.size < largest + size(tolerance::rounding / 1000); });
  return entries;
}

// The adversary goes to the ends of its ranges, so those are the sizes of u.
std::optional<double> known_size(const Form& form, int column) {
  if (form.box[column].integer) return 0;
  const Interval bounds = range(form.box[column]);
  if (form.stage[column] != Stage::uncertain || !bounds.finite() || bounds.magnitude() == 0) return std::nullopt;
  return std::log2(std::max(bounds.width(), bounds.magnitude() / 1024));
}

Sizes fit(const Form& form, const std::vector<Entries>& rows, Sizes sizes, const Solver& solver) {
  constexpr int most_sweeps = 500;
  double change = infinity;
  for (int sweep = 0; sweep < most_sweeps && change > 1e-3; ++sweep) {
    solver.stop_if_due();
    std::vector<double> excess(sizes.size());
    std::vector<int> count(sizes.size());
    for (const Entries& row : rows) {
      if (row.size() < 2) continue;
      double mean = 0;
      for (const Entry& entry : row) mean += entry.at(sizes) / static_cast<double>(row.size());
      for (const Entry& entry : row) {
        for (const int column : {entry.left, entry.right}) {
          if (column == none) continue;
          excess[column] += entry.at(sizes) - mean;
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

// Returns whether there were any.
bool drop_big_entries(Entries& row, const Sizes& sizes) {
  double usual = -infinity;
  for (const Entry& entry : row) usual = std::max(usual, entry.may_be_big() ? -infinity : entry.at(sizes));
  return std::erase_if(row, [&](const Entry& entry) { return entry.at(sizes) - usual > entry.big_from; }) > 0;
}

// A decision that no row or bound limits, and that only multiplies u in the cost, is a price. It is as large as makes
// its terms like the others there.
Sizes with_prices(const Form& form, const std::vector<Entries>& rows, Sizes sizes) {
  std::vector<bool> is_price(sizes.size());
  for (const int column : form.x) is_price[column] = !range(form.box[column]).finite() && !form.box[column].integer;
  for (const Entries& row : rows) {
    for (const Entry& entry : row.size() > 1 ? row : Entries()) {
      if (entry.left != none) is_price[entry.left] = false;
      if (entry.right != none) is_price[entry.right] = false;
    }
  }
  struct Mean {
    double sum = 0;
    double count = 0;
  };
  std::map<int, Mean> terms;
  for (const Entry& entry : entries_of({.body = form.cost, .equation = true}, form.box)) {
    if (entry.left == none) continue;
    const int price = is_price[entry.left]                           ? entry.left
                      : entry.right != none && is_price[entry.right] ? entry.right
                                                                     : none;
    if (price != none && entry.right == none) continue;
    terms[price].sum += entry.at(sizes);
    ++terms[price].count;
  }
  for (const auto& [price, own] : terms) {
    if (price != none && terms.contains(none))
      sizes[price] += terms.at(none).sum / terms.at(none).count - own.sum / own.count;
  }
  return sizes;
}

}  // namespace

std::vector<double> typical_values(const Form& form, const Solver& solver) {
  std::vector<Entries> rows;
  for (const auto* group : {&form.first_stage, &form.set, &form.recourse}) {
    for (const Row& row : *group) rows.push_back(entries_of(row, form.box));
  }
  Sizes with_all = fit(form, rows, Sizes(form.box.size()), solver);
  // What is big can be told only from a fit that it has had no say in.
  std::vector<Entries> plain = rows;
  for (Entries& row : plain) std::erase_if(row, [](const Entry& entry) { return entry.may_be_big(); });
  const Sizes unswayed = fit(form, plain, with_all, solver);
  bool dropped = false;
  for (Entries& row : rows) dropped |= drop_big_entries(row, unswayed);
  Sizes sizes = dropped ? fit(form, rows, unswayed, solver) : with_all;
  return form.cost.products.empty() ? sizes : with_prices(form, rows, std::move(sizes));
}

}  // namespace seawall
