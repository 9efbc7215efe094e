// When memory runs out, a task ends with the best result so far.
#include "mip/memory.hpp"

#include <sys/wait.h>

#include <cstdlib>
#include <nlohmann/json.hpp>
#include <thread>

#include "engine/threads.hpp"
#include "io/encoding.hpp"
#include "paths.hpp"
#include "started.hpp"
#include "support.hpp"

namespace seawall {
namespace {

// Has no memory in one call.
class StarvedBackend final : public Backend {
 public:
  explicit StarvedBackend(int call) : calls_left_(call) {}

  Solution solve(const Program& program, const Request& request, const Settings& settings) override {
    if (--calls_left_ == 0) throw std::bad_alloc();
    return highs_->solve(program, request, settings);
  }

  [[nodiscard]] bool has_struck() const { return calls_left_ <= 0; }

 private:
  std::shared_ptr<Backend> highs_ = make_highs();
  int calls_left_;
};

// What the task has to show when memory runs out in its first call of the back end, and in ever later ones.
std::vector<Result> results_without_memory(const std::function<Result(const Options&)>& task) {
  std::vector<Result> results;
  for (int call = 1;; call += 1 + call / 8) {
    const auto backend = std::make_shared<StarvedBackend>(call);
    try {
      EXPECT_EQ(task({.backend = backend}).status, Status::optimal) << call;
      if (!backend->has_struck()) return results;
    } catch (const OutOfMemory& error) {
      EXPECT_STREQ(error.what(), "out of memory");
      if (error.best() != nullptr) results.push_back(*error.best());
    }
  }
}

void expect_valid_so_far(const std::vector<Result>& results, const Result& whole) {
  const double gap = 1e-4 * std::abs(objective(whole));
  for (const Result& best : results) {
    EXPECT_EQ(to_string(best.status), "out_of_memory");
    EXPECT_LE(best.bound.value_or(-infinity), objective(whole) + gap);
    EXPECT_GE(best.objective.value_or(infinity), objective(whole) - gap);
    if (best.objective) {
      EXPECT_EQ(best.first_stage.size(), whole.first_stage.size());
    }
  }
  EXPECT_TRUE(std::ranges::any_of(results, [](const Result& best) { return best.bound || best.objective; }));
}

TEST(Memory, ASolveKeepsItsBounds) {
  // The last two are solved through other models.
  for (const std::string& file : {example("induced-demand.lp"), example("fuel-curves.lp"), example("ellipsoid.lp")}) {
    SCOPED_TRACE(file);
    const Model model = read(file);
    expect_valid_so_far(results_without_memory([&](const Options& options) { return model.solve(options); }),
                        model.solve());
  }
}

TEST(Memory, AnEvaluationKeepsItsBounds) {
  const Model model = read(example("unit-commitment.lp"));
  const Result best = model.solve();
  expect_valid_so_far(
      results_without_memory([&](const Options& options) { return model.evaluate(best.first_stage, options); }), best);
}

TEST(Memory, AComparisonNeverPassesOffTheNominalSolveAsItsOwn) {
  const Model model = read(example("depots.lp"));
  const Result robust = model.solve();
  Values nominal;
  for (const auto& [name, value] : robust.worst_case) nominal.set(name, 0);
  const std::vector<Result> results =
      results_without_memory([&](const Options& options) { return model.compare(nominal, options); });
  expect_valid_so_far(results, robust);
  for (const Result& best : results) EXPECT_TRUE(best.nominal_plan && best.robust_plan);
}

TEST(Memory, ATableKeepsTheRowsThatAreDone) {
  const Model model =
      from_text("min x + 2 y\nst\nr: x + y - u >= 0\nbounds\nu <= 9\nend", {.uncertain = {"u"}, .recourse = {"y"}});
  const ScenarioTable table{.names = {"u"}, .rows = {{3}, {5}, {7}}};
  const std::vector<Result> results = results_without_memory(
      [&](const Options& options) { return model.evaluate_scenarios({{"x", 1}}, table, options); });
  for (const Result& best : results) {
    ASSERT_EQ(best.scenarios.size(), 3);
    EXPECT_EQ(best.status, Status::out_of_memory);
  }
  EXPECT_TRUE(std::ranges::any_of(results, [](const Result& best) {
    return best.scenarios[0].objective == 5 && best.scenarios[2].status == Status::out_of_memory;
  }));
}

TEST(Memory, OneBoundThatLacksItLeavesTheOthers) {
  const std::vector<Bound> bounds = read(example("depots.lp")).bounds({.backend = std::make_shared<StarvedBackend>(5)});
  EXPECT_EQ(std::ranges::count(bounds, "out of memory", &Bound::note), 1);
  EXPECT_TRUE(std::ranges::any_of(bounds, [](const Bound& bound) { return bound.value.has_value(); }));
}

TEST(Memory, AFailedAllocationPassesTheHandlersOfALibraryAndOnlyThose) {
  const auto fail = [] { std::get_new_handler()(); };
  {
    const UncaughtAllocations in_library(true);
    EXPECT_THROW(fail(), FailedAllocation);
    std::thread([&] { EXPECT_THROW(fail(), std::bad_alloc); }).join();
  }
  EXPECT_THROW(fail(), std::bad_alloc);
}

TEST(Threads, OneWithoutMemoryLeavesTheWorkToTheOthers) {
  Started started(read(example("depots.lp")), nullptr, 2);
  std::atomic<bool> has_failed = false;
  const auto work = [&](Context& own, int) {
    if (own.thread > 0 && !has_failed.exchange(true)) throw std::bad_alloc();
    while (!has_failed) own.solver.stop_if_due();
    return Status::stalled;
  };
  EXPECT_EQ(on_threads(started.context, 2, work), Status::stalled);
}

// The sanitizers need far more addresses than any cap leaves.
#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
TEST(Memory, UnderEveryCapTheCommandEndsWithAResultOrSaysSo) {
  const Scratch scratch;
  const auto status_under = [&](int kilobytes, const std::string& arguments) {
    const std::string line = "ulimit -c 0; ulimit -v " + std::to_string(kilobytes) + "; exec '" SEAWALL_COMMAND "' " +
                             arguments + " >'" + scratch.path("out") + "' 2>'" + scratch.path("err") + "'";
    const int status = std::system(line.c_str());  // NOLINT(bugprone-command-processor): the shell sets the cap
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  };
  constexpr int step = 64;
  constexpr int ample = 1'000'000;
  int cap = 8'000;
  while (cap < ample && status_under(cap, "--version") != 0) cap += 4 * step;
  const std::string solve = "solve '" + example("unit-commitment.lp") + "' --json '" + scratch.path("best.json") + "'";
  int with_bound = 0;
  for (int status = 0; (status = status_under(cap, solve)) != 0; cap += step) {
    ASSERT_EQ(status, 1) << cap;
    ASSERT_EQ(read_text(scratch.path("err")), "seawall failed: out of memory\n") << cap;
    if (!std::filesystem::exists(scratch.path("best.json"))) continue;
    const nlohmann::json best = nlohmann::json::parse(read_text(scratch.path("best.json")));
    EXPECT_EQ(best["status"], "out_of_memory");
    if (!best["bound"].is_null()) ++with_bound;
  }
  EXPECT_GT(with_bound, 0);
  EXPECT_NEAR(nlohmann::json::parse(read_text(scratch.path("best.json")))["objective"].get<double>(), 6265,
              1e-4 * 6265);
}
#endif

}  // namespace
}  // namespace seawall
