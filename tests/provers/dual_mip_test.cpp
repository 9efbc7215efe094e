#include "provers/models.hpp"

namespace seawall {
namespace {

TEST(DualMipProver, IsExactWhereNoAffineResponseIs) { expect_proves("dual_mip", two_distances(), 1); }

TEST(DualMipProver, TakesAFractionalBudget) { expect_proves("dual_mip", rising_prices(30, 10.25), 255 + 5); }

// A guessed bound of 10,000 on the duals would give 10.
TEST(DualMipProver, DerivesAMarginalCostOfAnySize) {
  Model model;
  const auto down = model.uncertain("down", 3, binary);
  const Variable shed = model.recourse("shed");
  model.uncertainty(sum(down) <= 2);
  model.require(shed >= 0.001 * (down[0] + down[1] - 1));
  model.require(shed >= 0.0001 * down[2]);
  model.minimize(5e6 * shed);
  expect_proves("dual_mip", model, 5000);
}

TEST(DualMipProver, BoundsAnUnboundedDualFaceByFace) { expect_proves("dual_mip", two_plants(), 12); }

TEST(DualMipProver, FindsTheScenarioInWhichARayGains) {
  Model model = rising_prices(4, 2);
  model.require(model.variables()[4] + model.variables()[5] <= 1.5);
  expect_defeats("dual_mip", model);
}

// With bounds that are padded by its own tolerance, HiGHS calls this MIP infeasible, with and without presolve.
TEST(DualMipProver, KeepsItsBoundsClearOfTheSolversTolerance) {
  const Model model = from_text(R"(\ @uncertain a b
\ @recourse w y z
Minimize 29 + 3 w + y + 4 z - 3 b
Subject To
 3 a + b <= 6
 5 <= 2 a + b <= 8
 4 y + 4 z - 4 a >= 1
 4 w + 3 y + 4 z + 2 a >= -2
Bounds
 a <= 3
 -2 <= b <= 6
 w <= 5
 -1 <= z <= 2
Generals
 z
End)");
  EXPECT_GE(ProverTrial(model).run("dual_mip").guarantee, 18.25 - 1e-6);
}

TEST(DualMipProver, LeavesVerticesThatAreNotZeroOne) {
  EXPECT_FALSE(ProverTrial(weighted_budget()).run("dual_mip").applies);
}

}  // namespace
}  // namespace seawall
