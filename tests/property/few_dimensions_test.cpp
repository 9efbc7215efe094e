// Outer approximation, on sets whose support function has a closed form.
#include <gtest/gtest.h>

#include <numeric>

#include "property/dice.hpp"
#include "provers/trial.hpp"
#include "seawall/seawall.hpp"

namespace seawall {
namespace {

// The cost is the largest of some linear functions. They see a few u, each of which is at most a sum of shocks under
// one budget. Many of them are tightest at the same scenario, which makes the polytope degenerate.
TEST(OuterApproximation, FindsAndProvesTheWorstCaseOfAProjection) {
  const auto [first, count] = tiny::seeds();
  for (std::uint32_t seed = 10 * first; seed < 10 * (first + count); ++seed) {
    tiny::Dice dice(seed);
    const int dimensions = 2 + static_cast<int>(seed % 5);
    const int budget = dice.roll(1, 4);
    Model model;
    const auto seen = model.uncertain("seen", dimensions, {.upper = 40});
    const auto shock = model.uncertain("shock", 12, {.upper = 1});
    const Variable cost = model.recourse("cost", free_domain);
    model.uncertainty(sum(shock) <= budget);
    std::vector<Point> loads(dimensions);
    for (int k = 0; k < dimensions; ++k) {
      Expression most;
      for (const Variable& one : shock) most += loads[k].emplace_back(dice.chance(50) ? dice.roll(1, 5) : 0) * one;
      model.uncertainty(seen[k] <= most);
    }
    double worst = -infinity;
    for (int piece = 0; piece < 30; ++piece) {
      Point gains(shock.size());
      const int constant = dice.roll(-30, 0);
      Expression value = constant;
      for (int k = 0; k < dimensions; ++k) {
        const int slope = dice.roll(-3, 4);
        value += slope * seen[k];
        for (std::size_t j = 0; j < gains.size(); ++j) gains[j] += std::max(0, slope) * loads[k][j];
      }
      model.require(cost >= value);
      std::ranges::sort(gains, std::greater());
      worst = std::max(worst, std::accumulate(gains.begin(), gains.begin() + budget, 1.0 * constant));
    }
    model.minimize(cost);
    const Proven proven = ProverTrial(model).run("outer_approximation", 0.01);
    ASSERT_TRUE(proven.applies) << seed;
    EXPECT_GE(proven.guarantee, worst - 1e-7) << seed;
    EXPECT_LE(proven.guarantee, worst + ProverTrial::accuracy) << seed;
    EXPECT_LE(proven.found, worst + 1e-7) << seed;
  }
}

}  // namespace
}  // namespace seawall
