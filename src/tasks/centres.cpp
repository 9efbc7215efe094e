#include "tasks/centres.hpp"

#include <fmt/format.h>

#include "model/model_parts.hpp"
#include "seawall/error.hpp"
#include "tasks/given.hpp"
#include "tasks/membership.hpp"
#include "tasks/solve.hpp"
#include "transforms/lagrangian.hpp"

namespace seawall {
namespace {

// Empty if each coordinate is within its range.
std::string beyond_range(const AmbiguityOnSupport& ambiguity, const Point& centre, const Box& box) {
  for (std::size_t k = 0; k < centre.size(); ++k) {
    const auto [lower, upper, integer] = box[ambiguity.column(k)];
    if (std::abs(centre[k] - std::clamp(centre[k], lower, upper)) <=
        given_tolerance * std::abs(centre[k]) + tolerance::rounding)
      continue;
    return fmt::format(": its {} is {:g}, and the set allows {:g} to {:g}", ambiguity.centres.names[k], centre[k],
                       lower, upper);
  }
  return "";
}

// A mean may lie between the points of an integer set. By Farkas's lemma no distribution has the moments if, with
// nothing to pay for, some prices still make the Lagrangian negative.
bool are_possible(AmbiguityOnSupport moments, const Box& box) {
  std::erase_if(moments.model.rows, is_planners);
  moments.model.objective.body = {};
  moments.model.maximizes = false;
  moments.tail = 1;
  const Lagrangian lagrangian(moments, box);
  ModelData variant = lagrangian.variant();
  for (const auto& [column, limit] : lagrangian.limits())
    variant.set_domain(column, within(variant.variables[column].domain(), 1));
  const Result least = solve(variant, {.gap = tolerance::feasibility, .threads = 1}, {.explains = false});
  return least.objective.value_or(-infinity) > -given_tolerance;
}

}  // namespace

void demand_centres_in_support(const AmbiguityOnSupport& ambiguity, const Box& box, Solver& solver) {
  const auto& [names, rows, labels] = ambiguity.centres;
  const auto is_integer_u = [](const Variable& one) { return one.stage() == Stage::uncertain && one.domain().integer; };
  const bool needs_hull = !ambiguity.is_wasserstein() && std::ranges::any_of(ambiguity.model.variables, is_integer_u);
  Values decision;
  for (const Variable& x : ambiguity.model.variables) {
    if (x.stage() == Stage::first_stage) decision.set(x.name(), within(x.domain(), 0).lower);
  }
  Steps steps({});
  Membership set(ambiguity.model, decision, ambiguity.centres, solver, steps);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const std::string detail = beyond_range(ambiguity, rows[k], box);
    if (detail.empty() && (needs_hull ? are_possible(ambiguity, box) : set.contains(rows[k]))) continue;
    if (!ambiguity.is_wasserstein()) {
      throw InputError(fmt::format("no distribution on the uncertainty set has this mean{}; mend {}, or widen the set",
                                   detail.empty() && needs_hull ? " with so small a deviation" : detail,
                                   needs_hull ? "the moments" : "the mean"));
    }
    throw InputError(
        fmt::format("a sample ({}) lies outside the uncertainty set, which is the support{}; leave it out, "
                    "or widen the set, though either changes the answer",
                    labels[k], detail));
  }
}

}  // namespace seawall
