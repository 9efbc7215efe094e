#include "provers/level_problem.hpp"

#include <map>

#include "form/presolve.hpp"
#include "form/propagate.hpp"
#include "mip/gadgets.hpp"
#include "mip/maximizer.hpp"
#include "mip/multipliers.hpp"
#include "search/recourse.hpp"

namespace seawall {
namespace {

// Lifts a slack at the feasibility tolerance well above the solver's own tolerances on the objective.
constexpr double magnification = 1024;

// The form with the response's fixed part in place, and as its recourse only the inequalities that can still fail.
// Each row and each y that goes takes binaries with it, and without equations the slack can show room to spare.
Form rows_that_may_fail(const Form& at_x, const Responses& responses, const Point& response, double level) {
  Form form = fixed(at_x, responses.fixed(), response);
  const auto tighten = [&] {
    propagate(form.box, form.recourse, form.y);
    replace_huge_bounds(form, responses.box());
    remove_fixed(form);
  };
  tighten();
  eliminate_equations(form, Stage::recourse);
  tighten();
  form.recourse = inequalities(form.recourse);
  std::erase_if(form.recourse,
                [&](const Row& row) { return range(row.body, form.box).lower >= -tolerance::feasibility; });
  // With no level, a constant row keeps the room to spare finite.
  const Bilinear headroom =
      std::isinf(level) ? Linear(1) : (1 / std::max(1.0, std::abs(level))) * Bilinear(level).add(form.cost, -1);
  form.recourse.push_back({.body = headroom});
  return form;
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

LevelProblem::LevelProblem(const Form& at_x, const Responses& responses, double level) : binding_(at_x.box.size()) {
  add_variables(program_, at_x, at_x.u, binding_);
  add_rows(program_, at_x.set, binding_);
  const Linear least_slack = program_.add_variable(free_domain);
  const auto continuous_u = [&](int column) {
    return at_x.stage[column] == Stage::uncertain && !at_x.box[column].integer;
  };
  const auto slack_of = [&](const Form& reduced) -> Linear {
    const std::vector<Row>& rows = reduced.recourse;
    if (rows.size() == 1) return slack_by_kkt(reduced, responses.box());
    if (std::ranges::none_of(rows, [&](const Row& row) { return row.body.holds(continuous_u); })) {
      return linearize(program_, slack_by_duality(reduced));
    }
    // Against one response the slack is convex, so the set's KKT conditions can stand in for the recourse's.
    const std::size_t of_set = 2 * at_x.continuous(at_x.u).size() + at_x.set.size();
    if (responses.listed().size() == 1 && of_set < 2 * reduced.y.size() + rows.size()) {
      const Program before = program_;
      if (const std::optional<Linear> maximum = maximum_over_set(at_x, slack_by_duality(reduced))) return *maximum;
      program_ = before;
    }
    return slack_by_kkt(reduced, responses.box());
  };
  for (const Point& response : responses.listed()) {
    const Linear slack = slack_of(rows_that_may_fail(at_x, responses, response, level));
    program_.require(least_slack <= slack);
  }
  program_.maximize(magnification * least_slack);
}

// y maximises the least of its rows.
Linear LevelProblem::slack_by_kkt(const Form& reduced, const Box& box) {
  Binding binding = binding_;
  std::vector<Between> variables;
  for (const int column : reduced.y) {
    const Domain& own = reduced.box[column];
    const Interval bounds{.lower = std::clamp(box[column].lower, own.lower, own.upper),
                          .upper = std::clamp(box[column].upper, own.lower, own.upper)};
    binding[column] = program_.add_variable(bounds);
    for (const Term& term : binding[column].terms) {
      variables.push_back({.column = term.column, .lower = bounds.lower, .upper = bounds.upper});
    }
  }
  Minimum least_row;
  for (const Row& row : reduced.recourse) least_row.pieces.push_back(compose(row.body, binding));
  return -add_maximizer(program_, variables, {least_row}).front().value;
}

// The objective of the same LP's dual, in which y needs no box. It holds products of the duals with u.
Bilinear LevelProblem::slack_by_duality(const Form& reduced) {
  Binding binding = binding_;
  for (const int column : reduced.y) binding[column] = 0;
  Bilinear best_mix;
  std::map<int, Bilinear> slopes;
  Linear total;
  for (const Row& side : reduced.recourse) {
    const Bilinear& row = side.body;
    const Linear share = program_.add_variable(Domain{.upper = 1});
    total += share;
    best_mix.add(share * compose(row, binding).linear, 1);
    row.differentiate([&](int column, const Linear& slope) {
      if (reduced.stage[column] == Stage::recourse) slopes[column].add(share * compose(slope, binding), 1);
    });
  }
  program_.require(total == 1);
  for (const auto& [column, product] : slopes) {
    const Linear slope = linearize(program_, product);
    const Domain& domain = reduced.box[column];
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
  return -1 * best_mix;
}

// The continuous u maximise the slack, which then equals the objective of that LP's dual and needs no products with
// them. Empty if the multipliers of the set have no derived bounds.
std::optional<Linear> LevelProblem::maximum_over_set(const Form& at_x, const Bilinear& slack) {
  std::map<int, Linear> slopes;
  Binding at_zero = identity(program_.columns.size());
  for (const int column : at_x.continuous(at_x.u)) {
    for (const Term& term : binding_[column].terms) slopes[term.column] = at_zero[term.column] = 0;
  }
  slack.differentiate([&](int column, const Linear& slope) {
    if (slopes.contains(column)) slopes[column] += slope;
  });
  std::vector<double> steepest(program_.columns.size());
  for (const auto& [column, slope] : slopes) steepest[column] = program_.range(slope).magnitude();
  std::vector<Linear> rows;
  std::vector<Linear> matrix;
  for (const Row& row : inequalities(at_x.set)) {
    rows.push_back(compose(row.body.linear, binding_));
    matrix.push_back(rows.back() - compose(rows.back(), at_zero));
    matrix.back().compact();
  }
  const std::optional<std::vector<double>> bounds = multiplier_bounds(matrix, steepest);
  if (!bounds) return std::nullopt;

  Bilinear value = compose(slack, at_zero);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const Linear multiplier = program_.add_variable(Domain{.upper = 1.01 * (*bounds)[k]});
    add_complementarity(program_, multiplier, rows[k]);
    value.add(multiplier * compose(rows[k], at_zero), 1);
    for (const Term& term : matrix[k].terms) slopes[term.column] += term.coefficient * multiplier;
  }
  for (const auto& [column, slope] : slopes) {
    const Interval ends = range(program_.columns[column]);
    const Linear rise = program_.add_variable(Domain{.upper = std::max(0.0, program_.range(slope).upper)});
    const Linear fall = program_.add_variable(Domain{.upper = std::max(0.0, -program_.range(slope).lower)});
    program_.require(slope == rise - fall);
    add_complementarity(program_, rise, ends.upper - Linear::of(column));
    add_complementarity(program_, fall, Linear::of(column) - ends.lower);
    value.add(ends.upper * rise - ends.lower * fall, 1);
  }
  return linearize(program_, value);
}

double LevelProblem::least_effort() const { return 2e-7 * static_cast<double>(program_.size()) * program_.integers(); }

LevelAnswer LevelProblem::solve(Solver& solver, double budget) const {
  solver.charge(least_effort());
  // Any scenario with a fair share of the largest slack will do.
  Solution found = solver.solve_within(
      budget, program_, {.relative_gap = 1, .cutoff = -magnification * tolerance::feasibility, .decisive = true});
  if (found.bound == infinity) found = solver.optimum(program_, {.doubted = true});
  return {.slack_bound = -found.bound / magnification,
          .scenario = found.values.empty() ? Point{} : values_of(binding_, found.values),
          .stopped = found.outcome == Outcome::stopped};
}

}  // namespace seawall
