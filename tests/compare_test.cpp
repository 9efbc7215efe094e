// The nominal plan beside the robust plan.
#include <nlohmann/json.hpp>
#include <sstream>

#include "cli/display.hpp"
#include "io/result_file.hpp"
#include "support.hpp"

namespace seawall {
namespace {

using testing::DoubleNear;
using testing::Not;
using testing::Optional;

std::string printed(const Result& result) {
  std::ostringstream out;
  cli::print_summary(out, result);
  return out.str();
}

auto costs_about(double value) { return Optional(DoubleNear(value, 1e-4 * std::abs(value))); }

// Stock costs 3 and a rush order 10. With a demand from 4 to 10, the robust plan stocks 10.
Model stock_or_rush(const std::string& objective = "min 3 stock + 10 rush", const std::string& bounds = "") {
  return from_text("\\ @uncertain demand\n\\ @recourse rush\n" + objective +
                   "\nst\nstock + rush - demand >= 0\nbounds\n4 <= demand <= 10\n" + bounds + "\nend");
}

TEST(Compare, EachPlanIsPricedInBothScenarios) {
  const Result result = stock_or_rush().compare({{"demand", 6}});
  expect_optimum(result, 30);
  const Plan nominal = result.nominal_plan.value();
  EXPECT_EQ(nominal.first_stage.at("stock"), 6);
  EXPECT_THAT(nominal.nominal_cost, costs_about(18));
  EXPECT_THAT(nominal.worst_cost, costs_about(58));
  EXPECT_EQ(nominal.worst_case.at("demand"), 10);
  const Plan robust = result.robust_plan.value();
  EXPECT_EQ(robust.first_stage.at("stock"), 10);
  EXPECT_THAT(robust.nominal_cost, costs_about(30));
  EXPECT_THAT(robust.worst_cost, costs_about(30));
  EXPECT_THAT(nominal.worst_found, costs_about(58));
  EXPECT_THAT(printed(result), AllOf(HasSubstr("Worst case found for the nominal plan, at 58\n"),
                                     HasSubstr("Worst case found for the robust plan, at 30\n")));
  EXPECT_THAT(printed(result), AllOf(HasSubstr("does 12 worse than the nominal plan (66.7%)"),
                                     HasSubstr("does 28 better than the nominal plan (48.3%)"), Not(HasSubstr("NOT"))));
  EXPECT_EQ(to_json(result_from_json(to_json(result), stock_or_rush())), [&] {
    Result without_statistics = result;
    without_statistics.statistics = {};
    return to_json(without_statistics);
  }());
}

TEST(Compare, WorseMeansLessWhenTheModelMaximises) {
  const Result result = stock_or_rush("max 100 - 3 stock - 10 rush").compare({{"demand", 6}});
  EXPECT_THAT(result.nominal_plan.value().nominal_cost, costs_about(82));
  EXPECT_THAT(result.nominal_plan.value().worst_cost, costs_about(42));
  EXPECT_THAT(result.price_of_robustness, costs_about(12));
  EXPECT_THAT(result.value_of_robustness, costs_about(28));
}

TEST(Compare, ADefeatedNominalPlanHasNoWorstCost) {
  const Model model = stock_or_rush("min 3 stock + 10 rush", "rush <= 1");
  const Result result = model.compare({{"demand", 6}});
  const nlohmann::json plan = nlohmann::json::parse(to_json(result))["nominal_plan"];
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_TRUE(plan["worst_cost"].is_null());
  EXPECT_EQ(plan["defeated"], true);
  EXPECT_GT(plan["worst_case"]["demand"], 7);
  EXPECT_FALSE(result.value_of_robustness);
  EXPECT_THAT(printed(result), HasSubstr("A scenario that defeats the nominal plan"));
  EXPECT_THAT(to_html(model, result), HasSubstr("<h1>The robust plan withstands every scenario, and the nominal"));
}

TEST(Compare, EitherPlanMayNotExist) {
  const Result no_robust = stock_or_rush("min 3 stock + 10 rush", "rush <= 1\nstock <= 7").compare({{"demand", 6}});
  EXPECT_EQ(no_robust.status, Status::infeasible);
  EXPECT_EQ(no_robust.nominal_plan.value().first_stage.at("stock"), 6);
  EXPECT_TRUE(no_robust.robust_plan.value().first_stage.empty());
  EXPECT_THAT(printed(no_robust), HasSubstr("No plan withstands every scenario"));

  const Result no_nominal = stock_or_rush("min 3 stock + 10 rush", "rush <= 1\nstock <= 20").compare({{"demand", 50}});
  EXPECT_EQ(no_nominal.nominal_plan.value().status, Status::infeasible);
  EXPECT_FALSE(no_nominal.robust_plan.value().nominal_cost);
  EXPECT_THAT(no_nominal.robust_plan.value().worst_cost, costs_about(30));
  EXPECT_THAT(printed(no_nominal), AllOf(HasSubstr("No plan is feasible in the nominal scenario"),
                                         HasSubstr("lies outside the robust plan's set")));
}

TEST(Compare, ASetThatMovesDoesNotLimitTheNominalPlan) {
  // No open shop draws 0 customers, yet the best plan for that forecast opens both. The surveys need no value.
  const Result result = read(example("induced-demand.lp")).compare({{"drawn_east", 0}, {"drawn_west", 0}});
  EXPECT_THAT(result.nominal_plan.value().nominal_cost, costs_about(270 + 3 * 110));
  EXPECT_THAT(result.nominal_plan.value().worst_cost, costs_about(600 + 12 * 65));
  EXPECT_THAT(result.robust_plan.value().worst_cost, costs_about(845));
  EXPECT_THAT(result.notes, Contains(HasSubstr("outside the robust plan's set")));
}

TEST(Compare, ANominalPlanThatEmptiesTheSetIsNotAdmissible) {
  const Model model =
      from_text("\\ @uncertain u\n\\ @set s\nmin u - x\nst\ns: u - x >= 0\nbounds\nx <= 3\nu <= 2\nend");
  const Result result = model.compare({{"u", 1}});
  EXPECT_EQ(result.nominal_plan.value().first_stage.at("x"), 3);
  EXPECT_TRUE(result.nominal_plan.value().defeated);
  EXPECT_THAT(printed(result), HasSubstr("The robust plan is admissible, and the nominal plan is not"));
}

TEST(Compare, WhatIsNotProvenIsMarked) {
  const Model model = read(example("induced-demand.lp"));
  const Values forecast{{"drawn_east", 15}, {"drawn_west", 15}};
  const Result late = model.compare(forecast, {.time_limit = 0});
  EXPECT_EQ(late.status, Status::time_limit);
  EXPECT_FALSE(late.nominal_plan.value().defeated);
  EXPECT_THAT(printed(late), AllOf(HasSubstr("both plans is NOT finished"), HasSubstr("no plan yet")));
  EXPECT_THAT(to_html(model, late), HasSubstr("NOT finished"));

  const auto until_proven = [](const Progress& now) { return !now.objective; };
  const Result stopped = model.compare(forecast, {.progress = until_proven});
  EXPECT_EQ(stopped.status, Status::interrupted);
  EXPECT_EQ(stopped.nominal_plan.value().status, Status::optimal);
  const Plan robust = stopped.robust_plan.value();
  EXPECT_EQ(robust.status, Status::interrupted);
  EXPECT_THAT(robust.nominal_cost,
              costs_about(objective(model.respond(
                  robust.first_stage, {{"drawn_east", 15}, {"drawn_west", 15}, {"bold_east", 0}, {"bold_west", 0}}))));
  EXPECT_THAT(printed(stopped), HasSubstr("the robust plan is NOT finished"));
}

TEST(Compare, OneInterruptionStopsEveryStep) {
  int calls = 0;
  const Result result =
      stock_or_rush().compare({{"demand", 6}}, {.progress = [&](const Progress&) { return ++calls > 1; }});
  EXPECT_EQ(result.status, Status::interrupted);
  EXPECT_FALSE(result.robust_plan.value().worst_cost);
}

TEST(Compare, ABadScenarioIsRefused) {
  const auto complaint = [](const Values& scenario, const Options& options = {}) {
    return refusal([&] { return stock_or_rush().compare(scenario, options); });
  };
  EXPECT_THAT(complaint({}), HasSubstr("no value for demand"));
  EXPECT_THAT(complaint({{"demand", NAN}}), HasSubstr("no finite value for demand"));
  EXPECT_THAT(complaint({{"demand", 5}, {"demnad", 5}}), HasSubstr("names demnad"));
  EXPECT_THAT(complaint({{"demand", 5}}, {.time_limit = -1}), HasSubstr("time limit"));
}

}  // namespace
}  // namespace seawall
