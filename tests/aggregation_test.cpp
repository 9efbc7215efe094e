#include "master/aggregation.hpp"

#include <filesystem>

#include "form/prepare.hpp"
#include "master/master.hpp"
#include "paths.hpp"
#include "property/dice.hpp"
#include "support.hpp"

namespace seawall {
namespace {

// Nine depots may serve five towns. With `is_exact` a town takes no more than its demand.
Model depots(std::uint32_t seed, double capacity, bool is_exact) {
  constexpr int sites = 9;
  constexpr int towns = 5;
  tiny::Dice dice(seed);
  Model model;
  const auto open = model.first_stage("open", sites, binary);
  const auto surge = model.uncertain("surge", towns, {.upper = 1});
  const auto ship = model.recourse("ship", sites * towns);
  model.uncertainty(sum(surge) <= 2);
  Expression cost;
  std::vector<Expression> served(towns);
  for (int site = 0; site < sites; ++site) {
    Expression load;
    for (int town = 0; town < towns; ++town) {
      const Variable& flow = ship[site * towns + town];
      load += flow;
      served[town] += flow;
      cost += dice.roll(1, 20) * flow;
    }
    model.require(load <= capacity * open[site]);
    cost += dice.roll(40, 120) * open[site];
  }
  for (int town = 0; town < towns; ++town) {
    const Expression demand = dice.roll(2, 6) + dice.roll(1, 5) * surge[town];
    model.require(is_exact ? served[town] == demand : served[town] >= demand);
  }
  model.minimize(cost);
  return model;
}

TEST(Aggregation, BoundsTheMasterUntilItIsExact) {
  for (std::uint32_t seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = depots(seed, seed % 3 == 0 ? 8 : 40, seed % 2 == 0);
    const ModelData& data = ModelData::of(model);
    Solver solver;
    solver.parameters = as_if_large();
    const Form form = prepare(standard_form(data), data, solver).form;
    const double optimum = Master(form, solver).solve({}).estimate;
    Aggregation aggregation(form, solver);
    EXPECT_EQ(aggregation.kept(form.y).size(), 5U);
    Master master(form, solver, &aggregation);
    Proposal proposal{.stopped = true};
    int rounds = 0;
    for (; proposal.stopped && rounds < 10; ++rounds) {
      proposal = master.solve({}, 1000);
      EXPECT_LE(proposal.bound, optimum + 1e-6);
      EXPECT_GE(proposal.estimate, optimum - 1e-6);
    }
    EXPECT_GT(rounds, 1);
    EXPECT_NEAR(proposal.bound, optimum, 1e-6);
    EXPECT_NEAR(proposal.estimate, optimum, 1e-6);
  }
}

// c supplies two rows, d earns money, and e cannot be 0.
TEST(Aggregation, KeepsColumnsThatAStandInWouldWrong) {
  const Model model = from_text(R"(\ @uncertain u
\ @recourse a b c d e
min x + a + 2 b + 3 c - d + 5 e
st
a + b + c + d + e - u >= 0
c + x - u >= 0
a + b + d <= 4
bounds
u <= 3
e >= 1
binaries
x
end)");
  const Form form = standard_form(ModelData::of(model));
  Solver solver;
  solver.parameters = as_if_large();
  std::string kept;
  for (const int column : Aggregation(form, solver).kept(form.y)) kept += ModelData::of(model).name(column);
  EXPECT_EQ(kept, "acde");
}

TEST(Aggregation, AMarketWithNoLimitDoesNotMakeTheMasterUnbounded) {
  Model model;
  const auto open = model.first_stage("open", 4, binary);
  const Variable loss = model.uncertain("loss", {.upper = 2});
  const auto ship = model.recourse("ship", 4);
  const Variable sold = model.recourse("sold");
  Expression profit = 10 * sold;
  for (int site = 0; site < 4; ++site) {
    model.require(ship[site] <= 5 * open[site]);
    profit -= (site + 1) * ship[site] + 32 * open[site];
  }
  model.require(sold + loss <= sum(ship));
  model.maximize(profit);
  expect_optimum(solve_on(model, {.threads = 1}, {.is_large = true}), 4);
}

TEST(Aggregation, ASolveThatIsResumedAfterEachIterationGetsOn) {
  const Model model = depots(0, 8, false);
  const Options options{.iteration_limit = 1, .threads = 1, .checkpoint = "aggregated-checkpoint"};
  std::filesystem::remove(options.checkpoint);
  Result result;
  do {
    result = solve_on(model, options, {.is_large = true});
  } while (result.status == Status::iteration_limit && result.iterations.size() < 40);
  std::filesystem::remove(options.checkpoint);
  expect_optimum(result, objective(model.solve()));
}

TEST(Aggregation, ChangesNoAnswer) {
  for (std::uint32_t seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = depots(seed, seed % 3 == 0 ? 8 : 40, seed % 2 == 0);
    expect_optimum(solve_on(model, {.threads = 1}, {.is_large = true}),
                   objective(model.solve({.gap = 1e-7, .threads = 1})));
  }
  EXPECT_EQ(solve_on(depots(0, 1, false), {.threads = 1}, {.is_large = true}).status, Status::infeasible);
}

}  // namespace
}  // namespace seawall
