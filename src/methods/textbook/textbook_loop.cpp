#include "methods/textbook/textbook_loop.hpp"

#include <fmt/format.h>

#include "form/classify.hpp"
#include "form/prepare.hpp"
#include "methods/ccg/shares.hpp"
#include "methods/textbook/master_problem.hpp"
#include "methods/textbook/subproblems.hpp"
#include "model/model_data.hpp"

namespace seawall {
namespace {

Form unscaled_form(const ModelData& model, const Form& bounded) {
  Form form = standard_form(model);
  remove_fixed(form);
  const auto lend_bounds = [&](int column) {
    form.box[column].lower = bounded.unit[column] * bounded.box[column].lower;
    form.box[column].upper = bounded.unit[column] * bounded.box[column].upper;
    if (range(form.box[column]).finite() || !set_depends_on_decision(form)) return;
    refuse_unbounded(model, column, "the textbook method needs bounds on both factors of a product");
  };
  form.each_body([&](const Bilinear& body) {
    for (const Product& term : body.products) {
      lend_bounds(term.left);
      lend_bounds(term.right);
    }
  });
  return form;
}

Solution solve_master(const Program& program, Ledger& ledger, Solver& solver) {
  ledger.enter(Phase::master);
  try {
    return solver.solve(program, {.relative_gap = share::master * ledger.options().gap, .heuristics = true});
  } catch (const Stopped& stopped) {
    ledger.raise_bound(std::min(stopped.partial->bound, ledger.upper()));
    throw;
  }
}

}  // namespace

Status solve_by_textbook(const ModelData& model, const Form& bounded, Ledger& ledger, Solver& solver) {
  const double big_m = ledger.options().big_m;
  ledger.assume(fmt::format("M = {:g} is large enough for every multiplier, slack and penalty", big_m));
  const Form form = unscaled_form(model, bounded);
  ledger.use_units(form);
  textbook::MasterProblem master(form, big_m);
  textbook::Subproblems subproblems(form, big_m, solver);
  std::vector<Point> decisions;
  Lessons lessons = ledger.lessons();
  for (const Cut& cut : lessons.cuts) {
    master.add_cutting_set(cut);
    decisions.push_back(cut.point);
  }
  if (lessons.witness) master.require_a_scenario();
  if (!decisions.empty()) master.set_floor(ledger.lower());
  while (!ledger.closed()) {
    if (ledger.out_of_iterations()) return Status::iteration_limit;
    const Solution best = solve_master(decisions.empty() ? master.relaxation() : master.program(), ledger, solver);
    if (best.outcome == Outcome::unbounded)
      model.refuse(0, "the textbook method needs a finite relaxation w_R (assumption A3); bound the first stage");
    if (ledger.crosses(best.bound)) {
      ledger.result.notes.emplace_back(
          "the master contradicts a decision that the subproblems accepted, so M is too small");
      return Status::stalled;
    }
    if (!best.solved()) return Status::infeasible;
    ledger.raise_bound(std::min(best.bound, ledger.upper()));
    if (decisions.empty()) master.set_floor(best.bound);

    const Point decision = master.decision(best);
    const bool repeated =
        std::ranges::any_of(decisions, [&](const Point& old) { return agree(old, decision, form.x); });
    decisions.push_back(decision);
    if (!repeated && !ledger.closed()) {
      ledger.enter(Phase::proof);
      if (auto worst = subproblems.solve(decision, share::adversary * ledger.allowed_gap(best.objective))) {
        master.add_cutting_set(worst->cut);
        // The guarantee holds the first stage's cost, and the decision that set it is the one returned.
        worst->cut.point.resize(form.box.size());
        ledger.offer_decision(worst->cut.point, worst->guarantee);
        lessons.cuts.push_back(worst->cut);
      } else {
        master.require_a_scenario();
        lessons.witness = true;
      }
    }
    ledger.keep(lessons);
    ledger.end_iteration();
    if (repeated) return Status::stalled;  // Unless the gap is closed, which the ledger checks.
  }
  return Status::optimal;
}

}  // namespace seawall
