#include "tasks/membership.hpp"

#include "form/balls.hpp"
#include "model/model_parts.hpp"
#include "seawall/error.hpp"
#include "tasks/given.hpp"

namespace seawall {
namespace {

bool lies_in(const Domain& domain, double value) {
  const double slack = given_tolerance * std::abs(value) + tolerance::rounding;
  return value >= domain.lower - slack && value <= domain.upper + slack &&
         (!domain.integer || std::abs(value - std::round(value)) <= 10 * given_tolerance);
}

bool meets(const ModelData& model, const ModelRow& row, const Point& point) {
  if (row.condition && !row.condition->is_met_by(point[row.condition->column])) return true;
  double size = 0;
  row.body.differentiate([&](int column, const Linear& slope) {
    // An integer is exact, so its big-M widens no tolerance.
    if (model.variables[column].domain().integer) return;
    size = std::max(size, std::abs(slope.at(point)) * std::max(std::abs(point[column]), 1e-3));
  });
  const double activity = row.body.at(point);
  const double slack = given_tolerance * size + 1e-12 * std::max(1.0, std::abs(activity));
  return activity >= row.lower - slack && activity <= row.upper + slack;
}

}  // namespace

Membership::Membership(const ModelData& model, const Values& decision, const ScenarioTable& table, Solver& solver,
                       Steps& steps)
    : model_(&model), point_(model.variables.size()) {
  for (const auto& [name, value] : decision) point_[model.column_by_name.at(name)] = value;
  for (const std::string& name : table.names) columns_.push_back(model.column_by_name.at(name));

  const NameSet given(table.names.begin(), table.names.end());
  const auto is_missing = [&](const Variable& variable) {
    return variable.stage() == Stage::uncertain && !given.contains(variable.name());
  };
  const auto lacks_values = [&](const ModelRow& row) {
    const auto missing = [&](int column) { return is_missing(model.variables[column]); };
    return row.body.holds(missing) || (row.condition && missing(row.condition->column));
  };
  for (const ModelRow& row : model.rows) {
    if (!is_planners(row) && !lacks_values(row)) settled_.push_back(&row);
  }
  if (std::ranges::any_of(model.rows, [&](const ModelRow& row) { return is_ball(model, row) && lacks_values(row); })) {
    take_curved_part(solver);
    if (!curved_) return;
  }
  const auto is_open = [&](const ModelRow& row) {
    return !is_planners(row) && lacks_values(row) &&
           !row.body.holds([&](int column) { return curved_ && curved_->holds(column); });
  };
  if (std::ranges::none_of(model.rows, is_open)) return;

  const auto role_of = [&](const Variable& variable) {
    if (variable.stage() == Stage::recourse) return Role{.stage = Stage::recourse, .domain = held_at(variable, 0)};
    return Role{.stage = is_missing(variable) ? Stage::recourse : variable.stage(), .domain = variable.domain()};
  };
  ModelData completion = recast(model, role_of, is_open);
  completion.objective.body = {};
  completion_.emplace(std::move(completion), decision, table, solver, steps);
}

void Membership::take_curved_part(Solver& solver) {
  ModelData& part = at_decision_.emplace(*model_);
  Binding binding = identity(point_.size());
  for (int column = 0; std::cmp_less(column, point_.size()); ++column) {
    if (model_->stage(column) == Stage::first_stage) binding[column] = point_[column];
  }
  part.rows.clear();
  for (ModelRow row : model_->rows) {
    if (is_planners(row)) continue;
    if (row.condition && model_->stage(row.condition->column) == Stage::first_stage) {
      if (!row.condition->is_met_by(point_[row.condition->column])) continue;
      row.condition.reset();
    }
    row.body = compose(row.body, binding);
    part.add_row(std::move(row));
  }
  try {
    curved_.emplace(part, solver);
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): it is empty, and so holds no row of the table
  }
}

bool Membership::lies_in_curved_part() const {
  if (!curved_) return !at_decision_;
  Values scenario;
  for (const int column : columns_) scenario.set(model_->name(column), point_[column]);
  const Values nearest = curved_->nearest(scenario);
  return std::ranges::all_of(scenario, [&](const Values::Entry& given) {
    return std::abs(nearest.at(given.first) - given.second) <= given_tolerance * std::max(1.0, std::abs(given.second));
  });
}

bool Membership::contains(const std::vector<double>& row) {
  for (std::size_t place = 0; place < row.size(); ++place) {
    const Domain domain = model_->variables[columns_[place]].domain();
    if (!lies_in(domain, row[place])) return false;
    point_[columns_[place]] = domain.integer ? std::round(row[place]) : row[place];
  }
  return std::ranges::all_of(settled_, [&](const ModelRow* one) { return meets(*model_, *one, point_); }) &&
         lies_in_curved_part() && (!completion_ || completion_->respond(row).status != Status::infeasible);
}

}  // namespace seawall
