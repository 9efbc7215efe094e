#include "support.hpp"

namespace seawall {
namespace {

Model model_with(const std::string& rows, const std::string& more = "") {
  return from_text("\\ @uncertain u v\n\\ @recourse y\nmin a + b + y + u + v\nst\nidle: a - b <= 50\n" + rows +
                   "\nbounds\na <= 10\nb <= 10\nu <= 1\nv <= 1\ny <= 1\n" + more + "\nend");
}

Result infeasible(const Model& model) {
  Result result = model.solve();
  EXPECT_EQ(result.status, Status::infeasible);
  return result;
}

TEST(Infeasibility, AnEmptyFirstStageNamesItsRows) {
  const Result result = infeasible(model_with("least: a + b >= 5\nroom: a <= 9\nmost: a + b <= 4"));
  EXPECT_THAT(result.notes, ElementsAre(HasSubstr("the first stage is empty, since rows least, most cannot hold")));
  EXPECT_THAT(result.defeats, IsEmpty());
  EXPECT_THAT(infeasible(model_with("odd: 2 a - 2 b = 1", "general\na b")).notes,
              ElementsAre(HasSubstr("since row odd")));
}

TEST(Infeasibility, AnEmptySetNamesItsRows) {
  EXPECT_THAT(infeasible(model_with("mild: u <= 0.9\nwild: u + v >= 3")).notes,
              ElementsAre(HasSubstr("the set is empty, since row wild cannot hold")));
  EXPECT_THAT(infeasible(model_with("\\ @set pull\nleast: a >= 2\npull: u - a >= 0")).notes,
              ElementsAre(HasSubstr("every decision leaves the set empty, since rows least, pull")));
}

TEST(Infeasibility, AFactorMayHaveItsBoundFromARow) {
  const Model model = from_text(
      "\\ @uncertain u\n\\ @set pull\nmin x + u\nst\npull: [ x * u ] >= 7\ncap: u <= 1\nbounds\nx <= "
      "4\ngeneral\nx\nend");
  EXPECT_THAT(infeasible(model).notes, ElementsAre(HasSubstr("leaves the set empty, since rows pull, cap")));
}

TEST(Infeasibility, ARecourseThatNeverExistsNamesItsRows) {
  const Result result = infeasible(model_with("need: y + a - u >= 20"));
  EXPECT_THAT(result.notes, ElementsAre(HasSubstr("in any scenario, since row need")));
  EXPECT_EQ(result.defeats.size(), 1);
}

TEST(Infeasibility, TwoScenariosDefeatEveryDecisionOnlyTogether) {
  const Result result =
      infeasible(model_with("fund: a + b <= 10\nbudget: u + v <= 1\nwest: a + y - 8 u >= 0\neast: b + y - 8 v >= 0"));
  ASSERT_EQ(result.defeats.size(), 2);
  EXPECT_THAT((std::vector{result.defeats[0].scenario.at("u"), result.defeats[1].scenario.at("u")}),
              testing::UnorderedElementsAre(0, 1));
  EXPECT_TRUE(result.defeats[0].decision.empty());
  EXPECT_THAT(to_json(result), HasSubstr("\"scenario\""));
}

TEST(Infeasibility, WhereTheSetMovesEachScenarioHasItsDecision) {
  const Model model = model_with("\\ @set pull\npull: u - 0.05 a <= 0.5\nneed: a + y - 12 u >= 0");
  const Result result = infeasible(model);
  ASSERT_EQ(result.defeats.size(), 1);
  const auto& [scenario, decision] = result.defeats.front();
  const Result response = model.respond(decision, scenario);
  EXPECT_EQ(response.status, Status::infeasible);
  EXPECT_THAT(response.notes, testing::Not(Contains(HasSubstr("outside the set"))));
}

}  // namespace
}  // namespace seawall
