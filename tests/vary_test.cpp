// Numbers that are made uncertain, from C++ and from a file.
#include "model/nominal.hpp"
#include "support.hpp"

namespace seawall {
namespace {

// Stock costs 3 now and 10 later, and three towns need 60 together.
constexpr const char* towns = R"(Minimize
 cost: 3 stock + 10 buy
Subject To
 meet[a]: to_a >= 10
 meet[b]: to_b >= 20
 meet[c]: to_c >= 30
 send: to_a + to_b + to_c - stock - buy <= 0
Bounds
 stock <= 50
End
)";

Model towns_with(const std::string& declarations) {
  return from_text("\\ @first_stage stock\n" + declarations + towns);
}

std::vector<std::string> names_of(const std::vector<Variable>& variables) {
  std::vector<std::string> names;
  for (const Variable& variable : variables) names.push_back(variable.name());
  return names;
}

TEST(Vary, ReturnsTheNumbersAsVariables) {
  Model model = towns_with("");
  const std::vector<Variable> demand = model.vary("demand", {.rhs = "meet", .by = 0.1, .budget = 1.5});
  EXPECT_THAT(names_of(demand), ElementsAre("demand[a]", "demand[b]", "demand[c]"));
  const Result result = model.solve();
  expect_optimum(result, 150 + 10 * (10 + 3 + 1));
  EXPECT_THAT(result[demand], ElementsAre(10, 21, 33));
  EXPECT_THAT(result.notes, IsEmpty());
  model.uncertainty(demand[2] <= 30);
  expect_optimum(model.solve(), 150 + 10 * (10 + 2 + 0.5));
}

TEST(Vary, RowsMayShareAName) {
  Model model;
  for (const Variable& buy : model.recourse("buy", 2)) model.require(buy >= 5, "meet");
  EXPECT_THAT(names_of(model.vary("", {.rhs = "meet", .by = 0.1})), ElementsAre("meet.rhs", "meet_2.rhs"));
}

TEST(Vary, AVariableWhoseBoundVariesKeepsItsHandle) {
  Model model;
  const Variable own = model.recourse("own", {.upper = 10});
  const Variable buy = model.recourse("buy");
  const Model before = model;
  const Variable size = model.vary("size", {.upper = "own", .by = 0.3, .direction = Direction::down}).front();
  model.require(own + buy >= 12);
  model.minimize(buy);
  EXPECT_EQ(model.solve()[own], 7);
  EXPECT_EQ(model.respond({}, {{size.name(), 11}})[buy], 1);
  EXPECT_EQ(before.variables().front().domain().upper, 10);
}

TEST(Vary, EachWordOfTheDeclarationCounts) {
  const auto optimum_with = [](const std::string& text) {
    return objective(towns_with("\\ @vary " + text + "\n").solve());
  };
  EXPECT_NEAR(optimum_with("rhs meet* by 10%"), 310, 1e-6);
  EXPECT_NEAR(optimum_with("RHS meet[a] meet[b] BY 0.1"), 280, 1e-6);
  EXPECT_NEAR(optimum_with("rhs meet* by 10 % count 2 up"), 300, 1e-6);
  EXPECT_NEAR(optimum_with("rhs meet* by 10% direction down"), 250, 1e-6);
  EXPECT_NEAR(optimum_with("costs stock buy by 20% budget 1"), 280, 1e-6);
  EXPECT_NEAR(optimum_with("coefficients send stock by 10%"), 300, 1e-6);
  EXPECT_NEAR(optimum_with("upper stock by 10%"), 285, 1e-6);
  EXPECT_NEAR(optimum_with("rhs meet[c] by 10% as c budget 1\n\\ @vary rhs meet[b] by 20% budget_of c"), 290, 1e-6);
}

TEST(Vary, CheckListsItAndAFileKeepsIt) {
  const Model model = towns_with("\\ @vary rhs meet* by 10% budget 2 as demand\n\\ @vary costs stock by 5% up\n");
  EXPECT_THAT(model.check(),
              AllOf(HasSubstr("demand, 3 right-hand sides, from that of meet[a] to that of meet[c]: either way by 10%, "
                              "within a budget of 2\n"),
                    HasSubstr("the cost of stock: up by 5%, each on its own\n")));
  for (const auto writer : {to_lp, to_mps}) EXPECT_EQ(difference(model, from_text(writer(model))), "");
  EXPECT_EQ(model.compare({}).nominal_plan.value_or(Plan{}).nominal_cost, 250);
  EXPECT_EQ(model.compare({{"demand[a]", 11}}).nominal_plan.value_or(Plan{}).nominal_cost, 260);
}

TEST(Vary, AStaticModelKeepsItsCounterpart) {
  const Model model = from_text("max 3 a + 2 b\nst\nroom: 2 a + b <= 10\nbounds\nb <= 4\nend",
                                {.vary = {"coefficients room * by 50% budget 1"}});
  expect_optimum(model.solve(), 14);
  expect_optimum(model.counterpart().solve(), 14);
}

TEST(Vary, MistakesAreNamedWithTheirLine) {
  const auto with = [](const std::string& line) { return refusal([&] { return towns_with("\\ " + line + "\n"); }); };
  EXPECT_THAT(with("@vary rhs meat* by 10%"),
              HasSubstr("model.lp:2: in @vary rhs meat* by 10%: meat* matches no row, though there is meet[a];"));
  EXPECT_THAT(with("@vary rhs zzz by 10%"), HasSubstr("(one is called meet[a])"));
  EXPECT_THAT(with("@vary"), HasSubstr("must begin with rhs"));
  EXPECT_THAT(with("@vary rhs meet*"), HasSubstr("lacks a pattern or a share"));
  EXPECT_THAT(with("@vary rhs meet* by 10"), HasSubstr("write 10% or 1000%"));
  EXPECT_THAT(with("@vary rhs meet* by 2,5%"), HasSubstr("decimal point"));
  EXPECT_THAT(with("@vary rhs meet* by 10% budget"), HasSubstr("budget has no value"));
  EXPECT_THAT(with("@vary rhs meet* by 10% gamma 3"), HasSubstr("gamma is not understood"));
  EXPECT_THAT(with("@vary rhs meet* by 10% up down"), HasSubstr("keep one"));
  EXPECT_THAT(with("@vary coefficients send by 10%"), HasSubstr("two patterns"));
  EXPECT_THAT(with("@recourse st*"), HasSubstr("named both by @first_stage stock and by @recourse st*"));
  EXPECT_THAT(with("@nominal buy 3"), HasSubstr("is not uncertain"));
  EXPECT_THAT(with("@nominal buy"), HasSubstr("then a number"));
  EXPECT_THAT(refusal([] { return from_text("min x\nst\nr: 1 <= x <= 2\nend", {.vary = {"rhs r by 1%"}}); }),
              HasSubstr("in --vary rhs r by 1%: row r has two sides"));
}

TEST(Vary, AnEquationWithNoRecourseGetsAWarning) {
  const Result result = from_text("min x\nst\nr: x = 2\nend", {.vary = {"rhs r by 10%"}}).solve();
  EXPECT_EQ(result.status, Status::infeasible);
  EXPECT_THAT(result.notes, Contains(HasSubstr("name the decision with first_stage")));
}

TEST(Vary, LikelyMistakesGetANote) {
  const auto notes_on = [](const std::string& text) {
    return from_text("min x\nst\nr: - x <= -2\nend", {.vary = {text}}).solve().notes;
  };
  EXPECT_THAT(notes_on("rhs r by 10%"), ElementsAre(HasSubstr("no variable is recourse")));
  EXPECT_THAT(notes_on("rhs r by 10% up"),
              Contains(HasSubstr("negative (the right-hand side of r), so up moves it toward 0")));
  EXPECT_THAT(notes_on("rhs r by 2000%"), Contains(HasSubstr("for 20%, the share is 0.2")));
}

TEST(Vary, OnlyAValueWithANominalOneGivesWayToItsDeviations) {
  const std::string text =
      "\\ @uncertain d z\n\\ @recourse y\nmin y\nst\ny - d >= 0\n2 d - 8 z = 20\nbounds\nd <= 13\nz <= 1\nend";
  EXPECT_TRUE(DefinedValues(ModelData::of(from_text(text))).empty());
  const Model model = from_text("\\ @nominal d 10\n" + text);
  EXPECT_THAT(DefinedValues(ModelData::of(model)).deviations(), ElementsAre("z"));
  // The value's own bound still holds.
  const Result result = model.solve();
  expect_optimum(result, 13);
  EXPECT_EQ(result.worst_case.at("z"), 0.75);
  EXPECT_THAT(model.respond({}, {{"d", 12}}).notes, IsEmpty());
  EXPECT_THAT(model.respond({}, {{"d", 9}}).notes, ElementsAre("the scenario lies outside the set"));
}

}  // namespace
}  // namespace seawall
