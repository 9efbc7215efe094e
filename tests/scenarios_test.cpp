// A decision on a table of scenarios.
#include <nlohmann/json.hpp>
#include <random>
#include <thread>

#include "io/result_file.hpp"
#include "mip/backend.hpp"
#include "support.hpp"

namespace seawall {
namespace {

// Most values lie in or near the range from 0 to `size`, and some are far outside it.
ScenarioTable drawn_table(const Model& model, double size, int count) {
  std::mt19937 random(7);  // NOLINT(bugprone-random-generator-seed): the same rows in every run
  ScenarioTable table;
  table.rows.resize(count);
  for (const Variable& variable : model.variables()) {
    if (variable.stage() != Stage::uncertain) continue;
    table.names.push_back(variable.name());
    for (std::vector<double>& row : table.rows) {
      const std::array factors{0.0, -1.0, 1e-5, 30.0, 1e6};
      const std::size_t kind = random() % 30;
      const double value =
          static_cast<double>(random() % 1000) / 1000 * size * (kind < factors.size() ? factors.at(kind) : 1);
      row.push_back(variable.domain().integer ? static_cast<double>(random() % 2) : value);
    }
  }
  return table;
}

ScenarioSummary expect_agreement(const Model& model, const Values& decision, double size) {
  const ScenarioTable table = drawn_table(model, size, 40);
  const Result all = model.respond_to_each(decision, table);
  for (std::size_t k = 0; k < table.rows.size(); ++k) {
    Values scenario;
    for (std::size_t place = 0; place < table.names.size(); ++place)
      scenario.set(table.names[place], table.rows[k][place]);
    SCOPED_TRACE(testing::PrintToString(table.rows[k]));
    const ScenarioResult& row = all.scenarios.at(k);
    if (row.status == Status::stalled) {
      EXPECT_THAT(refusal([&] { return model.respond(decision, scenario); }), HasSubstr("for the arithmetic"));
      EXPECT_THAT(all.notes, Contains(HasSubstr("has no answer")));
      continue;
    }
    const Result one = model.respond(decision, scenario, {.gap = 1e-7});
    EXPECT_EQ(to_string(row.status), to_string(one.status));
    const double expected = one.objective.value_or(0);
    EXPECT_NEAR(row.objective.value_or(0), expected, 1e-6 * std::max(1.0, std::abs(expected)));
    EXPECT_EQ(row.in_set, !testing::Value(one.notes, Contains(HasSubstr("outside the set"))));
  }
  return all.summary.value();
}

Values ample_depots() { return {{"open_hill", 1}, {"open_port", 1}, {"stock_hill", 65}, {"stock_port", 45}}; }

TEST(Scenarios, EachRowOfTheExamplesAgreesWithRespond) {
  const ScenarioSummary depots = expect_agreement(read(example("depots.lp")), ample_depots(), 28);
  EXPECT_GT(depots.infeasible, 0);
  EXPECT_GT(depots.outside_set, depots.infeasible);
  EXPECT_LT(depots.outside_set, depots.count);
  for (const auto& [name, size] : {std::pair("induced-demand.lp", 45.0), std::pair("unit-commitment.lp", 30.0),
                                   std::pair("maintenance.lp", 1.0), std::pair("piecewise-set.lp", 20.0)}) {
    SCOPED_TRACE(name);
    const Model model = read(example(name));
    EXPECT_TRUE(expect_agreement(model, model.solve().first_stage, size).mean);
  }
}

TEST(Scenarios, EachRowAgreesWithRespondWhateverTheRecourse) {
  for (const char* body : {
           // Products in the cost and in the matrix.
           "max - x - 4 z + [ 2 u * y ] / 2\nst\n[ v * y ] - z - x <= 1\nbounds\nu <= 3\nv <= 3\ny <= 9\nend",
           // The indicator's big-M must hold beyond the set.
           "min x + 7 z + y\nst\nz = 0 -> u + v - y - x <= 0\nbounds\nu <= 1\nv <= 1\ny <= 2\nbinaries\nz\nend",
           "min x + y + z\nst\nv = 1 -> y - u >= 1\nz - u >= 0\nbounds\nu <= 3\nbinaries\nv\nend",
           "min x + 5 z + y\nst\ny + x - u - v >= 0\ny - 1e9 z <= 0\nbounds\nu <= 3\nv <= 3\nbinaries\nz\nend",
           // A steep penalty beside a small cost, and small units.
           "min x + 0.01 y + 1e8 z\nst\ny + z + x - u - v >= 0\nbounds\ny <= 2\nu <= 3\nv <= 3\nend",
           "min x + 1e6 y + z\nst\n1e6 y - u - v + x >= 0\nbounds\ny <= 3e-6\nu <= 3\nv <= 3\nend",
           // A row without recourse, and a recourse that gains without end in some rows.
           "min x + u + y + z\nst\nr: x - u + v >= 0\nbounds\nu <= 3\nv <= 3\nend\n\\ @robust r",
           "min x + z + [ 2 u * y ] / 2 - y\nst\nz - v >= 0\nbounds\nu <= 3\nv <= 3\nend",
       }) {
    SCOPED_TRACE(body);
    EXPECT_TRUE(
        expect_agreement(from_text(body, {.uncertain = {"u", "v"}, .recourse = {"y", "z"}}), {{"x", 1}}, 4).mean);
  }
}

TEST(Scenarios, AnLpIsLoadedOnceForAllRows) {
  struct Counting : Backend {
    Solution solve(const Program& program, const Request& request, const Settings& settings) override {
      ++loads;
      return highs->solve(program, request, settings);
    }
    std::shared_ptr<Backend> keeper() override {
      ++loads;
      return highs->keeper();
    }
    std::shared_ptr<Backend> highs = make_highs();
    int loads = 0;
  };
  const auto backend = std::make_shared<Counting>();
  ScenarioTable table{.names = {"surge_south", "surge_north"}};
  for (int k = 0; k < 500; ++k) table.rows.push_back({k % 29 + 0.5, k % 23 + 0.25});
  const Result result = read(example("depots.lp")).respond_to_each(ample_depots(), table, {.backend = backend});
  EXPECT_GT(result.summary.value().infeasible, 50);
  EXPECT_EQ(result.summary.value().unsolved, 0);
  EXPECT_LT(backend->loads, 10);
}

TEST(Scenarios, VariablesThatOnlyShapeTheSetMayBeLeftOut) {
  // The bolder survey, which allows more than 20, is right about one district at most.
  const ScenarioTable table{.names = {"drawn_east", "drawn_west"},
                            .rows = {{12, 12}, {40, 20}, {20, 45}, {21, 21}, {9, 12}}};
  const Values both{{"shop_east", 1}, {"shop_west", 1}, {"stock_east", 105}, {"stock_west", 95}};
  std::vector<bool> in_set;
  for (const ScenarioResult& row : read(example("induced-demand.lp")).respond_to_each(both, table).scenarios) {
    in_set.push_back(row.in_set.value());
    EXPECT_EQ(row.status, Status::optimal);
  }
  EXPECT_THAT(in_set, ElementsAre(true, true, true, false, false));
}

TEST(Scenarios, TheSummaryNeedsOnlyTheRows) {
  std::vector<ScenarioResult> rows{{.status = Status::infeasible, .in_set = false},
                                   {.status = Status::unbounded, .in_set = true},
                                   {.status = Status::time_limit}};
  EXPECT_FALSE(summarize(rows, false).mean);
  for (const double value : {40, 10, 100, 20, 30})
    rows.push_back({.status = Status::optimal, .objective = value, .in_set = true});
  const ScenarioSummary summary = summarize(rows, false);
  EXPECT_THAT((std::array{summary.count, summary.infeasible, summary.unbounded, summary.unsolved, summary.outside_set}),
              ElementsAre(8, 1, 1, 1, 1));
  EXPECT_EQ(summary.mean, 40);
  EXPECT_EQ(summary.worst, 100);
  EXPECT_EQ(summary.quantiles.at("0.5"), 30);
  EXPECT_DOUBLE_EQ(summary.quantiles.at("0.95"), 88);
  EXPECT_EQ(summarize(rows, true).worst, 10);

  const Result read_back = result_from_json(to_json({.scenarios = rows}), from_text("min x\nend"));
  EXPECT_EQ(to_json(read_back), to_json({.scenarios = rows, .summary = summary}));
}

TEST(Scenarios, TheGuaranteeComesWithTheRows) {
  const Model model = read(example("depots.lp"));
  const ScenarioTable table{
      .names = {"surge_north", "surge_south"}, .rows = {{0, 0}, {25, 20}}, .labels = {"calm", "hot"}};
  const Result result = model.evaluate_scenarios(ample_depots(), table);
  expect_optimum(result, objective(model.evaluate(ample_depots())));
  EXPECT_EQ(nlohmann::json::parse(to_json(result))["scenarios"].dump(),
            R"([{"in_set":true,"label":"calm","objective":490.0,"status":"optimal"},)"
            R"({"in_set":false,"label":"hot","objective":null,"status":"infeasible"}])");

  Values lean = ample_depots();
  lean.set("stock_hill", 40);
  const Result defeated = model.evaluate_scenarios(lean, table);
  EXPECT_EQ(defeated.status, Status::infeasible);
  EXPECT_EQ(defeated.scenarios.at(0).objective, 440);

  lean.set("open_hill", 0);
  const Result inadmissible = model.evaluate_scenarios(lean, table);
  EXPECT_THAT(inadmissible.notes, Contains(HasSubstr("room_hill")));
  EXPECT_EQ(inadmissible.summary.value().infeasible, 2);
}

TEST(Scenarios, TheRowsStayWhereNoWorstCaseCanBeProven) {
  const Model endless_set = from_text("min x + y\nst\ny + x - u >= 0\nend", {.uncertain = {"u"}, .recourse = {"y"}});
  const Result result = endless_set.evaluate_scenarios({{"x", 1}}, {.names = {"u"}, .rows = {{5}}});
  EXPECT_EQ(result.scenarios.at(0).objective, 5);
  EXPECT_FALSE(result.objective);
  EXPECT_THAT(result.notes, Contains(HasSubstr("no worst case can be proven")));
}

TEST(Scenarios, AStopKeepsTheRowsThatAreDone) {
  const Model model = read(example("depots.lp"));
  const ScenarioTable table{.names = {"surge_north", "surge_south"}, .rows = std::vector(5, std::vector{1.0, 2.0})};
  const auto until_the_third = [](const Progress& now) {
    // Long enough that the next row is reported too.
    std::this_thread::sleep_for(std::chrono::milliseconds(110));
    return now.activity != "scenario 3 of 5";
  };
  const Result stopped = model.evaluate_scenarios(ample_depots(), table, {.progress = until_the_third});
  EXPECT_EQ(stopped.status, Status::interrupted);
  EXPECT_EQ(stopped.scenarios.at(1).objective, 493);
  EXPECT_EQ(stopped.scenarios.at(2).status, Status::interrupted);
  EXPECT_EQ(stopped.summary.value().unsolved, 3);
  EXPECT_EQ(stopped.summary.value().mean, 493);

  const Result late = model.evaluate_scenarios(ample_depots(), table, {.time_limit = 0});
  EXPECT_EQ(late.status, Status::time_limit);
  EXPECT_EQ(late.summary.value().unsolved, 5);
  EXPECT_THAT(to_html(model, late), AllOf(HasSubstr("No guarantee"), HasSubstr("NOT evaluated")));
}

TEST(Scenarios, ABadTableIsRefused) {
  const Model model = read(example("depots.lp"));
  const auto complaint = [&](const ScenarioTable& table, const Values& decision = ample_depots()) {
    return refusal([&] { return model.respond_to_each(decision, table); });
  };
  const std::vector<std::string> names{"surge_north", "surge_south"};
  EXPECT_THAT(complaint({.names = {"surge_north"}, .rows = {{1}}}), HasSubstr("no column surge_south"));
  EXPECT_THAT(complaint({.names = {"stock_hill"}, .rows = {{1}}}), HasSubstr("no uncertain variable"));
  EXPECT_THAT(complaint({.names = {"surge_north", "surge_north"}}), HasSubstr("twice"));
  EXPECT_THAT(complaint({.names = names}), HasSubstr("no rows"));
  EXPECT_THAT(complaint({.names = names, .rows = {{1, 2}, {1}}}), HasSubstr("row 2 "));
  EXPECT_THAT(complaint({.names = names, .rows = {{1, NAN}}, .labels = {"May"}}), HasSubstr("(May)"));
  EXPECT_THAT(complaint({.names = names, .rows = {{1, 2}}, .labels = {"a", "b"}}), HasSubstr("labels"));
  EXPECT_THAT(complaint({.names = names, .rows = {{1, 2}}}, {{"open_hill", 1}}),
              HasSubstr("the decision has no value"));
}

}  // namespace
}  // namespace seawall
