#include "provers/inner_loop.hpp"

#include "form/classify.hpp"
#include "search/correction.hpp"

namespace seawall {
namespace {

// The level problem nears a supremum only by a fraction at a time; a cut's own LP goes straight there.
void approach_supremum(Search& search, double accuracy) {
  const Form& at_x = search.at_x();
  if (!worst_case_may_be_no_vertex(at_x) || !at_x.holds(at_x.recourse, Stage::uncertain)) return;
  for (Scenario start; !search.worst().defeats() && search.worst().beats(start, accuracy);) {
    start = search.worst();
    const Point mildest = correct(search.form(), start, accuracy / 4, search.recourse(), search.solver()).mildest;
    if (!mildest.empty()) search.visit(mildest);
  }
}

}  // namespace

LevelVerdict ask_level(Search& search, Responses& responses, double level, double end) {
  Solver& solver = search.solver();
  responses.add(search.worst().point);
  while (true) {
    const LevelProblem problem(search.at_x(), responses, level);
    if (solver.effort() + problem.least_effort() > end) return {.out_of_budget = true};
    const LevelAnswer answer = problem.solve(solver, end - solver.effort());
    if (answer.scenario.empty()) return {.holds = !answer.stopped, .out_of_budget = answer.stopped};
    // Even a slack within the tolerance is put to the true recourse: a steep cost can hide behind it.
    const Scenario scenario = search.visit(answer.scenario);
    if (scenario.defeats() || scenario.cost > level + tolerance::rounding * std::max(1.0, std::abs(level))) {
      responses.add(scenario.point);
      return {.exceeding = scenario.point};
    }
    if (!answer.stopped && answer.slack_bound <= tolerance::feasibility) return {.holds = true};
    const bool is_new = responses.add(scenario.point);
    if (answer.stopped || (is_new && solver.effort() > end)) return {.out_of_budget = true};
    if (!is_new) return {.holds = answer.slack_bound <= tolerance::margin};
  }
}

Finding raise_level(Search& search, const Goal& goal, const std::function<LevelVerdict(double level)>& ask) {
  while (!goal.is_refuted_by(search.worst())) {
    const double reached = search.worst().cost;
    const double level = goal.level(search.worst());
    const LevelVerdict verdict = ask(level);
    if (verdict.holds) return {.guarantee = level, .needs = infinity};
    if (verdict.out_of_budget) return {};
    if (search.worst().cost <= reached) return {.needs = infinity};
    approach_supremum(search, goal.accuracy);
  }
  return {};
}

}  // namespace seawall
