// Stores whose binary responses keep two flows apart. Some of those switches bind, and some never do.
#include <gtest/gtest.h>

#include "paths.hpp"
#include "property/dice.hpp"
#include "seawall/seawall.hpp"

namespace seawall {
namespace {

// With no way to spill, a lossy store may gain by charging and discharging at once, and a price below zero pays for it.
Model switched_store(std::uint32_t seed, const std::vector<std::vector<int>>& scenarios) {
  tiny::Dice dice(seed);
  constexpr int hours = 3;
  Model model;
  const Variable size = model.first_stage("size", {.upper = 6});
  const bool may_spill = dice.chance(60);
  const double loss = dice.chance(70) ? 0.8 : 1;
  std::vector<std::array<int, 4>> data(hours);
  for (auto& hour : data) hour = {dice.roll(-6, 5), dice.roll(2, 9), dice.roll(-3, 5), dice.roll(-4, 4)};
  const double price = dice.roll(1, 6) / 2.0;
  const auto cost_in = [&](const std::string& copy, const std::vector<Expression>& lulls) {
    const auto add = [&](const std::string& name, Domain domain) {
      return scenarios.empty() ? model.recourse(name + copy, hours, domain)
                               : model.first_stage(name + copy, hours, domain);
    };
    const auto in = add("in", {});
    const auto out = add("out", {});
    const auto buy = add("buy", {});
    const auto sell = add("sell", {});
    const auto spill = add("spill", {.upper = may_spill ? infinity : 0});
    const auto level = add("level", {});
    const auto charges = add("charges", binary);
    const auto buys = add("buys", binary);
    Expression cost;
    for (int t = 0; t < hours; ++t) {
      const auto [load, bought, sold, swing] = data[t];
      model.require(in[t] <= 4 * charges[t]);
      model.require(out[t] <= 4 - 4 * charges[t]);
      model.require(buy[t] <= 20 * buys[t]);
      model.require(sell[t] <= 20 - 20 * buys[t]);
      model.require(level[t] <= size);
      model.require(level[t] == (t > 0 ? Expression(level[t - 1]) : 0) + loss * in[t] - out[t]);
      model.require(buy[t] - sell[t] + out[t] - in[t] - spill[t] == load + swing * lulls[t]);
      cost += bought * buy[t] - sold * sell[t];
    }
    return cost;
  };
  if (scenarios.empty()) {
    const auto lull = model.uncertain("lull", hours, binary);
    model.uncertainty(sum(lull) <= 1);
    model.minimize(price * size + cost_in("", {lull.begin(), lull.end()}));
    return model;
  }
  const Variable worst = model.first_stage("worst", {.lower = -infinity});
  for (int number = 0; const std::vector<int>& lulls : scenarios)
    model.require(worst >= cost_in("_" + std::to_string(number++), {lulls.begin(), lulls.end()}));
  model.minimize(price * size + worst);
  return model;
}

// A result is audited, so an optimal one also has a response in which every switch holds.
TEST(Switches, EveryShortcutKeepsTheOptimumOfTheExtensiveForm) {
  const auto [first, count] = tiny::seeds();
  std::map<std::string, double> turns;
  for (std::uint32_t seed = 5 * first; seed < 5 * (first + count); ++seed) {
    const double optimum =
        switched_store(seed, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}).solve({.gap = 1e-7}).objective.value_or(NAN);
    for (const bool removes : {true, false}) {
      Options options{.threads = 1};
      if (!removes) options.without = {"redundant_switches"};
      const Result result = solve_on(switched_store(seed, {}), options, {.is_large = true});
      const double gap = 1.01e-4 * std::max(1.0, std::abs(optimum));
      EXPECT_EQ(result.status, Status::optimal) << seed;
      EXPECT_NEAR(result.objective.value_or(NAN), optimum, gap) << seed;
      EXPECT_LE(result.bound.value_or(NAN), optimum + gap / 100) << seed;
      for (const auto& [name, value] : result.statistics) turns[name] += value;
    }
  }
  for (const std::string name : {"redundant_switches", "rounding", "relaxed_copies"})
    EXPECT_GT(turns[name + ".turns"], 0) << name;
}

}  // namespace
}  // namespace seawall
