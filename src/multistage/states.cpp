#include "multistage/states.hpp"

#include "mip/polling.hpp"

namespace seawall {
namespace {

// Gauss-Jordan elimination. What cancels but for rounding is dropped as the sums are compacted.
void extend(std::vector<State>& basis, Linear sum) {
  const Linear given = sum;
  for (const State& state : basis) {
    if (const double factor = given.coefficient(state.pivot); factor != 0) sum.add(state.sum, -factor);
  }
  sum.compact();
  if (sum.terms.empty()) return;
  const Term pivot = std::ranges::max(sum.terms, {}, [](const Term& term) { return std::abs(term.coefficient); });
  for (Term& term : sum.terms) term.coefficient /= pivot.coefficient;
  for (State& state : basis) state.sum.add(sum, -state.sum.coefficient(pivot.column)).compact();
  basis.push_back({.sum = std::move(sum), .pivot = pivot.column});
}

// What the period's rows and cost take from the past. False if a product is not of the kind that is allowed.
bool add_sums(const MultistageForm& stages, int period, std::vector<Linear>& sums) {
  const auto add_factors = [&](const Bilinear& body) {
    return std::ranges::all_of(body.products, [&](const Product& term) {
      const bool u_first = stages.form.stage[term.left] == Stage::uncertain;
      const int factor = u_first ? term.right : term.left;
      sums.push_back(Linear::of(factor));
      return stages.place[u_first ? term.left : term.right] == period && stages.place[factor] < period;
    });
  };
  for (const Row& row : stages.periods[period].rows) {
    if (!add_factors(row.body)) return false;
    sums.emplace_back().terms = row.body.linear.terms;
  }
  return add_factors(stages.periods[period].cost);
}

}  // namespace

std::vector<std::vector<State>> states_of(const MultistageForm& stages, std::size_t most) {
  std::vector<std::vector<State>> states(stages.periods.size());
  for (int period = stages.count() - 1; period > 0; --period) {
    std::vector<Linear> sums;
    for (const State& later : states[period]) sums.push_back(later.sum);
    if (!add_sums(stages, period, sums)) return {};
    for (Linear& sum : sums) {
      poll_before(sum.terms.size() * most);
      std::erase_if(sum.terms, [&](const Term& term) { return stages.place[term.column] >= period; });
      extend(states[period - 1], std::move(sum));
      if (states[period - 1].size() > most) return {};
    }
  }
  return states;
}

}  // namespace seawall
