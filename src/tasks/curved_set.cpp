#include "tasks/curved_set.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "form/classify.hpp"
#include "form/propagate.hpp"
#include "mip/cones.hpp"
#include "search/separation.hpp"

namespace seawall {
namespace {

// Scaled, and with nothing but the part of the set that is tied to the columns.
Form part_of_set(Form form, const std::vector<int>& columns, const Solver& solver) {
  form.u = tied_to(form, columns, [](int) { return true; });
  const auto is_tied = [&](int column) { return std::ranges::binary_search(form.u, column); };
  std::erase_if(form.set, [&](const Row& row) { return !row.body.holds(is_tied); });
  form.x = form.y = {};
  form.first_stage = form.recourse = {};
  form.cost = {};
  propagate(form.box, form.set, form.u);
  scale(form, solver);
  return form;
}

bool has_member(const Form& form, Solver& solver) {
  const UncertaintySet set(form);
  return !Separation(set, Point(form.box.size()), solver).member().empty();
}

}  // namespace

CurvedSet::CurvedSet(const ModelData& model, Solver& solver)
    : model_(&model), solver_(&solver), form_(standard_form(model)) {
  for (const Ball& ball : form_.balls) ball.each_column([&](int column) { columns_.push_back(column); });
  form_ = part_of_set(std::move(form_), columns_, solver);
  if (!has_member(form_, solver)) refuse("have no scenario in common, so the set is empty; loosen one of them");
}

void CurvedSet::refuse(const std::string& fault) const {
  std::set<int> sources;
  for (const Ball& ball : form_.balls) sources.insert(ball.source);
  for (const Row& row : form_.set) sources.insert(row.source);
  constexpr std::size_t most = 6;
  std::vector<std::string> names;
  for (const int source : sources) {
    if (names.size() <= most) names.push_back(names.size() < most ? model_->rows[source].name : "others");
  }
  model_->refuse(model_->rows[form_.balls.front().source].line,
                 fmt::format("the set's rows {} and the bounds of their variables {}", fmt::join(names, ", "), fault));
}

bool CurvedSet::has_member_in(const ModelData& variant) const {
  return has_member(part_of_set(standard_form(variant), columns_, *solver_), *solver_);
}

Values CurvedSet::nearest(Values scenario) const {
  auto [program, binding] = Subproblem(form_, {&form_.u}, {&form_.set});
  Cones cones;
  for (const Ball& ball : form_.balls) {
    std::vector<Linear> axes;
    for (const Bilinear& axis : ball.axes) axes.push_back(compose(axis.linear, binding));
    cones.add(program, axes, compose(ball.radius.linear, binding));
  }
  const Units units(*model_, form_);
  const Point target = units.point_of({&scenario});
  // The largest move, and then their sum. That keeps the direction of the scenario, and what need not move.
  const Linear largest = program.add_variable(Domain{});
  Linear distance = static_cast<double>(form_.u.size()) * largest;
  for (const int column : form_.u) {
    if (!scenario.contains(model_->name(column))) continue;
    const Linear away = program.add_variable(Domain{});
    program.require(away >= binding[column] - target[column]);
    program.require(away >= target[column] - binding[column]);
    program.require(away <= largest);
    distance += away;
  }
  program.minimize(distance);
  const Solution best = cones.solve(program, *solver_);
  if (!best.solved()) throw SolverError("the MIP solver finds no scenario in a set that has one");
  const Values moved = units.values_at(values_of(binding, best.values), Stage::uncertain);
  for (const int column : form_.u) scenario.set(model_->name(column), moved.at(model_->name(column)));
  return scenario;
}

}  // namespace seawall
