// A back end that times out, throws or lies, and a user who stops the solve.
#include <atomic>
#include <thread>

#include "faulty_backend.hpp"
#include "io/encoding.hpp"
#include "mip/solver.hpp"
#include "mip/watchdog.hpp"
#include "paths.hpp"
#include "support.hpp"

namespace seawall {
namespace {

class OneFault : public testing::TestWithParam<std::tuple<Fault, bool>> {};

TEST_P(OneFault, DoesNotChangeTheResult) {
  const auto [fault, as_if_large] = GetParam();
  const Model model = read(example("induced-demand.lp"));
  for (int call = 1;; ++call) {
    SCOPED_TRACE(call);
    const auto backend = std::make_shared<FaultyBackend>(fault, call);
    const Path path{.is_large = as_if_large};
    expect_optimum(solve_on(model, {.backend = backend}, path), 845);
    if (!backend->has_struck()) break;
  }
}

INSTANTIATE_TEST_SUITE_P(Faults, OneFault, testing::Combine(testing::ValuesIn(all_faults), testing::Bool()));

TEST(Faults, ABackEndThatStaysBrokenIsAnErrorAndNoResult) {
  const Model model = read(example("induced-demand.lp"));
  for (const Fault fault : {Fault::fails, Fault::times_out, Fault::throws}) {
    EXPECT_THROW(static_cast<void>(model.solve({.backend = std::make_shared<FaultyBackend>(fault, 10, true)})),
                 SolverError);
  }
  EXPECT_THAT([&] { return model.solve({.backend = std::make_shared<FaultyBackend>(Fault::throws, 1, true)}); },
              testing::ThrowsMessage<SolverError>(HasSubstr("the licence is gone")));
}

TEST(Faults, AnLpsCheapClaimThatNothingBeatsTheCutoffGetsASecondOpinion) {
  Solver solver(std::make_shared<FaultyBackend>(Fault::claims_cutoff, 1));
  solver.parameters = as_if_large();
  Program lp;
  lp.minimize(lp.add_variable(Domain{.lower = 2}));
  EXPECT_EQ(solver.solve(lp, {.cutoff = 5, .decisive = true}).bound, 2);
}

TEST(Faults, EachSubproblemCanBeKeptAndSolvedAgain) {
  const Scratch scratch;
  expect_optimum(read(example("depots.lp")).solve({.subproblems = scratch.path("new/folder")}), 3775.0 / 7);
  int masters = 0;
  for (const auto& entry : std::filesystem::directory_iterator(scratch.path("new/folder"))) {
    const std::string text = read_text(entry.path());
    const std::size_t answer = text.find("\\ solved, objective ");
    if (answer == std::string::npos) continue;
    masters += entry.path().string().ends_with("-master.lp") ? 1 : 0;
    expect_optimum(read(entry.path()).solve(), std::stod(text.substr(answer + 20)));
  }
  EXPECT_GE(masters, 2);
  EXPECT_THAT(refusal([&] { return Model().solve({.subproblems = scratch.write("file", "")}); }),
              HasSubstr("cannot be written"));
}

TEST(Stopping, WorkThatNeverAsksIsLeftBehind) {
  const auto released = std::make_shared<std::atomic<bool>>(false);
  bool asked = false;
  EXPECT_FALSE(run_watched([released] { released->wait(false); }, [] { return false; }, [&] { asked = true; }));
  EXPECT_TRUE(asked);
  *released = true;
  released->notify_all();
  EXPECT_TRUE(run_watched([] {}, [] { return true; }, [] {}));
}

// A market split, on which branch and bound takes hours.
Model endless_mip() {
  Model model;
  const std::vector<Variable> pick = model.first_stage("pick", 60, binary);
  Expression missed;
  std::uint32_t state = 1;
  for (int row = 0; row < 7; ++row) {
    Expression total;
    for (const Variable& variable : pick) total += ((state = 1664525 * state + 1013904223) >> 25U) * (2 * variable - 1);
    const std::vector<Variable> slack = model.first_stage("slack" + std::to_string(row), 2);
    model.require(total + slack[0] - slack[1] == 0);
    missed += sum(slack);
  }
  model.minimize(missed);
  return model;
}

TEST(Stopping, TheCallbackActsInsideASubproblemAndOnItsOwnThread) {
  const std::thread::id caller = std::this_thread::get_id();
  int calls = 0;
  const Result result = endless_mip().solve({.progress = [&](const Progress&) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    return ++calls < 10;
  }});
  EXPECT_EQ(result.status, Status::interrupted);
  EXPECT_GT(objective(result), bound(result));
}

TEST(Stopping, WhatTheCallbackThrowsReachesTheCaller) {
  const auto progress = [](const Progress&) -> bool { throw std::domain_error("mine"); };
  EXPECT_THROW(static_cast<void>(endless_mip().solve({.progress = progress})), std::domain_error);
}

}  // namespace
}  // namespace seawall
