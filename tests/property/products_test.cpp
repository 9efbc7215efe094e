// Decisions that multiply other variables, or set the limits of uncertain costs, against a formula for the worst case.
#include <gtest/gtest.h>

#include <array>
#include <numeric>

#include "paths.hpp"
#include "property/dice.hpp"
#include "seawall/seawall.hpp"

namespace seawall {
namespace {

template <class Check>
void for_each_seed(std::uint32_t per_seed, const Check& check) {
  const auto [first, count] = tiny::seeds();
  for (std::uint32_t seed = per_seed * first; seed < per_seed * (first + count); ++seed) {
    SCOPED_TRACE(seed);
    tiny::Dice dice(seed);
    check(seed, dice);
  }
}

// The most that items of these values and weights give within a budget, with any share of each.
double fractional_knapsack(std::vector<std::array<double, 2>> items, double budget) {
  std::ranges::sort(items, std::greater(), [](const auto& item) { return item[0] / item[1]; });
  double total = 0;
  for (const auto& [value, weight] : items) {
    if (weight > 0) total += value * std::clamp(budget / weight, 0.0, 1.0);
    budget -= weight;
  }
  return total;
}

void expect_bounds_around(const Result& result, double optimum) {
  const double gap = 1.01e-4 * std::max(1.0, std::abs(optimum));
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.objective.value_or(NAN), optimum, gap);
  EXPECT_NEAR(result.bound.value_or(NAN), optimum, gap);
}

// Two goods share a stock. Demand falls with the price, and one market may slump.
TEST(IntegerPrices, TimesSalesGiveTheBestOfAllPrices) {
  for_each_seed(4, [](std::uint32_t seed, tiny::Dice& dice) {
    const std::array reach{dice.roll(22, 30), dice.roll(22, 30)};
    const std::array slump{dice.roll(1, 6), dice.roll(1, 6)};
    const int lowest = dice.roll(0, 3);
    const int highest = lowest + dice.roll(1, 5);
    const int unit_cost = dice.roll(1, 3);
    Model model;
    const auto price = model.first_stage("price", 2, {.lower = 1.0 * lowest, .upper = 1.0 * highest, .integer = true});
    const Variable stock = model.first_stage("stock", {.upper = 40, .integer = true});
    const auto fall = model.uncertain("fall", 2, {.upper = 1});
    const auto sale = model.recourse("sale", 2);
    model.uncertainty(sum(fall) <= 1);
    model.require(sum(sale) <= stock);
    for (std::size_t k = 0; k < 2; ++k) {
      const Expression usual = reach.at(k) - 2 * price[k] - slump.at(k) * fall[k];
      if (seed % 2 == 0) {
        model.require(sale[k] <= usual);
        continue;
      }
      const Variable demand = model.uncertain("demand" + std::to_string(k), {.upper = 30});
      model.uncertainty(demand >= usual);
      model.require(sale[k] <= demand);
    }
    const Expression profit = price[0] * sale[0] + price[1] * sale[1] - unit_cost * stock;
    seed % 4 < 2 ? model.maximize(profit) : model.minimize(-1 * profit);

    double best = -infinity;
    for (int code = 0; code < 36 * 41; ++code) {
      const std::array<double, 2> at{1.0 * std::min(highest, lowest + code % 6),
                                     1.0 * std::min(highest, lowest + code / 6 % 6)};
      const int held = code / 36;
      const auto income = [&](std::size_t hit) {
        const auto item = [&](std::size_t k) {
          const double demand = reach.at(k) - 2 * at.at(k) - (k == hit ? slump.at(k) : 0);
          return std::array{at.at(k) * demand, std::max(demand, 1e-12)};
        };
        return fractional_knapsack({item(0), item(1)}, held);
      };
      best = std::max(best, std::min(income(0), income(1)) - unit_cost * held);
    }
    const Result result = solve_on(model, {.threads = 1}, {.is_large = seed / 4 % 2 == 1});
    expect_bounds_around(result, seed % 4 < 2 ? best : -best);
    EXPECT_EQ(result.first_stage.size(), 3U);
    EXPECT_EQ(result.recourse.size(), 2U);
    expect_bounds_around(model.evaluate(result.first_stage), result.objective.value_or(NAN));
  });
}

// Each level of hardening makes damage to its site costlier for the adversary.
TEST(ContinuousProducts, InTheSetAreSolvedBySpatialBranching) {
  for_each_seed(2, [](std::uint32_t seed, tiny::Dice& dice) {
    const std::size_t levels = 1 + seed % 2;
    const double price = dice.roll(2, 6);
    const double budget = dice.roll(4, 7);
    std::vector<std::array<double, 2>> sites(3);
    for (auto& [loss, effect] : sites) std::tie(loss, effect) = std::pair(dice.roll(2, 9), dice.roll(2, 8) / 4.0);
    Model model;
    const auto harden = model.first_stage("harden", static_cast<int>(levels), {.upper = 4});
    const auto damage = model.uncertain("damage", 3, {.upper = 3});
    const Variable repair = model.recourse("repair");
    const Variable spare = model.recourse("spare", {.upper = 2});
    Expression used;
    Expression harm;
    for (std::size_t k = 0; k < sites.size(); ++k) {
      used += damage[k] + sites[k][1] * (harden[k % levels] * damage[k]);
      harm += sites[k][0] * damage[k];
    }
    model.uncertainty(used <= budget);
    model.require(repair + spare >= harm);
    model.minimize(price * sum(harden) + repair + 0.5 * spare);

    const auto worst_case = [&](const Point& x) {
      std::vector<std::array<double, 2>> items;
      for (const auto& [loss, effect] : sites) items.push_back({3 * loss, 3 * (1 + effect * x[items.size() % levels])});
      const double most = fractional_knapsack(items, budget);
      return price * std::accumulate(x.begin(), x.end(), 0.0) + most - 0.5 * std::min(most, 2.0);
    };
    double on_grid = infinity;
    for (int first = 0; first <= 200; ++first) {
      for (int second = 0; second <= (levels > 1 ? 200 : 0); ++second)
        on_grid = std::min(on_grid, worst_case({first / 50.0, second / 50.0}));
    }
    const Result result = model.solve({.gap = 1e-3, .threads = 1});
    Point found;
    for (const auto& [name, value] : result.first_stage) found.push_back(value);
    ASSERT_EQ(result.status, Status::optimal);
    EXPECT_LE(result.bound.value_or(NAN), on_grid + 1e-5);
    EXPECT_GE(result.objective.value_or(NAN), worst_case(found) - 1e-5);
  });
}

// Two of four jobs are picked. Paying lessens a job's delay by any amount, up to a limit. Half of the seeds also cap
// the total, and then a payment may stop between its bounds.
TEST(ConcaveDecisions, AreKeptToTheirBoundsOnlyWhereThatLosesNothing) {
  for_each_seed(4, [](std::uint32_t seed, tiny::Dice& dice) {
    const bool is_capped = seed % 2 == 1;
    std::vector<std::array<double, 3>> jobs(4);
    for (auto& job : jobs) job = {1.0 * dice.roll(1, 9), 1.0 * dice.roll(2, 12), dice.roll(1, 12) / 4.0};
    Model model;
    const auto pick = model.first_stage("pick", 4, binary);
    const auto pay = model.first_stage("pay", 4, {.lower = 0.5, .upper = 3.5});
    const auto delay = model.uncertain("delay", 4, {.upper = 1});
    model.require(sum(pick) == 2);
    if (is_capped) model.require(sum(pay) <= 3);
    model.uncertainty(sum(delay) <= 1.25);
    Expression cost;
    for (std::size_t k = 0; k < jobs.size(); ++k) {
      model.uncertainty(delay[k] <= 1 - 0.25 * pay[k]);
      cost += jobs[k][0] * pick[k] + jobs[k][1] * (pick[k] * delay[k]) + jobs[k][2] * pay[k];
    }
    model.minimize(cost);

    double optimum = infinity;
    for (int code = 0; code < 16 * 49; ++code) {
      const std::array picked{code % 4, code / 4 % 4};
      const std::array extra{code / 16 % 7 * 0.5, static_cast<int>(code / 112) * 0.5};
      if (picked[0] == picked[1] || (is_capped && extra[0] + extra[1] > 1)) continue;
      double total = 0;
      std::vector<std::array<double, 2>> items;
      for (const auto& job : jobs) total += 0.5 * job[2];
      for (std::size_t k = 0; k < 2; ++k) {
        const auto [usual, loss, price] = jobs[picked.at(k)];
        const double limit = 1 - 0.25 * (0.5 + extra.at(k));
        total += usual + price * extra.at(k);
        items.push_back({loss * limit, limit});
      }
      optimum = std::min(optimum, total + fractional_knapsack(items, 1.25));
    }
    expect_bounds_around(model.solve({.threads = 1}), optimum);
    EXPECT_EQ(model.check().find("concave") == std::string::npos, is_capped);
  });
}

}  // namespace
}  // namespace seawall
