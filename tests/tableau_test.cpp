#include "mip/tableau.hpp"

#include "mip/certificate.hpp"
#include "mip/kept_lp.hpp"
#include "property/dice.hpp"
#include "support.hpp"

namespace seawall {
namespace {

Linear random_sum(tiny::Dice& dice, int columns) {
  Linear sum;
  for (int column = 0; column < columns; ++column) sum.add(Linear::of(column), dice.chance(60) ? dice.roll(-4, 4) : 0);
  return sum;
}

Program random_lp(tiny::Dice& dice) {
  Program lp;
  const int columns = dice.roll(2, 9);
  for (int column = 0; column < columns; ++column) {
    lp.add_variable(Domain{.lower = dice.chance(15) ? -infinity : dice.roll(-3, 0),
                           .upper = dice.chance(25) ? infinity : dice.roll(1, 6)});
  }
  for (int rows = dice.roll(1, 8); rows > 0; --rows) {
    lp.require({.body = random_sum(dice, columns), .equation = dice.chance(15)});
  }
  return lp;
}

void change_sides_and_costs(Program& lp, tiny::Dice& dice) {
  for (Relation& row : lp.rows) row.body.constant = dice.roll(-4, 8);
  if (dice.chance(40)) lp.minimize(random_sum(dice, static_cast<int>(lp.columns.size())));
}

TEST(Tableau, AgreesWithHighsFromOneLpToTheNext) {
  Solver solver;
  int bounded = 0;
  int certified = 0;
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    tiny::Dice dice(seed);
    Program lp = random_lp(dice);
    Tableau tableau(lp);
    for (int round = 0; round < 8; ++round) {
      change_sides_and_costs(lp, dice);
      const Solution truth = solver.solve(lp, {.decisive = true});
      bounded += truth.outcome == Outcome::unbounded ? 0 : 1;
      Solution found = tableau.solve(lp);
      if (!certify(lp, found)) continue;
      ++certified;
      ASSERT_EQ(found.outcome, truth.outcome) << "seed " << seed;
      EXPECT_NEAR(found.solved() ? found.objective - truth.objective : 0, 0, 1e-7) << "seed " << seed;
    }
  }
  // The rest go to the back end.
  EXPECT_GT(certified, 0.9 * bounded);
}

Program cheapest_cover() {
  Program lp;
  const Linear cheap = lp.add_variable(Domain{.upper = 2});
  const Linear dear = lp.add_variable(Domain{});
  lp.require(cheap + dear >= 3);
  lp.minimize(cheap + 4 * dear);
  return lp;
}

TEST(Certificate, TakesOnlyAnOptimumWithItsDuals) {
  const auto holds = [](Solution solution) { return certify(cheapest_cover(), solution); };
  EXPECT_TRUE(holds({.outcome = Outcome::solved, .values = {2, 1}, .duals = {4}}));
  EXPECT_FALSE(holds({.outcome = Outcome::solved, .values = {1, 2}, .duals = {4}}));
  EXPECT_FALSE(holds({.outcome = Outcome::solved, .values = {2, 0}, .duals = {0}}));
  EXPECT_FALSE(holds({.outcome = Outcome::solved, .values = {0, 3}, .duals = {10}}));
  EXPECT_FALSE(holds({.outcome = Outcome::infeasible, .duals = {1}}));
}

TEST(KeptLp, AsksTheBackEndWhereTheTableauCannotTell) {
  Solver solver;
  KeptLp kept(cheapest_cover(), solver);
  EXPECT_EQ(kept.solve().objective, 6);
  kept.program.maximize(Linear::of(1));
  EXPECT_EQ(kept.solve().outcome, Outcome::unbounded);
}

}  // namespace
}  // namespace seawall
