#include "form/classify.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "model/model_data.hpp"

namespace seawall {
namespace {

// What would make the product work; empty if it does.
std::string cure_for(const Form& form, Product term, bool in_set, bool nonconvex) {
  if (form.stage[term.left] > form.stage[term.right]) std::swap(term.left, term.right);
  const Stage first = form.stage[term.left];
  const Stage second = form.stage[term.right];
  if (first == second || (first != Stage::uncertain && second != Stage::uncertain)) {
    return "a product needs exactly one uncertain factor; give this one a variable of its own, tied down by linear "
           "rows";
  }
  if (form.box[term.left].integer || form.box[term.right].integer) return "";
  if (second == Stage::recourse) return "both factors are continuous; make one of them a bounded integer";
  if (in_set && nonconvex) return "";
  if (in_set) {
    return "both factors are continuous, which needs a solver for nonconvex models, and HiGHS is none; choose the back "
           "end gurobi or scip of the Python package, or make one factor a bounded integer";
  }
  if (!set_depends_on_decision(form)) return "";
  return "both factors are continuous and the set depends on the decision; make one of them a bounded integer, or "
         "the set independent of the first stage";
}

}  // namespace

bool set_depends_on_decision(const Form& form) { return form.holds(form.set, Stage::first_stage); }

bool has_integer_recourse(const Form& form) { return !form.integers(form.y).empty(); }

std::vector<bool> factors_of(const Form& form) {
  std::vector<bool> factor(form.box.size());
  form.each_body([&](const Bilinear& body) {
    for (const Product& term : body.products) factor[term.left] = factor[term.right] = true;
  });
  return factor;
}

std::set<int> observed_u(const Form& form) {
  std::set<int> observed;
  const auto scan = [&](const Bilinear& body) {
    body.differentiate([&](int column, const Linear&) {
      if (form.stage[column] == Stage::uncertain) observed.insert(column);
    });
  };
  for (const Row& row : form.recourse) scan(row.body);
  scan(form.cost);
  return observed;
}

std::string algorithm_name(const Form& form) {
  if (form.u.empty()) return "plain MIP";
  const bool nested = has_integer_recourse(form);
  if (!set_depends_on_decision(form)) return nested ? "nested C&CG" : "C&CG";
  if (form.integers(form.u).empty() || form.unimodular_set)
    return nested ? "nested parametric C&CG" : "parametric C&CG";
  return nested ? "extended nested parametric C&CG" : "parametric C&CG-MIU";
}

void check_products(const Form& form, const ModelData& model, bool nonconvex) {
  const auto check = [&](const Bilinear& body, const ModelRow& source, const char* kind, bool in_set) {
    for (const Product& term : body.products) {
      const std::string cure = cure_for(form, term, in_set, nonconvex);
      if (cure.empty()) continue;
      model.refuse(source.line, fmt::format("{} {} holds the product {} * {} ({} times {}): {}", kind, source.name,
                                            model.name(term.left), model.name(term.right),
                                            to_string(form.stage[term.left]), to_string(form.stage[term.right]), cure));
    }
  };
  for (const auto* rows : {&form.first_stage, &form.set, &form.recourse}) {
    for (const Row& row : *rows) {
      if (row.source >= 0) check(row.body, model.rows[row.source], "row", rows == &form.set);
    }
  }
  check(form.cost, model.objective, "the objective", false);
}

std::vector<int> columns_that_need_bounds(const Form& form) {
  const bool depends = set_depends_on_decision(form);
  // Then a cut compares several pieces, and each holds the x of the recourse rows.
  const bool several_pieces = depends && has_integer_recourse(form) && !form.continuous(form.u).empty();
  std::set<int> needed;
  const auto scan = [&](const Bilinear& body, bool every_x) {
    for (const Term& term : body.linear.terms) {
      if (every_x && form.stage[term.column] == Stage::first_stage) needed.insert(term.column);
    }
    for (const Product& term : body.products) {
      const int factor = form.stage[term.left] == Stage::uncertain ? term.right : term.left;
      if (depends || form.stage[factor] == Stage::recourse) needed.insert(factor);
    }
  };
  for (const Row& row : form.set) scan(row.body, true);
  for (const Row& row : form.recourse) scan(row.body, several_pieces);
  scan(form.cost, false);
  return {needed.begin(), needed.end()};
}

bool allows_parametric_cuts(const Form& form) {
  const auto unbounded_x = [&](int column) {
    return form.stage[column] == Stage::first_stage && !range(form.box[column]).finite();
  };
  const auto exact = [&](const Product& term) {
    return (form.box[term.left].integer || form.box[term.right].integer) && !unbounded_x(term.left) &&
           !unbounded_x(term.right);
  };
  const auto fits = [&](const Row& row) {
    return !row.body.holds(unbounded_x) && std::ranges::all_of(row.body.products, exact);
  };
  return std::ranges::all_of(form.recourse, fits) && std::ranges::all_of(form.cost.products, exact);
}

std::vector<int> harmful_directions(const Form& form) {
  std::vector<bool> rise_can_help(form.box.size());
  std::vector<bool> fall_can_help(form.box.size());
  const auto scan = [&](const Bilinear& comfort) {
    comfort.differentiate([&](int column, const Linear& slope) {
      const Interval reach = range(slope, form.box);
      if (reach.upper > 0) rise_can_help[column] = true;
      if (reach.lower < 0) fall_can_help[column] = true;
    });
  };
  for (const Row& row : inequalities(form.recourse)) scan(row.body);
  scan(-1 * form.cost);
  std::vector<int> directions(form.box.size());
  for (const int column : form.u)
    directions[column] = (fall_can_help[column] ? 1 : 0) - (rise_can_help[column] ? 1 : 0);
  return directions;
}

Linear harm(const Form& form) {
  const std::vector<int> directions = harmful_directions(form);
  Linear total;
  for (const int column : form.u) total.add(Linear::of(column), directions[column] * form.unit[column]);
  return total;
}

}  // namespace seawall
