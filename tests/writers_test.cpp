// One model, as each tool writes it. tests/data/writers/write.py describes it.
#include "support.hpp"

namespace seawall {
namespace {

// The plant opens and is sized so that a scenario which just needs a truck ties with the worst one
// that needs none.
constexpr double cost = 234 - 20.0 / 9;
constexpr double cost_with_products = 232 - 1.0 / 3;

Model written_by(const std::string& name) {
  const std::string path = data("writers/" + name);
  if (name == "yalmip.lp") return read(path, {.uncertain = {"x4 x5"}, .recourse = {"x6 x7 x8 x9"}, .set = {"c1"}});
  return read(path, {.uncertain = {"surge*"}, .recourse = {"ship* buy* trucks"}, .set = {"*pull*"}});
}

// What the file itself says: some tools drop the constant of 1000, and some negate the objective.
double optimum_of(const std::string& name) {
  const double spent = name.find("products") == std::string::npos ? cost : cost_with_products;
  if (name.starts_with("pulp")) return -spent;
  if (name == "yalmip.lp") return spent;
  if (name == "jump.mps") return spent - 1000;
  if (name.starts_with("cplex") && name.ends_with(".mps")) return spent + 1000;
  return 1000 - spent;
}

TEST(Writers, AllGiveTheSameOptimumAndReadBackFromOurs) {
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(data("writers"))) {
    const std::string name = entry.path().filename().string();
    if (name.find(".lp") == std::string::npos && name.find(".mps") == std::string::npos) continue;
    SCOPED_TRACE(name);
    ++count;
    const Model model = written_by(name);
    const Result result = model.solve();
    expect_optimum(result, optimum_of(name));
    EXPECT_THAT(result.notes, IsEmpty());
    // No variable for a constant or a range passes for a decision.
    EXPECT_EQ(result.first_stage.size(), name == "yalmip.lp" ? 4 : 3);
    EXPECT_EQ(difference(model, from_text(to_lp(model))), "");
    EXPECT_EQ(difference(model, from_text(to_mps(model))), "");
  }
  EXPECT_EQ(count, 31);
}

TEST(Writers, TheirSolutionFilesAreDecisions) {
  for (const std::string tool : {"gurobi", "cplex", "highs", "scip"}) {
    const Values decision = read_values(data("writers/" + tool + ".sol"), written_by(tool + ".lp"), Stage::first_stage);
    EXPECT_THAT((std::vector{decision.at("open"), decision.at("size"), decision.at("shift")}), ElementsAre(1, 37, -4))
        << tool;
  }
}

TEST(Writers, ADecisionMayStillNameAConstantOrARange) {
  const Model model = written_by("gurobi.lp");
  const Values decision{{"open", 1}, {"size", 50}, {"shift", -4}, {"Constant", 1}, {"Rgbudget", 0}};
  expect_optimum(model.evaluate(decision), 1000 - 234);
  EXPECT_NO_THROW(
      read(data("writers/gurobi.lp"), {.uncertain = {"surge* Rgbudget"}, .recourse = {"sh*"}, .set = {"pull"}}));
}

TEST(Writers, ARangeUnderAnotherNameIsPointedOut) {
  EXPECT_THAT(from_text("min x\nst\nnew: x + Rgold = 2\nbounds\nRgold <= 1\nend").solve().notes,
              Contains(HasSubstr("Rgold is read as a decision")));
}

TEST(Writers, APatternThatMissesIsShownTheToolsSpelling) {
  EXPECT_THAT(refusal([] { return read(data("writers/pyomo.lp"), {.set = {"pull"}}); }), HasSubstr("c_u_pull_"));
  EXPECT_THAT(refusal([] { return read(data("writers/pyomo.lp"), {.uncertain = {"surge[*]"}}); }),
              HasSubstr("surge(0)"));
}

TEST(Writers, GlpksRangesAndConstantsAreRead) {
  const Model meant = from_text("min x - 2.5\nst\n1 <= x + y <= 4\nend");
  EXPECT_EQ(difference(
                meant,
                from_text("min x\n\\* constant term = -2.5 *\\\nst\nr: x + y - ~r_2 = 1\nbounds\n0 <= ~r_2 <= 3\nend")),
            "");
  EXPECT_EQ(difference(meant, from_text("* Format:     Free MPS\nROWS\n N c\n E r\nCOLUMNS\n x c 1 r 1\n y r 1\nRHS\n "
                                        "B c -2.5 r 1\nRANGES\n R r 3\nENDATA")),
            "");
}

TEST(Writing, ARangeIsAnEquationWithABoundedVariable) {
  const Model model = from_text("min x\nst\nr: 0.1 <= x + y <= 0.3\ns: z = 1 -> -2 <= x - y <= 1e9\nbinary\nz\nend");
  EXPECT_THAT(to_lp(model), AllOf(HasSubstr(" r: + 1 x + 1 y - 1 Rgr = 0\n"), HasSubstr(" 0.1 <= Rgr <= 0.3\n")));
  EXPECT_EQ(difference(model, from_text(to_lp(model))), "");

  Model twins;
  const Variable like_range = twins.first_stage("Rga b");
  twins.require(Constraint{.lower = 1, .body = like_range + twins.first_stage("~r_1"), .upper = 2}, "a b");
  EXPECT_EQ(difference(twins, from_text(to_lp(twins))), "");
}

TEST(Writing, AnEscapedNameInLatin1ReadsBackFromItsResult) {
  const Model model = from_text("\\ @escaped\nmin caf%E9 + caf%E8\nst\ncaf%E9 >= 2\nend");
  const std::string path = Scratch().write("result.json", to_json(model.solve()));
  EXPECT_EQ(read_values(path, model, Stage::first_stage).at("café"), 2);
}

TEST(Writing, TheEndingOfAnotherPackerIsRefused) {
  const Scratch scratch;
  for (const char* file : {"m.mps.bz2", "m.lp.XZ", "m.zip", "m.tar.gz"}) {
    EXPECT_THAT(refusal([&] { write(from_text("min x\nend"), scratch.path(file)); }), HasSubstr("add .gz")) << file;
  }
  EXPECT_TRUE(std::filesystem::is_empty(scratch.path("")));
}

TEST(Writing, AnyNameReadsBack) {
  Model model;
  Expression total;
  for (const char* name :
       {"New York", "1st", "a*b", "100%", "%41", "inf", "end", "x[a b]", "x]", "$y", "Köln", "\xFF", "a\nb"}) {
    total += model.recourse(name, {.lower = -infinity, .upper = 1, .integer = true});
  }
  total += model.first_stage("Constant", {.lower = 1, .upper = 1});
  model.require(model.first_stage("Rgreal") == 2, "real");
  const Variable u = model.uncertain("u?", {.lower = -2, .upper = -1});
  const Variable x = model.first_stage("x", {.integer = true});
  model.uncertainty(u + x <= 3, "twice");
  model.require(u + x >= -5, "twice");
  model.require(Constraint{.lower = -1e9, .body = total + x * u, .upper = 0.1}, "objective");
  model.require(Constraint{.lower = -infinity, .body = x, .upper = infinity}, "RHS");
  model.maximize(total - 7 + 3 * x * u);
  const Scratch scratch;
  for (const char* file : {"model.lp", "model.MPS", "model.lp.gz", "model.mps.GZ"}) {
    write(model, scratch.path(file));
    EXPECT_EQ(difference(model, read(scratch.path(file))), "") << file;
  }
  EXPECT_THAT(read_bytes(scratch.path("model.MPS")), HasSubstr("ENDATA"));
  EXPECT_THAT(read_bytes(scratch.path("model.mps.GZ")), testing::StartsWith("\x1F\x8B"));
}

}  // namespace
}  // namespace seawall
