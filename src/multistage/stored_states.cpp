#include "multistage/stored_states.hpp"

namespace seawall {
namespace {

// A state of the form is `(sum - origin) / unit`, where the largest coefficient of the model's sum is 1.
struct StateInModel {
  StateInModel(const MultistageForm& stages, const Linear& in_form) : sum(stages.in_model(in_form)) {
    const auto size = [](const Term& term) { return std::abs(term.coefficient); };
    unit = 1 / std::ranges::max(sum.terms, {}, size).coefficient;
    sum = unit * sum;
    origin = -std::exchange(sum.constant, 0);
  }

  Linear sum;
  double unit;
  double origin;
};

}  // namespace

CostToGo stored_states(const MultistageForm& stages, int period, const std::vector<Linear>& sums,
                       const std::vector<Point>& points, const ModelData& model) {
  CostToGo stored{.period = stages.periods[period].number, .points = points};
  for (std::size_t k = 0; k < sums.size(); ++k) {
    const StateInModel state(stages, sums[k]);
    stored.states.push_back(coefficients_of(state.sum, model));
    for (Point& point : stored.points) point[k] = state.origin + state.unit * point[k];
  }
  return stored;
}

Values prices_of(const MultistageForm& stages, int period, const ModelData& model) {
  const Period& now = stages.periods[period];
  const auto is_slack = [&](int column) { return std::cmp_greater_equal(column, model.variables.size()); };
  Linear cost = now.cost.linear;
  for (const Row& row : now.rows) {
    for (const auto& [column, coefficient] : row.body.linear.terms) {
      if (is_slack(column)) cost.add(row.body.linear, -now.cost.linear.coefficient(column) / coefficient);
    }
  }
  cost.compact();
  std::erase_if(cost.terms, [&](const Term& term) {
    return is_slack(term.column) || stages.form.stage[term.column] != Stage::recourse ||
           stages.place[term.column] != period;
  });
  return coefficients_of(stages.in_model(stages.form.cost_unit * cost), model);
}

std::vector<Point> restored_states(const std::vector<CostToGo>& stored, const MultistageForm& stages, int period,
                                   const std::vector<Linear>& sums, const ModelData& model) {
  const auto own = std::ranges::find(stored, stages.periods[period].number, &CostToGo::period);
  if (own == stored.end() || own->states.size() != sums.size()) return {};
  std::vector<Point> points = own->points;
  for (std::size_t k = 0; k < sums.size(); ++k) {
    const StateInModel state(stages, sums[k]);
    if (!std::ranges::equal(own->states[k], coefficients_of(state.sum, model))) return {};
    for (Point& point : points) point[k] = (point[k] - state.origin) / state.unit;
  }
  return points;
}

}  // namespace seawall
