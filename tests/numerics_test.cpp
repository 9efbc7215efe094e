// Ordinary models whose numbers try the arithmetic, each with an optimum that can be worked out by hand.
#include "mip/solver.hpp"
#include "paths.hpp"
#include "support.hpp"

namespace seawall {
namespace {

// In the usual way, and as a large model would be solved.
void expect_exactly(const Model& model, double optimum) {
  for (const bool is_large : {false, true}) {
    SCOPED_TRACE(is_large);
    const Result result = solve_on(model, {}, {.is_large = is_large});
    expect_optimum(result, optimum);
    EXPECT_THAT(result.assumptions, IsEmpty());
    EXPECT_TRUE(result.violation.has_value());
  }
}

constexpr std::array big_ms{1e3, 1e6, 1e7, 1e8, 1e9};

TEST(Numerics, ASteepPenaltyHidesNoCost) {
  for (const double penalty : {1e4, 1e6, 1e9}) {
    SCOPED_TRACE(penalty);
    Model model;
    const auto plant = model.first_stage("plant", 4, binary);
    const auto peak = model.uncertain("peak", {.upper = 1});
    const auto lost = model.recourse("lost");
    model.require(4000 * sum(plant) + lost >= 5000 + 2500 * peak);
    model.minimize(2 * plant[0] + plant[1] + 4 * plant[2] + 1.5 * plant[3] + penalty * lost);
    expect_exactly(model, 2.5);
  }
}

TEST(Numerics, ASteepPenaltyMayBePaid) {
  for (const double shortfall : {1e-3, 1.0, 500.0}) {
    SCOPED_TRACE(shortfall);
    Model model;
    const auto plant = model.first_stage("plant", 2, binary);
    const auto storm = model.uncertain("storm", 8, binary);
    const auto lost = model.recourse("lost");
    const auto buy = model.recourse("buy", 4);
    model.uncertainty(sum(storm) <= 4);
    for (int k = 0; k < 4; ++k) model.require(buy[k] >= storm[k]);
    model.require(4000 * sum(plant) + lost >= shortfall + 2000 * (storm[4] + storm[5] + storm[6] + storm[7]));
    model.minimize(plant[0] + 2 * plant[1] + sum(buy) + 1e8 * lost);
    expect_exactly(model, 3 + 1e8 * shortfall);
  }
}

TEST(Numerics, ATieBreakerNeedsNoSecondSolve) {
  Model model;
  const auto stock = model.first_stage("stock");
  const auto surge = model.uncertain("surge", {.upper = 300});
  const auto spare = model.recourse("spare");
  model.require(stock - spare == 1000 + surge);
  model.minimize(5e4 * stock + 1e-6 * spare);
  expect_exactly(model, 6.5e7);
  EXPECT_THAT(model.solve().notes, testing::Not(Contains(HasSubstr("solved again"))));
}

TEST(Numerics, DeterminedValuesLeaveNoResidue) {
  for (const double weight : {0.3, 0.7, 17.0, 41.0}) {
    SCOPED_TRACE(weight);
    Model model;
    const auto level = model.first_stage("level", {.upper = 6});
    const auto tied = model.uncertain("tied", 2, {.lower = -infinity});
    const auto surge = model.uncertain("surge", {.upper = 2});
    const auto buy = model.recourse("buy");
    model.uncertainty(0.3 * tied[0] + 70 * tied[1] + 9 * level == 130);
    model.uncertainty(weight * tied[0] - 1.1 * tied[1] == 7);
    model.uncertainty((0.3 + weight) * tied[0] + 68.9 * tied[1] + 9 * level == 137);
    model.require(buy >= surge);
    model.minimize(buy - level);
    expect_exactly(model, -4);
  }
}

TEST(Numerics, FixedValuesLeaveNoResidue) {
  for (int tenths = 1; tenths < 30; tenths += 2) {
    SCOPED_TRACE(tenths);
    Model model;
    const auto plant = model.first_stage("plant", {.lower = 3e8, .upper = 3e8});
    const auto base = model.uncertain("base");
    const auto surge = model.uncertain("surge", {.upper = 1});
    const auto buy = model.recourse("buy");
    model.require(tenths / 10.0 * plant == tenths * 3e7);
    model.uncertainty(tenths / 10.0 * base == tenths * 7e7);
    model.require(plant + buy >= base + 1e8 * surge);
    model.minimize(buy);
    expect_exactly(model, 5e8);
  }
}

// The guard halves the deviations that the budget allows.
TEST(Numerics, ALargeNominalValueChangesNothing) {
  for (const double nominal : {0.0, 1e5, -1e7}) {
    SCOPED_TRACE(nominal);
    Model model;
    const auto guard = model.first_stage("guard", binary);
    const auto demand = model.uncertain("demand", 3, {.lower = nominal, .upper = nominal + 1});
    const auto buy = model.recourse("buy", 3);
    model.uncertainty(sum(demand) + 1.25 * guard == 3 * nominal + 2.5);
    for (int k = 0; k < 3; ++k) model.require(buy[k] >= 10 * (demand[k] - nominal));
    model.minimize(11 * guard + 3 * buy[0] + 2 * buy[1] + buy[2]);
    expect_exactly(model, 11 + 30 + 5);
    EXPECT_NEAR(model.solve()[demand[1]], nominal + 0.25, 1e-6);
  }
}

// A unit that runs makes at least 30, so a load of 15 is 15 away from all that it can do.
TEST(Numerics, ABigMInTheRecourseWidensNoTolerance) {
  for (const double big_m : big_ms) {
    SCOPED_TRACE(big_m);
    Model model;
    const auto reserve = model.first_stage("reserve");
    const auto load = model.uncertain("load", {.lower = 4, .upper = 21});
    const auto output = model.recourse("output");
    const auto on = model.recourse("on", binary);
    model.require(output <= big_m * on);
    model.require(output >= 30 * on);
    model.require(load - output <= reserve);
    model.require(output - load <= reserve);
    model.minimize(10 * reserve);
    expect_exactly(model, 150);
    EXPECT_EQ(model.evaluate({{"reserve", 14.999}}).status, Status::infeasible);
  }
}

TEST(Numerics, ABigMOpensNoGateForFree) {
  for (const double big_m : big_ms) {
    for (const double capacity : {0.25, infinity}) {
      SCOPED_TRACE(testing::Message() << big_m << " " << capacity);
      Model model;
      const auto shut = model.first_stage("shut", 2, binary);
      const auto need = model.uncertain("need", {.upper = 0.25});
      const auto flow = model.recourse("flow", 2, {.upper = capacity});
      for (int k = 0; k < 2; ++k) model.require(flow[k] <= big_m * (1 - shut[k]));
      model.require(sum(flow) >= need);
      model.minimize(70 * (1 - shut[0]) + 60 * (1 - shut[1]) + 4 * flow[0] + 8 * flow[1]);
      expect_exactly(model, 62);
      EXPECT_EQ(model.evaluate({{"shut[0]", 1}, {"shut[1]", 1}}).status, Status::infeasible);
    }
  }
}

// Sales earn so much that the best plan goes far beyond any lower big-M that is tried first.
TEST(Numerics, ABigMThatBindsIsKept) {
  for (const double limit : {5e4, 3e6, 1e8}) {
    SCOPED_TRACE(limit);
    Program program;
    const Linear open = program.add_variable(binary);
    const Linear sold = program.add_variable(Domain{});
    program.require(sold <= 1e8 * open);
    program.require(sold + open <= limit + 1);
    program.maximize(sold - 2e4 * open);
    const Solution best = Solver().solve(program);
    EXPECT_NEAR(best.objective, 2e4 - limit, 1e-6);
    EXPECT_NEAR(best.bound, 2e4 - limit, 1e-6);
  }
}

TEST(Numerics, ABigMInTheSetCounts) {
  for (const double big_m : {1e6, 1e9, 1e12}) {
    Model model;
    const auto storm = model.uncertain("storm", binary);
    const auto damage = model.uncertain("damage", {.upper = 12});
    const auto repair = model.recourse("repair");
    model.uncertainty(damage <= big_m * storm);
    model.require(repair >= damage);
    model.minimize(repair - 5 * storm);
    expect_exactly(model, 7);
  }
}

TEST(Numerics, AGivenDecisionHidesBehindNoBigM) {
  const Model model = from_text("min x + z\nst\ngate: x - 1e9 z <= 0\nbinary\nz\nend");
  EXPECT_THAT(model.evaluate({{"x", 0.5}, {"z", 0}}).notes, Contains(HasSubstr("row gate is broken by 0.5")));
}

TEST(Numerics, WhatTheArithmeticCannotHoldIsRefusedByName) {
  const Model model = from_text("min x + 9 z\nst\ngate: x - 1e19 z <= 0\nneed: x >= 0.001\nbinary\nz\nend");
  EXPECT_THAT(refusal([&] { return model.solve(); }), HasSubstr("z in gate is too large"));
}

// With x = (1, 0, 1) the worst case is a supremum: any u > 0 rules out z = 1. The cut that stays clear of u = 0 gives a
// binary a coefficient of 1e-4, on which HiGHS's conflict analysis goes wrong unless its epsilon is lowered.
TEST(Numerics, ASmallCoefficientOfABinaryCutsOffNoDecision) {
  Model model;
  const auto x = model.first_stage("x", 3, binary);
  const auto load = model.uncertain("load", {.upper = 4});
  const auto u = model.uncertain("u", {.upper = 1});
  const auto v = model.uncertain("v", {.upper = 1});
  const auto dear = model.recourse("dear");
  const auto cheap = model.recourse("cheap", {.upper = 4});
  const auto on = model.recourse("on", binary);
  const auto z = model.recourse("z", {.upper = 2, .integer = true});
  model.require(x[0] + 2 * x[1] + x[2] <= 6);
  model.uncertainty(3 * u + 3 * v + x[2] * v >= 1 + x[0] + 2 * x[1]);
  model.uncertainty(3 * u + 3 * v - 2 * x[1] * u <= 4 - 2 * x[0] - 2 * x[1]);
  model.require(dear + 2 * cheap + 3 * z + x[0] + 3 * x[1] + 3 * x[2] >= 3 * load - 2 * u);
  model.require(4 * on - dear - z + x[0] >= 3 + u - v);
  model.require(3 * z <= 1 - u + 2 * x[2]);
  model.minimize(25 - 2 * x[0] + 9 * x[1] + 7 * x[2] + 6 * dear + 5 * cheap + 5 * on + 3 * z);
  for (const char* seed : {"0", "1", "2", "3"})
    expect_optimum(model.solve({.threads = 1, .solver_options = {{"random_seed", seed}}}), 55);
}

// One batch serves a demand up to (3 stock - 1) / 2, and just above that the cost is 8.5, whatever the stock. Listed
// scenarios would have to lie within the gap of each other.
TEST(Numerics, AStockThatEvadesEachScenarioMeetsAParametricCut) {
  Model model;
  const auto stock = model.first_stage("stock");
  const auto demand = model.uncertain("demand", {.upper = 3});
  const auto batches = model.recourse("batches", {.upper = 2, .integer = true});
  const auto bought = model.recourse("bought", {.upper = 3});
  model.require(stock <= 5);
  model.require(6 * batches + 3 * stock >= 7 + 2 * demand);
  model.require(2 * batches <= 3 + demand + 2 * stock);
  model.require(4 * bought + 2 * batches + 2 * stock * demand >= 1 + 4 * demand);
  model.minimize(1.5 + 3 * stock + 3 * batches + bought - 2 * demand);
  expect_optimum(model.solve({.iteration_limit = 30, .threads = 1}), 8.5);
}

// Doing nothing costs 0. The gap is then absolute, and in the units of these prices it is below the solver's tolerance.
TEST(Numerics, AnOptimumOfZeroAmongLargePricesIsProven) {
  const Model model = from_text(
      "max - 60000 x0 - 20000 x1 - 120000 x2 + [ -2000 x1 * u4 - 4000 x2 * u4 ] / 2\nst\n"
      "30000 x0 + 20000 x1 + 30000 x2 <= 120000\ns1: 1000 u4 - 20000 x0 - 20000 x1 = 20000\n"
      "s2: 0.3 u3 + u4 - 10 x0 + 10 x1 + 20 x2 >= 20\n0.3 x2 + 0.0001 y >= -0.2\n"
      "bounds\nx2 <= 1e9\nu3 <= 500\nu4 <= 40\ny <= 1e12\nbin\nx0 x1\ngen\nx2\nend",
      {.uncertain = {"u*"}, .recourse = {"y"}, .set = {"s*"}});
  expect_exactly(model, 0);
}

}  // namespace
}  // namespace seawall
