#include "methods/textbook/subproblems.hpp"

#include <fmt/format.h>

#include <utility>

#include "form/classify.hpp"
#include "methods/textbook/kkt.hpp"
#include "seawall/error.hpp"

namespace seawall::textbook {
namespace {

// Adds a column for each row even where they share one, so that the points of all such forms have one length.
Form with_slacks(Form form, double price, bool shared) {
  form.recourse = inequalities(form.recourse);
  const int first = static_cast<int>(form.box.size());
  for (Row& row : form.recourse) {
    const int own = static_cast<int>(form.box.size());
    form.box.emplace_back();
    form.stage.push_back(Stage::recourse);
    row.body.linear += Linear::of(shared ? first : own);
    if (shared && own != first) continue;
    form.y.push_back(own);
    form.cost.linear.add(Linear::of(own), price);
  }
  return form;
}

Form without_cost(Form form) {
  form.cost = {};
  return form;
}

bool is_listed(const Form& form, const std::vector<Point>& responses, const Point& response) {
  return std::ranges::any_of(responses, [&](const Point& old) { return agree(old, response, form.integers(form.y)); });
}

}  // namespace

Subproblems::Subproblems(const Form& form, double big_m, Solver& solver)
    : form_(&form),
      big_m_(big_m),
      solver_(&solver),
      violation_(with_slacks(without_cost(form), 1, has_integer_recourse(form))),
      penalized_(has_integer_recourse(form) ? with_slacks(form, big_m, false) : form) {}

std::optional<WorstCase> Subproblems::solve(Point decision, double accuracy) {
  decision.resize(violation_.box.size());
  Program set;
  Binding binding = constants(decision);
  add_variables(set, *form_, form_->u, binding);
  add_rows(set, form_->set, binding);
  const Solution member = solver_->solve(set, {.decisive = true});
  if (!member.solved()) return std::nullopt;
  const Point start = values_of(binding, member.values);
  if (std::optional<Cut> cut = feasibility(start)) return WorstCase{.cut = std::move(*cut)};
  return optimality(start, accuracy);
}

// SP1, SP2, IMP_f or IMP_o, by the form that it is given. An LP recourse has one response, with no integers.
Subproblems::Maximum Subproblems::inner_master(const Form& form, const std::vector<Point>& responses, double accuracy) {
  Program program;
  Binding binding = constants(responses.front());
  add_variables(program, form, form.u, binding);
  add_rows(program, form.set, binding);
  const Linear eta = program.add_variable(free_domain);
  for (const Point& response : responses) {
    for (const int column : form.integers(form.y)) binding[column] = response[column];
    std::vector<Linear> variables;
    for (const int column : form.continuous(form.y)) {
      variables.push_back(binding[column] = program.add_variable(form.box[column]));
    }
    std::vector<Bilinear> rows;
    for (const Row& row : inequalities(form.recourse)) rows.push_back(compose(row.body, binding));
    add_kkt(program, variables, compose(form.cost, binding), rows, big_m_);
    program.require(eta <= embed(program, form.cost, binding));
  }
  program.maximize(eta);
  const Solution best = solver_->solve(program, {.absolute_gap = accuracy, .heuristics = true, .untuned = true});
  if (!best.solved()) {
    throw InputError(fmt::format(
        "M = {:g} is too small: with it, a subproblem has no solution; raise it, or use the exact method", big_m_));
  }
  return {.bound = -best.bound, .scenario = values_of(binding, best.values)};
}

// SP1 and SP3, or ISF. The duals of the least violation are a ray of the recourse's dual.
std::optional<Cut> Subproblems::feasibility(const Point& start) {
  Recourse isp(violation_, *solver_);
  std::vector<Point> responses{isp.best_response(start).point};
  while (true) {
    const Maximum imp = inner_master(violation_, responses, tolerance::margin);
    if (imp.bound <= tolerance::margin) return std::nullopt;
    const Scenario scenario = isp.best_response(imp.scenario);
    if (scenario.cost > tolerance::margin)
      return correct(violation_, violation_, scenario.point, responses, tolerance::margin);
    if (is_listed(*form_, responses, scenario.point)) return std::nullopt;
    responses.push_back(scenario.point);
  }
}

// SP2, or ISO.
WorstCase Subproblems::optimality(const Point& start, double accuracy) {
  Recourse isp(*form_, *solver_);
  Scenario worst = isp.best_response(start);
  std::vector<Point> responses{worst.point};
  double upper = infinity;
  while (!worst.defeats()) {
    const Maximum imp = inner_master(penalized_, responses, accuracy / 2);
    upper = std::min(upper, imp.bound);
    const Scenario scenario = isp.best_response(imp.scenario);
    if (scenario.cost >= worst.cost) worst = scenario;
    if (upper - worst.cost <= accuracy || is_listed(*form_, responses, scenario.point)) break;
    responses.push_back(scenario.point);
  }
  if (worst.defeats()) return {.cut = correct(violation_, violation_, worst.point, responses, tolerance::feasibility)};
  return {.guarantee = std::max(upper, worst.cost),
          .cut = correct(penalized_, *form_, worst.point, responses, worst.cost - accuracy)};
}

// Phase II. Each new dual is taken at the worst case, or the same pair could return for ever.
Cut Subproblems::correct(const Form& soft, const Form& hard, const Point& worst, std::vector<Point> responses,
                         double enough) {
  Cut cut{.point = worst};
  if (!set_depends_on_decision(*form_)) return cut;
  Recourse recourse(soft, *solver_);
  std::vector<Bilinear>& pieces = cut.goal.emplace_back().pieces;
  while (true) {
    while (pieces.size() < responses.size())
      pieces.push_back(recourse.response_with(worst, responses[pieces.size()]).piece);
    if (!has_integer_recourse(*form_)) return cut;
    // At a fixed x, OU is the set of points that attain the LP's optimum.
    GoalProgram icp(hard, cut);
    icp.program.require(icp.minima.front() >= -solver_->optimum(icp.program).objective);
    add_variables(icp.program, hard, hard.y, icp.binding);
    add_rows(icp.program, hard.recourse, icp.binding);
    icp.program.minimize(embed(icp.program, hard.cost, icp.binding));
    const Solution mildest = solver_->solve(icp.program);
    if (mildest.objective >= enough) return cut;
    const Point response = values_of(icp.binding, mildest.values);
    if (is_listed(*form_, responses, response)) return cut;
    responses.push_back(response);
  }
}

}  // namespace seawall::textbook
