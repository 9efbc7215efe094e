#include "methods/ccg/mappings.hpp"

#include <fmt/format.h>

#include <utility>

#include "form/classify.hpp"
#include "form/prepare.hpp"
#include "form/products.hpp"
#include "form/propagate.hpp"
#include "form/relaxation.hpp"
#include "methods/ccg/loop.hpp"
#include "methods/ccg/shares.hpp"
#include "seawall/error.hpp"

namespace seawall {
namespace {

// `u - f(x)`, in the model's units, and that u.
std::pair<Linear, int> equation_of(const ModelData& model, const Constraint& row) {
  Bilinear body = model.columns_of(row.body - row.lower);
  body.compact();
  std::vector<Term> later = body.linear.terms;
  std::erase_if(later, [&](const Term& term) { return model.stage(term.column) == Stage::first_stage; });
  const auto usable = [](const Term& term) { return std::abs(term.coefficient) < as_good_as_infinite; };
  if (row.lower != row.upper || !body.products.empty() || later.size() != 1 || !std::isfinite(body.linear.constant) ||
      model.stage(later.front().column) != Stage::uncertain || !std::ranges::all_of(body.linear.terms, usable)) {
    model.refuse(0,
                 "each part of a mapping must set one uncertain variable to an affine function of the first stage, "
                 "such as surge = 0.5 + 0.2 open");
  }
  return {(1 / later.front().coefficient) * body.linear, later.front().column};
}

// The form whose set is the part of U(x) that the mapping leaves.
Form following(const Mapping& mapping, const ModelData& model, Form form, bool nonconvex) {
  Binding in_form = identity(form.box.size());
  resolve(form, in_form);
  for (std::size_t column = 0; column < in_form.size(); ++column) {
    in_form[column] = form.origin[column] + form.unit[column] * in_form[column];
  }
  const std::vector<bool> factor = factors_of(form);
  for (const Constraint& row : mapping) {
    const auto [equation, column] = equation_of(model, row);
    form.set.push_back({.body = (1 / form.unit[column]) * compose(equation, in_form), .equation = true});
    // A u that is whole for every x can follow x within a cut, where a fixed integer part could not.
    const auto whole = [](double value) { return value == std::round(value); };
    const auto keeps_whole = [&](const Term& term) {
      return whole(term.coefficient) && model.variables[term.column].domain().integer;
    };
    if (form.stage[column] == Stage::uncertain && !factor[column] && whole(equation.constant) &&
        std::ranges::all_of(equation.terms, keeps_whole)) {
      form.box[column].integer = false;
    }
  }
  form.may_be_empty = true;
  form.unimodular_set = false;
  check_products(form, model, nonconvex);
  check_products_for_ccg(form, model);
  for (const int column : unbounded(form, columns_that_need_bounds(form))) {
    refuse_unbounded(model, column, fmt::format("with this mapping the worst case depends on {}", model.name(column)));
  }
  return form;
}

}  // namespace

void check_mappings(const ModelData& model, const std::vector<Mapping>& mappings) {
  for (const Mapping& mapping : mappings) {
    if (mapping.empty()) model.refuse(0, "a mapping is empty; give it an equation such as surge = 1");
    for (const Constraint& row : mapping) equation_of(model, row);
  }
}

std::vector<Cut> follow_mappings(const ModelData& model, Form form, Run& run, Solver& solver) {
  if (run.options().mappings.empty()) return {};
  // The master must have the bounds that a mapping needs on x.
  propagate(form.box, form.first_stage, form.x);
  std::vector<Form> parts;
  for (const Mapping& mapping : run.options().mappings) {
    try {
      parts.push_back(following(mapping, model, form, solver.solves_nonconvex()));
    } catch (const InputError& error) {
      run.result.notes.push_back(std::string("a mapping was left out: ") + error.what());
    }
  }
  run.use_units(form);
  Master master(form, solver);
  master.require_a_scenario();
  Memory memory;
  std::vector<Point> decisions;
  // A continuous x can slip past cuts for ever, and every round's bound holds.
  constexpr std::size_t most_rounds = 50;
  for (bool refuted = !parts.empty(); std::exchange(refuted, false) && decisions.size() < most_rounds;) {
    run.enter(Phase::master);
    const Proposal found = master.solve({.relative_gap = share::master * run.options().gap, .decisive = true});
    if (!found.found() || found.boxed >= 0 || run.crosses(found.bound)) break;
    disclose_margin(master, run);
    run.raise_bound(found.bound);
    const double gap = run.allowed_gap(found.estimate);
    const Point decision = master.step_back(found, share::step_back * gap).point;
    if (std::ranges::any_of(decisions, [&](const Point& old) { return agree(old, decision, form.x); })) break;
    decisions.push_back(decision);
    run.enter(Phase::search);
    for (const Form& part : parts) {
      const auto adversary = Adversary::against(part, decision, share::adversary * gap, 0, memory, solver);
      if (!adversary) continue;
      const double refuted_above = found.estimate + share::master * gap;
      adversary->prove(infinity, refuted_above, refuted_above);
      if (adversary->worst().cost <= refuted_above) continue;
      master.cuts.emplace_back(part, adversary->cut(set_depends_on_decision(part), found.estimate), solver);
      refuted = true;
    }
  }
  // Over the whole set, the same goals can only find worse scenarios.
  std::vector<Cut> cuts = master.master_state().cuts;
  for (Cut& cut : cuts) {
    if (!set_depends_on_decision(form)) cut.goal.clear();
  }
  return cuts;
}

}  // namespace seawall
