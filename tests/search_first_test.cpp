// What the loop does before it proves anything, and what it has to show if it is stopped there.
#include <random>

#include "form/prepare.hpp"
#include "paths.hpp"
#include "started.hpp"
#include "support.hpp"
#include "workers/worker.hpp"

namespace seawall {
namespace {

// Stock is placed before the demand is known, and then moved between stores.
Model stores(int count, bool disposal = true) {
  std::mt19937 random(1);  // NOLINT(bugprone-random-generator-seed)
  Model model;
  const auto stock = model.first_stage("stock", count, {.upper = 20});
  const auto demand = model.uncertain("demand", count, {.upper = 20});
  model.uncertainty(sum(demand) <= 50);
  Expression cost = 10 * sum(stock);
  std::vector<Expression> held(stock.begin(), stock.end());
  for (int from = 0; from < count; ++from) {
    const auto move = model.recourse("move" + std::to_string(from), count);
    for (int to = 0; to < count; ++to) {
      held[from] -= move[to];
      held[to] += move[to];
      cost += static_cast<double>(1 + random() % 9) * move[to];
    }
  }
  for (int k = 0; k < count; ++k) model.require(disposal ? held[k] >= demand[k] : held[k] == demand[k]);
  model.minimize(cost);
  return model;
}

// The cover applies only to integer recourse, so nothing can be proven.
Result without_provers(const Model& model, const Options& options = {}) {
  return solve_on(model, options, {.provers = {"cover"}, .is_large = true});
}

TEST(SearchFirst, ReachesTheOptimumWithNoProver) {
  const Model model = stores(6);
  const Result searched = without_provers(model);
  const double optimum = objective(model.solve());
  EXPECT_FALSE(searched.objective);
  EXPECT_NEAR(bound(searched), optimum, 1e-3 * optimum);
  EXPECT_NEAR(searched.candidate.value_or(Candidate{}).value, optimum, 1e-3 * optimum);
}

TEST(SearchFirst, FindsAModelInfeasibleWithNoProver) {
  EXPECT_EQ(to_string(without_provers(stores(6, false)).status), "infeasible");
}

// No dual and no single flip shows the way to the three lines that matter.
TEST(SearchFirst, GetsOffAFlatCost) {
  Model model;
  const auto down = model.uncertain("down", 16, binary);
  const Variable shed = model.recourse("shed");
  const Variable detour = model.recourse("detour");
  const Expression corridor = down[3] + down[7] + down[11];
  model.uncertainty(sum(down) <= 3);
  model.require(shed >= corridor - 2);
  model.require(detour >= 2 * (sum(down) - corridor) - 6);
  model.minimize(100 * shed + detour);
  Solver solver;
  solver.parameters = as_if_large();
  Memory memory;
  const Form form = standard_form(ModelData::of(model));
  EXPECT_EQ(Adversary::against(form, Point(form.box.size()), 0, 10, memory, solver)->worst().cost, 100);
}

TEST(SearchFirst, AStoppedSolveGivesItsCandidateAndTheCheckpointKeepsIt) {
  const Model model = stores(12);
  const Scratch scratch;
  const auto until_a_candidate = [](const Progress& progress) {
    return !(progress.candidate && progress.iteration_ended);
  };
  const Result stopped = model.solve({.progress = until_a_candidate, .checkpoint = scratch.path("saved")});
  EXPECT_EQ(to_string(stopped.status), "interrupted");
  const Candidate candidate = stopped.candidate.value_or(Candidate{});
  ASSERT_FALSE(candidate.first_stage.empty());
  EXPECT_NEAR(objective(model.respond(candidate.first_stage, candidate.worst_case)), candidate.value,
              1e-4 * candidate.value);

  const Result resumed = model.solve({.time_limit = 0, .checkpoint = scratch.path("saved")});
  EXPECT_TRUE(std::ranges::equal(resumed.candidate.value_or(Candidate{}).first_stage, candidate.first_stage));

  const Result finished = model.solve({.gap = 1e-3, .checkpoint = scratch.path("saved")});
  EXPECT_EQ(to_string(finished.status), "optimal");
  EXPECT_FALSE(finished.candidate);
}

TEST(SearchFirst, TheStatisticsNameTheProver) {
  const Model model = stores(6);
  for (const std::string name : {"listing", "dual_mip", "level"}) {
    const Result result = solve_on(model, {}, {.provers = {name}});
    EXPECT_EQ(to_string(result.status), "optimal");
    EXPECT_TRUE(result.statistics.contains("proved_by_" + name)) << name;
  }
}

TEST(SearchFirst, TheAffineRuleGivesTheGuaranteeOfTheAffineBound) {
  const Model model = stores(6);
  Started started(model);
  Workspace space(started.form, started.context);
  make_affine_rule(space)->work(infinity);
  const Result result = started.context.finish(Status::time_limit);
  const std::vector<Bound> bounds = model.bounds();
  const auto affine = std::ranges::find(bounds, "affine_policy", &Bound::name);
  ASSERT_NE(affine, bounds.end());
  EXPECT_NEAR(objective(result), affine->value.value_or(NAN), 1e-3);
  EXPECT_LE(objective(model.evaluate(result.first_stage)), objective(result) * 1.0001);
  EXPECT_TRUE(result.statistics.contains("proved_by_affine_rule"));
}

}  // namespace
}  // namespace seawall
