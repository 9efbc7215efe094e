// What runs on other threads. These tests get as many as they ask for, however few cores there are.
#include "engine/threads.hpp"

#include <atomic>
#include <thread>

#include "faulty_backend.hpp"
#include "methods/branch_and_price/tree.hpp"
#include "methods/ccg.hpp"
#include "mip/team.hpp"
#include "property/dice.hpp"
#include "started.hpp"

namespace seawall {
namespace {

TEST(Threads, EachMemberOfATeamDoesItsJobOnceAndAFaultComesBack) {
  for (const int threads : {1, 2, 8}) {
    Solver solver(make_highs(), threads);
    Team team(solver);
    std::vector<int> counts(threads);
    for (int round = 0; round < 50; ++round) team.run([&](std::size_t member) { ++counts.at(member); });
    EXPECT_EQ(counts, std::vector<int>(threads, 50));
    const auto last_fails = [&](std::size_t member) {
      if (member + 1 == team.size()) throw SolverError("no way works");
    };
    EXPECT_THROW(team.run(last_fails), SolverError);
  }
}

TEST(Threads, AJobThatIsStoppedEndsAtItsNextSolve) {
  Solver solver(make_highs(), 2);
  Team team(solver);
  std::atomic<int> solves = 0;
  const auto solve_for_ever = [&](std::size_t member) {
    Program lp;
    lp.minimize(lp.add_variable(Domain{.upper = 1}));
    while (team[member].solve(lp).solved()) ++solves;
  };
  team.start(solve_for_ever, 0);
  while (solves == 0) std::this_thread::yield();
  team.stop();
  EXPECT_THROW(team.check(), Stopped);
}

TEST(Threads, NoJobBeginsBeforeItsDelay) {
  Solver solver(make_highs(), 2);
  bool has_run = false;
  Team(solver).start([&](std::size_t) { has_run = true; }, 1000);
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

TEST(Threads, MoreOfThemChangeNoAnswer) {
  const Model model = ring_of_stores(9);
  const Result alone = model.solve({.threads = 1});
  expect_optimum(model.evaluate(alone.first_stage, {.threads = 2}), objective(alone));
  for (const int threads : {2, 8}) {
    for (const Path& path :
         {Path{}, Path{.is_large = true}, Path{.provers = {"listing"}}, Path{.provers = {"branching"}}})
      expect_optimum(solve_on(model, {.threads = threads}, path), objective(alone));
  }
}

// Depots serve the stores of a ring, and two of them may fail.
Model depots_that_fail(int count) {
  Model model;
  const auto open = model.first_stage("open", count, binary);
  const auto down = model.uncertain("down", count, binary);
  model.uncertainty(sum(down) <= 2);
  Expression cost = 14 * sum(open);
  for (int store = 0; store < count; ++store) {
    const auto ship = model.recourse("ship" + std::to_string(store), count);
    model.require(sum(ship) >= 1);
    for (int depot = 0; depot < count; ++depot) {
      model.require(ship[depot] <= open[depot]);
      model.require(ship[depot] <= 1 - down[depot]);
      cost += (1 + store % 3) * std::min(std::abs(store - depot), count - std::abs(store - depot)) * ship[depot];
    }
  }
  model.minimize(cost);
  return model;
}

TEST(Threads, EightRunAllTheWorkersOnOneBoard) {
  const Model model = depots_that_fail(7);
  const Result result = solve_on(model, {.threads = 8}, {.is_large = true});
  expect_optimum(result, objective(model.solve({.threads = 1})));
  expect_optimum(model.evaluate(result.first_stage), objective(result));
}

Status wait_for_a_stop(Context& context) {
  for (;; std::this_thread::yield()) context.solver.stop_if_due();
}

TEST(Threads, OneThatClosesTheGapStopsAFirstThatDoesNothing) {
  const Model model = ring_of_stores(6);
  const Result best = model.solve({.gap = 1e-6, .threads = 1});
  Started started(model, nullptr, 8);
  const auto work = [&](Context& own, int) {
    if (own.thread < 7) return wait_for_a_stop(own);
    started.offer(best.first_stage, objective(best));
    own.board.raise_bound(started.in_form(bound(best)));
    return Status::optimal;
  };
  EXPECT_EQ(on_threads(started.context, 8, work), Status::optimal);
  EXPECT_EQ(started.board.result.iterations.size(), 1U);
}

TEST(Threads, TheFaultOfAnyReachesTheFirst) {
  Started started(ring_of_stores(3), nullptr, 8);
  const auto work = [](Context& own, int) { return own.thread == 5 ? throw SolverError("no") : wait_for_a_stop(own); };
  EXPECT_THROW(on_threads(started.context, 8, work), SolverError);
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
    const Result both = solve_on(model, {.threads = seed % 2 == 0 ? 2 : 8}, {.is_large = true});
    EXPECT_EQ(both.algorithm, "branch and price");
    expect_optimum(both, objective(model.solve({.gap = 1e-7, .threads = 1})));
  }
}

TEST(Threads, AHelperThatFailsGivesItsNodeBack) {
  Started started(links_to_keep(1, 6));
  Solver faulty(std::make_shared<FaultyBackend>(Fault::fails, 4, true));
  Context helper(started.context, faulty, 1);
  OpenNodes nodes;
  nodes.hold(0, {}, Node{});
  EXPECT_THROW(BranchAndPrice(started.form, nodes, helper).help(), SolverError);
  EXPECT_FALSE(nodes.has_work(-infinity));
  EXPECT_TRUE(nodes.has_work(infinity));
}

TEST(Threads, ATreeThatTwoWereGrowingIsResumedWhole) {
  const Model model = links_to_keep(4, 6);
  const Scratch scratch;
  Options options{.threads = 2, .checkpoint = scratch.path("tree.json")};
  options.progress = [lines = 0](const Progress&) mutable { return ++lines < 4; };
  EXPECT_EQ(solve_on(model, options, {.is_large = true}).status, Status::interrupted);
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
