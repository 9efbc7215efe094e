#include "property/structured.hpp"

#include "property/dice.hpp"

namespace tiny {
namespace {

class Builder {
 public:
  explicit Builder(std::uint32_t seed) : dice_(seed), growth_(dice_.chance(10) ? dice_.roll(2, 4) : 1) {}

  Structured make(Family family) {
    add_set(family == Family::setups || dice_.chance(40));
    if (family == Family::location) add_location();
    if (family == Family::storage) add_storage();
    if (family == Family::power_flow) add_power_flow();
    if (family == Family::setups) add_setups();
    made_.model.constant = dice_.roll(-500, 500);
    made_.model.maximize = dice_.chance(25);
    return made_;
  }

 private:
  static Term times(double coefficient, int variable) { return {.coefficient = coefficient, .first = variable}; }
  double tenths(int least, int most) { return dice_.roll(10 * least, 10 * most) / 10.0; }

  int variable(Kind kind, double cost, double upper = unlimited, double lower = 0) {
    std::vector<Variable>& variables = made_.model.variables;
    const int index = static_cast<int>(variables.size());
    variables.push_back(
        {.name = "v" + std::to_string(index), .kind = kind, .integer = false, .lower = lower, .upper = upper});
    made_.model.cost.push_back(times(cost, index));
    return index;
  }

  int binary(Kind kind, double cost) {
    const int index = variable(kind, cost, 1);
    made_.model.variables.back().integer = true;
    return index;
  }

  int row(Row added) {
    made_.model.rows.push_back(std::move(added));
    return static_cast<int>(made_.model.rows.size()) - 1;
  }

  void add_set(bool is_binary) {
    is_binary_ = is_binary;
    Row budget{.terms = {}, .upper = 1.0 * dice_.roll(1, 2), .in_set = true};
    const bool depends = dice_.chance(40);
    for (int count = dice_.roll(3, 5); count > 0; --count) {
      const int cause = causes_.emplace_back(is_binary ? binary(Kind::u, 0) : variable(Kind::u, 0, 1));
      budget.terms.push_back(times(1, cause));
      if (!depends || dice_.chance(30)) continue;
      const int guard = made_.guards[cause] = binary(Kind::x, dice_.roll(20, 300));
      row({.terms = {times(1, cause), times(1, guard)}, .upper = 1, .in_set = true});
    }
    row(budget);
  }

  // The amount is 0 while the binary has the value `shut`.
  void gate(int amount, int binary, bool shut, double big_m) {
    made_.gates.push_back(
        row({.terms = {times(1, amount), times(shut ? big_m : -big_m, binary)}, .upper = shut ? big_m : 0}));
  }

  // At most 12 units.
  void demand(std::vector<Term> supply, bool exactly) {
    if (dice_.chance(60)) supply.push_back(times(-tenths(1, 6), dice_.pick(causes_)));
    const double nominal = tenths(1, 6);
    made_.demands.push_back(row({.terms = supply, .lower = nominal, .upper = exactly ? nominal : unlimited}));
  }

  void add_location() {
    std::vector<std::vector<Term>> markets(static_cast<std::size_t>(dice_.roll(13, 16) * growth_));
    for (int site = 0; site < 4; ++site) {
      const int open = binary(Kind::x, dice_.roll(30, 200));
      const int size = variable(Kind::x, tenths(1, 3));
      const bool by_flow = dice_.chance(40);
      const int failure = is_binary_ && dice_.chance(30) ? dice_.pick(causes_) : none;
      if (!by_flow) gate(size, open, false, 800);
      Row supply{.terms = {times(-1, size)}, .upper = 0};
      for (std::vector<Term>& market : markets) {
        const int flow = variable(Kind::y, tenths(1, 12));
        supply.terms.push_back(times(1, flow));
        market.push_back(times(1, flow));
        if (by_flow) gate(flow, open, false, 12);
        if (failure != none) gate(flow, failure, true, 12);
      }
      row(supply);
    }
    const bool exactly = dice_.chance(50);
    for (const std::vector<Term>& market : markets) demand(market, exactly);
  }

