#include "master/aggregation.hpp"

#include "form/classify.hpp"
#include "mip/tolerances.hpp"
#include "mip/turn.hpp"

namespace seawall {
namespace {

struct Supplied {
  int rows = 0;
  /// The last of them, and the coefficient there.
  int row = -1;
  double coefficient = 0;
};

// For each column, the rows in which it does not only take room.
std::vector<Supplied> supplied_rows(const Form& form) {
  std::vector<Supplied> all(form.box.size());
  for (int number = 0; const Row& row : form.recourse) {
    for (const auto& [column, coefficient] : row.body.linear.terms) {
      if (row.equation || coefficient >= 0)
        all[column] = {.rows = all[column].rows + 1, .row = number, .coefficient = coefficient};
    }
    ++number;
  }
  return all;
}

}  // namespace

Aggregation::Aggregation(const Form& form, const Solver& solver) : is_left_out_(form.box.size()) {
  if (form.integers(form.x).empty() || solver.is_small(form.size()) || !solver.uses("aggregation")) return;
  // A stand-in would bring back the steep penalties that the master then caps.
  if (form.care.largest_cost_unit < infinity) return;
  const std::vector<Supplied> supplied = supplied_rows(form);
  const std::vector<bool> factor = factors_of(form);
  Point costs(form.box.size());
  for (const Term& term : form.cost.linear.terms) costs[term.column] += term.coefficient;
  for (const int column : form.continuous(form.y)) {
    if (factor[column] || form.box[column].lower != 0 || costs[column] < 0) continue;
    const auto [rows, row, coefficient] = supplied[column];
    if (rows != 1) continue;
    Supplies& supplies =
        of_rows_.try_emplace(row, Supplies{.all = {}, .sign = coefficient > 0 ? 1.0 : -1.0}).first->second;
    if (supplies.sign * coefficient > 0)
      supplies.all.push_back({.column = column, .unit_cost = costs[column] / std::abs(coefficient)});
  }
  for (auto& [row, supplies] : of_rows_) {
    std::ranges::stable_sort(supplies.all, {}, &Supply::unit_cost);
    const double kept = solver.parameters.master.kept_supplies * std::sqrt(supplies.all.size());
    keep(supplies, static_cast<std::size_t>(std::max(1.0, kept)));
  }
  if (std::ranges::count(is_left_out_, true) > 0) count_use(solver, "aggregation");
}

// A stand-in for a few saves too little.
void Aggregation::keep(Supplies& supplies, std::size_t count) {
  supplies.kept = 3 * count < 2 * supplies.all.size() ? count : supplies.all.size();
  for (std::size_t k = 0; k < supplies.all.size(); ++k) is_left_out_[supplies.all[k].column] = k >= supplies.kept;
}

std::vector<int> Aggregation::kept(std::vector<int> columns) const {
  std::erase_if(columns, [&](int column) -> bool { return is_left_out_[column]; });
  return columns;
}

void Aggregation::add_stand_in(int row, Linear& body, Linear& cost, Program& program,
                               std::vector<StandIn>& stand_ins) const {
  const auto found = of_rows_.find(row);
  if (found == of_rows_.end() || found->second.kept == found->second.all.size()) return;
  const Supplies& supplies = found->second;
  const Linear& amount = stand_ins.emplace_back(row, program.add_variable(Domain{})).amount;
  body.add(amount, supplies.sign);
  cost.add(amount, supplies.all[supplies.kept].unit_cost);
}

bool Aggregation::refine_used(const std::vector<StandIn>& stand_ins, const Point& values) {
  std::set<int> used;
  for (const auto& [row, amount] : stand_ins) {
    if (amount.at(values) > tolerance::solver) used.insert(row);
  }
  for (const int row : used) keep_more(of_rows_.at(row));
  return !used.empty();
}

void Aggregation::refine() {
  for (auto& [row, supplies] : of_rows_) keep_more(supplies);
}

}  // namespace seawall
