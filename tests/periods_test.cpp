// How periods are declared, and what each task makes of them.
#include "faulty_backend.hpp"
#include "form/prepare.hpp"
#include "io/result_file.hpp"
#include "multistage/dynamic_program.hpp"
#include "multistage/policy_board.hpp"
#include "support.hpp"
#include "tasks/simulation.hpp"

namespace seawall {
namespace {

Model three_months() { return read(example("inventory.lp")); }

// The order is placed before the demand, from 1 to 3, is seen. With foresight it costs 3, and without 4.
std::string newsvendor(const std::string& periods, const std::string& rest = "") {
  return "\\ @uncertain demand\n\\ @recourse order left\n" + periods +
         "Minimize\n order + 0.5 left + size\nSubject To\n sell: order - left - demand = 0\n" + rest +
         "Bounds\n 1 <= demand <= 3\nEnd\n";
}

constexpr const char* in_turn = "\\ @period 0 order\n\\ @period 1 demand left\n";

TEST(Periods, KeepAnOrderFromSeeingItsDemand) {
  expect_optimum(from_text(newsvendor("")).solve(), 3);
  expect_optimum(from_text(newsvendor(in_turn)).solve(), 4);
  expect_optimum(from_text(newsvendor(""), {.period = {"0 order", "7 dem* left"}}).solve(), 4);
}

TEST(Periods, InWhichAllIsSeenFirstLeaveTwoStages) {
  const Result result = from_text(newsvendor("\\ @period 1 demand\n\\ @period 2 order left\n")).solve();
  expect_optimum(result, 3);
  EXPECT_EQ(result.algorithm, "C&CG");
}

TEST(Periods, ThatAreMissingOrMakeNoSenseAreRefusedByName) {
  const auto refused = [](const std::string& lines) {
    return refusal([&] { return from_text(newsvendor(lines)).solve(); });
  };
  EXPECT_THAT(refused("\\ @period 1 demand left\n"), HasSubstr("the recourse variable order has no period"));
  EXPECT_THAT(refused("\\ @period 1 order left\n"), HasSubstr("the uncertain variable demand has no period"));
  EXPECT_THAT(refused("\\ @period 0 demand\n"), HasSubstr("model.lp:3: demand cannot be of period 0"));
  EXPECT_THAT(refused("\\ @period -1 order\n"), HasSubstr("order cannot be of period -1"));
  EXPECT_THAT(refused("\\ @period 2 size\n"), AllOf(HasSubstr("size cannot be of period 2"), HasSubstr("first-stage")));
  EXPECT_THAT(refused("\\ @period 1 order\n\\ @period 2 order\n"), HasSubstr("already of period 1"));
  EXPECT_THAT(refused("\\ @period 1 ordre\n"), HasSubstr("@period 1 ordre"));
  for (const char* text : {"1.5 order", "order", "2", "1e12 order"})
    EXPECT_THAT(refused("\\ @period " + std::string(text) + "\n"), HasSubstr("needs a whole number and then names"));
}

TEST(Periods, AreWrittenAndReadBack) {
  Model model;
  const Variable demand = model.uncertain("demand in *May*", {.lower = 1, .upper = 3});
  const Variable order = model.recourse("order 100%");
  model.period(0, {order});
  model.period(12, {demand});
  model.require(order >= demand);
  model.minimize(order);
  for (const std::string& text : {to_lp(model), to_mps(model)}) EXPECT_EQ(difference(from_text(text), model), "");
}

TEST(Periods, MayBeGivenToVariedNumbers) {
  const Model model = from_text(
      "Minimize\n order + 0.5 left\nSubject To\n sell: order - left = 2\nEnd\n",
      {.recourse = {"order left"}, .vary = {"rhs sell by 50% budget 1"}, .period = {"0 order", "1 sell.rhs left"}});
  const Result result = model.solve();
  expect_optimum(result, 4);
  const Result run = model.simulate(result.policy.value(), {{"sell.rhs", 1.5}});
  EXPECT_NEAR(run.recourse.at("left"), 1.5, 1e-9);
  EXPECT_THAT(run.notes, IsEmpty());
}

// The set makes the two deviations add up to 1, so the least ones that give a value would lie outside it.
TEST(Periods, ShowNoDeviationsThatTheValueDoesNotReveal) {
  const Model model =
      from_text("\\ @uncertain demand up down\n\\ @recourse order left\n\\ @nominal demand 2\n" + std::string(in_turn) +
                "Minimize\n order + 0.5 left\nSubject To\n order - left - demand = 0\n demand - up + down = 2\n up + "
                "down = 1\nEnd\n");
  const Result result = model.solve();
  expect_optimum(result, 4);
  EXPECT_NEAR(model.simulate(result.policy.value(), {{"demand", 2}}).recourse.at("left"), 1, 1e-9);
}

TEST(Periods, LetAForecastTellOfALaterDemand) {
  const std::string rows = " near: -0.25 <= demand - forecast <= 0.25\n";
  const Model model = from_text("\\ @uncertain forecast\n" +
                                newsvendor("\\ @period 1 forecast order\n\\ @period 2 demand left\n", rows));
  const Result result = model.solve();
  // At worst the forecast is 2.75, so that 3 are ordered and 0.5 may be left.
  EXPECT_LE(bound(result), 3.25 + 1e-6);
  EXPECT_THAT(objective(result), AllOf(testing::Ge(3.25 - 1e-6), testing::Lt(4)));
  EXPECT_THAT(model.check(), testing::Not(HasSubstr("dual dynamic")));
}

template <class Holder>
concept TakesBareGuarantee = requires(Holder board) { board.offer_decision(Point(), 1.0); };
static_assert(TakesBareGuarantee<Board> && !TakesBareGuarantee<PolicyBoard>);
static_assert(!std::is_convertible_v<PolicyBoard&, Board&>);

TEST(Periods, TakeNoGuaranteeWithoutAPolicy) {
  const Model model = three_months();
  Board board(ModelData::of(model), 0);
  EXPECT_THROW(board.offer_decision({}, 1), std::logic_error);
}

TEST(Periods, AreRefusedByTasksThatWouldSeeTheFuture) {
  const Model model = three_months();
  const auto two_stages = HasSubstr("is only for two stages");
  EXPECT_THAT(refusal([&] { return model.bounds(); }), two_stages);
  EXPECT_THAT(refusal([&] { return model.explain({}); }), two_stages);
  EXPECT_THAT(refusal([&] { return model.solve({.certify = true}); }), two_stages);
  EXPECT_THAT(refusal([&] { return model.solve({.method = Method::textbook}); }), two_stages);
  std::string squared = newsvendor(in_turn);
  squared.replace(squared.find("+ size"), 6, "+ [ order ^ 2 ] / 2");
  EXPECT_THAT(refusal([&] { return from_text(squared).solve(); }), HasSubstr("order * order"));
}

TEST(Periods, ShareThePastInTheExtensiveForm) {
  const Model model = three_months();
  ScenarioTable vertices{.names = {"demand_1", "demand_2", "demand_3"}};
  for (unsigned code = 0; code < 8; ++code)
    vertices.rows.push_back({(code & 1U) != 0 ? 10.0 : 30, (code & 2U) != 0 ? 20.0 : 50, (code & 4U) != 0 ? 10.0 : 40});
  const Model tree = model.extensive(vertices);
  EXPECT_EQ(tree.variables().size(), 1 + 1 + 3 * 2 + 3 * 4 + 2 * 8);
  expect_optimum(tree.solve(), objective(model.solve()));
}

TEST(Periods, NameTheScenariosThatNoPolicyServes) {
  const Result result = from_text(newsvendor(in_turn, " fresh: left <= 1\n")).solve();
  EXPECT_EQ(result.status, Status::infeasible);
  ASSERT_EQ(result.defeats.size(), 2);
  EXPECT_EQ(result.defeats[0].scenario.at("demand") + result.defeats[1].scenario.at("demand"), 4);
}

TEST(Periods, AreUnboundedOnlyIfTheWorstCaseIs) {
  const auto with_gain = [](const std::string& row) {
    return from_text(
               "\\ @recourse gain\n\\ @period 1 gain\n\\ @uncertain demand\n\\ @recourse order\n\\ @period 0 order\n"
               "\\ @period 1 demand\nMinimize\n order - gain\nSubject To\n order - demand >= 0\n" +
               row + "Bounds\n 1 <= demand <= 3\nEnd\n")
        .solve();
  };
  EXPECT_EQ(with_gain("").status, Status::unbounded);
  // A free bet pays in every scenario but the worst.
  expect_optimum(with_gain(" gain - 3 bet + [ bet * demand ] <= 0\n"), 3);
}

TEST(States, AreSumsWhereTheRowsTakeSums) {
  Model model;
  const auto demand = model.uncertain("demand", 6, {.upper = 1});
  const auto order = model.recourse("order", 6);
  Expression stock;
  for (int month = 0; month < 6; ++month) {
    model.period(month, {order[month]});
    model.period(month + 1, {demand[month]});
    model.require((stock += 0.9 * order[month] - 2 * demand[month]) >= 0);
  }
  const ModelData& data = ModelData::of(model);
  const auto states = states_of(MultistageForm(standard_form(data), data), 3);
  ASSERT_EQ(states.size(), 7);
  for (int period = 0; period < 6; ++period) EXPECT_EQ(states[period].size(), 1);
  EXPECT_THAT(states.back(), IsEmpty());
}

class EachPolicy : public testing::TestWithParam<const char*> {
 protected:
  void SetUp() override {
    for (const std::string other : {"affine_rule", "complete_tree", "dual_dynamic"}) {
      if (other != GetParam()) options.without.push_back(other);
    }
    for (int month = 0; month < 3; ++month) {
      model.period(month, {order[month]});
      model.period(month + 1, {demand[month], held[month]});
      model.require(held[month] == (month > 0 ? held[month - 1] : Expression()) + order[month] - demand[month]);
    }
    model.minimize(sum(order) + sum(held));
  }

