#include "methods/textbook/textbook_loop.hpp"

#include <fmt/format.h>

#include "form/classify.hpp"
#include "form/prepare.hpp"
#include "methods/textbook/master_problem.hpp"
#include "methods/textbook/subproblems.hpp"
#include "model/model_data.hpp"
#include "tuning/gap_shares.hpp"

namespace seawall {
namespace {

Form unscaled_form(const ModelData& model, const Form& bounded) {
  Form form = standard_form(model);
  remove_fixed(form);
  const auto lend_bounds = [&](int column) {
    form.box[column].lower = bounded.origin[column] + bounded.unit[column] * bounded.box[column].lower;
    form.box[column].upper = bounded.origin[column] + bounded.unit[column] * bounded.box[column].upper;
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

Solution solve_master(const Program& program, Context& context) {
  Board& board = context.board;
  Solver& solver = context.solver;
  context.enter(Phase::master);
  Solution best = solver.solve_within(
      infinity, program, {.relative_gap = share::master * context.options.gap, .heuristics = true, .untuned = true});
  if (best.outcome != Outcome::stopped) return best;
  if (!board.crosses(best.bound)) board.raise_bound(best.bound);
  throw Stopped();
}

Status blame_big_m(Context& context) {
  Board& board = context.board;
  board.note("the master contradicts a decision that the subproblems accepted, so M is too small");
  return Status::stalled;
}

}  // namespace

Status solve_by_textbook(const ModelData& model, const Form& bounded, Context& context) {
  Board& board = context.board;
  Solver& solver = context.solver;
  const double big_m = context.options.big_m;
  board.assume(fmt::format("M = {:g} is large enough for every multiplier, slack and penalty", big_m));
  const Form form = unscaled_form(model, bounded);
  board.use_units(form);
  textbook::MasterProblem master(form, big_m);
  textbook::Subproblems subproblems(form, big_m, solver);
  std::vector<Point> decisions;
  MasterState master_state = board.master_state();
  for (const Cut& cut : master_state.cuts) {
    master.add_cutting_set(cut);
    decisions.push_back(cut.point);
  }
  if (master_state.witness) master.require_a_scenario();
  if (!decisions.empty()) master.set_floor(board.lower());
  while (!board.closed()) {
    if (context.out_of_iterations()) return Status::iteration_limit;
    const Solution best = solve_master(decisions.empty() ? master.relaxation() : master.program(), context);
    if (best.outcome == Outcome::unbounded)
      model.refuse(0, "the textbook method needs a finite relaxation w_R (assumption A3); bound the first stage");
    if (board.crosses(best.bound)) return blame_big_m(context);
    if (!best.solved()) return Status::infeasible;
    board.raise_bound(best.bound);
    if (decisions.empty()) master.set_floor(best.bound);

    const Point decision = master.decision(best);
    const bool repeated =
        std::ranges::any_of(decisions, [&](const Point& old) { return agree(old, decision, form.x); });
    decisions.push_back(decision);
    if (!repeated && !board.closed()) {
      context.enter(Phase::proof);
      if (auto worst = subproblems.solve(decision, share::adversary * board.allowed_gap(best.objective))) {
        if (board.contradict(board.lower(), worst->guarantee)) return blame_big_m(context);
        master.add_cutting_set(worst->cut);
        // The guarantee holds the first stage's cost, and the decision that set it is the one returned.
        worst->cut.point.resize(form.box.size());
        board.offer_decision(worst->cut.point, worst->guarantee);
        master_state.cuts.push_back(worst->cut);
      } else {
        master.require_a_scenario();
        master_state.witness = true;
      }
    }
    board.keep(master_state);
    context.end_iteration();
    if (repeated) return Status::stalled;  // Unless the gap is closed, which the board checks.
  }
  return Status::optimal;
}

}  // namespace seawall
