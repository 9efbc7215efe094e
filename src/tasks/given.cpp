#include "tasks/given.hpp"

#include <fmt/format.h>

#include "form/big_m.hpp"
#include "mip/tolerances.hpp"
#include "seawall/error.hpp"

namespace seawall {
namespace {

// What another solver may leave on a value near zero. A narrow range shows that the variable has small units.
double absolute_tolerance(const Domain& domain) {
  const double width = range(domain).width();
  return given_tolerance * (width > 0 ? std::min(1.0, width) : 1);
}

// Without what another solver's tolerances have left on it.
double cleaned(double value, const Domain& domain) {
  if (domain.integer && std::abs(value - std::round(value)) <= 10 * given_tolerance) return std::round(value);
  const double inside = std::clamp(value, domain.lower, domain.upper);
  return std::abs(inside - value) <= absolute_tolerance(domain) ? inside : value;
}

}  // namespace

void read_stage(const ModelData& model, const Values& values, Stage stage, Point& point) {
  const char* what = stage == Stage::first_stage ? "decision" : "scenario";
  for (const auto& [name, value] : values) {
    if (!model.knows(name)) {
      throw InputError(fmt::format("the {} names {}, which the model does not have; check the spelling", what, name));
    }
  }
  for (std::size_t column = 0; column < point.size(); ++column) {
    const Variable& variable = model.variables[column];
    if (variable.stage() != stage) continue;
    if (!values.contains(variable.name()) || !std::isfinite(values.at(variable.name()))) {
      throw InputError(fmt::format("the {} has no value for {}; give one for each {} variable", what, variable.name(),
                                   to_string(stage)));
    }
    point[column] = cleaned(values.at(variable.name()), variable.domain());
  }
}

void check_scenario(const ModelData& model, const Values& scenario) {
  for (const auto& [name, value] : scenario) {
    if (!model.knows(name))
      throw InputError(fmt::format("the scenario names {}, which the model does not have; check the spelling", name));
    const auto column = model.column_by_name.find(name);
    if (column == model.column_by_name.end() || model.stage(column->second) != Stage::uncertain) continue;
    if (!(std::abs(value) < as_good_as_infinite))
      throw InputError(fmt::format("the scenario has no finite value for {}; give one", name));
  }
}

std::optional<std::string> fault(const ModelData& model, const Box& box, const std::vector<int>& columns,
                                 const std::vector<Row>& rows, const Point& point) {
  for (const int column : columns) {
    const Domain domain = model.variables[column].domain();
    const double value = point[column];
    const double slack = given_tolerance * std::abs(value) + tolerance::rounding;
    if (value < domain.lower - slack || value > domain.upper + slack) {
      return fmt::format("{} = {} is outside its bounds, {} to {}", model.name(column), value, domain.lower,
                         domain.upper);
    }
    if (domain.integer && value != std::round(value))
      return fmt::format("{} = {} is not whole", model.name(column), value);
  }
  for (const Row& row : rows) {
    double size = std::abs(row.equation ? row.body.linear.constant : constant_when_on(row.body.linear, box));
    double near_zero = 0;
    row.body.differentiate([&](int column, const Linear& slope) {
      // An integer is exact, so its big-M widens no tolerance.
      if (box[column].integer && !row.equation) return;
      size = std::max(size, std::abs(slope.at(point)) * std::max(std::abs(point[column]), 1e-3));
      near_zero = std::max(near_zero, std::abs(slope.at(point)) * absolute_tolerance(box[column]));
    });
    const double miss = row.violation(point);
    const double allowed = std::max(given_tolerance * size, std::min(given_tolerance, near_zero));
    if (miss > allowed + tolerance::rounding * std::abs(row.body.linear.constant) / 1000)
      return fmt::format("row {} is broken by {:g}", model.rows[row.source].name, miss);
  }
  return std::nullopt;
}

}  // namespace seawall
