// What a user can steer: proofs, switches and limits. None of them may change an answer.
#include "engine/scheduler.hpp"
#include "methods/ccg.hpp"
#include "paths.hpp"
#include "support.hpp"

namespace seawall {
namespace {

// Depots serve the stores of a ring, whose demand may rise at three of them.
Model ring_of_depots(int count) {
  Model model;
  const auto open = model.first_stage("open", count, binary);
  const auto size = model.first_stage("size", count);
  const auto rise = model.uncertain("rise", count, {.upper = 1});
  model.uncertainty(sum(rise) <= 3);
  Expression cost = 14 * sum(open) + sum(size);
  std::vector<Expression> load(count);
  for (int store = 0; store < count; ++store) {
    const auto ship = model.recourse("ship" + std::to_string(store), count);
    model.require(sum(ship) >= 2 + (1 + store % 4) * rise[store]);
    for (int depot = 0; depot < count; ++depot) {
      load[depot] += ship[depot];
      cost += (1 + store % 3) * std::min(std::abs(store - depot), count - std::abs(store - depot)) * ship[depot];
    }
  }
  for (int depot = 0; depot < count; ++depot) {
    model.require(load[depot] <= size[depot]);
    model.require(size[depot] <= 15 * open[depot]);
  }
  model.minimize(cost);
  return model;
}

bool has_run(const Result& result, std::string_view technique) {
  return result.statistics.contains(std::string(technique) + ".turns");
}

std::vector<std::optional<double>> bounds_of(const Result& result) {
  std::vector<std::optional<double>> bounds;
  for (const Iteration& iteration : result.iterations) bounds.push_back(iteration.bound);
  return bounds;
}

TEST(Steering, ATechniqueThatIsTurnedOffDoesNotRunAndChangesNoAnswer) {
  const Model model = ring_of_depots(7);
  const auto without = [&](std::vector<std::string> names) {
    return solve_on(model, {.threads = 1, .without = std::move(names)}, {.is_large = true});
  };
  EXPECT_TRUE(has_run(without({}), "benders"));
  // The Benders tree would end this solve before most others have had a turn.
  const Result usual = without({"benders"});
  for (const char* technique : {"master", "proof", "polish", "lns", "box_decision", "aggregation", "secants"})
    EXPECT_TRUE(has_run(usual, technique)) << technique;
  EXPECT_FALSE(has_run(usual, "benders"));
  EXPECT_GE(usual.statistics.at("master.bounds"), 1);
  expect_optimum(without({}), objective(usual));
  for (const std::string_view technique : all_techniques()) {
    if (!has_run(usual, technique)) continue;
    SCOPED_TRACE(technique);
    const Result result = without({"benders", std::string(technique)});
    EXPECT_FALSE(has_run(result, technique));
    EXPECT_THAT(result.notes, IsEmpty());
    expect_optimum(result, objective(usual));
  }
}

TEST(Steering, AnUnknownTechniqueGetsANote) {
  const Result result = read(example("induced-demand.lp")).solve({.without = {"magic"}});
  expect_optimum(result, 845);
  EXPECT_THAT(result.notes, ElementsAre(HasSubstr("no technique is called magic")));
}

TEST(Steering, ALimitThatIsNotReachedChangesNoStep) {
  const Model model = ring_of_depots(7);
  const Result usual = solve_on(model, {.threads = 1}, {.is_large = true});
  const int iterations = static_cast<int>(usual.iterations.size());
  for (const Options& options :
       {Options{.time_limit = 1000, .threads = 1}, {.iteration_limit = iterations + 1, .threads = 1}}) {
    const Result limited = solve_on(model, options, {.is_large = true});
    EXPECT_EQ(bounds_of(limited), bounds_of(usual));
    EXPECT_EQ(limited.statistics.at("master.effort"), usual.statistics.at("master.effort"));
  }
}

TEST(Steering, WithNoProofASolveEndsOnceItsCandidateMeetsTheBound) {
  const Model model = ring_of_depots(7);
  const double optimum = objective(model.solve());
  for (const bool is_large : {false, true}) {
    for (const int threads : {1, 2}) {
      const Result result = solve_on(model, {.threads = threads, .prove = false}, {.is_large = is_large});
      EXPECT_EQ(to_string(result.status), "unproven");
      EXPECT_FALSE(result.objective);
      EXPECT_LE(bound(result), optimum * (1 + 1e-9));
      EXPECT_NEAR(result.candidate.value_or(Candidate{}).value, bound(result), 1e-4 * optimum);
      for (const ProverEntry& prover : all_provers()) EXPECT_FALSE(has_run(result, prover.name)) << prover.name;
    }
  }
}

TEST(Steering, WithNoProofAnEvaluationOnlySearchesAndABacktestSolvesOnlyItsRows) {
  const Model model = ring_of_depots(5);
  const Result best = model.solve();
  const Result searched = model.evaluate(best.first_stage, {.prove = false});
  EXPECT_EQ(to_string(searched.status), "unproven");
  EXPECT_FALSE(searched.objective);
  EXPECT_NEAR(searched.worst_found.value_or(NAN), bound(searched), 1e-6);

  ScenarioTable table{.rows = {std::vector<double>(5, 0.5)}};
  for (const auto& [name, value] : best.worst_case) table.names.push_back(name);
  const Result rows = model.evaluate_scenarios(best.first_stage, table, {.prove = false});
  EXPECT_FALSE(rows.objective);
  EXPECT_EQ(rows.scenarios.at(0).status, Status::optimal);
  EXPECT_TRUE(model.evaluate_scenarios(best.first_stage, table).objective);
}

TEST(Steering, WithNoProofACurvedModelEndsWithItsBoundAndACandidate) {
  Model model;
  const Variable stock = model.first_stage("stock", {.upper = 10});
  const auto demand = model.uncertain("demand", 2, {.lower = -1, .upper = 1});
  const auto bought = model.recourse("bought", 2);
  model.uncertainty(demand[0] * demand[0] + demand[1] * demand[1] <= 1);
  for (const int k : {0, 1}) model.require(stock + bought[k] >= 3 + demand[k]);
  model.minimize(3 * stock + 2 * sum(bought));
  const double optimum = objective(model.solve());
  const Result result = model.solve({.prove = false});
  EXPECT_EQ(to_string(result.status), "unproven");
  EXPECT_NEAR(bound(result), optimum, 1e-3 * optimum);
  EXPECT_NEAR(result.candidate.value_or(Candidate{}).value, optimum, 1e-3 * optimum);
}

TEST(Steering, TheCostOfTheWorstCaseShownIsGivenBesideALooseGuarantee) {
  const Model model = ring_of_depots(7);
  const Result loose = solve_on(model, {.gap = 0.3, .threads = 1}, {.provers = {"sparse_policy"}, .is_large = true});
  const double cost = objective(model.respond(loose.first_stage, loose.worst_case));
  EXPECT_NEAR(loose.worst_found.value_or(NAN), cost, 1e-6 * cost);
}

TEST(Steering, ABoundThatWasShownIsInTheCheckpoint) {
  const Model model = ring_of_depots(12);
  const Scratch scratch;
  int shown = 0;
  const auto resume_a_copy = [&](const Progress& progress) {
    if (!progress.bound) return true;
    std::filesystem::copy_file(scratch.path("saved"), scratch.path("copy"),
                               std::filesystem::copy_options::overwrite_existing);
    EXPECT_GE(bound(model.solve({.time_limit = 0, .checkpoint = scratch.path("copy")})), *progress.bound);
    return ++shown < 20;
  };
  solve_on(model, {.threads = 2, .progress = resume_a_copy, .checkpoint = scratch.path("saved")}, {.is_large = true});
  EXPECT_GT(shown, 1);
}

TEST(Steering, ACheckpointKeepsTheScenariosThatAreNoCutsOfTheMaster) {
  const Model model = ring_of_depots(12);
  const Scratch scratch;
  Options options{.iteration_limit = 3, .threads = 1, .checkpoint = scratch.path("saved")};
  const auto pool_after_a_run = [&] {
    solve_on(model, options, {.is_large = true});
    return CheckpointFile(ModelData::of(model), options).load().value_or(Checkpoint{}).master_state.pool;
  };
  const std::vector<Point> first = pool_after_a_run();
  ASSERT_FALSE(first.empty());
  options.iteration_limit = 1;
  EXPECT_THAT(pool_after_a_run(), testing::Contains(testing::Pointwise(testing::DoubleNear(1e-9), first.back())));
}

TEST(Steering, AStalledSolveSaysSoEvenIfItIsResumedAfterEachIteration) {
  const Model model = ring_of_depots(4);
  const Scratch scratch;
  const Options options{.iteration_limit = 1, .threads = 1, .checkpoint = scratch.path("saved")};
  Result result{.status = Status::iteration_limit};
  for (int runs = 0; runs < 60 && result.status == Status::iteration_limit; ++runs)
    result = solve_on(model, options, {.provers = {"cover"}});
  EXPECT_EQ(to_string(result.status), "stalled");
}

TEST(Scheduler, SharesEffortOutAndLetsNoCreditPileUpWhileOneIsIdle) {
  Scheduler scheduler{
      .accounts = {{.share = 1, .needs = 1}, {.share = 3, .needs = 1}, {.share = 4, .needs = infinity}}};
  const auto turns_in = [&](int count) {
    std::vector<int> turns(3);
    while (count-- > 0) {
      const std::size_t number = scheduler.next().value().number;
      ++turns[number];
      scheduler.charge(number, 1);
    }
    return turns;
  };
  EXPECT_THAT(turns_in(400), ElementsAre(100, 300, 0));
  scheduler.accounts[2].needs = 1;
  EXPECT_THAT(turns_in(80), ElementsAre(10, 30, 40));
  for (Scheduler::Account& account : scheduler.accounts) account.needs = infinity;
  EXPECT_FALSE(scheduler.next());
}

}  // namespace
}  // namespace seawall
