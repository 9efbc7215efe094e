#include "mip/interior_point.hpp"

#include <gtest/gtest.h>

#include "mip/ldl.hpp"
#include "paths.hpp"
#include "property/dice.hpp"

namespace seawall {
namespace {

// From nearly diagonal to so dense that supernodes are split.
TEST(Ldl, SolvesQuasiDefiniteSystemsWithoutRefinement) {
  for (std::uint32_t seed = 0; seed < 12; ++seed) {
    tiny::Dice dice(seed);
    const int size = 1 + 13 * static_cast<int>(seed);
    const int percent = seed % 3 == 0 ? 40 : 3;
    Point signs;
    Point truth;
    std::vector<Ldl::Entry> entries;
    for (int row = 0; row < size; ++row) {
      signs.push_back(dice.chance(50) ? 1 : -1);
      truth.push_back(dice.roll(-9, 9));
      entries.push_back({.row = row, .column = row, .value = signs[row] * dice.roll(1, 5)});
      for (int column = 0; column < row; ++column) {
        if (signs[row] != signs[column] && dice.chance(percent))
          entries.push_back({.row = row, .column = column, .value = 1.0 * dice.roll(-3, 3)});
      }
    }
    Point side(size);
    for (const auto& [row, column, value] : entries) {
      side[row] += value * truth[column];
      if (row != column) side[column] += value * truth[row];
    }
    const Solver solver;
    Ldl system(entries, signs, solver);
    EXPECT_TRUE(system.factor(entries));
    const Point found = system.solve(side, 1);
    for (int row = 0; row < size; ++row) EXPECT_NEAR(found[row], truth[row], 1e-6) << seed;
  }
}

TEST(Ldl, TellsOfAPivotWithTheWrongSign) {
  const std::vector<Ldl::Entry> entries{{.row = 0, .column = 0, .value = -1}};
  const Solver solver;
  EXPECT_FALSE(Ldl(entries, {1}, solver).factor(entries));
}

// With free and boxed columns, equations that repeat, and rows that are tight at the point from which it is made.
Program feasible_lp(std::uint32_t seed) {
  tiny::Dice dice(seed);
  Program lp;
  Point point;
  Linear cost;
  for (int column = 0; column < 40; ++column) {
    const bool is_free = column % 8 == 0;
    const Linear variable = lp.add_variable(is_free ? free_domain : Domain{.upper = dice.chance(50) ? 6 : 1e9});
    point.push_back(dice.roll(0, 3));
    if (!is_free) cost.add(variable, dice.roll(0, 9));
  }
  for (int row = 0; row < 45; ++row) {
    Linear body;
    for (int term = 0; term < 5; ++term) body.add(Linear::of(dice.roll(0, 39)), dice.nonzero(-4, 4));
    const bool is_equation = row % 5 == 0;
    lp.require({.body = body - body.at(point) + (is_equation ? 0 : dice.roll(0, 2)), .equation = is_equation});
  }
  lp.require(lp.rows.front());
  lp.minimize(cost + 7);
  return lp;
}

TEST(InteriorPoint, AgreesWithTheSimplexMethod) {
  int own = 0;
  for (std::uint32_t seed = 0; seed < 20; ++seed) {
    const Program lp = feasible_lp(seed);
    Solver solver;
    solver.parameters = as_if_large();
    const Solution found = near_optimum(lp, solver);
    ASSERT_TRUE(found.solved()) << seed;
    own += found.bound == -infinity ? 1 : 0;
    const double optimum = solver.solve(lp).objective;
    EXPECT_NEAR(found.objective, optimum, 1e-5 * optimum) << seed;
    for (const Relation& row : lp.rows) EXPECT_LE(row.violation(found.values), tolerance::solver) << seed;
    const Point reduced = lp.reduced_costs(found.duals);
    for (std::size_t column = 0; column < reduced.size(); column += 8) EXPECT_NEAR(reduced[column], 0, 1e-4) << seed;
  }
  EXPECT_GE(own, 18);
}

TEST(InteriorPoint, LeavesAnLpWithNoOptimumToTheBackEnd) {
  Solver solver;
  solver.parameters = as_if_large();
  Program infeasible = feasible_lp(1);
  infeasible.require(infeasible.rows.front().body >= 1e-5);
  EXPECT_EQ(near_optimum(infeasible, solver).outcome, Outcome::infeasible);
  Program unbounded = feasible_lp(1);
  unbounded.objective -= unbounded.add_variable(Domain{});
  EXPECT_EQ(near_optimum(unbounded, solver).outcome, Outcome::unbounded);
}

}  // namespace
}  // namespace seawall
