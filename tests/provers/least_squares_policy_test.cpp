#include "provers/models.hpp"
#include "search/support.hpp"

namespace seawall {
namespace {

// Each hour's inflow may fail, three times in all. What the turbine lacks of 10 is bought at 5, and the lake must not
// run dry. It holds 4 at first, so the worst case buys 3 * 10 - 4.
Model lake(int hours, double most_bought) {
  Model model;
  const auto dry = model.uncertain("dry", hours, {.upper = 1});
  const auto level = model.recourse("level", hours, {.upper = 100});
  const auto turbine = model.recourse("turbine", hours, {.upper = 10});
  const auto buy = model.recourse("buy", hours, {.upper = most_bought});
  model.uncertainty(sum(dry) <= 3);
  for (int t = 0; t < hours; ++t) {
    model.require(level[t] == (t > 0 ? Expression(level[t - 1]) : Expression(4)) + 10 - 10 * dry[t] - turbine[t]);
    model.require(turbine[t] + buy[t] == 10);
  }
  model.minimize(5 * sum(buy));
  return model;
}

TEST(LeastSquaresPolicy, IsExactWhereTheEquationsLeaveNoChoice) {
  Model model;
  const auto surge = model.uncertain("surge", 30, {.upper = 1});
  const auto flow = model.recourse("flow", 30, {.upper = 10});
  model.uncertainty(sum(surge) <= 4);
  for (int bus = 0; bus < 30; ++bus) model.require(flow[bus] == surge[bus] + (bus > 0 ? Expression(flow[bus - 1]) : 0));
  model.minimize(sum(flow));
  EXPECT_NEAR(ProverTrial(model).run("least_squares_policy").guarantee, 30 + 29 + 28 + 27, 1e-6);
}

TEST(LeastSquaresPolicy, ComesNearTheWorstCaseOfAChainOfStores) {
  const Proven proven = ProverTrial(lake(48, infinity)).run("least_squares_policy");
  EXPECT_GE(proven.guarantee, 130 - 1e-6);
  EXPECT_LE(proven.guarantee, 1.25 * 130);
}

TEST(LeastSquaresPolicy, GivesNothingIfAScenarioHasNoResponse) {
  const Proven proven = ProverTrial(lake(12, 5)).run("least_squares_policy");
  EXPECT_TRUE(proven.applies);
  EXPECT_EQ(proven.guarantee, infinity);
}

TEST(LeastSquaresPolicy, GivesNothingIfNoGainsKeepTheEquations) {
  const Model model =
      from_text("\\ @uncertain a b\n\\ @recourse y z\nmin y + z\nst\na + b <= 1\ny + z - a = 1\ny + z - b = 1\nend");
  EXPECT_EQ(ProverTrial(model).run("least_squares_policy").guarantee, infinity);
}

TEST(SetPart, GivesTheSupportOfABudgetAndOfAnyOtherPolytope) {
  const Model model = from_text(
      "\\ @uncertain a b c d\n\\ @recourse y\nmin y\nst\na + 2 b <= 5\nc + d = 3\ny - a - b - c - d >= 0\n"
      "bounds\n1 <= a <= 3\nb <= 2\nc <= 2\nd <= 2\nend");
  Solver solver;
  std::list<SetPart> parts = SetPart::all_of(standard_form(ModelData::of(model)), solver);
  ASSERT_EQ(parts.size(), 2U);
  const auto slopes = [](double first, double second) {
    return std::vector<Term>{{.column = 0, .coefficient = first}, {.column = 1, .coefficient = second}};
  };
  EXPECT_NEAR(parts.front().most(slopes(4, 6)), 4 + 3, 1e-9);
  EXPECT_NEAR(parts.front().most(slopes(-4, 6)), 6, 1e-9);
  EXPECT_NEAR(parts.back().most(slopes(-2, -8)), -2 - 4, 1e-9);
}

}  // namespace
}  // namespace seawall
