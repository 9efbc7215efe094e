// An integer decision times another variable in the objective, in each task.
#include "support.hpp"

namespace seawall {
namespace {

// The worst demand is 16 - 2 price, and each unit of stock costs 2. So a price of 5 sells 6, for a profit of 18.
Model pricing(const std::string& limit = "demand: sale + 2 price + 4 slump <= 20") {
  return from_text("\\ @uncertain slump\n\\ @recourse sale\nmax\nprofit: - 2 stock + [ 2 price * sale ] / 2\nst\n" +
                   limit + "\nheld: sale - stock <= 0\nbounds\n2 <= price <= 7\nslump <= 1\ngenerals\nprice\nend");
}

TEST(IntegerProducts, TakeTheBoundOfTheSaleFromTheRows) {
  const Result result = pricing().solve();
  expect_optimum(result, 18);
  EXPECT_EQ(result.first_stage.at("price"), 5);
  EXPECT_NEAR(result.recourse.at("sale"), 6, 1e-6);
}

TEST(IntegerProducts, AreRefusedByNameIfNothingBoundsAFactor) {
  EXPECT_THAT(refusal([] { return pricing("demand: sale - slump >= 0").solve(); }),
              AllOf(HasSubstr("price * sale"), HasSubstr("no row bounds sale; give it an upper bound")));
}

TEST(IntegerProducts, WorkInEveryTask) {
  const Model model = pricing();
  const Values plan{{"price", 7}, {"stock", 5}};
  expect_optimum(model.evaluate(plan), 7 * 2 - 10);
  expect_optimum(model.solve({.initial = plan}), 18);
  expect_optimum(model.solve({.method = Method::textbook}), 18);
  EXPECT_THAT(model.check(), HasSubstr("C&CG"));
  for (const Bound& one : model.bounds()) {
    if (one.name == "static_policy") {
      EXPECT_NEAR(one.value.value_or(NAN), 18, 1e-2);
    }
  }
  EXPECT_THAT(model.evaluate({{"price", 9}, {"stock", 5}}).notes, Contains(HasSubstr("price")));
}

TEST(IntegerProducts, ABestResponseMayExceedTheBoundsThatTheSetImplies) {
  expect_optimum(pricing().respond({{"price", 2}, {"stock", 50}}, {{"slump", -5}}), 2 * 36 - 100);
}

TEST(IntegerProducts, MayStandBesideAConvexCostOrJoinTwoDecisions) {
  Model model;
  const Variable price = model.first_stage("price", {.lower = 1, .upper = 4, .integer = true});
  const Variable booked = model.first_stage("booked", {.upper = 10});
  const Variable slump = model.uncertain("slump", {.upper = 1});
  const Variable sale = model.recourse("sale");
  model.require(booked <= 6 - price);
  model.require(sale <= 3 - 2 * slump);
  model.maximize(price * booked + price * sale - 0.5 * (sale * sale));
  expect_optimum(model.solve(), 9 + 3 - 0.5);
}

// The set has a member only if x (3 - x) >= 1. Its envelope would allow a third.
TEST(ContinuousProducts, InTheSetHaveNoLinearCounterpart) {
  const Model model = from_text(
      "\\ @uncertain u v\n\\ @set a b\n\\ @robust r\nmin x\nst\na: [ x * u ] >= 1\nb: u + x <= 3\nr: x - v >= -1\n"
      "bounds\nx <= 2\nu <= 4\nv <= 1\nend");
  expect_optimum(model.solve(), (3 - std::sqrt(5.0)) / 2);
  EXPECT_THAT(refusal([&] { return model.counterpart(); }), HasSubstr("no LP or MIP"));
}

}  // namespace
}  // namespace seawall
