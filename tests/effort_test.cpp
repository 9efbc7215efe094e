// Budgets of effort, and LPs that stay in the solver.
#include <random>

#include "faulty_backend.hpp"
#include "mip/kept_lp.hpp"
#include "paths.hpp"
#include "support.hpp"

namespace seawall {
namespace {

// Splits 30 items evenly by four weights at once, as nearly as can be. Branch and bound takes millions of nodes.
Program market_split() {
  std::mt19937 random(1);  // NOLINT(bugprone-random-generator-seed)
  Program program;
  std::vector<Linear> taken;
  while (taken.size() < 30) taken.push_back(program.add_variable(binary));
  Linear total_miss;
  for (int weight = 0; weight < 4; ++weight) {
    Linear excess;
    for (const Linear& item : taken) excess.add(item - 0.5, static_cast<double>(2 * (random() % 100)));
    const Linear miss = program.add_variable(Domain{});
    program.require(miss >= excess);
    program.require(miss >= -excess);
    total_miss += miss;
  }
  program.minimize(total_miss);
  return program;
}

TEST(Effort, ABudgetStopsAMipAtTheSamePlaceEachTime) {
  std::vector<double> objectives;
  for (int run = 0; run < 2; ++run) {
    Solver solver;
    solver.parameters = as_if_large();
    const Solution stopped = solver.solve_within(0.1, market_split());
    EXPECT_EQ(stopped.outcome, Outcome::stopped);
    EXPECT_LT(stopped.bound, stopped.objective);
    EXPECT_THAT(solver.effort(), AllOf(testing::Ge(0.1), testing::Le(0.5)));
    objectives.push_back(stopped.objective);
  }
  EXPECT_EQ(objectives.front(), objectives.back());
}

TEST(Effort, ASmallMipThatIsHardGetsAGenerousBudgetAndNoMore) {
  Solver solver;
  solver.parameters.least_budget_if_small = 0.2;
  ASSERT_TRUE(solver.is_small(market_split()));
  EXPECT_EQ(solver.solve_within(0, market_split()).outcome, Outcome::stopped);
  EXPECT_THAT(solver.effort(), AllOf(testing::Ge(0.2), testing::Le(0.6)));
}

TEST(Effort, TheReserveEndsEveryBudgetButNotTheSolve) {
  Solver solver(make_highs(), 1, [] { return 100.0; });
  Program program;
  program.minimize(program.add_variable(Domain{.lower = 3}));
  solver.reserve(200);
  EXPECT_EQ(solver.solve_within(infinity, program).outcome, Outcome::stopped);
  EXPECT_EQ(solver.solve(program).objective, 3);
}

void expect_follows_changes(Solver solver) {
  Program program;
  const Linear cheap = program.add_variable(Domain{.upper = 4});
  const Linear dear = program.add_variable(Domain{.upper = 4});
  program.require(cheap + dear >= 3);
  program.minimize(cheap + 10 * dear);
  KeptLp lp(program, solver);
  EXPECT_NEAR(lp.solve().objective, 3, 1e-9);
  lp.program.rows.front().body.constant = -6;
  EXPECT_THAT(lp.solve().duals, ElementsAre(10));
  lp.program.columns.front().upper = 1;
  EXPECT_EQ(lp.solve(true).outcome, Outcome::infeasible);
  lp.program.columns.front().upper = 4;
  lp.program.rows.front().equation = true;
  lp.program.maximize(cheap + 10 * dear + 1);
  EXPECT_NEAR(lp.solve().objective, -43, 1e-9);
}

TEST(KeptLps, FollowSidesBoundsAndCosts) { expect_follows_changes(Solver()); }

TEST(KeptLps, AreSolvedAfreshByABackEndThatKeepsNothing) {
  expect_follows_changes(Solver(std::make_shared<FaultyBackend>(Fault::fails, 2)));
}

}  // namespace
}  // namespace seawall
