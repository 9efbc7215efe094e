#include "provers/models.hpp"

namespace seawall {
namespace {

TEST(ListingProver, ReachesVerticesThatAreNotWhole) {
  expect_proves("listing", weighted_budget(), 8.25);
  expect_proves("listing", rising_prices(6, 2.25), 6 + 5 + 1);
}

TEST(ListingProver, LeavesAWorstCaseThatMayBeNoVertex) {
  EXPECT_FALSE(ProverTrial(half_a_truck()).run("listing").applies);
}

TEST(ListingProver, DoesNotBeginAListThatItCannotAfford) {
  ProverTrial trial(rising_prices(40, 10));
  EXPECT_EQ(trial.run("listing", 0.01, 1).guarantee, infinity);
  EXPECT_LT(trial.solver.effort(), 0.1);
}

}  // namespace
}  // namespace seawall
