#include "tasks/single_level.hpp"

#include <fmt/format.h>

#include "form/classify.hpp"
#include "form/prepare.hpp"
#include "form/presolve.hpp"
#include "form/reductions.hpp"
#include "methods/plain.hpp"
#include "mip/checked_point.hpp"
#include "provers/affine_policy.hpp"
#include "seawall/error.hpp"
#include "tasks/retries.hpp"

namespace seawall {
namespace {

template <class Solve>
Result on_prepared_form(const ModelData& model, const Options& options, const Solve& solve) {
  Context context(model, options);
  Board& board = context.board;
  Solver& solver = context.solver;
  return with_audit(context, Stage::first_stage, [&] {
    Form form = standard_form(model);
    form.care = board.care();
    remove_fixed(form);
    move_determined(form);
    Prepared prepared = prepare(std::move(form), model, solver);
    board.disclose(prepared.dropped);
    board.use_units(prepared.form);
    return prepared.feasible ? solve(prepared.form, context) : Status::infeasible;
  });
}

}  // namespace

Result solve_w_r(const ModelData& model, const Options& options) {
  return on_prepared_form(model, options, [&](Form& form, Context& context) {
    form.each_body([&](const Bilinear& body) {
      for (const auto& [left, right, coefficient] : body.products) {
        if (range(form.box[left]).finite() && range(form.box[right]).finite()) continue;
        throw InputError(
            fmt::format("the product {} * {} has an unbounded factor", model.name(left), model.name(right)));
      }
    });
    return solve_as_one_mip(form, context);
  });
}

Result solve_affine_policy(const ModelData& model, const Options& options) {
  return on_prepared_form(model, options, [&](Form& form, Context& context) {
    Board& board = context.board;
    Solver& solver = context.solver;
    if (set_depends_on_decision(form)) throw InputError("the set depends on the decision, so its dual is not linear");
    constexpr std::size_t most_coefficients = 5'000'000;
    if ((form.y.size() + form.recourse.size()) * form.u.size() > most_coefficients) {
      throw InputError(fmt::format("the policy would have over {} coefficients", most_coefficients));
    }
    // The dual of an empty set would allow any policy.
    if (!solver.solve(Subproblem(form, {&form.x, &form.u}, {&form.first_stage, &form.set}).program, {.decisive = true})
             .solved()) {
      return Status::infeasible;
    }
    const std::vector<bool> factor = factors_of(form);
    if (!form.integers(form.u).empty()) board.note("over the set's linear relaxation");
    if (std::ranges::any_of(form.y, [&](int column) { return form.box[column].integer || factor[column]; })) {
      board.note("a response that is integer, or multiplies u, is static");
    }
    remove_fixed(form);
    eliminate_equations(form, Stage::uncertain);
    context.enter(Phase::master);
    const AffinePolicy policy = best_affine_policy(form);
    const Solution best = solve_to_gap(policy.program(), form, context);
    const double guarantee = checked_objective(policy.program(), best);
    board.offer_decision({}, guarantee);
    // It shows whether the terms of the cost cancel.
    if (guarantee < infinity)
      board.offer_candidate(values_of(policy.rules_in(best.values), policy.decision(best.values)), guarantee);
    return finish_with(best, context);
  });
}

}  // namespace seawall
