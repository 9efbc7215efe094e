#include "methods/choice.hpp"

#include "form/classify.hpp"
#include "form/prepare.hpp"
#include "form/prices.hpp"
#include "form/products.hpp"
#include "form/reductions.hpp"
#include "form/relaxation.hpp"
#include "form/switches.hpp"
#include "methods/branch_and_price/tree.hpp"
#include "methods/static_model.hpp"
#include "model/results.hpp"
#include "transforms/tied_prices.hpp"

namespace seawall {
namespace {

// Decisions with the same integers must be open to the same responses.
bool suits_branch_and_price(const Form& form) {
  if (!has_integer_recourse(form) || set_depends_on_decision(form) || !form.integers(form.u).empty()) return false;
  const auto rules_out = [&](int column) {
    return form.stage[column] == Stage::uncertain ||
           (form.stage[column] == Stage::first_stage && !form.box[column].integer);
  };
  return unbounded(form, form.integers(form.x)).empty() &&
         std::ranges::none_of(form.recourse, [&](const Row& row) { return row.body.holds(rules_out); });
}

// An x of the set is a factor in the counterpart, so its bounds become coefficients.
bool has_huge_x_in_set(const Form& form) {
  const auto is_huge = [&](int column) {
    return form.stage[column] == Stage::first_stage && tolerance::is_huge(range(form.box[column]).width());
  };
  return set_depends_on_decision(form) && std::ranges::any_of(columns_that_need_bounds(form), is_huge);
}

std::string name_of_ccg(const Form& form) {
  const bool nested = has_integer_recourse(form);
  if (!set_depends_on_decision(form)) return nested ? "nested C&CG" : "C&CG";
  if (form.integers(form.u).empty() || form.unimodular_set)
    return nested ? "nested parametric C&CG" : "parametric C&CG";
  return nested ? "extended nested parametric C&CG" : "parametric C&CG-MIU";
}

}  // namespace

Algorithm choose_algorithm(const Form& form) {
  if (form.u.empty()) return Algorithm::plain_mip;
  if (is_static(form) && !has_huge_x_in_set(form)) {
    const Treatment treatment = treatment_of(form);
    if (treatment == Treatment::dualised) return Algorithm::counterpart;
    if (treatment == Treatment::cuts) return Algorithm::cutting_planes;
  }
  return form.balls.empty() && suits_branch_and_price(form) ? Algorithm::branch_and_price : Algorithm::ccg;
}

std::string name_of(Algorithm algorithm, const Form& form) {
  if (form.u.empty()) return name_of(Question::plain_mip);
  if (algorithm == Algorithm::counterpart) return "robust counterpart";
  if (algorithm == Algorithm::cutting_planes) return "cutting planes";
  return algorithm == Algorithm::branch_and_price ? "branch and price" : name_of_ccg(form);
}

std::optional<Status> solve_without_scenarios(Algorithm algorithm, const Form& form, Context& context) {
  if (algorithm == Algorithm::branch_and_price) return solve_by_branch_and_price(form, context);
  if (algorithm == Algorithm::counterpart || algorithm == Algorithm::cutting_planes)
    return StaticModel(form, context).solve();
  return std::nullopt;
}

std::string algorithm_for(const ModelData& model, Solver& solver) {
  const std::optional<TiedPrices> tied = TiedPrices::of(model);
  const std::optional<ModelData> stepped = tied ? std::optional(tied->in_steps(1, Fit::restriction)) : std::nullopt;
  const ModelData& untied = stepped ? *stepped : model;
  const std::optional<ModelData> variant = with_prices_dualised(untied);
  const ModelData& solved = variant ? *variant : untied;
  Form form = standard_form(solved);
  remove_fixed(form);
  remove_redundant_switches(form, solver);
  if (solver.uses("reductions")) reduce(form);
  form.may_spare_bounds = true;
  const Prepared prepared = prepare(std::move(form), solved, solver);
  const Algorithm algorithm = choose_algorithm(prepared.form);
  if (algorithm == Algorithm::ccg && prepared.feasible) check_fit_for_ccg(solved, prepared.form);
  return name_of(algorithm, prepared.form) + (variant ? prices_dualised : "") + (tied ? budget_in_steps : "");
}

void check_fit_for_ccg(const ModelData& model, const Form& form) {
  check_products_for_ccg(form, model);
  if (set_depends_on_decision(form))
    refuse_unbounded_factors(model, form, "a set that depends on the decision needs that");
}

}  // namespace seawall
