// Models on which a hand-written C&CG goes wrong, each with an optimum that can be worked out by hand.
#include "paths.hpp"
#include "provers/prover.hpp"
#include "support.hpp"

namespace seawall {
namespace {

// x, u and y name the stages, and s the rows of the set.
Model model_of(const std::string& text) {
  Declarations declarations{.uncertain = {"u*"}};
  if (text.find(" y") != std::string::npos) declarations.recourse = {"y*"};
  if (text.find("\ns") != text.rfind("\ns")) declarations.set = {"s*"};
  return from_text(text + "\nend", declarations);
}

// On the usual path, and on the exact MIPs alone.
void expect_always(const std::string& text, double optimum) {
  const Model model = model_of(text);
  expect_optimum(model.solve(), optimum);
  for (const bool is_large : {false, true}) {
    SCOPED_TRACE(is_large);
    Path path{.provers = {"level"}, .is_large = is_large};
    expect_optimum(solve_on(model, {}, path), optimum);
  }
}

std::string refusal_of(const std::string& text) {
  return refusal([&] { return model_of(text).solve(); });
}

TEST(Constants, ADualValueOfTenMillion) {
  expect_always(
      "min 900 x + 100 y1 + y2\nst\nu1 + u2 <= 1\n0.00001 y1 + 0.00007 x - 0.0001 u1 >= 0\ny2 - 500 u2 >= 0\nbin\nx",
      1000);
}

TEST(Constants, QuantitiesInTheBillions) {
  expect_always("min 1.5e9 x + 2 y\nst\ns: u + 1e9 x <= 5e9\ny - u >= 1e8\nbounds\nx <= 3\ngen\nx", 8.7e9);
}

TEST(Constants, BoundsFarBeyondAnyValueThatMatters) {
  expect_always(
      "min x + 3 y\nst\ns: u1 + u2 - 0.1 x <= 2\ny + x - u1 - 2 u2 >= 4\nbounds\nx <= 1e9\ny <= 1e9\nu1 <= 1e9\nu2 <= "
      "1e9",
      10);
}

// The optimum is the brute force's.
TEST(Constants, AHugeBoundOnTheRecourseIsNoCoefficient) {
  expect_always(
      "min 0.009 x0 + 4e-06 x2 + 3e-07 y6 + 0.04 y7 + 0.0002 y8 + 0.003 u4\nst\n0.001 x0 + 0.003 x1 + 2e-06 x2 <= "
      "0.009\n"
      "s: 0.0002 u3 - 0.0001 u4 + 0.0001 u5 + 0.0002 x0 - 0.0001 x1 + [ 0.0002 x0 * u5 ] <= 0.0008\n"
      "0.0001 y6 + 40 y7 + 3 x0 + 3 x1 - u3 - 4 u4 - 2 u5 >= -1\n"
      "4000 y7 + 100 x0 + 100 x1 + 0.3 x2 + 100 u3 + 200 u4 - 100 u5 >= 400\n"
      "0.002 y8 - 0.1 y7 + 0.02 u5 + 0.02 x1 = 0.02\n"
      "bounds\n-2000 <= x2 <= 2000\nu4 <= 2\ny6 <= 1e13\ny7 <= 1e8\n-inf <= y8 <= 1e10\nbin\nx0 x1 u3 u5\ngen\nu4",
      0.00475);
}

// Raising both y together costs nothing, so a response at the huge bound is as good as any, and far less exact.
TEST(Constants, AHugeBoundIsNotWhereATieIsBroken) {
  const std::string text =
      "min x - 3 y1 + 9 y2\nst\nx - y1 + 3 y2 - u >= 1\nbounds\nx <= 2\nu <= 2.5\ny1 <= 1e12\ny2 <= 1e12";
  expect_always(text, 6.5);
  EXPECT_LT(model_of(text).solve().recourse.at("y1"), 100);
}

TEST(Constants, AHugePenaltyBesideSmallCosts) {
  expect_always(
      "min x + 2 y1 + 1e7 y2\nst\nu1 + u2 <= 1\nx + y1 + y2 - 3 u1 - 3.001 u2 >= 0\nbounds\ny1 <= 3\nx <= 0.0005",
      5006.0005);
}

TEST(Constants, ALargeOffset) { expect_always("min x + 2 y - 1000000\nst\nx + y - u >= 999999\nbounds\nu <= 3", 2); }

// The response is a flat 5, or 2 + 3 u3. So the worst case has u3 = 1, between its bounds, and u1 = 2 and u2 = 1.
TEST(Vertices, AnIntegerThatMultipliesAResponseMayStopHalfway) {
  const std::string rows =
      "\nst\ns: u1 + u2 + u3 <= 4\ny1 + y2 >= 1\ny3 - u1 >= 0\ny4 - u2 >= 0\n"
      "y5 - 2 y1 - 5 y2 - 3 y3 - 2 y4 + [ - 3 u3 * y1 ] >= 0\nbounds\nu1 <= 2\nu2 <= 2\nu3 <= 2\ny1 <= 1\n";
  expect_always("min y5" + rows + "gen\nu3", 13);
  EXPECT_EQ(model_of("min y5" + rows + "y5 <= 12.5\ngen\nu3").solve().status, Status::infeasible);
}

// The rows meet in u1 = u2 = 1 alone, and bounds that are derived from them close in on it without end.
TEST(Vertices, ASetOfOnePoint) {
  expect_always(
      "min x + 3 y\nst\ns1: 2 u1 - u2 >= 1\ns2: 2 u2 - u1 >= 1\ns3: u1 + u2 <= 2\nx + y - 4 u1 - u2 >= 0\nbounds\nx <= "
      "2",
      11);
}

// At x = 0.3 the set leaves u1 nothing but rounding, and only where u2 = 1.
TEST(Vertices, ARangeThatIsOnlyRounding) {
  const Model model = model_of(
      "min x + 6 y1 + y2\nst\ns: 0.3 u1 - 0.1 u2 + x <= 0.2\n2 y1 + 7 u1 >= 1\ny1 + y2 - 4 u1 - 2 u2 >= 0\n"
      "bounds\nx <= 1\nu1 <= 1\ny1 <= 1e6\nbin\nu2\ngen\ny2");
  for (const double x : {0.3, 0.1 + 0.2, 0.7 - 0.4}) expect_optimum(model.evaluate({{"x", x}}), 5.3);
}

TEST(Margin, AnInfimumIsApproachedAndTheMarginDeclared) {
  const std::string text = "min x + 7 y\nst\ns: 4 u + x <= 7\ny - u >= 0\nbin\nu\nbounds\nx <= ";
  for (const char* most : {"5", "3.00005"}) {
    expect_always(text + most, 3);
    const Result result = model_of(text + most).solve();
    EXPECT_GT(result.first_stage.at("x"), 3);
    EXPECT_THAT(result.assumptions, ElementsAre(HasSubstr("margin")));
  }
  expect_always(text + "3", 7);
}

TEST(Margin, NoneIsAssumedForAnIntegerDecision) {
  for (const char* name : {"induced-demand.lp", "maintenance.lp"})
    EXPECT_THAT(read(example(name)).solve().assumptions, IsEmpty());
  const Result result =
      model_of("min x + 7 y\nst\ns: 4 u + x <= 7\ny - u >= 0\nbin\nu\ngen\nx\nbounds\nx <= 5").solve();
  expect_optimum(result, 4);
  EXPECT_THAT(result.assumptions, IsEmpty());
}

TEST(Margin, NoneIsAssumedForAPolytopeWithDerivedMultipliers) {
  const Result result =
      model_of("min 4 x + y\nst\ns: u1 + 2 u2 + x <= 4\ny - 5 u1 - 3 u2 >= 0\nbounds\nx <= 3\nu1 <= 3").solve();
  expect_optimum(result, 16.5);
  EXPECT_THAT(result.assumptions, IsEmpty());
}

TEST(Assumptions, ADecisionThatEmptiesTheSetIsNotAdmissible) {
  expect_always("min -5 x + y\nst\ns: u + 3 x <= 8\ny - u >= 0\nbounds\nx <= 4\n1 <= u <= 9\ngen\nx", -8);
}

TEST(Assumptions, Infeasibility) {
  for (const char* text : {"min x\nst\nx >= 2\nbounds\nx <= 1\nu <= 1", "min x\nst\nu >= 2\nbounds\nu <= 1",
                           "min x + y\nst\nx + y - u = 0\nbounds\nu <= 3\ny <= 1"}) {
    const Result result = model_of(text).solve();
    EXPECT_EQ(result.status, Status::infeasible) << text;
    EXPECT_FALSE(result.objective || result.bound) << text;
  }
}

TEST(Assumptions, AnUnboundedSetIsRefusedByName) {
  EXPECT_THAT(refusal_of("min y\nst\nu1 - u2 <= 1\ny - u1 >= 0"),
              AllOf(HasSubstr("u1 has no upper bound"), HasSubstr("A2")));
  EXPECT_THAT(refusal_of("min y\nst\ny - u >= 0\nbounds\n-inf <= u <= 1"), HasSubstr("u has no lower bound"));
}

TEST(Assumptions, RowsTogetherMayBoundTheSet) {
  expect_always(
      "min y\nst\nu1 + u2 <= 2\nu1 - u2 <= 2\nu2 - u1 <= 2\nu1 + u2 >= -2\ny - 3 u1 - u2 >= 0\nbounds\nu1 free\nu2 "
      "free",
      6);
}

TEST(Assumptions, CostsMayBoundADecisionThatShapesTheSet) {
  expect_always("min x + 3 y\nst\ns: u - 0.5 x <= 2\ny + x - u >= 1", 6);
}

TEST(Assumptions, ADecisionThatNothingBoundsIsRefusedByName) {
  EXPECT_THAT(refusal_of("min -x + 2 y\nst\ns: u - x <= 0\ny - u >= 0"),
              AllOf(HasSubstr("depends on x"), HasSubstr("A3")));
}

TEST(Assumptions, UnboundedOnlyIfSomeDecisionIsAdmissible) {
  const std::string text = "min -x + y\nst\ny - u >= 0\nbounds\nu <= 2\ny <= ";
  const Result result = model_of(text + "2").solve();
  EXPECT_EQ(result.status, Status::unbounded);
  EXPECT_THAT(result.notes, ElementsAre(HasSubstr("along x")));
  EXPECT_FALSE(result.objective || result.bound);
  EXPECT_EQ(model_of(text + "1").solve().status, Status::infeasible);
  EXPECT_EQ(model_of("min x - y\nst\ny - u >= 0\nbounds\nu <= 2").solve().status, Status::unbounded);
}

TEST(Assumptions, AnUnboundedRelaxationMayHideAFiniteOptimum) {
  expect_always("min -x + 4 + [ 2 x * u ] / 2\nst\nbounds\nx >= 1\nu <= 3", 6);
  EXPECT_EQ(model_of("min -x + [ 2 x * u ] / 2\nst\nbounds\nu <= 0.5").solve().status, Status::unbounded);
  EXPECT_THAT(refusal_of("min -x + y + [ 2 x * u ] / 2\nst\ny - u >= 0\nbounds\nu <= 0.5"),
              AllOf(HasSubstr("as x grows"), HasSubstr("A3")));
}

TEST(IntegerRecourse, AnInfeasibilityThatTheRelaxationHides) {
  const std::string text = "min 9 x + y1\nst\ny1 + 3 y2 - u = 0\ny1 - 2 x <= 0\nbounds\nu <= 6\nbin\nx\ngen\nu y2";
  expect_always(text, 11);
  const Result rough = model_of(text).solve({.method = Method::approximate});
  EXPECT_LE(bound(rough), 11);
  EXPECT_GE(rough.objective.value_or(infinity), 11);
}

TEST(IntegerRecourse, AWorstCaseInsideTheSet) {
  expect_always("min 3 y1\nst\ny1 - u + 4 y2 >= 0\ny1 + u - 4 y2 >= 0\nbounds\nu <= 8\ny2 <= 2\ngen\ny2", 6);
}

TEST(IntegerRecourse, ASupremumThatIsNeverMet) {
  expect_always("min y1\nst\nu - 3 y2 >= 0\ny1 - 100 u + 1000 y2 >= 0\nbounds\nu <= 4\nbin\ny2", 300);
}

TEST(IntegerRecourse, AContinuousDecisionCannotSlipPastEachScenario) {
  expect_always("min x + y1\nst\nu + x - 3 y2 >= 0\ny1 - 2 u + 100 y2 >= 0\nbounds\nu <= 4\nx <= 2\nbin\ny2", 4);
  // This product rules out a parametric cut.
  const Model with_product = model_of(
      "min x + y1 + [ x * u ] / 2\nst\nu + x - 3 y2 >= 0\ny1 - 2 u + 100 y2 >= 0\nbounds\nu <= 4\nx <= 2\nbin\ny2");
  expect_optimum(with_product.solve(), 1.5 * (std::sqrt(73) - 5));
}

TEST(Products, ThoseOutsideTheTableAreRefusedWithTheCure) {
  const std::string bounds = "\nbounds\nx <= 1\nu <= 1\ny <= 1";
  EXPECT_THAT(refusal_of("min x + y\nst\nneed: [ u * y ] >= 1" + bounds),
              AllOf(HasSubstr("model.lp:3: row need"), HasSubstr("y * u"), HasSubstr("integer")));
  expect_optimum(model_of("min x + y\nst\ns: [ x * u ] <= 1" + bounds).solve(), 0);
  EXPECT_THAT(refusal_of("min x + y + [ x * u ] / 2\nst\ns: u - x <= 0" + bounds),
              HasSubstr("the set depends on the decision"));
  EXPECT_THAT(refusal_of("min u + [ x * y ] / 2\nst" + bounds), AllOf(HasSubstr("x * y"), HasSubstr("sum of squares")));
  EXPECT_THAT(refusal_of("min y - [ u ^ 2 ] / 2\nst" + bounds), HasSubstr("u * u"));
  EXPECT_THAT(refusal_of("min y + [ u * y ] / 2\nst\ns: u - x <= 0\nbin\nu x"),
              HasSubstr("y multiplies an uncertain variable"));
  expect_optimum(model_of("min y - [ 4 u * y ] / 2\nst\nbin\nu").solve(), 0);
  EXPECT_THAT(refusal_of("min - y + [ u * y ] / 2\nst\nbin\nu"), HasSubstr("gains without end"));
}

// Random models, whose optima are the brute force's.
TEST(IntegerRecourse, AWorstCaseWithinAnLpsToleranceOfACheaperResponseStillCuts) {
  const Model model = model_of(
      "min 5000 x0 + 7000 x1 + 90000 x2 + 50000000 y5 + 400 y6 + 7000 y7 + 6000 y8 + 200 y9 + [ 0.4 x1 * u3 ] / 2 - "
      "200000 u4 - 3000\nst\n3 x0 + 3 x1 + 10 x2 <= 7\ns1: -0.01 u4 + 0.002 x2 <= 0.0003\n"
      "s2: 3e-07 u3 - 0.002 x0 - 0.01 x2 <= 0.003\ns3: -1e-07 u3 - 0.1 u4 + 0.001 x0 - 0.002 x1 <= 0.003\n"
      "4000000 y5 + 20 y6 - 100 y7 + 2000 x2 + 20000 u4 + [ 10000 x1 * u4 ] >= 200\n"
      "0.3 y7 - 0.1 y8 - 0.1 x1 + 2 x2 - 1e-05 u3 - 30 u4 >= -0.1\n"
      "0.3 y8 + 0.1 x0 + 0.2 x1 - x2 + 1e-05 u3 + 10 u4 + [ 20 x0 * u4 ] >= -0.2\n"
      "2000 y9 - 1000 y6 - 2 u3 + 200000 x2 = -10000\n"
      "bounds\nx2 <= 0.3\n-20000 <= u3 <= 60000\nu4 <= 0.02\n-0.0002 <= y5 <= 0.0002\ny6 <= 30\ny7 <= 2\ny8 <= 2\n"
      "-60 <= y9 <= 60\nbin\nx0 x1\ngen\ny7 y8");
  for (const ProverEntry& prover : all_provers()) {
    SCOPED_TRACE(prover.name);
    const Path path{.provers = {std::string(prover.name), "level"}};
    expect_optimum(solve_on(model, {.threads = 1, .start = Start::handed}, path), 12500);
  }
}

TEST(IntegerRecourse, AWorstCaseAToleranceAwayFromAVertexWithACheaperResponseStillCuts) {
  const Model model = model_of(
      "min 0.8 x0 + 0.5 x1 + 0.6 x2 + 0.01 y4 + 0.05 y5 + 0.1 y6 + 2000 y7\nst\n200 x0 + 100 x1 + 200 x2 <= 900\n"
      "s1: 3000 u3 + 20 x0 + 20 x1 - 20 x2 <= 30\n"
      "4000 y4 - 1000 y5 - 10000 y6 + 30000 x1 - 2000000 u3 + [ 1000000 x0 * u3 ] >= 30000\n"
      "0.002 y6 + 0.002 x2 + 0.1 u3 >= 0.003\n2000000 y7 - 10 y4 - 20000 u3 - 200 x1 = 200\n"
      "bounds\nu3 <= 0.04\ny5 <= 40\ny6 <= 2\n-0.0006 <= y7 <= 0.0006\nbin\nx0 x1\ngen\ny6");
  expect_optimum(solve_on(model, {.threads = 1, .start = Start::relaxed}, {.provers = {"level"}}), 0.95);
}

TEST(IntegerRecourse, TheApproximationEndsWhereItCannotRelaxAnInteger) {
  const Model model = model_of(
      "min 9 x0 + 3 x1 + 6 x2 + 2 y5 + 5 y6 - 5 y7 + 19 y8 + [ 4 x1 * u4 ] / 2\nst\n2 x0 + x1 + 3 x2 <= 7\n"
      "s1: 3 u3 - u4 = 3\ns2: 2 u3 + u4 <= 6\n3 y5 + 3 y6 + 4 y7 - x0 + 3 x2 + y8 + [ x0 * u4 ] >= 3\n"
      "y5 + 4 y6 + 2 x1 - 2 u3 + 2 u4 + y8 + [ 2 y7 * u4 ] >= 5\n"
      "3 x1 + 2 x2 - y7 - 3 u4 + y8 + [ x0 * u3 ] >= -1\n2 u3 + x2 - 5 y7 >= 0\n"
      "bounds\nx2 <= 4\nu3 <= 3\nu4 <= 2\ny6 <= 3\n-1 <= y7 <= 2\nbin\nx0 x1\ngen\ny7");
  const Result result = model.solve({.iteration_limit = 30, .method = Method::approximate});
  EXPECT_EQ(result.status, Status::approximate);
  EXPECT_LE(bound(result), 191.0 / 12);
  EXPECT_GE(objective(result), 191.0 / 12);
}

TEST(Textbook, AgreesWhereMIsLargeEnough) {
  for (const char* name : {"depots.lp", "induced-demand.lp", "maintenance.lp"}) {
    SCOPED_TRACE(name);
    const Model model = read(example(name));
    const Result result = model.solve({.method = Method::textbook, .big_m = 5000});
    expect_optimum(result, objective(model.solve()));
    EXPECT_THAT(result.assumptions, ElementsAre(HasSubstr("M = 5000")));
  }
}

TEST(Textbook, NestsWithoutCompleteRecourse) {
  const Options textbook{.method = Method::textbook};
  expect_optimum(
      model_of("min 9 x + y1\nst\ny1 + 3 y2 - u = 0\ny1 - 2 x <= 0\nbounds\nu <= 6\nbin\nx\ngen\nu y2").solve(textbook),
      11);
  expect_optimum(model_of("min 2 x + 3 y1\nst\ns: u + 3.5 x <= 8\ny1 - u + 4 y2 >= 0\ny1 + u - 4 y2 >= 0\nbounds\nu <= "
                          "8\nx <= 2\ny2 <= 2\ngen\nx y2")
                     .solve(textbook),
                 6);
}

TEST(Textbook, IsWrongWhereMIsTooSmall) {
  const Model model = model_of("min 100 y1 + y2\nst\nu1 + u2 <= 1\n0.00001 y1 - 0.0001 u1 >= 0\ny2 - 500 u2 >= 0");
  expect_optimum(model.solve(), 1000);
  EXPECT_NEAR(objective(model.solve({.method = Method::textbook})), 500, 1e-6);
}

// An invalid cut of the MIP solver can take the worst case out of this model's level problem.
TEST(Backend, NoInvalidCutHidesAScenario) {
  expect_always(
      "max -0.0002 x0 - 0.0009 x1 - 0.0006 y5 - 0.4 y6 - 0.16 y7 - 0.0003 u4\nst\n"
      "3 x0 + x1 + 3 x2 <= 6\n1000 u3 <= 7000\n"
      "-0.001 y5 + y6 + 0.001 x0 + 0.003 x1 + 0.002 u3 + 0.002 u4 + 0.1 y7 >= 0.004\n"
      "-1000 y5 + 3000000 y6 + 1000 x2 - 1000 u3 - 3000 u4 + 100000 y7 >= 3000\n"
      "bounds\nx0 <= 1\nx1 <= 1\nx2 <= 3\nu3 <= 2\nu4 <= 2\n-0.002 <= y6 <= 0.004\ngen\nx0 x1 x2 u3 u4",
      -0.0018);
}

TEST(Evaluate, RoundingInAFixedRowIsNotTakenForASize) {
  const Model model = model_of("min x + y\nst\ns: 0.3 u - 0.1 x = 0.2\n2 u + 10 y >= 3\nbounds\nu <= 4\nbin\nx");
  expect_optimum(model.evaluate({{"x", 1}}), 1.1);
}

// In floating point, 0.1 times 3 is more than 0.3.
TEST(Evaluate, ARowThatIsMissedByRoundingHasNoBigM) {
  const Model model =
      model_of("min x + y1 + 10 y2\nst\ny1 + y2 - u >= 2\n0.1 y1 - 0.3 x <= 0\nbounds\nu <= 1\nx <= 1\ngen\ny1");
  expect_optimum(model.evaluate({{"x", 1}}), 4);
  expect_optimum(model.evaluate({{"x", 1 - 1e-11}}), 4);
  expect_always("min y1 + 10 y2\nst\ny1 + y2 - u >= 2\n0.1 y1 <= 0.3\nbounds\nu <= 1\ngen\ny1", 3);
}

TEST(Constants, ARightHandSideThatIntegersUseUpButForRounding) {
  expect_always(
      "\\ @robust r\nmin 0.003 x0 + 1.2e-6 x2\nst\ns: 0.0001 u3 + 0.0002 u4 + 0.0003 u5 + 2e-8 x2 <= 0.0006\n"
      "s2: 20000 u3 + 30000 u4 + 20000 x0 + x2 <= 90000\n0.001 x2 - 30 u3 - 40 u4 - 10 u5 + y6 >= -70\n"
      "r: 2e-7 x2 - 0.001 u3 >= -0.001\nbounds\nx2 >= -20000\nbin\nx0 u3 u4 u5",
      0);
}

}  // namespace
}  // namespace seawall
