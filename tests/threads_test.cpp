// What runs on a second thread. On a machine with one core, a solve takes its usual path.
#include <atomic>
#include <thread>

#include "faulty_backend.hpp"
#include "form/prepare.hpp"
#include "methods/branch_and_price/tree.hpp"
#include "methods/ccg/loop.hpp"
#include "mip/background.hpp"
#include "property/dice.hpp"
#include "support.hpp"
#include "tasks/solve.hpp"

namespace seawall {
namespace {

TEST(Background, WorkThatIsStoppedEndsAtItsNextSolve) {
  std::atomic<int> solves = 0;
  Background background(
      Solver(make_highs(), 2), 0, [] { return infinity; },
      [&](Solver& solver) {
        Program lp;
        lp.minimize(lp.add_variable(Domain{.upper = 1}));
        while (solver.solve(lp).solved()) ++solves;
      });
  while (solves == 0) std::this_thread::yield();
  EXPECT_FALSE(background.ends_within(0));
  background.finish();
  EXPECT_THROW(background.ends_within(0), Stopped);
}

TEST(Background, EachJobThatIsSharedOutIsDoneOnceAndAFaultComesBack) {
  for (const int threads : {1, 2}) {
    Solver solver(make_highs(), threads);
    std::vector<int> counts(50);
    std::vector<std::function<void(Solver&)>> jobs;
    for (int& count : counts) jobs.emplace_back([&](Solver&) { ++count; });
    share_out(jobs, solver);
    EXPECT_EQ(counts, std::vector<int>(50, 1));
    jobs.emplace_back([](Solver&) { throw SolverError("no way works"); });
    EXPECT_THROW(share_out(jobs, solver), SolverError);
  }
}

TEST(Background, NothingBeginsOnOneThreadOrBeforeItsDelay) {
  bool has_run = false;
  EXPECT_FALSE(Background(Solver(), 0, [] { return infinity; }, [&](Solver&) { has_run = true; }).has_begun());
  EXPECT_TRUE(
      Background(Solver(make_highs(), 2), 1000, [] { return infinity; }, [&](Solver&) { has_run = true; }).has_begun());
  EXPECT_FALSE(has_run);
}

// Stock is moved between stores on a ring, once demand is known.
Model ring_of_stores(int count) {
  Model model;
  const auto stock = model.first_stage("stock", count, {.upper = 20});
  const auto demand = model.uncertain("demand", count, {.upper = 20});
  std::vector<Expression> held(stock.begin(), stock.end());
  Expression cost;
  Expression total;
  for (int from = 0; from < count; ++from) {
    const auto move = model.recourse("move" + std::to_string(from), count);
    for (int to = 0; to < count; ++to) {
      held[from] -= move[to];
      held[to] += move[to];
      cost += (1 + std::min(std::abs(from - to), count - std::abs(from - to)) + 0.1 * (from * to % 7)) * move[to];
    }
    cost += 20 * stock[from];
    total += demand[from];
  }
  for (int store = 0; store < count; ++store) model.require(held[store] >= demand[store]);
  model.uncertainty(total <= 20 * std::sqrt(count));
  model.minimize(cost);
  return model;
}

TEST(Threads, ASecondOneChangesNoAnswer) {
  const Model model = ring_of_stores(12);
  const Result alone = model.solve({.threads = 1});
  expect_optimum(model.solve({.threads = 2}), objective(alone));
  expect_optimum(model.evaluate(alone.first_stage, {.threads = 2}), objective(alone));
}

TEST(Threads, ARivalThatClosesTheGapStopsALeaderThatDoesNothing) {
  const Model model = ring_of_stores(6);
  const ModelData& data = ModelData::of(model);
  seawall::Run run(data, {});
  Solver solver(make_highs(), 2);
  solver.set_small_size(0);
  const Form form = prepare(standard_form(data), data, solver).form;
  run.use_units(form);
  {
    Rival rival(run, solver, rival_loop(form, {}, solver));
    ASSERT_TRUE(rival.has_begun());
    const auto idle = [&]() -> Status {
      while (run.seconds_left() > 0) std::this_thread::yield();
      throw Stopped();
    };
    EXPECT_EQ(rival.race(idle), Status::optimal);
  }
  const Result result = run.finish(Status::optimal);
  expect_optimum(result, objective(model.solve({.threads = 1})));
  expect_optimum(model.evaluate(result.first_stage), objective(result));
}

TEST(Threads, TheFaultOfARivalThatIsReliedOnReachesTheLeader) {
  const Model model = ring_of_stores(3);
  seawall::Run run(ModelData::of(model), {});
  Solver solver(make_highs(), 2);
  Rival rival(run, solver, [](seawall::Run&, Solver&) { throw SolverError("no way works"); });
  rival.rely_on_it();
  const auto idle = [&]() -> Status {
    while (run.seconds_left() > 0) std::this_thread::yield();
    throw Stopped();
  };
  EXPECT_THROW(rival.race(idle), SolverError);
}

// Links are kept before their worth is known. Then each agent uses one of its own, within the room of each task.
Model links_to_keep(std::uint32_t seed, int agents) {
  tiny::Dice dice(seed);
  Model model;
  const auto keep = model.first_stage("keep", 3 * agents, binary);
  const auto use = model.recourse("use", 3 * agents, binary);
  const auto fall = model.uncertain("fall", 3 * agents, {.upper = 1});
  std::vector<Expression> loads(3);
  Expression worth;
  for (int link = 0; link < 3 * agents; ++link) {
    model.require(use[link] <= keep[link]);
    if (link % 3 == 0) model.require(use[link] + use[link + 1] + use[link + 2] <= 1);
    const int size = dice.roll(2, 9);
    loads[link % 3] += size * use[link];
    worth += (size + dice.roll(0, 3)) * (use[link] - fall[link] * use[link]);
  }
  for (const Expression& load : loads) model.require(load <= 1.4 * agents);
  model.require(sum(keep) <= 1.5 * agents);
  model.uncertainty(sum(fall) <= 0.3 * agents);
  model.maximize(worth);
  return model;
}

TEST(Threads, ShareTheTreeOfBranchAndPrice) {
  for (std::uint32_t seed = 0; seed < 4; ++seed) {
    const Model model = links_to_keep(seed, 5);
    const Result both = solve(ModelData::of(model), {.threads = 2}, {.small_size = 0});
    EXPECT_EQ(both.algorithm, "branch and price");
    expect_optimum(both, objective(model.solve({.gap = 1e-7, .threads = 1})));
  }
}

TEST(Threads, AHelperThatFailsGivesItsNodeBack) {
  const Model model = links_to_keep(1, 6);
  const ModelData& data = ModelData::of(model);
  Solver sound;
  const Form form = prepare(standard_form(data), data, sound).form;
  seawall::Run run(data, {});
  Solver faulty(std::make_shared<FaultyBackend>(Fault::fails, 4, true));
  OpenNodes nodes;
  nodes.hold(OpenNodes::Worker::leader, {}, Node{});
  EXPECT_THROW(BranchAndPrice(form, nodes, OpenNodes::Worker::helper, run, faulty).help(), SolverError);
  EXPECT_FALSE(nodes.has_work(-infinity));
  EXPECT_TRUE(nodes.has_work(infinity));
}

TEST(Threads, ATreeThatTwoWereGrowingIsResumedWhole) {
  const Model model = links_to_keep(4, 6);
  const Scratch scratch;
  Options options{.threads = 2, .checkpoint = scratch.path("tree.json")};
  options.progress = [lines = 0](const Progress&) mutable { return ++lines < 4; };
  EXPECT_EQ(solve(ModelData::of(model), options, {.small_size = 0}).status, Status::interrupted);
  options.progress = nullptr;
  expect_optimum(model.solve(options), objective(model.solve({.gap = 1e-7, .threads = 1})));
  EXPECT_EQ(links_to_keep(5, 40).solve({.time_limit = 2.5, .threads = 2}).status, Status::time_limit);
}

TEST(Threads, BothEndAtALimitOrAnInterruption) {
  const Model model = ring_of_stores(48);
  const Result limited = model.solve({.time_limit = 1.5, .threads = 2});
  EXPECT_EQ(limited.status, Status::time_limit);
  EXPECT_LE(limited.bound.value_or(0), limited.objective.value_or(infinity));
  const auto stops = [](const Progress& progress) { return progress.seconds < 0.5; };
  EXPECT_EQ(model.solve({.threads = 2, .progress = stops}).status, Status::interrupted);
}

}  // namespace
}  // namespace seawall
