#include "search/recourse.hpp"

#include <utility>

#include "seawall/error.hpp"

namespace seawall {
namespace {

// A program over some of y, at a fixed x and u.
struct Response {
  Response(const Form& form, const Point& point, const std::vector<int>& free) : binding(constants(point)) {
    add_variables(program, form, free, binding);
  }

  void add(const std::vector<Row>& rows, const Linear& slack) {
    for (const Row& row : rows) {
      program.require({.body = embed(program, row.body, binding) + slack, .equation = row.equation});
    }
  }

  Program program;
  Binding binding;
};

}  // namespace

bool Scenario::beats(const Scenario& other, double step) const {
  if (defeats() && other.defeats()) return violation > other.violation * (1 + 1e-3);
  if (other.point.empty()) return true;
  return cost > other.cost + std::max(step, tolerance::rounding * std::max(1.0, std::abs(other.cost)));
}

Scenario Recourse::best_response(const Point& point, double gap) {
  return respond(point, form_->y, gap, tolerance::feasibility);
}

Scenario Recourse::response_with(const Point& point, const Point& response) {
  Point mixed = point;
  for (const int column : form_->integers(form_->y)) mixed[column] = response[column];
  return respond(mixed, form_->continuous(form_->y), 0, 0);
}

// The Lagrangian at the optimal y. The reduced costs do not depend on x or on a continuous u, so that y minimises it
// for all of them.
Bilinear Recourse::piece(Bilinear objective, const std::vector<Row>& rows, const std::vector<double>& duals,
                         const Point& point) const {
  for (std::size_t k = 0; k < std::min(rows.size(), duals.size()); ++k) {
    if (std::abs(duals[k]) > tolerance::rounding / 100) objective.add(rows[k].body, -duals[k]);
  }
  Binding binding = constants(point);
  for (const auto* columns : {&form_->x, &form_->u}) {
    for (const int column : *columns) binding[column] = Linear::of(column);
  }
  return compose(objective, binding);
}

Scenario Recourse::respond(const Point& point, const std::vector<int>& free, double gap, double leeway) {
  const auto cheapest = [&](const std::vector<Row>& rows, double slack, bool doubted) {
    Response response(*form_, point, free);
    response.add(rows, slack);
    response.program.minimize(embed(response.program, form_->cost, response.binding));
    Solution found = solver_->solve(response.program, {.absolute_gap = gap, .doubted = doubted, .basis = &cost_basis_});
    if (!found.solved()) return Scenario{};
    cost_basis_ = std::move(found.basis);
    Scenario scenario{.point = values_of(response.binding, found.values), .cost = found.objective};
    scenario.least_cost = found.bound;
    scenario.piece = piece(Bilinear(form_->cost).add(form_->first_stage_cost(), -1), rows, found.duals, scenario.point);
    return scenario;
  };
  Scenario scenario = cheapest(form_->recourse, 0, false);
  if (!scenario.point.empty()) return scenario;

  const std::vector<Row> sides = inequalities(form_->recourse);
  Response nearest(*form_, point, free);
  const Linear slack = nearest.program.add_variable(Domain{});
  nearest.add(sides, slack);
  nearest.program.minimize(slack);
  Solution miss = solver_->optimum(nearest.program, {.basis = &slack_basis_});
  slack_basis_ = std::move(miss.basis);
  if (miss.objective <= leeway) {
    scenario = cheapest(sides, miss.objective + tolerance::rounding, true);
    if (scenario.point.empty()) throw SolverError("the MIP solver contradicts itself on whether a recourse exists");
    return scenario;
  }
  scenario = {.point = values_of(nearest.binding, miss.values), .cost = infinity, .least_cost = infinity};
  scenario.violation = miss.objective;
  scenario.piece = piece({}, sides, miss.duals, scenario.point);
  return scenario;
}

bool agree(const Point& first, const Point& second, const std::vector<int>& columns) {
  return std::ranges::all_of(columns, [&](int column) {
    return std::abs(first[column] - second[column]) <= tolerance::solver * std::max(1.0, std::abs(first[column]));
  });
}

}  // namespace seawall
