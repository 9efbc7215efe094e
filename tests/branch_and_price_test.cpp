#include "methods/branch_and_price/tree.hpp"
#include "started.hpp"

namespace seawall {
namespace {

// With both routes built, the worst tolls are equal, and the trip costs 1 + 2.
TEST(BranchAndPrice, ShowsAWorstScenarioWhereTheGapClosedWithoutOne) {
  Started started(two_routes(1, 1));
  started.offer({{"build[0]", 1}, {"build[1]", 1}, {"use[0]", 1}}, 5);
  started.board.raise_bound(started.board.upper());
  const std::optional<Status> status = solve_by_branch_and_price(started.form, started.context);
  const Result result = started.context.finish(status.value_or(Status::stalled));
  expect_optimum(result, 5);
  expect_optimum(started.model.respond(result.first_stage, result.worst_case), 5);
}

// The column uses a route that it has not built, and the scenario has both tolls at their highest.
TEST(BranchAndPrice, TakesNoColumnOrScenarioFromACheckpointThatDoesNotFit) {
  Started started(two_routes(2, 3));
  started.board.keep({.nodes = {{.scenario = started.point_of({{"toll[0]", 40}, {"toll[1]", 40}})}},
                      .columns = {started.point_of({{"use[0]", 1}})}});
  const std::optional<Status> status = solve_by_branch_and_price(started.form, started.context);
  expect_optimum(started.context.finish(status.value_or(Status::stalled)), 7);
}

TEST(BranchAndPrice, KeepsItsColumnsForTheNextRun) {
  Started started(two_routes(2, 3));
  started.context.solver.without = {"counterpart_starts"};
  solve_by_branch_and_price(started.form, started.context);
  const Checkpoint saved = read_state(state_text(started.board.checkpoint()), started.context.model);
  EXPECT_FALSE(saved.master_state.columns.empty());
  EXPECT_EQ(saved.master_state.columns, started.board.checkpoint().master_state.columns);
}

}  // namespace
}  // namespace seawall
