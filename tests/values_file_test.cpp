#include <nlohmann/json.hpp>

#include "support.hpp"

namespace seawall {
namespace {

Model small_model() { return from_text("\\ @uncertain u\nmin a + x[1,2] + u\nbounds\nu <= 1\nend"); }

Values decision_in(const std::string& text) {
  return read_values(Scratch().write("values", text), small_model(), Stage::first_stage);
}

std::string values_refusal(const std::string& text) {
  return refusal([&] { return decision_in(text); });
}

TEST(ValuesFile, EveryFormatGivesTheSameDecision) {
  const char* by_highs =
      "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 1.5\n# Columns 2\na 1.5\nx[1,2] "
      "0\n# Rows 1\nr 4\n";
  for (const char* text : {
           "name,value\na,1.5\n\"x[1,2]\",0\n",
           "a;1.5\r\n\r\nx[1,2];0",
           "a\t1.5\nx[1,2]\t0\nu\t1\n",
           "# Objective value = 3\na 1.5\nx[1,2] -0\n",
           "solution status: optimal solution found\nobjective value: 1.5\na     1.5 \t(obj:1)\n",
           by_highs,
           "value,name\n1.5,a\n0,\"x[1,2]\"\n",
           "Plan for 2027\n\nVariable;Wert\n;;\n\"a\";\"1,5\";\nx[1,2];0,00\n",
           "sep=;\n;a;1,5\n;x[1,2];0\n",
           "a,\"1,5\"\nx[1,2],0\n",
           ",name,value,remark\n0,a,1.5,\"one, and a half\"\n1,\"x[1,2]\",0\n",
           "a;x[1,2];u\n1,5;0;1\n",
           R"({"format": 1, "status": "optimal", "first_stage": {"a": 1.5, "x[1,2]": 0}})",
       }) {
    EXPECT_THAT((std::vector<double>{decision_in(text).at("a"), decision_in(text).at("x[1,2]")}), ElementsAre(1.5, 0))
        << text;
    EXPECT_EQ(decision_in(text).size(), 2) << text;
  }
}

TEST(ValuesFile, NothingIsGuessed) {
  EXPECT_THAT(values_refusal("a,1\n"), HasSubstr("no value for x[1,2]"));
  EXPECT_THAT(values_refusal("a,1\nb,2\n"), HasSubstr("values:2: the model has no variable b"));
  EXPECT_THAT(values_refusal("a,1\na,2\n"), HasSubstr("values:2: a is given twice"));
  EXPECT_THAT(values_refusal("a,1,5\nx[1,2],0\n"), HasSubstr("decimal point"));
  EXPECT_THAT(values_refusal("b,2\na,1\nx[1,2],0\n"), HasSubstr("values:1: the model has no variable b"));
  EXPECT_THAT(values_refusal("a;1.500\nx[1,2];0\n"), HasSubstr("values:1: a is \"1.500\", which could be 1.5 or 1500"));
  EXPECT_THAT(values_refusal("a\t1,500\nx[1,2]\t0\n"), HasSubstr("could be 1500 or 1.5"));
  EXPECT_THAT(values_refusal("a;x[1,2]\n1;2\n3;4\n"), HasSubstr("second row"));
  EXPECT_THAT(values_refusal("a,one\n"), HasSubstr("values:1: a is \"one\", which is not plainly a number"));
  EXPECT_THAT(values_refusal("{\"a\": "), HasSubstr("not valid JSON"));
  EXPECT_THAT(values_refusal(R"({"format": 2, "status": "optimal"})"), HasSubstr("newer Seawall"));
}

TEST(ValuesFile, ACellMayHoldLineBreaks) {
  const std::string table = "name;note;value\na;\"the \"\"old\"\" site;\n\nx[1,2];;7\";3\n";
  EXPECT_EQ(decision_in(table + "x[1,2];6\" pipe;4\n").at("a"), 3);
  EXPECT_THAT(values_refusal(table + "b;;4\n"), HasSubstr("values:5: the model has no variable b"));
}

TEST(ValuesFile, NoSolutionIsNotAllZeros) {
  EXPECT_THAT(values_refusal("solution status: time limit reached\nno solution available\n"),
              HasSubstr("values:2: the solver had no solution"));
  EXPECT_THAT(values_refusal("solution status: infeasible\n"), HasSubstr("no value for a"));
  EXPECT_THAT(values_refusal("objective value: +infinity\n"), HasSubstr("no value for a"));
  EXPECT_EQ(decision_in("solution status: optimal solution found\nobjective value: 0\n").at("a"), 0);
}

TEST(ValuesFile, OtherCellsSettleTheDecimalMark) {
  EXPECT_EQ(decision_in("a;1.500\nx[1,2];0,5\n").at("a"), 1500);
  EXPECT_EQ(decision_in("a;1.500\nx[1,2];0.5\n").at("a"), 1.5);
  EXPECT_EQ(decision_in("a;1,500\nx[1,2];0\n").at("a"), 1.5);
  EXPECT_EQ(decision_in("a,\"1,500\"\nx[1,2],0.5\n").at("a"), 1500);
  EXPECT_EQ(decision_in("a;-1 234 567,5\nx[1,2];1E+2\n").at("a"), -1234567.5);
}

TEST(ResultFile, HoldsTheDocumentedKeysAndReadsBack) {
  const Model model = read(example("depots.lp"));
  const Result result = model.solve();
  const auto json = nlohmann::ordered_json::parse(to_json(result));
  std::vector<std::string> keys;
  for (const auto& [key, value] : json.items()) keys.push_back(key);
  EXPECT_THAT(keys, ElementsAre("format", "status", "algorithm", "objective", "bound", "gap", "worst_found",
                                "violation", "assumptions", "notes", "first_stage", "worst_case", "recourse",
                                "candidate", "defeats", "iterations", "statistics", "seconds"));
  EXPECT_EQ(json["format"], 1);
  EXPECT_TRUE(json["candidate"].is_null());
  EXPECT_TRUE(json["iterations"][0]["objective"].is_null());

  const std::string path = Scratch().write("result.json", to_json(result));
  EXPECT_EQ(read_values(path, model, Stage::first_stage).at("stock_hill"), result.first_stage.at("stock_hill"));
  EXPECT_EQ(read_values(path, model, Stage::uncertain).at("surge_south"), result.worst_case.at("surge_south"));
}

}  // namespace
}  // namespace seawall
