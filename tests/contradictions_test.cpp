// A false answer from the MIP solver must end in a new start or an error, and never in `optimal`.
#include <thread>

#include "engine/threads.hpp"
#include "methods/branch_and_price/tree.hpp"
#include "methods/ccg.hpp"
#include "paths.hpp"
#include "started.hpp"
#include "tasks/retries.hpp"

namespace seawall {
namespace {

// One crate holds 4 and costs 10, and what is short costs 7. Two crates are best: 20 + 7.
Model crates() {
  Model model;
  const Variable count = model.first_stage("count", {.upper = 5, .integer = true});
  const auto demand = model.uncertain("demand", 2, {.upper = 6});
  const Variable bought = model.recourse("bought");
  model.uncertainty(sum(demand) <= 9);
  model.require(4 * count + bought >= sum(demand));
  model.minimize(10 * count + 7 * bought);
  return model;
}

Values best_crates() { return {{"count", 2}, {"demand[0]", 6}, {"demand[1]", 3}, {"bought", 1}}; }

TEST(Contradictions, ABoundMayNotCrossTheGuaranteeFromEitherSide) {
  Started proven(crates());
  proven.offer(best_crates(), 27);
  EXPECT_THROW(proven.board.raise_bound(proven.in_form(28)), SolverError);
  EXPECT_FALSE(proven.board.closed());
  proven.board.raise_bound(proven.in_form(27 + 1e-7));
  EXPECT_EQ(proven.context.finish(Status::optimal).bound, 27);

  Started bounded(crates());
  bounded.board.raise_bound(bounded.in_form(28));
  EXPECT_THROW(bounded.offer(best_crates(), 27), SolverError);
}

// Stops each MIP that has a budget, and changes what it reports.
class Misreporting final : public Backend {
 public:
  Solution solve(const Program& program, const Request& request, const Settings& settings) override {
    Solution solution = honest_->solve(program, request, settings);
    if (program.is_lp() || !solution.solved() || settings.effort == infinity) return solution;
    solution.outcome = Outcome::stopped;
    change(program, solution);
    ++count;
    return solution;
  }

  std::function<void(const Program&, Solution&)> change;
  int count = 0;

 private:
  std::shared_ptr<Backend> honest_ = make_highs();
};

// Its bound is above every decision's cost.
std::shared_ptr<Misreporting> with_false_bound() {
  auto backend = std::make_shared<Misreporting>();
  backend->change = [](const Program&, Solution& solution) { solution = {.outcome = Outcome::stopped, .bound = 1000}; };
  return backend;
}

TEST(Contradictions, AMasterWhoseBoundCrossesIsSolvedAgain) {
  const auto backend = with_false_bound();
  Started started(crates(), backend);
  started.offer({{"count", 5}}, 50);
  expect_optimum(started.context.finish(solve_by_ccg(started.form, started.context)), 27);
  EXPECT_GT(backend->count, 0);
}

// The first route alone costs 2 + 5, and the second 3 + 5.
TEST(Contradictions, ACounterpartWhoseBoundCrossesClosesNoGap) {
  Started started(two_routes(2, 3), with_false_bound());
  started.offer({{"build[1]", 1}, {"toll[1]", 4}, {"use[1]", 1}}, 8);
  const auto solve = [&] { solve_by_branch_and_price(started.form, started.context); };
  EXPECT_THAT(solve, testing::ThrowsMessage<SolverError>(HasSubstr("contradicts a proven decision")));
  EXPECT_FALSE(started.board.closed());
}

TEST(Contradictions, TheAffineRuleOfAStoppedMipCountsOnlyIfItsPointHolds) {
  for (const bool is_whole : {true, false}) {
    const auto backend = std::make_shared<Misreporting>();
    Started started(crates(), backend);
    backend->change = [&](const Program& program, Solution& solution) {
      Program relaxed = program;
      relaxed.relax();
      const Solution fractional = started.sound.solve(relaxed);
      solution.bound = fractional.objective;
      if (is_whole) return;
      solution.values = fractional.values;
      solution.objective = fractional.objective;
    };
    Workspace space(started.form, started.context);
    make_affine_rule(space)->work(1);
    EXPECT_GT(backend->count, 0);
    const Result result = started.context.finish(Status::time_limit);
    EXPECT_GE(result.objective.value_or(infinity), 27 - 1e-6);
    EXPECT_TRUE(result.objective || !is_whole);
  }
}

// The first attempt is left, since its costs are in far too large a unit. What it has proven must go with it.
TEST(Contradictions, ANewStartKeepsNoBoundOfAnotherThread) {
  Started started(from_text("min y\nst\ny >= 0\nend"), nullptr, 2);
  Board& board = started.board;
  Form coarse = standard_form(started.context.model);
  coarse.cost_unit = 1e12;
  coarse.cost.linear.terms.front().coefficient = 1e-12;
  int attempts = 0;
  with_audit(started.context, Stage::first_stage, [&] {
    if (++attempts > 1) {
      EXPECT_EQ(board.lower(), -infinity);
      return Status::time_limit;
    }
    board.use_units(coarse);
    return on_threads(started.context, 2, [&](Context& own, int) {
      for (; own.thread > 0; own.solver.stop_if_due()) board.raise_bound(0);
      while (board.lower() == -infinity) std::this_thread::yield();
      board.offer_decision({0}, 0);
      own.end_iteration();
      return Status::optimal;
    });
  });
  EXPECT_EQ(attempts, 2);
}

TEST(Contradictions, AThreadThatFindsNoSolutionIsHeldAgainstTheOthers) {
  Started started(crates(), nullptr, 2);
  const auto work = [&](Context& own, int) {
    if (own.thread > 0) started.offer(best_crates(), 27);
    while (!own.board.has_decision()) std::this_thread::yield();
    return Status::infeasible;
  };
  EXPECT_THROW(on_threads(started.context, 2, work), SolverError);
}

}  // namespace
}  // namespace seawall
