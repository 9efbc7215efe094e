#include "master/protection.hpp"

#include "form/classify.hpp"
#include "mip/tolerances.hpp"

namespace seawall {
namespace {

struct Protection {
  Term x;
  Term u;
};

std::optional<Protection> protection_in(const Form& form, const Row& row) {
  const std::vector<Term>& terms = row.body.linear.terms;
  if (row.equation || !row.body.products.empty() || terms.size() != 2) return std::nullopt;
  const bool x_is_first = form.stage[terms[0].column] == Stage::first_stage;
  const Protection pair{.x = terms[x_is_first ? 0 : 1], .u = terms[x_is_first ? 1 : 0]};
  const Domain& domain = form.box[pair.x.column];
  const bool fits = form.stage[pair.u.column] == Stage::uncertain && domain.integer && range(domain).width() <= 1;
  return fits ? std::optional(pair) : std::nullopt;
}

// For a row that caps one u by several x, as when any earlier overhaul protects a unit: that u, and its cap.
std::optional<Definition> cap_in(const Form& form, const Row& row) {
  Linear cap = row.body.linear;
  const auto is_u = [&](const Term& term) { return form.stage[term.column] == Stage::uncertain; };
  if (row.equation || !row.body.products.empty() || std::erase_if(cap.terms, is_u) != 1) return std::nullopt;
  const auto [column, coefficient] = *std::ranges::find_if(row.body.linear.terms, is_u);
  cap = (-1 / coefficient) * cap;
  const auto is_whole = [&](const Term& term) {
    return form.box[term.column].integer && term.coefficient == std::round(term.coefficient);
  };
  const bool stays_whole = cap.constant == std::round(cap.constant) && std::ranges::all_of(cap.terms, is_whole);
  if (coefficient > 0 || (form.box[column].integer && !stays_whole)) return std::nullopt;
  return Definition{.column = column, .value = std::move(cap)};
}

// Whether each move can only give each row more room.
bool gives_room(const Form& form, const Point& moves) {
  return std::ranges::all_of(form.set, [&](const Row& row) {
    return std::ranges::all_of(row.body.linear.terms, [&](const Term& term) {
      return moves[term.column] == 0 || (!row.equation && term.coefficient * moves[term.column] > 0);
    });
  });
}

}  // namespace

std::optional<std::vector<Definition>> give_way_to_protection(const Form& form, const Point& point) {
  if (!is_in_set(form, point)) return std::nullopt;
  std::vector<Definition> scenario;
  Point moves(point.size());
  for (const Row& row : form.set) {
    if (!form.holds(row.body, Stage::first_stage)) continue;
    const std::optional<Protection> pair = protection_in(form, row);
    if (!pair) {
      // A cap below the u's lower bound leaves the set empty, so no admissible decision has one.
      const std::optional<Definition> cap = cap_in(form, row);
      if (!cap) return std::nullopt;
      const double value = point[cap->column];
      if (value <= form.box[cap->column].lower) continue;
      if (moves[cap->column] != 0 || range(cap->value, form.box).upper > value) return std::nullopt;
      moves[cap->column] = -1;
      scenario.push_back(*cap);
      continue;
    }
    const auto [x, u] = *pair;
    const double flip = point[x.column] > form.box[x.column].lower + 0.5 ? -1 : 1;
    const double room = row.body.at(point) + flip * x.coefficient;
    if (room >= -tolerance::solver || range(form.box[x.column]).width() == 0) continue;
    const Domain& domain = form.box[u.column];
    const double end = point[u.column] - room / u.coefficient;
    const double target = std::clamp(domain.integer ? std::round(end) : end, domain.lower, domain.upper);
    if (moves[u.column] != 0 || std::abs(target - end) > tolerance::solver) return std::nullopt;
    moves[u.column] = target - point[u.column];
    const Linear is_flipped = flip * (Linear::of(x.column) - point[x.column]);
    scenario.push_back({.column = u.column, .value = point[u.column] + moves[u.column] * is_flipped});
  }
  return gives_room(form, moves) ? std::optional(scenario) : std::nullopt;
}

}  // namespace seawall
