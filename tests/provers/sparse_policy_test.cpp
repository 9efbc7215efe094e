#include "provers/models.hpp"

namespace seawall {
namespace {

TEST(SparsePolicyProver, NeedsOneLpWhereEachResponseIsLocal) {
  expect_proves("sparse_policy", rising_prices(60, 10), 555);
  EXPECT_LE(ProverTrial(rising_prices(60, 10)).run("sparse_policy").turns, 2);
}

TEST(SparsePolicyProver, GrowsByPricingWhereRowsAreLong) { expect_proves("sparse_policy", many_suppliers(), 6); }

TEST(SparsePolicyProver, GivesNothingForAPolicyThatMissesARow) {
  Model model = rising_prices(4, 2);
  model.require(model.variables()[4] + model.variables()[5] <= 1.5);
  const Proven proven = ProverTrial(model).run("sparse_policy");
  EXPECT_TRUE(proven.applies);
  EXPECT_EQ(proven.guarantee, infinity);
}

}  // namespace
}  // namespace seawall
