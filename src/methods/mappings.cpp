#include "methods/mappings.hpp"

#include <fmt/format.h>

#include <utility>

#include "form/classify.hpp"
#include "form/prepare.hpp"
#include "form/products.hpp"
#include "form/propagate.hpp"
#include "form/relaxation.hpp"
#include "seawall/error.hpp"
#include "tuning/gap_shares.hpp"
#include "workers/round.hpp"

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
Form following(const Mapping& mapping, const ModelData& model, Form form) {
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
  check_products(form, model);
  check_products_for_ccg(form, model);
  for (const int column : unbounded(form, columns_that_need_bounds(form))) {
    refuse_unbounded(model, column, fmt::format("with this mapping the worst case depends on {}", model.name(column)));
  }
  return form;
}

class MappingRound final : public Round {
 public:
  MappingRound(Workspace& space, const Form& part) : Round(space, space.master, part, Fit::relaxation) {}

 private:
  void prove(Adversary& adversary, const Proposal& proposal, double /*refuted_above*/) override {
    const double level = proposal.estimate + share::master * space_->board.allowed_gap(proposal.estimate);
    adversary.prove(infinity, level, level);
    is_refuted_ = adversary.worst().cost > level;
  }

  // Its scenario keeps to the mapping.
  bool cut_off(const Proposal& proposal, Adversary& adversary) override {
    if (!is_refuted_) return false;
    const Form& part = adversary.search.form();
    space_->master.cuts.emplace_back(part, adversary.cut(set_depends_on_decision(part), proposal.estimate),
                                     space_->solver);
    return true;
  }

  bool is_refuted_ = false;
};

}  // namespace

void check_mappings(const ModelData& model, const std::vector<Mapping>& mappings) {
  for (const Mapping& mapping : mappings) {
    if (mapping.empty()) model.refuse(0, "a mapping is empty; give it an equation such as surge = 1");
    for (const Constraint& row : mapping) equation_of(model, row);
  }
}

std::vector<Cut> follow_mappings(Form form, Context& context) {
  if (context.options.mappings.empty()) return {};
  Board& board = context.board;
  // The master must have the bounds that a mapping needs on x.
  propagate(form.box, form.first_stage, form.x);
  std::vector<Form> parts;
  for (const Mapping& mapping : context.options.mappings) {
    try {
      parts.push_back(following(mapping, context.model, form));
    } catch (const InputError& error) {
      board.result.notes.push_back(std::string("a mapping was left out: ") + error.what());
    }
  }
  board.use_units(form);
  Workspace space(form, context);
  Master& master = space.master;
  master.require_a_scenario();
  std::vector<Point> decisions;
  const std::size_t most_rounds = space.parameters.master.most_rounds_of_mappings;
  for (bool refuted = !parts.empty(); std::exchange(refuted, false) && decisions.size() < most_rounds;) {
    const Proposal found = Round(space, master, form, Fit::relaxation)
                               .propose({.relative_gap = share::master * context.options.gap, .decisive = true});
    if (!found.found() || found.boxed >= 0) break;
    const Proposal proposal = master.step_back(found, share::step_back * board.allowed_gap(found.estimate));
    if (std::ranges::any_of(decisions, [&](const Point& old) { return agree(old, proposal.point, form.x); })) break;
    decisions.push_back(proposal.point);
    for (const Form& part : parts) refuted |= MappingRound(space, part).examine(proposal, 0).has_cut;
  }
  // Over the whole set, the same goals can only find worse scenarios.
  std::vector<Cut> cuts = master.master_state().cuts;
  for (Cut& cut : cuts) {
    if (!set_depends_on_decision(form)) cut.goal.clear();
  }
  return cuts;
}

}  // namespace seawall
