#include "master/protection.hpp"

#include "paths.hpp"
#include "property/dice.hpp"
#include "support.hpp"

namespace seawall {
namespace {

// The columns are the guards g and h, and then u and v.
std::optional<std::vector<Definition>> giving_way(const std::string& set, const Point& point) {
  const Model model = from_text("\\ @uncertain u v\n\\ @set a b c\n\\ @recourse y\nmin g + h + u + v + y\nst\n" + set +
                                "\ny - u - v >= 0\nbounds\nu <= 4\nv <= 4\nbinaries\ng h\nend");
  return give_way_to_protection(standard_form(ModelData::of(model)), point);
}

TEST(Protection, AScenarioGivesWayOnlyAsFarAsItMust) {
  const auto scenario =
      giving_way("a: u + 3 g <= 4\nb: v + h <= 4\nc: u + v <= 6", {0, 0, 4, 2, 0}).value_or(std::vector<Definition>());
  ASSERT_EQ(scenario.size(), 1U);
  EXPECT_EQ(scenario[0].column, 2);
  EXPECT_EQ(scenario[0].value.at({0, 1}), 4);
  EXPECT_EQ(scenario[0].value.at({1, 0}), 1);
}

TEST(Protection, ADecisionMayAlsoExpose) {
  const auto scenario =
      giving_way("a: u - 4 g <= 0\nb: v <= 3\nc: u + v <= 6", {1, 0, 4, 2, 0}).value_or(std::vector<Definition>());
  ASSERT_EQ(scenario.size(), 1U);
  EXPECT_EQ(scenario[0].value.at({0, 0}), 0);
  EXPECT_EQ(scenario[0].value.at({1, 0}), 4);
}

TEST(Protection, AScenarioFollowsACapOfSeveralDecisionsOnlyDownwards) {
  const std::string set = "a: u + 2 g + h <= 4\nb: v + g + h <= 4\nc: u + v <= 6";
  const auto scenario = giving_way(set, {0, 0, 4, 0, 0}).value_or(std::vector<Definition>());
  ASSERT_EQ(scenario.size(), 1U);
  EXPECT_EQ(scenario[0].value.at({1, 1}), 1);
  EXPECT_FALSE(giving_way(set, {0, 1, 3, 0, 0}));
}

TEST(Protection, LeavesSetsThatTheScenarioCouldFallOutOf) {
  const Point point{0, 0, 4, 2, 0};
  EXPECT_FALSE(giving_way("a: u + 3 g <= 4\nb: u + v >= 4\nc: v <= 3", point));
  EXPECT_FALSE(giving_way("a: u + 3 g <= 4\nb: u + v = 6\nc: v <= 3", point));
  EXPECT_FALSE(giving_way("a: u + 3 g <= 4\nb: u + 2 h <= 4\nc: v <= 3", point));
  EXPECT_FALSE(giving_way("a: u + v + g <= 6\nb: u + v <= 7\nc: v <= 3", point));
  EXPECT_FALSE(giving_way("a: u + 5 g <= 4\nb: u + v <= 7\nc: v <= 3", point));
  EXPECT_FALSE(giving_way("a: u + 3 g <= 4\nb: u + v <= 5\nc: v <= 3", point));
}

// A dyke lowers a town's flood. Pumps are bought beforehand, and shared out afterwards.
Model dykes(std::uint32_t seed) {
  tiny::Dice dice(seed);
  Model model;
  const auto dyke = model.first_stage("dyke", 5, binary);
  const Variable pumps = model.first_stage("pumps", {.upper = 9});
  const auto flood = model.uncertain("flood", 5, {.upper = 4, .integer = seed % 2 == 0});
  const auto pumped = model.recourse("pumped", 5, {.upper = 3, .integer = seed % 4 == 0});
  const auto damage = model.recourse("damage", 5);
  Expression cost = dice.roll(2, 6) * pumps;
  for (int town = 0; town < 5; ++town) {
    model.uncertainty(flood[town] + dice.roll(1, 4) * dyke[town] <= 4);
    model.require(pumped[town] + damage[town] >= flood[town]);
    cost += dice.roll(2, 9) * dyke[town] + dice.roll(3, 12) * damage[town] + pumped[town];
  }
  model.uncertainty(sum(flood) <= dice.roll(5, 10));
  model.require(sum(pumped) <= pumps);
  model.minimize(cost);
  return model;
}

// A unit that has been overhauled, in any period so far, cannot fail.
Model overhauls(std::uint32_t seed) {
  tiny::Dice dice(seed);
  Model model;
  std::vector<Expression> done(3);
  Expression failures;
  Expression cost;
  for (const std::string period : {"0", "1", "2"}) {
    const auto serve = model.first_stage("serve" + period, 3, binary);
    const auto fail = model.uncertain("fail" + period, 3, {.upper = 1, .integer = seed % 2 == 0});
    const Variable shed = model.recourse("shed" + period);
    Expression lost;
    for (std::size_t unit = 0; unit < done.size(); ++unit) {
      done[unit] += serve[unit];
      model.uncertainty(fail[unit] + done[unit] <= 1);
      lost += dice.roll(3, 9) * (fail[unit] + serve[unit]);
      cost += dice.roll(1, 9) * serve[unit];
    }
    model.require(shed >= lost - dice.roll(4, 9));
    failures += sum(fail);
    cost += 10 * shed;
  }
  model.uncertainty(failures <= 2);
  model.minimize(cost);
  return model;
}

TEST(Protection, LargeMastersAgreeWithParametricCuts) {
  for (std::uint32_t seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    for (const Model& model : {dykes(seed), overhauls(seed)})
      expect_optimum(solve_on(model, {.threads = 1}, {.is_large = true}),
                     objective(model.solve({.gap = 1e-7, .threads = 1})));
  }
}

}  // namespace
}  // namespace seawall
