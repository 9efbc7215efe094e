#include "support.hpp"

namespace seawall {
namespace {

// Stock costs 3 now or 10 later, and demand is between 5 and 8.
struct Newsvendor {
  Newsvendor() {
    model.require(stock + buy >= 5 + surge);
    model.minimize(3 * stock + 10 * buy);
  }

  Model model;
  Variable stock = model.first_stage("stock", {.upper = 6});
  Variable surge = model.uncertain("surge", {.upper = 3});
  Variable buy = model.recourse("buy");
};

TEST(Model, ResultsIndexByVariable) {
  const Newsvendor shop;
  const Result result = shop.model.solve();
  expect_optimum(result, 38);
  EXPECT_THAT((result[{shop.stock, shop.surge, shop.buy}]), ElementsAre(6, 3, 2));
  EXPECT_EQ(result.algorithm, "C&CG");
  EXPECT_THAT(result.assumptions, IsEmpty());
}

TEST(Model, MaximizingTurnsAllThreeStagesAround) {
  Newsvendor shop;
  shop.model.maximize(100 - (3 * shop.stock + 10 * shop.buy) / 2 + shop.surge);
  const Result result = shop.model.solve();
  expect_optimum(result, 84);
  EXPECT_GE(result.iterations.front().bound, 84);
}

TEST(Model, ARequiredRowHoldsInEveryScenarioAndASetRowLimitsThem) {
  Newsvendor robust;
  robust.model.require(robust.surge + robust.stock <= 7);
  expect_optimum(robust.model.solve(), 3 * 4 + 10 * 4);

  Newsvendor limited;
  limited.model.uncertainty(limited.surge + limited.stock <= 7);
  expect_optimum(limited.model.solve(), 3 * 6 + 10 * 0);
}

TEST(Model, RangesAndProducts) {
  Newsvendor shop;
  const Variable hedge = shop.model.first_stage("hedge", binary);
  shop.model.uncertainty(Constraint{.lower = 1, .body = (1 + hedge) * shop.surge, .upper = 3});
  shop.model.minimize(3 * shop.stock + 10 * shop.buy + 4 * hedge);
  const Result result = shop.model.solve();
  expect_optimum(result, 18 + 5 + 4);
  EXPECT_EQ(result.algorithm, "parametric C&CG");
}

TEST(Model, AnExpressionMayBeAddedToItself) {
  Newsvendor shop;
  Expression cost = 3 * shop.stock + 10 * shop.buy;
  cost += cost;
  shop.model.minimize(cost);
  expect_optimum(shop.model.solve(), 76);
}

TEST(Model, ACopyIsIndependentAndKeepsItsVariables) {
  const Newsvendor shop;
  Model copy = shop.model;
  copy.require(shop.stock <= 1);
  expect_optimum(copy.solve(), 73);
  expect_optimum(shop.model.solve(), 38);
}

TEST(Model, MistakesAreRefusedAtOnce) {
  Newsvendor shop;
  const Newsvendor other;
  Model& model = shop.model;
  EXPECT_THAT(refusal([&] { model.require(other.stock <= 1); }), HasSubstr("another model"));
  EXPECT_THAT(refusal([&] { model.recourse("stock"); }), HasSubstr("already a variable named stock"));
  EXPECT_THAT(refusal([&] { model.recourse("bad", {.lower = 2, .upper = 1}); }), HasSubstr("bounds of bad"));
  EXPECT_THAT(refusal([&] { model.uncertainty(shop.surge <= shop.buy); }), HasSubstr("recourse variable buy"));
  EXPECT_THAT(refusal([&] { return shop.stock * shop.surge * shop.buy; }), HasSubstr("at most two"));
  EXPECT_THAT(refusal([&] { model.require(NAN * shop.stock <= 1); }), HasSubstr("not a number"));
  EXPECT_THAT(refusal([&] { model.require(shop.stock <= NAN); }), HasSubstr("not a number"));
  EXPECT_THAT(refusal([&] { return dot({1, 2}, {shop.stock}); }), HasSubstr("2 coefficients for 1"));
  EXPECT_THAT(refusal([&] { return model.solve({.gap = -1}); }), HasSubstr("gap"));
}

TEST(Model, LimitsLeaveValidBounds) {
  const Model model = read(example("depots.lp"));
  const Result early = model.solve({.iteration_limit = 1});
  EXPECT_EQ(early.status, Status::iteration_limit);
  EXPECT_EQ(early.iterations.size(), 1);
  EXPECT_LE(bound(early), 539.29);
  EXPECT_GE(early.objective.value_or(infinity), 539.28);

  const Result none = model.solve({.time_limit = 0});
  EXPECT_EQ(none.status, Status::time_limit);
  EXPECT_FALSE(none.objective || none.bound);
}

TEST(Model, TheProgressCallbackSeesEachIterationAndCanStop) {
  const Model model = read(example("depots.lp"));
  std::vector<int> seen;
  const Result result = model.solve({.progress = [&](const Progress& progress) {
    if (progress.iteration_ended) seen.push_back(progress.iteration);
    return seen.size() < 2;
  }});
  EXPECT_EQ(result.status, Status::interrupted);
  EXPECT_THAT(seen, ElementsAre(1, 2));
}

TEST(Model, ThreadCountsMayDifferFromSolveToSolve) {
  const Newsvendor shop;
  for (const int threads : {1, 2, 0, 1}) expect_optimum(shop.model.solve({.threads = threads}), 38);
}

TEST(Evaluate, ProvesTheWorstCaseOfADecision) {
  const Newsvendor shop;
  const Result result = shop.model.evaluate({{"stock", 2}});
  expect_optimum(result, 66);
  EXPECT_EQ(result[shop.surge], 3);
  EXPECT_EQ(result[shop.stock], 2);
}

TEST(Evaluate, SaysWhyADecisionIsNotAdmissible) {
  Newsvendor shop;
  shop.model.require(shop.stock >= 1, "least");
  shop.model.require(shop.buy <= 4);
  shop.model.uncertainty(shop.surge >= shop.stock - 2);
  const auto note = [&](double stock) {
    const Result result = shop.model.evaluate({{"stock", stock}});
    return result.status == Status::infeasible ? result.notes.at(0) : "admissible";
  };
  EXPECT_THAT(note(7), HasSubstr("stock = 7 is outside its bounds"));
  EXPECT_THAT(note(0.5), HasSubstr("row least"));
  EXPECT_THAT(note(2), HasSubstr("no recourse"));
  EXPECT_THAT(note(6), HasSubstr("empty"));
  EXPECT_EQ(note(4), "admissible");
  EXPECT_EQ(shop.model.evaluate({{"stock", 2}})[shop.surge], 3);
  EXPECT_THAT(refusal([&] { return shop.model.evaluate({}); }), HasSubstr("no value for stock"));
  EXPECT_THAT(refusal([&] { return shop.model.evaluate({{"stok", 1}}); }), HasSubstr("stok"));
}

TEST(Respond, GivesTheBestResponseEvenOutsideTheSet) {
  const Newsvendor shop;
  const Result inside = shop.model.respond({{"stock", 2}}, {{"surge", 1}});
  expect_optimum(inside, 46);
  EXPECT_THAT(inside.notes, IsEmpty());

  const Result outside = shop.model.respond({{"stock", 2}}, {{"surge", 5}});
  expect_optimum(outside, 86);
  EXPECT_EQ(outside[shop.buy], 8);
  EXPECT_THAT(outside.notes, ElementsAre(HasSubstr("outside the set")));
}

TEST(Respond, CoversIntegerRecourse) {
  const Model model = read(example("maintenance.lp"));
  const Values decision{{"service_1", 1}, {"service_2", 0}, {"service_3", 0}, {"monitor", 0}};
  const Result result = model.respond(decision, {{"fail_1", 0}, {"fail_2", 1}, {"fail_3", 0}});
  expect_optimum(result, 70 + 60 + 3 * 30 + 4 * 10 + 60);
  EXPECT_EQ(result.recourse.at("rent"), 1);
}

TEST(Model, OneWithNothingLeftToChooseIsSolved) { expect_optimum(from_text("min 3 x\nbounds\nx = 2\nend").solve(), 6); }

}  // namespace
}  // namespace seawall
