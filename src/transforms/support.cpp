#include "transforms/support.hpp"

#include <fmt/format.h>

#include <utility>

#include "form/classify.hpp"
#include "form/propagate.hpp"
#include "form/quadratic_row.hpp"
#include "model/model_parts.hpp"

namespace seawall {
namespace {

std::optional<std::string> why_not_an_lp(const ModelData& model) {
  for (const Variable& variable : model.variables) {
    if (variable.stage() == Stage::recourse && variable.domain().integer)
      return "the recourse has the integer " + variable.name();
  }
  const auto fault_in = [&](const ModelRow& row) -> std::optional<std::string> {
    if (!is_planners(row) || !is_of_scenario(model, row)) return std::nullopt;
    if (row.condition) return "row " + row.name + " is an indicator";
    for (const auto& [left, right, coefficient] : row.body.products) {
      const auto [first, second] = std::minmax({model.stage(left), model.stage(right)});
      if (first == Stage::first_stage && (second == Stage::uncertain || (second == first && &row == &model.objective)))
        continue;
      return fmt::format("{} holds the product {} * {}", row.name, model.name(left), model.name(right));
    }
    return std::nullopt;
  };
  for (const ModelRow& row : model.rows) {
    if (std::optional<std::string> fault = fault_in(row)) return fault;
  }
  return fault_in(model.objective);
}

std::optional<std::string> why_tied(const AmbiguityOnSupport& ambiguity, const Box& box) {
  std::vector<bool> is_apart(box.size());
  for (std::size_t k = 0; k < ambiguity.centres.names.size(); ++k) {
    const int column = ambiguity.column(k);
    is_apart[column] = ambiguity.norm != 1 || !range(box[column]).finite();
    if (box[column].integer && !range(box[column]).finite()) return ambiguity.centres.names[k] + " is an integer";
  }
  for (const ModelRow& row : ambiguity.model.rows) {
    if (!is_planners(row) && cuts_box(row, box) && row.body.holds([&](int column) -> bool { return is_apart[column]; }))
      return "row " + row.name + " of the set ties several values together";
  }
  return std::nullopt;
}

std::optional<std::string> why_lengths_differ(const AmbiguityOnSupport& ambiguity, const Box& box) {
  if (ambiguity.norm == 1) return std::nullopt;
  const std::vector<int> directions = directions_of_moves(ambiguity, box);
  for (std::size_t k = 0; k < ambiguity.centres.names.size(); ++k) {
    const int column = ambiguity.column(k);
    const auto [lower, upper, integer] = box[column];
    const bool may_harm =
        (std::isfinite(upper) && directions[column] >= 0) || (std::isfinite(lower) && directions[column] <= 0);
    if (may_harm && lower < upper)
      return fmt::format("the norm is not the 1-norm and {} may do harm by moving toward a bound",
                         ambiguity.centres.names[k]);
  }
  return std::nullopt;
}

}  // namespace

ObjectiveParts AmbiguityOnSupport::objective() const {
  ObjectiveParts parts(model);
  const auto is_quadratic = [&](const Product& term) { return has_like_factors(model, term); };
  if (tail < 1 && std::ranges::any_of(parts.later.products, is_quadratic))
    std::ranges::move(std::exchange(parts.decided.products, {}), std::back_inserter(parts.later.products));
  return parts;
}

Box box_of_support(const AmbiguityOnSupport& ambiguity, Solver& solver) {
  Form form = standard_form(ambiguity.model);
  propagate(form.box, form.set, form.u);
  // Rows may bound together what none bounds alone.
  auto [program, binding] = Subproblem(form, {&form.u}, {&form.set});
  program.relax();
  for (std::size_t k = 0; k < ambiguity.centres.names.size() && !form.set.empty(); ++k) {
    const int column = ambiguity.column(k);
    for (const auto& [end, sign] : {std::pair(&form.box[column].lower, 1), std::pair(&form.box[column].upper, -1)}) {
      if (std::isfinite(*end)) continue;
      program.minimize(sign * binding[column]);
      const Solution best = solver.solve(program, {.decisive = true});
      if (!best.solved()) continue;
      const double least = best.bound - tolerance::margin * std::max(1.0, std::abs(best.bound));
      *end = sign * (form.box[column].integer ? std::ceil(least) : least);
    }
  }
  return form.box;
}

bool cuts_box(const ModelRow& row, const Box& box) {
  const Interval reach = range(row.body, box);
  const auto exceeds = [](double value, double side) { return value > side + rounding_of_sums * std::abs(side); };
  return (std::isfinite(row.upper) && exceeds(reach.upper, row.upper)) ||
         (std::isfinite(row.lower) && exceeds(-reach.lower, -row.lower));
}

std::vector<int> directions_of_moves(const AmbiguityOnSupport& ambiguity, const Box& box) {
  if (!ambiguity.is_wasserstein()) return std::vector<int>(box.size());
  std::vector<int> directions = harmful_directions(standard_form(ambiguity.model));
  for (const ModelRow& row : ambiguity.model.rows) {
    if (is_planners(row) || !cuts_box(row, box)) continue;
    row.body.differentiate([&](int column, const Linear&) { directions[column] = 0; });
    if (row.condition) directions[row.condition->column] = 0;
  }
  return directions;
}

bool is_endless(const AmbiguityOnSupport& ambiguity, const Box& box) {
  for (std::size_t k = 0; k < ambiguity.centres.names.size(); ++k) {
    if (ambiguity.may_move(k) && !range(box[ambiguity.column(k)]).finite()) return true;
  }
  return false;
}

void demand_provable(const AmbiguityOnSupport& ambiguity, const Box& box) {
  if (!is_endless(ambiguity, box)) return;
  std::optional<std::string> why = why_not_an_lp(ambiguity.model);
  if (!why) why = why_tied(ambiguity, box);
  if (!why) why = why_lengths_differ(ambiguity, box);
  if (!why) return;
  std::size_t k = 0;
  while (!ambiguity.may_move(k) || range(box[ambiguity.column(k)]).finite()) ++k;
  const int column = ambiguity.column(k);
  ambiguity.model.refuse(
      ambiguity.model.variable_lines[column],
      fmt::format("{} has no {} bound, and over such a support the worst expectation cannot be proven, since {}. You "
                  "may bound it, but that changes the answer: the distributions that reach further are then left out",
                  ambiguity.centres.names[k], std::isinf(box[column].upper) ? "upper" : "lower", *why));
}

}  // namespace seawall
