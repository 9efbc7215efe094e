// What the report draws, and in which order.
#include <sstream>

#include "cli/display.hpp"
#include "io/result_file.hpp"
#include "report/html.hpp"
#include "report/page.hpp"
#include "report/series.hpp"
#include "support.hpp"

namespace seawall {
namespace {

// Each # of the pattern takes each of the indices.
Values named_along(const std::vector<std::string>& patterns, const std::vector<std::string>& indices) {
  Values values;
  for (const std::string& index : indices) {
    for (std::string name : patterns) values.set(name.replace(name.find('#'), 1, index), 1);
  }
  return values;
}

std::vector<std::string> patterns_in(const Values& values) {
  std::vector<std::string> patterns;
  for (const report::Series& series : report::series_in(values)) patterns.push_back(series.pattern);
  return patterns;
}

std::string section_of(const std::string& page, const std::string& title) {
  const std::size_t start = page.find("<h2>" + title + "</h2>");
  return start == std::string::npos ? "" : page.substr(start, page.find("</section>", start) - start);
}

// The numbers of the first path in that style.
std::vector<double> path_of(const std::string& html, const std::string& style) {
  const std::string opening = "<g class=\"" + style + "\"><path d=\"";
  const std::size_t start = html.find(opening);
  if (start == std::string::npos) return {};
  std::string path = html.substr(start + opening.size());
  path.resize(path.find('"'));
  std::ranges::replace_if(path, [](char letter) { return letter >= 'A'; }, ' ');
  std::istringstream numbers(path);
  return {std::istream_iterator<double>(numbers), {}};
}

// Six hours, each with a load from 10 to 10 + its number. Buying ahead costs 1, and later 3.
Model six_hours() {
  Model model;
  const auto ahead = model.first_stage("ahead", 6);
  const auto later = model.recourse("later", 6);
  for (int hour = 0; hour < 6; ++hour) {
    const Variable load = model.uncertain("load_" + std::to_string(hour), {.lower = 10});
    model.uncertainty(load <= 10 + hour);
    model.require(ahead[hour] + later[hour] >= load);
  }
  model.minimize(sum(ahead) + 3 * sum(later));
  return model;
}

TEST(Report, NamesWithARunningIndexAreASeries) {
  const std::vector<std::string> hours{"10", "11", "6", "7", "8", "9"};
  EXPECT_THAT(patterns_in(named_along({"p[#]", "q_#", "p[coal,#]", "r[#,1]", "r[#,2]", "s(3,#)"}, hours)),
              ElementsAre("p[*]", "q_*", "p[coal,*]", "r[*,1]", "r[*,2]", "s(3,*)"));
  EXPECT_THAT(report::series_in(named_along({"p#"}, hours)).at(0).indices, ElementsAre("6", "7", "8", "9", "10", "11"));
  EXPECT_THAT(patterns_in(named_along({"d[#]"}, {"2031-01-30 23:00", "2031-01-31 00:00", "2031-01-31 01:00",
                                                 "2031-01-31 02:00", "2031-01-31 03:00", "2031-02-01 04:00"})),
              ElementsAre("d[*]"));
  EXPECT_THAT(patterns_in(named_along({"p[#]"}, {"1", "2", "3"})), IsEmpty());
  EXPECT_THAT(patterns_in(named_along({"bus_#"}, {"1", "2", "5", "9", "14", "30"})), IsEmpty());
}

TEST(Report, NumbersAreShortAndABoundIsRoundedOutward) {
  EXPECT_EQ(report::number(898.0736), "898.1");
  EXPECT_EQ(report::number(-1234567.8), "-1,234,568");
  EXPECT_EQ(report::number(999.97), "1,000");
  EXPECT_EQ(report::number(0.00123456), "0.001235");
  EXPECT_EQ(report::rounded_toward(1, 898.0136), "898.1");
  EXPECT_EQ(report::rounded_toward(-1, 898.0936), "898");
  EXPECT_EQ(report::rounded_toward(1, -12345.9), "-12,345");
  EXPECT_EQ(report::rounded_toward(1, 845.0000000001), "845");
  EXPECT_EQ(report::with_unit("-3", "€"), "-€3");
  EXPECT_EQ(report::with_unit("3", "<t>"), "3 &#60;t&#62;");
}

TEST(Report, TheDecisionLeadsAndTheWorstCaseLiesInItsBand) {
  const Model model = six_hours();
  Result result = model.solve();
  for (int hour = 0; hour < 6; ++hour) result.worst_case.set("load_" + std::to_string(hour), hour < 5 ? 10 + hour : 10);
  const std::string page = to_html(model, result);
  EXPECT_LT(page.find("<h2>The decision"), page.find("<h2>How the bounds closed in"));
  EXPECT_EQ(path_of(section_of(page, "The decision"), "line0").size(), 12);

  // The outline runs along the upper edge, and back along the lower one.
  const std::vector<double> band = path_of(section_of(page, "The worst case"), "band");
  const std::vector<double> curve = path_of(section_of(page, "The worst case"), "line1");
  ASSERT_EQ(band.size(), 24);
  ASSERT_EQ(curve.size(), 12);
  EXPECT_EQ(curve[9], band[9]);
  EXPECT_EQ(curve[11], band[13]);
  EXPECT_LT(band[11], band[13]);
}

TEST(Report, TheGuaranteeIsMarkedAmongTheScenarios) {
  const Model model = from_text("min x + 2 y\nst\nx + y - u >= 0\nbounds\nu <= 5\ny <= 9\nend",
                                {.uncertain = {"u"}, .recourse = {"y"}});
  const ScenarioTable table{.names = {"u"}, .rows = {{5}, {8}, {50}}, .labels = {"<b>", "hot", "flood"}};
  const std::string part =
      section_of(to_html(model, model.evaluate_scenarios({{"x", 1}}, table)), "The cost over the scenarios");
  EXPECT_THAT(part, AllOf(HasSubstr("Guarantee, 9<"), HasSubstr("15, in row 2 (hot)"), HasSubstr("1, in row 3 (flood)"),
                          HasSubstr("Beyond the guarantee</td><td>1<"), testing::Not(HasSubstr("<b>"))));
  const double guarantee = path_of(part, "guarantee").at(1);
  EXPECT_NEAR(path_of(part, "dots inside").at(1), guarantee, 0.5);
  EXPECT_LT(path_of(part, "dots outside").at(1), guarantee - 50);
  EXPECT_THAT(path_of(part, "failed"), testing::Not(IsEmpty()));
}

TEST(Report, AComparisonDrawsBothPlans) {
  const Model model = six_hours();
  Values forecast;
  for (int hour = 0; hour < 6; ++hour) forecast.set("load_" + std::to_string(hour), 10);
  const std::string page = to_html(model, model.compare(forecast));
  EXPECT_THAT(section_of(page, "The two plans"),
              HasSubstr(R"(worst case</td><td class="n">105</td><td class="n">75<)"));
  const std::string part = section_of(page, "The decisions");
  EXPECT_EQ(path_of(part, "nominal").at(1), path_of(part, "robust").at(1));
  EXPECT_GT(path_of(part, "nominal").at(11), path_of(part, "robust").at(11));
}

TEST(Report, AWorstCaseMayHoldDerivedValues) {
  const Model model = six_hours();
  Result solved = model.solve();
  report::Ranges ranges;
  for (int hour = 12; hour > 6; --hour) {
    solved.worst_case.set("heat[" + std::to_string(hour) + "]", 70 + hour);
    ranges["heat[" + std::to_string(hour) + "]"] = {.lower = 60, .upper = 99};
  }
  const Result result = result_from_json(to_json(solved), model);
  std::ostringstream out;
  cli::print_summary(out, result);
  EXPECT_THAT(out.str(), HasSubstr("Worst case\n  heat[12]  82\n  heat[11]  81\n  heat[10]  80\n  heat[9]   79\n"));
  EXPECT_THAT(to_html(model, result), AllOf(HasSubstr("heat[*]"), HasSubstr(R"(heat[9]</td><td class="n">79<)")));
  EXPECT_THAT(report::page(model, result, {}, {.ranges = ranges}), HasSubstr("<span>99</span>"));
  EXPECT_EQ(read_values(Scratch().write("result.json", to_json(result)), model, Stage::uncertain).size(), 6);
}

}  // namespace
}  // namespace seawall
