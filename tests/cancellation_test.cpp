// Objectives in which far larger terms cancel. Each optimum can be worked out by hand.
#include "paths.hpp"
#include "support.hpp"

namespace seawall {
namespace {

// The small depot alone costs 20 + 130 in its worst case, the large one 60 + 95, and both together 80 + 40.
Model depots_with_lost_load(double price) {
  Model model;
  const auto open = model.first_stage("open", 2, binary);
  const auto surge = model.uncertain("surge", 2, {.upper = 1});
  const auto from_small = model.recourse("from_small", 2);
  const auto from_large = model.recourse("from_large", 2);
  model.uncertainty(sum(surge) <= 1);
  model.require(sum(from_small) <= 50 * open[0]);
  model.require(sum(from_large) <= 80 * open[1]);
  Expression cost = 20 * open[0] + 60 * open[1] + from_small[0] + 4 * from_small[1] + 5 * from_large[0] + from_large[1];
  for (const int town : {0, 1}) {
    const Expression demand = (town + 1) * (10 + 5 * surge[town]);
    const Expression served = from_small[town] + from_large[town];
    model.require(served <= demand);
    cost += price * (demand - served);
  }
  model.minimize(cost);
  return model;
}

// A lot of 5 costs 0.5, and a lot of 8 nothing. The worst demand is 2.75, where no lot is as good as the first.
Model lots_with_fine(double fine) {
  Model model;
  const Variable is_signed = model.first_stage("signed", binary);
  const Variable demand = model.uncertain("demand", {.upper = 10});
  const auto lot = model.recourse("lot", 2, binary);
  const Variable missed = model.recourse("missed");
  model.require(missed >= demand - 5 * lot[0] - 8 * lot[1]);
  model.require(missed >= 5 * lot[0] + 8 * lot[1] - demand);
  model.minimize(0.5 * lot[0] + missed + fine * (1 - is_signed));
  return model;
}

void expect_enclosed(const Result& result, double optimum) {
  expect_optimum(result, optimum);
  EXPECT_LE(bound(result), optimum * (1 + 1e-6));
  EXPECT_GE(objective(result), optimum * (1 - 1e-6));
}

TEST(Cancellation, LostLoadAsADifferenceKeepsTheGap) {
  for (const double price : {1e2, 1e6, 1e7, 1e8, 1e9}) {
    SCOPED_TRACE(price);
    const Model model = depots_with_lost_load(price);
    for (const int threads : {1, 2}) expect_enclosed(model.solve({.threads = threads}), 120);
    expect_enclosed(solve_on(model, {}, {.provers = {"level"}, .is_large = true}), 120);
    expect_enclosed(model.evaluate({{"open[0]", 1}, {"open[1]", 0}}), 150);
  }
}

TEST(Cancellation, EachRowOfATableKeepsItsCost) {
  const ScenarioTable table{.names = {"surge[0]", "surge[1]"}, .rows = {{0, 0}, {1, 0}, {0, 1}}};
  const Values both{{"open[0]", 1}, {"open[1]", 1}};
  const Result result = depots_with_lost_load(1e8).respond_to_each(both, table);
  ASSERT_EQ(result.scenarios.size(), 3);
  for (std::size_t row = 0; row < 3; ++row)
    EXPECT_NEAR(result.scenarios[row].objective.value_or(NAN), 110 + 5.0 * static_cast<double>(row), 1e-3);
}

TEST(Cancellation, AFineThatIsAvoidedKeepsTheGap) {
  for (const double fine : {1e3, 1e6, 1e7, 1e9}) {
    SCOPED_TRACE(fine);
    const Model model = lots_with_fine(fine);
    expect_enclosed(model.solve(), 2.75);
    expect_enclosed(model.evaluate({{"signed", 1}}), 2.75);
    for (const char* prover : {"cover", "level"}) expect_enclosed(solve_on(model, {}, {.provers = {prover}}), 2.75);
  }
}

// The first surge leaves no load to serve, and costs 3. The second costs 3.5, which is little beside its load's price.
TEST(Cancellation, TermsMayCancelOnlyInAScenarioThatIsYetToBeFound) {
  Model model;
  const Variable stock = model.first_stage("stock", {.upper = 1});
  const auto surge = model.uncertain("surge", 2, binary);
  const Variable served = model.recourse("served");
  const Variable bought = model.recourse("bought", {.upper = 9, .integer = true});
  model.uncertainty(sum(surge) <= 1);
  model.require(served <= 2 * surge[1]);
  model.require(bought + stock >= 6 * surge[0] + 3.5 * served);
  model.minimize(stock + 0.5 * bought + 1e8 * (2 * surge[1] - served));
  for (const Path& path : {Path{}, Path{.provers = {"level"}}})
    expect_enclosed(solve_on(model, {.threads = 1}, path), 3.5);
}

TEST(Cancellation, ASolveInStepsRemembersIt) {
  const Model model = depots_with_lost_load(1e8);
  const Scratch scratch;
  const Options options{.iteration_limit = 1, .checkpoint = scratch.path("state.json")};
  Result result = model.solve(options);
  for (int step = 0; step < 20 && result.status == Status::iteration_limit; ++step) result = model.solve(options);
  expect_enclosed(result, 120);
}

TEST(Cancellation, WhatTheArithmeticCannotHoldIsRefusedByItsTerm) {
  EXPECT_THAT(refusal([] { return depots_with_lost_load(1e13).solve(); }),
              AllOf(HasSubstr("from_"), HasSubstr("of the objective cancels"), HasSubstr("such as the lost load")));
}

// A random model whose worst case costs 0 by the brute force, and lies where an integer response switches.
TEST(Cancellation, AGapFinerThanTheRowsEndsTheEvaluation) {
  const Model model = from_text(
      "max 100000 x - 60 y1 - 20000000 y2 - 80000 y3 + 110000 y4 - 20 y5 + 100000 u1\nst\n"
      "s1: 200 u1 <= 30\ns2: 10 u1 - 0.0001 u2 - 10 x <= 3\n"
      "4e-07 y1 - 0.1 y2 - 0.0001 y3 - 0.001 x - 0.002 u1 + [ - 2e-08 y4 * u2 ] >= -0.0002\n"
      "3e-06 y1 + 3 y2 + 0.002 y3 + 0.001 y4 - 0.01 u1 + 2e-07 u2 >= 0.002\n"
      "200 x - 50 y4 >= -10\n2e-06 y5 - 0.001 y4 + 2e-07 u2 - 0.02 x = 0\n"
      "bounds\nx <= 0.4\nu1 <= 0.6\nu2 <= 60000\ny1 <= 2000\ny2 <= 1e6\n-inf <= y5 <= 1e12\nbin\ny3 y4\nend",
      {.uncertain = {"u*"}, .recourse = {"y*"}, .set = {"s*"}});
  const Result result = model.evaluate({{"x", 0.2}}, {.threads = 1});
  EXPECT_LE(objective(result), 1e-3);
  EXPECT_GE(bound(result), -1e-3);
  if (result.status == Status::optimal) return;
  EXPECT_EQ(result.status, Status::stalled);
  EXPECT_THAT(result.notes, Contains(HasSubstr("of the objective cancels")));
}

TEST(Cancellation, ASteepPriceWithAnOptimumOfZeroIsProven) {
  for (const double price : {1e6, 1e8, 1e10}) {
    SCOPED_TRACE(price);
    Model model;
    const Variable stock = model.first_stage("stock", {.upper = 9});
    const Variable demand = model.uncertain("demand", {.lower = 2, .upper = 7});
    const Variable lost = model.recourse("lost");
    model.require(stock + lost >= demand);
    model.minimize(3 * stock + price * lost - 21);
    expect_optimum(model.solve(), 0);
  }
}

// The stock falls short by 0.001 in the worst case, so the master must not lower the price of what is lost.
TEST(Cancellation, ASteepPriceThatMakesUpForTheConstantIsPaid) {
  Model model;
  const Variable stock = model.first_stage("stock", {.upper = 6.999});
  const auto demand = model.uncertain("demand", 2, {.upper = 5});
  const Variable lost = model.recourse("lost");
  model.uncertainty(sum(demand) <= 7);
  model.require(stock + lost >= sum(demand));
  model.minimize(3000 * stock + 1e6 * lost - 21997);
  expect_optimum(model.solve(), 0);
}

}  // namespace
}  // namespace seawall
