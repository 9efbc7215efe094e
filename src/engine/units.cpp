#include "engine/units.hpp"

#include "form/switches.hpp"
#include "model/digits.hpp"
#include "model/model_data.hpp"

namespace seawall {
namespace {

double tidy(double value, double unit) {
  if (std::abs(value) <= 1e-13 * unit) return 0;
  const double rounded = with_digits(11, value);
  return std::abs(rounded - value) <= 1e-13 * std::max(unit, std::abs(value)) ? rounded : value;
}

}  // namespace

double Units::tidy_cost(double value) const { return tidy(value, cost_); }

MasterState Units::to_form(const MasterState& state) const {
  Point offsets;
  std::vector<double> factors;
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    offsets.push_back(-origins_[column] / columns_[column]);
    factors.push_back(1 / columns_[column]);
  }
  MasterState in_form = state.rescaled(offsets, factors);
  for (Node& node : in_form.nodes) node.bound = to_form(node.bound);
  for (Part& part : in_form.parts) part.bound = to_form(part.bound);
  return in_form;
}

MasterState Units::from_form(const MasterState& state) const {
  MasterState in_model = state.rescaled(origins_, columns_);
  for (Cut& cut : in_model.cuts) cut.point.resize(model_->variables.size());
  for (Point& point : in_model.pool) point.resize(model_->variables.size());
  for (Node& node : in_model.nodes) node.bound = from_form(node.bound);
  for (Part& part : in_model.parts) part.bound = from_form(part.bound);
  return in_model;
}

Values Units::values_at(const Point& point, Stage stage) const {
  Point in_model(std::min(point.size(), model_->variables.size()));
  for (std::size_t column = 0; column < in_model.size(); ++column)
    in_model[column] = origins_[column] + columns_[column] * point[column];
  if (stage == Stage::recourse && !in_model.empty()) restore_switches(switches_, in_model);
  Values values;
  for (std::size_t column = 0; column < in_model.size(); ++column) {
    const Variable& variable = model_->variables[column];
    if (variable.stage() != stage) continue;
    const auto [lower, upper, integer] = variable.domain();
    double value = in_model[column];
    if (const double inside = std::clamp(value, lower, upper);
        std::abs(inside - value) <= tolerance::feasibility * columns_[column]) {
      value = inside;
    }
    values.set(variable.name(), tidy(integer ? std::round(value) : value, columns_[column]));
  }
  return values;
}

Point Units::point_of(std::initializer_list<const Values*> stages) const {
  Point point(columns_.size());
  for (const Values* values : stages) {
    for (const auto& [name, value] : *values) {
      const int column = model_->column_by_name.at(name);
      point[column] = (value - origins_[column]) / columns_[column];
    }
  }
  return point;
}

}  // namespace seawall
