#include "form/price_out.hpp"

#include <utility>

#include "form/classify.hpp"
#include "form/scale.hpp"

namespace seawall {
namespace {

// Terms that together are this many times the objective cost it no accuracy that matters.
constexpr double harmless_cancellation = 100;

// The relaxation of the whole model near one scenario.
struct NearScenario {
  NearScenario(const Form& form, const Point& scenario) : binding(form.box.size()) {
    // Where a capacity just meets a demand, either row could carry the price. Room for u leaves it with the demand.
    constexpr double room = 0.01;
    const std::vector<bool> factor = factors_of(form);
    for (const int column : form.u) {
      const double value = (scenario[column] - form.origin[column]) / form.unit[column];
      binding[column] =
          factor[column] ? value : lp.add_variable(Interval{.lower = value - room, .upper = value + room});
    }
    for (const auto* columns : {&form.x, &form.y}) add_variables(lp, form, *columns, binding);
    for (const auto* rows : {&form.first_stage, &form.recourse}) add_rows(lp, *rows, binding);
    lp.minimize(embed(lp, form.cost, binding));
    lp.relax();
  }

  Program lp;
  Binding binding;
};

// Of its largest term, or of a typical one.
double size_at(const Linear& body, const Point& point) {
  double size = std::max(1.0, std::abs(body.constant));
  for (const Term& term : body.terms) size = std::max(size, std::abs(term.coefficient * point[term.column]));
  return size;
}

// Makes the row an equation.
Linear add_slack(Form& form, Row& row) {
  const int column = static_cast<int>(form.box.size());
  form.box.emplace_back();
  form.stage.push_back(Stage::recourse);
  form.origin.push_back(0);
  form.unit.push_back(1);
  form.y.push_back(column);
  row.body.linear -= Linear::of(column);
  row.equation = true;
  return Linear::of(column);
}

// A first-stage row stays as it is, and the recourse gets a copy that defines its slack.
void price_out(Form& form, std::size_t number, double price) {
  const bool is_first_stage = number < form.first_stage.size();
  Row* row = is_first_stage ? &form.first_stage[number] : &form.recourse[number - form.first_stage.size()];
  // With a slack it would tie a y to u, and the model might cease to be static.
  if (is_robust_row(form, *row)) return;
  form.cost.add(row->body, -price);
  if (row->equation) return;
  if (is_first_stage) row = &form.recourse.emplace_back(*row);
  form.cost.linear.add(add_slack(form, *row), price);
}

}  // namespace

void price_out_steep_rows(Form& form, Solver& solver) {
  const Point scenario = std::exchange(form.care.cancelling, {});
  if (scenario.empty()) return;
  // These columns are steep, but not small, so they must keep the units that their rows suggest.
  const double objective = std::exchange(form.care.largest_cost_unit, infinity);
  scale(form, solver);
  form.care.largest_cost_unit = objective;

  auto [lp, binding] = NearScenario(form, scenario);
  const double steepest = cost_sizes(form).upper / form.cost_unit;
  if (steepest == 0) return;
  lp.minimize((1 / steepest) * lp.objective);
  const Solution best = solver.solve(lp);
  if (!best.solved()) return;
  const double harmless = harmless_cancellation * objective / (form.cost_unit * steepest);
  const Point reduced_costs = lp.reduced_costs(best.duals);
  const auto is_steep = [&, each = harmless / static_cast<double>(lp.columns.size())](double price, double size) {
    return std::abs(price) > tolerance::rounding && std::abs(price) * size > each;
  };

  for (std::size_t number = 0; number < lp.rows.size(); ++number) {
    const double price = best.duals[number];
    if (is_steep(price, size_at(lp.rows[number].body, best.values))) price_out(form, number, steepest * price);
  }
  form.cost.compact();

  // The slack of a bound is its column, measured from there.
  Point offsets(form.box.size());
  for (const auto* columns : {&form.x, &form.y}) {
    for (const int column : *columns) {
      if (column >= std::ssize(binding) || binding[column].terms.empty()) continue;
      const int in_lp = binding[column].terms.front().column;
      const double end = lowest_end({.column = column, .coefficient = reduced_costs[in_lp]}, form.box);
      // Rounding alone can point at a bound that is far away.
      const bool is_at_end = std::abs(best.values[in_lp] - end) <= tolerance::margin * std::max(1.0, std::abs(end));
      if (std::isfinite(end) && is_at_end && is_steep(reduced_costs[in_lp], std::abs(end))) offsets[column] = end;
    }
  }
  shift(form, offsets);
}

}  // namespace seawall
