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

}  // namespace
}  // namespace seawall
