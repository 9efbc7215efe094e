#include "property/periods.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "property/dice.hpp"
#include "seawall/expression.hpp"

namespace tiny {
namespace {

class Network {
 public:
  Network(Budgets budgets, bool linked, std::uint32_t seed) : budgets_(budgets), linked_(linked), dice_(seed) {}

  Listable make() {
    for (int& size : sizes_) size = add(Kind::x, {.upper = 40}, dice_.roll(1, 6));
    opened_ = add(Kind::x, {.upper = 1, .integer = true}, dice_.roll(5, 40));
    has_shortage_ = dice_.chance(50);
    const int periods = dice_.roll(2, 3);
    for (int period = 0; period < periods; ++period) add_period();
    add_budgets();
    model_.constant = dice_.roll(-50, 50);
    model_.maximize = dice_.chance(25);
    const double fraction = budgets_ == Budgets::weighted ? 0.5 : 0.25;
    return {.model = model_, .fraction = budgets_ == Budgets::overall || budgets_ == Budgets::binary ? 0 : fraction};
  }

 private:
  static Term term(double coefficient, int variable) { return {.coefficient = coefficient, .first = variable}; }

  int add(Kind kind, seawall::Domain domain, int cost) {
    const int index = static_cast<int>(model_.variables.size());
    model_.variables.push_back({.name = "v" + std::to_string(index),
                                .kind = kind,
                                .integer = domain.integer,
                                .lower = domain.lower,
                                .upper = domain.upper});
    model_.cost.push_back(term(cost, index));
    return index;
  }

  // Two sources serve two markets.
  void add_period() {
    std::vector<int>& causes = u_.emplace_back();
    for (int k = 0; k < 2; ++k) {
      const int cost = dice_.chance(10) ? dice_.roll(-3, 3) : 0;
      causes.push_back(add(Kind::u, {.upper = 1, .integer = budgets_ == Budgets::binary}, cost));
    }
    std::vector<Row> supplies;
    std::vector<Row> demands;
    for (const int size : sizes_) {
      supplies.push_back({.terms = {term(-1, size), term(-4, opened_)}, .upper = 1.0 * dice_.roll(0, 4)});
      if (dice_.chance(30)) supplies.back().terms.push_back(term(dice_.roll(1, 5), dice_.pick(causes)));
    }
    for (const int cause : causes) {
      demands.push_back({.terms = {term(-dice_.nonzero(-2, 7), cause)}, .lower = 1.0 * dice_.roll(2, 8)});
      if (dice_.chance(25)) demands.back().upper = demands.back().lower;
      if (has_shortage_) demands.back().terms.push_back(term(1, add(Kind::y, {}, dice_.roll(15, 40))));
    }
    for (Row& supply : supplies) {
      for (Row& demand : demands) {
        const int flow = add_flow(causes);
        supply.terms.push_back(term(1, flow));
        demand.terms.push_back(term(dice_.chance(15) ? 0.5 : 1, flow));
      }
    }
    if (dice_.chance(20)) add_exchange(supplies);
    if (budgets_ == Budgets::binary && dice_.chance(50)) {
      supplies.back().terms.push_back(term(-5, add(Kind::y, {.upper = 1, .integer = true}, dice_.roll(3, 20))));
    }
    if (linked_) add_stock(supplies.front());
    for (const auto* rows : {&supplies, &demands}) model_.rows.insert(model_.rows.end(), rows->begin(), rows->end());
  }

  int add_flow(const std::vector<int>& causes) {
    const int flow = add(Kind::y, {.upper = dice_.chance(20) ? dice_.roll(3, 9) : unlimited}, dice_.roll(-1, 9));
    const double limit = dice_.roll(3, 9);
    if (dice_.chance(15))
      model_.rows.push_back({.terms = {term(1, flow), term(limit, dice_.pick(causes))}, .upper = limit});
    if (dice_.chance(8)) model_.rows.push_back({.terms = {term(1, flow), term(-2, dice_.pick(causes))}, .lower = -1});
    return flow;
  }

  void add_exchange(std::vector<Row>& supplies) {
    const double limit = dice_.chance(50) ? dice_.roll(1, 4) : unlimited;
    const int exchange = add(Kind::y, {.lower = -limit, .upper = limit}, dice_.roll(0, 1));
    supplies.front().terms.push_back(term(1, exchange));
    supplies.back().terms.push_back(term(-1, exchange));
  }

  void add_stock(Row& supply) {
    if (stock_ != none) supply.terms.push_back(term(-1, stock_));
    stock_ = add(Kind::y, {.upper = 1.0 * dice_.roll(2, 9)}, dice_.roll(0, 2));
    supply.terms.push_back(term(1, stock_));
  }

  void add_budgets() {
    Row overall{.terms = {}, .upper = 1.0 * dice_.roll(1, 3), .in_set = true};
    const bool by_period = budgets_ == Budgets::each_period || budgets_ == Budgets::nested ||
                           (budgets_ == Budgets::binary && dice_.chance(50));
    for (const std::vector<int>& causes : u_) {
      Row own{.terms = {}, .upper = budgets_ == Budgets::each_period && dice_.chance(50) ? 1.25 : 1, .in_set = true};
      for (const int cause : causes) {
        own.terms.push_back(term(1, cause));
        overall.terms.push_back(term(budgets_ == Budgets::weighted ? dice_.roll(1, 2) : 1, cause));
      }
      if (by_period) model_.rows.push_back(own);
    }
    if (budgets_ == Budgets::fractional || (budgets_ == Budgets::nested && dice_.chance(50))) overall.upper -= 0.75;
    if (budgets_ != Budgets::each_period) model_.rows.push_back(overall);
  }

  Budgets budgets_;
  bool linked_;
  Dice dice_;
  Model model_;
  std::array<int, 2> sizes_{};
  int opened_ = none;
  int stock_ = none;
  bool has_shortage_ = false;
  std::vector<std::vector<int>> u_;
};

}  // namespace

Listable random_periods(Budgets budgets, bool linked, std::uint32_t seed) {
  return Network(budgets, linked, seed).make();
}

}  // namespace tiny
