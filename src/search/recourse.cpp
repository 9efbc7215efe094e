#include "search/recourse.hpp"

#include <utility>

#include "form/classify.hpp"
#include "mip/turn.hpp"
#include "seawall/error.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

constexpr double any_gap = 1e9;

// A program over all of y, at a fixed x and u.
struct Response {
  Response(const Form& form, const Point& point) : binding(constants(point)) {
    add_variables(program, form, form.y, binding);
  }

  void add(const std::vector<Row>& rows, const Linear& slack) {
    for (const Row& row : rows) {
      program.require({.body = embed(program, row.body, binding) + slack, .equation = row.equation});
    }
  }

  Program program;
  Binding binding;
};

}  // namespace

bool Scenario::beats(const Scenario& other, double step) const {
  if (other.point.empty()) return true;
  const auto exceeds = [&](double own, double theirs) {
    return own > theirs + std::max(step, tolerance::rounding * std::max(1.0, std::abs(theirs)));
  };
  if (!defeats() || !other.defeats()) return exceeds(cost, other.cost);
  // One that misses many rows makes the better cut, unless it misses them by far less.
  const double ratio = violation / other.violation;
  const bool by_price =
      priced_cost && other.priced_cost && std::max(ratio, 1 / ratio) < tuning::search::far_larger_miss;
  return by_price ? exceeds(*priced_cost, *other.priced_cost) : ratio > 1 + 1e-3;
}

void UnboundedRecourse::throw_if_possible(const Form& form) {
  if (const std::optional<int> column = unbounded_factor(form)) throw UnboundedRecourse(*column);
}

ResponseLp& Recourse::lp(Slack slack) {
  std::optional<ResponseLp>& kept = lps_.at(static_cast<std::size_t>(slack));
  return kept ? *kept : kept.emplace(*form_, slack, blamed_, *solver_);
}

Scenario Recourse::best_response(const Point& point, double gap) {
  if (!has_integer_recourse(*form_)) return respond_by_lp(point, tolerance::feasibility);
  std::optional<Scenario> rounded = respond_by_rounding(point, gap);
  return rounded ? std::move(*rounded) : respond_by_mip(point, gap);
}

Point Recourse::any_response_below(const Point& point, double level) {
  std::optional<Scenario> rounded = respond_by_rounding(point, 0, level);
  Scenario found =
      rounded ? std::move(*rounded) : cheapest(point, form_->recourse, 0, {.absolute_gap = any_gap, .cutoff = level});
  return found.cost <= level ? std::move(found.point) : Point{};
}

bool Recourse::has_no_response_below(const Point& point, double level, double most_effort) {
  Response response(*form_, point);
  response.add(form_->recourse, 0);
  response.program.minimize(embed(response.program, form_->cost, response.binding));
  const Request request{.absolute_gap = any_gap, .cutoff = level, .decisive = true, .heuristics = true};
  return solver_->solve_within(most_effort, response.program, request).bound >= level;
}

Scenario Recourse::response_with(const Point& point, const Point& response) {
  Point mixed = point;
  for (const int column : form_->integers(form_->y)) mixed[column] = response[column];
  return respond_by_lp(mixed, 0);
}

double Recourse::cost_at(const Point& point) { return lp(Slack::none).cost_at(point); }

Estimate Recourse::estimate(const Point& point) {
  for (const Slack slack : {Slack::none, Slack::priced}) {
    const Solution best = lp(slack).solve_at(point);
    if (!best.solved()) continue;
    return {.cost = best.objective, .feasible = slack == Slack::none, .point = lp(slack).with_response(point, best)};
  }
  return {.cost = -infinity, .feasible = false, .point = point};
}

void Recourse::add_price(Scenario& scenario) {
  ResponseLp& priced = lp(Slack::priced);
  const Solution best = priced.solve_at(scenario.point);
  if (!best.solved()) return;
  scenario.priced_cost = best.objective;
  scenario.priced_piece = served(priced.with_response(scenario.point, best), best, priced.rows()).piece;
}

Scenario Recourse::respond_by_lp(const Point& point, double leeway) {
  ResponseLp& exact = lp(Slack::none);
  const Solution best = exact.solve_at(point);
  if (best.solved()) return served(exact.with_response(point, best), best, exact.rows());
  if (best.outcome == Outcome::unbounded) UnboundedRecourse::throw_if_possible(*form_);
  ResponseLp& nearest = lp(Slack::least);
  const Solution miss = nearest.solve_at(point);
  if (miss.objective > leeway) return defeated(nearest.with_response(point, miss), miss, nearest.rows());
  const Form held = fixed(*form_, form_->integers(form_->y), point);
  return Recourse(held, *solver_).nearly_feasible(point, miss.objective, 0);
}

