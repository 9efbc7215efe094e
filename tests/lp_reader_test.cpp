#include "io/lp_reader.hpp"

#include <sstream>

#include "model/patterns.hpp"
#include "support.hpp"

namespace seawall {
namespace {

std::string spelt(const Draft& draft, const ModelRow& row) {
  Bilinear body = row.body;
  body.compact();
  std::ostringstream out;
  out << row.name << ": " << row.lower << " |";
  for (const Term& term : body.linear.terms) out << ' ' << term.coefficient << ' ' << draft.variables[term.column].name;
  for (const Product& term : body.products) {
    out << ' ' << term.coefficient << ' ' << draft.variables[term.left].name << '*' << draft.variables[term.right].name;
  }
  if (body.linear.constant != 0) out << ' ' << body.linear.constant;
  out << " | " << row.upper;
  return out.str();
}

std::vector<std::string> rows(const std::string& text) {
  const Draft draft = read_lp("min\nst\n" + text + "\nend", "model.lp");
  std::vector<std::string> all;
  all.reserve(draft.rows.size());
  for (const ModelRow& row : draft.rows) all.push_back(spelt(draft, row));
  return all;
}

std::string objective_of(const std::string& text) {
  const Draft draft = read_lp(text + "\nSubject To\nEnd", "model.lp");
  return spelt(draft, draft.objective);
}

std::string domain(const std::string& sections) {
  const Domain found = read_lp("min x\n" + sections + "\nend", "model.lp").variables.at(0).domain;
  std::ostringstream out;
  out << found.lower << ' ' << found.upper << (found.integer ? " integer" : "");
  return out.str();
}

std::string lp_refusal(const std::string& text) {
  return refusal([&] { return from_text(text); });
}

TEST(LpReader, Rows) {
  EXPECT_THAT(rows("a: x - 1 >= 2"), ElementsAre("a: 2 | 1 x -1 | inf"));
  EXPECT_THAT(rows("x + 2 x - y =< 3\n-y > -1"), ElementsAre("R1: -inf | 3 x -1 y | 3", "R2: -1 | -1 y | inf"));
  EXPECT_THAT(rows("a: 2x2 + 1e2y - .5 e3 = 0"), ElementsAre("a: 0 | 2 x2 100 y -0.5 e3 | 0"));
  EXPECT_THAT(rows("a: -1 <= x + y <= 2"), ElementsAre("a: -1 | 1 x 1 y | 2"));
  EXPECT_THAT(rows("a: 5 >= 2 x >= -infinity"), ElementsAre("a: -inf | 2 x | 5"));
  EXPECT_THAT(rows("a: 3 <= x"), ElementsAre("a: 3 | 1 x | inf"));
  EXPECT_THAT(rows("a:\n+1 x\n-\n2\ny\n>=\n4\nb: x = 1"), ElementsAre("a: 4 | 1 x -2 y | inf", "b: 1 | 1 x | 1"));
  EXPECT_THAT(rows("a: 0 >= -1\nb: <= 2"), ElementsAre("a: -1 | | inf", "b: -inf | | 2"));
}

TEST(LpReader, Names) {
  EXPECT_THAT(rows("c[1]: x[1,2] + y(a_b) - z[-1] + x_1,2_ >= 0"),
              ElementsAre("c[1]: 0 | 1 x[1,2] 1 y(a_b) -1 z[-1] 1 x_1,2_ | inf"));
  EXPECT_THAT(rows("inflow + nano + free_x >= 1"), ElementsAre("R1: 1 | 1 inflow 1 nano 1 free_x | inf"));
  EXPECT_THAT(rows("end: max + bin >= 1\nbin - st <= 2"),
              ElementsAre("end: 1 | 1 max 1 bin | inf", "R2: -inf | 1 bin -1 st | 2"));
}

TEST(LpReader, OnlyTheObjectivesProductsAreHalved) {
  EXPECT_THAT(rows("a: x - [ 2 x * u - y[1]*u] <= 1"), ElementsAre("a: -inf | 1 x -2 x*u 1 u*y[1] | 1"));
  EXPECT_EQ(objective_of("Maximize\n 7 + x + [ 6 x * u ] / 2 - 2"), "objective: -inf | 1 x 3 x*u 5 | inf");
  EXPECT_EQ(objective_of("MINIMIZE cost: x + 2 x"), "cost: -inf | 3 x | inf");
}

TEST(LpReader, Bounds) {
  EXPECT_EQ(domain(""), "0 inf");
  EXPECT_EQ(domain("bounds\nx Free"), "-inf inf");
  EXPECT_EQ(domain("bounds\n-inf <= x <= +4"), "-inf 4");
  EXPECT_EQ(domain("bounds\nx >= -2\nx <= 3\ngeneral\nx"), "-2 3 integer");
  EXPECT_EQ(domain("bounds\n2 <= x"), "2 inf");
  EXPECT_EQ(domain("bounds\nx = 2.5"), "2.5 2.5");
  EXPECT_EQ(domain("bounds\nx >= 1\nbinaries\nx"), "1 1 integer");
  EXPECT_EQ(domain("bin\nx\nbounds\nx <= 9\nsemi-continuous"), "0 1 integer");
}

TEST(LpReader, AVariableMayBeSpeltAsAKeyword) {
  const Draft draft = read_lp("min 2 gen + x\nbinaries\n gen\n x\ngen\n y\nend", "model.lp");
  EXPECT_EQ(draft.variables.at(0).domain.upper, 1);
  EXPECT_EQ(draft.variables.at(1).domain.upper, 1);
  EXPECT_EQ(draft.variables.at(2).domain.upper, infinity);
}

TEST(LpReader, AKeywordAtTheMarginMayBeAListedVariable) {
  const auto read_lists = [](const std::string& lists) {
    return from_text("min gen + bin + end + scenario + n\n" + lists + "\nEnd");
  };
  for (const std::string name : {"gen", "bin", "end", "scenario"}) {
    const Model meant = read_lists("Generals\n n " + name);
    EXPECT_EQ(difference(meant, read_lists("Generals\n" + name + "\nn")), "") << name;
    EXPECT_EQ(difference(meant, read_lists("Generals\nn\n" + name)), "") << name;
  }
  EXPECT_EQ(difference(read_lists("Binaries\nn\nbin\ngen"), read_lists("Binaries\n n bin gen")), "");
  EXPECT_THAT(refusal([&] { return read_lists("Binaries\nbin\ngen\nn"); }),
              HasSubstr(":4: gen could be the variable or a heading"));
  EXPECT_EQ(objective_of("min x + 3\ngen"), "objective: -inf | 1 x 3 gen | inf");
  EXPECT_THAT(rows("a: x + 3\nbin\n>= 2"), ElementsAre("a: 2 | 1 x 3 bin | inf"));
}

TEST(LpReader, TheRestOfTheFileShowsASignToBePartOfAName) {
  const std::string model = "min\n 2 t-1 + 3 Na+ + oslo-bergen\nst\n due-may: t-1 + Na+ + oslo-bergen >= 4\n";
  for (const std::string& text : {"\\ LP format - for model browsing.\n" + model + "end",
                                  model + "bounds\n t-1 <= 9\nend", model + "generals\n oslo-bergen\nend"}) {
    const Draft draft = read_lp(text, "model.lp");
    EXPECT_EQ(spelt(draft, draft.rows.at(0)), "due-may: 4 | 1 t-1 1 Na+ 1 oslo-bergen | inf") << text;
    EXPECT_THAT(draft.warnings, IsEmpty());
  }
  EXPECT_THAT(lp_refusal(model + "end"), HasSubstr(":2: t-1 is one name to Gurobi"));
  EXPECT_THAT(lp_refusal("min a + a-b\nst\na + a-b >= 1\nend"), HasSubstr("a-b is one name to Gurobi"));
  EXPECT_THAT(lp_refusal("\\ LP format - for model browsing.\nmin a + b + a-b\nend"),
              HasSubstr("a-b is one name to Gurobi"));
  EXPECT_THAT(lp_refusal("min a + b\nbounds\na-b <= 1\nend"), HasSubstr(":3: expected <="));
}

TEST(LpReader, AFormulaNeedsNoSpaces) {
  EXPECT_THAT(rows("x-y>=1"), ElementsAre("R1: 1 | 1 x -1 y | inf"));
  EXPECT_THAT(rows("x+y-z >= 1"), ElementsAre("R1: 1 | 1 x 1 y -1 z | inf"));
  EXPECT_THAT(rows("x-2 y >= 1"), ElementsAre("R1: 1 | 1 x -2 y | inf"));
  EXPECT_THAT(read_lp("min x + y\nst\nx-y >= 1\nx-2y >= 0\nend", "m").warnings, IsEmpty());
  EXPECT_THAT(read_lp("min x\nst\nx-s = 1\nend", "m").warnings,
              ElementsAre(HasSubstr("m:3: x-s is read as a formula")));
}

TEST(LpReader, AMappingKnowsTheNamesOfItsModel) {
  const Model model = from_text("\\ @uncertain u-1\nmin a + b + u-1\nbounds\nu-1 <= 1\nend");
  EXPECT_EQ(parse_mapping("u-1 = a-b", model).size(), 1);
  EXPECT_THAT(refusal([&] { return parse_mapping("u-1 = a-c", model); }), HasSubstr("no variable c"));
}

TEST(LpReader, NoBoundIsLostWithoutAWord) {
  EXPECT_EQ(domain("bounds\nx free\nx <= 4"), "-inf 4");
  EXPECT_THAT(lp_refusal("min x\nbounds\nx <= 4\nx free\nend"),
              HasSubstr(":4: this line wipes out the earlier upper bound of 4 on x"));
  EXPECT_THAT(lp_refusal("min x\nbounds\nx = 4\nx >= -1e30\nend"), HasSubstr("the earlier lower bound of 4 on x"));
  EXPECT_THAT(read_lp("min x\nbounds\nx <= 4\nx <= 6\nend", "m").warnings,
              ElementsAre(HasSubstr("m:4: this line replaces")));
}

TEST(LpReader, IntegersWithNoUpperBoundGetANote) {
  const Result result = from_text("max n\nst\nn <= 7.5\nintegers\nn\nend").solve();
  expect_optimum(result, 7);
  EXPECT_THAT(result.notes, Contains(HasSubstr(":5: n is under Integers with no upper bound")));
  EXPECT_THAT(read_lp("max n\nintegers\nn\nbounds\nn <= 7\nend", "m").warnings, IsEmpty());
}

TEST(LpReader, NumbersAtTheEdgesOfADouble) {
  EXPECT_THAT(rows("x + 3e-999 y >= -1E-400"), ElementsAre("R1: -0 | 1 x | inf"));
  EXPECT_EQ(difference(from_text("min x\nbounds\n-1.797693135e308 <= x <= 1.8e+308\nend"),
                       from_text("min x\nbounds\nx free\nend")),
            "");
  EXPECT_THAT(lp_refusal("min 1.8e308 x\nend"), HasSubstr("keep coefficients below"));
}

TEST(LpReader, ProseAfterEndIsPassedOver) {
  const Model model = from_text("min x + u\nbounds\nu <= 2\nEnd\n\nChecked on 1,2 and 3 May – fine\n\\ @uncertain u\n");
  expect_optimum(model.solve(), 2);
  EXPECT_THAT(model.check(), HasSubstr(":6: the text after End is passed over"));
  EXPECT_THAT(lp_refusal("min x\nEnd\nGenerals\nx"), HasSubstr("Generals stands after End"));
}

TEST(LpReader, CommentsHoldTheDeclarations) {
  const Model model =
      from_text("\\* made by a tool\n @recourse y *\\\nmin x + y + u \\ @Uncertain u\nbounds\nu <= 1\nend");
  EXPECT_EQ(model.variables().at(0).stage(), Stage::first_stage);
  EXPECT_EQ(model.variables().at(1).stage(), Stage::recourse);
  EXPECT_EQ(model.variables().at(2).stage(), Stage::uncertain);
}

TEST(LpReader, LineEndsAndAByteOrderMarkMakeNoDifference) {
  const Scratch scratch;
  for (const std::string end : {"\n", "\r\n", "\r", "\n\r"}) {
    std::string text = "\xEF\xBB\xBF";
    for (const char* line : {"\\ @uncertain u", "min x + u", "bounds", "\tu <= 2", "x >= 1"}) text += line + end;
    expect_optimum(read(scratch.write("model.lp", text + "End")).solve(), 3);
    EXPECT_THAT(refusal([&] { return read(scratch.write("model.lp", text + "x < y")); }), HasSubstr("model.lp:6: "));
  }
}

TEST(LpReader, FaultsNameTheirLine) {
  EXPECT_THAT(lp_refusal(""), HasSubstr("model.lp:1: the file holds no model"));
  EXPECT_THAT(lp_refusal("a model\nof mine"), HasSubstr("model.lp:1: expected Minimize or Maximize"));
  EXPECT_THAT(lp_refusal("min x\nst\na: x >=\nBounds\nend"), HasSubstr("model.lp:3: expected a number"));
  EXPECT_THAT(lp_refusal("min x\nst\na: x >= y\nend"), HasSubstr("variables go on the left"));
  EXPECT_THAT(lp_refusal("min x\nst\na: x >= 2 y\nend"), HasSubstr("model.lp:3: y follows the right-hand side"));
  EXPECT_THAT(lp_refusal("min x\nst\na: x y >= 2\nend"), HasSubstr("model.lp:3: expected +, -"));
  EXPECT_THAT(lp_refusal("min x\nst\na: x + >= 2\nend"), HasSubstr("expected a term"));
  EXPECT_THAT(lp_refusal("min x\nst\na: 1,5 x >= 2\nend"), HasSubstr("decimal point"));
  EXPECT_THAT(lp_refusal("min x\nst\na: nan x >= 2\nend"), HasSubstr("model.lp:3: nan"));
  EXPECT_THAT(lp_refusal("min x\nst\na: 1e999 x >= 2\nend"), HasSubstr("model.lp:3: 1e999"));
  EXPECT_THAT(lp_refusal("min x\nst\na: 1 <= x >= 2\nend"), HasSubstr("two relations"));
  EXPECT_THAT(lp_refusal("min x\nst\na: x * u >= 2\nend"), HasSubstr("must stand in brackets"));
  EXPECT_THAT(lp_refusal("min [ x * u ]\nend"), HasSubstr("/ 2"));
  EXPECT_THAT(lp_refusal("min x\nst\na: x >= 2\n"), HasSubstr("ends without End"));
  EXPECT_THAT(lp_refusal("min x\nend\nx >= 2"), HasSubstr("model.lp:3: x stands after End"));
  EXPECT_THAT(lp_refusal("min x\nbounds\nx <= -1\nend"), HasSubstr("model.lp:3: the bounds of x"));
  EXPECT_THAT(lp_refusal("min x\nbounds\nx <= 1\nBinarys\nx\nend"), HasSubstr("model.lp:"));
}

TEST(LpReader, WhatCannotBeHonouredIsRefusedByName) {
  EXPECT_THAT(lp_refusal("min x\nSOS\ns1: S1:: x:1 y:2\nend"), HasSubstr("model.lp:2: the section SOS"));
  EXPECT_THAT(lp_refusal("min x\nsemi-continuous\nx\nend"), HasSubstr("the section semi-continuous"));
  EXPECT_THAT(lp_refusal("min x\nGeneral Constraints\nm: x = MAX ( y , z )\nend"), HasSubstr("General Constraints"));
  EXPECT_THAT(lp_refusal("min multi-objectives\nOBJ0: Priority=1\nx\nend"), HasSubstr("multi-objectives"));
}

TEST(LpReader, AMisspeltHeadingAmongNamesIsPointedOut) {
  EXPECT_THAT(from_text("min x + y\ngenerals\nx\nBinarys\ny\nend").check(),
              HasSubstr("model.lp:4: Binarys is read as a variable"));
}

TEST(LpWriter, AModelReadsBackTheSame) {
  for (const char* name : {"depots.lp", "induced-demand.lp", "maintenance.lp", "unit-commitment.lp"}) {
    const Model model = read(example(name));
    expect_optimum(from_text(to_lp(model)).solve(), objective(model.solve()));
  }
  Model model;
  const auto x = model.first_stage("x", 2, {.lower = -2, .upper = 3, .integer = true});
  const Variable u = model.uncertain("u", {.lower = -infinity, .upper = 1});
  model.recourse("idle");
  model.uncertainty(Constraint{.lower = -1, .body = u, .upper = 0.5});
  model.require(u <= 0.75);
  model.require(x[0] + x[1] + u <= 4);
  model.maximize(7 + x[0] / 3 + x[1] * u);
  const Model again = from_text(to_lp(model));
  EXPECT_EQ(again.variables().size(), 4);
  expect_optimum(again.solve(), 8);
}

constexpr const char* shop_text =
    "min 3 x + 10 y\nst\ncover: x + y - u >= 5\nlink: u + x <= 7\nbounds\nx <= 6\nu <= 3\nend";

TEST(Declarations, FlagsAddToTheFile) {
  const std::string text = std::string("\\ @uncertain u\n") + shop_text;
  expect_optimum(from_text(text, {.recourse = {"y"}, .set = {"l*"}}).solve(), 18);
  expect_optimum(from_text(text, {.recourse = {"y"}, .robust = {"li?k"}}).solve(), 52);
}

TEST(Declarations, FaultsAreRefused) {
  const auto with = [](const std::string& lines) { return lp_refusal(lines + shop_text); };
  EXPECT_THAT(with("\\ @uncertain u\n\\ @recourse y\n"),
              AllOf(HasSubstr("model.lp:6: row link"), HasSubstr("@set link"), HasSubstr("@robust link")));
  EXPECT_THAT(with("\\ @uncertain u v*\n"), HasSubstr("model.lp:1: @uncertain v* matches no variable"));
  EXPECT_THAT(with("\n\\ @uncertian u\n"), HasSubstr("model.lp:2: @uncertian is not a declaration"));
  EXPECT_THAT(with("\\ @set\n"), HasSubstr("names nothing"));
  EXPECT_THAT(with("\\ @uncertain u\n\\ @recourse *\n"), HasSubstr("the variable u is named both"));
  EXPECT_THAT(with("\\ @set link\n\\ @robust link\n"), HasSubstr("the row link is named both"));
  EXPECT_THAT(with("\\ @uncertain u\n\\ @recourse y\n\\ @set *\n"), HasSubstr("recourse variable y"));
  EXPECT_THAT(refusal([] { return from_text(shop_text, {.set = {"none"}}); }),
              HasSubstr("model.lp: --set none matches no row"));
}

TEST(Declarations, WithoutAnyTheModelIsAPlainMip) {
  const Result result = from_text(shop_text).solve();
  expect_optimum(result, 15);
  EXPECT_EQ(result.algorithm, "plain MIP");
  EXPECT_THAT(result.notes, ElementsAre(HasSubstr("no stages were declared")));
}

TEST(Declarations, OnlyStarAndQuestionMarkAreWildcards) {
  EXPECT_TRUE(matches("ship[*]", "ship[1,2]"));
  EXPECT_TRUE(matches("a*b*c", "aXbbYc"));
  EXPECT_TRUE(matches("x_?*", "x_1"));
  EXPECT_FALSE(matches("ship[12]", "ship1"));
  EXPECT_FALSE(matches("x_?", "x_12"));
  EXPECT_FALSE(matches("x", "X"));
}

}  // namespace
}  // namespace seawall
