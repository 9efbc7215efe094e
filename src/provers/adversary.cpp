#include "provers/adversary.hpp"

#include <utility>

#include "form/classify.hpp"
#include "form/presolve.hpp"
#include "mip/effort.hpp"
#include "mip/turn.hpp"
#include "provers/inner_loop.hpp"
#include "search/correction.hpp"
#include "search/separation.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

bool has_member(const Form& at_x, Solver& solver) {
  const Program program = Subproblem(at_x, {&at_x.u}, {&at_x.set}).program;
  return solver.solve(program).solved() || solver.solve(program, {.doubted = true}).solved();
}

// A decision on the edge of A1 may miss it by rounding. A larger set can only overstate the worst case.
bool has_member_within_tolerance(Form& at_x, Solver& solver) {
  if (has_member(at_x, solver)) return true;
  at_x.set = inequalities(at_x.set);
  for (Row& row : at_x.set) row.body.linear.constant += tolerance::feasibility;
  return has_member(at_x, solver);
}

// A robust row that holds needs no prover, and often takes many u with it. Returns the bodies of the others.
std::vector<Bilinear> drop_robust_rows_that_hold(Form& at_x, Solver& solver) {
  if (std::ranges::none_of(at_x.recourse, [&](const Row& row) { return is_robust_row(at_x, row); })) return {};
  const UncertaintySet set(at_x);
  const Separation separation(set, Point(at_x.box.size()), solver);
  std::vector<Bilinear> broken;
  std::erase_if(at_x.recourse, [&](const Row& row) {
    if (!is_robust_row(at_x, row)) return false;
    const std::size_t before = broken.size();
    for (const Row& side : inequalities({row})) {
      const std::optional<Tightest> found = separation.tightest(side.body);
      if (!found || found->is_violated()) broken.push_back(side.body);
    }
    return broken.size() == before;
  });
  return broken;
}

}  // namespace

std::unique_ptr<Adversary> Adversary::against(const Form& form, const Point& decision, double accuracy, double budget,
                                              Memory& memory, Solver& solver, const Point& suspect) {
  Form at_x = fixed(form, form.x, decision);
  if (!has_member_within_tolerance(at_x, solver)) return nullptr;
  const std::vector<Bilinear> broken = drop_robust_rows_that_hold(at_x, solver);
  Form reduced = at_x;
  if (const Turn turn{solver, "set_presolve"}) presolve(reduced, solver);
  solver.charge(effort_of_copying(form.size()));
  // Substitutions can magnify that rounding until the set looks empty.
  if (has_member(reduced, solver)) at_x = std::move(reduced);
  auto adversary = std::make_unique<Adversary>(form, std::move(at_x), accuracy, memory, solver);
  const double end = solver.effort() + budget;
  if (!broken.empty()) adversary->search.climb(-1 * broken.front());
  if (!suspect.empty()) {
    adversary->search.visit(adversary->search.nearest_corner(suspect));
    return adversary;
  }
  adversary->local_search.start(budget);
  if (!adversary->is_small() && adversary->local_search.can_afford(budget))
    adversary->local_search.go_on(end - solver.effort());
  return adversary;
}

Adversary::Adversary(const Form& form, Form presolved, double wanted_accuracy, Memory& memory, Solver& solver)
    : accuracy(wanted_accuracy),
      at_x(std::move(presolved)),
      search(form, at_x, solver, accuracy / 4),
      local_search(search, memory.pool),
      proof(search, local_search, memory),
      memory_(&memory) {
  search.recourse().budget = memory.response_budget;
}

// The point may come from another variant of the form, whose presolve has left other u.
void Adversary::revisit(const Point& known) {
  if (agree(known, worst().point, search.form().x) && is_in_box(at_x, at_x.u, known) && is_in_set(at_x, known))
    search.visit(known);
}

bool Adversary::prove(double budget, double refuted_above, double enough) {
  return proof.work({.accuracy = accuracy, .enough = enough, .refuted_above = refuted_above}, budget);
}

bool Adversary::is_small() const {
  return search.solver().is_small(tuning::proof::level_problem_growth *
                                  (at_x.u.size() + at_x.y.size() + at_x.set.size() + at_x.recourse.size()));
}

void Adversary::sharpen() {
  if (is_small() && proof.settles({.accuracy = accuracy}))
    proof.work({.refuted_above = proof.guarantee()}, tuning::proof::sharpening);
}

std::optional<Cut> Adversary::deep_cut(double level, double budget) {
  if (worst().defeats()) return std::nullopt;
  Responses responses(at_x);
  Point scenario = ask_level(search, responses, level, search.solver().effort() + budget).exceeding;
  if (scenario.empty()) return std::nullopt;
  return Cut{.point = std::move(scenario)};
}

Cut Adversary::cut(bool parametric, double estimate) {
  if (!parametric) return {.point = worst().point};
  // A cut that aims a little below the worst case is harder to slip past.
  const double excess = worst().defeats() ? 0 : worst().cost - estimate;
  return correct(form_for_cuts(search.form()), worst(), std::max(accuracy / 4, excess / 1000), search.recourse(),
                 search.solver())
      .cut;
}

}  // namespace seawall
