// Why a plan has its worst case, the scenarios behind its bound, and both plans on one table.
#include "io/result_file.hpp"
#include "io/scenario_file.hpp"
#include "support.hpp"

namespace seawall {
namespace {

Model supply() {
  return read(example("supply.lp"), {.first_stage = {"open* stock*"}, .vary = {"rhs meet* by 20% budget 2 as d"}});
}

const Values& both_depots() {
  static const Values plan{{"open_east", 1}, {"open_west", 1}, {"stock_east", 90}, {"stock_west", 60}};
  return plan;
}

TEST(Explanation, GivesDriversPricesAndOtherScenarios) {
  const Model model = supply();
  const Result result = model.explain(both_depots());
  // Ash and Bay need 18 more. West sends 10 to Bay at 6, and 8 are short. Bay then gets 10 less from the east.
  const double worst = 1220 + (2 * 60 + 3 * 30) + (6 * 10 + 3 * 30 + 2 * 20) + 40 * 8;
  expect_optimum(result, worst);
  EXPECT_THAT(std::vector(result.drivers.begin(), result.drivers.end()),
              ElementsAre(std::pair("d[meet_ash]", 322), std::pair("d[meet_bay]", 320)));
  EXPECT_EQ(result.duals.at("meet_bay"), 40);
  EXPECT_EQ(result.duals.at("send_west"), -34);
  EXPECT_THAT(result.binding, Contains("send_east"));
  ASSERT_EQ(result.critical.size(), 5);
  for (const auto& [scenario, value] : result.critical)
    EXPECT_EQ(model.respond(both_depots(), scenario).objective, value);
  EXPECT_TRUE(std::ranges::is_sorted(result.critical, std::greater(), &CriticalScenario::objective));
  EXPECT_EQ(model.explain(both_depots(), {{"d[meet_ash]", 59}}).drivers.at("d[meet_ash]"), 39);
  EXPECT_THAT(refusal([&] { return model.explain(both_depots(), {{"e", 1}}); }), HasSubstr("does not have"));
}

TEST(Explanation, ReadsBackFromItsResult) {
  const Model model = supply();
  Result result = model.explain(both_depots());
  result.statistics = {};
  EXPECT_EQ(to_json(result_from_json(to_json(result), model)), to_json(result));
}

TEST(Explanation, TheReportHasItsTitleAndUnitAndNoDeviations) {
  const Model model = supply();
  const std::string page = to_html(model, model.explain(both_depots()), {.title = "<Depots>", .unit = "$"});
  EXPECT_THAT(page, AllOf(HasSubstr("<title>&#60;Depots&#62;</title>"), HasSubstr("at most $1,940 in every scenario"),
                          HasSubstr("What drives the worst case, in $"), HasSubstr("The constraints that bind"),
                          HasSubstr("d[meet_ash] = 60, d[meet_bay] = 48"), testing::Not(HasSubstr("d.up"))));
}

TEST(Certificate, ItsExtensiveFormHasTheBound) {
  const Model model = supply();
  const Result result = model.solve({.certify = true});
  const Certificate certificate = result.certificate.value_or(Certificate{});
  std::vector<std::string> notes;
  const ScenarioTable table = scenarios_in(to_csv(certificate.scenarios), "table", ModelData::of(model), notes);
  EXPECT_EQ(table.rows, certificate.scenarios.rows);
  expect_optimum(model.extensive(table).solve(), bound(result));
  EXPECT_NEAR(certificate.bound.value_or(0), bound(result), 1e-4 * bound(result));
}

TEST(Comparison, TriesBothPlansAndKeepsWhatIsAskedFor) {
  const Model model = supply();
  const Variable& short_dale = *std::ranges::find(model.variables(), "short_dale", &Variable::name);
  const ScenarioTable table{.names = {"d[meet_ash]", "d[meet_bay]", "d[meet_cove]", "d[meet_dale]"},
                            .rows = {{50, 40, 30, 20}, {56, 40, 30, 20}}};
  const Result result = model.compare_scenarios({}, table, {.keep = {{"twice", 2 * short_dale}}});
  const Plan nominal = result.nominal_plan.value_or(Plan{});
  const Plan robust = result.robust_plan.value_or(Plan{});
  EXPECT_EQ(nominal.scenarios.at(0).objective, nominal.nominal_cost);
  EXPECT_EQ(nominal.scenarios.at(1).kept.at("twice"), 12);
  EXPECT_EQ(robust.scenarios.at(1).kept.at("twice"), 0);
  EXPECT_THAT(to_html(model, result_from_json(to_json(result), model)),
              HasSubstr(R"(rows with twice not 0</td><td class="n">1</td><td class="n">0<)"));
}

}  // namespace
}  // namespace seawall