  void add_storage() {
    const int built = binary(Kind::x, dice_.roll(5, 60));
    const int size = variable(Kind::x, tenths(1, 4), dice_.chance(50) ? 40 : unlimited);
    const int contract = variable(Kind::x, tenths(5, 40));
    gate(size, built, false, 800);
    int level = none;
    for (int period = dice_.roll(13, 16) * growth_; period > 0; --period) {
      const int bought = variable(Kind::y, tenths(1, 9));
      const int charged = variable(Kind::y, 0.1, dice_.roll(3, 8));
      const int drawn = variable(Kind::y, 0.1, dice_.roll(3, 8));
      Row balance{.terms = {times(0.9, charged), times(-1.1, drawn)}, .lower = 0, .upper = 0};
      if (level != none) balance.terms.push_back(times(0.99, level));
      balance.terms.push_back(times(-1, level = variable(Kind::y, 0)));
      row(balance);
      row({.terms = {times(1, level), times(-1, size)}, .upper = 0});
      row({.terms = {times(1, bought), times(-1, contract)}, .upper = 0});
      demand({times(1, bought), times(1, drawn), times(-1, charged)}, true);
    }
  }

  // A ring of buses with some chords.
  void add_power_flow() {
    const int buses = dice_.roll(14, 17) * growth_;
    std::vector<int> angles;
    std::vector<std::vector<Term>> inflows;
    for (int bus = 0; bus < buses; ++bus) {
      angles.push_back(bus == 0 ? variable(Kind::y, 0, 0) : variable(Kind::y, 0, unlimited, -unlimited));
      inflows.push_back({times(1, variable(Kind::y, dice_.roll(30, 60)))});
      if (bus % (3 * growth_) != 0) continue;
      const int size = variable(Kind::x, tenths(1, 6));
      const int output = variable(Kind::y, tenths(1, 12));
      gate(size, binary(Kind::x, dice_.roll(20, 150)), false, 800);
      row({.terms = {times(1, output), times(-1, size)}, .upper = 0});
      inflows.back().push_back(times(1, output));
    }
    for (int line = 0; line < buses + 4; ++line) {
      const int from = line % buses;
      const int to = (from + (line < buses ? 1 : dice_.roll(2, buses - 2))) % buses;
      const double limit = dice_.roll(4, 15);
      const int flow = variable(Kind::y, 0, limit, -limit);
      const double susceptance = tenths(2, 30);
      row({.terms = {times(1, flow), times(-susceptance, angles[from]), times(susceptance, angles[to])},
           .lower = 0,
           .upper = 0});
      inflows[from].push_back(times(-1, flow));
      inflows[to].push_back(times(1, flow));
    }
    for (const std::vector<Term>& inflow : inflows) demand(inflow, true);
  }

  // Overtime needs a setup, which is a part of the recourse in one or two periods.
  void add_setups() {
    const int rate = variable(Kind::x, tenths(20, 60));
    const int late_setups = dice_.roll(1, 2);
    int stock = none;
    for (int period = 0, periods = dice_.roll(23, 26) * growth_; period < periods; ++period) {
      std::vector<Term> supply{times(1, variable(Kind::y, tenths(1, 4)))};
      row({.terms = {supply.front(), times(-1, rate)}, .upper = 0});
      if (period % (6 * growth_) == 0) {
        supply.push_back(times(1, variable(Kind::y, tenths(3, 7))));
        const Kind kind = period < 6 * growth_ * late_setups ? Kind::y : Kind::x;
        gate(supply.back().first, binary(kind, dice_.roll(10, 60)), false, 12.0 * periods);
      }
      if (stock != none) supply.push_back(times(1, stock));
      supply.push_back(times(-1, stock = variable(Kind::y, dice_.roll(2, 9) / 10.0)));
      demand(supply, true);
    }
  }

  Dice dice_;
  int growth_;
  Structured made_;
  std::vector<int> causes_;
  bool is_binary_ = false;
};

}  // namespace

Structured random_structured(Family family, std::uint32_t seed) { return Builder(seed).make(family); }

}  // namespace tiny
