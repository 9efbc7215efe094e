#include "provers/models.hpp"

namespace seawall {
namespace {

TEST(DensePolicyProver, GrowsUntilItIsTight) { expect_proves("dense_policy", many_suppliers(), 6); }

TEST(DensePolicyProver, OverstatesWhereNoAffineResponseIsBest) {
  const Proven proven = ProverTrial(two_distances()).run("dense_policy");
  EXPECT_NEAR(proven.found, 1, 1e-6);
  EXPECT_NEAR(proven.guarantee, 2, 1e-6);
}

}  // namespace
}  // namespace seawall
