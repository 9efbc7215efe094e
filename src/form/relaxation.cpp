#include "form/relaxation.hpp"

#include <iterator>

#include "form/classify.hpp"
#include "form/propagate.hpp"
#include "mip/gadgets.hpp"

namespace seawall {
namespace {

struct Relaxation {
  Program program;
  Binding binding;
  Linear cost;
};

// A bound on u must come from the set alone: a scenario does not go away because the recourse fails in it.
Relaxation relax(const Form& form, bool with_recourse) {
  Relaxation relaxed{.program = {}, .binding = Binding(form.box.size()), .cost = {}};
  Program& program = relaxed.program;
  for (const auto* columns : {&form.x, &form.u, &form.y}) add_variables(program, form, *columns, relaxed.binding);
  for (const auto* rows : {&form.first_stage, &form.set, &form.recourse}) {
    if (rows == &form.recourse && !with_recourse) continue;
    for (const Row& row : *rows) {
      program.require({.body = envelop(program, compose(row.body, relaxed.binding)), .equation = row.equation});
    }
  }
  relaxed.cost = envelop(program, compose(form.cost, relaxed.binding));
  program.relax();
  return relaxed;
}

// To a round number just above, which absorbs the LP's error.
double round_up(double value, bool integer) {
  if (integer) return std::floor(value + 1e-3);
  if (std::abs(value) <= tolerance::rounding) return 0;
  const double step = std::ldexp(1, std::ilogb(value) - 4);
  return step * std::ceil(value / step - tolerance::rounding);
}

// A big-M this large would defeat the integrality tolerance, so a smaller one is worth an LP.
bool loose(double bound) { return std::abs(bound) > 1e3; }

bool bound_by_lp(Form& form, const std::vector<int>& columns, Solver& solver, bool with_recourse, double ceiling,
                 double end = infinity) {
  if (solver.effort() >= end) return true;
  if (std::ranges::none_of(columns, [&](int column) { return loose(range(form.box[column]).magnitude()); }))
    return true;
  Relaxation relaxed = relax(form, with_recourse);
  if (with_recourse && std::isfinite(ceiling)) relaxed.program.require(relaxed.cost <= ceiling);
  for (const int column : columns) {
    Domain& domain = form.box[column];
    for (const double sign : {-1.0, 1.0}) {
      double& bound = sign > 0 ? domain.upper : domain.lower;
      if (!loose(bound) || solver.effort() >= end) continue;
      relaxed.program.maximize(sign * relaxed.binding[column]);
      const Solution extreme = solver.solve(relaxed.program, {.decisive = true});
      if (extreme.outcome == Outcome::infeasible) return false;
      if (!extreme.solved()) continue;
      const double other = sign * (sign > 0 ? domain.lower : domain.upper);
      bound = sign * std::max(other, std::min(sign * bound, round_up(-extreme.bound, domain.integer)));
    }
  }
  return true;
}

}  // namespace

bool derive_bounds(Form& form, Solver& solver, double ceiling) {
  std::vector<int> needed = columns_that_need_bounds(form);
  std::vector<int> tightened = needed;
  std::erase_if(tightened, [&](int column) { return form.stage[column] == Stage::recourse; });
  tightened.insert(tightened.end(), form.u.begin(), form.u.end());
  // A fixed set does without these bounds, but with them it can have parametric cuts.
  if (!set_depends_on_decision(form) && worst_case_may_be_no_vertex(form))
    std::ranges::copy(unbounded(form, form.x), std::back_inserter(tightened));
  std::vector<Row> rows = form.first_stage;
  rows.insert(rows.end(), form.set.begin(), form.set.end());
  // Against a fixed set, the bounds of a y only help the last of the provers, which can do without them.
  std::vector<int> optional;
  if (form.may_spare_bounds && !set_depends_on_decision(form) && !worst_case_may_be_no_vertex(form))
    optional.swap(needed);
  const double end = solver.effort() + solver.parameters.optional_bounds;
  // Twice, since bounds on one factor of a product tighten the envelope that bounds the other.
  for (int round = 0; round < 2; ++round) {
    propagate_without_slivers(form.box, rows, tightened);
    if (!bound_by_lp(form, needed, solver, true, ceiling)) return false;
    if (!bound_by_lp(form, optional, solver, true, ceiling, end)) return false;
    propagate_without_slivers(form.box, rows, tightened);
    if (!bound_by_lp(form, form.u, solver, false, infinity)) return false;
  }
  return true;
}

std::vector<int> unbounded(const Form& form, const std::vector<int>& columns) {
  std::vector<int> chosen = columns;
  std::erase_if(chosen, [&](int column) { return range(form.box[column]).finite(); });
  return chosen;
}

std::optional<int> endless_gain(const Form& form, Solver& solver) {
  // The direction leaves alone whatever touches the scenario, so it serves all scenarios alike.
  std::vector<bool> still = factors_of(form);
  for (const Row& row : form.set) row.body.differentiate([&](int column, const Linear&) { still[column] = true; });
  Form held = form;
  for (std::size_t column = 0; column < still.size(); ++column) {
    if (still[column] || form.stage[column] == Stage::uncertain) held.box[column] = {.lower = 0, .upper = 0};
  }
  return relaxation_falls_along(held, solver);
}

std::optional<int> relaxation_falls_along(const Form& form, Solver& solver) {
  auto [program, binding, cost] = relax(form, true);
  program.minimize(cost);
  return falls_along(form, program, binding, solver);
}

std::optional<int> falls_along(const Form& form, const Program& program, const Binding& binding, Solver& solver) {
  const Solution ray = solver.optimum(program.rays());
  if (ray.objective >= -tolerance::feasibility) return std::nullopt;
  const auto step = [&](int column) { return binding[column].at(ray.values) - binding[column].constant; };
  // A decision that moves is what the user can bound; failing that, name what gains most.
  std::vector<int> moving = form.x;
  std::erase_if(moving, [&](int column) { return std::abs(step(column)) <= tolerance::feasibility; });
  if (moving.empty()) moving = form.y;
  if (moving.empty()) moving = form.u;
  return std::ranges::min(moving, {}, [&](int column) { return form.cost.linear.coefficient(column) * step(column); });
}

bool relaxation_is_feasible(const Form& form, Solver& solver) {
  return solver.solve(relax(form, true).program, {.decisive = true}).solved();
}

}  // namespace seawall
