#include "tasks/given.hpp"

#include <fmt/format.h>

#include "form/big_m.hpp"
#include "mip/tolerances.hpp"
#include "seawall/error.hpp"

namespace seawall {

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
    const double value = values.at(variable.name());
    const bool whole = variable.domain().integer && std::abs(value - std::round(value)) <= 10 * given_tolerance;
    point[column] = whole ? std::round(value) : value;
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
    row.body.differentiate([&](int column, const Linear& slope) {
      // An integer is exact, so its big-M widens no tolerance.
      if (box[column].integer && !row.equation) return;
      size = std::max(size, std::abs(slope.at(point)) * std::max(std::abs(point[column]), 1e-3));
    });
    const double miss = row.equation ? std::abs(row.body.at(point)) : -row.body.at(point);
    if (miss > given_tolerance * size + tolerance::rounding * std::abs(row.body.linear.constant) / 1000)
      return fmt::format("row {} is broken by {:g}", model.rows[row.source].name, miss);
  }
  return std::nullopt;
}

}  // namespace seawall