  Model model;
  std::vector<Variable> demand = model.uncertain("demand", 3, {.lower = 1, .upper = 3, .integer = true});
  std::vector<Variable> order = model.recourse("order", 3);
  std::vector<Variable> held = model.recourse("held", 3);
  Options options{.threads = 1};
};

TEST_P(EachPolicy, RespondsToAHistoryAfterTheResultFile) {
  const Result result = result_from_json(to_json(model.solve(options)), model);
  expect_optimum(result, 11);
  const Result run = model.simulate(result.policy.value(), {{"demand[0]", 1}});
  EXPECT_EQ(run.objective, std::nullopt);
  EXPECT_THAT(run.notes, IsEmpty());
  EXPECT_EQ(run.recourse.size(), 3);
  EXPECT_NEAR(run[order[1]], 1, 1e-9);
  EXPECT_THAT(refusal([&] { return model.simulate(*result.policy, {{"demand[1]", 1}}); }),
              HasSubstr("none for demand[0]"));
  EXPECT_THAT(to_html(model, result), AllOf(HasSubstr("With this policy"), HasSubstr("No response looks ahead")));
}

TEST_P(EachPolicy, IsTriedOnATableWithoutLookingAhead) {
  const Policy policy = model.solve(options).policy.value();
  const ScenarioTable table{.names = {"demand[0]", "demand[1]", "demand[2]"},
                            .rows = {{1, 1, 1}, {3, 3, 3}, {9, 1, 1}}};
  const Result tried = model.simulate_each(policy, table, {.keep = {{"first", order[0]}}});
  EXPECT_NEAR(objective(tried), 11, 1e-6);
  // With foresight, the first row would cost 3.
  EXPECT_NEAR(tried.scenarios[0].objective.value(), 11, 1e-6);
  EXPECT_NEAR(tried.scenarios[1].kept.at("first"), 3, 1e-6);
  EXPECT_EQ(tried.scenarios[2].status, Status::infeasible);
  EXPECT_EQ(tried.scenarios[2].in_set, false);

  Policy boastful = policy;
  boastful.guarantee = 10;
  EXPECT_EQ(model.simulate_each(boastful, table).objective, std::nullopt);
  EXPECT_EQ(from_text(to_lp(model)).simulate_each(policy, table).objective, tried.objective);
  model.require(order[0] <= 100);
  EXPECT_EQ(model.simulate_each(policy, table).objective, std::nullopt);
}

TEST_P(EachPolicy, FailsTheAuditIfItPromisesTooMuch) {
  Policy policy = model.solve(options).policy.value();
  const Values calm{{"demand[0]", 1}, {"demand[1]", 1}, {"demand[2]", 1}};
  Solver solver;
  Values response;
  EXPECT_FALSE(Simulation(ModelData::of(model), policy, solver).fault_in(calm, response));
  policy.guarantee -= 0.01;
  EXPECT_TRUE(Simulation(ModelData::of(model), policy, solver).fault_in(calm, response));
}

TEST_P(EachPolicy, SurvivesAStopAtAnyIterationInItsCheckpoint) {
  const Scratch scratch;
  options.checkpoint = scratch.path("saved");
  options.progress = [](const Progress& now) { return !now.iteration_ended; };
  Result result;
  for (int run = 0; run < 50 && result.status != Status::optimal; ++run) result = model.solve(options);
  expect_optimum(result, 11);
  options.time_limit = 0;
  EXPECT_EQ(to_json({.policy = model.solve(options).policy}), to_json({.policy = result.policy}));
}

TEST_P(EachPolicy, KeepsItsBoundsAfterOneFalseAnswer) {
  for (const Fault fault : {Fault::fails, Fault::throws, Fault::claims_infeasible}) {
    for (int call = 1; call < 40; call += 3) {
      options.backend = std::make_shared<FaultyBackend>(fault, call);
      const Result result = model.solve(options);
      EXPECT_NE(result.status, Status::infeasible) << call;
      EXPECT_LE(result.bound.value_or(0), 11 + 1e-6) << call;
      EXPECT_GE(result.objective.value_or(11), 11 - 1e-6) << call;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Kinds, EachPolicy, testing::Values("affine_rule", "complete_tree", "dual_dynamic"));

TEST(AffineRule, ThatWouldLookAheadIsRefused) {
  const Model model = from_text(newsvendor(in_turn));
  const Policy clairvoyant = from_text(newsvendor("")).solve({.method = Method::affine}).policy.value();
  EXPECT_THAT(refusal([&] { return model.simulate(clairvoyant, {{"demand", 2}}); }),
              HasSubstr("order would follow demand, which it cannot see"));
}

TEST(AffineRule, OfTwoStagesIsHandedOverWithBothBounds) {
  const Model model = read(example("depots.lp"));
  const Result result = model.solve({.method = Method::affine});
  EXPECT_EQ(result.status, Status::approximate);
  EXPECT_LE(bound(result), 3775.0 / 7 + 1e-6);
  const std::vector<Bound> bounds = model.bounds();
  EXPECT_NEAR(objective(result), std::ranges::find(bounds, "affine_policy", &Bound::name)->value.value(), 1e-4);
  EXPECT_NEAR(objective(model.simulate(result.policy.value(), result.worst_case)), objective(result), 1e-6);
}

TEST(AffineRule, LetsABinaryResponseFollowAnOutage) {
  Model model;
  const auto outage = model.uncertain("outage", 3, binary);
  const auto start = model.recourse("start", 3, binary);
  for (int hour = 0; hour < 3; ++hour) {
    model.period(hour + 1, {outage[hour], start[hour]});
    model.require(start[hour] >= outage[hour]);
  }
  model.uncertainty(sum(outage) <= 1);
  model.minimize(sum(start));
  expect_optimum(model.solve({.method = Method::affine}), 1);
}

TEST(AffineRule, WastesNothingInTheMilderScenarios) {
  const Model model = from_text(
      "\\ @uncertain demand\n\\ @recourse buy\nMinimize\n buy\nSubject To\n buy - demand >= 0\nBounds\n 1 <= demand <= "
      "3\nEnd\n");
  EXPECT_NEAR(objective(model.simulate(model.solve({.method = Method::affine}).policy.value(), {{"demand", 1}})), 1,
              1e-6);
}

TEST(MovingSet, IsSolvedForAContinuousDecision) {
  // Each unit of size takes 0.75 off the order, and as much off what may be left.
  const std::string rows = " cap: demand + 0.75 size <= 3\n most: size <= 2\n";
  const Result result = from_text("\\ @set cap\n" + newsvendor(in_turn, rows)).solve({.gap = 1e-3});
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_LE(bound(result), 3.75 + 1e-6);
  EXPECT_NEAR(objective(result), 3.75, 4e-3);
}

TEST(MovingSet, IsSolvedWhereItShiftsWithAnInteger) {
  Model model;
  const Variable price = model.first_stage("price", {.upper = 3, .integer = true});
  const Variable demand = model.uncertain("demand");
  const Variable order = model.recourse("order");
  const Variable left = model.recourse("left");
  model.period(0, {order});
  model.period(1, {demand, left});
  model.uncertainty({.lower = 8, .body = demand + 3 * price, .upper = 9});
  model.require(order == demand + left);
  model.minimize(order + left + 2 * price);
  // At the price 3 only a demand of 0 is left.
  expect_optimum(model.solve(), 6);
}

TEST(MovingSet, IsRefusedWithoutBoundsOrOverAnEllipsoid) {
  const auto refused = [](const std::string& row) {
    return refusal([&] { return from_text("\\ @set cap\n" + newsvendor(in_turn, row)).solve(); });
  };
  EXPECT_THAT(refused(" cap: demand - size <= 2\n"), HasSubstr("give size a lower and an upper bound"));
  EXPECT_THAT(refused(" cap: size + [ demand ^ 2 ] <= 9\n"),
              HasSubstr("row cap is an ellipsoid that depends on the decision"));
}

}  // namespace
}  // namespace seawall
