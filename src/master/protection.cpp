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
    if (!pair) return std::nullopt;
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
