#include "mip/barrier.hpp"

#include <gtest/gtest.h>

#include "mip/lorentz.hpp"
#include "property/dice.hpp"

namespace seawall {
namespace {

struct ConeProgram {
  Program program;
  std::vector<ConicRow> cones;
  double optimum = 0;
};

// It is made from a point and multipliers that meet the optimality conditions. Every third cone is slack there, and
// every fifth is at its apex.
ConeProgram with_known_optimum(std::uint32_t seed) {
  tiny::Dice dice(seed);
  ConeProgram made;
  Point best;
  for (int count = dice.roll(2, 12); count > 0; --count) {
    best.push_back(dice.roll(-5, 5));
    made.program.add_variable(Interval{.lower = -20, .upper = 20});
  }
  const auto expression_worth = [&](double value) {
    Linear sum;
    for (int column = 0; std::cmp_less(column, best.size()); ++column) sum.add(Linear::of(column), dice.roll(-3, 3));
    return sum + (value - sum.at(best));
  };
  Linear cost;
  for (int number = 1; number <= 7; ++number) {
    Point axes(dice.roll(1, 5));
    for (double& axis : axes) axis = dice.nonzero(-4, 4);
    const double length = std::sqrt(std::inner_product(axes.begin(), axes.end(), axes.begin(), 0.0));
    const double size = number % 5 == 0 ? 0 : 1;
    const double multiplier = number % 3 == 0 ? 0 : dice.roll(1, 3);
    ConicRow& cone = made.cones.emplace_back(1, expression_worth(size * length + (multiplier == 0 ? 2 : 0)));
    cost.add(cone.front(), multiplier);
    for (const double axis : axes)
      cost.add(cone.emplace_back(expression_worth(size * axis)), -multiplier * axis / length);
  }
  const Linear equation = expression_worth(0);
  made.program.require(equation == 0);
  made.program.minimize(cost + dice.roll(-2, 2) * equation + 7);
  made.optimum = made.program.objective.at(best);
  return made;
}

TEST(Barrier, ReachesAKnownOptimumInsideTheCones) {
  for (std::uint32_t seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    const auto [program, cones, optimum] = with_known_optimum(seed);
    Solver solver;
    const NearOptimum found = solve_by_barrier(program, cones, solver).value_or(NearOptimum{});
    ASSERT_EQ(found.duals.size(), cones.size());
    EXPECT_NEAR(program.objective.at(found.values), optimum, 1e-4 * std::abs(optimum));
    EXPECT_LE(program.rows.front().violation(found.values), tolerance::margin);
    for (std::size_t k = 0; k < cones.size(); ++k) {
      EXPECT_GE(lorentz::depth(values_of(cones[k], found.values)), -tolerance::margin);
      EXPECT_GE(lorentz::depth(found.duals[k]), 0);
    }
  }
}

TEST(Barrier, ItsMultipliersGiveTheTangentAtTheOptimum) {
  Program program;
  const Linear x = program.add_variable(free_domain);
  const Linear y = program.add_variable(free_domain);
  program.minimize(3 * x + 4 * y);
  Solver solver;
  const NearOptimum found = solve_by_barrier(program, {{2, x, y}}, solver).value_or(NearOptimum{});
  ASSERT_EQ(found.duals.size(), 1);
  for (std::size_t k = 0; const double expected : {5, 3, 4}) EXPECT_NEAR(found.duals[0][k++], expected, 1e-6);
  EXPECT_NEAR(found.values[0], -1.2, 1e-6);
}

TEST(Barrier, PutsAValueThatNearsItsBoundOnIt) {
  Program program;
  const Linear x = program.add_variable(Domain{});
  const Linear y = program.add_variable(free_domain);
  program.minimize(x + y);
  Solver solver;
  const NearOptimum found = solve_by_barrier(program, {{1, x, y}}, solver).value_or(NearOptimum{});
  ASSERT_EQ(found.values.size(), 2);
  EXPECT_EQ(found.values[0], 0);
  EXPECT_NEAR(found.values[1], -1, 1e-7);
}

TEST(Barrier, OffersNoPointWhereThereIsNoOptimum) {
  Program program;
  const Linear x = program.add_variable(free_domain);
  const Linear y = program.add_variable(free_domain);
  program.minimize(-x);
  Solver solver;
  EXPECT_FALSE(solve_by_barrier(program, {{x, y}}, solver));
  program.require(x + y >= 3);
  EXPECT_FALSE(solve_by_barrier(program, {{1, x, y}}, solver));
}

TEST(Barrier, StopsWhenTimeIsUp) {
  const auto [program, cones, optimum] = with_known_optimum(0);
  Solver solver(make_highs(), 1, [] { return 0.0; });
  EXPECT_THROW(solve_by_barrier(program, cones, solver), Stopped);
}

}  // namespace
}  // namespace seawall
