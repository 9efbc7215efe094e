#include "methods/textbook/kkt.hpp"

#include <map>

#include "mip/gadgets.hpp"

namespace seawall::textbook {

void add_kkt(Program& program, const std::vector<Linear>& variables, const Bilinear& cost,
             const std::vector<Bilinear>& rows, double big_m) {
  const auto multiplier_of = [&](const Linear& slack, double most) {
    const Linear multiplier = program.add_variable(Domain{.upper = most});
    const Linear tight = program.add_variable(binary);
    program.require(slack <= big_m * (1 - tight));
    program.require(multiplier <= most * tight);
    return multiplier;
  };
  std::map<int, Bilinear> reduced_costs;
  for (const Linear& variable : variables) {
    for (const Term& term : variable.terms) reduced_costs.try_emplace(term.column);
  }
  const auto charge = [&](const Bilinear& body, const Linear& multiplier) {
    body.differentiate([&](int column, const Linear& slope) {
      if (reduced_costs.contains(column)) reduced_costs[column].add(multiplier * slope, 1);
    });
  };
  charge(cost, 1);
  for (const Bilinear& row : rows) {
    const Linear slack = linearize(program, row);
    program.require(slack >= 0);
    charge(row, -multiplier_of(slack, big_m));
  }
  for (const auto& [column, sum] : reduced_costs) {
    Linear reduced_cost = linearize(program, sum);
    // Where a penalty of M drives a row's multiplier to M, those of the bounds need more.
    const Interval reach = program.range(reduced_cost);
    const Domain domain = program.columns[column];
    if (std::isfinite(domain.lower))
      reduced_cost -= multiplier_of(Linear::of(column) - domain.lower, std::max(big_m, reach.upper));
    if (std::isfinite(domain.upper))
      reduced_cost += multiplier_of(domain.upper - Linear::of(column), std::max(big_m, -reach.lower));
    program.require(reduced_cost == 0);
  }
}

}  // namespace seawall::textbook
