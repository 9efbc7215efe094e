#include "mip/kept_mip.hpp"

#include "mip/dive.hpp"
#include "mip/row_generation.hpp"
#include "property/dice.hpp"
#include "support.hpp"

namespace seawall {
namespace {

Linear any_weights(tiny::Dice& dice, const Program& program, int least) {
  Linear sum;
  for (int k = 0; std::cmp_less(k, program.columns.size()); ++k) sum.add(Linear::of(k), dice.roll(least, 20));
  return sum;
}

Program any_packing(tiny::Dice& dice) {
  Program mip;
  for (int k = dice.roll(5, 12); k > 0; --k) {
    mip.add_variable(
        Domain{.lower = dice.chance(20) ? -1.0 : 0, .upper = 1.0 * dice.roll(1, 3), .integer = dice.chance(80)});
  }
  for (int k = dice.roll(1, 4); k > 0; --k) mip.require(any_weights(dice, mip, -3) <= dice.roll(-5, 60));
  return mip;
}

TEST(KeptMip, AgreesWithHighsAtAnyGapAndCutoff) {
  Solver solver;
  for (std::uint32_t seed = 0; seed < 25; ++seed) {
    tiny::Dice dice(seed);
    KeptMip kept(any_packing(dice), solver);
    for (int round = 0; round < 4; ++round) {
      SCOPED_TRACE("seed " + std::to_string(seed));
      kept.program.maximize(any_weights(dice, kept.program, -5));
      const double truth = solver.solve(kept.program).objective;
      const Request request{.absolute_gap = 2.0 * (round % 2),
                            .cutoff = round < 2 ? infinity : truth + dice.roll(-3, 3) + 0.5};
      const Solution found = kept.solve(request);
      EXPECT_LE(found.bound, truth + 1e-6);
      EXPECT_GE(found.objective, truth - 1e-6);
      EXPECT_GE(found.bound, std::min(request.cutoff, found.objective - request.absolute_gap) - 1e-6);
    }
  }
}

TEST(RowGeneration, GivesTheOptimumOfTheWholeLp) {
  Solver solver;
  tiny::Dice dice(1);
  Program lp;
  for (int k = 0; k < 20; ++k) lp.add_variable(Domain{.upper = 10});
  for (int k = 0; k < 400; ++k) {
    lp.require(Linear::of(dice.roll(0, 19)) + dice.roll(1, 5) * Linear::of(dice.roll(0, 19)) <= dice.roll(5, 40));
  }
  lp.maximize(any_weights(dice, lp, 1));
  EXPECT_NEAR(solve_by_row_generation(lp, solver).value_or(Solution{}).objective, solver.solve(lp).objective, 1e-7);
}

TEST(Dive, GivesAWholePointAndTheRelaxationsBound) {
  Solver solver;
  int reached = 0;
  for (std::uint32_t seed = 0; seed < 20; ++seed) {
    tiny::Dice dice(seed);
    Program mip = any_packing(dice);
    mip.maximize(any_weights(dice, mip, 1));
    const Solution found = dive(mip, solver);
    if (!found.solved()) continue;
    ++reached;
    EXPECT_NEAR(found.bound, solver.solve(mip.relaxed()).objective, 1e-7);
    EXPECT_NEAR(solver.solve(mip.with_integers_at(found.values)).objective, found.objective, 1e-6);
  }
  EXPECT_GE(reached, 10);
}

}  // namespace
}  // namespace seawall
