#include "mip/tableau.hpp"

#include "mip/certificate.hpp"
#include "mip/kept_lp.hpp"
#include "property/dice.hpp"
#include "search/recourse.hpp"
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

TEST(Tableau, SolvesNearbyLpsAndStaysAsItWas) {
  Solver solver;
  int certified = 0;
  for (std::uint32_t seed = 0; seed < 150; ++seed) {
    tiny::Dice dice(seed);
    Program lp = random_lp(dice);
    change_sides_and_costs(lp, dice);
    Tableau tableau(lp);
    const Solution centre = tableau.solve(lp);
    for (int round = 0; round < 6 && centre.solved(); ++round) {
      Program near = lp;
      const int column = dice.roll(0, static_cast<int>(lp.columns.size()) - 1);
      const int row = dice.roll(0, static_cast<int>(lp.rows.size()) - 1);
      near.columns[column] = {.lower = 1.0 * dice.roll(-2, 1), .upper = 1.0 * dice.roll(1, 3)};
      near.rows[row].body.constant = dice.roll(-4, 8);
      Solution found = tableau.solve_nearby(near, std::vector{column, static_cast<int>(lp.columns.size()) + row});
      if (!certify(near, found)) continue;
      ++certified;
      const Solution truth = solver.solve(near, {.decisive = true});
      ASSERT_EQ(found.outcome, truth.outcome) << "seed " << seed;
      EXPECT_NEAR(found.solved() ? found.objective - truth.objective : 0, 0, 1e-7) << "seed " << seed;
    }
    if (centre.solved()) {
      EXPECT_EQ(tableau.solve_nearby(lp, {}).values, centre.values) << "seed " << seed;
    }
  }
  EXPECT_GT(certified, 400);
}

// A u is in a side, in a bound, in the cost, or a factor of a y there.
TEST(ResponseLp, TheCostNextToTheLastSolveIsThatOfAFreshOne) {
  const Model model = from_text(
      "\\ @uncertain a b c d\n\\ @recourse p q r\nmin 5 a + 3 c + p + 2 q + 9 r + [ 6 d * q ] / 2\nst\na + b + c + d "
      "<= 9\n"
      "p + q + r - a >= 2\np + b <= 3\np + q - b - c <= 4\nq - b >= -1\nbounds\na <= 3\nb <= 4\nc <= 3\nd <= 3\nq <= "
      "9\nend");
  const Form form = standard_form(ModelData::of(model));
  Solver solver;
  Recourse kept(form, solver);
  tiny::Dice dice(1);
  Point point(form.box.size());
  for (int step = 0; step < 300; ++step) {
    point[form.u[dice.roll(0, 3)]] = dice.roll(0, 4);
    const double truth = Recourse(form, solver).best_response(point).cost;
    const double cost = kept.cost_at(point);
    EXPECT_TRUE(cost == truth || std::abs(cost - truth) < 1e-9) << cost << " for " << truth << " at step " << step;
  }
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
