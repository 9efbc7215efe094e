// Worst expectations through the C++ interface. The Python tests hold them against an LP of their own.
#include "io/result_file.hpp"
#include "model/worst_expectation.hpp"
#include "property/dice.hpp"
#include "support.hpp"
#include "tasks/solve.hpp"

namespace seawall {
namespace {

using testing::DoubleNear;

Model corner_shop(double most_demand = 15) {
  Model model;
  const Variable stock = model.first_stage("stock");
  const Variable buy = model.recourse("buy");
  model.require(stock + buy >= model.uncertain("demand", {.upper = most_demand}));
  model.minimize(3 * stock + 8 * buy);
  return model;
}

Ambiguity three_days() {
  return {.samples = {.names = {"demand"}, .rows = {{4}, {7}, {12}}, .labels = {"calm", "busy", "storm"}},
          .probabilities = {0.6, 0.3, 0.1}};
}

TEST(Ambiguity, TheProbabilitiesOfSamplesMove) {
  Ambiguity ambiguity = three_days();
  expect_optimum(corner_shop().expectation(ambiguity).solve(), 25);
  ambiguity.radius = 0.2;
  const Result result = corner_shop().expectation(ambiguity).solve();
  expect_optimum(result, 29);
  EXPECT_THAT(result.worst_case, IsEmpty());
  const Distribution worst = result.distribution.value_or(Distribution{});
  EXPECT_THAT(worst.points.labels, ElementsAre("calm", "busy", "storm"));
  EXPECT_THAT(worst.objectives, ElementsAre(21, 21, 61));
  EXPECT_NEAR(worst.weights.at(2), 0.2, 1e-9);
  ambiguity.tail = 0.8;
  expect_optimum(corner_shop().expectation(ambiguity).solve(), 21 + 40 * 0.2 / 0.8);
}

TEST(Ambiguity, TheSamplesMove) {
  Ambiguity ambiguity = three_days();
  ambiguity.wasserstein = 0.15;
  const Model model = corner_shop().expectation(ambiguity);
  const Result result = model.evaluate({{"stock", 9}});
  // Only the storm gains the whole price at once, and half of its weight reaches the end of the set.
  expect_optimum(result, 27 + 2.4 + 1.2);
  const Distribution worst = result_from_json(to_json(result), model).distribution.value_or(Distribution{});
  EXPECT_THAT(worst.points.labels, ElementsAre("calm", "busy", "storm", "storm"));
  EXPECT_THAT(worst.points.rows, ElementsAre(Point{4}, Point{7}, Point{12}, Point{15}));
  EXPECT_THAT(worst.weights, ElementsAre(0.6, 0.3, DoubleNear(0.05, 1e-9), DoubleNear(0.05, 1e-9)));
  EXPECT_THAT(to_html(model, result), HasSubstr("the mean cost is at most"));
  EXPECT_THAT(model.check(), HasSubstr("a Wasserstein ball of radius 0.15 in the 1-norm around 3 samples"));
  expect_optimum(from_text(to_lp(model)).solve(), objective(model.solve()));
}

TEST(Ambiguity, AKnownMeanIsTheNominalScenario) {
  for (const double most : {15.0, infinity}) {
    const Result result =
        corner_shop(most).expectation({.mean = {{"demand", 7}}, .deviation = {{"demand", 2}}}).compare({});
    expect_optimum(result, 29);
    EXPECT_EQ(result.nominal_scenario.at("demand"), 7);
  }
}

TEST(Ambiguity, MistakesAreRefused) {
  const auto why = [](const Ambiguity& ambiguity) {
    return refusal([&] { return corner_shop(10).expectation(ambiguity); });
  };
  const ScenarioTable days = three_days().samples;
  EXPECT_THAT(why({}), HasSubstr("either samples or a mean"));
  EXPECT_THAT(why({.samples = days, .radius = -1}), HasSubstr("the radius is -1; give 0 or more"));
  EXPECT_THAT(why({.samples = days, .wasserstein = 1}), HasSubstr("a sample (storm) lies outside"));
  EXPECT_THAT(why({.samples = days, .probabilities = {0.5, 0.5}}), HasSubstr("2 probabilities for 3 samples"));
  EXPECT_THAT(why({.samples = days, .norm = 2}), HasSubstr("for a Wasserstein ball also 2"));
  EXPECT_THAT(why({.mean = {{"demand", 11}}}), HasSubstr("no distribution on the uncertainty set has this mean"));
  EXPECT_THAT(why({.mean = {{"stock", 1}}}), HasSubstr("stock, which is no uncertain variable"));
  Model model = corner_shop().expectation(three_days());
  EXPECT_THAT(refusal([&] { return model.recourse("more"); }), HasSubstr("cannot be changed"));
  EXPECT_THAT(refusal([&] { return model.explain({{"stock", 1}}); }), HasSubstr("does not take an explanation"));
  EXPECT_THAT(refusal([&] { return model.solve({.certify = true}); }), HasSubstr("no certificate"));
}

TEST(Ambiguity, TheLinkingColumnsChangeOnlyHowTheMasterStarts) {
  tiny::Dice dice(1);
  Ambiguity ambiguity{.samples = {.names = {"demand"}}, .wasserstein = 0.5};
  for (int k = 0; k < 100; ++k) ambiguity.samples.rows.push_back({dice.roll(0, 1500) / 100.0});
  const Model model = corner_shop().expectation(ambiguity);
  Parameters parameters;
  parameters.master.rows_for_linking_columns = 0;
  parameters.least_interior_size = 0;
  const Result started = solve(robust_form_of(model), {.threads = 1}, {.parameters = parameters});
  EXPECT_GE(started.statistics.at("linking_columns.turns"), 1);
  expect_optimum(started, objective(model.solve({.without = {"linking_columns"}})));
}

}  // namespace
}  // namespace seawall
