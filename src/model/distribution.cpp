#include "model/distribution.hpp"

#include <utility>

namespace seawall {

double tail_mean(const Point& outcomes, const Point& weights, double tail, bool maximizes) {
  const double sign = maximizes ? -1 : 1;
  std::vector<std::pair<double, double>> costs;
  for (std::size_t k = 0; k < outcomes.size(); ++k) costs.emplace_back(sign * outcomes[k], weights[k]);
  std::ranges::sort(costs, std::greater());
  double sum = 0;
  double taken = 0;
  for (const auto& [cost, weight] : costs) {
    const double share = std::min(weight, tail - taken);
    sum += share * cost;
    taken += share;
  }
  return sign * sum / taken;
}

Values mean_of(const ScenarioTable& table, const Point& weights) {
  Values mean;
  for (std::size_t place = 0; place < table.names.size(); ++place) {
    double sum = 0;
    for (std::size_t k = 0; k < table.rows.size(); ++k) sum += weights[k] * table.rows[k][place];
    mean.set(table.names[place], sum);
  }
  return mean;
}

}  // namespace seawall
