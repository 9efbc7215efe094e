#include "provers/models.hpp"

namespace seawall {
namespace {

// Parallel lines carry a unit each, at 1, 2, 3 and so on. Three of them fail.
Model parallel_lines(int count, int units = 1) {
  Model model;
  const auto fail = model.uncertain("fail", count, binary);
  const auto flow = model.recourse("flow", count);
  model.uncertainty(sum(fail) <= 3);
  model.require(sum(flow) >= units);
  Expression cost;
  for (int line = 0; line < count; ++line) {
    model.require(flow[line] <= 1 - fail[line]);
    cost += (line + 1) * flow[line];
  }
  model.minimize(cost);
  return model;
}

TEST(BranchingProver, ReachesTheVerticesOfAFractionalBudget) {
  expect_proves("branching", rising_prices(6, 2.25), 6 + 5 + 1);
  expect_proves("branching", two_plants(), 12);
}

TEST(BranchingProver, ProvesALinearCostAtTheRootOfAHugeTree) { expect_proves("branching", rising_prices(40, 10), 355); }

TEST(BranchingProver, BranchesOnlyOnTheLinesThatAResponseUses) {
  ProverTrial trial(parallel_lines(200));
  EXPECT_NEAR(trial.run("branching").guarantee, 4, ProverTrial::accuracy);
  // There are 1,313,400 scenarios to list.
  EXPECT_LT(trial.solver.effort(), 0.5);
}

TEST(BranchingProver, FindsAScenarioWithNoResponse) { expect_defeats("branching", parallel_lines(6, 4)); }

TEST(BranchingProver, CutsAPackingBackByWhatFails) {
  Model model;
  const auto fail = model.uncertain("fail", 30, binary);
  const auto take = model.recourse("take", 30, binary);
  model.uncertainty(sum(fail) <= 4);
  model.require(sum(take) <= 5);
  Expression profit;
  for (int item = 0; item < 30; ++item) {
    model.require(take[item] <= 1 - fail[item]);
    profit += (item + 1) * take[item];
  }
  model.maximize(profit);
  expect_proves("branching", model, -(26 + 25 + 24 + 23 + 22));
}

TEST(BranchingProver, GivesWhatIsLeftOfAWeightedBudgetToOneDeviation) {
  expect_proves("branching", weighted_budget(), 8.25);
}

TEST(BranchingProver, LeavesOtherSets) {
  Model two_budgets = weighted_budget();
  two_budgets.uncertainty(
      5 * two_budgets.variables()[1] + 2 * two_budgets.variables()[2] + two_budgets.variables()[3] <= 6.5);
  EXPECT_FALSE(ProverTrial(two_budgets).run("branching").applies);
  EXPECT_FALSE(ProverTrial(half_a_truck()).run("branching").applies);
}

}  // namespace
}  // namespace seawall
