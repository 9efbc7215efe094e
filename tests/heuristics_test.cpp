// The ways to a good decision, or to any, that prove no lower bound.
#include "master/neighbourhoods.hpp"
#include "mip/any_point.hpp"
#include "mip/dive.hpp"
#include "paths.hpp"
#include "started.hpp"
#include "workers/worker.hpp"

namespace seawall {
namespace {

// In each of eight hours a unit costs 10 to run. If it is off and the wind drops, which it does once, 100 is lost.
Model hours_with_a_lull(bool has_quick_unit) {
  Model model;
  const auto on = model.first_stage("on", 8, binary);
  const auto lull = model.uncertain("lull", 8, {.upper = 1});
  const auto power = model.recourse("power", 8);
  const auto quick = model.recourse("quick", 8, {.upper = has_quick_unit ? 1.0 : 0.0, .integer = has_quick_unit});
  const auto shed = model.recourse("shed", 8);
  model.uncertainty(sum(lull) <= 1);
  for (int hour = 0; hour < 8; ++hour) {
    model.require(power[hour] <= 4 * on[hour] + 4 * quick[hour]);
    model.require(power[hour] + shed[hour] >= lull[hour]);
  }
  model.minimize(10 * sum(on) + 95 * sum(quick) + 100 * sum(shed) + sum(power));
  return model;
}

Result with_box_decision(const Model& model) {
  Started started(model);
  Workspace space(started.form, started.context);
  const std::unique_ptr<Worker> box = make_box_decision(space);
  for (int turn = 0; turn < 2 && box->needs() < infinity; ++turn) box->work(0);
  return started.board.result;
}

TEST(BoxDecision, MakesEveryPeriodSafeAtOnce) {
  const Result result = with_box_decision(hours_with_a_lull(false));
  EXPECT_NEAR(result.candidate.value_or(Candidate{}).value, 81, 1e-6);
}

TEST(Neighbourhoods, FollowTheShortRows) {
  Model model;
  const auto x = model.first_stage("x", 40, binary);
  for (int k = 0; k < 40; k += 2) model.require(x[k] <= x[k + 1]);
  model.require(sum(x) <= 30);
  const Form form = standard_form(ModelData::of(model));
  Neighbourhoods neighbourhoods(form);
  std::set<int> seen;
  for (int draws = 0; draws < 50; ++draws) {
    const std::vector<int> drawn = neighbourhoods.draw(4);
    ASSERT_EQ(std::set(drawn.begin(), drawn.end()).size(), 4U);
    EXPECT_THAT(drawn, Contains(drawn[0] % 2 == 0 ? drawn[0] + 1 : drawn[0] - 1));
    seen.insert(drawn.begin(), drawn.end());
  }
  EXPECT_GT(seen.size(), 35U);
}

TEST(Lns, TurnsOffTheUnitsThatNoScenarioNeeds) {
  Model model;
  const auto on = model.first_stage("on", 20, binary);
  const auto power = model.recourse("power", 20);
  const Variable load = model.uncertain("load", {.upper = 3});
  Expression cost = sum(power);
  for (int unit = 0; unit < 20; ++unit) {
    model.require(power[unit] <= on[unit]);
    cost += (1 + unit) * on[unit];
  }
  model.require(sum(power) >= load);
  model.minimize(cost);
  Started started(model);
  Workspace space(started.form, started.context);
  space.candidate.consider(space.search(space.form, Point(space.form.box.size(), 1), 0, 0));
  const std::unique_ptr<Worker> lns = make_lns(space);
  EXPECT_EQ(lns->needs(), infinity);
  space.master_effort = 1;
  EXPECT_LT(lns->needs(), infinity);
  lns->work(0.5);
  EXPECT_NEAR(started.board.result.candidate.value_or(Candidate{}).value, 1 + 2 + 3 + 3, 1e-6);
}

// A quarter of a unit serves each hour, and the power in the one lull costs 1.
TEST(RelaxedDecisions, BoundTheCostByThatOfFractionalUnits) {
  Started started(hours_with_a_lull(false));
  Workspace space(started.form, started.context);
  space.master_effort = 1;
  for (const auto worker = make_relaxed_decisions(space); worker->needs() < infinity;) worker->work(0);
  EXPECT_GE(started.board.pool.all().size(), 7U);
  EXPECT_NEAR(started.board.lower(), started.in_form(8 * 2.5 + 1), 1e-6);
}

TEST(BoxDecision, IsProvenWithTheIntegersThatServeTheCorner) {
  const Model model = hours_with_a_lull(true);
  const Result result = with_box_decision(model);
  EXPECT_NEAR(objective(model.evaluate(result.first_stage)), 81, 0.01);
}

// A size of 1 holds |a - b| + |a + b - 1| all over the square. An affine response needs 2.
TEST(PolicyRules, ChooseTheContinuousDecisionsThatTheirPolicyCanProve) {
  const Model model = from_text(
      "\\ @uncertain a b\n\\ @recourse y z\nmin size\nst\ny - a + b >= 0\ny + a - b >= 0\nz - a - b >= -1\n"
      "z + a + b >= 1\ny + z - size <= 0\nbounds\na <= 1\nb <= 1\nsize <= 9\nend");
  for (MakeWorker* make : {make_sparse_rule, make_least_squares_rule}) {
    Started started(model);
    Workspace space(started.form, started.context);
    space.candidate.consider(space.search(space.form, started.point_of({{"size", 8}}), 0, 0));
    const std::unique_ptr<Worker> rule = make(space);
    for (int turn = 0; turn < 50 && rule->needs() < infinity; ++turn) rule->work(0);
    EXPECT_GE(started.board.upper(), started.in_form(2) - 1e-6);
    EXPECT_LE(started.board.upper(), started.in_form(make == make_sparse_rule ? 2 + 1e-6 : 2.1));
  }
}

TEST(Dive, CanRoundAnIntegerThatIsNeededUpToItsCost) {
  Program mip;
  const Linear on = mip.add_variable(binary);
  const Linear shed = mip.add_variable(Domain{});
  mip.require(4 * on + shed >= 1);
  mip.minimize(10 * on + 100 * shed);
  Solver solver;
  EXPECT_NEAR(dive(mip, solver).objective, 100, 1e-6);
  EXPECT_NEAR(dive(mip, solver, Rounding::to_higher_cost).objective, 10, 1e-6);
}

TEST(AnyPoint, GivesAStoppedSolveAPointOrShowsThatThereIsNone) {
  Program mip;
  const Linear first = mip.add_variable(binary);
  const Linear second = mip.add_variable(binary);
  const Linear rest = mip.add_variable(Domain{.upper = 1});
  mip.require(first + second + rest >= 2.5);
  mip.minimize(first + second + 4 * rest);
  Solver solver;
  Solution stopped{.outcome = Outcome::stopped, .bound = 1};
  settle_for_any_point(mip, stopped, solver);
  EXPECT_NEAR(stopped.objective, 4, 1e-6);
  EXPECT_EQ(stopped.bound, 1);

  mip.require(first + second <= 1);
  stopped = {.outcome = Outcome::stopped};
  settle_for_any_point(mip, stopped, solver);
  EXPECT_EQ(stopped.outcome, Outcome::infeasible);
}

}  // namespace
}  // namespace seawall
