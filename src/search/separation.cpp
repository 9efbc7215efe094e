#include "search/separation.hpp"

#include <utility>

#include "form/closed_form.hpp"
#include "mip/cones.hpp"
#include "mip/kept_lp.hpp"

namespace seawall {
namespace {

// An LP with one inequality at most: each column goes to its cheaper bound, and those that mend the row at least cost
// go back.
Solution solve_knapsack(const Program& lp) {
  const Linear row = lp.rows.empty() ? Linear() : lp.rows.front().body;
  Point costs(lp.columns.size());
  for (const Term& term : lp.objective.terms) costs[term.column] = term.coefficient;
  Point values;
  for (std::size_t k = 0; k < costs.size(); ++k)
    values.push_back(costs[k] < 0 ? lp.columns[k].upper : lp.columns[k].lower);
  std::vector<Term> menders = row.terms;
  std::ranges::stable_sort(menders, {},
                           [&](const Term& term) { return std::abs(costs[term.column] / term.coefficient); });
  double lack = -row.at(values);
  for (const auto& [column, coefficient] : menders) {
    if (lack <= 0) break;
    const double moved =
        std::clamp(values[column] + lack / coefficient, lp.columns[column].lower, lp.columns[column].upper);
    lack -= coefficient * (moved - std::exchange(values[column], moved));
  }
  if (lack > tolerance::solver) return {.outcome = Outcome::infeasible};
  const double least = lp.objective.at(values);
  return {.outcome = Outcome::solved, .objective = least, .bound = least, .values = std::move(values)};
}

Solution solve_by_relaxation(const Program& program, Solver& solver) {
  Program lp = program.relaxed();
  const bool is_knapsack = lp.rows.empty() || (lp.rows.size() == 1 && !lp.rows.front().equation);
  solver.charge(1e-7 * static_cast<double>(lp.size()));
  Solution best = is_knapsack ? solve_knapsack(lp) : KeptLp(std::move(lp), solver).solve(true);
  for (std::size_t k = 0; k < best.values.size(); ++k) {
    if (!program.columns[k].integer) continue;
    const double whole = std::round(best.values[k]);
    if (std::abs(std::exchange(best.values[k], whole) - whole) > tolerance::rounding / 1000) {
      return solver.solve(program, {.decisive = true});
    }
  }
  return best;
}

}  // namespace

Linear Tightest::in(const Bilinear& body) const {
  Linear rest = body.linear.constant;
  const auto value = [&](int column) { return u.contains(column) ? Linear(u.at(column)) : Linear::of(column); };
  for (const Term& term : body.linear.terms) rest.add(value(term.column), term.coefficient);
  for (const Product& term : body.products) rest.add((value(term.left) * value(term.right)).linear, term.coefficient);
  return rest;
}

std::optional<Tightest> Separation::minimize(const std::map<int, double>& slopes) const {
  const Form& form = set_->form();
  Tightest found;
  std::vector<int> harmful;
  std::map<int, double> unsettled;
  for (const auto& [column, slope] : slopes) {
    if (set_->is_harmless(column, {.lower = slope, .upper = slope})) {
      found.least += slope * (found.u[column] = set_->nominal(column).value_or(0));
    } else {
      harmful.push_back(column);
      unsettled[column] = slope;
    }
  }
  Projection projection = set_->onto(std::move(harmful));
  found.touched = std::move(projection.touched);
  if (const auto lowest =
          projection.balls.empty() ? std::nullopt : lowest_in_closed_form(form, projection, unsettled, point_)) {
    for (const auto& [column, slope] : unsettled) found.least += slope * lowest->at(column);
    found.u.insert(lowest->begin(), lowest->end());
    return found;
  }
  const auto place = [&](int column) {
    return Linear::of(static_cast<int>(std::ranges::lower_bound(projection.u, column) - projection.u.begin()));
  };
  Program program;
  for (const int column : projection.u) {
    program.columns.push_back(form.box[column]);
    if (slopes.contains(column)) program.objective.add(place(column), slopes.at(column));
  }
  const auto in_program = [&](const Bilinear& whole) {
    Linear body = whole.linear.constant;
    for (const auto& [column, coefficient] : whole.linear.terms) {
      body.add(form.stage[column] == Stage::uncertain ? place(column) : point_[column], coefficient);
    }
    for (const auto& [left, right, coefficient] : whole.products) {
      const bool u_first = form.stage[left] == Stage::uncertain;
      body.add(place(u_first ? left : right), coefficient * point_[u_first ? right : left]);
    }
    return body;
  };
  for (const Row& row : projection.rows) program.require({.body = in_program(row.body), .equation = row.equation});
  Cones cones;
  for (const Ball& ball : projection.balls) {
    std::vector<Linear> axes;
    for (const Bilinear& axis : ball.axes) axes.push_back(in_program(axis));
    cones.add(program, axes, in_program(ball.radius));
  }
  Solution best = cones.empty() ? solve_by_relaxation(program, *solver_) : cones.solve(program, *solver_);
  // A decision on the edge of A1 may miss it by rounding. A larger set can only overstate the worst case.
  if (!best.solved()) {
    for (const Relation& row : std::exchange(program.rows, {})) {
      program.require(row.body >= -tolerance::feasibility);
      if (row.equation) program.require(row.body <= tolerance::feasibility);
    }
    best = cones.solve(program, *solver_);
  }
  if (!best.solved()) return std::nullopt;
  found.least += best.bound;
  for (std::size_t k = 0; k < projection.u.size(); ++k) found.u[projection.u[k]] = best.values[k];
  return found;
}

std::optional<Tightest> Separation::tightest(const Bilinear& body) const {
  const Form& form = set_->form();
  std::map<int, double> slopes;
  body.differentiate([&](int column, const Linear& slope) {
    if (form.stage[column] == Stage::uncertain) slopes[column] += slope.at(point_);
  });
  std::optional<Tightest> found = minimize(slopes);
  if (!found) return found;
  found->least += body.linear.constant;
  for (const auto& [column, coefficient] : body.linear.terms) {
    if (form.stage[column] == Stage::uncertain) continue;
    found->least += coefficient * point_[column];
    // An integer is exact, so its big-M widens no tolerance.
    if (!form.box[column].integer) found->size = std::max(found->size, std::abs(coefficient * point_[column]));
  }
  return found;
}

Point Separation::member(const std::vector<Tightest>& wanted) const {
  const Form& form = set_->form();
  Point point = point_;
  std::map<int, double> not_nominal;
  for (const int column : form.u) {
    point[column] = set_->nominal(column).value_or(set_->rest(column).value_or(0));
    if (!set_->nominal(column) && !set_->rest(column)) not_nominal[column] = 0;
  }
  const std::optional<Tightest> rest = minimize(not_nominal);
  if (!rest) return {};
  for (const auto& [column, value] : rest->u) point[column] = value;
  const auto fails = [&](const Row& row) {
    return !row.body.holds([&](int column) { return not_nominal.contains(column); }) &&
           row.violation(point) > tolerance::feasibility;
  };
  if (std::ranges::any_of(form.set, fails)) return {};

  std::vector<bool> row_is_taken(form.set.size() + form.balls.size());
  std::vector<bool> u_is_taken(form.box.size());
  for (const Tightest& scenario : wanted) {
    if (std::ranges::any_of(scenario.touched, [&](int number) -> bool { return row_is_taken[number]; }) ||
        std::ranges::any_of(scenario.u, [&](const auto& entry) -> bool { return u_is_taken[entry.first]; })) {
      continue;
    }
    for (const int number : scenario.touched) row_is_taken[number] = true;
    for (const auto& [column, value] : scenario.u) {
      point[column] = value;
      u_is_taken[column] = true;
    }
  }
  resolve(form, point);
  return point;
}

}  // namespace seawall
