#include "form/prepare.hpp"
#include "methods/branch_and_price/tree.hpp"
#include "support.hpp"

namespace seawall {
namespace {

// With both routes built, the worst tolls are equal, and the trip costs 1 + 2.
TEST(BranchAndPrice, ShowsAWorstScenarioWhereTheGapClosedWithoutOne) {
  Model model;
  const auto build = model.first_stage("build", 2, binary);
  const auto use = model.recourse("use", 2, binary);
  const auto toll = model.uncertain("toll", 2, {.upper = 4});
  model.uncertainty(sum(toll) <= 4);
  for (const int route : {0, 1}) model.require(use[route] <= build[route]);
  model.require(sum(use) >= 1);
  model.minimize(sum(build) + sum(use) + toll[0] * use[0] + toll[1] * use[1]);

  const ModelData& data = ModelData::of(model);
  Solver solver;
  const Form form = prepare(standard_form(data), data, solver).form;
  seawall::Run run(data, {});
  run.use_units(form);
  const Values mild{{"build[0]", 1}, {"build[1]", 1}, {"use[0]", 1}};
  run.offer_decision(run.units().point_of({&mild}), run.units().to_form(5));
  run.raise_bound(run.upper());
  const Result result = run.finish(solve_by_branch_and_price(form, run, solver).value_or(Status::stalled));
  expect_optimum(result, 5);
  expect_optimum(model.respond(result.first_stage, result.worst_case), 5);
}

}  // namespace
}  // namespace seawall
