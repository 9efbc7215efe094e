// Programs that the solver takes apart before a back end sees them: into components, or into boxes.
#include "mip/gadgets.hpp"
#include "mip/solver.hpp"
#include "property/dice.hpp"
#include "support.hpp"

namespace seawall {
namespace {

// Knapsacks that share nothing. A constant cancels most of their value.
Program separate_knapsacks(std::uint32_t seed) {
  tiny::Dice dice(seed);
  Program program;
  Linear cost = 4000;
  for (int sack = 0; sack < 6; ++sack) {
    Linear weight;
    for (int item = 0; item < 30; ++item) {
      const Linear taken = program.add_variable(Domain{.upper = 1, .integer = item % 3 == 0});
      weight += dice.roll(10, 60) * taken;
      cost += -dice.roll(10, 60) * taken;
    }
    program.require(weight <= 500);
  }
  program.minimize(cost + program.add_variable(Domain{.lower = 2}));
  return program;
}

TEST(Components, GiveTheAnswerOfTheWhole) {
  for (std::uint32_t seed = 0; seed < 3; ++seed) {
    const Program program = separate_knapsacks(seed);
    Solver whole;
    whole.without = {"components"};
    const double optimum = whole.solve(program).objective;
    Solver solver;
    const Solution best = solver.solve(program, {.relative_gap = 0.01});
    EXPECT_NE(solver.effort(), whole.effort());
    EXPECT_LE(best.bound, optimum + 1e-6);
    EXPECT_LE(best.objective - best.bound, 0.01 * std::abs(best.objective));
    EXPECT_NEAR(program.objective.at(best.values), best.objective, 1e-6);
    for (const Relation& row : program.rows) EXPECT_LE(row.violation(best.values), 1e-6);
    EXPECT_EQ(solver.solve(program, {.absolute_gap = 1e9, .cutoff = optimum - 0.01}).outcome, Outcome::infeasible);
    EXPECT_LT(solver.solve(program, {.absolute_gap = 1e9, .cutoff = optimum + 0.01}).objective, optimum + 0.01);
  }
}

TEST(Components, AreInfeasibleIfOneIsAndOtherwiseUnboundedIfOneIs) {
  Program program = separate_knapsacks(0);
  program.objective -= program.add_variable(Domain{});
  EXPECT_EQ(Solver().solve(program).outcome, Outcome::unbounded);
  program.require(Linear::of(177) >= 2);
  EXPECT_EQ(Solver().solve(program).outcome, Outcome::infeasible);
}

// The largest area of a box with 2 a + 3 b <= 12 is 6, at a = 3. The envelope at the root allows 12.
Program largest_area() {
  Program program;
  const Linear a = program.add_variable(Domain{.upper = 6});
  const Linear b = program.add_variable(Domain{.upper = 4});
  program.require(2 * a + 3 * b <= 12);
  program.maximize(linearize(program, a * b));
  return program;
}

TEST(SpatialBranching, FindsAndProvesTheGlobalOptimum) {
  const Solution best = Solver().solve(largest_area());
  ASSERT_TRUE(best.solved());
  EXPECT_NEAR(best.objective, -6, 1e-5);
  EXPECT_NEAR(best.values[0] * best.values[1], 6, 1e-5);
  EXPECT_LE(best.bound, -6);
  EXPECT_GE(best.bound, -6 - 1e-4);
}

TEST(SpatialBranching, RefutesWhatOnlyTheEnvelopeAllows) {
  Program program = largest_area();
  EXPECT_EQ(Solver().solve(program, {.cutoff = -6.1}).outcome, Outcome::infeasible);
  program.objective -= program.add_variable(Domain{});
  EXPECT_EQ(Solver().solve(program).outcome, Outcome::unbounded);
  program.require(Linear::of(program.nonconvex.front().product) >= 6.1);
  EXPECT_EQ(Solver().solve(program).outcome, Outcome::infeasible);
}

TEST(SpatialBranching, StopsAtItsBudgetWithABoundThatHolds) {
  Solver solver;
  solver.parameters.least_budget_if_small = 0;
  const Solution best = solver.solve_within(1e-3, largest_area());
  EXPECT_EQ(best.outcome, Outcome::stopped);
  EXPECT_THAT(best.bound, AllOf(testing::Ge(-12.1), testing::Le(-6)));
}

}  // namespace
}  // namespace seawall
