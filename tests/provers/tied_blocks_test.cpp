#include "provers/models.hpp"

namespace seawall {
namespace {

// The sets have over 30 million vertices.
TEST(TiedBlocksProver, SpendsTheBudgetWhereItHurtsMost) {
  expect_proves("tied_blocks", rising_prices(30, 10), 255);
  expect_proves("tied_blocks", rising_prices(30, 10.25), 255 + 5);
}

// Both lines of the first period must fail for it to have no response, and at least two fail in the others.
TEST(TiedBlocksProver, CountsADefeatOnlyIfTheOtherPeriodsLeaveRoomForIt) {
  const auto grid = [](int failures) {
    Model model;
    const auto down = model.uncertain("down", 6, binary);
    const auto buy = model.recourse("buy", 5);
    model.uncertainty(sum(down) <= failures);
    model.uncertainty(down[2] + down[3] + down[4] + down[5] >= 2);
    model.require(buy[0] >= down[0] + down[1]);
    model.require(buy[0] <= 1.5 + 0.25 * down[0]);
    for (int k = 1; k < 5; ++k) model.require(buy[k] >= down[k + 1]);
    model.minimize(10 * buy[0] + buy[1] + 2 * buy[2] + 3 * buy[3] + 4 * buy[4]);
    return model;
  };
  expect_proves("tied_blocks", grid(3), 10 + 3 + 4);
  expect_defeats("tied_blocks", grid(4));
}

TEST(TiedBlocksProver, LeavesARecourseOfOnePartBesideIdleScenarios) {
  Model model;
  const auto down = model.uncertain("down", 8, binary);
  const auto buy = model.recourse("buy");
  model.uncertainty(sum(down) == 3);
  model.require(buy >= down[0] + 2 * down[1] + 3 * down[2] + 4 * down[3]);
  model.minimize(buy);
  EXPECT_FALSE(ProverTrial(model).run("tied_blocks").applies);
}

TEST(TiedBlocksProver, LeavesARecourseOfOnePart) {
  EXPECT_FALSE(ProverTrial(weighted_budget()).run("tied_blocks").applies);
}

}  // namespace
}  // namespace seawall
