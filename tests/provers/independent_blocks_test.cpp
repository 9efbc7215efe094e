#include "provers/models.hpp"

namespace seawall {
namespace {

TEST(BlocksProver, AddsUpThePeriods) {
  Model model;
  Expression cost = 7;
  for (int t = 1; t <= 20; ++t) {
    const auto surge = model.uncertain("surge" + std::to_string(t), 3, {.upper = 1});
    const Variable buy = model.recourse("buy" + std::to_string(t));
    model.uncertainty(sum(surge) <= 2);
    model.require(buy >= surge[0] + 2 * surge[1] + 3 * surge[2]);
    cost += t * buy;
  }
  model.minimize(cost);
  expect_proves("blocks", model, 7 + 5 * 210);
}

TEST(BlocksProver, LeavesPeriodsThatShareABudget) {
  EXPECT_FALSE(ProverTrial(rising_prices(6, 2)).run("blocks").applies);
}

}  // namespace
}  // namespace seawall
