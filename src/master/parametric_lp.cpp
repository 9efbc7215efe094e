#include "master/parametric_lp.hpp"

#include <map>
#include <optional>
#include <utility>

#include "form/presolve.hpp"

namespace seawall {
namespace {

bool integer_part_stands_alone(const Form& form) {
  const auto in_part = [&](int column) { return form.stage[column] == Stage::uncertain && form.box[column].integer; };
  return std::ranges::none_of(form.set, [&](const Row& row) {
    return row.body.holds(in_part) && row.body.holds([&](int column) { return !in_part(column); });
  });
}

std::optional<Term> only_uncertain_term(const Form& form, const Bilinear& row) {
  std::vector<Term> terms = row.linear.terms;
  std::erase_if(terms, [&](const Term& term) { return form.stage[term.column] != Stage::uncertain; });
  if (terms.size() != 1 || !row.products.empty()) return std::nullopt;
  return terms.front();
}

// Makes the row a limit if, for every x, it is at least as tight as the old limit and leaves room to the other.
bool absorb(const Form& form, const Bilinear& row, std::map<int, Between>& limits) {
  const std::optional<Term> term = only_uncertain_term(form, row);
  if (!term) return false;
  const auto ordered = [&](const Linear& low, const Linear& high) {
    Linear room = high - low;
    room.compact();
    return range(room, form.box).lower >= -tolerance::rounding;
  };
  Linear limit = Linear::of(term->column) - (1 / term->coefficient) * row.linear;
  limit.compact();
  Between& old = limits.at(term->column);
  const bool from_below = term->coefficient > 0;
  if (from_below ? ordered(limit, old.lower) : ordered(old.upper, limit)) return true;
  if (!ordered(old.lower, limit) || !ordered(limit, old.upper)) return false;
  (from_below ? old.lower : old.upper) = std::move(limit);
  return true;
}

}  // namespace

ParametricLp::ParametricLp(const Form& whole, const Cut& cut)
    : form(fixed(whole, whole.integers(whole.u), cut.point)),
      goal(cut.goal),
      always_feasible(!whole.may_be_empty && integer_part_stands_alone(whole)) {
  // The pieces take the recourse's place, so that a u in one of their products is not substituted.
  form.first_stage.clear();
  form.recourse.clear();
  Binding integer_part = identity(form.box.size());
  resolve(form, integer_part);
  for (const Minimum& minimum : goal) {
    for (const Bilinear& piece : minimum.pieces) form.recourse.push_back({.body = compose(piece, integer_part)});
  }
  for (const Row& row : whole.recourse) {
    Bilinear products;
    products.products = row.body.products;
    if (!products.products.empty()) form.first_stage.push_back({.body = compose(products, integer_part)});
  }
  eliminate_equations(form, Stage::uncertain);
  drop_slack_rows(form);
  auto substituted = form.recourse.begin();
  for (Minimum& minimum : goal) {
    for (Bilinear& piece : minimum.pieces) piece = (substituted++)->body;
  }

  std::map<int, Between> limit_of;
  for (const int column : form.u) {
    limit_of.emplace(column,
                     Between{.column = column, .lower = form.box[column].lower, .upper = form.box[column].upper});
  }
  for (const Row& row : inequalities(form.set)) {
    if (!form.holds(row.body, Stage::uncertain)) {
      gates.push_back(row.body.linear);
    } else if (!absorb(form, row.body, limit_of)) {
      rows.push_back(row.body);
    }
  }
  for (const auto& [column, limit] : limit_of) limits.push_back(limit);
}

}  // namespace seawall
