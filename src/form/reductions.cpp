#include "form/reductions.hpp"

#include <set>
#include <utility>

#include "form/budget_set.hpp"
#include "form/classify.hpp"
#include "form/presolve.hpp"
#include "form/scale.hpp"
#include "mip/tolerances.hpp"
#include "mip/unimodular.hpp"

namespace seawall {
namespace {

// Whether the rows, as a system in the variables of one stage, have only whole vertices whatever the others are.
bool has_whole_vertices(const Form& form, const std::vector<Row>& rows, Stage stage) {
  std::vector<Linear> matrix;
  for (const Row& row : rows) {
    Linear own = row.body.linear;
    std::erase_if(own.terms, [&](const Term& term) { return form.stage[term.column] != stage; });
    if (own.terms.empty()) continue;
    const double unit = std::abs(own.terms.front().coefficient);
    const auto whole = [&](const auto& term) { return std::remainder(term.coefficient, unit) == 0; };
    if (row.body.holds([&](int column) { return !form.box[column].integer; }) ||
        !std::ranges::all_of(row.body.linear.terms, whole) || !std::ranges::all_of(row.body.products, whole) ||
        std::remainder(row.body.linear.constant, unit) != 0) {
      return false;
    }
    for (Term& term : own.terms) term.coefficient /= unit;
    matrix.push_back(std::move(own));
  }
  return is_recognisably_unimodular(matrix);
}

bool all_integer(const Form& form, const std::vector<int>& columns) {
  return !columns.empty() && form.continuous(columns).empty();
}

// An equation whose u all have their values would leave only rounding behind, which scaling would make a row of. What
// it asks of x beyond that is what the elimination has left of it.
void replace_solved_equations(Form& form, const Form& solved, const std::vector<int>& moved) {
  const auto is_moved = [&](int column) { return std::ranges::binary_search(moved, column); };
  const auto stays = [&](int column) { return form.stage[column] == Stage::uncertain && !is_moved(column); };
  std::set<int> sources;
  std::erase_if(form.set, [&](const Row& row) {
    const bool is_solved = row.equation && row.body.products.empty() && row.source >= 0 && row.body.holds(is_moved) &&
                           !row.body.holds(stays);
    if (is_solved) sources.insert(row.source);
    return is_solved;
  });
  std::ranges::copy_if(solved.set, std::back_inserter(form.set),
                       [&](const Row& row) { return sources.contains(row.source); });
}

// The nominal scenario is a member, whatever x is.
bool is_never_empty(const Form& form) {
  const std::vector<std::optional<double>> nominal = nominal_values(form);
  Box box = form.box;
  for (const int column : form.u) {
    if (!nominal[column] || !std::isfinite(nominal[column].value())) return false;
    box[column].lower = box[column].upper = nominal[column].value();
  }
  return std::ranges::all_of(form.set, [&](const Row& row) {
    return !row.equation && row.body.products.empty() && range(row.body, box).lower >= 0;
  });
}

}  // namespace

std::vector<int> move_determined(Form& form) {
  Form solved = form;
  solved.first_stage.clear();
  solved.recourse.clear();
  solved.cost = {};
  std::erase_if(solved.set, [](const Row& row) { return !row.equation || !row.body.products.empty(); });
  for (const int column : solved.u) solved.box[column] = free_domain;
  eliminate_equations(solved, Stage::uncertain);
  Binding value = identity(form.box.size());
  resolve(solved, value);

  const std::vector<bool> factor = factors_of(form);
  std::vector<int> moved = form.u;
  std::erase_if(moved, [&](int column) {
    const Linear& function = value[column];
    const bool never_whole =
        form.box[column].integer && function.terms.empty() && function.constant != std::round(function.constant);
    return factor[column] || never_whole || form.holds(function, Stage::uncertain);
  });
  replace_solved_equations(form, solved, moved);
  std::vector<Definition> definitions;
  for (const int column : moved) {
    const Linear& function = value[column];
    const Domain& domain = form.box[column];
    const auto require = [&](const Linear& body, bool equation) {
      form.first_stage.push_back({.body = body, .equation = equation});
      form.first_stage.back().body.compact();
    };
    // An integer keeps its column, since x must make it whole. Any other u is its function of x.
    if (domain.integer && !function.terms.empty()) {
      form.stage[column] = Stage::first_stage;
      form.x.insert(std::ranges::lower_bound(form.x, column), column);
      require(Linear::of(column) - function, true);
      continue;
    }
    definitions.push_back({.column = column, .value = function});
    if (std::isfinite(domain.lower)) require(Linear::of(column) - domain.lower, false);
    if (std::isfinite(domain.upper)) require(domain.upper - Linear::of(column), false);
  }
  std::erase_if(form.u, [&](int column) { return form.stage[column] == Stage::first_stage; });
  substitute(form, definitions);
  // A decision that breaks a row of the set with no u in it leaves the set empty, so it is not admissible.
  for (Row& row : std::exchange(form.set, {})) {
    const bool stays = form.holds(row.body, Stage::uncertain) || !row.body.products.empty();
    (stays ? form.set : form.first_stage).push_back(std::move(row));
  }
  return moved;
}

bool relax_unimodular_recourse(Form& form) {
  // A u that multiplies y in a row changes the matrix. In the cost it must be the product's integer.
  const auto needs_y = [&](const Product& term) {
    return std::max(form.stage[term.left], form.stage[term.right]) == Stage::recourse &&
           !(form.box[term.left].integer && form.box[term.right].integer);
  };
  if (form.u.empty() || !all_integer(form, form.y) || std::ranges::any_of(form.cost.products, needs_y) ||
      std::ranges::any_of(form.recourse, [&](const Row& row) { return multiplies_y(form, row.body); }) ||
      !has_whole_vertices(form, form.recourse, Stage::recourse)) {
    return false;
  }
  for (const int column : form.y) form.box[column].integer = false;
  return true;
}

bool relax_unimodular_set(Form& form) {
  const std::vector<bool> factor = factors_of(form);
  return form.unimodular_set = all_integer(form, form.u) && set_depends_on_decision(form) &&
                               !has_integer_recourse(form) &&
                               std::ranges::none_of(form.u, [&](int column) { return factor[column]; }) &&
                               has_whole_vertices(form, form.set, Stage::uncertain);
}

std::vector<int> move_concave_to_bounds(Form& form) {
  if (form.holds(form.recourse, Stage::uncertain) || !form.balls.empty() || !form.integers(form.u).empty() ||
      !is_never_empty(form))
    return {};
  std::vector<bool> is_in_set(form.box.size());
  std::vector<bool> is_elsewhere = factors_of(form);
  for (const auto* rows : {&form.first_stage, &form.set, &form.recourse}) {
    for (const Row& row : *rows) {
      for (const Term& term : row.body.linear.terms) (rows == &form.set ? is_in_set : is_elsewhere)[term.column] = true;
    }
  }
  std::vector<int> moved = form.continuous(form.x);
  std::erase_if(moved, [&](int column) {
    return !is_in_set[column] || is_elsewhere[column] || tolerance::is_huge(range(form.box[column]).width());
  });
  if (moved.empty()) return moved;
  Point offsets(form.box.size());
  std::vector<double> widths(form.box.size(), 1);
  for (const int column : moved)
    std::tie(offsets[column], widths[column]) = std::pair(form.box[column].lower, range(form.box[column]).width());
  change_units(form, offsets, widths);
  for (const int column : moved) form.box[column] = binary;
  return moved;
}

Reductions reduce(Form& form) {
  return {.moved = move_determined(form),
          .relaxed_recourse = relax_unimodular_recourse(form),
          .relaxed_set = relax_unimodular_set(form),
          .at_bounds = move_concave_to_bounds(form)};
}

}  // namespace seawall
