#include "tasks/shadow_prices.hpp"

#include "form/quadratic_row.hpp"
#include "model/digits.hpp"
#include "model/model_parts.hpp"
#include "seawall/error.hpp"
#include "tasks/given.hpp"

namespace seawall {
namespace {

// A response lies in a polyhedron inside each cone, and so never quite reaches its surface.
constexpr double slack_of_cones = 2e-3;

bool is_in_force(const ModelRow& row, const Point& point) {
  return !row.condition || row.condition->is_met_by(point[row.condition->column]);
}

bool binds(const ModelRow& row, const Point& point, double slack) {
  double size = 1;
  row.body.differentiate(
      [&](int column, const Linear& slope) { size = std::max(size, std::abs(slope.at(point) * point[column])); });
  const double activity = row.body.at(point);
  return std::min(activity - row.lower, row.upper - activity) <= slack * size;
}

// The recourse as an LP in the model's own units, with everything else held at the point.
class ResponseProgram {
 public:
  ResponseProgram(const ModelData& model, const Point& point) : point_(&point), binding_(constants(point)) {
    const auto is_free = [&](int column) {
      return model.stage(column) == Stage::recourse && !model.variables[column].domain().integer;
    };
    const auto is_square = [&](const Product& term) { return is_free(term.left) && is_free(term.right); };
    const auto has_square = [&](const ModelRow& row) { return std::ranges::any_of(row.body.products, is_square); };
    is_curved = has_square(model.objective) || std::ranges::any_of(model.rows, has_square);
    for (int column = 0; std::cmp_less(column, point.size()); ++column) {
      Domain domain = model.variables[column].domain();
      holds_integers = holds_integers || (model.stage(column) == Stage::recourse && domain.integer);
      if (!is_free(column)) continue;
      // Near the optimum, the tangent of a curved cost may still fall without end.
      const double reach = is_curved ? std::max(1.0, std::abs(point[column])) : infinity;
      domain = {.lower = std::max(domain.lower, point[column] - reach),
                .upper = std::min(domain.upper, point[column] + reach)};
      binding_[column] = program.add_variable(domain);
    }
    Linear tangent = tangent_of(model.objective.body);
    tangent.constant = 0;
    program.minimize((model.maximizes ? -1 : 1) * tangent);
  }

  /// Each side gives way as far as the point misses it by rounding. Returns the rows, with the sign of each.
  std::vector<Term> add(const ModelRow& row) {
    const Linear body = tangent_of(row.body);
    const double activity = row.body.at(*point_);
    if (body.terms.empty()) return {};
    if (row.lower == row.upper) return {{.column = program.require(body == activity), .coefficient = 1}};
    std::vector<Term> sides;
    if (std::isfinite(row.lower))
      sides.push_back({.column = program.require(body >= std::min(row.lower, activity)), .coefficient = 1});
    if (std::isfinite(row.upper))
      sides.push_back({.column = program.require(body <= std::max(row.upper, activity)), .coefficient = -1});
    return sides;
  }

  Program program;
  bool is_curved = false;
  bool holds_integers = false;

 private:
  [[nodiscard]] Linear tangent_of(const Bilinear& body) const {
    const Bilinear held = compose(body, binding_);
    if (held.products.empty()) return held.linear;
    Linear tangent = body.at(*point_);
    body.differentiate(
        [&](int column, const Linear& slope) { tangent.add(binding_[column] - (*point_)[column], slope.at(*point_)); });
    tangent.compact();
    return tangent;
  }

  const Point* point_;
  Binding binding_;
};

}  // namespace

void add_shadow_prices(const ModelData& model, Solver& solver, Result& result) {
  const Point point = point_from(model, {&result.first_stage, &result.worst_case, &result.recourse});
  const std::vector<std::string> names = distinct_row_names(model);
  ResponseProgram response(model, point);
  std::vector<std::pair<std::string, Linear>> prices;
  for (std::size_t k = 0; k < names.size(); ++k) {
    const ModelRow& row = model.rows[k];
    const bool has_recourse = model.holds(row, Stage::recourse);
    if (!is_planners(row) || !is_of_scenario(model, row)) continue;
    const double slack = is_conic(model, row) ? slack_of_cones : given_tolerance;
    if (is_in_force(row, point) && binds(row, point, slack)) result.binding.push_back(names[k]);
    if (has_recourse) prices.emplace_back(names[k], 0);
    if (has_recourse && is_in_force(row, point)) prices.back().second.terms = response.add(row);
  }
  Solution best;
  try {
    if (!response.program.rows.empty()) best = solver.optimum(response.program);
  } catch (const SolverError& error) {
    result.notes.push_back(std::string("there are no shadow prices: ") + error.what());
    return;
  }
  for (const auto& [name, price] : prices) {
    const double value = (model.maximizes ? -1 : 1) * price.at(best.duals);
    result.duals.set(name, with_digits(12, value) + 0.0);
  }
  if (response.holds_integers)
    result.notes.emplace_back(
        "the shadow prices are those with the integer recourse held at its values in the worst case");
  if (response.is_curved)
    result.notes.emplace_back("the shadow prices are those of the tangents at the response, and so are approximate");
}

}  // namespace seawall
