#include "provers/models.hpp"

namespace seawall {
namespace {

TEST(LevelProver, AppliesToEveryClass) {
  expect_proves("level", weighted_budget(), 8.25);
  expect_proves("level", two_distances(), 1);
  expect_proves("level", two_plants(), 12);
  expect_proves("level", half_a_truck(), 5);
}

TEST(LevelProver, AssumesNoCompleteRecourse) {
  Model model = half_a_truck();
  model.require(model.variables().front() <= 4.9);
  expect_defeats("level", model);
}

TEST(LevelProver, KeepsToItsBudget) {
  ProverTrial trial(rising_prices(300, 100));
  EXPECT_EQ(trial.run("level", 0.1, 1).guarantee, infinity);
  EXPECT_LT(trial.solver.effort(), 0.5);
}

}  // namespace
}  // namespace seawall
