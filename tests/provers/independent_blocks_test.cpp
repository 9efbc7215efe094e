#include "form/blocks.hpp"
#include "provers/models.hpp"

namespace seawall {
namespace {

TEST(BlocksProver, AddsUpThePeriods) {
  Model model;
  Expression cost = 7;
  for (int t = 1; t <= 300; ++t) {
    const auto surge = model.uncertain("surge" + std::to_string(t), 3, {.upper = 1});
    const Variable buy = model.recourse("buy" + std::to_string(t));
    model.uncertainty(sum(surge) <= 2);
    model.require(buy >= surge[0] + 2 * surge[1] + 3 * surge[2]);
    cost += t * buy;
  }
  model.minimize(cost);
  expect_proves("blocks", model, 7 + 5 * 45'150);
}

TEST(Blocks, AreNeverJoinedAndTheirFormsAreAsNarrowAsThey) {
  Model model;
  const auto surge = model.uncertain("surge", 500, {.upper = 1});
  const auto buy = model.recourse("buy", 500);
  for (int t = 0; t < 500; ++t) model.require(buy[t] >= (t + 1) * surge[t]);
  model.minimize(sum(buy));
  const Form form = standard_form(ModelData::of(model));
  const std::vector<Block> blocks = independent_blocks(form);
  ASSERT_EQ(blocks.size(), 500U);
  const Form last = BlockForms(form, blocks).form(499);
  EXPECT_EQ(last.box.size(), 2U);
  EXPECT_EQ(last.recourse.at(0).body.at({1, 0}), -500);
}

// Each period's surge costs its number, and may take this much of the budget.
Model periods_with_budget(const std::function<double(int)>& weight, double budget) {
  Model model;
  const auto surge = model.uncertain("surge", 60, {.upper = 1});
  const auto buy = model.recourse("buy", 60);
  Expression used;
  for (int t = 0; t < 60; ++t) {
    used += weight(t) * surge[t];
    model.require(buy[t] >= (t + 1) * surge[t]);
  }
  model.uncertainty(used <= budget);
  model.minimize(sum(buy));
  return model;
}

TEST(BlocksProver, DividesABudgetThatThePeriodsShare) {
  expect_proves("blocks", periods_with_budget([](int) { return 1; }, 20.5), (41 + 60) * 10 + 0.5 * 40);
}

TEST(BlocksProver, LeavesABudgetThatContinuousSurgesCanDivideInAnyWay) {
  EXPECT_FALSE(ProverTrial(periods_with_budget([](int t) { return 1 + t / 7.0; }, 20)).run("blocks").applies);
}

}  // namespace
}  // namespace seawall
