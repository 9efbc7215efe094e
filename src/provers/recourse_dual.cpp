#include "provers/recourse_dual.hpp"

#include <utility>

namespace seawall {
namespace {

Linear terms_of(const Form& form, const Row& row, Stage stage) {
  Linear part = row.body.linear;
  part.constant = 0;
  std::erase_if(part.terms, [&](const Term& term) { return form.stage[term.column] != stage; });
  return part;
}

// The rows that some optimal response meets exactly in every scenario: each asks for flows that cost something, and
// that no other row asks for.
std::vector<bool> demand_rows(const Form& form) {
  std::vector<int> reasons(form.box.size());
  for (const Term& term : form.cost.linear.terms) reasons[term.column] = term.coefficient < 0 ? 2 : 0;
  for (const Row& row : form.recourse) {
    for (const Term& term : row.body.linear.terms)
      reasons[term.column] += row.equation ? 2 : (term.coefficient > 0 ? 1 : 0);
  }
  std::vector<bool> demands;
  for (const Row& row : form.recourse) {
    const Linear flows = terms_of(form, row, Stage::recourse);
    const auto only_here = [&](const Term& term) {
      return term.coefficient > 0 && reasons[term.column] == 1 && form.box[term.column].lower == 0;
    };
    const double spare = row.body.linear.constant + range(terms_of(form, row, Stage::uncertain), form.box).upper;
    demands.push_back(flows.terms.size() > 1 && spare <= 0 && std::ranges::all_of(flows.terms, only_here));
  }
  return demands;
}

}  // namespace

RecourseDual::RecourseDual(const Form& form, Solver& solver)
    : value(form.cost.linear.constant), form_(&form), solver_(&solver) {
  std::map<int, Linear> reduced_costs;
  std::map<int, std::vector<int>> bounding_rows;
  const auto slope_of = [&](int column) -> Linear& {
    return (form.stage[column] == Stage::uncertain ? marginal_costs : reduced_costs)[column];
  };
  for (const Term& term : form.cost.linear.terms) slope_of(term.column) += term.coefficient;
  const std::vector<bool> demands = demand_rows(form);
  for (int number = 0; const Row& row : form.recourse) {
    const Linear multiplier = whole_.add_variable(row.equation ? free_domain : Domain{});
    if (!row.equation) inequalities_.push_back({.slack = multiplier, .blocks = !demands[number]});
    value.add(multiplier, -row.body.linear.constant);
    for (const Term& term : row.body.linear.terms) slope_of(term.column).add(multiplier, -term.coefficient);
    const Linear responses = terms_of(form, row, Stage::recourse);
    if (responses.terms.size() == 1 && !row.equation) bounding_rows[responses.terms.front().column].push_back(number);
    ++number;
  }
  for (auto& [column, reduced_cost] : reduced_costs) {
    add_caps(column, bounding_rows[column], reduced_cost);
    // The y goes to the bound that its reduced cost points to.
    const Domain& domain = form.box[column];
    if (range(domain).finite()) {
      const Linear of_upper = whole_.add_variable(Domain{});
      inequalities_.push_back({.slack = of_upper});
      reduced_cost += of_upper;
      value.add(of_upper, -domain.upper);
    }
    if (std::isinf(domain.lower) && std::isinf(domain.upper)) {
      whole_.require(reduced_cost == 0);
      continue;
    }
    const bool from_lower = std::isfinite(domain.lower);
    value.add(reduced_cost, from_lower ? domain.lower : domain.upper);
    const Linear slack = from_lower ? reduced_cost : -reduced_cost;
    inequalities_.push_back({.slack = slack, .row = whole_.require(slack >= 0)});
  }
  value.compact();
  for (auto& [column, cost] : marginal_costs) cost.compact();
  lp_.emplace(whole_, solver);
}

// If no lower bound of a y ever exceeds an upper one, some optimal dual has multipliers on one side alone.
void RecourseDual::add_caps(int column, const std::vector<int>& rows, const Linear& reduced_cost) {
  std::vector<Linear> lowers;
  std::vector<Linear> uppers;
  const Domain& domain = form_->box[column];
  if (std::isfinite(domain.lower)) lowers.emplace_back(domain.lower);
  if (std::isfinite(domain.upper)) uppers.emplace_back(domain.upper);
  Linear rest = reduced_cost;
  for (const int row : rows) {
    const Linear& body = form_->recourse[row].body.linear;
    const double coefficient = body.coefficient(column);
    (coefficient > 0 ? lowers : uppers).push_back(Linear::of(column) - (1 / coefficient) * body);
    rest.add(Linear::of(row), coefficient);
  }
  for (const Linear& lower : lowers) {
    for (const Linear& upper : uppers) {
      Linear room = upper - lower;
      room.compact();
      std::erase_if(room.terms, [&](const Term& term) { return term.column == column; });
      if (range(room, form_->box).lower < -tolerance::rounding) return;
    }
  }
  for (const int row : rows) {
    caps_.push_back({.multiplier = row, .most = (1 / form_->recourse[row].body.linear.coefficient(column)) * rest});
    caps_.back().most.compact();
  }
}

RecourseDual::Bounds RecourseDual::bounds_on(const Face& face) {
  Program& program = lp_.value().program;
  program.columns = whole_.columns;
  for (std::size_t k = 0; k < whole_.rows.size(); ++k) program.rows[k].equation = whole_.rows[k].equation;
  for (const int tight : face) {
    const Inequality& inequality = inequalities_[tight];
    if (inequality.row >= 0) program.rows[inequality.row].equation = true;
    if (inequality.row < 0) program.columns[inequality.slack.terms.front().column].upper = 0;
  }
  Bounds bounds;
  program.minimize(0);
  if (!lp_.value().solve(true).solved()) return {.face_is_empty = true};
  // The marginal costs of a deviation up and of one down differ by a factor, and one LP serves both.
  std::map<std::vector<std::pair<int, double>>, double> known;
  const auto most_of = [&](const Linear& expression) {
    const Interval plain = range(expression, program.columns);
    if (expression.terms.empty() || (plain.upper == 0 && plain.lower == -infinity)) return plain.upper;
    const double size = std::abs(expression.terms.front().coefficient);
    std::vector<std::pair<int, double>> key;
    for (const Term& term : expression.terms) key.emplace_back(term.column, term.coefficient / size);
    const auto [entry, is_new] = known.try_emplace(std::move(key), infinity);
    if (is_new) {
      program.maximize((1 / size) * (expression - expression.constant));
      if (const Solution best = lp_.value().solve(true); best.solved()) entry->second = -best.objective;
    }
    const double most = expression.constant + size * entry->second;
    if (most == infinity) bounds.ray = ray_along(program, expression);
    // Padding as small as the solver's tolerance has made it call the MIP infeasible.
    return most + 100 * tolerance::margin * std::max(1.0, std::abs(most));
  };
  for (const auto& [multiplier, most] : caps_) {
    double& upper = program.columns[multiplier].upper;
    if (upper > 0) upper = std::max(0.0, most_of(most));
    if (upper == infinity) return bounds;
  }
  for (const auto& [column, cost] : marginal_costs) {
    const double upper = most_of(cost);
    const double lower = upper == infinity ? -infinity : -most_of(-cost);
    if (lower == -infinity) return {.ray = std::move(bounds.ray)};
    bounds.marginal_costs[column] = {.lower = lower, .upper = upper};
  }
  bounds.program = program;
  return bounds;
}

// The one that leaves the inequalities least, and so tends to have few faces behind it.
Point RecourseDual::ray_along(const Program& program, const Linear& direction) const {
  Program cone = program;
  for (Domain& domain : cone.columns) domain.upper = std::isinf(domain.upper) ? infinity : 0;
  for (Relation& row : cone.rows) row.body.constant = 0;
  cone.require(direction - direction.constant >= 1);
  Linear total;
  for (const Inequality& inequality : inequalities_) total += inequality.slack - inequality.slack.constant;
  cone.minimize(total);
  Solution ray = solver_->solve(cone);
  return ray.solved() ? std::move(ray.values) : Point{};
}

Linear RecourseDual::gain_along(const Point& ray) const {
  double size = 0;
  for (std::size_t row = 0; row < form_->recourse.size(); ++row) size += std::abs(ray[row]);
  Linear gain = value.at(ray) - value.constant;
  for (const auto& [column, cost] : marginal_costs) gain.add(Linear::of(column), cost.at(ray) - cost.constant);
  return (1 / size) * gain;
}

std::vector<RecourseDual::Face> RecourseDual::faces_behind(const Face& face, const Point& ray) const {
  double size = 0;
  for (const double step : ray) size = std::max(size, std::abs(step));
  std::vector<Face> faces;
  for (int number = 0; const Inequality& inequality : inequalities_) {
    const double rise = inequality.slack.at(ray) - inequality.slack.constant;
    if (inequality.blocks && rise > tolerance::rounding * size && !face.contains(number))
      faces.emplace_back(face).insert(number);
    ++number;
  }
  return faces;
}

}  // namespace seawall