std::optional<Scenario> Recourse::respond_by_rounding(const Point& point, double gap, double level) {
  if (misses_ > tuning::search::most_misses || solver_->is_small(form_->size())) return std::nullopt;
  const Turn turn(*solver_, "rounding");
  if (!turn) return std::nullopt;
  if (!relaxed_) relaxed_ = std::make_unique<RelaxedResponse>(*form_, *solver_);
  ++misses_;
  const std::optional<RelaxedResponse::Rounded> rounded = relaxed_->at(point);
  if (!rounded) return std::nullopt;
  ResponseLp& held = lp(Slack::none);
  const Solution best = held.solve_at(rounded->point);
  const double slack = std::max(gap, tolerance::rounding * std::max(1.0, std::abs(rounded->least_cost)));
  if (!best.solved() || best.objective > std::max(level, rounded->least_cost + slack)) return std::nullopt;
  misses_ -= 2;
  Scenario scenario = served(held.with_response(rounded->point, best), best, held.rows());
  scenario.least_cost = std::min(scenario.cost, rounded->least_cost);
  return scenario;
}

Scenario Recourse::respond_by_mip(const Point& point, double gap) {
  Scenario scenario = cheapest(point, form_->recourse, 0, {.absolute_gap = gap, .needs_point = true});
  if (!scenario.point.empty()) return scenario;
  const std::vector<Row> sides = inequalities(form_->recourse);
  Response nearest(*form_, point);
  const Linear slack = nearest.program.add_variable(Domain{});
  nearest.add(sides, slack);
  nearest.program.minimize(slack);
  const Solution miss = solver_->optimum(nearest.program);
  if (miss.objective <= tolerance::feasibility) return nearly_feasible(point, miss.objective, gap);
  return defeated(values_of(nearest.binding, miss.values), miss, sides);
}

// Its point is empty if there is no response.
Scenario Recourse::cheapest(const Point& point, const std::vector<Row>& rows, double slack, Request request) {
  Response response(*form_, point);
  response.add(rows, slack);
  response.program.minimize(embed(response.program, form_->cost, response.binding));
  Solution best = solver_->solve_within(tuning::search::easy_response, response.program, request);
  if (best.outcome == Outcome::stopped) {
    request.heuristics = request.untuned = true;
    if (request.needs_point && budget < infinity) best = solver_->solve_within(budget, response.program, request);
    // Only a point that has survived rounding has duals.
    if (best.outcome == Outcome::stopped && (best.duals.empty() || !request.needs_point || budget == infinity))
      best = solver_->solve(response.program, request);
  }
  if (best.outcome == Outcome::unbounded) UnboundedRecourse::throw_if_possible(*form_);
  const bool has_point = best.solved() || best.outcome == Outcome::stopped;
  return has_point ? served(values_of(response.binding, best.values), best, rows) : Scenario{};
}

Scenario Recourse::nearly_feasible(const Point& point, double violation, double gap) {
  Scenario scenario = cheapest(point, inequalities(form_->recourse), violation + tolerance::rounding,
                               {.absolute_gap = gap, .doubted = true});
  if (scenario.point.empty()) throw SolverError("the MIP solver contradicts itself on whether a recourse exists");
  return scenario;
}

Scenario Recourse::served(Point point, const Solution& solution, const std::vector<Row>& rows) const {
  Scenario scenario{.point = std::move(point), .cost = solution.objective, .least_cost = solution.bound};
  scenario.piece =
      piece(Bilinear(form_->cost).add(form_->first_stage_cost(), -1), rows, solution.duals, scenario.point);
  return scenario;
}

Scenario Recourse::defeated(Point point, const Solution& miss, const std::vector<Row>& sides) const {
  Scenario scenario{.point = std::move(point), .cost = infinity, .least_cost = infinity, .violation = miss.objective};
  scenario.piece = piece({}, sides, miss.duals, scenario.point);
  return scenario;
}

// The Lagrangian at the optimal y. The reduced costs do not depend on x or on a continuous u, so that y minimises it
// for all of them.
Bilinear Recourse::piece(Bilinear objective, const std::vector<Row>& rows, const std::vector<double>& duals,
                         const Point& point) const {
  for (std::size_t k = 0; k < std::min(rows.size(), duals.size()); ++k) {
    if (std::abs(duals[k]) > tolerance::rounding / 100) objective.add(rows[k].body, -duals[k]);
  }
  Binding binding = constants(point);
  for (const auto* columns : {&form_->x, &form_->u}) {
    for (const int column : *columns) binding[column] = Linear::of(column);
  }
  return compose(objective, binding);
}

bool agree(const Point& first, const Point& second, const std::vector<int>& columns) {
  return std::ranges::all_of(columns, [&](int column) {
    return std::abs(first[column] - second[column]) <= tolerance::solver * std::max(1.0, std::abs(first[column]));
  });
}

}  // namespace seawall
