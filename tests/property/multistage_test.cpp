// Models with periods against the tree of all their vertex paths. Each policy is run along every such path.
#include "io/result_file.hpp"
#include "property/dice.hpp"
#include "property/staged_model.hpp"
#include "support.hpp"
#include "tasks/solve.hpp"

namespace seawall {
namespace {

using tiny::StagedModel;
using tiny::StagedSet;

double leeway(double value) { return 2e-5 * std::max(1.0, std::abs(value)); }

void expect_policy_to_hold(const StagedModel& drawn, const Model& model, const Result& solved, bool other_units) {
  const Policy policy = result_from_json(to_json(solved), model).policy.value();
  const double guarantee = (drawn.maximizes ? -1 : 1) * objective(solved);
  for (int count = 0; const StagedModel::Path& path : drawn.paths(solved.first_stage)) {
    const Result run = model.simulate(policy, drawn.history(path, drawn.periods, other_units));
    ASSERT_EQ(run.status, Status::optimal) << testing::PrintToString(run.notes);
    ASSERT_LE(drawn.cost_of(run, other_units), guarantee + leeway(guarantee));
    // What it does so far is the same without the future.
    const Result begun = model.simulate(policy, drawn.history(path, count++ % drawn.periods, other_units));
    EXPECT_LT(begun.recourse.size(), run.recourse.size());
    for (const auto& [name, value] : begun.recourse) ASSERT_EQ(value, run.recourse.at(name)) << name;
  }
}

void expect_bounds_to_hold(const StagedModel& drawn, const Result& result, std::optional<double> tree) {
  const double sign = drawn.maximizes ? -1 : 1;
  EXPECT_EQ(result.objective.has_value(), result.policy.has_value());
  EXPECT_NE(result.status, Status::stalled) << testing::PrintToString(result.notes);
  if (result.objective) {
    EXPECT_GE(sign * *result.objective, tree.value_or(infinity) - leeway(*result.objective));
  }
  if (!tree || !drawn.tree_is_exact()) return;
  EXPECT_NE(result.status, Status::infeasible);
  if (result.bound) {
    EXPECT_LE(sign * *result.bound, *tree + leeway(*tree));
  }
}

// Each seed turns other methods off, so that each must stand alone.
Options options_for(std::uint32_t seed) {
  const std::vector<std::vector<std::string>> ways{{}, {"affine_rule", "path_tree"}, {"dual_dynamic", "complete_tree"}};
  return {.threads = 1, .without = ways[seed % ways.size()]};
}

class Periods : public testing::TestWithParam<int> {};

TEST_P(Periods, AgreesWithTheTreeOfAllVertexPaths) {
  const auto set = static_cast<StagedSet>(GetParam() % tiny::staged_sets);
  const bool has_setups = GetParam() >= tiny::staged_sets;
  Parameters parameters;
  parameters.multistage.patience_of_tree = 0.03;
  const auto [first, count] = tiny::seeds();
  for (std::uint32_t seed = 2 * first; seed < 2 * (first + count); ++seed) {
    const StagedModel drawn(set, has_setups, 100 * seed + GetParam());
    const bool other_units = seed % 2 == 1;
    const Model model = drawn.model(other_units);
    SCOPED_TRACE(testing::Message() << "seed " << seed << '\n' << to_lp(model));
    const std::optional<double> tree = drawn.tree_value();
    parameters.multistage.large_rule = seed % 4 == 0 ? 0 : Parameters().multistage.large_rule;
    Result result;
    ASSERT_NO_THROW(result = solve(ModelData::of(model), options_for(seed), {.parameters = parameters}));
    expect_bounds_to_hold(drawn, result, tree);
    if (result.policy) expect_policy_to_hold(drawn, model, result, other_units);
    if (drawn.tree_is_exact() && seed % 3 == 0) {
      EXPECT_EQ(to_string(result.status), tree ? "optimal" : "infeasible");
    }
  }
}

TEST_P(Periods, ResumesAfterEachIterationAndEvaluatesItsDecision) {
  const Scratch scratch;
  const auto [first, count] = tiny::seeds();
  for (std::uint32_t seed = first; seed < first + count; seed += 3) {
    const StagedModel drawn(static_cast<StagedSet>(GetParam() % tiny::staged_sets), GetParam() >= tiny::staged_sets,
                            7 + 100 * seed);
    const Model model = drawn.model(false);
    SCOPED_TRACE(testing::Message() << "seed " << seed << '\n' << to_lp(model));
    const std::optional<double> tree = drawn.tree_value();
    const Options options{.iteration_limit = 2, .threads = 1, .checkpoint = scratch.path(std::to_string(seed))};
    Result result = model.solve(options);
    for (int run = 0; run < 3 && result.status == Status::iteration_limit; ++run) {
      const Result before = std::exchange(result, model.solve(options));
      EXPECT_TRUE(!before.gap || result.gap.value_or(infinity) <= *before.gap + 1e-9);
    }
    expect_bounds_to_hold(drawn, result, tree);
    if (!result.policy) continue;
    expect_policy_to_hold(drawn, model, result, false);
    const Result given = model.evaluate(result.first_stage, {.iteration_limit = 12, .threads = 1});
    EXPECT_LE((drawn.maximizes ? -1 : 1) * (bound(given) - objective(result)), leeway(objective(result)));
    if (given.policy) expect_policy_to_hold(drawn, model, given, false);
  }
}

TEST(DualDynamicProgramming, HandsOverAPolicyWhereFarLargerCostsCancel) {
  const auto [first, count] = tiny::seeds();
  for (std::uint32_t seed = 4 * first; seed < 4 * (first + count); ++seed) {
    StagedModel drawn(StagedSet::box, false, seed);
    const std::optional<double> tree = drawn.tree_value();
    if (!tree) continue;
    drawn.make_cost_cancel(*tree);
    const Model model = drawn.model(false);
    SCOPED_TRACE(testing::Message() << "seed " << seed << '\n' << to_lp(model));
    Result result;
    ASSERT_NO_THROW(result = model.solve({.threads = 1, .without = {"affine_rule"}}));
    expect_optimum(result, 0);
    if (result.policy) expect_policy_to_hold(drawn, model, result, false);
  }
}

INSTANTIATE_TEST_SUITE_P(Sets, Periods, testing::Range(0, 2 * tiny::staged_sets));

}  // namespace
}  // namespace seawall
