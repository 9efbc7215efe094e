#include "master/penalties.hpp"

#include "mip/tolerances.hpp"

namespace seawall {

Bilinear SteepPenalties::capped(Bilinear cost, const Form& form, const Binding& binding) {
  if (form.care.largest_cost_unit == infinity) return cost;
  // The terms must also make up for a negative constant, so prices of that size are paid.
  const double objective = std::max(form.care.largest_cost_unit / form.cost_unit, -form.cost.linear.constant);
  const double steepest = 100 * objective;
  for (auto& [column, price] : cost.linear.terms) {
    const Domain& domain = form.box[column];
    if (form.stage[column] != Stage::recourse || domain.integer || (price > 0 ? domain.lower : domain.upper) != 0)
      continue;
    // Scaling has brought a price to the objective's size at most, unless it is steep.
    if (std::abs(price) < 2 * objective || binding[column].terms.empty()) continue;
    price = std::clamp(price, -steepest, steepest);
    columns_.push_back(binding[column].terms.front().column);
  }
  return cost;
}

void SteepPenalties::avoid(const Program& program, Solution& solution, Solver& solver) const {
  const auto is_paid = [&](int column) { return solution.values[column] != 0; };
  if (!solution.solved() || std::ranges::none_of(columns_, is_paid)) return;
  Program unpaid = program.with_integers_at(solution.values);
  for (const int column : columns_) unpaid.columns[column] = {.lower = 0, .upper = 0};
  Solution other = solver.solve(unpaid);
  if (!(other.objective <= solution.objective + 10 * tolerance::margin)) return;
  solution.values = std::move(other.values);
  solution.objective = other.objective;
}

}  // namespace seawall
