#include "adversary/level.hpp"

#include <map>

#include "adversary/recourse.hpp"
#include "mip/gadgets.hpp"
#include "mip/maximizer.hpp"

namespace seawall {
namespace {

// Lifts a slack at the feasibility tolerance well above the solver's own tolerances on the objective.
constexpr double magnification = 1024;

// The rows that can fail once the response's fixed part is in place, over the form's columns.
std::vector<Bilinear> rows_at_risk(const Form& form, const Responses& responses, const Point& response, double level) {
  Binding binding = identity(form.box.size());
  for (const int column : responses.fixed()) binding[column] = response[column];
  std::vector<Bilinear> rows;
  for (const Row& row : inequalities(form.recourse)) {
    Bilinear body = compose(row.body, binding);
    if (range(body, form.box).lower < -tolerance::feasibility) rows.push_back(std::move(body));
  }
  if (std::isfinite(level)) {
    rows.push_back((1 / std::max(1.0, std::abs(level))) * Bilinear(level).add(compose(form.cost, binding), -1));
  }
  return rows;
}

}  // namespace

Responses::Responses(const Form& at_x) : form_(&at_x), box_(at_x.box) {
  const bool only_costs_are_uncertain = !at_x.holds(at_x.recourse, Stage::uncertain);
  fixed_ = only_costs_are_uncertain ? at_x.y : at_x.integers(at_x.y);
  if (!only_costs_are_uncertain) free_ = at_x.continuous(at_x.y);
  for (const int column : free_) box_[column] = {.lower = infinity, .upper = -infinity};
}

bool Responses::add(const Point& response) {
  bool is_new = std::ranges::none_of(listed_, [&](const Point& other) { return agree(response, other, fixed_); });
  if (is_new) listed_.push_back(response);
  for (const int column : free_) {
    const Domain& own = form_->box[column];
    const double value = std::min(std::max(response[column], own.lower), own.upper);
    Domain& domain = box_[column];
    if (value >= domain.lower && value <= domain.upper) continue;
    const double room = 4 * std::max(2.0, std::abs(value));
    domain.lower = std::max(own.lower, std::min(domain.lower, value - room));
    domain.upper = std::min(own.upper, std::max(domain.upper, value + room));
    is_new = true;
  }
  return is_new;
}

LevelProblem::LevelProblem(const Form& at_x, const Responses& responses, double level)
    : form_(&at_x), binding_(at_x.box.size()) {
  add_variables(program_, at_x, at_x.u, binding_);
  add_rows(program_, at_x.set, binding_);
  const Linear least_slack = program_.add_variable(free_domain);
  const auto continuous_u = [&](int column) {
    return at_x.stage[column] == Stage::uncertain && !at_x.box[column].integer;
  };
  for (const Point& response : responses.listed()) {
    const std::vector<Bilinear> rows = rows_at_risk(at_x, responses, response, level);
    const bool products_are_exact =
        std::ranges::none_of(rows, [&](const Bilinear& row) { return row.holds(continuous_u); });
    if (rows.empty()) {
      program_.require(least_slack <= 0);
    } else if (products_are_exact && rows.size() > 1) {
      program_.require(least_slack <= slack_by_duality(rows, responses, binding_));
    } else {
      program_.require(least_slack <= slack_by_kkt(rows, responses, binding_));
    }
  }
  program_.maximize(magnification * least_slack);
}

// y maximises the least of its rows.
Linear LevelProblem::slack_by_kkt(const std::vector<Bilinear>& rows, const Responses& responses, Binding binding) {
  std::vector<Between> variables;
  for (const int column : responses.free()) {
    const Domain& domain = responses.box()[column];
    binding[column] = program_.add_variable(domain);
    for (const Term& term : binding[column].terms) {
      variables.push_back({.column = term.column, .lower = domain.lower, .upper = domain.upper});
    }
  }
  Minimum least_row;
  for (const Bilinear& row : rows) least_row.pieces.push_back(compose(row, binding));
  return -add_maximizer(program_, variables, {least_row}).front().value;
}

// The dual of the same LP. Its products of duals with an integer u are exact, and y needs no box.
Linear LevelProblem::slack_by_duality(const std::vector<Bilinear>& rows, const Responses& responses, Binding binding) {
  for (const int column : responses.free()) binding[column] = 0;
  Bilinear best_mix;
  std::map<int, Bilinear> slopes;
  Linear total;
  for (const Bilinear& row : rows) {
    const Linear share = program_.add_variable(Domain{.upper = 1});
    total += share;
    best_mix.add(share * compose(row, binding).linear, 1);
    row.differentiate([&](int column, const Linear& slope) {
      if (form_->stage[column] == Stage::recourse) slopes[column].add(share * compose(slope, binding), 1);
    });
  }
  program_.require(total == 1);
  for (const auto& [column, product] : slopes) {
    const Linear slope = linearize(program_, product);
    const Domain& domain = form_->box[column];
    if (std::isinf(domain.upper)) program_.require(slope <= 0);
    if (std::isinf(domain.lower)) program_.require(slope >= 0);
    if (range(domain).finite()) {
      const Linear rise = program_.add_variable(Domain{});
      program_.require(rise >= slope);
      best_mix.add(domain.lower * slope + range(domain).width() * rise, 1);
    } else if (std::isfinite(domain.lower) || std::isfinite(domain.upper)) {
      best_mix.add(slope, std::isfinite(domain.lower) ? domain.lower : domain.upper);
    }
  }
  return -linearize(program_, best_mix);
}

LevelAnswer LevelProblem::solve(Solver& solver) const {
  // Any scenario with a fair share of the largest slack will do.
  Solution found =
      solver.solve(program_, {.relative_gap = 1, .cutoff = -magnification * tolerance::feasibility, .decisive = true});
  if (found.bound == infinity) found = solver.optimum(program_, {.doubted = true});
  return {.slack_bound = -found.bound / magnification,
          .scenario = found.solved() ? values_of(binding_, found.values) : Point{}};
}

}  // namespace seawall
